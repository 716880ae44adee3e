//! Carrying all of a part's roots from general position to the true lengths: a parameter homotopy (Morgan and Sommese, 1989).
//!
//! No two paths meet before the end. So two that come to one simple root show that one has jumped, and both are followed again.

use super::family::{Family, Parameters};
use super::monodromy::Generic;
use super::series::Path;
use super::tracker::{Care, End, track};
use crate::Control;
use crate::algebraic::symmetry::{NEAR, RootSet};

/// For each of the `targets`, the end of each root's path. Those that were stopped have none.
pub fn carry(family: &Family, generic: &Generic, targets: &[Parameters], control: &Control) -> Vec<Vec<Option<End>>> {
    let count = generic.roots.len();
    let path = |index: usize| Path {
        start: &generic.roots[index % count],
        from: &generic.parameters,
        to: &targets[index / count],
    };
    let paths: Vec<Path> = (0..count * targets.len()).map(path).collect();
    let mut ends = track(family, &paths, Care::Quick, control);
    let mut was_careful = vec![false; ends.len()];
    while !control.should_stop() {
        let doubts = ends.chunks(count).flat_map(|ends| doubtful(family, ends));
        let again: Vec<usize> =
            doubts.enumerate().filter(|&(index, doubt)| doubt && !was_careful[index]).map(|own| own.0).collect();
        if again.is_empty() {
            break;
        }
        tracing::debug!("{} of {} paths are followed again with more digits", again.len(), ends.len());
        let paths: Vec<Path> = again.iter().copied().map(path).collect();
        for (index, end) in again.into_iter().zip(track(family, &paths, Care::Careful, control)) {
            ends[index] = end.or(ends[index].take());
            was_careful[index] = true;
        }
    }
    let mut ends = ends.into_iter();
    targets.iter().map(|_| ends.by_ref().take(count).collect()).collect()
}

/// For each path, whether it failed to arrive, or shares its end.
fn doubtful(family: &Family, ends: &[Option<End>]) -> Vec<bool> {
    let mut doubts = vec![true; ends.len()];
    let mut arrived = RootSet::new(&family.part.mirrors);
    let mut owners = Vec::new();
    for (index, end) in ends.iter().enumerate() {
        let Some(end) = end.as_ref().filter(|end| end.has_arrived) else { continue };
        doubts[index] = false;
        for twin in arrived.near(&end.point, NEAR) {
            doubts[owners[twin]] = true;
            doubts[index] = true;
        }
        arrived.push(end.point.clone());
        owners.push(index);
    }
    doubts
}
