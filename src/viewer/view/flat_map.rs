//! The grid laid flat, with the pinned row at the bottom. It shares the 3D view's selection.

use super::stage::OnScreen;
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::display::Appearance;
use crate::viewer::session::selection::Picked;
use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2, Rect, Sense, Stroke, Ui, pos2, vec2};
use isomarch::Framework;
use isomarch::front::document::Feature;
use isomarch::front::document::State;
use isomarch::front::model::layers::{layers, rows};
use isomarch::front::picture::Palette;

/// A larger mesh is thinned to about this many dots, without edges.
const MOST_DOTS: usize = 1500;
/// A mesh this small is as easily read in the view.
const FEWEST_DOTS: usize = 12;
/// Fewer pins than this hold a mesh still, but are not a row.
const ROW_OF_PINS: usize = 5;
/// In points. A view that is no wider has no room for the map beside the legend.
const WIDEST: f32 = 420.0;

struct Map {
    /// Each vertex's place, from 0 to 1 both ways.
    places: Vec<Pos2>,
    dots: Vec<usize>,
    edges: Vec<[usize; 2]>,
    rows: usize,
}

impl Map {
    /// A generated grid has its own chart. Any other mesh is laid out in rows by distance from what is held.
    fn new(state: &State) -> Self {
        let framework = state.framework();
        let grid = state
            .scene
            .recipe
            .as_ref()
            .and_then(|recipe| recipe.grid().ok())
            .filter(|grid| grid.chart.len() == framework.vertex_count());
        let (places, count) = match grid {
            Some(grid) => (
                grid.chart
                    .iter()
                    .map(|&[across, along]| {
                        pos2(if across > 1.0 { across.fract() } else { across } as f32, along as f32)
                    })
                    .collect(),
                grid.rows.len(),
            ),
            None => {
                let rows = rows(&layers(framework, state.plan.anchors().iter().map(|anchor| anchor.0)));
                let mut places = vec![pos2(1.0, 1.0); framework.vertex_count()];
                for (level, row) in rows.iter().enumerate() {
                    let place = |index: usize| {
                        pos2((index as f32 + 0.5) / row.len() as f32, level as f32 / (rows.len() - 1).max(1) as f32)
                    };
                    row.iter().enumerate().for_each(|(index, &vertex)| places[vertex] = place(index));
                }
                (places, rows.len())
            }
        };
        let small = places.len() <= MOST_DOTS;
        let in_faces =
            framework.edges().iter().zip(framework.edges_in_faces()).filter(|(_, in_face)| small && *in_face);
        let edges =
            in_faces.map(|(edge, _)| edge.ends).filter(|&[a, b]| (places[a].x - places[b].x).abs() < 0.5).collect();
        // An odd stride keeps the dots from lining up in a few columns.
        Self { dots: (0..places.len()).step_by((places.len() / MOST_DOTS) | 1).collect(), places, edges, rows: count }
    }

    fn at(&self, area: Rect, vertex: usize) -> Pos2 {
        area.left_bottom() + self.places[vertex].to_vec2() * vec2(area.width(), -area.height())
    }

