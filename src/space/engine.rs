//! What the two searches have in common. The one for ordinary space is tuned for three coordinates, and the other is general.
//! Whoever holds an [`Engine`] need not know which it is.

use super::order::Order;
use super::{analysis, counting, find};
use crate::Control;
use crate::analysis::report::{self, Report, TooLarge};
use crate::analysis::tensegrity::Tensegrity;
use crate::count::bounds::{self, Bound};
use crate::count::{self, Count, Uncountable, monodromy};
use crate::energy::elastic::is_at_rest;
use crate::geometry::space::Place;
use crate::model::{Embedding, Framework};
use crate::solve::global::loops::Route;
use crate::solve::{Completeness, Method, NoEmbedding, Options, Plan, Problem, Solution};
use std::sync::Arc;

/// A `known` shape is only where flips start from, or is tested for a motion. No solve sees it.
pub trait Engine: Send + Sync {
    fn framework(&self) -> &Framework;

    /// The marching order, as far as one goes.
    fn plan(&self) -> &Plan;

    /// The vertices that no march places.
    fn unreached(&self) -> Vec<usize>;

    fn first_shape(&self, options: Options, control: &Control) -> Result<Solution, NoEmbedding>;

    /// That shape, with any rival that measured lengths have.
    fn solve(&self, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
        let mut solution = self.first_shape(options, control)?;
        if options.method() == Method::March {
            solution.seek_rival(
                self.framework(),
                &|control, sink| _ = self.list_by_search(None, control, sink),
                control,
            );
        }
        Ok(solution)
    }

    /// Whether a march or a few short loops reach every vertex, which is quicker than finding all complex roots.
    fn has_quick_search(&self) -> bool;

    /// A shape with no pins, carried to where this engine's shapes stand.
    fn in_own_frame(&self, shape: Embedding) -> Embedding;

    /// Stops once `limit` are found.
    fn count(&self, known: Option<&Embedding>, limit: Option<u64>, control: &Control) -> Result<Count, Uncountable> {
        let listed = (!self.has_quick_search()).then(|| monodromy::list(self.framework(), known, control)).flatten();
        let count = match listed {
            Some(listed) => listed.count.limited_to(limit),
            None => self.count_by_search(known, limit, control)?,
        };
        tracing::debug!("The count ends at {count} ({})", count.completeness());
        Ok(count)
    }

    /// The same, in real numbers only.
    fn count_by_search(
        &self,
        known: Option<&Embedding>,
        limit: Option<u64>,
        control: &Control,
    ) -> Result<Count, Uncountable>;

    /// The count without the framework's conditions, or if it has none without crossings, where that tells something.
    fn counterpart(&self, known: Option<&Embedding>, control: &Control) -> Option<Count>;

    /// Gives `sink` each embedding once, until it returns false.
    fn list(
        &self,
        known: Option<&Embedding>,
        control: &Control,
        sink: &mut dyn FnMut(Embedding) -> bool,
    ) -> Completeness {
        let listed = (!self.has_quick_search()).then(|| monodromy::list(self.framework(), known, control)).flatten();
        let Some(listed) = listed else { return self.list_by_search(known, control, sink) };
        let is_whole = listed.shapes.into_iter().all(|shape| sink(self.in_own_frame(shape)));
        if is_whole { listed.count.completeness() } else { Completeness::LowerBound }
    }

    /// The same, in real numbers only.
    fn list_by_search(
        &self,
        known: Option<&Embedding>,
        control: &Control,
        sink: &mut dyn FnMut(Embedding) -> bool,
    ) -> Completeness;

    /// How many steps have two candidates.
    fn choices(&self, known: Option<&Embedding>) -> usize;

    /// Upper bounds on the count, with so many choices.
    fn bounds(&self, choices: usize) -> Vec<Bound>;

    /// Rigidity at a shape, or without one at random positions.
    fn analyse(&self, shape: Option<&Embedding>, control: &Control) -> Result<Report, TooLarge> {
        let framework = self.framework();
        // In a shape that only comes near the lengths, a taut cable would be taken for a slack one.
        let rests = |shape: &&Embedding| framework.is_kept_by(shape) || is_at_rest(framework, shape, &[]);
        let Some(shape) = shape.filter(|_| framework.has_cables()).filter(rests) else {
            return self.analyse_as_bars(shape, control);
        };
        let tensegrity = Tensegrity::new(framework, shape, control).map_err(|_| TooLarge)?;
        let as_bars = engine(&Arc::new(tensegrity.taut.clone())).analyse_as_bars(Some(&tensegrity.shape), control)?;
        Ok(tensegrity.judged(as_bars, control))
    }

