//! The short loops around a surface's handles and holes, as closed strips of faces.
//!
//! A tree of shortest paths across the faces and a tree of the edges that it does not cross leave one edge over for each
//! independent loop: the tree-cotree decomposition. Those loops are shortest only among the ones through the root, so
//! the search is repeated from their far ends, and the shortest independent ones of all are kept.

use super::charts::{Charts, next, previous};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// Each root costs a pass over the mesh. A loop tightens within two or three.
const ROOTS_PER_LOOP: usize = 6;
const MOST_ROOTS: usize = 64;

/// A closed strip, as the half-edges by which it leaves its faces.
pub type Strip = Vec<usize>;

pub struct Homology {
    /// Each closed fan but one of a sheet, with the half-edge that joins it to its parent. Leaves come first.
    pub branches: Vec<(usize, usize)>,
    /// For each half-edge, a bit for each of the first 64 independent loops. Around a vertex the bits cancel, so along a
    /// strip they add to its class.
    pub marks: Vec<u64>,
    /// Independent strips, each with its class.
    pub loops: Vec<(Strip, u64)>,
}

/// The strip around a closed fan.
pub fn around(charts: &Charts, fan: usize) -> Strip {
    charts.fans[fan].spokes.iter().map(|&spoke| previous(spoke)).collect()
}

impl Homology {
    pub fn new(charts: &Charts) -> Self {
        let (mut branches, mut leftover) = FaceTree::new(charts, 0).cotree(charts);
        branches.reverse();
        leftover.truncate(u64::BITS as usize);
        let mut homology = Self { branches, marks: vec![0; charts.twins.len()], loops: Vec::new() };
        for (bit, &half) in leftover.iter().enumerate() {
            homology.mark(charts, half, 1 << bit);
        }
        for (fan, branch) in homology.branches.clone() {
            homology.mark(charts, branch, homology.class(&around(charts, fan)));
        }
        homology.find_loops(charts, leftover.len());
        homology
    }

    fn mark(&mut self, charts: &Charts, half: usize, bits: u64) {
        charts.twins[half].into_iter().chain([half]).for_each(|side| self.marks[side] = bits);
    }

    fn class(&self, strip: &Strip) -> u64 {
        strip.iter().fold(0, |class, &exit| class ^ self.marks[exit])
    }

    fn find_loops(&mut self, charts: &Charts, count: usize) {
        let mut roots = VecDeque::from([0]);
        let mut tried = Vec::new();
        while let Some(root) = roots.pop_front().filter(|_| tried.len() < MOST_ROOTS.min(ROOTS_PER_LOOP * count)) {
            tried.push(root);
            let tree = FaceTree::new(charts, root);
            let found = tree.cotree(charts).1.into_iter().take(2 * count).map(|half| tree.loop_through(charts, half));
            let found: Vec<_> =
                found.map(|strip| (self.class(&strip), strip)).map(|(class, strip)| (strip, class)).collect();
            self.loops.extend(found);
            self.keep_shortest_independent(charts);
            // A strip begins at its far end, and its middle is nearest the root.
            let spots =
                self.loops.iter().flat_map(|(strip, _)| [0, 1, 3].map(|quarter| strip[quarter * strip.len() / 4] / 3));
            let fresh: Vec<usize> = spots.filter(|face| !tried.contains(face) && !roots.contains(face)).collect();
            roots.extend(fresh);
        }
    }

    fn keep_shortest_independent(&mut self, charts: &Charts) {
        let length = |strip: &Strip| strip.iter().map(|&exit| girth(charts, exit / 3)).sum::<f64>();
        self.loops.sort_by(|one, other| length(&one.0).total_cmp(&length(&other.0)));
        let mut basis: Vec<u64> = Vec::new();
        self.loops.retain(|&(_, class)| {
            let rest = basis.iter().fold(class, |rest, &earlier| rest.min(rest ^ earlier));
            basis.extend((rest != 0).then_some(rest));
            rest != 0
        });
    }
}

