//! The 3D view: the stage drawn into an image on the GPU, first its solid faces and then all that lies over them.
//!
//! There are no entities for vertices. A drawing is uploaded once, the camera and the step are uniforms, and nothing is
//! drawn at all while they stay the same.

use super::pipelines::{COLOUR, DEPTH, Pipelines, SURFACES};
use bevy::prelude::default;
use bevy::render::render_resource::{Texture, TextureId};
use isomarch::front::geometry::camera::{Camera, Pixel};
use isomarch::front::picture::drawing::Primitive;
use isomarch::front::picture::{Drawing, Rgba};
use std::sync::Arc;
use wgpu::util::DeviceExt;

/// The nearness of a pixel that no face covers.
const FARTHEST: f64 = -1e30;
/// Primitives to a buffer, which keeps each well under any adapter's limit.
const BATCH: usize = 1 << 20;

/// For each pipeline: the list that it draws, and the corners of a primitive. The first two draw what is solid.
const DRAWS: [(usize, u32); 6] = [(0, 3), (1, 4), (1, 4), (2, 3), (3, 4), (4, 4)];
const SOLID_DRAWS: usize = 2;

/// What the viewport asks to have drawn.
#[derive(Clone)]
pub struct Order {
    /// The mesh, and the accents over it.
    pub layers: [Arc<Drawing>; 2],
    pub camera: Camera,
    pub pixels: [u32; 2],
    pub scale: f32,
    pub shown: usize,
    pub background: Rgba,
}

/// `Lens` in the shader.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
struct Uniforms {
    axes: [[f32; 4]; 3],
    back: [f32; 4],
    size: [f32; 2],
    zoom: f32,
    distance: f32,
    perspective: f32,
    scale: f32,
    shown: [u32; 2],
}

/// A drawing's lists on the GPU: faces, capsules, glass, lines and markers.
struct Upload {
    drawing: Arc<Drawing>,
    lists: [Vec<wgpu::Buffer>; 5],
}

impl Upload {
    fn new(device: &wgpu::Device, drawing: &Arc<Drawing>) -> Self {
        let buffer = |batch: &[Primitive]| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label: None,
                contents: bytemuck::cast_slice(batch),
                usage: wgpu::BufferUsages::VERTEX,
            })
        };
        let lists = [&drawing.faces, &drawing.capsules, &drawing.glass, &drawing.lines, &drawing.markers]
            .map(|list| list.chunks(BATCH).map(buffer).collect());
        Self { drawing: drawing.clone(), lists }
    }
}

pub struct Renderer {
    pipelines: Pipelines,
    uniforms: wgpu::Buffer,
    bindings: wgpu::BindGroup,
    uploads: [Option<Upload>; 2],
    targets: Option<[wgpu::Texture; 3]>,
    drawn: Option<(Uniforms, Rgba, TextureId)>,
}

