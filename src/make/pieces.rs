//! A surface that is cut along some edges, and why a mesh cannot be made. Half-edges are numbered as in [`Charts`].

use crate::geometry::Point;
use crate::model::graph::Graph;
use crate::solve::surface::charts::{Charts, next};

/// Why a route cannot take a mesh. Each says what to do about it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unsuited {
    #[error("This needs a surface, and the scene has only bars. Make it from struts instead.")]
    NoFaces,
    #[error("The faces do not make a surface, since few of them share an edge. Try welding them.")]
    NoSurface,
    #[error("The face ({0}) has no area, or lengths that make no triangle. Delete it, or flip one of its edges.")]
    BadFace(String),
    #[error("The surface has no inside and outside: over two faces meet at the edge {0}, or it is one-sided there.")]
    NotManifold(String),
    #[error("No way over the faces leads from vertex {} to vertex {}.", .0[0], .0[1])]
    NoWay([String; 2]),
    #[error("No flat sheet was found: the faces are too coarse for how much the surface curves. Cut it, or refine it.")]
    NotFlattened,
    #[error("A face is {0:.0} mm long, and would take over 100 pages. Choose a larger page or a smaller size.")]
    FaceTooLarge(f64),
    #[error("That would take {0} pages. Choose a larger page or a smaller size.")]
    TooManyPages(usize),
    #[error(
        "The sheet is {times:.2} times too thick to bend as the face ({face}) does. Make it thinner, or the shape larger."
    )]
    TooThick { face: String, times: f64 },
    #[error(
        "The hubs leave nothing of the shortest strut, which is {0:.4} long. Allow less for them, or use thinner struts."
    )]
    HubTooLarge(f64),
    #[error("The edge {0} has no length, so it cannot be a strut. Weld its ends.")]
    NoLength(String),
    #[error(
        "The struts meet so sharply at joint {joint} that hubs must take {least:.4} from each end. Allow more, or 0."
    )]
    HubTooSmall { joint: String, least: f64 },
    #[error("That would be {0} hubs, which is over the limit.")]
    TooManyHubs(usize),
    #[error("The gaps for the folds leave nothing of any panel. Make the panels thinner, or the shape larger.")]
    NoPanelLeft,
    #[error("That would have {0} vertices, which is over the limit.")]
    TooLarge(usize),
    #[error("It was cancelled.")]
    Cancelled,
}

/// The mesh's vertex at which a half-edge starts.
pub fn start(charts: &Charts, half: usize) -> usize {
    charts.faces[half / 3][half % 3]
}

/// The vertices of some faces, each once, in order.
pub fn corners_of<'a>(faces: impl IntoIterator<Item = &'a [usize; 3]>) -> Vec<usize> {
    let mut corners: Vec<usize> = faces.into_iter().flatten().copied().collect();
    corners.sort_unstable();
    corners.dedup();
    corners
}

/// Each loop of half-edges that have no twin, with the faces on its left.
pub fn rims(twins: &[Option<usize>]) -> Vec<Vec<usize>> {
    let onward = |half: usize| std::iter::successors(Some(next(half)), |&spoke| twins[spoke].map(next)).last();
    let mut is_walked = vec![false; twins.len()];
    let mut rims = Vec::new();
    for first in (0..twins.len()).filter(|&half| twins[half].is_none()) {
        let round = std::iter::successors(Some(first), |&half| onward(half));
        let rim: Vec<usize> = round.take_while(|&half| !std::mem::replace(&mut is_walked[half], true)).collect();
        rims.extend((!rim.is_empty()).then_some(rim));
    }
    rims
}

/// The same faces in the same order, sharing vertices only across the edges that are glued.
#[derive(Clone, Debug)]
pub struct Pieces {
    pub faces: Vec<[usize; 3]>,
    /// For each vertex, the mesh's own that it is a copy of. They are in that order.
    pub origins: Vec<usize>,
}

impl Pieces {
    /// `glued` has each half-edge's twin, unless they are cut apart.
    pub fn new(charts: &Charts, glued: &[Option<usize>]) -> Self {
        let together = glued.iter().enumerate().filter_map(|(half, twin)| Some([half, next((*twin)?)]));
        let mut fans = Graph::new(glued.len(), together).components(|_| true);
        fans.sort_by_key(|fan| start(charts, fan[0]));
        let mut faces = vec![[0; 3]; charts.faces.len()];
        for (vertex, fan) in fans.iter().enumerate() {
            fan.iter().for_each(|corner| faces[corner / 3][corner % 3] = vertex);
        }
        Self { faces, origins: fans.iter().map(|fan| start(charts, fan[0])).collect() }
    }

    pub fn start(&self, half: usize) -> usize {
        self.faces[half / 3][half % 3]
    }

    pub fn ends(&self, half: usize) -> [usize; 2] {
        [self.start(half), self.start(next(half))]
    }
}

/// The corner to the left of `base` that is `side` from its start, at this `angle` to it.
pub fn apex([from, to]: [Point; 2], side: f64, angle: f64) -> Point {
    let along = (to - from).normalize();
    from + (along * angle.cos() + Point::z().cross(&along) * angle.sin()) * side
}
