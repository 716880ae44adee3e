//! Cutting along `C` edges. A vertex on a cut becomes one for each fan of faces that still hang together round it.

use super::complex::{Complex, Line, Mark};
use crate::io::Caveat;
use crate::io::mesh::polygons::outline;
use crate::model::graph::Graph;
use crate::model::hinges::sorted;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// New vertices come last.
pub fn cut(complex: &mut Complex) -> Vec<Caveat> {
    let cuts: HashSet<[usize; 2]> =
        complex.lines.iter().filter(|line| line.mark == Some(Mark::Cut)).map(|line| sorted(line.ends)).collect();
    if cuts.is_empty() {
        return Vec::new();
    }
    // Corners are numbered through all the polygons. Each edge has the two at its ends in every face that it borders.
    let mut corners: Vec<usize> = complex.polygons.concat();
    let mut uses = BTreeMap::<[usize; 2], Vec<[usize; 2]>>::new();
    let mut first = 0;
    for polygon in &complex.polygons {
        for [a, b] in outline(&(first..first + polygon.len()).collect::<Vec<_>>()) {
            uses.entry(sorted([corners[a], corners[b]])).or_default().push(if corners[a] < corners[b] {
                [a, b]
            } else {
                [b, a]
            });
        }
        first += polygon.len();
    }
    let whole = uses.iter().filter(|(ends, _)| !cuts.contains(*ends)).flat_map(|(_, uses)| uses.windows(2));
    let together: Vec<[usize; 2]> =
        whole.flat_map(|pair| [0, 1].map(|end| [pair[0][end], pair[1][end]])).filter(|[a, b]| a != b).collect();
    let on_cut: HashSet<usize> = cuts.iter().flatten().copied().collect();
    let mut met = HashSet::new();
    let before = complex.vertex_count;
    for fan in Graph::new(corners.len(), together.iter().copied()).components(|_| true) {
        let vertex = corners[fan[0]];
        if on_cut.contains(&vertex) && !met.insert(vertex) {
            fan.into_iter().for_each(|corner| corners[corner] = complex.vertex_count);
            complex.points.extend(complex.points.get(vertex).copied());
            complex.vertex_count += 1;
        }
    }
    complex.polygons.iter_mut().flatten().zip(&corners).for_each(|(corner, &vertex)| *corner = vertex);
    let mut lines = Vec::new();
    let mut shut = 0;
    for line in &complex.lines {
        let uses = uses.get(&sorted(line.ends)).map_or(&[][..], Vec::as_slice);
        let copies: BTreeSet<[usize; 2]> = uses.iter().map(|ends| ends.map(|corner| corners[corner])).collect();
        shut += usize::from(line.mark == Some(Mark::Cut) && copies.len() < uses.len());
        lines.extend(copies.into_iter().chain(uses.is_empty().then_some(line.ends)).map(|ends| Line { ends, ..*line }));
    }
    complex.lines = lines;
    let new_vertices = complex.vertex_count - before;
    let opened = (new_vertices > 0).then_some(Caveat::Cut { new_vertices });
    opened.into_iter().chain((shut > 0).then_some(Caveat::CutsStayShut(shut))).collect()
}
