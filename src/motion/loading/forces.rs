//! The forces within a loaded structure and at its supports.

use super::path::{Equilibrium, LoadPath};
use crate::energy::Patch;
use crate::energy::coordinates::Coordinates;
use crate::energy::elastic::Elastic;
use crate::geometry::Point;
use crate::model::{EdgeId, Embedding, Framework};
use crate::numerics::potential::Potential;

/// A strut that is pushed harder than it could stand by itself.
#[derive(Clone, Copy, Debug)]
pub struct Overload {
    pub edge: EdgeId,
    /// The first frame in which it is.
    pub frame: usize,
    pub euler_load: f64,
}

/// Each edge's force, positive in tension.
pub fn tensions(framework: &Framework, shape: &Embedding) -> Vec<f64> {
    let tension = |id: EdgeId| {
        let edge = framework.edges()[id];
        framework.springs().stiffness(id) * framework.strain_in(&edge.as_cable().unwrap_or(edge), shape)
    };
    framework.edge_ids().map(tension).collect()
}

impl LoadPath {
    /// The force that each pin and roller puts on the structure in a `frame`, in the order of the vertices.
    pub fn reactions(&self, frame: &Equilibrium) -> Vec<(usize, Point)> {
        let framework = &self.framework;
        let mechanics = framework.mechanics();
        let whole = Patch::new(framework, (0..framework.vertex_count()).collect(), |_| true);
        let (_, gradient) = Elastic::new(&whole).value_and_gradient(&Coordinates::of(&whole).gather(&frame.shape));
        let applied = framework.applied_forces();
        let reaction = |vertex: usize| {
            let inner = gradient[vertex] * framework.springs().force_unit;
            // Under a press the weight acts in full, and the forces only say where to press.
            let given = mechanics.loads.get(&vertex).copied().unwrap_or_default();
            let load = if self.is_press() { applied[vertex] - given } else { applied[vertex] * frame.factor };
            (vertex, inner - load)
        };
        let is_support = |vertex: &usize| framework.is_pinned(*vertex) || mechanics.rollers.contains_key(vertex);
        (0..framework.vertex_count()).filter(is_support).map(reaction).collect()
    }

    /// The struts of known section that pass Euler's load, the earliest first.
    pub fn overloads(&self) -> Vec<Overload> {
        let mut euler_loads = self.framework.euler_loads();
        let mut found = Vec::new();
        for (frame, own) in self.frames.iter().enumerate() {
            if euler_loads.iter().all(Option::is_none) {
                break;
            }
            for (index, tension) in tensions(&self.framework, &own.shape).into_iter().enumerate() {
                let passed = euler_loads[index].take_if(|load| -tension > *load);
                found.extend(passed.map(|euler_load| Overload { edge: EdgeId(index), frame, euler_load }));
            }
        }
        found
    }
}
