//! Which shapes the gallery holds, and gathering them in the background.

use crate::viewer::runtime::derived::{Derived, Same, Stream};
use isomarch::front::document::explore::gallery::{self, Entry, Pick, SAMPLE};
use isomarch::front::document::{Feature, State};
use isomarch::front::geometry::Point;
use isomarch::{Completeness, Control, Embedding, Framework};
use std::sync::Arc;

/// Gathering stops after this long, with what it has.
const GATHER_BUDGET: u64 = 20 * isomarch::front::work::BILLION;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Picked(Pick),
    All,
    Kept,
}

impl Source {
    pub const STABLE: Self = Self::Picked(Pick::Stable);

    /// A grown sheet has only its stable states to list.
    pub fn offered(state: &State) -> impl Iterator<Item = Self> {
        let all = [Self::Picked(Pick::Varied), Self::Picked(Pick::LeastBent), Self::STABLE, Self::All, Self::Kept];
        all.into_iter().filter(|source| match *source {
            Self::Kept => true,
            Self::Picked(_) if !state.framework().offers(Feature::Picks) => false,
            Self::STABLE => true,
            _ => state.buckling.is_none(),
        })
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Picked(Pick::LeastBent) => "Least bent",
            Self::STABLE => "Stable",
            Self::Picked(_) => "Varied",
            Self::All => "All",
            Self::Kept => "Kept",
        }
    }

    pub fn tip(self) -> &'static str {
        match self {
            Self::Picked(Pick::LeastBent) => "The smoothest shapes that are found.",
            Self::STABLE => "States that a real one could rest in, and the barriers between them. Some are strained.",
            Self::Picked(_) => "Shapes that look different from each other, and do not cross if they can help it.",
            Self::All => "Every shape, as far as the gallery holds.",
            Self::Kept => "The shapes that you kept, and designing lengths for them. They are saved with the scene.",
        }
    }

    pub fn pick(self) -> Option<Pick> {
        if let Self::Picked(pick) = self { Some(pick) } else { None }
    }

    /// A dome and its mirror image are the two ends of a snap, so stable states are not paired. Nor is what the user chose.
    pub fn pairs_mirrors(self) -> bool {
        !matches!(self, Self::STABLE | Self::Kept)
    }

    fn room(self, state: &State) -> usize {
        let capacity = gallery::capacity(state.framework());
        if self == Self::All { capacity } else { capacity.min(SAMPLE) }
    }
}

/// The framework, where its held vertices are, and what is gathered.
type GatherKey = (Same<Framework>, Vec<[f32; 3]>, Option<Pick>);
type KeptKey = (Same<Framework>, Vec<Same<[Point]>>);

#[derive(Default)]
pub struct Gatherer {
    found: Stream<GatherKey, Entry, Completeness>,
    /// Where the held vertices were in the last embedding. A strained state moves them a little, and must not start a new search.
    held: Vec<[f32; 3]>,
    /// How many of those found have been passed on as news.
    told: usize,
    favourites: Derived<KeptKey, Vec<Entry>>,
}

impl Gatherer {
    /// Those found so far.
    pub fn entries(&mut self, state: &Arc<State>, source: Source) -> Vec<Entry> {
        if source == Source::Kept { self.kept(state) } else { self.gathered(state, source) }
    }

    /// Those that have been found since the last call.
    pub fn news(&mut self) -> &[Entry] {
        &self.found.items[std::mem::replace(&mut self.told, self.found.items.len())..]
    }

    pub fn running(&self, source: Source) -> Option<&Control> {
        if source == Source::Kept { self.favourites.running() } else { self.found.end.running() }
    }

    /// Whether the search stopped for want of room.
    pub fn is_full(&self, state: &State, source: Source) -> bool {
        source != Source::Kept && self.found.items.len() >= source.room(state)
    }

    fn kept(&mut self, state: &Arc<State>) -> Vec<Entry> {
        let kept = state.scene.kept_shapes();
        let subject = state.clone();
        let described =
            self.favourites.get((Same::of(state.framework()), kept.into_iter().map(Same).collect()), move |_| {
                let sketches =
                    subject.scene.sketches.iter().map(|sketch| Embedding::new(subject.framework(), sketch.clone()));
                let shapes = subject.scene.favourites.iter().cloned().chain(sketches);
                shapes.map(|shape| Entry::new(&subject.plan, subject.scene.target.as_deref(), shape)).collect()
            });
        described.map(Arc::unwrap_or_clone).unwrap_or_default()
    }

    fn gathered(&mut self, state: &Arc<State>, source: Source) -> Vec<Entry> {
        /// Held vertices are rounded to this many parts of an edge, so that rounding error starts no new search.
        const PARTS: f64 = 1e3;
        let coarse =
            |position: Point| (position / state.framework().mean_length() * PARTS).map(f64::round).cast::<f32>().into();
        if !state.is_strained() {
            self.held = state.plan.anchors().iter().take(3).map(|anchor| coarse(anchor.1)).collect();
        }
        let most = source.room(state);
        let subject = state.clone();
        let first = self.found.items.first().map(|entry| Same(entry.shape.shared()));
        self.found.follow((Same::of(state.framework()), self.held.clone(), source.pick()), move |control, feed| {
            gallery::gather(&subject, source.pick(), most, &control.budgeted(GATHER_BUDGET), &mut |entry| {
                feed.push(entry)
            })
        });
        // A new search starts the list again.
        if first != self.found.items.first().map(|entry| Same(entry.shape.shared())) {
            self.told = 0;
        }
        self.found.items.clone()
    }
}
