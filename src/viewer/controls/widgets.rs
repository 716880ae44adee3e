//! Small pieces that several panels share.

use super::theme;
use crate::viewer::runtime::wake;
use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::style::StyleModifier;
use bevy_egui::egui::{self, Response, RichText, Ui};
use isomarch::Control;
use isomarch::front::named::Named;
use isomarch::front::picture::figure::product::shade;
use isomarch::front::picture::image::Image;
use std::time::Duration;

pub fn card(style: &egui::Style) -> egui::Frame {
    egui::Frame::popup(style).inner_margin(egui::Margin::symmetric(10, 7))
}

/// A titled part of a panel.
pub fn section(ui: &mut Ui, title: &str, tip: &str) {
    ui.add_space(9.0);
    ui.label(RichText::new(title.to_uppercase()).size(10.5).extra_letter_spacing(0.7).weak()).on_hover_text(tip);
}

pub fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).size(12.0).weak()).wrap())
}

pub fn primary(ui: &mut Ui, label: &str) -> Response {
    ui.add(egui::Button::new(RichText::new(label).color(ui.visuals().extreme_bg_color)).fill(theme::accent(ui)))
}

/// A name on the left and its value on the right.
pub fn fact(ui: &mut Ui, name: &str, value: impl Into<String>, tip: &str) {
    let value = value.into();
    egui::Sides::new().height(16.0).show(ui, |ui| ui.weak(name).on_hover_text(tip), |ui| ui.label(value));
}

/// A number with about six significant digits.
pub fn number(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if (1e-3..1e7).contains(&size) => {
            format!("{value:.*}", (5.0 - size.log10().floor()).clamp(0.0, 6.0) as usize)
        }
        _ => format!("{value:.3e}"),
    }
}

/// An error, to one digit.
pub fn magnitude(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.0e}") }
}

/// A rough number of times.
pub fn factor(value: f64) -> String {
    if value < 1e3 { format!("{value:.0} times") } else { format!("{value:.0e} times") }
}

pub fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// Sets what follows a caret as an exponent.
pub fn superscripts(text: &str) -> String {
    let raise = |raised: &mut bool, c: char| {
        let digit = c.to_digit(10).filter(|_| *raised).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize));
        *raised = c == '^' || digit.is_some();
        Some(digit.unwrap_or(c))
    };
    text.replace("^n", "ⁿ").chars().scan(false, raise).filter(|&c| c != '^').collect()
}

/// A number to drag or type. It changes only when the user changes it, so that it is never rounded by being shown.
pub fn number_field(ui: &mut Ui, value: f64, speed: f64) -> Option<f64> {
    let mut edited = value;
    let shown = |value: f64| match number(value) {
        text if text.contains('.') && !text.contains('e') => text.trim_end_matches('0').trim_end_matches('.').into(),
        text => text,
    };
    let parse = |text: &str| {
        if text == shown(value) { Some(value) } else { isomarch::front::io::text::number(text.trim()) }
    };
    let field = egui::DragValue::new(&mut edited)
        .speed(speed)
        .update_while_editing(false)
        .custom_formatter(|value, _| shown(value))
        .custom_parser(parse);
    (ui.add(field).changed() && edited != value).then_some(edited)
}

/// A row of equal buttons, of which one is on. Gives the one that was clicked.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, current: Option<T>, options: &[(T, &str, &str)]) -> Option<T> {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 2.0;
        let widths: Vec<f32> = options.iter().map(|option| 3.0 + option.1.chars().count() as f32).collect();
        let unit = (ui.available_width() - 2.0 * options.len() as f32) / widths.iter().sum::<f32>();
        let mut clicked = None;
        for (&(option, label, tip), width) in options.iter().zip(widths) {
            let button =
                egui::Button::new(label).selected(current == Some(option)).wrap_mode(egui::TextWrapMode::Extend);
            clicked =
                clicked.or(ui.add_sized([width * unit, 23.0], button).on_hover_text(tip).clicked().then_some(option));
        }
        clicked
    });
    row.inner
}

