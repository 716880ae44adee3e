//! `flatten`, `net` and `struts`, and the solids of `convert`.

use crate::cli::input::{self, Options, not_negative, positive};
use crate::cli::reporter::Reporter;
use crate::document::explore::album::Album;
use crate::document::making::{Made, Product, Route};
use crate::io::extension;
use crate::use_cases::making::{PAGE_SIDES, Seam, check, cut_to_fit, make, regrow, seams_with, write_regrown};
use crate::use_cases::types::{KitOptions, Paper, Regrown};
use crate::wording::making;
use anyhow::{Context, Result};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Flatten {
    /// A file or a built-in scene
    input: PathBuf,
    /// The outline as .svg, .dxf or .pdf; the swelling as a .png mask or a .csv table; or the sheet as .obj. It may be repeated
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// The least and the greatest factor by which the material's lengths can swell
    #[arg(long, value_name = "LEAST:MOST", value_parser = range)]
    range: Option<[f64; 2]>,
    /// Use two layers that swell differently, and so curl the sheet as the shape is
    #[arg(long)]
    bilayer: bool,
    /// Of both layers together, in the units of the lengths. Otherwise it is the material's, or one that suits the shape
    #[arg(long, value_name = "LENGTH", value_parser = positive, requires = "bilayer")]
    bilayer_thickness: Option<f64>,
    /// Cut the sheet along a shortest way between two vertices. It may be repeated
    #[arg(long, value_names = ["A", "B"], num_args = 2)]
    cut: Vec<String>,
    /// Make the cuts that bring the swelling within --range, if any are found
    #[arg(long, requires = "range", conflicts_with = "bilayer")]
    cut_to_fit: bool,
    /// Grow the sheet again from flat, and say how near it comes to the shape
    #[arg(long)]
    regrow: bool,
    /// Write each grown shape here as an OBJ, the least energy first, with index.csv
    #[arg(long, value_name = "DIR", requires = "regrow")]
    out_dir: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Net {
    /// A file or a built-in scene
    input: PathBuf,
    /// Pages as .pdf, .svg or .dxf; or one flat mesh as .obj
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// A4, A3, Letter, Tabloid, or WIDTHxHEIGHT in millimetres
    #[arg(long, value_name = "SIZE", default_value = "A4", value_parser = page)]
    page: [f64; 2],
    /// Add glue tabs
    #[arg(long)]
    tabs: bool,
    /// Cut this edge. It may be repeated
    #[arg(long, value_names = ["A", "B"], num_args = 2)]
    cut: Vec<String>,
    /// Keep this edge as a fold. It may be repeated
    #[arg(long, value_names = ["A", "B"], num_args = 2)]
    join: Vec<String>,
    /// Put this edge's tab on the face round which A and B run anticlockwise. It may be repeated
    #[arg(long, value_names = ["A", "B"], num_args = 2, requires = "tabs")]
    tab_on: Vec<String>,
    /// The width that the cutter takes away, in millimetres
    #[arg(long, value_name = "MM", default_value_t = 0.0, value_parser = not_negative)]
    kerf: f64,
    /// Draw folds as rows of short cuts
    #[arg(long)]
    perforate: bool,
}

#[derive(clap::Args)]
pub struct Struts {
    /// A file or a built-in scene
    input: PathBuf,
    /// Where to write every strut, in the order of assembly: .csv; with --sockets, the hubs as .stl, .3mf, .obj or .ply. It may be repeated
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// Cut struts to one length if none then changes by more than this part of itself
    #[arg(long, value_name = "T", default_value_t = 0.001, value_parser = not_negative)]
    group: f64,
    /// What a hub takes from each end of a strut
    #[arg(long, value_name = "LENGTH", default_value_t = 0.0, value_parser = not_negative)]
    hub: f64,
    /// Make a hub for each joint, with sockets for struts of this diameter. With no --hub, they take as little as they can
    #[arg(long, value_name = "DIAMETER", value_parser = positive)]
    sockets: Option<f64>,
    /// Leave out the edges that only cut polygons into triangles
    #[arg(long)]
    no_diagonals: bool,
}

fn range(text: &str) -> Result<[f64; 2]> {
    let ends = text.split_once(':').and_then(|(least, most)| Some([positive(least).ok()?, positive(most).ok()?]));
    ends.filter(|[least, most]| least <= most).context("expected two positive numbers, the lesser first, such as 1:1.8")
}

fn page(text: &str) -> Result<[f64; 2]> {
    let named = Paper::NAMED.into_iter().find(|paper| paper.0.eq_ignore_ascii_case(text)).map(|paper| paper.1);
    let side = |side: &str| side.trim().parse().ok().filter(|side| PAGE_SIDES.contains(side));
    let given = || text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    named.or_else(given).context("expected A4, A3, Letter, Tabloid, or WIDTHxHEIGHT with each from 60 to 5000")
}

/// What to make, and the seams to add to the scene's own, by their vertices' names.
struct Order<'a> {
    input: &'a Path,
    route: Route,
    seams: &'a [(Seam, &'a [String])],
    is_cut_to_fit: bool,
}

