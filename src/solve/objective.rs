//! What a search prefers, charged step by step.

use super::plan::Plan;
use crate::geometry::Point;
use crate::geometry::angles::fold_angle;
use crate::model::hinges::Hinge;

pub enum Objective<'a> {
    /// Every embedding is as good as any other.
    Any,
    /// The sum of squared fold angles; each hinge is charged to the step that completes it.
    Bending { starts: Vec<usize>, hinges: Vec<[u32; 4]> },
    /// The summed distance from a shape. With `squared`, many small moves beat a few large ones.
    Near { shape: &'a [Point], squared: bool },
}

impl Objective<'_> {
    pub fn bending(plan: &Plan) -> Self {
        let completed_at = |hinge: &Hinge| {
            let placed = hinge.iter().all(|&vertex| plan.is_placed(vertex, plan.len()));
            hinge.iter().filter_map(|&vertex| plan.step_of(vertex)).max().filter(|_| placed)
        };
        let all = plan.framework().hinges().iter();
        let mut charged: Vec<(u32, [u32; 4])> =
            all.filter_map(|hinge| Some((completed_at(hinge)? as u32, hinge.map(|vertex| vertex as u32)))).collect();
        charged.sort_unstable();
        let starts = (0..=plan.len()).map(|step| charged.partition_point(|hinge| (hinge.0 as usize) < step)).collect();
        Self::Bending { starts, hinges: charged.into_iter().map(|hinge| hinge.1).collect() }
    }

    /// The cost of putting the step's `vertex` at `point`, given where the earlier ones are.
    #[inline]
    pub fn cost(&self, step: usize, vertex: usize, point: Point, placed: impl Fn(usize) -> Point) -> f64 {
        match self {
            Self::Any => 0.0,
            Self::Bending { starts, hinges } => {
                let corner = |v: u32| if v as usize == vertex { point } else { placed(v as usize) };
                hinges[starts[step]..starts[step + 1]].iter().map(|hinge| fold_angle(hinge.map(corner)).powi(2)).sum()
            }
            Self::Near { shape, squared: true } => (point - shape[vertex]).norm_squared(),
            Self::Near { shape, squared: false } => (point - shape[vertex]).norm(),
        }
    }
}
