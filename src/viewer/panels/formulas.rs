//! Typing a surface or a metric. An error underlines its place.

use crate::viewer::controls::widgets;
use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{self, Ui};
use isomarch::front::generation::metric::{Boundary, Form, Metric};
use isomarch::front::generation::recipe::{Parameter, Source};
use isomarch::front::generation::{Layout, Recipe, RecipeError, Topology};
use isomarch::front::model::material::sheet::Start;
use std::mem::discriminant;

/// Whether the fault belongs to a formula's field, under which it is then written.
pub fn shows(fault: &RecipeError) -> bool {
    fault.field().is_some_and(|field| {
        !["around", "rows", "topology", "thickness", "growth", "scale", "image", "black", "white"].contains(&field)
    })
}

struct Fields<'a> {
    fault: Option<&'a RecipeError>,
    /// A name that the user asked to have as a slider.
    new_parameter: Option<String>,
}

impl Fields<'_> {
    fn input(&self, ui: &mut Ui, field: &str, text: &mut String, width: f32) {
        let span = match self.fault.filter(|fault| fault.field() == Some(field)) {
            Some(RecipeError::Formula { error, .. }) => error.span.clone(),
            Some(_) => 0..usize::MAX,
            None => 0..0,
        };
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, wrap: f32| {
            let plain = TextFormat::simple(egui::FontId::monospace(12.0), ui.visuals().text_color());
            let wrong = TextFormat {
                color: ui.visuals().error_fg_color,
                underline: egui::Stroke::new(1.5, ui.visuals().error_fg_color),
                ..plain.clone()
            };
            let text = text.as_str();
            let [from, to] =
                [span.start, span.end].map(|at| text.char_indices().nth(at).map_or(text.len(), |found| found.0));
            let mut job = LayoutJob::default();
            job.wrap.max_width = wrap;
            [(&text[..from], plain.clone()), (&text[from..to], wrong), (&text[to..], plain)]
                .into_iter()
                .for_each(|(part, format)| job.append(part, 0.0, format));
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        let edit = egui::TextEdit::multiline(text)
            .id_salt(field)
            .font(egui::TextStyle::Monospace)
            .desired_rows(1)
            .return_key(None)
            .desired_width(width);
        let id = ui.add(edit.layouter(&mut layouter)).id;
        ui.ctx().accesskit_node_builder(id, |node| node.set_label(format!("{field} formula")));
    }

    fn complain(&mut self, ui: &mut Ui, fields: &[&str]) {
        let Some(fault) = self.fault.filter(|fault| fault.field().is_some_and(|field| fields.contains(&field))) else {
            return;
        };
        ui.label(egui::RichText::new(fault.to_string()).size(12.0).color(ui.visuals().error_fg_color));
        if let RecipeError::Formula { error, .. } = fault
            && let Some(name) = &error.unknown
            && ui.button(format!("Make “{name}” a slider")).clicked()
        {
            self.new_parameter = Some(name.clone());
        }
    }

    fn formula(&mut self, ui: &mut Ui, field: &str, text: &mut String) {
        ui.horizontal_top(|ui| {
            ui.add_sized([12.0, 18.0], egui::Label::new(if field.chars().count() == 1 { field } else { "×" }));
            self.input(ui, field, text, ui.available_width());
        });
        self.complain(ui, &[field]);
    }

    fn three(&mut self, ui: &mut Ui, fields: [&str; 3], texts: &mut [String; 3]) {
        fields.into_iter().zip(texts).for_each(|(field, text)| self.formula(ui, field, text));
    }

    fn range(&mut self, ui: &mut Ui, coordinate: &str, fields: [&str; 2], texts: &mut [String; 2]) {
        ui.horizontal_top(|ui| {
            let width = ui.available_width() / 2.0 - 24.0;
            for ((label, field), text) in [coordinate, "to"].into_iter().zip(fields).zip(texts) {
                ui.add_sized([12.0, 18.0], egui::Label::new(label).extend());
                self.input(ui, field, text, width);
            }
        });
        self.complain(ui, &fields);
    }
}