impl<'a> Order<'a> {
    fn new(input: &'a Path, route: Route) -> Self {
        Self { input, route, seams: &[], is_cut_to_fit: false }
    }
}

/// Makes the product, and writes each of the `outputs`.
fn made(order: &Order, outputs: &[PathBuf], options: &Options, reporter: &Reporter) -> Result<(Product, Vec<String>)> {
    outputs.iter().try_for_each(|path| order.route.check(path))?;
    let mut scene = options.load(order.input, reporter)?;
    check(order.route, scene.framework.space())?;
    for &(kind, names) in order.seams {
        scene.seams = seams_with(&scene, kind, input::vertices(&scene, names)?.as_chunks().0)?.into();
    }
    let state = input::shaped(scene, reporter)?.into();
    let product = reporter.working("Making", |control| {
        let product = make(&state, order.route, control)?;
        if order.is_cut_to_fit { cut_to_fit(product, control) } else { Ok(product) }
    })?;
    let mut lines = product.sentences();
    let mut said = Vec::new();
    let saved =
        crate::io::write_together(|| outputs.iter().map(|path| product.save(path)).collect::<Result<Vec<_>, _>>())?;
    for (path, mut remarks) in outputs.iter().zip(saved) {
        remarks.retain(|remark| !said.contains(remark));
        reporter.remark(&remarks);
        said.extend(remarks);
        lines.push(format!("Wrote {}.", path.display()));
    }
    Ok((product, lines))
}

fn summary(product: &Product) -> Value {
    let names = product.of.framework().names();
    match &product.made {
        Made::Net(net) => {
            json!({ "pieces": net.net.pieces.len(), "pages": net.pages.len(), "joints": net.joints, "without_tabs": net.without_tabs, "without_labels": net.without_labels })
        }
        Made::FlatNet { pieces, .. } => json!({ "pieces": pieces }),
        Made::Swelling(sheet) => json!({
            "swelling": sheet.range(),
            "out_of_reach": sheet.out_of_reach().into_iter().map(|vertex| names.of(vertex)).collect::<Vec<_>>(),
            "cut_edges": sheet.cut_edges(),
            "overlaps": sheet.overlaps,
            "max_length_error": sheet.length_error,
            "offered_cuts": sheet.offer.iter().flat_map(|offer| &offer.slits).map(|ends| ends.map(|end| names.of(end))).collect::<Vec<_>>(),
            "thickness": sheet.layers.as_ref().map(|bilayer| bilayer.thickness),
        }),
        Made::Solid(solid) => json!({
            "vertices": solid.mesh.points.len(), "edges": 3 * solid.mesh.faces.len() / 2, "faces": solid.mesh.faces.len(), "pins": 0,
            "self_intersects": solid.crosses_itself,
            "panels": solid.hinged.as_ref().map(|hinged| hinged.panels),
            "lies_flat": solid.hinged.as_ref().is_some_and(|hinged| hinged.joints.is_some()),
        }),
        Made::Struts(kit) => json!({
            "groups": kit.groups.iter().map(|group| json!({ "label": group.label, "cut_length": group.cut_length, "count": group.count })).collect::<Vec<_>>(),
            "hub": kit.hub,
            "flexes": kit.flexes,
            "max_length_change": kit.largest_change,
            "rigid_at_each_step": kit.steps.iter().all(|step| step.is_rigid),
        }),
    }
}