    fn paint(&self, painter: &egui::Painter, area: Rect, screen: &OnScreen, palette: &Palette) {
        let state = screen.state();
        let shown = screen.shown();
        let at = |vertex: usize| self.at(area, vertex);
        let faint = Stroke::new(0.6, theme::colour(palette.waiting).gamma_multiply(0.5));
        painter.extend(self.edges.iter().map(|ends| egui::Shape::line_segment(ends.map(at), faint)));
        let radius = (0.3 * area.width() * self.rows as f32 / self.dots.len() as f32).clamp(0.9, 2.2);
        let data = screen
            .stage
            .overlay
            .as_ref()
            .map(|overlay| &overlay.vertices)
            .filter(|colours| colours.len() == self.places.len());
        for &vertex in &self.dots {
            let colour = match () {
                () if state.framework().is_pinned(vertex) => palette.pin,
                () if !state.plan.is_placed(vertex, shown) => palette.neutral,
                () => data.map_or(palette.above, |colours| colours[vertex]),
            };
            painter.rect_filled(
                Rect::from_center_size(at(vertex), egui::Vec2::splat(2.0 * radius)),
                if radius > 1.5 { 2 } else { 0 },
                theme::colour(colour),
            );
        }
        if let Some(step) = screen.playback.lit_step(state) {
            let vertex = state.plan.vertex(step);
            painter.extend(
                state
                    .plan
                    .references(step)
                    .iter()
                    .map(|link| [at(link.vertex()), at(vertex)])
                    .filter(|[a, b]| (a.x - b.x).abs() < area.width() / 2.0)
                    .map(|ends| egui::Shape::line_segment(ends, (1.4, theme::colour(palette.current)))),
            );
            painter.circle_filled(at(vertex), 3.2, theme::colour(palette.current));
        }
    }
}

#[derive(Resource, Default)]
pub struct FlatMap(Derived<Same<Framework>, Map>);

pub fn plugin(app: &mut App) {
    app.init_resource::<FlatMap>();
}

/// Without a grid the rows are only distances from what is held, which say little about a large mesh or a linkage.
fn has_rows(state: &State) -> bool {
    let framework = state.framework();
    state.scene.recipe.is_some()
        || (state.positions().len() <= MOST_DOTS
            && !framework.faces().is_empty()
            && framework.pins().len() >= ROW_OF_PINS)
}

/// Gives the top of what it drew, if anything.
pub fn show(
    InMut(ui): InMut<Ui>,
    screen: OnScreen,
    appearance: Res<Appearance>,
    settings: Res<Settings>,
    mut picked: Picked,
    mut maps: ResMut<FlatMap>,
) -> Option<f32> {
    let state = screen.state();
    let palette = settings.palette();
    let inside = ui.max_rect();
    if !appearance.view.map || inside.width() <= WIDEST || !has_rows(state) || !state.framework().offers(Feature::Grids)
    {
        return None;
    }
    let subject = state.clone();
    let small = state.positions().len() <= MOST_DOTS;
    let map = maps.0.get_soon(Same::of(state.framework()), small, move |_| Map::new(&subject));
    let map = map.filter(|map| map.places.len() > FEWEST_DOTS)?;
    let size = vec2((0.42 * inside.width()).min(WIDEST), (14.0 + 9.0 * map.rows as f32).clamp(46.0, 92.0));
    let frame = Rect::from_min_size(inside.max - size, size);
    let response = ui.interact(frame, ui.id().with("map"), Sense::click_and_drag());
    widgets::name(&response, "Flat map");
    let painter = ui.painter_at(frame);
    let area = frame.shrink(8.0);
    painter.rect(frame, 6, ui.visuals().window_fill, ui.visuals().window_stroke, egui::StrokeKind::Inside);
    map.paint(&painter, area, &screen, palette);

    let at = |vertex: usize| map.at(area, vertex);
    let nearest = response.hover_pos().and_then(|pointer| {
        (0..map.places.len()).min_by(|&a, &b| at(a).distance_sq(pointer).total_cmp(&at(b).distance_sq(pointer)))
    });
    if nearest.is_some() {
        picked.hover.mapped = nearest;
        if response.clicked() {
            picked.selection.pick(nearest.as_slice(), ui.input(|input| input.modifiers.shift));
        }
    }
    for &vertex in picked.selection.iter().take(MOST_DOTS).chain(nearest.or(picked.hover.vertex).iter()) {
        painter.circle_stroke(
            at(vertex),
            if picked.selection.len() > 8 { 2.0 } else { 4.5 },
            (1.4, theme::colour(palette.selection)),
        );
    }
    response.on_hover_text("The grid laid flat, with the held row at the bottom. Click to select.");
    Some(frame.top())
}
