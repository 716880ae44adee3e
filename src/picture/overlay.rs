//! Named data on vertices or edges, as colours with a legend. What the data means picks the colour map.

use super::palette::{Palette, Rgba, rgb};
use crate::Control;
use crate::analysis::deviations::deviations;
use crate::analysis::fields;
use crate::analysis::tensegrity::Tensegrity;
use crate::analysis::trust::Trust;
use crate::document::State;
use crate::geometry::trilateration::Side;
use crate::io::scene::view::Colouring;
use crate::model::Framework;
use crate::rigidity::first_order::Rigidity;
use crate::wording::solving::percent;

/// Deviations take a solve for each edge, which on this many vertices is some seconds.
const LARGEST_DEVIATED: usize = 3000;

#[derive(Clone, Debug, PartialEq)]
pub enum Key {
    /// Colours from low to high, with labels for the low end, the middle and the high end.
    Ramp(Vec<Rgba>, [String; 3]),
    Swatches(Vec<(Rgba, &'static str)>),
    /// Why there is nothing to show.
    Absent(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Overlay {
    pub title: &'static str,
    pub key: Key,
    /// Empty, or a colour for each vertex.
    pub vertices: Vec<Rgba>,
    /// Empty, or a colour for each edge that stands out.
    pub edges: Vec<Option<Rgba>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    /// From zero up.
    Linear(&'static str),
    /// Over many powers of ten, the least of which is given.
    Logarithmic(f64),
    /// Around zero, to at least this size.
    Diverging(f64),
}

fn short(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if !(0.01..1e5).contains(&size) => format!("{value:.0e}"),
        size if size >= 10.0 => format!("{value:.0}"),
        _ => format!("{value:.2}"),
    }
}

fn ramp(values: &[f64], scale: Scale, missing: Rgba) -> (Vec<Rgba>, Key) {
    let largest = values.iter().fold(0.0f64, |largest, value| largest.max(value.abs()));
    let (low, high) = match scale {
        Scale::Linear(_) => (0.0, largest.max(1e-9)),
        Scale::Diverging(least) => (-largest.max(least), largest.max(least)),
        Scale::Logarithmic(least) => {
            let smallest = values.iter().copied().filter(|&value| value > 0.0).fold(largest, f64::min);
            let low = smallest.max(least).log10().floor();
            (low, low + 2.0 * ((largest.max(least).log10() - low) / 2.0).ceil().max(1.0))
        }
    };
    let colour = |part: f64| {
        if let Scale::Diverging(_) = scale {
            // Grey, not white, in the middle: an edge with no stress must still be seen.
            let end = rgb(if part < 0.5 { 0x1F5FD0 } else { 0xD42A2A });
            let mut mixed = rgb(0xC4C7CE);
            super::image::Image::blend(&mut mixed, end, (2.0 * part - 1.0).abs());
            return mixed;
        }
        // The darkest end of a sequential map would swallow the edges drawn on it.
        let found = if matches!(scale, Scale::Linear(_)) { colorous::VIRIDIS } else { colorous::PLASMA }
            .eval_continuous(0.12 + 0.88 * part);
        [found.r, found.g, found.b, 255]
    };
    let height = |value: f64| if let Scale::Logarithmic(least) = scale { value.max(least).log10() } else { value };
    let paint = |&value: &f64| {
        if value.is_nan() { missing } else { colour(((height(value) - low) / (high - low)).clamp(0.0, 1.0)) }
    };
    let label = |value: f64| match scale {
        Scale::Linear(unit) => short(value) + unit,
        Scale::Logarithmic(_) => format!("1e{value}"),
        Scale::Diverging(_) => short(value),
    };
    let colours = (0..32).map(|index| colour(f64::from(index) / 31.0)).collect();
    (values.iter().map(paint).collect(), Key::Ramp(colours, [low, (low + high) / 2.0, high].map(label)))
}

impl Overlay {
    /// Red for tension and blue for compression, at full strength from the `largest` strain on. A surface takes its colours from
    /// the most strained edge at each vertex.
    pub fn of_strain(framework: &Framework, strains: &[f64], largest: f64, palette: &Palette) -> Self {
        /// Less is round-off. Steel under an everyday load has a hundred times as much.
        const LEAST_RANGE: f64 = 1e-7;
        /// Up to this many vertices, each has edges of both signs. Under a load it matters which is which, so the edges show it.
        const COARSE: usize = 30;
        let range = largest.max(LEAST_RANGE);
        // Strain falls off fast from where it is put in. By its root, the rest of the structure shows too.
        let shade = |strain: f64| (strain.abs() / range).min(1.0).sqrt().copysign(strain);
        let shows_edges = framework.vertex_count() <= COARSE && !framework.mechanics().loads.is_empty();
        let is_surface = framework.is_ordinary() && !framework.is_bare() && !shows_edges;
        let at_vertex = |vertex: usize| {
            let own = framework.graph().links(vertex).iter().map(|link| strains[link.edge().0]);
            own.max_by(|one, other| one.abs().total_cmp(&other.abs())).unwrap_or(0.0)
        };
        let shades: Vec<f64> = match is_surface {
            true => (0..framework.vertex_count()).map(at_vertex).map(shade).collect(),
            false => strains.iter().copied().map(shade).collect(),
        };
        let (colours, mut key) = ramp(&shades, Scale::Diverging(1.0), palette.neutral);
        if let Key::Ramp(_, labels) = &mut key {
            *labels = [format!("−{}", percent(range)), "0".into(), format!("+{}", percent(range))];
        }
        let plain = Self { title: "Strain", key, vertices: Vec::new(), edges: Vec::new() };
        match is_surface {
            true => Self { vertices: colours, ..plain },
            false => Self { edges: colours.into_iter().map(Some).collect(), ..plain },
        }
    }

    pub fn new(state: &State, colouring: Colouring, palette: &Palette) -> Self {
        let framework = &**state.framework();
        let plan = &*state.plan;
        let shape = state.positions();
        let colouring = colouring.within(framework.space());
        let plain = |key| Self { title: colouring.name(), key, vertices: Vec::new(), edges: Vec::new() };
        let scalar = |values: Vec<f64>, scale| match values.iter().all(|value| value.is_nan()) {
            true => plain(Key::Absent("not defined on this mesh")),
            false => {
                let (vertices, key) = ramp(&values, scale, palette.neutral);
                Self { vertices, ..plain(key) }
            }
        };
        let classes = |swatches: Vec<(Rgba, &'static str)>, class: &dyn Fn(usize) -> usize| Self {
            vertices: (0..shape.len()).map(|vertex| swatches[class(vertex)].0).collect(),
            ..plain(Key::Swatches(swatches))
        };
        let rank = |vertex: usize| {
            plan.step_of(vertex).map_or(if plan.is_anchor(vertex) { 0.0 } else { f64::NAN }, |step| step as f64 + 1.0)
        };
        let flat = 0.1 / crate::geometry::size(shape).powi(2);
        match colouring {
            Colouring::Plain => {
                let all = [
                    (palette.front, "front"),
                    (palette.back, "back"),
                    (palette.mountain, "mountain"),
                    (palette.valley, "valley"),
                ];
                plain(Key::Swatches(all[..if framework.is_creased() { 4 } else { 2 }].to_vec()))
            }
            Colouring::Order => scalar((0..shape.len()).map(rank).collect(), Scale::Linear("")),
            Colouring::Side => classes(
                vec![(palette.above, "above"), (palette.below, "below"), (palette.neutral, "no choice")],
                &|vertex| {
                    plan.step_of(vertex)
                        .map(|step| state.choices[step])
                        .filter(|choice| choice.open)
                        .map_or(2, |choice| usize::from(choice.side == Side::Below))
                },
            ),
            Colouring::References => {
                let swatches = vec![
                    (palette.neutral, "held"),
                    (rgb(0xE86A8A), "I2 or less"),
                    (palette.below, "I3"),
                    (rgb(0x4DB896), "I4 or more"),
                ];
                classes(swatches, &|vertex| {
                    plan.step_of(vertex)
                        .map_or(usize::from(!plan.is_anchor(vertex)), |step| plan.references(step).len().min(4) - 1)
                })
            }
            Colouring::LengthError => scalar(fields::length_errors(framework, shape), Scale::Logarithmic(1e-16)),
            Colouring::TargetError => match &state.scene.target {
                Some(target) => scalar(
                    fields::target_errors(framework, target, shape),
                    Scale::Logarithmic(1e-16 * framework.mean_length()),
                ),
                None => plain(Key::Absent("this scene has no target")),
            },
            Colouring::Dihedral => scalar(fields::folds(framework, shape), Scale::Linear("°")),
            Colouring::Fluctuation => scalar(fields::fluctuation(framework, shape), Scale::Linear("°")),
            Colouring::Amplification => match Trust::of(plan, shape) {
                Some(trust) => scalar(
                    (0..shape.len()).map(|v| trust.amplification[v] + 0.0 * rank(v)).collect(),
                    Scale::Logarithmic(1.0),
                ),
                None => plain(Key::Absent("the mesh is too large to estimate")),
            },
            Colouring::Deviation => {
                let found = (shape.len() <= LARGEST_DEVIATED)
                    .then(|| deviations(framework, &state.shape, &Control::default()))
                    .flatten();
                let bounded = |shift: f64| if shift.is_finite() { shift } else { f64::NAN };
                match found {
                    Some(found) if found.worst().is_some() => {
                        scalar(found.vertices.into_iter().map(bounded).collect(), Scale::Linear("×"))
                    }
                    Some(_) => plain(Key::Absent("no free vertex is held by its lengths")),
                    None => plain(Key::Absent("the mesh is too large")),
                }
            }
            Colouring::PrescribedCurvature | Colouring::Curvature => {
                // One scale for both, so that they can be compared by eye.
                let [prescribed, achieved] = [None, Some(shape)].map(|shape| fields::curvature(framework, shape));
                let reach = prescribed.iter().chain(&achieved).fold(flat, |reach, value| reach.max(value.abs()));
                scalar(if colouring == Colouring::Curvature { achieved } else { prescribed }, Scale::Diverging(reach))
            }
            Colouring::Stress | Colouring::Redundancy => {
                let stress = match colouring == Colouring::Stress && framework.has_cables() {
                    true => {
                        Tensegrity::new(framework, &state.shape, &Control::default()).map(|own| own.stress(framework))
                    }
                    false => Rigidity::new(framework, shape).map(|rigidity| rigidity.stress()),
                };
                let stress = stress.unwrap_or_default();
                if stress.iter().all(|&force| force == 0.0) {
                    let is_limp = colouring == Colouring::Stress && framework.has_cables();
                    return plain(Key::Absent(if is_limp {
                        "no stress pulls on the cables"
                    } else {
                        "no edge is redundant"
                    }));
                }
                let (colours, key) = match colouring {
                    Colouring::Stress => ramp(&stress, Scale::Diverging(0.0), palette.neutral),
                    _ => (vec![palette.trouble; stress.len()], Key::Swatches(vec![(palette.trouble, "redundant")])),
                };
                let edges =
                    colours.into_iter().zip(stress).map(|(colour, force)| (force != 0.0).then_some(colour)).collect();
                Self { edges, ..plain(key) }
            }
        }
    }
}