pub fn flatten(command: &Flatten, options: &Options, reporter: &Reporter) -> Result<()> {
    let material = command.range;
    let route = if command.bilayer {
        Route::Bilayer { material, thickness: command.bilayer_thickness }
    } else {
        Route::Swelling(material)
    };
    command.out_dir.as_deref().map(Album::check_free).transpose()?;
    let seams = &[(Seam::Slit, &command.cut[..])];
    let order = Order { seams, is_cut_to_fit: command.cut_to_fit, ..Order::new(&command.input, route) };
    let (product, mut lines) = made(&order, &command.output, options, reporter)?;
    let mut object = summary(&product);
    if let Some(sheet) = product.sheet().filter(|_| command.regrow) {
        let names = product.of.framework().names();
        let shapes = reporter.working("Growing", |control| regrow(&product, control))?;
        lines.insert(0, making::regrowth(sheet, &shapes, names));
        lines.extend(shapes.iter().enumerate().map(|(index, grown)| making::regrown(index, grown)));
        if let Some(folder) = &command.out_dir {
            write_regrown(folder, &product, &shapes)?;
            lines.push(format!("Wrote the grown shapes to {}.", folder.display()));
        }
        let told = |grown: &Regrown| {
            json!({
                "distance": grown.distance(),
                "farthest": grown.farthest(sheet).into_iter().map(|vertex| names.of(vertex)).collect::<Vec<_>>(),
                "energy": grown.energy,
                "max_strain": grown.strain,
                "stable": grown.is_stable,
            })
        };
        object["comes_back"] = shapes.first().is_some_and(Regrown::has_come_back).into();
        object["regrown"] = shapes.iter().map(told).collect();
    }
    reporter.result(&object, &lines.join("\n"));
    Ok(())
}

pub fn net(command: &Net, options: &Options, reporter: &Reporter) -> Result<()> {
    let paper =
        Paper { size: command.page, has_tabs: command.tabs, kerf: command.kerf, is_perforated: command.perforate };
    let route = Route::Net((extension(&command.output) != "obj").then_some(paper));
    let seams = &[(Seam::Cut, &command.cut[..]), (Seam::Join, &command.join), (Seam::Tab, &command.tab_on)];
    write(&Order { seams, ..Order::new(&command.input, route) }, &command.output, options, reporter)
}

pub fn solid(input: &Path, route: Route, output: &Path, options: &Options, reporter: &Reporter) -> Result<()> {
    write(&Order::new(input, route), output, options, reporter)
}

fn write(order: &Order, output: &Path, options: &Options, reporter: &Reporter) -> Result<()> {
    let (product, lines) = made(order, &[output.to_owned()], options, reporter)?;
    reporter.result(&summary(&product), &lines.join("\n"));
    Ok(())
}

pub fn struts(command: &Struts, options: &Options, reporter: &Reporter) -> Result<()> {
    /// More lengths than this are left to the file.
    const LISTED: usize = 30;
    let Struts { group, hub, sockets: diameter, no_diagonals, .. } = *command;
    let route = Route::Struts(KitOptions { tolerance: group, hub, has_diagonals: !no_diagonals, diameter });
    let (product, mut lines) = made(&Order::new(&command.input, route), &command.output, options, reporter)?;
    if let Made::Struts(kit) = &product.made
        && kit.groups.len() <= LISTED
    {
        let unit = product.of.scene.unit_suffix();
        lines.extend(
            kit.groups
                .iter()
                .map(|group| format!("  {:3} {:5} × {:.6}{unit}", group.label, group.count, group.cut_length)),
        );
    }
    reporter.result(&summary(&product), &lines.join("\n"));
    Ok(())
}
