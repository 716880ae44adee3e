//! Starting Bevy with our plugins.

use super::controls::{self, theme};
use super::files::requests::Load;
use super::files::{self, opening};
use super::runtime::frame::{EachFrame, Gui, Step};
use super::runtime::tasks::Tasks;
use super::runtime::{self, desktop, jobs, native, wake};
use super::{inspector, layout, panels, probe, session, view};
use anyhow::{Result, bail, ensure};
use bevy::app::TerminalCtrlCHandlerPlugin;
use bevy::asset::AssetEventSystems;
use bevy::ecs::system::NonSendMarker;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::window::WindowResizeConstraints;
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WINIT_WINDOWS, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiContexts, EguiPostUpdateSet};
use isomarch::front::io::Scene;
use std::path::PathBuf;
use std::time::Duration;

const WITHOUT_A_WINDOW: &str = "`isomarch render INPUT -o OUT.png` draws a picture without a window.";

fn check_machine() -> Result<()> {
    if !desktop::has_display() {
        bail!(
            "there is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Start from a desktop, or use `ssh -X` or `xvfb-run`. {WITHOUT_A_WINDOW}"
        );
    }
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    ensure!(
        !bevy::tasks::block_on(instance.enumerate_adapters(wgpu::Backends::all())).is_empty(),
        "no graphics adapter was found. Install your GPU's driver, or on Debian and Ubuntu the packages libvulkan1 and mesa-vulkan-drivers. {WITHOUT_A_WINDOW}"
    );
    Ok(())
}

/// Bevy panics when it cannot reach the display or load a system library. That becomes an error.
fn build_app() -> Result<App> {
    let window = Window {
        title: "Isomarch".into(),
        name: Some("isomarch".into()),
        position: WindowPosition::Centered(MonitorSelection::Primary),
        resize_constraints: WindowResizeConstraints { min_width: 640.0, min_height: 400.0, ..default() },
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        // These two log an error on any desktop without a portal, where the window works all the same.
        .set(LogPlugin { level: Level::ERROR, filter: "rfd=off,sctk_adwaita=off".into(), ..default() })
        .disable::<TerminalCtrlCHandlerPlugin>()
        // Pipelining shows each frame one frame late, which a window that sleeps would never catch up on.
        .disable::<PipelinedRenderingPlugin>();
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let built = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let mut app = App::new();
        app.add_plugins(plugins);
        app
    }));
    std::panic::set_hook(hook);
    built.or_else(|cause| {
        let cause = cause.downcast_ref::<String>().and_then(|text| text.lines().next()?.rsplit("error: ").next())
.unwrap_or_default();
        bail!("the window could not be opened. Check that the display is running, and on Debian and Ubuntu that libxkbcommon-x11-0, libxcursor1 and libxi6 are installed. {WITHOUT_A_WINDOW}\n({})", cause.trim_end_matches([' ', '}', ')']))
    })
}

pub fn run(scene: Scene, path: Option<PathBuf>) -> Result<()> {
    check_machine()?;
    jobs::size_pools();
    let mut app = build_app()?;
    native::close_own_console();
    let asleep = UpdateMode::reactive_low_power(Duration::from_secs(3600));
    app.add_plugins((runtime::plugin, controls::plugin, session::plugin, view::plugin, files::plugin))
        .add_plugins((inspector::plugin, panels::plugin, layout::plugin, probe::plugin))
        .insert_resource(WinitSettings { focused_mode: asleep, unfocused_mode: asleep })
        // Otherwise a new font atlas reaches the GPU a frame late, and a window that then sleeps stays blank.
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems))
        .add_systems(EachFrame, start_up.before(Step::Begin));
    if path.is_none() {
        // After the offer of unsaved work, which matters more.
        app.add_systems(PostStartup, panels::examples::greet);
    }
    opening::start(Load::Given(scene.into(), path), &mut app.world_mut().resource_mut::<Tasks>());
    ensure!(
        app.run().is_success(),
        "the graphics driver reported an error, and the window closed. Unsaved work is offered again at the next start"
    );
    Ok(())
}

/// Only the system knows where its taskbar is, so a window that might reach it is maximised, not resized.
fn fit_to_screen(window: &winit::window::Window) {
    // On Wayland a window has no monitor until it has been drawn.
    let Some(monitor) = window.current_monitor().or_else(|| window.available_monitors().next()) else { return };
    let size = window.inner_size().to_logical::<f32>(window.scale_factor());
    let screen = monitor.size().cast::<f32>();
    let size = Vec2::new(size.width, size.height);
    let screen = Vec2::new(screen.width, screen.height);
    if !desktop::fits(size, screen, monitor.scale_factor() as f32) {
        window.set_maximized(true);
    }
}

fn start_up(
    mut contexts: EguiContexts,
    mut gui: ResMut<Gui>,
    mut frames: Local<u32>,
    proxy: Res<EventLoopProxyWrapper>,
    _main_thread: NonSendMarker,
) {
    /// Shaders and the font atlas take a few frames to arrive.
    const WARM_UP: u32 = 8;
    let Ok(context) = contexts.ctx_mut() else { return };
    if *frames == 0 {
        gui.0 = context.clone();
        theme::install(context);
        // A press and its release are in different frames, which on a busy machine can be seconds apart.
        context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
        let proxy = (**proxy).clone();
        wake::on_repaint(context, move || proxy.send_event(WinitUserEvent::WakeUp).is_ok());
        let icon = theme::icon().and_then(|(side, pixels)| winit::window::Icon::from_rgba(pixels, side, side).ok());
        WINIT_WINDOWS.with_borrow(|windows| {
            for window in windows.windows.values() {
                window.set_window_icon(icon.clone());
                fit_to_screen(window);
            }
        });
        native::make_quit_ask();
    }
    if *frames < WARM_UP {
        *frames += 1;
        context.request_repaint();
    }
}
