//! Sentences on how a shape was found, or why none was.

use crate::model::hinges::FacePair;
use crate::model::origami::Assignment;
use crate::model::{Breach, Names};
use crate::numerics::minimise::Stop;
use crate::numerics::minimise::relaxation::Rest;
use crate::solve::conditions::parting::Tangle;
use crate::solve::folding::flat_foldability::Flaw;
use crate::solve::folding::goals::Misfold;
use crate::solve::global::journal::Stage;
use crate::solve::march::search::Impasse;
use crate::solve::march::stabilised::DeadEnd;
use crate::solve::remark::{Breakdown, Contradiction, Suspect, Unsuited};
use crate::solve::{NoEmbedding, Remark};

pub fn remark(remark: &Remark, names: &Names) -> String {
    let with_place = |lead: &str, deepest: &Option<Impasse>| match deepest {
        Some(deepest) => format!("{lead} {}", impasse(deepest, names)),
        None => lead.to_owned(),
    };
    match remark {
        Remark::Contradiction(pins @ Contradiction::Pins { .. }) => {
            format!("No embedding exists: {}.", contradiction(pins, names))
        }
        Remark::Contradiction(simplex) => {
            format!("No shape can keep these lengths: {}.", contradiction(simplex, names))
        }
        Remark::EveryBranchEnds { deepest } => with_place("No embedding exists: every branch ends.", deepest),
        Remark::GaveUp { deepest, .. } => with_place("The search gave up, which proves nothing.", deepest),
        Remark::Breaks { breach: place, proved: true } => format!(
            "No embedding meets the conditions. That is proved: every branch breaks one or ends. In this shape, {}.",
            breach(place, names)
        ),
        Remark::Breaks { breach: place, proved: false } => format!(
            "No shape was found that meets the conditions, which proves nothing. In this shape, {}.",
            breach(place, names)
        ),
        Remark::LoopNeverCloses => "The loop closes at no angle.".into(),
        Remark::Unreached { vertices } => format!("No march reaches vertices {}.", names.list(vertices)),
        Remark::MarchTooRough => "The march does not keep the lengths within their tolerance.".into(),
        Remark::MarchDidNotGetThrough => "The march did not get through.".into(),
        Remark::ClosedLoop => "No marching order exists, so a loop was closed by swinging a vertex.".into(),
        Remark::Minimised => "This shape was found by minimisation, and may not be the least bent.".into(),
        Remark::StoppedShort(why) => format!("Minimisation stopped because {}.", stop(*why)),
        Remark::TakenAsExact => "The lengths were taken as exact; if they are measured, give a tolerance.".into(),
        Remark::BestFit { length_error } => format!(
            "No shape was found that keeps every length. This best fit is off by up to {}; a larger tolerance would accept that.",
            percent(*length_error)
        ),
        Remark::FollowedFit { length_error } => format!(
            "This is the fit next to the last shape, and is off by up to {}. Solving afresh may find a better one.",
            percent(*length_error)
        ),
        Remark::PoorFit { length_error, times } => format!(
            "No shape was found that keeps every length. This one is off by up to {}, which is {times:.0} times the tolerance. So it is probably not the best fit, or else some lengths are wrong.",
            percent(*length_error)
        ),
        Remark::Rival { distance, length_error } => format!(
            "Another shape fits these lengths as well, to {}. It lies up to {} from this one, and the lengths cannot tell which is right.",
            percent(*length_error),
            short_number(*distance)
        ),
        Remark::MostStrained(edges) => {
            format!(
                "The edges that fit worst: {}.",
                edges.iter().map(|&ends| names.edge(ends)).collect::<Vec<_>>().join(", ")
            )
        }
        Remark::Near { length_error, vertices } => format!(
            "The nearest shape reached keeps every length to {}. The strain sits at vertices {}.",
            percent(*length_error),
            names.list(vertices)
        ),
        Remark::Convex => "This is the convex shape, of which there is only one.".into(),
        Remark::Pieces(count) => format!("The {count} separate pieces were solved one by one, and laid side by side."),
        Remark::Suspects(edges) => suspects(edges, names),
        Remark::SheetMarched => "The metric's lengths were marched.".into(),
        Remark::SheetNotSmooth => {
            "Marching these lengths gave no smooth shape, so the sheet's energy was minimised.".into()
        }
        Remark::SheetRelaxed { rest, strain } => {
            let end = match rest {
                Rest::Minimum => "The sheet came to rest, in a checked minimum of its energy".into(),
                Rest::Unchecked => "The sheet came to rest, but could not be shown to be stable".into(),
                Rest::Stopped(why) => format!("Stretch and bending were minimised until {}", stop(*why)),
            };
            format!("{end}. The largest strain left is {:.2}%.", 100.0 * strain)
        }
        Remark::WavesUnstable { asked, found } => format!(
            "A shape with {} is unstable here: held in it and let go, the sheet slid into one with {}.",
            waves(*asked),
            waves(*found)
        ),
        Remark::SheetOverstrained { allowed } => {
            format!("That is over {}: try a thinner sheet, a finer grid or another start.", percent(*allowed))
        }
        Remark::FoldsConflict { count, worst } => conflict(*count, worst, names),
        Remark::FacesBend { degrees } => {
            format!("No way was found to fold this with flat faces, so they bend, by up to {degrees:.1}°.")
        }
        Remark::CannotFoldFlat(flaws) => cannot_fold_flat(flaws, names),
        Remark::PassesThrough(faces) => format!(
            "Paper could not take this shape: {} pass through each other. No crossing, or --no-crossing, folds until faces meet.",
            two_faces(faces, names)
        ),
        Remark::FoldingStopped(faces) => format!("The folding is held back where {} meet.", two_faces(faces, names)),
        Remark::FoldedElsewhere { asked, part } => format!(
            "At a fold of {asked}, no way was found to keep every mountain and valley. So it is folded by {part}, where one does."
        ),
        Remark::WayUnchecked => {
            "Folding every crease at once jams or goes wrong. This shape does not cross itself, but no way to it from flat was found.".into()
        }
        Remark::LayersNeedRoom { length_error } => format!(
            "To make room for its layers, the lengths gave by up to {length_error:.1e} of themselves, as paper does. So it is no exact embedding."
        ),
        Remark::LengthsGave { length_error } => {
            format!(
                "To fold this far, the lengths gave by up to {length_error:.1e} of themselves, which is within their tolerance."
            )
        }
        Remark::GreedyDeadEnd(place) => format!("The greedy rule hit a dead end. {}", impasse(place, names)),
        Remark::Unpolished(method) => format!("{} has no polish.", method.name()),
        Remark::Descended { method, iterations, stop: why } => {
            format!("{} stopped after {iterations} iterations because {}.", method.name(), stop(*why))
        }
        Remark::Misapplied { method, why } => format!("{} does not apply: {}.", method.name(), unsuited(why, names)),
        Remark::BrokeDown { method, why } => format!("{} failed: {}.", method.name(), breakdown(*why, names)),
    }
}

