//! From a frame's assignments and fold angles to a pattern.

use super::complex::{Line, Mark};
use crate::io::{Caveat, Fault};
use crate::model::Framework;
use crate::model::hinges::sorted;
use crate::model::origami::{Assignment, Crease};
use crate::solve::folding::goals::NOTICEABLE;
use std::collections::HashSet;
use std::f64::consts::PI;

/// In degrees: what rounding may add to 180. In radians it is also how near π a rounded half turn is.
const ROUNDED: f64 = 2e-3;

/// Brings the angles into degrees, and drops them if they are all 0, as they are in a pattern that has yet to be folded.
pub fn check_angles(lines: &mut [Line]) -> Result<Option<Caveat>, Fault> {
    if let Some(index) = lines.iter().position(|line| line.angle.is_some_and(|angle| angle.abs() > 180.0 + ROUNDED)) {
        return Err(Fault::new(format!(
            "edges_foldAngle[{index}]: {:?} is not from -180 to 180",
            lines[index].angle.unwrap_or_default()
        )));
    }
    let largest = lines.iter().filter_map(|line| line.angle).map(f64::abs).fold(0.0, f64::max);
    let is_in_radians = (largest - PI).abs() < ROUNDED;
    let in_degrees = |angle: f64| if is_in_radians { angle / largest * 180.0 } else { angle.clamp(-180.0, 180.0) };
    lines.iter_mut().for_each(|line| line.angle = line.angle.filter(|_| largest > 0.0).map(in_degrees));
    Ok(is_in_radians.then_some(Caveat::AnglesInRadians))
}

/// The creases among the `lines`, which are edges of the `framework`.
pub fn creases(lines: &[Line], framework: &Framework, caveats: &mut Vec<Caveat>) -> Vec<Crease> {
    let hinges: HashSet<[usize; 2]> = framework.hinges().iter().map(|hinge| sorted([hinge[0], hinge[1]])).collect();
    let mut creases = Vec::new();
    let mut seen = HashSet::new();
    let mut against = 0;
    let mut off_hinges = 0;
    let mut boundaries = 0;
    let mut has_idle_angle = false;
    for &Line { ends, mark, angle, .. } in lines.iter().filter(|line| line.ends[0] != line.ends[1]) {
        let is_hinge = hinges.contains(&sorted(ends));
        let assignment = match (mark, angle) {
            (Some(Mark::Crease(given)), _) if given.sign().is_some() => given,
            (Some(Mark::Crease(_)) | None, Some(angle)) if angle != 0.0 => Assignment::of_angle(angle),
            (Some(Mark::Crease(given)), _) if is_hinge => given,
            (None, Some(_)) if is_hinge => Assignment::Flat,
            _ => {
                boundaries += usize::from(mark == Some(Mark::Boundary) && is_hinge);
                has_idle_angle |= angle.is_some_and(|angle| angle.abs() > NOTICEABLE);
                continue;
            }
        };
        if seen.insert(sorted(ends)) {
            let signed = assignment.sign().zip(angle).map(|(sign, angle)| sign * angle.abs());
            against += usize::from(signed.is_some() && signed != angle);
            off_hinges += usize::from(!is_hinge);
            creases.push(Crease { ends, assignment, angle: signed });
        }
    }
    caveats.extend(Caveat::not_used(has_idle_angle.then_some("the fold angles of B, C and J edges")));
    caveats.extend((against > 0).then_some(Caveat::SignsFromAssignments(against)));
    caveats.extend((off_hinges > 0).then_some(Caveat::CreasesOffHinges(off_hinges)));
    caveats.extend((boundaries > 0).then_some(Caveat::BoundariesBetweenFaces(boundaries)));
    creases
}
