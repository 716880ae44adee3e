//! What a solver has to say about its result, as data. `wording` makes the sentences.

use super::folding::flat_foldability::Flaw;
use super::folding::goals::Misfold;
use super::march::search::Impasse;
use super::options::Method;
use crate::geometry::space::Space;
use crate::model::Breach;
use crate::model::EdgeId;
use crate::model::hinges::FacePair;
use crate::numerics::minimise::Stop;
use crate::numerics::minimise::relaxation::Rest;

/// Lengths that no shape can have, seen without a search.
#[derive(Clone, Debug, PartialEq)]
pub enum Contradiction {
    /// Two pins are `apart`, and their edge has another `length`.
    Pins { ends: [usize; 2], apart: f64, length: f64 },
    /// A triangle breaks the triangle inequality, or a tetrahedron has a negative Cayley-Menger determinant.
    Simplex { vertices: Vec<usize> },
}

/// An edge that may be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Suspect {
    pub edge: EdgeId,
    pub ends: [usize; 2],
    /// Its relative error, if all the others are right.
    pub strain: f64,
}

/// Why a method is not meant for a framework.
#[derive(Clone, Debug, PartialEq)]
pub enum Unsuited {
    Unreached { vertices: Vec<usize> },
    NoFourthReference,
    Space(Space),
    TooLarge { most_vertices: usize },
}

/// Why one of the paper's methods ended with no shape at all.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breakdown {
    MirrorOfPins,
    Singular { vertex: usize },
    NoDistanceMatrix,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remark {
    /// Proved impossible.
    Contradiction(Contradiction),
    /// Proved impossible: every branch of the march ends, and the longest ends here.
    EveryBranchEnds {
        deepest: Option<Impasse>,
    },
    /// The search of the march's branches stopped after so much work, which proves nothing.
    GaveUp {
        work: u64,
        deepest: Option<Impasse>,
    },
    /// The shape keeps the lengths and breaks a condition. It may be `proved` that every other does too.
    Breaks {
        breach: Breach,
        proved: bool,
    },
    /// Sampling found no angle at which a loop closes.
    LoopNeverCloses,
    Unreached {
        vertices: Vec<usize>,
    },
    /// A march got through, but too far from the lengths.
    MarchTooRough,
    /// A march failed, and yet a shape exists.
    MarchDidNotGetThrough,
    ClosedLoop,
    Minimised,
    /// A minimiser stopped short of the lengths.
    StoppedShort(Stop),
    /// The lengths are so nearly kept that they may be measured ones.
    TakenAsExact,
    BestFit {
        length_error: f64,
    },
    /// The fit beside a shape that was followed. No other was sought.
    FollowedFit {
        length_error: f64,
    },
    /// The fit is so many `times` the tolerance off, and no one length accounts for that.
    PoorFit {
        length_error: f64,
        times: f64,
    },
    /// Another shape fits as well, and some vertex is this `distance` away in it.
    Rival {
        distance: f64,
        length_error: f64,
    },
    /// The ends of the most strained edges, the worst first.
    MostStrained(Vec<[usize; 2]>),
    /// The nearest shape all but keeps the lengths, and its strain sits at these vertices.
    Near {
        length_error: f64,
        vertices: Vec<usize>,
    },
    Convex,
    Pieces(usize),
    Suspects(Vec<Suspect>),
    SheetMarched,
    SheetNotSmooth,
    SheetRelaxed {
        rest: Rest,
        strain: f64,
    },
    /// Held in so many waves and let go, the sheet ended with another number.
    WavesUnstable {
        asked: u32,
        found: u32,
    },
    SheetOverstrained {
        allowed: f64,
    },
    /// So many creases are not folded as was asked.
    FoldsConflict {
        count: usize,
        worst: Vec<Misfold>,
    },
    /// Polygons and flat creases bend by up to this much.
    FacesBend {
        degrees: f64,
    },
    /// Inner vertices, each with a reason.
    CannotFoldFlat(Vec<(usize, Flaw)>),
    /// The folded shape crosses itself here, and perhaps elsewhere.
    PassesThrough(FacePair),
    /// Contact between these keeps the creases short of their angles.
    FoldingStopped(FacePair),
    /// No branch kept the mountains and valleys at the part that was `asked`.
    FoldedElsewhere {
        asked: f64,
        part: f64,
    },
    /// The fold does not cross, but was not reached with contact.
    WayUnchecked,
    /// With contact, it folds only with this much strain.
    LayersNeedRoom {
        length_error: f64,
    },
    /// It folds only within the lengths' tolerance.
    LengthsGave {
        length_error: f64,
    },
    GreedyDeadEnd(Impasse),
    Unpolished(Method),
    Descended {
        method: Method,
        iterations: usize,
        stop: Stop,
    },
    Misapplied {
        method: Method,
        why: Unsuited,
    },
    BrokeDown {
        method: Method,
        why: Breakdown,
    },
}

impl Remark {
    /// Whether it tells how a shape that keeps its lengths falls short of the folds or the waves that were asked for.
    pub fn is_unmet_wish(&self) -> bool {
        matches!(
            self,
            Self::WavesUnstable { .. }
                | Self::FoldsConflict { .. }
                | Self::FacesBend { .. }
                | Self::CannotFoldFlat(_)
                | Self::PassesThrough(_)
                | Self::FoldingStopped(_)
                | Self::FoldedElsewhere { .. }
                | Self::WayUnchecked
                | Self::LengthsGave { .. }
        )
    }
}

impl Remark {
    /// If it proves that there is no embedding, the vertices at which that shows.
    pub fn proof(&self) -> Option<Vec<usize>> {
        match self {
            Self::Contradiction(Contradiction::Pins { ends, .. }) => Some(ends.to_vec()),
            Self::Contradiction(Contradiction::Simplex { vertices }) => Some(vertices.clone()),
            Self::EveryBranchEnds { deepest } => Some(deepest.iter().map(|impasse| impasse.vertex).collect()),
            Self::Breaks { breach, proved: true } => Some(breach.vertices().to_vec()),
            _ => None,
        }
    }
}
