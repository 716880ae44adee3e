//! Finding shapes.

use super::error::{Error, measured_for};
use crate::Control;
use crate::count::{Count, Uncountable};
use crate::document::edit::refusal::FlipObstacle;
use crate::document::{Edit, Refusal, Standing, State};
use crate::io::Scene;
use crate::model::{Embedding, Framework};
use crate::solve::{Completeness, NoEmbedding, Options, Problem, Verdict};
use crate::space::{self, order::Order};
use crate::wording;
use std::sync::Arc;

fn problem(framework: &Framework) -> Problem {
    Problem::new(&Arc::new(framework.clone()))
}

/// `None` in ordinary space.
fn order(framework: &Framework) -> Option<Order> {
    (!framework.is_ordinary()).then(|| Order::new(&Arc::new(framework.clone())))
}

/// The least bent embedding that the search finds. For noisy or measured lengths it is their least-squares fit, so
/// look at [`Embedding::max_length_error`].
///
/// # Errors
/// None was found. The message says whether none exists or the search gave up.
pub fn solve(framework: &Framework, control: &Control) -> Result<Embedding, NoEmbedding> {
    solve_with(framework, Options::default(), control).map(|solution| solution.embedding)
}

/// A shape, with what is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The shape, with its residual.
    pub embedding: Embedding,
    /// Whether it keeps the lengths.
    pub verdict: Verdict,
    /// The edges likeliest to be wrong, as places in [`Framework::edges`].
    pub suspect_edges: Vec<usize>,
    /// Sentences for a person on how it came about. Their wording may change.
    pub remarks: Vec<String>,
}

/// [`solve()`], by a method of your choice and with its verdict.
///
/// ```
/// use isomarch::{Method, Options, Verdict};
///
/// let ruffle = isomarch::open("ruffle-12")?;
/// let greedy = Options::default().with_method(Method::Greedy).with_best_fit(true);
/// assert_eq!(isomarch::solve_with(&ruffle, greedy, &Default::default())?.verdict, Verdict::Fails);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// None was found, or the method does not apply. [`NoEmbedding::failure`] tells which.
pub fn solve_with(framework: &Framework, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
    let found = match order(framework) {
        Some(order) => space::find::solve(&order, options, control)?,
        None => problem(framework).solve(options, control)?,
    };
    let remarks = wording::solving::remarks(&found.remarks, framework.names());
    Ok(Solution {
        embedding: found.embedding,
        verdict: found.verdict,
        suspect_edges: found.suspects.iter().map(|edge| edge.0).collect(),
        remarks,
    })
}

/// The number of embeddings with the pins held. With no pins, one triangle is held and mirror images count
/// separately. A tree of choices can be too large to finish: limit it with [`Control::within`] to get a lower bound.
///
/// # Errors
/// Some lengths are ranges.
pub fn count(framework: &Framework, control: &Control) -> Result<Count, Uncountable> {
    match order(framework) {
        Some(order) => space::counting::count(&order, None, None, control),
        None => crate::count::count(&problem(framework), None, None, control),
    }
}

/// Gives `visit` each embedding in turn, until it returns `false`, and says how complete the list was.
///
/// ```
/// let octahedron = isomarch::open("octahedron-16")?;
/// let mut shapes = Vec::new();
/// isomarch::for_each_embedding(&octahedron, &Default::default(), |shape| {
///     shapes.push(shape);
///     true
/// });
/// assert_eq!(shapes.len(), 16);
/// # Ok::<(), isomarch::FileError>(())
/// ```
pub fn for_each_embedding(
    framework: &Framework,
    control: &Control,
    mut visit: impl FnMut(Embedding) -> bool,
) -> Completeness {
    match order(framework) {
        Some(order) => {
            space::counting::list(&order, None, control, &mut |places| visit(Embedding::in_space(framework, places)))
        }
        None => problem(framework).list(control, &mut |shape| visit(Embedding::new(framework, shape))).completeness(),
    }
}

/// The embedding near `shape` in which the `vertices` stand on the other side of their references. Other choices
/// change as they must to keep the lengths, except those of the `locked` vertices. On a mesh with no marching order,
/// they go to the other side of their neighbours, and those that are joined go as one patch.
///
/// # Errors
/// No such embedding was found, or none of the vertices can be flipped. [`Error::NoFlip`] tells which.
pub fn flip(
    framework: &Framework,
    shape: &Embedding,
    vertices: &[usize],
    locked: &[usize],
    control: &Control,
) -> Result<Embedding, Error> {
    let state =
        State::showing(Scene::new(framework.clone(), None), measured_for(framework, shape)?, Standing::Embedded);
    let flipped = state
        .apply(Edit::Lock(locked.to_vec(), true), control)
        .and_then(|locked| locked.state.apply(Edit::Flip { vertices: vertices.to_vec(), repair: true }, control));
    match flipped {
        Ok(outcome) if outcome.state.is_embedding() => Ok(outcome.state.shape),
        Ok(outcome) => Err(Error::NoFlip { obstacle: FlipObstacle::OnlyStrained, message: outcome.message }),
        Err(Refusal::Flip(why)) => Err(Error::NoFlip { obstacle: why.obstacle, message: why.message }),
        Err(other) => Err(Error::Argument(other.to_string())),
    }
}
