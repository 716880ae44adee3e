//! Running one of the paper's methods by name, with no fallback.

use super::{gram, marches, minimisers};
use crate::Control;
use crate::geometry::Point;
use crate::solve::march::order::Plan;
use crate::solve::march::search::Impasse;
use crate::solve::options::Method;
use crate::solve::outcome::{Solution, Verdict};
use crate::solve::remark::{Breakdown, Remark, Unsuited};

/// These methods have no polish, so they count as solved with this relative error.
const UNPOLISHED: f64 = 1e-6;

/// `by_default` gives the default method's shape, from which the linear methods take their rows' first sides.
pub fn solve(
    plan: &Plan,
    method: Method,
    by_default: &dyn Fn() -> Result<Solution, Remark>,
    control: &Control,
) -> Result<Solution, Remark> {
    let misapplied = |why| Err(Remark::Misapplied { method, why });
    let broke_down = |why| Remark::BrokeDown { method, why };
    let finish = |shape: Vec<Point>, remark: Option<Remark>| {
        let shape = plan.onto_pins(&shape).ok_or(broke_down(Breakdown::MirrorOfPins))?;
        Ok(unpolished(plan, shape, remark.into_iter().collect()))
    };
    match method {
        Method::March => by_default(),
        Method::Cg | Method::CgSquared | Method::Lm | Method::LmSquared => {
            let descent = minimisers::descend(plan.given(), method, control);
            let remark = Remark::Descended { method, iterations: descent.iterations, stop: descent.stop };
            let solution = unpolished(plan, descent.shape, vec![remark]);
            Ok(Solution { frames: descent.frames, ..solution })
        }
        _ if !plan.is_complete() => misapplied(Unsuited::Unreached { vertices: plan.unreached() }),
        Method::Greedy => {
            let (shape, stuck) = marches::greedy(plan);
            finish(shape, stuck.map(|stuck| Remark::GreedyDeadEnd(Impasse::new(plan, stuck))))
        }
        Method::Linear | Method::Averaged if plan.checks() == 0 => misapplied(Unsuited::NoFourthReference),
        Method::Linear | Method::Averaged => {
            let sides = by_default()?.embedding;
            let mut in_frame = plan.clone();
            in_frame.hold_as_in(sides.positions());
            let march = if method == Method::Linear { marches::linear } else { marches::averaged };
            let shape =
                march(&in_frame, sides.positions()).map_err(|vertex| broke_down(Breakdown::Singular { vertex }))?;
            finish(shape, Some(Remark::Unpolished(method)))
        }
        Method::Gram if plan.framework().vertex_count() > gram::MAX_VERTICES => {
            misapplied(Unsuited::TooLarge { most_vertices: gram::MAX_VERTICES })
        }
        Method::Gram => finish(gram::gram(plan, control).ok_or(broke_down(Breakdown::NoDistanceMatrix))?, None),
    }
}

fn unpolished(plan: &Plan, shape: Vec<Point>, remarks: Vec<Remark>) -> Solution {
    let solution = Solution::judged(plan.given(), shape, remarks);
    let is_near = solution.embedding.max_length_error() <= UNPOLISHED;
    Solution { verdict: if is_near { Verdict::Keeps } else { solution.verdict }, ..solution }
}
