//! The small drawing over the mesh: the step that is spelled out, the selection, repairs and proposals.

use super::extras::Preview;
use super::stage::OnScreen;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::derived::Same;
use crate::viewer::runtime::frame::{EachFrame, Reply, Respond, Step};
use crate::viewer::session::cycle::Cycle;
use crate::viewer::session::display::Appearance;
use crate::viewer::session::document::{Changed, Opened};
use crate::viewer::session::editing::Sketching;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::pulling::Pulling;
use crate::viewer::session::selection::Picked;
use bevy::prelude::*;
use isomarch::front::document::State;
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::generation::mesh_bracing::Additions;
use isomarch::front::geometry::Point;
use isomarch::front::geometry::trilateration::Circle;
use isomarch::front::io::scene::Shape;
use isomarch::front::picture::drawing::{Mark, Primitive};
use isomarch::front::picture::mesh::{arc, handling};
use isomarch::front::picture::palette::faded;
use isomarch::front::picture::spotlight::change;
use isomarch::front::picture::{Drawing, Palette, spotlight};
use isomarch::front::use_cases::types::Grasp;
use std::sync::Arc;

/// Up to this many marks of a kind show through the mesh.
const FEW: usize = 4;
/// A larger selection is marked with dots, since its rings would overlap.
const CROWD: usize = 40;
/// More marks than this are thinned where they are close on screen.
const THRONG: usize = 2000;

/// All that the drawing depends on.
#[derive(PartialEq)]
struct Contents {
    mesh: Same<Drawing>,
    shape: Option<Same<[Point]>>,
    /// The step, and whether its spheres show.
    step: Option<(usize, bool)>,
    selection: Vec<usize>,
    hovered: Option<usize>,
    repaired: Vec<usize>,
    flippable: Vec<usize>,
    /// Whether those are ringed, or only tinted.
    is_ringed: bool,
    /// Whether the selection's ghost is its mirror image in the ring around it.
    pops: bool,
    /// The edges that bear the barrier of the path that is playing, and those that a panel points out.
    edges: Vec<[usize; 2]>,
    proposal: Additions,
    swing: Option<(Circle, [usize; 2])>,
    paths: Same<Vec<Vec<Point>>>,
    grasp: Option<Grasp>,
    /// The shape before the last flip, and the one after the next.
    ghosts: [Option<Same<[Point]>>; 2],
}

#[derive(Resource, Default)]
pub struct Accents {
    /// The vertex that is spelled out, and its other candidate.
    pub ghost: Option<(usize, Point)>,
    /// The vertices whose choice the last edit's repair changed.
    pub repaired: Vec<usize>,
    /// The shape before that edit, if it was a flip.
    was: Option<Shape>,
    /// The way of each traced vertex, with the state and the reel that they were read off.
    pub paths: Arc<Vec<Vec<Point>>>,
    traced: Option<(Same<State>, Same<Reel>)>,
    last: Option<(Contents, Arc<Drawing>)>,
}

