//! Finding shapes.

use super::error::{Error, measured_for, state_with};
use super::scene::Scene;
use crate::document::{Edit, State};
use crate::model::{Embedding, Framework};
use crate::use_cases::counting::{self, Census};
use crate::use_cases::solving::{from_lengths, from_shape};
use crate::use_cases::types;
use crate::{
    Completeness, Control, Count, FlipObstacle, NoEmbedding, Options, Pick, Uncountable, Verdict, io, wording,
};
use std::sync::Arc;

fn census(framework: &Framework) -> Census {
    Census::of_scene(io::Scene::new(framework.clone(), None))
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
    /// Another shape that fits measured lengths as well, if one was found. It is sought only where some edges are redundant.
    pub rival: Option<Embedding>,
    /// Whether a shape that was [followed](solve_from) had to snap.
    pub snapped: bool,
}

impl Solution {
    fn of(found: types::Solution, remarks: Vec<String>, snapped: bool) -> Self {
        let suspect_edges = found.suspects.iter().map(|edge| edge.0).collect();
        Self { embedding: found.embedding, verdict: found.verdict, suspect_edges, remarks, rival: found.rival, snapped }
    }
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
    let found = from_lengths(&Arc::new(framework.clone()), options, control)?;
    let remarks = wording::solving::remarks(&found.remarks, framework.names());
    Ok(Solution::of(found, remarks, false))
}

/// The shape that `start` becomes as its own lengths and pins slowly change to the framework's. Where redundant edges disagree, that
/// is a strained state or a best fit. Of the `options`, only the best fit applies.
///
/// ```
/// let dome = isomarch::Scene::open("snapping-dome")?;
/// let drawn = dome.shape().ok_or("it has no shape")?;
/// let found = isomarch::solve_from(dome.framework(), &drawn, Default::default(), &Default::default())?;
/// assert!(!found.snapped && found.embedding.max_length_error() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The shape has other vertices, or it could not follow and no other shape was found.
pub fn solve_from(
    framework: &Framework,
    start: &Embedding,
    options: Options,
    control: &Control,
) -> Result<Solution, Error> {
    let followed = from_shape(&Arc::new(framework.clone()), &measured_for(framework, start)?, options, control)?;
    Ok(Solution::of(followed.solution, followed.remarks, followed.has_snapped))
}

/// The number of embeddings with the pins held. With no pins, one triangle is held and mirror images count
/// separately. A tree of choices can be too large to finish: limit it with [`Control::within`] to get a lower bound.
///
/// # Errors
/// Some lengths are ranges.
pub fn count(framework: &Framework, control: &Control) -> Result<Count, Uncountable> {
    census(framework).count(None, control)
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
    census(framework).list(control, &mut visit)
}

/// Up to `most` of a scene's shapes, as the window's gallery picks and orders them. A mesh that moves has none.
///
/// [Stable](Pick::Stable) states may be strained, and so may the varied shapes of a mesh with over 1,000 vertices and no march. So
/// look at [`Embedding::max_length_error`]. No pick is known to be complete.
///
/// # Errors
/// Some lengths are ranges, or the space is not the ordinary one.
pub fn pick(scene: &Scene, pick: Pick, most: usize, control: &Control) -> Result<Vec<Embedding>, Error> {
    let picked = counting::pick(&State::open(scene.inner().clone(), control), pick, most, control)?;
    Ok(picked.entries.into_iter().flatten().map(|entry| entry.shape).collect())
}

/// The embedding near `shape` in which the `vertices` stand on the other side of their references. Other choices
/// change as they must to keep the lengths, except those of the `locked` vertices. On a mesh with no marching order,
/// they go to the other side of their neighbours, and those that are joined go as one patch. Where nothing else is
/// found it is the mirror image, which [`Embedding::resemblance`] tells.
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
    let locked = state_with(framework, shape)?.apply(Edit::Lock(locked.to_vec(), true), control)?;
    let outcome = locked.state.apply(Edit::Flip { vertices: vertices.to_vec(), repair: true }, control)?;
    if !outcome.state.is_embedding() {
        return Err(Error::NoFlip { obstacle: FlipObstacle::OnlyStrained, message: outcome.message });
    }
    Ok(outcome.state.shape)
}

/// A shape that looks clearly different from this one, and does not cross itself. Other seeds may give others. It is strained only
/// where [`pick`] would give such a one.
///
/// # Errors
/// None was found. A mirror image does not count.
pub fn surprise(framework: &Framework, shape: &Embedding, seed: u64, control: &Control) -> Result<Embedding, Error> {
    Ok(state_with(framework, shape)?.surprise(seed, control)?)
}
