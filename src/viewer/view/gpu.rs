//! Passing the frame's drawings to the render world, with an image for them that egui then shows.

mod pipelines;
mod renderer;

use self::renderer::{Order, Renderer};
use super::accents::Accents;
use super::beside::Beside;
use super::stage::OnScreen;
use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::frame::{EachFrame, Gui, Step};
use crate::viewer::runtime::wake;
use crate::viewer::session::camera::Viewpoint;
use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use bevy::render::{Render, RenderApp, RenderSystems};
use bevy_egui::{EguiContexts, EguiTextureHandle, egui};

#[derive(Resource, Clone, Default, ExtractResource)]
pub struct RenderOrder {
    /// The view, and the shape beside it.
    pub panes: [Pane; 2],
}

#[derive(Clone, Default)]
pub struct Pane {
    /// The image, as egui knows it.
    texture: Option<egui::TextureId>,
    image: Handle<Image>,
    order: Option<Order>,
}

impl Pane {
    /// `None` while there is nothing in it.
    pub fn texture(&self) -> Option<egui::TextureId> {
        self.texture.filter(|_| self.order.is_some())
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<RenderOrder>()
        .add_plugins(ExtractResourcePlugin::<RenderOrder>::default())
        .add_systems(EachFrame, describe.pipe(submit).in_set(Step::Submit));
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(Render, draw.in_set(RenderSystems::PrepareResources));
    }
}

fn describe(
    gui: Res<Gui>,
    screen: OnScreen,
    accents: Res<Accents>,
    viewpoint: Res<Viewpoint>,
    settings: Res<Settings>,
    beside: Res<Beside>,
) -> [Option<Order>; 2] {
    let scale = gui.pixels_per_point();
    let order = |layers, shown| Order {
        layers,
        camera: viewpoint.camera.unwrap_or_default(),
        pixels: [viewpoint.rect.width(), viewpoint.rect.height()].map(|side| (side * scale).round() as u32),
        scale,
        shown,
        background: settings.palette().background,
    };
    let own = screen.stage.drawing.clone().zip(accents.drawing().cloned());
    [
        own.map(|layers| order(layers.into(), screen.shown())),
        beside.layers.clone().map(|layers| order(layers, usize::MAX)),
    ]
}

fn submit(
    In(orders): In<[Option<Order>; 2]>,
    mut target: ResMut<RenderOrder>,
    mut images: ResMut<Assets<Image>>,
    mut contexts: EguiContexts,
    device: Res<RenderDevice>,
) {
    for (pane, order) in target.panes.iter_mut().zip(orders) {
        match order {
            Some(order) => submit_to(pane, order, &mut images, &mut contexts, &device),
            None => pane.order = None,
        }
    }
}

/// Passes an order on, with an image of its size.
fn submit_to(
    target: &mut Pane,
    mut order: Order,
    images: &mut Assets<Image>,
    contexts: &mut EguiContexts,
    device: &RenderDevice,
) {
    order.pixels = order.pixels.map(|side| side.clamp(1, device.limits().max_texture_dimension_2d));
    let size = wgpu::Extent3d { width: order.pixels[0], height: order.pixels[1], depth_or_array_layers: 1 };
    let image = || {
        Image::new_uninit(
            size,
            wgpu::TextureDimension::D2,
            pipelines::COLOUR.add_srgb_suffix(),
            RenderAssetUsages::all(),
        )
    };
    if target.texture.is_none() {
        target.image = images.add(image());
        target.texture = Some(contexts.add_image(EguiTextureHandle::Strong(target.image.clone())));
    }
    if target.order.as_ref().is_none_or(|last| last.pixels != order.pixels) {
        _ = images.insert(&target.image, image());
    }
    // The pane was laid out before it had anything to show.
    if target.order.replace(order).is_none() {
        wake::now();
    }
}

fn draw(
    target: Res<RenderOrder>,
    images: Res<RenderAssets<GpuImage>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut renderers: Local<[Option<Renderer>; 2]>,
) {
    let device = device.wgpu_device();
    for (pane, renderer) in target.panes.iter().zip(renderers.iter_mut()) {
        let (Some(order), Some(image)) = (&pane.order, images.get(&pane.image)) else { continue };
        renderer.get_or_insert_with(|| Renderer::new(device)).draw(device, &queue, order, &image.texture);
    }
}