pub fn remarks(remarks: &[Remark], names: &Names) -> Vec<String> {
    remarks.iter().map(|one| remark(one, names)).collect()
}

pub fn contradiction(contradiction: &Contradiction, names: &Names) -> String {
    match contradiction {
        Contradiction::Pins { ends, apart, length } => {
            format!("the pins {} are {apart} apart, and their edge is {length}", names.edge(*ends))
        }
        Contradiction::Simplex { vertices } if vertices.len() == 3 => {
            format!("the triangle {} has one side longer than the other two together", names.list(vertices))
        }
        Contradiction::Simplex { vertices } => {
            format!("the tetrahedron {} has a negative Cayley-Menger determinant", names.list(vertices))
        }
    }
}

pub fn breach(breach: &Breach, names: &Names) -> String {
    match breach {
        Breach::Crossing { faces } => format!("{} pass through each other", two_faces(faces, names)),
        Breach::Crease { hinge: [a, b, ..], assignment } => {
            format!("the {} {} folds the other way", crease(*assignment), names.edge([*a, *b]))
        }
        Breach::Fold { hinge: [a, b, ..], degrees } => format!("edge {} folds by {degrees:.1}°", names.edge([*a, *b])),
    }
}

pub fn two_faces([one, other]: &FacePair, names: &Names) -> String {
    format!("the faces ({}) and ({})", names.list(one), names.list(other))
}

pub fn tangle(tangle: &Tangle, names: &Names) -> String {
    let place = two_faces(&tangle.faces, names);
    let how = if tangle.crosses { "pass through each other" } else { "touch" };
    let outcome = match tangle.parted_by {
        Some(distance) => format!("They were parted first, by a move of up to {}.", short_number(distance)),
        None if tangle.crosses => "No small move was found that parts them, so no faces are kept apart.".into(),
        None => "No small move was found that parts them, so they are not kept apart there.".into(),
    };
    format!("In the shape that was given, {place} {how}. {outcome}")
}

fn cannot_fold_flat(flaws: &[(usize, Flaw)], names: &Names) -> String {
    let causes = [
        (Flaw::Maekawa, "the mountains and valleys do not differ in number by two (Maekawa's condition)"),
        (Flaw::Kawasaki, "every other angle does not add up to 180° (Kawasaki's condition)"),
        (Flaw::Order, "the mountains and valleys are in an order that would take the paper through itself"),
    ];
    let told = |(flaw, cause): (Flaw, &str)| {
        let vertices: Vec<usize> = flaws.iter().filter(|own| own.1 == flaw).map(|own| own.0).collect();
        let noun = if vertices.len() == 1 { "vertex" } else { "vertices" };
        (!vertices.is_empty()).then(|| format!("at {noun} {}, {cause}", names.list(&vertices)))
    };
    format!("It cannot fold flat: {}.", causes.into_iter().filter_map(told).collect::<Vec<_>>().join("; and "))
}