impl Accents {
    pub fn drawing(&self) -> Option<&Arc<Drawing>> {
        self.last.as_ref().map(|last| &last.1)
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Accents>()
        .add_systems(Respond, (obey.in_set(Reply::Commands), follow.in_set(Reply::Follow)))
        .add_systems(EachFrame, (trace, update).chain().in_set(Step::Accents));
}

fn obey(mut runs: MessageReader<Run>, mut accents: ResMut<Accents>) {
    if runs.read().any(|Run(command)| *command == Command::Deselect) {
        accents.was = None;
        accents.repaired.clear();
    }
}

fn follow(mut changes: MessageReader<Changed>, mut opened: MessageReader<Opened>, mut accents: ResMut<Accents>) {
    for change in changes.read() {
        accents.ghost = None;
        accents.repaired = change.repaired.clone();
        accents.was = change.flipped.map(|_| change.before.shape.shared());
    }
    if opened.read().count() > 0 {
        *accents = Accents::default();
    }
}

/// Traces show the reel that is open, or else the mechanism's whole cycle, or else the last pull.
fn trace(screen: OnScreen, cycle: Res<Cycle>, pulling: Res<Pulling>, mut accents: ResMut<Accents>) {
    let state = screen.state();
    let open =
        screen.playback.player.as_ref().map(|player| &player.reel).filter(|_| !screen.playback.shows_descent(state));
    let Some(reel) = open.or(cycle.reel()) else {
        accents.traced = None;
        accents.paths = pulling.trails.clone();
        return;
    };
    let source = Some((Same::of(state), Same::of(reel)));
    if accents.traced != source {
        accents.traced = source;
        accents.paths = Arc::new(state.scene.traces.iter().map(|&vertex| reel.path_of(vertex)).collect());
    }
}

fn update(
    screen: OnScreen,
    picked: Picked,
    preview: Res<Preview>,
    insight: Res<Insight>,
    (appearance, sketching): (Res<Appearance>, Res<Sketching>),
    settings: Res<Settings>,
    mut accents: ResMut<Accents>,
) {
    let Some(mesh) = &screen.stage.drawing else { return };
    let state = screen.state();
    let shape = screen.shape();
    let palette = settings.palette();
    // Marks of flips belong to the document's own shape.
    let is_own_shape = preview.shape.is_none() && screen.playback.player.is_none() && !sketching.0;
    let pops = state.flips_by_popping() && is_own_shape;
    let way = screen.playback.player.as_ref().and_then(|player| player.reel.transition.as_ref());
    let contents = Contents {
        mesh: Same::of(mesh),
        shape: screen.stage.drawn.as_ref().map(Same::of),
        step: spelled_out(&screen, &picked.selection, appearance.view.spheres).filter(|_| is_own_shape),
        selection: picked.selection.0.clone(),
        hovered: picked.hover.vertex,
        repaired: accents.repaired.clone(),
        flippable: if appearance.flippable || pops { insight.flippable() } else { Vec::new() },
        is_ringed: appearance.flippable,
        pops,
        edges: way
            .iter()
            .flat_map(|way| &way.bearers)
            .filter_map(|bearer| Some(state.framework().edges().get(bearer.0.0)?.ends))
            // An undo later in the frame may have taken their vertices away.
            .chain(preview.edges.iter().copied().filter(|ends| ends.iter().all(|&end| end < shape.len())))
            .collect(),
        proposal: preview.proposal.clone(),
        swing: preview.swing,
        paths: Same::of(&accents.paths),
        grasp: preview.grasp,
        ghosts: [accents.was.clone().filter(|_| is_own_shape && preview.flipped.is_none()), preview.flipped.clone()]
            .map(|shape| shape.map(Same)),
    };
    if accents.last.as_ref().is_some_and(|last| last.0 == contents) {
        return;
    }
    let mut drawing = mesh.layer();
    for (other, colour) in contents.ghosts.iter().zip([palette.waiting, palette.ghost]) {
        other.iter().for_each(|other| change::ghost(&mut drawing, state, state.positions(), &other.0, colour));
    }
    accents.ghost = None;
    if let Some((step, with_spheres)) = contents.step {
        spotlight::spotlight(&mut drawing, state, shape, step, with_spheres, palette);
        accents.ghost = spotlight::other_candidate(state, shape, step).map(|place| (state.plan.vertex(step), place));
        let stuck_in_sight = state.steps() < state.plan.len() && screen.shown() == state.steps();
        if stuck_in_sight && step != state.steps() {
            // Where the march is stuck stays in sight, whatever is selected.
            spotlight::spotlight(&mut drawing, state, shape, state.steps(), true, palette);
        }
    }
    if pops && (1..=THRONG).contains(&contents.selection.len()) {
        let patches = state.patches(&contents.selection, shape);
        let ghosts = spotlight::ghosts(&mut drawing, state, shape, &patches, palette);
        accents.ghost = ghosts.first().copied().filter(|_| contents.selection.len() == 1);
    }
    handling::traces(&mut drawing, state, shape, &accents.paths, palette);
    contents.grasp.iter().for_each(|grasp| handling::hand(&mut drawing, shape, grasp, palette));
    contents.draw_marks(&mut drawing, state, shape, palette);
    contents.draw_lines(&mut drawing, state, shape, palette);
    accents.last = Some((contents, Arc::new(drawing)));
}

/// The step of the one selected vertex, or else the step that the timeline is at, which alone may have spheres.
fn spelled_out(screen: &OnScreen, selection: &[usize], spheres: bool) -> Option<(usize, bool)> {
    let lit = screen.playback.lit_step(screen.state());
    let selected = match selection {
        &[vertex] if !screen.state().flips_by_popping() && !screen.state().framework().is_pinned(vertex) => {
            screen.state().plan.step_of(vertex).filter(|&step| step < screen.shown())
        }
        _ => None,
    };
    selected.or(lit).map(|step| (step, spheres && lit == Some(step)))
}

impl Contents {
    fn draw_marks(&self, drawing: &mut Drawing, state: &State, shape: &[Point], palette: &Palette) {
        let crowd = self.selection.len() > CROWD;
        let (flippable_mark, flippable_radius) = if self.is_ringed { (Mark::Ring, 5.5) } else { (Mark::Dot, 3.2) };
        for (vertices, mark, colour, radius) in [
            (&self.flippable[..], flippable_mark, faded(palette.brace, 255), flippable_radius),
            (&self.repaired, Mark::Dot, palette.ghost, 4.2),
            (
                &self.selection,
                if crowd { Mark::Dot } else { Mark::Ring },
                palette.selection,
                if crowd { 4.0 } else { 11.0 },
            ),
            (self.hovered.as_slice(), Mark::Ring, faded(palette.selection, 170), 9.0),
            (&self.proposal.pins, Mark::Square, palette.current, 7.5),
        ] {
            for point in vertices.iter().filter_map(|&vertex| shape.get(vertex)) {
                let marker = drawing.marker(point, mark, [colour, palette.background], radius);
                let spacing =
                    if vertices.len() > THRONG { drawing.spacing(2.0 * state.framework().mean_length()) } else { 0.0 };
                drawing.markers.push(if vertices.len() <= FEW {
                    marker.on_top()
                } else {
                    Primitive { spacing, ..marker }
                });
            }
        }
    }

    fn draw_lines(&self, drawing: &mut Drawing, state: &State, shape: &[Point], palette: &Palette) {
        let pair = <[usize; 2]>::try_from(&self.selection[..]).ok().map(|pair| (pair, palette.selection));
        let space = state.framework().space();
        let closing = self.swing.map(|swing| (swing.1, palette.trouble));
        for (ends, colour) in self
            .proposal
            .braces
            .iter()
            .chain(&self.edges)
            .map(|&ends| (ends, palette.current))
            .chain(pair)
            .chain(closing)
        {
            let points = ends.map(|end| shape[end]);
            let exists = state.framework().graph().edge_between(ends[0], ends[1]).is_some();
            let lines = if exists {
                arc(space, points).into_iter().map(|ends| drawing.line(ends, colour, 3.0).on_top()).collect()
            } else {
                spotlight::dashed_arc(drawing, space, points, colour, 2.6)
            };
            drawing.lines.extend(lines);
        }
        if let Some((circle, _)) = &self.swing {
            spotlight::circle(drawing, circle, palette.current);
        }
    }
}
