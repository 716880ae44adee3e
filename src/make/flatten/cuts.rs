//! Cutting a surface into discs, by a tree and a cotree.
//!
//! Faces are glued along a spanning tree that crosses no shortest path to the rim, the farthest first. What is left over is
//! those paths and the shortest loops that join them. Paths that lead nowhere are then glued again.

use crate::model::graph::Groups;
use crate::solve::surface::charts::{Charts, next, previous};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each fan, how far it is from the nearest of the `roots`, and the half-edge by which it is reached.
fn distances(charts: &Charts, roots: &[usize]) -> Vec<(f64, Option<usize>)> {
    let mut found = vec![(f64::INFINITY, None); charts.fans.len()];
    // The bits of a non-negative f64 sort as the number does.
    let mut waiting: BinaryHeap<_> = roots.iter().map(|&root| Reverse((0, root, None))).collect();
    while let Some(Reverse((bits, fan, way))) = waiting.pop() {
        if found[fan].0.is_finite() {
            continue;
        }
        found[fan] = (f64::from_bits(bits), way);
        for &spoke in &charts.fans[fan].spokes {
            for (half, other) in [(spoke, next(spoke)), (previous(spoke), previous(spoke))] {
                waiting.push(Reverse((
                    (found[fan].0 + charts.lengths[half]).to_bits(),
                    charts.fan_of[other],
                    Some(half),
                )));
            }
        }
    }
    found
}

/// The fans along each sheet's longest rim. A closed sheet has one end of a long way across it, and the other is a tip.
fn roots(charts: &Charts, tips: &mut Vec<usize>) -> Vec<usize> {
    let mut roots = Vec::new();
    let mut is_walked = vec![false; charts.twins.len()];
    for sheet in &charts.sheets {
        let mut longest: (f64, Vec<usize>) = (0.0, Vec::new());
        for mut half in
            sheet.iter().flat_map(|face| 3 * face..3 * face + 3).filter(|&half| charts.twins[half].is_none())
        {
            let mut rim = (0.0, Vec::new());
            while !std::mem::replace(&mut is_walked[half], true) {
                rim.0 += charts.lengths[half];
                rim.1.push(charts.fan_of[half]);
                half = charts.fans[charts.fan_of[next(half)]].spokes[0];
            }
            longest = if rim.0 > longest.0 { rim } else { longest };
        }
        if longest.1.is_empty() {
            let farthest = |from: usize| {
                let reached = distances(charts, &[from])
                    .into_iter()
                    .map(|found| found.0)
                    .enumerate()
                    .filter(|found| found.1.is_finite());
                reached.max_by(|one, other| one.1.total_cmp(&other.1)).map_or(from, |found| found.0)
            };
            longest.1.push(farthest(charts.fan_of[3 * sheet[0]]));
            tips.extend([longest.1[0], farthest(longest.1[0])]);
        }
        roots.extend(longest.1);
    }
    roots
}

/// Each half-edge's twin, unless they are cut apart. A cut also leads to each fan among the `tips`.
pub fn glued(charts: &Charts, tips: &[usize]) -> Vec<Option<usize>> {
    let mut tips = tips.to_vec();
    let found = distances(charts, &roots(charts, &mut tips));
    let ends = |half: usize| [half, next(half)].map(|corner| charts.fan_of[corner]);
    let is_path = |[half, twin]: [usize; 2]| {
        ends(half).iter().any(|&end| found[end].1.is_some_and(|way| way == half || way == twin))
    };
    let depth = |half: usize| ends(half).map(|end| found[end].0).iter().sum::<f64>() + charts.lengths[half];
    let mut seams: Vec<[usize; 2]> = charts.seams().collect();
    seams.sort_by_cached_key(|&seam| (is_path(seam), Reverse(depth(seam[0]).to_bits())));
    let mut groups = Groups::new(charts.faces.len());
    let mut glued = vec![None; charts.twins.len()];
    for [half, twin] in seams.into_iter().filter(|[half, twin]| groups.unite(half / 3, twin / 3)) {
        glued[half] = Some(twin);
        glued[twin] = Some(half);
    }
    let mut waiting: Vec<usize> = (0..charts.fans.len()).collect();
    while let Some(fan) = waiting.pop() {
        let cuts: Vec<usize> =
            charts.fans[fan].spokes.iter().copied().filter(|&spoke| glued[spoke].is_none()).collect();
        if let [half] = cuts[..]
            && let Some(twin) = charts.twins[half].filter(|_| charts.fans[fan].is_closed && !tips.contains(&fan))
        {
            glued[half] = Some(twin);
            glued[twin] = Some(half);
            waiting.push(charts.fan_of[twin]);
        }
    }
    glued
}