fn conflict(count: usize, worst: &[Misfold], names: &Names) -> String {
    const NAMED: usize = 3;
    let told = |Misfold { crease: own, found, .. }: &Misfold| {
        let edge = names.edge(own.ends);
        let kind = crease(own.assignment);
        match own.angle {
            Some(angle) => format!("{edge} folds by {found:.1}° instead of {angle:.1}°"),
            None if own.is_against(found.to_radians()) => format!("the {kind} {edge} folds the other way"),
            None => format!("the {kind} {edge} stays flat"),
        }
    };
    let named = worst.iter().take(NAMED).map(told).collect::<Vec<_>>().join(", ");
    let others =
        if count > worst.len().min(NAMED) { format!(", and {count} creases are off in all") } else { String::new() };
    format!("No shape was found with all of these folds, so this is the nearest one reached: {named}{others}.")
}

fn crease(assignment: Assignment) -> &'static str {
    match assignment {
        Assignment::Mountain => "mountain",
        Assignment::Valley => "valley",
        Assignment::Flat | Assignment::Unassigned => "crease",
    }
}

pub fn impasse(impasse: &Impasse, names: &Names) -> String {
    let references = names.list(&impasse.references);
    let cause = match impasse.why {
        DeadEnd::SpheresMiss { gap } => format!("the spheres around {references} miss by {gap:.2e}"),
        DeadEnd::CheckFails { gap } => format!("its lengths to {references} disagree by {gap:.2e}"),
        DeadEnd::Collinear { circle: true } => format!("{references} lie on a line, about which it can swing"),
        DeadEnd::Collinear { circle: false } => format!("{references} lie on a line, and its lengths to them disagree"),
    };
    format!("Vertex {} cannot be placed: {cause}.", names.of(impasse.vertex))
}

pub fn waves(count: u32) -> String {
    match count {
        0 => "no waves".into(),
        1 => "1 wave".into(),
        _ => format!("{count} waves"),
    }
}

pub fn stage(stage: Stage) -> &'static str {
    match stage {
        Stage::Start => "The start",
        Stage::Turning => "Turning the faces until their edges match",
        Stage::Lifted => "Untangling in five dimensions",
        Stage::Thinning => "Relaxing an ever thinner sheet",
        Stage::Inflating => "Pushing out the dents",
        Stage::Fitting => "Settling onto the lengths",
        Stage::Mending => "Flipping where the strain sits",
        Stage::Untangling => "Undoing crossings and sharp folds",
        Stage::Mirrored => "Mirrored through its neighbours",
    }
}

fn stop(stop: Stop) -> &'static str {
    match stop {
        Stop::Converged => "the residual reached round-off",
        Stop::Stalled => "the energy stopped falling",
        Stop::IterationLimit => "it reached its iteration limit",
        Stop::Interrupted => "it was interrupted",
        Stop::OutOfMemory => "its matrix does not fit in memory",
    }
}

fn suspects(suspects: &[Suspect], names: &Names) -> String {
    let blame = |&Suspect { ends, strain, .. }: &Suspect| {
        let way = if strain < 0.0 { "long" } else { "short" };
        format!("{} ({} too {way})", names.edge(ends), percent(strain / (1.0 + strain)))
    };
    let lead = if suspects.len() > 1 { "Any one of these could be the wrong one" } else { "Likeliest wrong" };
    format!("{lead}: {}.", suspects.iter().map(blame).collect::<Vec<_>>().join(", "))
}

fn unsuited(why: &Unsuited, names: &Names) -> String {
    match why {
        Unsuited::Unreached { vertices } => format!("no march reaches vertices {}", names.list(vertices)),
        Unsuited::Space(space) => format!("it is written for ordinary space, and this is {space}"),
        Unsuited::NoFourthReference => "no vertex has four references; use the I4 layout".into(),
        Unsuited::TooLarge { most_vertices } => format!("its limit is {most_vertices} vertices"),
    }
}

fn breakdown(why: Breakdown, names: &Names) -> String {
    match why {
        Breakdown::MirrorOfPins => "it ends in the mirror image of the pins".into(),
        Breakdown::Singular { vertex } => format!("its matrix is singular at vertex {}", names.of(vertex)),
        Breakdown::NoDistanceMatrix => "it found no consistent distance matrix".into(),
    }
}

pub fn short_number(value: f64) -> String {
    if (0.01..1e4).contains(&value) { format!("{value:.3}") } else { format!("{value:.1e}") }
}

/// The size of a fraction, as a percentage to two figures.
pub fn percent(fraction: f64) -> String {
    let value = 100.0 * fraction.abs();
    format!("{value:.*}%", (1.0 - value.log10().floor()).clamp(0.0, 12.0) as usize)
}

impl std::fmt::Display for NoEmbedding {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&remarks(&self.remarks, &self.names).join(" "))?;
        let keeps_lengths = matches!(self.remarks.first(), Some(Remark::Breaks { .. }));
        match self.nearest_error.filter(|_| !keeps_lengths) {
            Some(error) => write!(out, " The nearest shape reached has a length error of {error:.1e}."),
            None => Ok(()),
        }
    }
}

impl std::error::Error for NoEmbedding {}
