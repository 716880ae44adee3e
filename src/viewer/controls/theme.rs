//! Fonts, spacing and the panels' colours.

use bevy_egui::egui::{self, Color32, CornerRadius, FontId, Stroke, TextStyle, Theme, vec2};
use isomarch::front::picture::Rgba;
use isomarch::front::picture::palette::rgb;

pub fn colour([r, g, b, a]: Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

pub fn accent(ui: &egui::Ui) -> Color32 {
    ui.visuals().hyperlink_color
}

pub fn good(ui: &egui::Ui) -> Color32 {
    colour(rgb(if ui.visuals().dark_mode { 0x4FD1A1 } else { 0x12805C }))
}

fn visuals(theme: Theme) -> egui::Visuals {
    let pick = |light: u32, dark: u32| colour(rgb(if theme == Theme::Dark { dark } else { light }));
    let text = pick(0x23272F, 0xDDE1E8);
    let line = pick(0xD9DDE4, 0x333945);
    let accent = pick(0x1F66D0, 0x6FB0FF);
    let mut visuals = theme.default_visuals();
    visuals.panel_fill = pick(0xF1F3F6, 0x1E222A);
    visuals.window_fill = pick(0xFFFFFF, 0x252A34);
    visuals.extreme_bg_color = pick(0xFFFFFF, 0x14171D);
    visuals.hyperlink_color = accent;
    visuals.weak_text_color = Some(pick(0x626A78, 0x98A1B0));
    visuals.warn_fg_color = pick(0xA85B00, 0xFFB454);
    visuals.error_fg_color = pick(0xC42B3A, 0xFF7A85);
    visuals.selection.bg_fill = pick(0xCFE1FB, 0x27456E);
    visuals.selection.stroke = Stroke::new(1.0, pick(0x124A9E, 0xD6E8FF));
    visuals.window_stroke = Stroke::new(1.0, line);
    visuals.slider_trailing_fill = true;
    visuals.window_corner_radius = CornerRadius::same(8);
    visuals.menu_corner_radius = CornerRadius::same(7);
    visuals.popup_shadow = egui::Shadow { offset: [0, 2], blur: 10, spread: 0, color: Color32::from_black_alpha(34) };
    visuals.window_shadow = visuals.popup_shadow;
    visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.5 };
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let rest = pick(0xE0E4EB, 0x323845);
    let raised = pick(0xD2D8E2, 0x3E4656);
    for (state, fill) in [
        (&mut widgets.inactive, rest),
        (&mut widgets.hovered, raised),
        (&mut widgets.active, raised),
        (&mut widgets.open, raised),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = Stroke::NONE;
        state.fg_stroke = Stroke::new(1.2, text);
        state.corner_radius = CornerRadius::same(4);
        state.expansion = 0.0;
    }
    widgets.noninteractive.fg_stroke = Stroke::new(1.0, text);
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, line);
    visuals
}

pub fn install(context: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    fonts.font_data.insert("Inter".into(), egui::FontData::from_static(damascene_fonts_inter::INTER_VARIABLE).into());
    fonts.families.entry(egui::FontFamily::Proportional).or_default().insert(0, "Inter".into());
    context.set_fonts(fonts);
    [Theme::Light, Theme::Dark].into_iter().for_each(|theme| context.set_visuals_of(theme, visuals(theme)));
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        let sizes =
            [(TextStyle::Body, 13.0), (TextStyle::Button, 13.0), (TextStyle::Small, 11.5), (TextStyle::Heading, 16.5)];
        style.text_styles.extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(12.0));
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size = vec2(36.0, 21.0);
        style.spacing.tooltip_width = 300.0;
        style.spacing.slider_rail_height = 5.0;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
    });
}

/// The window icon's side and pixels.
pub fn icon() -> Option<(u32, Vec<u8>)> {
    let file = std::io::Cursor::new(include_bytes!("../../../assets/isomarch.png"));
    let mut reader = png::Decoder::new(file).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    Some((reader.next_frame(&mut pixels).ok()?.width, pixels))
}
