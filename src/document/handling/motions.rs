//! Motions as reels: a flex, a mechanism's whole cycle, a pull, and the strokes of actuators.

use super::pulling::Release;
use crate::Control;
use crate::document::explore::reel::{Frame, Reel, Repeat};
use crate::document::{Edit, Refusal, State};
use crate::energy::hand::Aim;
use crate::geometry::points::{longest, scaled};
use crate::geometry::space::{Place, place};
use crate::geometry::{self, Point};
use crate::model::{Embedding, Framework};
use crate::motion::actuator::Setting;
use crate::motion::branching::branch_points;
use crate::motion::curve::{self, Curve};
use crate::motion::driving::Station;
use crate::motion::mechanism::{End, Mechanism};
use crate::motion::pull::Pull;
use crate::numerics::continuation::SharedMatrix;
use crate::rigidity::first_order::Rigidity;
use crate::wording::solving::{self, percent, two_faces};
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// Over the shape's size: how far the fastest vertex goes in a flex that is only of first order.
const EXAGGERATION: f64 = 0.06;
/// A shape with more flexes than this is not tried for a single motion. Where two motions cross it has two.
const MOST_FLEXES: usize = 2;
/// A pull takes at most so many steps towards one aim.
pub const MOST_PULL_STEPS: usize = 400;

/// A frame that is coloured by its strain.
fn strained(framework: &Framework, shape: &Embedding, what: &str) -> Frame {
    let caption = format!("{what} · largest strain {}", percent(shape.max_length_error()));
    let strains = framework.edges().iter().map(|edge| framework.strain_in(edge, shape)).collect();
    Frame { strains, ..Frame::new(shape.clone(), caption) }
}

fn kept(shape: &Embedding) -> Frame {
    Frame::new(shape.clone(), format!("length error {:.1e}", shape.max_length_error()))
}

fn what_ends(curve: &Curve, framework: &Framework) -> String {
    let end = |end: End| match end {
        End::Lock => "comes to a lock".into(),
        End::Contact(faces) => format!("is stopped where {} meet", two_faces(&faces, framework.names())),
        End::Barred => "is stopped by a shut fold or the conditions".into(),
        End::Unexplored => "was followed no farther".into(),
    };
    match curve.ends {
        None => "The motion closes: it comes back to where it began.".into(),
        Some([first, last]) if first == last => format!("The motion {} at each end.", end(first)),
        Some([first, last]) => format!("The motion {} at its first frame, and {} at its last.", end(first), end(last)),
    }
}

impl Frame {
    /// A pull as it stands. The caption says how the structure takes it.
    pub fn held(state: &State, pull: &Pull) -> Self {
        let shape = pull.shape();
        let frame = match pull.obstacle() {
            Some(End::Contact(faces)) if pull.keeps_lengths() => {
                Self::new(shape.clone(), format!("stopped where {} meet", two_faces(&faces, state.framework().names())))
            }
            Some(End::Barred) => Self::new(shape.clone(), "stopped by a shut fold or the conditions"),
            Some(End::Lock) => Self::new(shape.clone(), "it is found to go no farther, with every length kept"),
            _ if pull.keeps_lengths() => Self::new(shape.clone(), "it follows, with every length kept"),
            _ if shape == pull.start() => Self::new(shape.clone(), "it has to strain to follow"),
            _ => strained(
                state.framework(),
                shape,
                &format!("force {}", state.scene.units().force(pull.grasp().force.norm())),
            ),
        };
        Self { grasp: Some(pull.grasp()), ..frame }
    }

    /// This `part` of the way through the shapes of a snap.
    pub fn along(framework: &Framework, way: &[Embedding], part: f64) -> Option<Self> {
        let place = part * way.len().checked_sub(1)? as f64;
        let from = way.get(place as usize).filter(|shape| shape.positions().len() == framework.vertex_count())?;
        let Some(to) = way.get(place as usize + 1) else { return Some(kept(from)) };
        let ends = from.to_places().into_iter().zip(to.to_places());
        let places: Vec<Place> = ends.map(|(from, to)| framework.space().between(&from, &to, place.fract())).collect();
        Some(strained(framework, &Embedding::in_space(framework, places), "it snaps"))
    }
}

