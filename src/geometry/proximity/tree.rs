//! The broad phase: which of many moving boxes meet, by a bounding volume hierarchy that is split at medians.
//!
//! A box's sides move linearly from start to end, which bounds any points that do. Two boxes meet only if they overlap at one
//! time. So the layers of a sheet that moves as a whole stay apart, where boxes around their whole sweeps would all overlap.

use crate::geometry::Point;
use crate::geometry::boxes::Bounds;

#[derive(Clone, Copy, Debug)]
pub struct MovingBox {
    start: Bounds,
    end: Bounds,
}

impl MovingBox {
    /// Around points that go from one place to another, with a `margin` on every side.
    #[inline]
    pub fn around(from: &[Point], to: &[Point], margin: f64) -> Self {
        let widened = |points: &[Point]| {
            let Bounds { low, high } = Bounds::of(points);
            Bounds { low: low.add_scalar(-margin), high: high.add_scalar(margin) }
        };
        Self { start: widened(from), end: widened(to) }
    }

    fn with(&self, other: &Self) -> Self {
        Self { start: self.start.with(&other.start), end: self.end.with(&other.end) }
    }

    /// Four times its mean centre.
    fn place(&self) -> Point {
        self.start.low + self.start.high + self.end.low + self.end.high
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        let mut earliest: f64 = 0.0;
        let mut latest: f64 = 1.0;
        for axis in 0..3 {
            for [above, below] in [[self, other], [other, self]] {
                let first_gap = above.start.low[axis] - below.start.high[axis];
                let last_gap = above.end.low[axis] - below.end.high[axis];
                match [first_gap > 0.0, last_gap > 0.0] {
                    [true, true] => return false,
                    [true, false] => earliest = earliest.max(first_gap / (first_gap - last_gap)),
                    [false, true] => latest = latest.min(first_gap / (first_gap - last_gap)),
                    [false, false] => {}
                }
            }
        }
        earliest <= latest
    }
}

#[derive(Clone, Copy)]
enum Contents {
    Leaf(usize),
    Children([usize; 2]),
}

struct Tree(Vec<(MovingBox, Contents)>);

/// Shows `visit` each pair of the boxes that meet, the lower number first.
pub fn meeting_pairs(boxes: &[MovingBox], visit: &mut impl FnMut([usize; 2])) {
    let mut tree = Tree(Vec::with_capacity(2 * boxes.len()));
    let mut items: Vec<(Point, usize)> = boxes.iter().map(MovingBox::place).zip(0..).collect();
    if !items.is_empty() {
        tree.build(&mut items, boxes);
    }
    for node in &tree.0 {
        if let Contents::Children(children) = node.1 {
            tree.descend(children, visit);
        }
    }
}

impl Tree {
    /// Gives the number of the node that holds these items.
    fn build(&mut self, items: &mut [(Point, usize)], boxes: &[MovingBox]) -> usize {
        if let [(_, only)] = *items {
            self.0.push((boxes[only], Contents::Leaf(only)));
            return self.0.len() - 1;
        }
        let spread = items.iter().fold(Bounds::EMPTY, |bounds, item| bounds.with(&Bounds::of(&[item.0])));
        let axis = (spread.high - spread.low).imax();
        let middle = items.len() / 2;
        items.select_nth_unstable_by(middle, |one, other| one.0[axis].total_cmp(&other.0[axis]));
        let children = [self.build(&mut items[..middle], boxes), self.build(&mut items[middle..], boxes)];
        self.0.push((self.0[children[0]].0.with(&self.0[children[1]].0), Contents::Children(children)));
        self.0.len() - 1
    }

    fn descend(&self, nodes: [usize; 2], visit: &mut impl FnMut([usize; 2])) {
        let [one, other] = nodes.map(|node| &self.0[node]);
        if !one.0.meets(&other.0) {
            return;
        }
        match [one.1, other.1] {
            [Contents::Leaf(a), Contents::Leaf(b)] => visit([a.min(b), a.max(b)]),
            [_, Contents::Children(children)] => {
                children.iter().for_each(|&child| self.descend([child, nodes[0]], visit))
            }
            [Contents::Children(children), _] => {
                children.iter().for_each(|&child| self.descend([nodes[1], child], visit))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_tree_finds_what_a_scan_does_and_boxes_that_move_together_stay_apart() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let mut draw = || [Point::from_fn(|_, _| random.random_range(-1.0..1.0))];
        let boxes: Vec<MovingBox> = (0..200).map(|_| MovingBox::around(&draw(), &draw(), 0.1)).collect();
        let mut found = Vec::new();
        meeting_pairs(&boxes, &mut |pair| found.push(pair));
        found.sort_unstable();
        let all = (0..200).flat_map(|one| (one + 1..200).map(move |other| [one, other]));
        let scanned: Vec<_> = all.filter(|&[one, other]| boxes[one].meets(&boxes[other])).collect();
        assert!(found == scanned && found.len() > 200);

        let moving = |from: f64, to: f64| MovingBox::around(&[Point::x() * from], &[Point::x() * to], 0.1);
        assert!(!moving(0.0, 9.0).meets(&moving(1.0, 10.0)) && moving(0.0, 9.0).meets(&moving(1.0, 8.0)));
    }
}
