//! Passing the frame's drawings to the render world, with an image for them that egui then shows.

mod pipelines;
mod renderer;

use self::renderer::{Order, Renderer};
use super::accents::Accents;
use super::stage::OnScreen;
use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::frame::{EachFrame, Gui, Step};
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
    /// The image, as egui knows it.
    pub texture: Option<egui::TextureId>,
    image: Handle<Image>,
    order: Option<Order>,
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
) -> Option<Order> {
    let scale = gui.pixels_per_point();
    Some(Order {
        layers: [screen.stage.drawing.clone()?, accents.drawing()?.clone()],
        camera: viewpoint.camera.unwrap_or_default(),
        pixels: [viewpoint.rect.width(), viewpoint.rect.height()].map(|side| (side * scale).round() as u32),
        scale,
        shown: screen.shown(),
        background: settings.palette().background,
    })
}

/// Passes the frame's order on, with an image of its size.
fn submit(
    In(order): In<Option<Order>>,
    mut target: ResMut<RenderOrder>,
    mut images: ResMut<Assets<Image>>,
    mut contexts: EguiContexts,
    device: Res<RenderDevice>,
) {
    let Some(mut order) = order else { return };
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
    target.order = Some(order);
}

fn draw(
    target: Res<RenderOrder>,
    images: Res<RenderAssets<GpuImage>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut renderer: Local<Option<Renderer>>,
) {
    let (Some(order), Some(image)) = (&target.order, images.get(&target.image)) else { return };
    let device = device.wgpu_device();
    renderer.get_or_insert_with(|| Renderer::new(device)).draw(device, &queue, order, &image.texture);
}
