//! What is said about the shape on screen, and about how many others there are. Every part of the window reads it here.

use super::note::Note;
use super::{Standing, State};
use crate::count::Count;
use crate::model::Embedding;
use crate::solve::Completeness;
use crate::wording::counting::{both_as, brief, counted, power, restriction};
use crate::wording::solving::percent;

/// How a shape stands to the lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Keeps,
    WithinTolerance,
    /// A sheet from a metric, whose lengths are along it and so are never kept exactly.
    Grown,
    /// A strained state.
    Rests,
    BestFit,
    Off,
    Stuck,
    Unsolved,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    /// The state's own shape, with so many steps of its march shown.
    Own { step: usize },
    /// A frame of a reel, counted from 0.
    Frame { index: usize, last: usize },
    /// A shape that is being pulled, swung or solved.
    Passing,
}

#[derive(Clone, Debug)]
pub struct Description {
    pub shape: Embedding,
    pub fit: Fit,
    pub moment: Moment,
    breaks_conditions: bool,
}

impl Description {
    pub fn own(state: &State, step: usize) -> Self {
        let fit = match state.standing {
            _ if state.notes.contains(&Note::Unsolved) => Fit::Unsolved,
            Standing::Stuck(_) => Fit::Stuck,
            Standing::Failed => Fit::Off,
            _ if state.framework().material().is_plate() => Fit::Grown,
            Standing::Strained => Fit::Rests,
            Standing::BestFit => Fit::BestFit,
            Standing::Embedded | Standing::AsGiven => keeping(state),
        };
        Self {
            shape: state.shape.clone(),
            fit,
            moment: Moment::Own { step },
            breaks_conditions: state.breach.is_some(),
        }
    }

    /// A shape that stands in for the state's own. Nothing is known of it but its residual.
    pub fn other(state: &State, shape: Embedding, moment: Moment) -> Self {
        let fit = match state.framework() {
            framework if framework.material().is_plate() => Fit::Grown,
            framework if shape.max_length_error() <= framework.allowed_error() => keeping(state),
            _ => Fit::Off,
        };
        Self { shape, fit, moment, breaks_conditions: false }
    }

    /// Whether the state's notes and analyses are about this shape.
    pub fn is_own(&self) -> bool {
        matches!(self.moment, Moment::Own { .. })
    }

    /// In plain words, with no full stop.
    pub fn sentence(&self) -> String {
        let subject = if matches!(self.moment, Moment::Frame { .. }) { "This frame" } else { "This shape" };
        let most = percent(self.shape.max_length_error());
        let predicate = match self.fit {
            Fit::Keeps => "keeps all lengths".into(),
            Fit::WithinTolerance => "keeps all lengths within their tolerance".into(),
            Fit::Grown => format!("is a sheet, strained by up to {most}"),
            Fit::Rests => format!("rests under strain, with lengths off by up to {most}"),
            Fit::BestFit => format!("is the best fit found, with lengths off by up to {most}"),
            Fit::Off => format!("has lengths off by up to {most}"),
            Fit::Stuck => "is not whole, since the march is stuck".into(),
            Fit::Unsolved => "is only a rough start".into(),
        };
        format!("{subject} {predicate}{}", if self.breaks_conditions { ", but breaks the conditions" } else { "" })
    }

    /// The term of art and the exponent, for a tooltip.
    pub fn in_terms(&self) -> String {
        let term = match self.fit {
            Fit::Keeps | Fit::WithinTolerance => "It is an embedding. ",
            Fit::Rests => "It is a strained state, and no embedding. ",
            _ => "",
        };
        format!("{term}The largest relative error of any length is {:.1e}.", self.shape.max_length_error())
    }

    /// Where it stands in its march or its reel.
    pub fn position(&self, state: &State) -> String {
        let last_frame = state.frames.len().saturating_sub(1);
        match self.moment {
            Moment::Frame { index, last } => format!("frame {index} of {last}"),
            _ if state.plays_descent() => format!("frame {last_frame} of {last_frame}"),
            Moment::Own { step } => format!("step {step} of {}", state.plan.len()),
            Moment::Passing => format!("step {} of {}", state.steps(), state.plan.len()),
        }
    }
}

fn keeping(state: &State) -> Fit {
    let framework = state.framework();
    // A cable that is slack keeps its length too.
    let is_exact = framework.is_exact()
        || (framework.tolerance() == 0.0 && framework.edges().iter().all(|edge| edge.slack == 0.0));
    if is_exact { Fit::Keeps } else { Fit::WithinTolerance }
}

/// How many shapes the lengths have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Headline {
    /// In plain words, with no capital.
    pub lead: String,
    /// The bound, while there is no finished count.
    pub bound: Option<String>,
}

impl Headline {
    /// The `counterpart` is the count with or without the conditions, whichever the `count` is not.
    pub fn new(state: &State, count: Option<&Count>, counterpart: Option<&Count>, is_counting: bool) -> Self {
        if (state.buckling.is_some() || state.unfolds) && !state.plan.is_complete() {
            return Self { lead: state.headline(), bound: None };
        }
        // Only the count is proved, so its counterpart comes after that word.
        let is_proved = count.is_some_and(Count::is_certified);
        let after_proof = counterpart
            .filter(|_| is_proved)
            .and_then(|other| Some(format!("; {} {}", brief(other), restriction(other)?)));
        let counterpart = counterpart.filter(|_| !is_proved);
        let is_exact = |count: &Count| count.completeness() == Completeness::Exhaustive;
        let exactly = if count.into_iter().chain(counterpart).all(is_exact) { "exactly " } else { "" };
        let mut lead = match (count, counterpart) {
            (None, _) if is_counting => "counting the shapes".into(),
            (None, _) => "shapes not counted".into(),
            (Some(count), _) if count.is_infinite() => "infinitely many shapes".into(),
            (Some(count), Some(other)) => format!("{exactly}{}", both_as(count, other, "shape")),
            (Some(count), None) if count.to_u64() == Some(0) && !state.framework().has_conditions() => {
                if is_exact(count) { "no shape keeps these lengths" } else { "no shape was found" }.into()
            }
            (Some(count), None) => format!("{exactly}{}", counted(count, "shape")),
        };
        if let Some(space) = state.framework().space().if_named() {
            lead += &format!(" {}", space.within());
        }
        if is_proved {
            lead += &format!(", proved{}", after_proof.unwrap_or_default());
        }
        if let Some([least, most]) = count.and_then(Count::range) {
            lead += &format!(", though the digits allow {least} to {most}");
        }
        let is_open =
            count.is_none_or(|count| count.completeness() == Completeness::LowerBound && !count.is_infinite());
        let choices = state.open_choices;
        let has_bound = is_open && choices > 1 && !state.may_move();
        Self { lead, bound: has_bound.then(|| format!("{choices} choices allow at most {}", power(2, choices))) }
    }
}
