//! One function for each thing that a user does. The window, the command line, the Rust API and Python all call these, and
//! only turn what they give into pixels, text or objects. Edits are [`State::apply`](crate::document::State::apply).

pub mod analysing;
pub mod counting;
pub mod designing;
pub mod filming;
pub mod handling;
pub mod loading;
pub mod making;
pub mod opening;
pub mod paths;
pub mod solving;
pub mod writing;

/// The types that use cases take and give, from the folders that a front end cannot reach.
pub mod types {
    pub use crate::analysis::advice::Advice;
    pub use crate::analysis::deviations::Deviations;
    pub use crate::analysis::report::{Report, TooLarge};
    pub use crate::analysis::trust::Trust;
    pub use crate::count::bounds::Bound;
    pub use crate::design::options::MOST_SHAPES;
    pub use crate::design::states::Snap;
    pub use crate::design::tuning::{Design, Goal as DesignGoal};
    pub use crate::energy::hand::Aim;
    pub use crate::make::blueprint::{Layer, Page};
    pub use crate::make::flatten::regrowth::Regrown;
    pub use crate::make::flatten::sheet::FlatSheet;
    pub use crate::make::net::editing::{Move, Spot};
    pub use crate::make::net::pages::Printed;
    pub use crate::make::net::paper::Paper;
    pub use crate::make::seams::Seams;
    pub use crate::make::solid::hinged::Hinging;
    pub use crate::make::struts::{Kit, KitOptions};
    pub use crate::motion::actuator::{Actuator, Drive, Setting};
    pub use crate::motion::loading::path::{CriticalKind, CriticalPoint, Equilibrium, Halt, Jump, LoadPath};
    pub use crate::motion::mechanism::End;
    pub use crate::motion::pull::{Grasp, Pull};
    pub use crate::path::Transition;
    pub use crate::path::map::{Join, Layout as MapLayout};
    pub use crate::path::transition::Summit;
    pub use crate::solve::march::trace::Choice;
    pub use crate::solve::sheet::rivals::Buckling;
    pub use crate::solve::{Plan, Remark, Solution};
}
