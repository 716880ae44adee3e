//! A pair of shapes from one. If v is a first-order flex of p, then p + v and p − v have exactly the same lengths, since an
//! edge's squared lengths in them differ by 4 Δp · Δv. It is the de-averaging of Connelly and Whiteley, *Global Rigidity: The
//! Effect of Coning* (2010).

use super::options::NoDesign;
use crate::energy::Patch;
use crate::energy::coordinates::Coordinates;
use crate::energy::rigid_motions::rigid_motions;
use crate::geometry::points::{longest, orthogonal_part, plus};
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::rigidity::first_order::Rigidity;

/// Over the shape's size: how far the fastest vertex goes each way. It is plain to see, and strains by a few percent at most.
const AMPLITUDE: f64 = 0.08;

pub fn pair(framework: &Framework, shape: &[Point]) -> Result<Vec<Vec<Point>>, NoDesign> {
    let rigidity = Rigidity::new(framework, shape)?;
    if rigidity.rank().ok_or(NoDesign::OutOfMemory)?.flexes == 0 {
        return Err(NoDesign::NoFlex);
    }
    let mut flex = rigidity.flexes(1).pop().ok_or(NoDesign::NoFlex)?;
    // A turn of the whole is a flex too, and would only swell both shapes.
    if framework.pin_map().is_empty() {
        let turns = rigid_motions(framework, &Coordinates::of(&Patch::unpinned(framework)), shape);
        flex = orthogonal_part(flex, &turns);
    }
    let amplitude = AMPLITUDE * geometry::size(shape) / longest(&flex);
    Ok([amplitude, -amplitude].map(|times| plus(shape, times, &flex)).into())
}