impl Reel {
    /// A real motion, each frame of which can be kept.
    fn motion(title: String, mechanism: &Mechanism, curve: &Curve, control: &Control) -> Self {
        let frame = |shape: &Embedding| Frame { keep: Some(Edit::Adopt(shape.clone())), ..kept(shape) };
        let mut frames: Vec<Frame> = curve.frames.iter().map(frame).collect();
        for branch in curve.has_one_freedom.then(|| branch_points(mechanism, curve, control)).into_iter().flatten() {
            frames[branch.frame].event = Some("a branch point");
            frames[branch.frame].other_way = Some(branch.other_way);
        }
        let repeat = if curve.ends.is_none() { Repeat::Round } else { Repeat::ToAndFro };
        Self {
            start: curve.start,
            repeat,
            remarks: vec![what_ends(curve, &mechanism.framework)],
            ..Self::new(title, frames)
        }
    }

    /// The whole motion of a mechanism with one freedom. Turning about the pins counts if nothing else moves.
    pub fn cycle(state: &State, control: &Control) -> Option<Self> {
        let framework = state.framework();
        let shape = state.ready_to_move(control);
        let follow = |mechanism: Mechanism| {
            let mut matrix = SharedMatrix::default();
            let flexes = mechanism.flexes(&mechanism.coordinates.gather(&shape), &mut matrix, control)?;
            let basis =
                Some(mechanism.flex_basis(&flexes, MOST_FLEXES + 1)).filter(|basis| basis.len() <= MOST_FLEXES)?;
            let curve = basis.iter().find_map(|flex| curve::follow(&mechanism, &shape, flex, control))?;
            curve.has_one_freedom.then(|| Self::motion("Motion".into(), &mechanism, &curve, control))
        };
        let mechanism =
            || Mechanism::new(framework, &shape).filter(|_| state.may_move() && !framework.material().is_plate());
        follow(mechanism()?).or_else(|| follow(mechanism()?.turning_about_pins()))
    }

    /// Flex number `index`: followed as a real motion if `follow` asks and it is one, and otherwise exaggerated.
    pub fn flex(state: &State, index: usize, follow: bool, control: &Control) -> Option<Self> {
        let framework = state.framework();
        let mechanism = Mechanism::new(framework, &state.shape);
        let flex = first_order_flex(state, mechanism.as_ref(), index, control)?;
        let followed = |mechanism: Mechanism| {
            let curve = curve::follow(&mechanism, &state.shape, &mechanism.coordinates.gather_free(&flex), control)?;
            Some(Self::motion(format!("Motion {}", index + 1), &mechanism, &curve, control))
        };
        if let Some(reel) = mechanism.filter(|_| follow).and_then(followed) {
            return Some(reel);
        }
        let caption =
            if follow { "no real motion was found; first order only" } else { "first order only, exaggerated" };
        let frame = |tick: i32| {
            let reach = EXAGGERATION * geometry::size(state.positions()) * (f64::from(tick) / 12.0 * FRAC_PI_2).sin();
            let moved =
                |(place, velocity): (Place, &Place)| framework.space().onto(place + velocity * reach).unwrap_or(place);
            let places: Vec<Place> = state.shape.to_places().into_iter().zip(&flex).map(moved).collect();
            Frame::new(Embedding::in_space(framework, places), caption)
        };
        let frames = (-12..=12).map(frame).collect();
        Some(Self { start: 12, repeat: Repeat::ToAndFro, ..Self::new(format!("Flex {}", index + 1), frames) })
    }