    fn analyse_as_bars(&self, shape: Option<&Embedding>, control: &Control) -> Result<Report, TooLarge>;
}

/// The engine of the framework's space.
pub fn engine(framework: &Arc<Framework>) -> Arc<dyn Engine> {
    if framework.is_ordinary() { Arc::new(Problem::new(framework)) } else { Arc::new(Order::new(framework)) }
}

impl Engine for Problem {
    fn framework(&self) -> &Framework {
        self.framework()
    }

    fn plan(&self) -> &Plan {
        self.plan()
    }

    fn unreached(&self) -> Vec<usize> {
        self.plan().unreached()
    }

    fn first_shape(&self, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
        self.solve(options, control)
    }

    fn has_quick_search(&self) -> bool {
        self.plan().is_complete() || self.broken_pins().is_some() || self.route().is_some_and(Route::is_short)
    }

    fn in_own_frame(&self, shape: Embedding) -> Embedding {
        Embedding::new(self.framework(), self.plan().onto_held_triangle(shape.positions().to_vec()))
    }

    fn count_by_search(
        &self,
        known: Option<&Embedding>,
        limit: Option<u64>,
        control: &Control,
    ) -> Result<Count, Uncountable> {
        count::count(self, known.map(Embedding::positions), limit, control)
    }

    fn counterpart(&self, known: Option<&Embedding>, control: &Control) -> Option<Count> {
        count::counterpart(self, known.map(Embedding::positions), control)
    }

    fn list_by_search(
        &self,
        known: Option<&Embedding>,
        control: &Control,
        sink: &mut dyn FnMut(Embedding) -> bool,
    ) -> Completeness {
        let mut embed = |shape| sink(Embedding::new(self.framework(), shape));
        self.list_with(known.map(Embedding::positions), control, &mut embed).completeness()
    }

    fn choices(&self, known: Option<&Embedding>) -> usize {
        bounds::choices(self.plan(), known.map(Embedding::positions).filter(|shape| self.framework().admits(shape)))
    }

    fn bounds(&self, choices: usize) -> Vec<Bound> {
        bounds::bounds(self.plan(), choices)
    }

    fn analyse_as_bars(&self, shape: Option<&Embedding>, control: &Control) -> Result<Report, TooLarge> {
        report::analyse(self, shape.map(Embedding::positions), control)
    }
}

fn places(shape: Option<&Embedding>) -> Option<&[Place]> {
    Some(shape?.places()?)
}

impl Engine for Order {
    fn framework(&self) -> &Framework {
        &self.given
    }

    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn unreached(&self) -> Vec<usize> {
        self.swinging()
    }

    fn first_shape(&self, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
        find::solve(self, options, control)
    }

    fn has_quick_search(&self) -> bool {
        self.is_march() || find::contradiction(&self.given).is_some()
    }

    fn in_own_frame(&self, shape: Embedding) -> Embedding {
        if self.pin_span == 0 { Embedding::in_space(&self.given, self.framed(&shape.to_places()).0) } else { shape }
    }

    fn count_by_search(
        &self,
        known: Option<&Embedding>,
        limit: Option<u64>,
        control: &Control,
    ) -> Result<Count, Uncountable> {
        counting::count(self, places(known), limit, control)
    }

    /// There are no conditions in another space.
    fn counterpart(&self, _: Option<&Embedding>, _: &Control) -> Option<Count> {
        None
    }

    fn list_by_search(
        &self,
        known: Option<&Embedding>,
        control: &Control,
        sink: &mut dyn FnMut(Embedding) -> bool,
    ) -> Completeness {
        counting::list(self, places(known), control, &mut |shape| sink(Embedding::in_space(&self.given, shape)))
    }

    fn choices(&self, _: Option<&Embedding>) -> usize {
        self.choices()
    }

    fn bounds(&self, choices: usize) -> Vec<Bound> {
        analysis::bounds(self, choices)
    }

    fn analyse_as_bars(&self, shape: Option<&Embedding>, control: &Control) -> Result<Report, TooLarge> {
        analysis::analyse(self, places(shape), control)
    }
}