/// Picks among variants, each given with a starting value.
fn variant<T: Clone>(ui: &mut Ui, value: &mut T, options: &[(T, &str, &str)]) {
    let indexed: Vec<(usize, &str, &str)> =
        options.iter().enumerate().map(|(index, option)| (index, option.1, option.2)).collect();
    let current = options.iter().position(|option| discriminant(&option.0) == discriminant(value));
    if let Some(index) = widgets::segments(ui, current, &indexed).filter(|&index| Some(index) != current) {
        *value = options[index].0.clone();
    }
}

fn texts<const N: usize>(texts: [&str; N]) -> [String; N] {
    texts.map(String::from)
}

pub fn show(ui: &mut Ui, recipe: &mut Recipe, fault: Option<&RecipeError>) {
    let was_metric = recipe.metric().is_some();
    let sheet = Metric {
        form: Form::Geodesic("sinh(r)".into()),
        boundary: Boundary::Free,
        start: Start::Waves(2),
        thickness: 0.002,
        growth: 1.0,
        curvature: None,
    };
    let saddle = Source::Surface(texts(["v cos(u)", "v sin(u)", "0.3 v^2 sin(3 u)"]));
    variant(
        ui,
        &mut recipe.source,
        &[
            (saddle, "Surface", "Lengths are measured on a surface that you give."),
            (Source::Metric(sheet), "Metric", "Lengths come from a metric, and the shape is to be found."),
        ],
    );
    let is_metric = recipe.metric().is_some();
    if is_metric != was_metric {
        let (layout, rows) = if is_metric { (Layout::Regular, 8) } else { (Layout::I3, 3) };
        let across = texts(["0", "2 pi"]);
        let along = texts(["0.6", "1.2"]);
        *recipe = Recipe {
            topology: Topology::Ring,
            layout,
            around: 40,
            rows,
            across,
            along,
            plates: false,
            parameters: Vec::new(),
            ..recipe.clone()
        };
    }
    let topologies = [
        (Topology::Ring, "Ring", "Each row closes on itself."),
        (Topology::Strip, "Strip", "Rows have two ends."),
        (Topology::Disc, "Disc", "Rings around a centre. A surface's rim is pinned, and a metric's is free."),
    ];
    if let Some(topology) = widgets::segments(ui, Some(recipe.topology), &topologies) {
        recipe.along[0] = if topology == Topology::Disc { "0".into() } else { recipe.along[0].clone() };
        recipe.topology = topology;
    }
    if recipe.topology == Topology::Ring && !is_metric {
        ui.checkbox(&mut recipe.plates, "Stiff rows")
            .on_hover_text("Brace each row across into a plate, as in a Kresling tower.");
    }
    let mut fields = Fields { fault, new_parameter: None };
    let in_r_and_s = recipe.metric().is_some_and(|metric| !matches!(metric.form, Form::General(_)));
    match &mut recipe.source {
        Source::Surface(formulas) => fields.three(ui, ["x", "y", "z"], formulas),
        Source::Metric(metric) => form(ui, &mut fields, &mut metric.form),
    }
    fields.range(ui, if in_r_and_s { "s" } else { "u" }, ["across from", "across to"], &mut recipe.across);
    fields.range(ui, if in_r_and_s { "r" } else { "v" }, ["along from", "along to"], &mut recipe.along);
    if let Source::Metric(metric) = &mut recipe.source {
        holding(ui, &mut fields, metric, recipe.topology);
    }
    recipe.parameters.extend(fields.new_parameter.map(|name| Parameter {
        name,
        value: 1.0,
        range: [0.0, 2.0],
        whole: false,
    }));
    recipe.parameters.retain_mut(|parameter| {
        let row = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let remove = ui.small_button("×").on_hover_text("Remove this slider.").clicked();
            for (end, word) in parameter.range.iter_mut().zip([format!("{} from", parameter.name), "to".into()]) {
                ui.add(egui::Label::new(egui::RichText::new(word).weak()).truncate());
                ui.add(
                    egui::DragValue::new(end)
                        .speed(0.05)
                        .range(-1e9..=1e9)
                        .custom_formatter(|value, _| format!("{}", (value * 1e4).round() / 1e4)),
                );
            }
            remove
        });
        !row.inner
    });
    widgets::hint(ui, "Type a new name in a formula to make it a slider.");
}

