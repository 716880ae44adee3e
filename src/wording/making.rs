//! Sentences on what was made, and on what to watch for.

use super::loading::Units;
use super::solving::percent;
use crate::make::flatten::regrowth::{MOST_VERTICES_FOR_RIVALS, Regrown};
use crate::make::flatten::sheet::{FlatSheet, Offer};
use crate::make::mending::Repairs;
use crate::make::net::pages::Printed;
use crate::make::solid::{Hinged, Solid, UNEVEN};
use crate::make::struts::Kit;
use crate::model::Names;

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn pieces(count: usize) -> String {
    counted(count, "piece")
}

/// Such as "edge 1–2" or "3 edges, such as 1–2".
fn some_edges(edges: &[[usize; 2]], names: &Names) -> Option<String> {
    let first = names.edge(*edges.first()?);
    Some(if edges.len() == 1 { format!("edge {first}") } else { format!("{} edges, such as {first}", edges.len()) })
}

pub fn repairs(repairs: &Repairs, names: &Names) -> Vec<String> {
    let doubled = (repairs.doubled > 0).then(|| {
        format!("Faces that are listed twice were taken once, which left out {}.", counted(repairs.doubled, "triangle"))
    });
    let slivers = repairs.slivers.first().map(|first| {
        let count = counted(repairs.slivers.len(), "face");
        format!("The surface was mended round {count} of no area, beginning with ({}).", names.list(first))
    });
    let parted =
        some_edges(&repairs.parted, names).map(|edges| format!("Parts that touch were taken apart at {edges}."));
    let twisted = some_edges(&repairs.twisted, names)
        .map(|edges| format!("The surface has only one side, so it was left open at {edges}."));
    [doubled, slivers, parted, twisted].into_iter().flatten().collect()
}

pub fn net(printed: &Printed, names: &Names) -> Vec<String> {
    let pages = counted(printed.pages.len(), "page");
    let joints = counted(printed.joints, "numbered pair");
    let lead = format!("{} on {pages}, with {joints} of edges to join.", pieces(printed.net.pieces.len()));
    let tiled = printed.boards.iter().filter(|board| board.pages != [1, 1]).count();
    let tiled = (tiled > 0).then(|| {
        format!("Tiled over several pages: {}. Overlap those pages so that their crosses meet.", pieces(tiled))
    });
    let labels = (printed.without_labels > 0).then(|| {
        format!("There is no room for {} that can be read. Make it larger.", counted(printed.without_labels, "label"))
    });
    let unjoined = some_edges(&printed.unjoined, names).map(|edges| format!("It could not be joined at {edges}."));
    let unmoved = some_edges(&printed.unmoved_tabs, names)
        .map(|edges| format!("There is no room for a tab on the side that was chosen, at {edges}."));
    [Some(lead), tiled, labels, unjoined, unmoved].into_iter().flatten().collect()
}

pub fn illegible(labels: &[&str]) -> Option<String> {
    let first = labels.first()?;
    Some(format!(
        "The PDF's typeface cannot draw {}, such as “{first}”. SVG and DXF keep every name.",
        counted(labels.len(), "label")
    ))
}

pub fn sheet(sheet: &FlatSheet, names: &Names, units: Units) -> Vec<String> {
    let [least, most] = sheet.range();
    let missed = sheet.out_of_reach();
    let subject = sheet.layers.as_ref().map_or("Lengths".into(), |bilayer| {
        format!("In a sheet {} thick, the two layers", units.length(bilayer.thickness))
    });
    let mut lines = vec![format!("{subject} swell by {least:.3} to {most:.3}, a range of {:.3} times.", most / least)];
    lines.extend(sheet.material.map(|[low, high]| match missed.len() {
        0 => "That fits the material.".into(),
        _ => format!(
            "That does not fit the material, whose range is {:.3} times. It falls short at vertices {}.",
            high / low,
            names.list(&missed)
        ),
    }));
    lines.extend((sheet.layers.is_some() && !missed.is_empty()).then(|| "A thinner sheet needs less.".into()));
    lines.extend((sheet.layers.is_none() && !missed.is_empty()).then(|| match &sheet.offer {
        Some(Offer { slits, spread }) => {
            format!("Cut along {}, it would need {spread:.3} times, and fit.", counted(slits.len(), "edge"))
        }
        None => "No cuts were found that make it fit.".into(),
    }));
    lines.extend(
        (sheet.cut_edges() > 0)
            .then(|| format!("The surface was cut open along {}.", counted(sheet.cut_edges(), "edge"))),
    );
    lines.extend(sheet.is_retriangulated.then(|| {
        "It has other triangles among the same vertices, since some of the model's would be turned over.".into()
    }));
    lines.extend((sheet.length_error > NEGLIGIBLE).then(|| {
        let error = percent(sheet.length_error);
        format!("Where faces are coarse or thin, an edge swells to up to {error} off its length.")
    }));
    lines.extend((sheet.overlaps > 0).then(|| {
        format!("The sheet overlaps itself at {}, so it cannot be made in one piece.", counted(sheet.overlaps, "face"))
    }));
    lines
}

/// Over the size: a smaller distance only shows where the solver stopped.
const NEGLIGIBLE: f64 = 1e-5;

