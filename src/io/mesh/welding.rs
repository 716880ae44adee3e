//! Joining up a format that repeats its vertices from face to face.

use super::polygons::{Mesh, outline};
use crate::geometry::weld;
use crate::io::Caveat;
use crate::model::hinges::sorted;

impl Mesh {
    /// Merges equal points, and gives how many went. Vertices are numbered as they first appear.
    pub(super) fn weld_equal(&mut self) -> usize {
        self.merge(&weld::firsts(&self.points, 0.0, |_| false))
    }

    /// Closes the cracks that round-off has left, with a caveat. Only vertices on a crack's rim can move.
    pub(super) fn weld_cracks(&mut self) {
        let mut sides: Vec<[usize; 2]> =
            self.polygons.iter().flat_map(|polygon| outline(polygon)).map(sorted).collect();
        sides.sort_unstable();
        let mut on_rim = vec![false; self.points.len()];
        sides
            .chunk_by(|one, other| one == other)
            .filter(|uses| uses.len() == 1)
            .flatten()
            .flatten()
            .for_each(|&end| on_rim[end] = true);
        let reach = weld::reach(&self.points, sides.into_iter(), 0.0);
        let firsts = weld::firsts(&self.points, reach, |vertex| on_rim[vertex]);
        let moves = firsts.iter().zip(&self.points).map(|(&first, point)| (self.points[first] - point).norm());
        let farthest = moves.fold(0.0, f64::max);
        let count = self.merge(&firsts);
        self.caveats.extend((count > 0).then_some(Caveat::Welded { count, farthest }));
    }

    fn merge(&mut self, firsts: &[usize]) -> usize {
        let mut numbers = Vec::with_capacity(firsts.len());
        let mut kept = Vec::new();
        for (vertex, &first) in firsts.iter().enumerate() {
            numbers.push(if first == vertex { kept.len() } else { numbers[first] });
            kept.extend((first == vertex).then_some(self.points[vertex]));
        }
        let corners = self.polygons.iter_mut().flatten().chain(self.lines.iter_mut().flatten());
        corners.for_each(|corner| *corner = numbers[*corner]);
        self.points = kept;
        firsts.len() - self.points.len()
    }
}