fn form(ui: &mut Ui, fields: &mut Fields, form: &mut Form) {
    variant(
        ui,
        form,
        &[
            (Form::Geodesic("sinh(r)".into()), "ρ", "Geodesic coordinates: dl² = dr² + ρ² ds²."),
            (
                Form::General(texts(["v^2 + v^4", "0", "1"])),
                "EFG",
                "The first fundamental form: dl² = E du² + 2F du dv + G dv².",
            ),
            (
                Form::Swelling("1 + 0.2 r^2".into()),
                "Swelling",
                "The factor by which lengths grow on a flat sheet, in r and s or in x and y.",
            ),
            (
                Form::Director(texts(["s + pi / 2", "0.8", "1.1"])),
                "Director",
                "A liquid crystal elastomer: the director's angle, and the factors by which lengths grow along it and across it.",
            ),
        ],
    );
    match form {
        Form::Geodesic(rho) => fields.formula(ui, "ρ", rho),
        Form::General(entries) => fields.three(ui, ["E", "F", "G"], entries),
        Form::Swelling(factor) => fields.formula(ui, "swelling", factor),
        Form::Director(texts) => fields.three(ui, ["θ", "∥", "⊥"], texts),
        Form::Image(_) => _ = widgets::hint(ui, "The swelling is the brightness of an image."),
    }
}

/// The pinned curve, the start and the thickness.
fn holding(ui: &mut Ui, fields: &mut Fields, metric: &mut Metric, topology: Topology) {
    if topology != Topology::Disc {
        let curve =
            if topology == Topology::Ring { texts(["r cos(s)", "r sin(s)", "0"]) } else { texts(["s", "0", "0"]) };
        variant(
            ui,
            &mut metric.boundary,
            &[
                (Boundary::Free, "No pins", "The sheet is free."),
                (Boundary::Curve(curve), "Curve", "The first row is pinned to a curve in s that you type."),
                (
                    Boundary::NormalCurvature("0".into()),
                    "From f(s)",
                    "The first row is pinned to the curve that the metric and a normal curvature f(s) give.",
                ),
            ],
        );
        match &mut metric.boundary {
            Boundary::Free => {}
            Boundary::Curve(curve) => fields.three(ui, ["x", "y", "z"], curve),
            Boundary::NormalCurvature(f) => fields.formula(ui, "f", f),
        }
    }
    let mut is_curved = metric.curvature.is_some();
    ui.checkbox(&mut is_curved, "Natural curvature")
        .on_hover_text("The sheet wants to curve in every direction, as a bilayer does.");
    metric.curvature = is_curved.then(|| metric.curvature.take().unwrap_or_else(|| "1".into()));
    metric.curvature.iter_mut().for_each(|curvature| fields.formula(ui, "κ", curvature));
    variant(
        ui,
        &mut metric.start,
        &[
            (Start::Waves(2), "Waves", "Start from so many waves along the free edge; 0 is a dome."),
            (Start::Seed(1), "Seed", "Start from a seeded random mix of waves."),
            (Start::ForceBalance, "Balance", "Start from the paper's force balance, with the pins held."),
        ],
    );
    ui.horizontal(|ui| {
        match &mut metric.start {
            Start::Waves(count) => _ = ui.add(egui::DragValue::new(count).range(0..=40).speed(0.05).suffix(" waves")),
            Start::Seed(seed) => _ = ui.add(egui::DragValue::new(seed).speed(0.05).prefix("seed ")),
            Start::ForceBalance => {}
        }
        ui.weak("thickness").on_hover_text("A thicker sheet resists bending more, and accepts more stretch.");
        let pace = 0.02 * metric.thickness;
        ui.add(egui::DragValue::new(&mut metric.thickness).range(1e-9..=1e9).speed(pace).update_while_editing(false));
    });
}
