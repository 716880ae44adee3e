//! How the GPU is set up to draw each of a drawing's lists with `scene.wgsl`.

use bevy::prelude::default;
use isomarch::front::picture::drawing::Primitive;

pub const COLOUR: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
/// `surfaces` in the shader. Half floats would be a pixel out in nearness.
pub const SURFACES: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Float;

pub struct Pipelines {
    /// For faces, the capsules' cores, their rims, glass, lines and markers.
    pub lists: [wgpu::RenderPipeline; 6],
    pub lens: wgpu::BindGroupLayout,
    pub surfaces: wgpu::BindGroupLayout,
}

fn binding(device: &wgpu::Device, ty: wgpu::BindingType) -> wgpu::BindGroupLayout {
    let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
    let entries = [wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }];
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let shader = device.create_shader_module(wgpu::include_wgsl!("scene.wgsl"));
        let uniform = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let texture = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let lens = binding(device, uniform);
        let surfaces = binding(device, texture);
        let attributes = wgpu::vertex_attr_array![
            0 => Float32x3, 1 => Float32x3, 2 => Float32x3, 3 => Unorm8x4, 4 => Unorm8x4, 5 => Unorm8x4,
            6 => Float32, 7 => Float32, 8 => Uint32, 9 => Uint32, 10 => Snorm8x4, 11 => Snorm8x4, 12 => Snorm8x4,
        ];
        let buffers = [wgpu::VertexBufferLayout {
            array_stride: size_of::<Primitive>() as u64,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &attributes,
        }];
        let target =
            |format, blend| Some(wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::COLOR });
        let pipeline = |vertex: &str, fragment: &str, solid: bool| {
            // Solid faces write the surfaces, and the rest may read them.
            let (groups, targets) = match solid {
                true => (vec![Some(&lens)], vec![target(COLOUR, None), target(SURFACES, None)]),
                false => {
                    (vec![Some(&lens), Some(&surfaces)], vec![target(COLOUR, Some(wgpu::BlendState::ALPHA_BLENDING))])
                }
            };
            let layout = device
                .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts: &groups, ..default() });
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &shader,
                    entry_point: Some(vertex),
                    compilation_options: default(),
                    buffers: &buffers,
                },
                fragment: Some(wgpu::FragmentState {
                    module: &shader,
                    entry_point: Some(fragment),
                    compilation_options: default(),
                    targets: &targets,
                }),
                primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..default() },
                depth_stencil: Some(wgpu::DepthStencilState {
                    format: DEPTH,
                    depth_write_enabled: Some(solid),
                    depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
                    stencil: default(),
                    bias: default(),
                }),
                multisample: default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let lists = [
            pipeline("face", "paint_solid", true),
            pipeline("capsule", "paint_core", true),
            pipeline("capsule", "paint_rim", false),
            pipeline("face", "paint_glass", false),
            pipeline("line", "paint_line", false),
            pipeline("marker", "paint_marker", false),
        ];
        Self { lists, lens, surfaces }
    }
}
