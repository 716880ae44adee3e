//! Merging the vertices of a scene that stand in one place.

use super::renumbered;
use crate::document::edit::refusal::Refusal;
use crate::geometry::{Point, farthest_apart, weld};
use crate::io::mesh::polygons::survey_graph;
use crate::io::{Caveat, Notice, Oddity, Scene};
use crate::numerics::digits;

/// For each vertex, the first that stands in its place, as far as the digits of `shape` tell.
fn firsts(scene: &Scene, shape: &[Point]) -> Vec<usize> {
    /// Two numbers that were rounded apart differ by twice the rounding, and a little.
    const ROUNDED_APART: f64 = 2.01;
    /// Numbers with three decimals may have too few digits to be known for rounded. One who asks for a weld says that they are.
    const THOUSANDTH: f64 = 1e-3;
    let are_multiples =
        |step: f64| shape.iter().flatten().all(|x| (x / step - (x / step).round()).abs() < THOUSANDTH.powi(2));
    let least = if are_multiples(THOUSANDTH) && !are_multiples(10.0 * THOUSANDTH) { THOUSANDTH / 2.0 } else { 0.0 };
    let ends = scene.framework.edges().iter().map(|edge| edge.ends);
    weld::firsts(shape, weld::reach(shape, ends, ROUNDED_APART * digits::rounding(shape).max(least)), |_| true)
}

/// How many vertices welding would take away.
pub fn split_vertices(scene: &Scene) -> usize {
    let count = |firsts: Vec<usize>| firsts.into_iter().enumerate().filter(|(vertex, first)| vertex != first).count();
    scene.own_shape().map_or(0, |shape| count(firsts(scene, shape)))
}

/// The scene, welded in its own shape. Each vertex that stays keeps its name.
pub fn welded(mut scene: Scene) -> Result<Scene, Refusal> {
    let Some(shape) = scene.own_shape().cloned() else {
        return Err(Refusal::NothingToWeldBy);
    };
    let firsts = firsts(&scene, &shape);
    let kept: Vec<usize> = (0..shape.len()).filter(|&vertex| firsts[vertex] == vertex).collect();
    let snapped: Vec<Point> = firsts.iter().map(|&first| shape[first]).collect();
    let caveat = Caveat::Welded { count: shape.len() - kept.len(), farthest: farthest_apart(&shape, &snapped) };
    if kept.len() < shape.len() {
        let numbers: Vec<Option<usize>> = firsts.iter().map(|first| kept.binary_search(first).ok()).collect();
        let framework = scene.framework.measured_on(&snapped)?.into();
        scene = renumbered(
            Scene { framework, target: Some(snapped.into()), shape: None, branches: None, ..scene },
            &numbers,
            &kept,
        )?;
        scene = scene.clone().with_framework(scene.framework);
        scene.notices.retain(|notice| {
            !matches!(
                notice,
                Notice::SeparatePieces(_)
                    | Notice::Oddities { kind: Oddity::DuplicateVertex | Oddity::UnusedVertex, .. }
            )
        });
        survey_graph(&scene.framework, &mut scene.notices);
    }
    scene.notices.push(caveat.into());
    Ok(scene)
}
