//! Sentences on what is proved of a count, and on what is not.

use super::counting::grouped;
use crate::algebraic::bounds::plan::{MOST_DOUBLINGS, MOST_ROOTS, NoPlan, Theorem};
use crate::algebraic::roots::Roots;
use crate::count::proof::{Proof, Unproved};
use crate::model::Framework;

pub fn sentences(proof: &Proof, framework: &Framework) -> Vec<String> {
    let roots = match &proof.roots {
        Ok(roots) => roots,
        Err(why) => return vec![format!("Not proved: {}.", no_plan(why, framework))],
    };
    let bound = format!("{} of {}", theorem(roots), grouped(roots.tree.plan.bound()));
    let Some(obstacle) = proof.obstacle else {
        let why = match proof.complex().filter(|_| proof.is_complex_proved()) {
            Some(all) => format!("all {} complex embeddings are each in a box, and meet {bound}", grouped(all)),
            None => "under every real branch, each part has as many roots as its bound allows".into(),
        };
        let provisos = [
            (
                roots.tree.constants.has_long_numbers,
                "Numbers of over 15 digits are taken as the shortest decimals that read the same.",
            ),
            (!framework.is_exact(), "The tolerance takes no part, so a shape that only fits within it is not counted."),
        ];
        let provisos = provisos.into_iter().filter(|proviso| proviso.0).map(|proviso| proviso.1.into());
        return [format!("Proved, for the lengths exactly as written: {why}.")].into_iter().chain(provisos).collect();
    };

    let mut lines = vec![format!("Not proved: {}.", reason(obstacle, roots, &bound))];
    let ignoring = if framework.has_conditions() { ", with no regard to the conditions" } else { "" };
    lines.push(format!("Real embeddings that are proved to exist{ignoring}: {}.", grouped(proof.proved())));
    lines.extend(proof.complex().map(|all| format!("Complex embeddings that were found: {}.", grouped(all))));
    lines
}

fn theorem(roots: &Roots) -> &'static str {
    match roots.tree.plan.stages.iter().any(|stage| stage.theorem == Theorem::Laman) {
        true => "the Laman number",
        false => "the multihomogeneous Bézout bound",
    }
}

fn no_plan(why: &NoPlan, framework: &Framework) -> String {
    let limit = format!("the limit is {} for one rigid part and 2^{MOST_DOUBLINGS} for the whole", grouped(MOST_ROOTS));
    match why {
        NoPlan::Flexible => "the edges and pins are too few to make it rigid".into(),
        NoPlan::Impossible(ends) => {
            format!("edge {} cannot be kept, so no root was sought", framework.names().edge(*ends))
        }
        NoPlan::TooMany(bound) => format!("it may have up to {} complex embeddings, and {limit}", grouped(bound)),
        NoPlan::TooLarge(vertices) => {
            format!("its bound on the complex embeddings is at least 2^{vertices}, and {limit}")
        }
    }
}

fn reason(obstacle: Unproved, roots: &Roots, bound: &str) -> String {
    let losses = roots.real.losses;
    let paths = |count: usize| format!("{} path{}", grouped(count), if count == 1 { "" } else { "s" });
    match obstacle {
        Unproved::Flexible => "the lengths are special, and give it a flex".into(),
        Unproved::Impossible => "an edge cannot be kept".into(),
        Unproved::TooMany => format!("it has more than {} real branches", grouped(MOST_ROOTS)),
        Unproved::Stopped => "it was stopped before all the roots were found".into(),
        Unproved::MultipleRoot => {
            format!("the lengths are special, and {} came to double or multiple roots", paths(losses.multiple))
        }
        Unproved::Curve => format!(
            "the lengths are special, and {} came to a curve of roots, which is a real or a complex flex",
            paths(losses.on_a_curve)
        ),
        Unproved::AtInfinity => format!("the lengths are special, and {} went to infinity", paths(losses.at_infinity)),
        Unproved::Lost => {
            format!("{} came to no root that could be proved and told from the others", paths(losses.lost))
        }
        Unproved::BoundNotMet if !roots.tree.plan.system.is_faithful() => {
            format!(
                "no {} vertices are all joined, and the bound needs that. The count is numerical evidence",
                roots.tree.plan.system.space.dimension
            )
        }
        Unproved::BoundNotMet => {
            format!("the roots that were found do not meet {bound}, so the count is only numerical evidence")
        }
        Unproved::ExtraEdges => {
            "it has more edges than it needs, and intervals cannot show that those are kept exactly".into()
        }
        Unproved::Conditions => "crossings and folds are judged without intervals".into(),
    }
}