/// Whether the shape of least energy is the target, and if not, where it misses and what would help.
pub fn regrowth(sheet: &FlatSheet, shapes: &[Regrown], names: &Names) -> String {
    /// With more strain than this, bending has kept the sheet from taking its lengths.
    const STRAINED: f64 = 0.01;
    /// A wider range of swelling has curvature enough to buckle in several ways.
    const WIDE_RANGE: f64 = 1.5;
    let Some(grown) = shapes.first() else { return "It could not be grown.".into() };
    let distance = percent(grown.distance().max(NEGLIGIBLE));
    if grown.has_come_back() {
        let is_unrivalled = sheet.layers.is_some() && sheet.points.len() > MOST_VERTICES_FOR_RIVALS;
        let unsought = if is_unrivalled { " Rival shapes are not sought on a mesh this large." } else { "" };
        return format!("Grown from flat, it comes back to within {distance} of its size.{unsought}");
    }
    let [least, most] = sheet.range();
    let is_single = sheet.layers.is_none();
    let help = [
        (is_single, "A bilayer would fix the side that each bulge takes."),
        (is_single && grown.strain > STRAINED, "A thinner sheet would keep its lengths better."),
        (is_single && sheet.cut_edges() > 0, "Its cuts are open as it grows, and joining them would hold it."),
        (
            is_single && sheet.cut_edges() == 0 && most / least > WIDE_RANGE,
            "A cut to there would leave less to buckle.",
        ),
        (!is_single, "A thicker sheet is held more firmly by its curvature."),
    ];
    let help: Vec<&str> = help.into_iter().filter(|entry| entry.0).map(|entry| entry.1).collect();
    let places = names.list(&grown.farthest(sheet));
    format!(
        "It does not come back: grown from flat, it is off by up to {distance} of its size, at vertices {places}. {}",
        help.join(" ")
    )
}

pub fn regrown(index: usize, grown: &Regrown) -> String {
    let lead = if index == 0 { "The shape of least energy is" } else { "A rival shape is" };
    let doubt = if grown.is_stable { "" } else { ", not shown to be stable" };
    let distance = percent(grown.distance().max(NEGLIGIBLE));
    format!("{lead} within {distance} of the target (energy {:.2e}, strain {:.1e}{doubt}).", grown.energy, grown.strain)
}

fn hinged(hinged: &Hinged, names: &Names) -> Vec<String> {
    let panels = counted(hinged.panels, "panel");
    let lead = match hinged.joints {
        None => format!("It has {panels} on hinges, and stands in its shape, since it was not unfolded in one piece."),
        Some(0) => format!("It has {panels} on hinges, and lies flat."),
        Some(joints) => {
            format!("It has {panels} on hinges, and lies flat, with {} of edges to join.", counted(joints, "pair"))
        }
    };
    let lost = hinged.lost.first().map(|first| {
        let count = counted(hinged.lost.len(), "panel");
        format!("The gaps leave nothing of {count}, beginning at the face ({}). Use thinner panels.", names.list(first))
    });
    [lead].into_iter().chain(lost).collect()
}

pub fn solid(solid: &Solid, names: &Names) -> Vec<String> {
    let struts =
        if solid.struts > 0 { format!(", with {} united", counted(solid.struts, "strut")) } else { String::new() };
    let mut lines = vec![format!("A closed solid of {} faces{struts}.", solid.mesh.faces.len())];
    lines.extend(solid.hinged.iter().flat_map(|own| hinged(own, names)));
    lines.extend((!solid.uneven.is_empty()).then(|| {
        let noun = if solid.uneven.len() == 1 { "vertex" } else { "vertices" };
        let places = names.list(&solid.uneven);
        format!(
            "A wall is over {} too thick or too thin at {noun} {places}, where the faces meet too sharply or unevenly.",
            percent(UNEVEN)
        )
    }));
    lines.extend(solid.crosses_itself.then(|| match solid.hinged {
        Some(_) => {
            "Some panels run into each other, and would print as one. Try thinner ones, or more clearance.".into()
        }
        None => "Its sides pass through each other somewhere. Try a smaller thickness.".into(),
    }));
    lines
}

pub fn kit(kit: &Kit, names: &Names, units: Units) -> Vec<String> {
    /// A smaller change is round-off.
    const NO_CHANGE: f64 = 1e-12;
    let mut lines =
        vec![format!("{} in {}.", counted(kit.group_of.len(), "strut"), counted(kit.groups.len(), "length"))];
    lines.extend(
        (kit.largest_change > NO_CHANGE)
            .then(|| format!("Grouping changes a length by up to {}.", percent(kit.largest_change))),
    );
    lines.extend(kit.hubs.as_ref().map(|&(_, count)| {
        format!("It has {}, which take {} from each end of a strut.", counted(count, "hub"), units.length(kit.hub))
    }));
    lines.extend(kit.flexes.map(|flexes| match flexes {
        0 => "With no diagonals the frame is still rigid.".into(),
        _ => {
            format!("With no diagonals the frame flexes in {}, so its joints have to be stiff.", counted(flexes, "way"))
        }
    }));
    lines.push(match kit.steps.iter().find(|step| !step.is_rigid) {
        None => "Each step of the assembly is rigid.".into(),
        Some(step) => format!(
            "No order was found in which each step is rigid: from joint {} on, it needs holding.",
            names.of(step.joint)
        ),
    });
    lines
}