impl Renderer {
    pub fn new(device: &wgpu::Device) -> Self {
        let pipelines = Pipelines::new(device);
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let uniforms = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size_of::<Uniforms>() as u64,
            usage,
            mapped_at_creation: false,
        });
        let entries = [wgpu::BindGroupEntry { binding: 0, resource: uniforms.as_entire_binding() }];
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipelines.lens,
            entries: &entries,
        });
        Self { pipelines, uniforms, bindings, uploads: [None, None], targets: None, drawn: None }
    }

    /// Does nothing if the texture already shows this.
    pub fn draw(&mut self, device: &wgpu::Device, queue: &wgpu::Queue, order: &Order, texture: &Texture) {
        for (upload, drawing) in self.uploads.iter_mut().zip(&order.layers) {
            if upload.as_ref().is_none_or(|upload| !Arc::ptr_eq(&upload.drawing, drawing)) {
                *upload = Some(Upload::new(device, drawing));
                self.drawn = None;
            }
        }
        let wanted = (uniforms(order), order.background, texture.id());
        if self.drawn.replace(wanted) == Some(wanted) {
            return;
        }
        queue.write_buffer(&self.uniforms, 0, bytemuck::bytes_of(&wanted.0));
        let targets = self.targets(device, texture.size());
        let mut encoder = device.create_command_encoder(&default());
        self.encode(device, &mut encoder, &targets, order.background);
        // Blending is done on sRGB values, as in exports. egui wants a texture marked as sRGB, hence the copy.
        encoder.copy_texture_to_texture(targets[0].as_image_copy(), texture.as_image_copy(), texture.size());
        queue.submit([encoder.finish()]);
    }

    fn targets(&mut self, device: &wgpu::Device, size: wgpu::Extent3d) -> [wgpu::Texture; 3] {
        let texture = |format| {
            let usage = wgpu::TextureUsages::RENDER_ATTACHMENT
                | wgpu::TextureUsages::COPY_SRC
                | wgpu::TextureUsages::TEXTURE_BINDING;
            let dimension = wgpu::TextureDimension::D2;
            device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension,
                format,
                usage,
                view_formats: &[],
            })
        };
        self.targets.take_if(|targets| targets[0].size() != size);
        self.targets.get_or_insert_with(|| [COLOUR, DEPTH, SURFACES].map(texture)).clone()
    }

    fn encode(
        &self,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        targets: &[wgpu::Texture; 3],
        background: Rgba,
    ) {
        let [colour, depth, surfaces] = targets.each_ref().map(|target| target.create_view(&default()));
        let [r, g, b, a] = background.map(|channel| f64::from(channel) / 255.0);
        let cleared = [
            attachment(&colour, wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a })),
            attachment(&surfaces, wgpu::LoadOp::Clear(wgpu::Color { r: FARTHEST, ..wgpu::Color::BLACK })),
        ];
        let mut pass = begin(encoder, &cleared, &depth, wgpu::LoadOp::Clear(0.0));
        (0..SOLID_DRAWS).for_each(|pipeline| self.draw_list(&mut pass, pipeline));
        drop(pass);

        let entries = [wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&surfaces) }];
        let layout = &self.pipelines.surfaces;
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        let mut pass = begin(encoder, &[attachment(&colour, wgpu::LoadOp::Load)], &depth, wgpu::LoadOp::Load);
        pass.set_bind_group(1, &group, &[]);
        (SOLID_DRAWS..DRAWS.len()).for_each(|pipeline| self.draw_list(&mut pass, pipeline));
    }

    fn draw_list(&self, pass: &mut wgpu::RenderPass, pipeline: usize) {
        let (list, corners) = DRAWS[pipeline];
        pass.set_pipeline(&self.pipelines.lists[pipeline]);
        pass.set_bind_group(0, &self.bindings, &[]);
        for buffer in self.uploads.iter().flatten().flat_map(|upload| &upload.lists[list]) {
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..corners, 0..(buffer.size() / size_of::<Primitive>() as u64) as u32);
        }
    }
}

fn attachment(
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
) -> Option<wgpu::RenderPassColorAttachment<'_>> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
}

fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    colours: &[Option<wgpu::RenderPassColorAttachment>],
    depth: &wgpu::TextureView,
    load: wgpu::LoadOp<f32>,
) -> wgpu::RenderPass<'a> {
    let depth_ops = Some(wgpu::Operations { load, store: wgpu::StoreOp::Store });
    let depth = wgpu::RenderPassDepthStencilAttachment { view: depth, depth_ops, stencil_ops: None };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: colours,
        depth_stencil_attachment: Some(depth),
        ..default()
    })
}

fn uniforms(order: &Order) -> Uniforms {
    let lens = order.layers[0].lens(&order.camera, Pixel::from(order.pixels.map(f64::from)));
    let offset = -(lens.axes * lens.focus);
    Uniforms {
        axes: [0, 1, 2].map(|row| {
            [lens.axes[(row, 0)], lens.axes[(row, 1)], lens.axes[(row, 2)], offset[row]].map(|entry| entry as f32)
        }),
        back: order.layers[0].back.map(|channel| f32::from(channel) / 255.0),
        size: order.pixels.map(|side| side as f32),
        zoom: lens.zoom as f32,
        distance: lens.distance as f32,
        perspective: f32::from(!lens.orthographic),
        scale: order.scale,
        shown: [u32::try_from(order.shown).unwrap_or(u32::MAX), 0],
    }
}
