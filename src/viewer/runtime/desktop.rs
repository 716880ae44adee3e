//! What differs from one desktop to the next.

use bevy::math::Vec2;

/// Linux and the BSDs, where the desktop is X11 or Wayland and file dialogs are a program of their own.
pub const IS_FREEDESKTOP: bool = cfg!(all(unix, not(target_os = "macos")));

/// The points of a screen that a centred window must leave for its title bar, and a taskbar or dock on any side.
const SCREEN_MARGIN: f32 = 130.0;

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// By the rule that winit follows.
fn is_wayland() -> bool {
    IS_FREEDESKTOP && (is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET"))
}

pub fn has_display() -> bool {
    !IS_FREEDESKTOP || is_wayland() || is_set("DISPLAY")
}

/// winit 0.30 reports no dropped files on Wayland.
pub fn takes_dropped_files() -> bool {
    !is_wayland()
}

/// Whether a window of so many points stays clear of the desktop's own bars, on a screen of so many pixels.
pub fn fits(window: Vec2, screen: Vec2, scale_factor: f32) -> bool {
    (window + SCREEN_MARGIN).cmple(screen / scale_factor).all()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_window_fits_full_hd_at_125_percent_but_not_at_150() {
        let window = Vec2::new(1280.0, 720.0);
        let full_hd = Vec2::new(1920.0, 1080.0);
        assert_eq!([1.0, 1.25, 1.5].map(|scale| fits(window, full_hd, scale)), [true, true, false]);
        assert!(fits(window, Vec2::new(2880.0, 1800.0), 2.0));
        assert!(!fits(window, Vec2::new(1366.0, 768.0), 1.0));
    }
}
