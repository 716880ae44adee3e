//! Writing FOLD. Faces are triangles, and the diagonals of a polygon that is still flat are joins.

use crate::geometry::Point;
use crate::geometry::angles::fold_angle;
use crate::io::scene::json::{Object, rows};
use crate::make::units::Unit;
use crate::model::hinges::{sides, sorted};
use crate::model::origami::creases::NO_SIDE;
use crate::model::origami::{Assignment, Crease};
use crate::model::{Edge, Framework};
use std::collections::HashMap;
use std::f64::consts::PI;
use std::io::{self, Write};

/// In radians: a fold that is only round-off.
const NO_FOLD: f64 = 1e-9;

/// An edge's letter, and its angle in degrees.
type Marking = (&'static str, Option<f64>);

fn as_given(crease: Option<&Crease>, is_join: bool) -> Marking {
    match crease {
        Some(crease) if crease.assignment.sign().is_some() => (crease.assignment.letter(), crease.angle),
        Some(crease) => (crease.assignment.letter(), Some(0.0)),
        None => (if is_join { "J" } else { "U" }, Some(0.0)),
    }
}

/// A shape does not say which way a flat or a shut crease goes, so the input has to.
fn as_folded(fold: f64, crease: Option<&Crease>, is_join: bool) -> Marking {
    let sign = crease.and_then(|crease| crease.assignment.sign());
    let signed = sign.map_or(fold, |sign| sign * fold.abs()).to_degrees();
    match fold.abs() {
        size if size > PI - NO_SIDE && sign.is_none() => ("U", Some(0.0)),
        size if size > PI - NO_SIDE || size < NO_SIDE && (crease.is_some() || is_join) => {
            let is_flat_by_name = crease.is_some() && sign.is_none();
            (as_given(crease, is_join).0, Some(if is_flat_by_name { 0.0 } else { signed }))
        }
        size if size < NO_FOLD => ("F", Some(0.0)),
        _ => (Assignment::of_angle(fold).letter(), Some(fold.to_degrees())),
    }
}

/// With a `folded` shape its own angles, and otherwise those of the pattern.
fn markings(framework: &Framework, folded: Option<&[Point]>) -> Vec<Marking> {
    let creases = framework.parts().pattern.by_ends();
    let joins = framework.parts().panels.join_set();
    let hinges: HashMap<_, _> = framework.hinges().iter().map(|hinge| (sorted([hinge[0], hinge[1]]), hinge)).collect();
    let marking = |(edge, in_face): (&Edge, bool)| {
        let ends = sorted(edge.ends);
        let crease = creases.get(&ends);
        let is_join = joins.contains(&ends);
        match (hinges.get(&ends), folded) {
            (Some(hinge), Some(shape)) => as_folded(fold_angle(hinge.map(|vertex| shape[vertex])), crease, is_join),
            (None, _) if in_face && crease.is_none() => ("B", Some(0.0)),
            _ => as_given(crease, is_join),
        }
    };
    framework.edges().iter().zip(framework.edges_in_faces()).map(marking).collect()
}

pub fn write(
    out: &mut dyn Write,
    framework: &Framework,
    shape: Option<&[Point]>,
    unit: Option<Unit>,
) -> io::Result<()> {
    // FOLD takes its edges from the file alone, so sides between pins that a scene leaves out are put back.
    let all_sides = framework.faces().iter().flat_map(|&face| sides(face));
    let missing: Vec<Edge> = (all_sides.filter(|&[a, b]| framework.graph().edge_between(a, b).is_none()))
        .filter_map(|[a, b]| Some(Edge::new(a, b, framework.distance(a, b)?)))
        .collect();
    let framework = crate::generation::panels::loosened(framework)
        .and_then(|loose| loose.edited(|parts| parts.edges.extend(missing)))
        .map_err(io::Error::other)?;
    let is_pattern = shape.is_some_and(|shape| framework.is_unfolded(shape));
    let (letters, angles): (Vec<_>, Vec<_>) = markings(&framework, shape.filter(|_| !is_pattern)).into_iter().unzip();
    // Other programs read an angle of 0 as "stay flat", so none is written unless the pattern or the shape has some.
    let has_angles = (shape.is_some() && !is_pattern) || framework.folds().iter().any(|fold| fold.1.angle.is_some());
    let has_joins = letters.contains(&"J");
    let is_planar = is_pattern && shape.into_iter().flatten().all(|point| point.z == 0.0);
    let class = match () {
        () if framework.faces().is_empty() => "linkage",
        () if is_pattern => "creasePattern",
        () => "foldedForm",
    };
    let mut object = Object::new(out);
    object.field("file_spec", if has_joins { 1.2 } else { 1.1 })?;
    object.field("file_creator", "Isomarch")?;
    object.field("frame_classes", [class])?;
    object.optional("frame_unit", unit)?;
    if let Some(shape) = shape {
        let attributes = [if is_planar { "2D" } else { "3D" }].into_iter().chain(has_joins.then_some("joins"));
        object.field("frame_attributes", attributes.collect::<Vec<_>>())?;
        object.list("vertices_coords", rows(shape).map(|row| row[..if is_planar { 2 } else { 3 }].to_vec()))?;
    }
    object.list("edges_vertices", framework.edges().iter().map(|edge| edge.ends))?;
    object.field("edges_assignment", letters)?;
    if has_angles {
        object.list("edges_foldAngle", angles.iter())?;
    }
    object.list("edges_length", framework.edges().iter().map(|edge| edge.length))?;
    object.list("faces_vertices", framework.faces().iter())?;
    object.close()
}