    /// The hand goes straight to the `goal` in so many equal `parts`, with a frame after each, and then lets go.
    pub fn pull(state: &State, mut pull: Pull, goal: Point, parts: usize, control: &Control) -> (Self, Release) {
        let framework = state.framework();
        let frame = |pull: &Pull| Frame::held(state, pull);
        let origin = pull.shape().positions()[pull.grasp().vertex];
        let mut frames = vec![frame(&pull)];
        for part in 1..=parts {
            let aim = Aim::at(origin.lerp(&goal, part as f64 / parts as f64));
            (0..MOST_PULL_STEPS).take_while(|_| !control.should_stop() && pull.step(&aim, control)).for_each(drop);
            frames.push(frame(&pull));
        }
        let keeps_lengths = pull.keeps_lengths();
        let mut remarks: Vec<String> =
            pull.tangle.iter().map(|tangle| solving::tangle(tangle, framework.names())).collect();
        if let Some(End::Contact(faces)) = pull.obstacle() {
            remarks
                .push(format!("At the end of the pull, {} press on each other.", two_faces(&faces, framework.names())));
        }
        let release = state.let_go(pull, control);
        frames.extend(release.way.iter().map(|shape| strained(framework, shape, "let go")));
        let is_strained = !framework.is_kept_by(&release.shape);
        let last = if is_strained { strained(framework, &release.shape, "at rest") } else { kept(&release.shape) };
        frames.extend((!keeps_lengths).then_some(last));
        (Self { remarks, ..Self::new("Pull", frames) }, release)
    }

    /// The shapes on the way of a drive.
    pub fn drive(stations: &[Station]) -> Self {
        let has_strain = stations.iter().any(|station| !station.framework.is_kept_by(&station.shape));
        let mut frames = Vec::new();
        let mut was_snapping = false;
        for Station { framework, shape, settings, is_snapping } in stations {
            let values: Vec<String> = settings.iter().take(3).map(|setting| setting.describe(framework)).collect();
            let frame = strained(framework, shape, &values.join(", "));
            let event = (*is_snapping && !was_snapping).then_some("it snaps");
            frames.push(Frame { event, strains: if has_strain { frame.strains } else { Arc::default() }, ..frame });
            was_snapping = *is_snapping;
        }
        Self::new("Drive", frames)
    }

    /// All the actuators together: to the ends of their ranges, to the starts, and back to where they stood.
    pub fn stroke(state: &State, frames: usize, control: &Control) -> Result<Self, Refusal> {
        let actuators = &state.scene.actuators;
        if actuators.is_empty() {
            return Err(Refusal::NoActuators);
        }
        let at = |part: f64| actuators.iter().map(|actuator| actuator.setting_at(part)).collect::<Vec<Setting>>();
        let here = state.stroke_part().clamp(0.0, 1.0);
        let mut stations = Vec::new();
        let mut reached = state.clone();
        for (settings, share) in [(at(1.0), 1.0 - here), (at(0.0), 1.0), (state.held_settings(), here)] {
            let (next, way) =
                reached.driven(&settings, ((share * frames as f64 / 2.0).round() as usize).max(1), control)?;
            stations.pop();
            stations.extend(way);
            reached = next;
        }
        let is_back = state.framework().is_same_shape(reached.positions(), state.positions());
        let repeat = if is_back { Repeat::Round } else { Repeat::Once };
        Ok(Self { title: "Stroke".into(), repeat, ..Self::drive(&stations) })
    }
}

impl State {
    /// How far through their ranges the actuators stand, on average.
    pub fn stroke_part(&self) -> f64 {
        let parts = self.scene.actuators.iter().map(|actuator| actuator.part_in(self.framework(), &self.shape));
        parts.sum::<f64>() / self.scene.actuators.len().max(1) as f64
    }
}

/// The velocity of each vertex in flex number `index`, as the analysis numbers them. The fastest has a speed of 1.
fn first_order_flex(
    state: &State,
    mechanism: Option<&Mechanism>,
    index: usize,
    control: &Control,
) -> Option<Vec<Place>> {
    if state.framework().is_ordinary() {
        let rigidity = Rigidity::new(state.framework(), state.positions()).ok()?;
        let flex = (index < rigidity.rank()?.flexes).then(|| rigidity.flexes(index + 1).pop()).flatten()?;
        return Some(flex.iter().map(|velocity| place(velocity.as_slice())).collect());
    }
    let mechanism = mechanism?;
    let mut matrix = SharedMatrix::default();
    let flexes = mechanism.flexes(&mechanism.coordinates.gather(&state.shape), &mut matrix, control)?;
    let flex = mechanism.flex_basis(&flexes, index + 1).into_iter().nth(index)?;
    Some(mechanism.coordinates.scatter_free(&scaled(&flex, longest(&flex).recip()), state.positions().len()))
}
