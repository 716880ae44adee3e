//! An intrinsic triangulation: faces that are known by their sides' lengths and how they are glued, and whose edges can be
//! flipped. Half-edges are numbered as in [`Charts`]. Two edges may have the same ends, and a face may be glued to itself.
//!
//! See Sharp, Gillespie and Crane, *Geometry Processing with Intrinsic Triangulations* (2021).

use crate::solve::surface::charts::{Charts, corner, next, previous};

/// An edge is flipped only if the cosines across from it add to less than minus this, so that round-off cannot flip it back.
const NOT_DELAUNAY: f64 = 1e-10;
/// Flips end in theory. This many for each face is the limit in practice.
const MOST_FLIPS: usize = 100;

#[derive(Clone, Debug)]
pub struct Triangulation {
    pub faces: Vec<[usize; 3]>,
    pub twins: Vec<Option<usize>>,
    pub lengths: Vec<f64>,
}

impl Triangulation {
    pub fn into_charts(self) -> Charts {
        Charts::glued(self.faces, self.twins, self.lengths)
    }

    pub fn start(&self, half: usize) -> usize {
        self.faces[half / 3][half % 3]
    }

    pub fn ends(&self, half: usize) -> [usize; 2] {
        [self.start(half), self.start(next(half))]
    }

    /// A half-edge's length, multiplied by the `factors` of both its ends.
    pub fn scaled_length(&self, half: usize, factors: &[f64]) -> f64 {
        self.lengths[half] * factors[self.start(half)] * factors[self.start(next(half))]
    }

    pub fn glue(&mut self, [half, twin]: [usize; 2]) {
        self.twins[half] = Some(twin);
        self.twins[twin] = Some(half);
    }

    /// The other diagonal of an edge's two faces, when they are laid flat. A flip to it leaves the surface as it is.
    pub fn flat_diagonal(&self, [half, twin]: [usize; 2]) -> f64 {
        let angle = corner(&self.lengths, half) + corner(&self.lengths, next(twin));
        let [one, other] = [previous(half), next(twin)].map(|side| self.lengths[side]);
        (one - other).hypot(2.0 * (one * other).sqrt() * (angle / 2.0).sin())
    }

    /// The other diagonal by Ptolemy's theorem. A flip to it keeps the discrete conformal class, at any scales of the vertices.
    pub fn ptolemy_diagonal(&self, [half, twin]: [usize; 2]) -> f64 {
        let length = |side: usize| self.lengths[side];
        (length(next(half)) * length(next(twin)) + length(previous(half)) * length(previous(twin))) / length(half)
    }

    /// Flips the edges that `may_flip`, to their `diagonal`, until the two angles across from each add to at most a half turn.
    /// Lengths count as scaled by the `factors`. Gives how many flips there were.
    pub fn make_delaunay(
        &mut self,
        factors: &[f64],
        may_flip: impl Fn([usize; 2]) -> bool,
        diagonal: fn(&Self, [usize; 2]) -> f64,
    ) -> usize {
        let cosine_across = |mesh: &Self, half: usize| {
            let [own, one, other] = [half, next(half), previous(half)].map(|side| mesh.scaled_length(side, factors));
            (one * one + other * other - own * own) / (2.0 * one * other)
        };
        let is_first = |&half: &usize| self.twins[half].is_some_and(|twin| half < twin);
        let mut waiting: Vec<usize> = (0..self.twins.len()).filter(is_first).collect();
        let mut flips = 0;
        while let Some(half) = waiting.pop().filter(|_| flips < MOST_FLIPS * self.faces.len()) {
            let Some(twin) = self.twins[half].filter(|&twin| twin / 3 != half / 3 && may_flip([half, twin])) else {
                continue;
            };
            if cosine_across(self, half) + cosine_across(self, twin) < -NOT_DELAUNAY {
                self.flip([half, twin], diagonal(self, [half, twin]));
                waiting.extend([next(half), previous(half), next(twin), previous(twin)]);
                flips += 1;
            }
        }
        flips
    }

    /// Puts the other diagonal, of this `length`, in an edge's place. Its two faces must not be the same.
    pub fn flip(&mut self, [half, twin]: [usize; 2], length: f64) {
        let moves = [
            (previous(half), next(half)),
            (next(twin), previous(half)),
            (previous(twin), next(twin)),
            (next(half), previous(twin)),
        ];
        let moved = |side: usize| moves.iter().find(|entry| entry.0 == side).map_or(side, |entry| entry.1);
        let apexes = [previous(twin), previous(half)].map(|corner| self.start(corner));
        for (side, start, length, beyond) in
            moves.map(|(from, to)| (to, self.start(from), self.lengths[from], self.twins[from].map(moved)))
        {
            self.faces[side / 3][side % 3] = start;
            self.lengths[side] = length;
            self.twins[side] = None;
            beyond.into_iter().for_each(|beyond| self.glue([side, beyond]));
        }
        for (side, apex) in [half, twin].into_iter().zip(apexes) {
            self.faces[side / 3][side % 3] = apex;
            self.lengths[side] = length;
        }
    }

    /// Parts a face from its neighbours.
    pub fn detach(&mut self, face: usize) {
        for side in 3 * face..3 * face + 3 {
            if let Some(twin) = self.twins[side].take() {
                self.twins[twin] = None;
            }
        }
    }

    /// Without the faces that are `dropped`, which must be detached.
    #[must_use]
    pub fn without(&self, dropped: &[bool]) -> Self {
        let kept: Vec<usize> = (0..self.faces.len()).filter(|&face| !dropped[face]).collect();
        let halves = || kept.iter().flat_map(|face| 3 * face..3 * face + 3);
        let renumbered = |half: usize| 3 * kept.partition_point(|&face| face < half / 3) + half % 3;
        Self {
            faces: kept.iter().map(|&face| self.faces[face]).collect(),
            twins: halves().map(|half| self.twins[half].map(renumbered)).collect(),
            lengths: halves().map(|half| self.lengths[half]).collect(),
        }
    }
}
