//! What the user should know about the shape on screen.

use crate::geometry::Point;
use crate::model::{Breach, Names};
use crate::solve::following::Limit;
use crate::solve::march::search::Impasse;
use crate::solve::{NoEmbedding, Remark};
use crate::wording::solving::{self, short_number};

/// A smaller change of length is not spelled out, since its zeros would be hard to count.
const SLIGHT: f64 = 1e-5;

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    Solver(Remark),
    /// The method gave no shape at all, so the last one stays.
    Refused(NoEmbedding),
    /// A march without repair stopped here.
    Stuck(Impasse),
    /// The search gave up, so the shape is the one that the lengths were measured on.
    ShownAsMeasured,
    /// The target is an embedding too, and less bent than the one that the search found.
    MissedSmoother,
    /// The shape is only a start.
    Unsolved,
    /// The shape is at rest, but with so much strain at these vertices.
    Strained {
        strain: f64,
        vertices: Vec<usize>,
    },
    PinMoved(PinMove),
    Breaks(Breach),
}

/// What moving a pin did besides.
#[derive(Clone, Debug, PartialEq)]
pub struct PinMove {
    pub vertex: usize,
    /// Where it began, where it is, and where it was asked to go.
    pub way: [Point; 3],
    /// Each edge that changed, with its length before and after.
    pub lengths: Vec<([usize; 2], [f64; 2])>,
    /// Why the pin stopped short, if it did.
    pub limit: Option<Limit>,
}

impl PinMove {
    pub fn sentence(&self, names: &Names) -> String {
        let pin = names.of(self.vertex);
        let stop = self.limit.map(|limit| match limit {
            Limit::OutOfReach(vertex) => format!(
                "This shape ends once pin {pin} has moved by {}: any farther, and vertex {} is out of reach.",
                short_number((self.way[1] - self.way[0]).norm()),
                names.of(vertex)
            ),
            Limit::Overconstrained(vertex) => {
                format!("Pin {pin} can go no farther: the lengths at vertex {} would disagree.", names.of(vertex))
            }
            Limit::NoWayOn => format!("Pin {pin} stops here: no way was found for this shape to follow it farther."),
            Limit::GaveUp => format!("Pin {pin} has come only part of the way. Move it again to go on."),
        });
        let change = |&(ends, [before, after]): &([usize; 2], [f64; 2])| match before > 0.0 {
            true => {
                let way = if after > before { "longer" } else { "shorter" };
                let part = after / before - 1.0;
                let amount =
                    if part.abs() < SLIGHT { format!("under {}%", 100.0 * SLIGHT) } else { solving::percent(part) };
                format!("{} is {amount} {way}", names.edge(ends))
            }
            false => format!("{} is now {}", names.edge(ends), short_number(after)),
        };
        let changes: Vec<String> = self.lengths.iter().map(change).collect();
        let changed =
            (!changes.is_empty()).then(|| format!("Moving pin {pin} changed these lengths: {}.", changes.join(", ")));
        stop.into_iter().chain(changed).collect::<Vec<_>>().join(" ")
    }
}

impl Note {
    pub fn sentence(&self, names: &Names) -> String {
        match self {
            Self::Solver(remark) => solving::remark(remark, names),
            Self::PinMoved(moved) => moved.sentence(names),
            Self::Breaks(breach) => format!("This shape breaks the conditions: {}.", solving::breach(breach, names)),
            Self::Refused(why) => why.to_string(),
            Self::Stuck(impasse) => solving::impasse(impasse, names),
            Self::Unsolved => "It is only a rough start, and has not been solved.".into(),
            Self::Strained { strain, vertices } => format!(
                "This is a strained state, not an embedding: a sheet could rest in it, with lengths off by up to {}. The strain sits at vertices {}.",
                solving::percent(*strain),
                names.list(vertices)
            ),
            Self::ShownAsMeasured => {
                "The search gave up on these lengths, so this is the shape they were measured on.".into()
            }
            Self::MissedSmoother => {
                "The search missed a smoother shape: the one that the lengths were measured on.".into()
            }
        }
    }
}
