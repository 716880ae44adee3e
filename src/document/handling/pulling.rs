//! Taking hold of a vertex, and letting go.

use crate::Control;
use crate::document::{Edit, Refusal, Standing, State};
use crate::energy::elastic::is_at_rest;
use crate::geometry::farthest_apart;
use crate::model::Embedding;
use crate::motion::actuator::Setting;
use crate::motion::body::Body;
use crate::motion::pull::Pull;
use crate::named::named_enum;
use crate::solve::following::stride;

/// Over [what looks smooth](stride): a shape that comes to rest this near where it was has sprung back.
const SAME_STATE: f64 = 1e-3;
/// The same for a best fit or a plate, whose rest is found only roughly.
const ROUGHLY_SAME_STATE: f64 = 0.05;
/// A flat crease pattern could fold in many ways. It is taken this part of the way along its own.
const FIRST_FOLD: f64 = 0.01;

named_enum! {
    /// What came of a pull or a drive.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Ending {
        /// It followed smoothly, with every length kept
        Moved = "moved",
        /// The shape is as it was
        Unchanged = "unchanged",
        /// It came to rest in another embedding
        Embedding = "embedding",
        /// It came to rest with some strain left in it
        Strained = "strained",
        /// No rest was found after the pull, so the shape was put back
        Unsettled = "unsettled",
    }
}

pub struct Release {
    /// The shapes that it passes through once it is let go.
    pub way: Vec<Embedding>,
    pub shape: Embedding,
    pub ending: Ending,
}

impl Ending {
    /// The same in a sentence for a person.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Moved => "It moved, with every length kept.",
            Self::Unchanged => "It came back to the shape that it had.",
            Self::Embedding => "It snapped into another embedding, which keeps every length.",
            Self::Strained => "It came to rest in a strained state.",
            Self::Unsettled => "No rest was found after that pull, so the shape was put back.",
        }
    }
}

impl State {
    /// Whether there is a whole shape to take hold of.
    pub fn can_be_handled(&self) -> bool {
        !matches!(self.standing, Standing::Failed | Standing::Stuck(_))
    }

    /// Takes hold of a vertex of this shape, or of a `frame` of its motion.
    pub fn grab(&self, vertex: usize, frame: Option<&Embedding>, control: &Control) -> Result<Pull, Refusal> {
        let framework = self.framework();
        if vertex >= framework.vertex_count() {
            return Err(Refusal::NoSuchVertex(vertex.to_string()));
        }
        if framework.is_pinned(vertex) {
            return Err(Refusal::PullOfAPin(framework.names().of(vertex)));
        }
        if !self.can_be_handled() {
            return Err(Refusal::NothingToHandle);
        }
        let shape = frame.cloned().unwrap_or_else(|| self.ready_to_move(control));
        let is_forced = !(framework.is_kept_by(&shape) || is_at_rest(framework, &shape, &[]));
        let held = if is_forced { self.held_settings() } else { Vec::new() };
        let body = Body::new(framework.clone(), &held);
        Pull::new(body, &shape, vertex, self.may_move(), control).ok_or(Refusal::OutOfMemory)
    }

    /// A whole march from enough pins has only so many shapes. It may have flexes that strain it by less than can be seen, but
    /// those lead nowhere.
    pub fn may_move(&self) -> bool {
        let is_marched = self.order.as_ref().map_or(self.plan.is_complete(), |order| order.is_march());
        let has_few_pins = (1..self.framework().dimension()).contains(&self.framework().pins().len());
        !is_marched || has_few_pins || self.plan.turns_about_pins()
    }

    /// Lets the structure come to rest.
    pub fn let_go(&self, pull: Pull, control: &Control) -> Release {
        let framework = self.framework();
        let keeps_lengths = pull.keeps_lengths();
        let start = pull.start().clone();
        let (way, shape) = pull.release(control);
        let is_rough = framework.material().is_plate() || !framework.is_exact();
        let near = if is_rough { ROUGHLY_SAME_STATE } else { SAME_STATE } * stride(framework, &start);
        let moved = farthest_apart(shape.positions(), start.positions());
        let ending = match () {
            () if keeps_lengths && moved > 0.0 => Ending::Moved,
            () if moved <= near => Ending::Unchanged,
            () if framework.is_kept_by(&shape) => Ending::Embedding,
            () if self.scene.can_rest_in(&shape) => Ending::Strained,
            () => Ending::Unsettled,
        };
        let shape = if matches!(ending, Ending::Unchanged | Ending::Unsettled) { start } else { shape };
        Release { way, shape, ending }
    }

    /// The shape, but for a flat crease pattern, which is folded a very little.
    pub(super) fn ready_to_move(&self, control: &Control) -> Embedding {
        let is_flat = self.unfolds && self.framework().is_unfolded(self.positions());
        let folded = is_flat.then(|| self.apply(Edit::Fold(FIRST_FOLD), control).ok()).flatten();
        let folded = folded.map(|outcome| self.framework().remeasured(&outcome.state.shape));
        folded.filter(|shape| self.framework().is_kept_by(shape)).unwrap_or_else(|| self.shape.clone())
    }

    /// Every actuator, where it stands.
    pub(super) fn held_settings(&self) -> Vec<Setting> {
        self.scene.actuators.iter().map(|actuator| actuator.held_in(self.framework(), &self.shape)).collect()
    }
}