/// A drop-down list of named options, with its help as tooltips. Gives the entry that was clicked.
pub fn choice<T: Named>(ui: &mut Ui, current: T, name: fn(T) -> &'static str) -> Option<T> {
    let list = egui::ComboBox::from_id_salt(std::any::type_name::<T>())
        .width(ui.available_width())
        .height(520.0)
        .selected_text(name(current));
    let shown = list.show_ui(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let clicks = T::ALL.iter().filter(|&&option| {
            ui.selectable_label(option == current, name(option)).on_hover_text(help(option)).clicked()
        });
        clicks.copied().reduce(|first, _| first)
    });
    shown.response.on_hover_text(help(current));
    shown.inner.flatten()
}

/// A button whose menu stays open while the controls in it are used.
pub fn options_menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let config =
        MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).style(StyleModifier::default());
    MenuButton::new(title).config(config).ui(ui, |ui| {
        ui.set_width(250.0);
        ui.with_layout(egui::Layout::top_down(egui::Align::Min), contents);
    });
}

pub fn help(option: impl Named) -> String {
    format!("{}.", option.help())
}

/// A progress bar with a button. True when the button is pressed.
pub fn progress(ui: &mut Ui, title: &str, control: &Control, button: &str) -> bool {
    /// How often the bar moves.
    const REFRESH: Duration = Duration::from_millis(200);
    wake::after(REFRESH);
    let row = ui.horizontal(|ui| {
        ui.weak(format!("{title}…"));
        if control.progress() > 0.0 {
            ui.add(
                egui::ProgressBar::new(control.progress() as f32)
                    .desired_width(80.0)
                    .desired_height(6.0)
                    .fill(theme::accent(ui)),
            );
        }
        ui.small_button(button).clicked()
    });
    row.inner
}

/// Gives a painted control a name, for screen readers and tests.
pub fn name(response: &Response, label: &str) {
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, label));
}

/// A plot that stays where it is, with a quiet grid.
pub fn plot<'a>(ui: &Ui, id: &str) -> egui_plot::Plot<'a> {
    let fixed =
        egui_plot::Plot::new(id).allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
    fixed.allow_axis_zoom_drag(false).show_x(false).show_y(false).grid_color(ui.visuals().window_stroke.color)
}

/// A labelled tick at every multiple of `gap` in sight.
pub fn ticks(input: egui_plot::GridInput, gap: f64) -> Vec<egui_plot::GridMark> {
    let (low, high) = input.bounds;
    // The plot hides labels whose step it thinks too small, so the step given is the whole range.
    let tick = |index: i32| egui_plot::GridMark { value: f64::from(index) * gap, step_size: high - low };
    ((low / gap).ceil() as i32..=(high / gap).floor() as i32).take(64).map(tick).collect()
}

pub fn texture(ui: &Ui, image: &Image) -> egui::TextureHandle {
    let pixels = egui::ColorImage::from_rgba_unmultiplied(image.size, image.bytes());
    ui.ctx().load_texture("picture", pixels, egui::TextureOptions::LINEAR)
}

/// A texture at its own size, in the middle of a row.
pub fn picture(ui: &mut Ui, texture: &egui::TextureHandle, label: &str) -> Response {
    let shown = egui::Image::new((texture.id(), texture.size_vec2() / ui.pixels_per_point()));
    let response = ui.vertical_centered(|ui| ui.add(shown)).inner;
    name(&response, label);
    response
}

/// The shades of a map, between the labels of its least and its most.
pub fn colour_key(ui: &mut Ui, [least, most]: [String; 2], tip: &str) {
    const SHADES: u8 = 48;
    ui.horizontal(|ui| {
        ui.small(least);
        let (bar, response) =
            ui.allocate_exact_size(egui::vec2(ui.available_width() - 40.0, 9.0), egui::Sense::hover());
        for step in 0..SHADES {
            let part = f32::from(step) / f32::from(SHADES);
            ui.painter().rect_filled(
                bar.with_min_x(bar.left() + part * bar.width()),
                0,
                theme::colour(shade(part.into())),
            );
        }
        response.on_hover_text(tip);
        ui.small(most);
    });
}
