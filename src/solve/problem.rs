//! A framework to be solved, with what the strategies work out about it, each at most once.

use super::global::loops::Route;
use super::march::order::Plan;
use super::measured::rows::Grid;
use super::remark::Contradiction;
use super::surface::charts::Charts;
use super::surface::find;
use crate::model::{Framework, simplices};
use std::sync::{Arc, OnceLock};

/// Pins may miss their edge's length by this many times the allowed error, since each may be off by it.
const PIN_ALLOWANCE: f64 = 2.0;

pub struct Problem {
    framework: Arc<Framework>,
    plan: OnceLock<Arc<Plan>>,
    route: OnceLock<Option<Route>>,
    charts: OnceLock<Option<Charts>>,
    grid: OnceLock<Option<Grid>>,
}

impl Problem {
    pub fn new(framework: &Arc<Framework>) -> Self {
        Self {
            framework: framework.clone(),
            plan: OnceLock::new(),
            route: OnceLock::new(),
            charts: OnceLock::new(),
            grid: OnceLock::new(),
        }
    }

    /// The problem of a marching order that is known already. With no pins, shapes share its held triangle.
    pub fn planned(plan: &Arc<Plan>) -> Self {
        Self { plan: plan.clone().into(), ..Self::new(plan.given()) }
    }

    pub fn framework(&self) -> &Arc<Framework> {
        &self.framework
    }

    /// The marching order, as far as one goes.
    pub fn plan(&self) -> &Arc<Plan> {
        self.plan.get_or_init(|| Arc::new(Plan::new(&self.framework)))
    }

    pub fn into_plan(self) -> Plan {
        self.plan.into_inner().map_or_else(|| Plan::new(&self.framework), Arc::unwrap_or_clone)
    }

    /// The loops that carry an incomplete march to the end, if one angle at a time does.
    pub fn route(&self) -> Option<&Route> {
        self.route.get_or_init(|| (!self.plan().is_complete()).then(|| Route::find(self.plan())).flatten()).as_ref()
    }

    /// Whether a march reaches every vertex, and most have a reference to spare.
    pub fn is_braced(&self) -> bool {
        self.plan().is_complete() && 2 * self.plan().checks() > self.plan().len()
    }

    /// The faces laid flat, if they cover every vertex.
    pub fn charts(&self) -> Option<&Charts> {
        self.charts
            .get_or_init(|| find::applies(&self.framework).then(|| Charts::new(&self.framework)).flatten())
            .as_ref()
    }

    /// Its rows, if each vertex leans on three of the row before.
    pub fn grid(&self) -> Option<&Grid> {
        self.grid.get_or_init(|| Grid::of(&self.framework)).as_ref()
    }

    /// Two pins that do not keep the length of the edge between them.
    pub fn broken_pins(&self) -> Option<Contradiction> {
        let framework = &self.framework;
        let pins = self.framework.pin_map();
        let links = pins.keys().flat_map(|&pin| framework.graph().links(pin));
        links.map(|link| framework.edges()[link.edge()]).find_map(|edge| {
            let apart = (pins.get(&edge.ends[0])? - pins.get(&edge.ends[1])?).norm();
            let allowed = PIN_ALLOWANCE * framework.allowed_error() * framework.scale_of(&edge);
            let contradiction = Contradiction::Pins { ends: edge.ends, apart, length: edge.length };
            (edge.excess(apart).abs() > allowed).then_some(contradiction)
        })
    }

    /// A triangle or a tetrahedron that cannot have its lengths.
    pub fn impossible_simplex(&self) -> Option<Contradiction> {
        simplices::impossible(&self.framework).map(|vertices| Contradiction::Simplex { vertices })
    }
}