/// What crossing a face adds to a path, up to a factor.
fn girth(charts: &Charts, face: usize) -> f64 {
    charts.lengths[3 * face..3 * face + 3].iter().sum()
}

/// Shortest paths from one face of each sheet to the others.
struct FaceTree {
    /// For each face, its half-edge towards the root.
    homeward: Vec<Option<usize>>,
    distances: Vec<f64>,
}

impl FaceTree {
    fn new(charts: &Charts, root: usize) -> Self {
        let count = charts.faces.len();
        let mut tree = Self { homeward: vec![None; count], distances: vec![f64::INFINITY; count] };
        let roots = charts.sheets.iter().map(|sheet| if sheet.contains(&root) { root } else { sheet[0] });
        // The bits of a non-negative f64 sort as the number does.
        let mut queue: BinaryHeap<_> = roots.map(|root| Reverse((0, root, None))).collect();
        while let Some(Reverse((bits, face, homeward))) = queue.pop() {
            if tree.distances[face].is_infinite() {
                tree.distances[face] = f64::from_bits(bits);
                tree.homeward[face] = homeward;
                for twin in (3 * face..3 * face + 3).filter_map(|half| charts.twins[half]) {
                    let distance = tree.distances[face] + girth(charts, face) + girth(charts, twin / 3);
                    queue.push(Reverse((distance.to_bits(), twin / 3, Some(twin))));
                }
            }
        }
        tree
    }

    /// The exits of the strip that crosses `half` and comes back through the tree.
    fn loop_through(&self, charts: &Charts, half: usize) -> Strip {
        let way_home = |from: usize| {
            let onward = |&exit: &usize| self.homeward[charts.twins[exit]? / 3];
            std::iter::successors(self.homeward[from / 3], onward).collect::<Vec<_>>()
        };
        let mut near = way_home(half);
        let mut far = charts.twins[half].map(way_home).unwrap_or_default();
        while !near.is_empty() && near.last() == far.last() {
            near.pop();
            far.pop();
        }
        [half].into_iter().chain(far).chain(near.into_iter().rev().filter_map(|exit| charts.twins[exit])).collect()
    }

    /// A tree of the edges that this one does not cross, as each closed fan with its branch, parents first. It takes the
    /// edges of long loops, so those that it leaves over close the shortest.
    fn cotree(&self, charts: &Charts) -> (Vec<(usize, usize)>, Vec<usize>) {
        let is_crossed = |half: usize| self.homeward[half / 3] == Some(half);
        let rank = |half: usize| {
            let twin = charts.twins[half].filter(|&twin| !is_crossed(half) && !is_crossed(twin))?;
            Some(((self.distances[half / 3] + self.distances[twin / 3]).to_bits(), half))
        };
        // Prim's algorithm. Nothing is asked of an open fan, so all of those are roots at once.
        let mut is_reached: Vec<bool> = charts.fans.iter().map(|fan| !fan.is_closed).collect();
        let leaving = |fan: usize| charts.fans[fan].spokes.iter().filter_map(|&spoke| rank(spoke));
        let mut queue: BinaryHeap<_> = (0..is_reached.len()).filter(|&fan| is_reached[fan]).flat_map(leaving).collect();
        let mut branches = Vec::new();
        let mut is_branch = vec![false; charts.twins.len()];
        let mut roots = 0..is_reached.len();
        loop {
            while let Some((_, half)) = queue.pop() {
                let fan = charts.fan_of[next(half)];
                if !std::mem::replace(&mut is_reached[fan], true) {
                    branches.push((fan, half));
                    is_branch[half] = true;
                    queue.extend(leaving(fan));
                }
            }
            let Some(root) = roots.find(|&fan| !is_reached[fan]) else { break };
            is_reached[root] = true;
            queue.extend(leaving(root));
        }
        let is_left_over = |&[half, twin]: &[usize; 2]| rank(half).is_some() && !is_branch[half] && !is_branch[twin];
        (branches, charts.seams().filter(is_left_over).map(|seam| seam[0]).collect())
    }
}
