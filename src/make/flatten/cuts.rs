//! Cutting a surface into discs, by a tree and a cotree.
//!
//! Faces are glued along a spanning tree that crosses no shortest path to the rim, the farthest first. What is left over is
//! those paths and the shortest loops that join them. Paths that lead nowhere are then glued again.

use crate::make::pieces::rims;
use crate::model::graph::Groups;
use crate::solve::surface::charts::{Charts, next, previous};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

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

/// The half-edges of a shortest path from a fan to the nearest of the `roots`. `None` if there is no way.
pub fn path(charts: &Charts, mut fan: usize, roots: &[usize]) -> Option<Vec<usize>> {
    let found = distances(charts, roots);
    let mut halves = Vec::new();
    while let Some(half) = found[fan].1 {
        halves.push(half);
        fan = charts.fan_of[half] + charts.fan_of[next(half)] - fan;
    }
    found[fan].0.is_finite().then_some(halves)
}

/// The fans along each sheet's longest rim. A closed sheet has one end of a long way across it, and both ends are `tips`.
fn roots(charts: &Charts, tips: &mut Vec<usize>) -> Vec<usize> {
    let length = |rim: &Vec<usize>| rim.iter().map(|&half| charts.lengths[half]).sum::<f64>();
    let sheet_of = charts.sheet_of();
    let mut longest = vec![Vec::new(); charts.sheets.len()];
    for rim in rims(&charts.twins) {
        let best = &mut longest[sheet_of[rim[0] / 3]];
        if length(&rim) > length(best) {
            *best = rim;
        }
    }
    // A way from one sheet never leads to another, so one search serves them all.
    let closed: Vec<&Vec<usize>> =
        charts.sheets.iter().zip(&longest).filter(|entry| entry.1.is_empty()).map(|entry| entry.0).collect();
    let farthest = |starts: &[usize]| {
        let found = distances(charts, starts);
        let of_sheet = |sheet: &&Vec<usize>| {
            let fans = sheet.iter().flat_map(|face| &charts.fan_of[3 * face..][..3]);
            fans.copied().max_by(|&one, &other| found[one].0.total_cmp(&found[other].0).then(one.cmp(&other)))
        };
        closed.iter().filter_map(of_sheet).collect::<Vec<_>>()
    };
    let ends = farthest(&closed.iter().map(|sheet| charts.fan_of[3 * sheet[0]]).collect::<Vec<_>>());
    tips.extend(farthest(&ends).iter().chain(&ends));
    longest.into_iter().flatten().map(|half| charts.fan_of[half]).chain(ends).collect()
}

/// Each half-edge's twin, unless they have to be cut apart.
pub fn glued(charts: &Charts) -> Vec<Option<usize>> {
    // By Euler's formula, these are discs already.
    let open_halves = charts.twins.iter().filter(|twin| twin.is_none()).count();
    let edges = (charts.twins.len() + open_halves) / 2;
    let sheet_of = charts.sheet_of();
    let with_rims: HashSet<usize> = rims(&charts.twins).iter().map(|rim| sheet_of[rim[0] / 3]).collect();
    if with_rims.len() == charts.sheets.len() && charts.fans.len() + charts.faces.len() == edges + with_rims.len() {
        return charts.twins.clone();
    }
    let mut tips = Vec::new();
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
