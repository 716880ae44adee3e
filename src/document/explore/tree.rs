//! The choices around the current embedding: which flips work, and the tree of branches near a step.

use crate::Control;
use crate::document::State;
use crate::geometry::trilateration::Side;
use crate::io::scene::Shape;
use crate::solve::local::ring::Stars;
use crate::solve::local::settler::Settler;
use crate::solve::local::tour::likeliest_first;
use crate::solve::march::flip::{self, Patience, nearest};
use crate::solve::march::search::Search;
use crate::solve::march::stabilised::March;

/// What is known about a flip or a branch.
#[derive(Clone, Debug, PartialEq)]
pub enum Prospect {
    Leads(Shape),
    /// Proved to lead to no embedding.
    Ends,
    /// A brief search gave up.
    Unknown,
}

impl Prospect {
    pub fn shape(&self) -> Option<&Shape> {
        if let Self::Leads(shape) = self { Some(shape) } else { None }
    }

    fn of(result: Result<Vec<crate::geometry::Point>, crate::solve::march::search::NotFound>) -> Self {
        result.map_or_else(
            |failure| if failure.proved { Self::Ends } else { Self::Unknown },
            |shape| Self::Leads(shape.into()),
        )
    }
}

/// Tries a brief flip of each vertex that has a choice, and reports each as it is settled.
pub fn survey_flips(state: &State, control: &Control, report: &mut dyn FnMut(usize, Prospect)) {
    if state.flips_by_popping() {
        return survey_pops(state, control, report);
    }
    /// The work for one vertex in another space, which has no brief search of its own.
    const BRIEF_IN_SPACE: u64 = 20 * crate::work::MILLION;
    let locked = state.locked_steps();
    for step in (0..state.plan.len()).filter(|&step| state.choices[step].open) {
        let prospect = Prospect::of(match state.in_space() {
            Some((order, places)) => {
                crate::space::flip::flip(order, places, (&[step], &locked), &control.budgeted(BRIEF_IN_SPACE))
                    .map(|flipped| flipped.iter().map(|place| order.space().picture(place)).collect())
            }
            None => flip::flip(&state.plan, state.positions(), (&[step], &locked), Patience::Brief, control),
        });
        if control.should_stop() {
            return;
        }
        report(state.plan.vertex(step), prospect);
    }
}

fn survey_pops(state: &State, control: &Control, report: &mut dyn FnMut(usize, Prospect)) {
    let framework = state.framework();
    let shape = state.positions();
    let Some(mut settler) = Settler::new(framework, shape) else { return };
    let stars = Stars::new(framework);
    for vertex in likeliest_first(framework, &stars, shape) {
        let mut locked = state.scene.locks.iter().filter(|&&lock| lock != vertex).map(|&lock| stars.ring([lock]));
        let popped = settler.pop_briefly(shape, &stars.ring([vertex]), control);
        let popped = popped.filter(|popped| framework.meets_conditions(popped));
        let popped = popped.filter(|popped| !locked.any(|ring| ring.has_flipped(framework, shape, popped)));
        if control.should_stop() {
            return;
        }
        report(vertex, popped.map_or(Prospect::Unknown, |popped| Prospect::Leads(popped.into())));
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    /// The sides taken since the root.
    pub path: Vec<Side>,
    /// Whether the current embedding goes through it.
    pub is_current: bool,
    /// Whether the next vertex has no place from here.
    pub dead_end: bool,
    pub prospect: Prospect,
}

/// The branches for `depth` steps from `root`, with every earlier choice as it is. Parents come before children.
pub fn branches(state: &State, root: usize, depth: usize, control: &Control) -> Vec<Node> {
    let mut march = March::new(&state.plan);
    march.positions = state.positions().to_vec();
    march.sides = state.choices[..root].iter().map(|choice| (choice.side, false)).collect();
    let mut nodes = Vec::new();
    explore(state, &mut march, (root, (root + depth).min(state.plan.len())), control, &mut nodes);
    nodes
}

/// Adds the node at which the march stands and all below it, and gives its prospect.
fn explore(
    state: &State,
    march: &mut March,
    (root, end): (usize, usize),
    control: &Control,
    nodes: &mut Vec<Node>,
) -> Prospect {
    let depth = march.depth();
    let index = nodes.len();
    let path: Vec<Side> = march.sides[root..].iter().map(|taken| taken.0).collect();
    let is_current =
        path.iter().zip(&state.choices[root..]).all(|(side, choice)| *side == choice.side || *side == Side::Level);
    nodes.push(Node { path, is_current, dead_end: false, prospect: Prospect::Ends });
    let mut prospect = Prospect::Ends;
    if depth == end {
        let open = |(step, &(side, had_choice)): (usize, &(Side, bool))| {
            (had_choice || (step < root && state.choices[step].open)).then_some(side)
        };
        let forced: Vec<Option<Side>> = march.sides.iter().enumerate().map(open).collect();
        let search = Search { plan: &state.plan, forced: &forced, control };
        prospect = Prospect::of(nearest(&search, state.positions(), root, Patience::Brief));
    } else {
        let candidates = march.candidates().unwrap_or_default();
        nodes[index].dead_end = candidates.is_empty();
        for candidate in &candidates {
            if march.advance(candidate, candidates.len() == 2) {
                let below = explore(state, march, (root, end), control, nodes);
                if below != Prospect::Ends && !matches!(prospect, Prospect::Leads(_)) {
                    prospect = below;
                }
                march.rewind(depth);
            }
        }
    }
    if is_current && state.is_embedding() {
        prospect = Prospect::Leads(state.positions().into());
    }
    nodes[index].prospect = prospect.clone();
    prospect
}
