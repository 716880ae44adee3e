//! The routes from a shape to something to make, and their files. The window and the command line share them.

mod swelling;

use super::State;
use crate::Control;
use crate::geometry::Point;
use crate::io::drawing::{dxf, pdf, svg};
use crate::io::export::export;
use crate::io::mesh::three_mf;
use crate::io::table::sheet;
use crate::io::{Fault, FileError, Scene, extension, write_atomically};
use crate::make::blueprint::Page;
use crate::make::diagonals::diagonals;
use crate::make::flatten::bilayer::with_layers;
use crate::make::flatten::regrowth::{Regrown, regrow};
use crate::make::flatten::sheet::{FlatSheet, flatten, flatten_for_layers};
use crate::make::mending::Repairs;
use crate::make::net::pages::{Printed, print};
use crate::make::net::paper::Paper;
use crate::make::net::unfolding::unfold;
use crate::make::pieces::Unsuited;
use crate::make::solid::hinged::{Hinging, hinged};
use crate::make::solid::{Mesh, Solid, thickened};
use crate::make::struts::{Kit, KitOptions, kit};
use crate::make::units::on_paper;
use crate::model::Parts;
use crate::model::hinges::sorted;
use crate::named::Named;
use crate::wording::making;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

/// Pages that share a file stand in rows of so many.
const PAGES_ACROSS: usize = 4;

/// Lengths are in the scene's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    /// On paper, or else as one flat mesh.
    Net(Option<Paper>),
    /// With the least and the greatest swelling of the material, if they are known.
    Swelling(Option<[f64; 2]>),
    /// The same in two layers, which curl it too. With no thickness it has the material's, or else one that suits the shape.
    Bilayer {
        material: Option<[f64; 2]>,
        thickness: Option<f64>,
    },
    /// Struts are the edges in no face if the faces have a thickness, and otherwise all the edges.
    Solid {
        thickness: Option<f64>,
        diameter: Option<f64>,
        has_diagonals: bool,
    },
    Hinged(Hinging),
    Struts(KitOptions),
}

impl Route {
    /// What it can be written as, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Net(Some(_)) => &["pdf", "svg", "dxf"],
            Self::Net(None) => &["obj"],
            Self::Swelling(_) | Self::Bilayer { .. } => &["svg", "dxf", "pdf", "png", "csv", "obj"],
            Self::Solid { .. } | Self::Hinged(_) => &["stl", "3mf", "obj", "ply"],
            Self::Struts(KitOptions { diameter: None, .. }) => &["csv"],
            Self::Struts(_) => &["csv", "stl", "3mf", "obj", "ply"],
        }
    }

    pub fn check(self, path: &Path) -> Result<(), FileError> {
        let known = self.extensions();
        let unknown = || Fault::new(format!("its extension is not one of {}", known.join(", "))).in_file(path);
        known.contains(&extension(path).as_str()).then_some(()).ok_or_else(unknown)
    }
}

#[derive(Clone, Debug)]
pub enum Made {
    Net(Box<Printed>),
    FlatNet { points: Vec<Point>, faces: Vec<[usize; 3]>, pieces: usize, repairs: Repairs },
    Swelling(FlatSheet),
    Solid(Solid),
    Struts(Kit),
}

#[derive(Clone, Debug)]
pub struct Product {
    pub of: Arc<State>,
    pub route: Route,
    pub made: Made,
    /// The millimetres of a length of 1.
    pub scale: f64,
}

/// The thickness of the material's faces in the units of the lengths, one of which is `scale` millimetres.
fn sheet_thickness(state: &State, scale: f64) -> Option<f64> {
    state.framework().stock().thickness.map(|millimetres| millimetres / scale)
}

impl Product {
    pub fn new(state: &Arc<State>, route: Route, control: &Control) -> Result<Self, Unsuited> {
        let framework = state.framework();
        let shape = state.positions();
        let seams = &state.scene.seams;
        let scale = on_paper(state.scene.unit, state.extent());
        let made = match route {
            Route::Net(Some(paper)) => {
                let in_millimetres = framework.scaled(scale).map_err(|_| Unsuited::NoSurface)?;
                Made::Net(print(&in_millimetres, shape, paper, seams, &state.scene.name, control)?.into())
            }
            Route::Net(None) => {
                let net = unfold(framework, shape, None, seams, control)?;
                let (points, faces) = net.mesh();
                Made::FlatNet { points, faces, pieces: net.pieces.len(), repairs: net.repairs }
            }
            Route::Swelling(material) => Made::Swelling(flatten(framework, &seams.slits, material, control)?),
            Route::Bilayer { material, thickness } => {
                let thickness = thickness.or(sheet_thickness(state, scale));
                Made::Swelling(with_layers(
                    flatten_for_layers(framework, &seams.slits, material, control)?,
                    shape,
                    framework.names(),
                    thickness,
                )?)
            }
            Route::Solid { thickness, diameter, has_diagonals } => {
                let mut solid =
                    thickness.map_or(Ok(Solid::default()), |thickness| thickened(framework, shape, thickness))?;
                let left_out = if has_diagonals { HashSet::new() } else { diagonals(framework, shape) };
                let edges = framework.edges().iter().zip(framework.edges_in_faces());
                let bars = edges.filter(|(_, in_face)| !in_face || thickness.is_none()).map(|(edge, _)| edge.ends);
                let bars: Vec<_> = bars.filter(|&ends| !left_out.contains(&sorted(ends))).collect();
                diameter.map_or(Ok(()), |diameter| solid.add_struts(&bars, shape, diameter, control))?;
                Made::Solid(solid)
            }
            Route::Hinged(hinging) => Made::Solid(hinged(framework, shape, hinging, control)?),
            Route::Struts(options) => Made::Struts(kit(&state.plan, shape, options, control)?),
        };
        Ok(Self { of: state.clone(), route, made, scale })
    }

    pub fn sheet(&self) -> Option<&FlatSheet> {
        if let Made::Swelling(sheet) = &self.made { Some(sheet) } else { None }
    }

    /// The shapes that a sheet that swells grows into from flat, the least energy first. Any other product has none.
    pub fn regrow(&self, control: &Control) -> Result<Vec<Regrown>, Unsuited> {
        let thickness = sheet_thickness(&self.of, self.scale);
        self.sheet().map_or(Ok(Vec::new()), |sheet| regrow(sheet, thickness, self.of.positions(), control))
    }

    /// What was mended, if it is made of faces.
    pub fn repairs(&self) -> Option<&Repairs> {
        match &self.made {
            Made::Net(printed) => Some(&printed.net.repairs),
            Made::FlatNet { repairs, .. } => Some(repairs),
            Made::Swelling(sheet) => Some(&sheet.repairs),
            Made::Solid(solid) => Some(&solid.repairs),
            Made::Struts(_) => None,
        }
    }

    pub fn sentences(&self) -> Vec<String> {
        let framework = self.of.framework();
        let names = self.of.framework().names();
        let mut lines = match &self.made {
            Made::Net(printed) => making::net(printed, names),
            Made::FlatNet { pieces, .. } => vec![format!("{}.", making::pieces(*pieces))],
            Made::Swelling(sheet) => making::sheet(sheet, names, self.of.scene.units()),
            Made::Solid(solid) => making::solid(solid, names),
            Made::Struts(kit) => making::kit(kit, names, self.of.scene.units()),
        };
        lines.extend(self.repairs().into_iter().flat_map(|repairs| making::repairs(repairs, names)));
        let omits_braces = !matches!(self.route, Route::Struts(_) | Route::Solid { diameter: Some(_), .. });
        let braces = framework.edges_in_faces().into_iter().filter(|in_face| !in_face).count();
        lines.extend((omits_braces && braces > 0).then(|| format!("Edges in no face are left out: {braces} of them.")));
        lines
    }

    /// What a drawing or a 3MF file takes the lengths to be, if the scene does not say.
    pub fn assumed_size(&self) -> Option<String> {
        let size = self.of.extent() * self.scale;
        self.of
            .scene
            .unit
            .is_none()
            .then(|| format!("The scene has no unit, so the shape is taken as {size:.1} mm across."))
    }

    /// Gives what the user should know about the file.
    pub fn save(&self, path: &Path) -> Result<Vec<String>, FileError> {
        self.route.check(path)?;
        let assumed = self.assumed_size().into_iter();
        match (&self.made, extension(path).as_str()) {
            (Made::Net(printed), _) => save_pages(path, &printed.pages).map(|lost| assumed.chain(lost).collect()),
            (Made::FlatNet { points, faces, .. }, _) => save_mesh(path, points, faces),
            (Made::Swelling(flat), "obj") => save_mesh(path, &flat.points, &flat.pieces.faces),
            (Made::Swelling(flat), "csv") => self.save_table(path, swelling::rows(flat, |vertex| self.name(vertex))),
            (Made::Swelling(flat), "png") => {
                swelling::save_maps(path, flat, self.scale).map(|key| assumed.chain([key]).collect())
            }
            (Made::Swelling(flat), _) => save_pages(path, &[flat.page(self.scale, &self.of.scene.name)])
                .map(|lost| assumed.chain(lost).collect()),
            (Made::Solid(solid), _) => {
                let parts = match solid.hinged.as_deref().map(|hinged| &hinged.materials) {
                    Some([panels, film]) => vec![("panels", panels), ("hinges", film)],
                    None => vec![("solid", &solid.mesh)],
                };
                self.save_solid(path, &solid.mesh, &parts)
            }
            (Made::Struts(Kit { hubs: Some((hubs, _)), .. }), "stl" | "3mf" | "obj" | "ply") => {
                self.save_solid(path, hubs, &[("hubs", hubs)])
            }
            (Made::Struts(kit), _) => self.save_table(path, self.strut_rows(kit)),
        }
    }

    /// 3MF has the `parts`, and any other format the `whole`.
    fn save_solid(&self, path: &Path, whole: &Mesh, parts: &[(&'static str, &Mesh)]) -> Result<Vec<String>, FileError> {
        if extension(path) != "3mf" {
            // Its edges are not the user's lengths, so their rounding is no news unless it spoils the shape.
            let remarks = save_mesh(path, &whole.points, &whole.faces)?;
            return Ok(if whole.suits_single_precision() { Vec::new() } else { remarks });
        }
        write_atomically(path, |out| three_mf::write(out, parts, self.scale))?;
        Ok(self.assumed_size().into_iter().collect())
    }

    fn name(&self, vertex: usize) -> String {
        sheet::as_text(&self.of.framework().names().of(vertex))
    }

    /// A row for each strut, in the order of assembly.
    fn strut_rows(&self, kit: &Kit) -> Vec<Vec<String>> {
        let mut rows =
            vec![["step", "joint", "to", "strut", "cut_length", "length", "rigid", "side"].map(String::from).to_vec()];
        for (number, step) in (1..).zip(kit.steps.iter().filter(|step| !step.edges.is_empty())) {
            let names = self.of.framework().names();
            let side = step.above.map(|bases| {
                sheet::as_text(&format!("sees {} anticlockwise", bases.map(|base| names.of(base)).join(" then ")))
            });
            for &index in &step.edges {
                let edge = kit.frame.edges()[index];
                let group = &kit.groups[kit.group_of[index.0]];
                let [joint, other] =
                    [step.joint, edge.ends[0] + edge.ends[1] - step.joint].map(|vertex| self.name(vertex));
                let [cut_length, length] = [group.cut_length, edge.length].map(|length| format!("{length:?}"));
                rows.push(vec![
                    format!("{number}"),
                    joint,
                    other,
                    group.label.clone(),
                    cut_length,
                    length,
                    step.is_rigid.to_string(),
                    side.clone().unwrap_or_default(),
                ]);
            }
        }
        rows
    }

    fn save_table(&self, path: &Path, mut rows: Vec<Vec<String>>) -> Result<Vec<String>, FileError> {
        if let Some(unit) = self.of.scene.unit {
            rows.iter_mut()
                .enumerate()
                .for_each(|(index, row)| row.push(if index == 0 { "unit" } else { unit.key() }.into()));
        }
        write_atomically(path, |out| {
            sheet::mark_accents(out, self.of.framework().names()).and_then(|()| sheet::write(out, rows))
        })
        .map(|()| Vec::new())
    }
}

/// Gives a warning if the format cannot draw some of the labels.
fn save_pages(path: &Path, pages: &[Page]) -> Result<Option<String>, FileError> {
    write_atomically(path, |out| match extension(path).as_str() {
        "pdf" => pdf::write(out, pages),
        "dxf" => dxf::write(out, &Page::spread(pages, PAGES_ACROSS)),
        _ => svg::write(out, &Page::spread(pages, PAGES_ACROSS)),
    })?;
    Ok(making::illegible(&if extension(path) == "pdf" { pdf::illegible(pages) } else { Vec::new() }))
}

fn save_mesh(path: &Path, points: &[Point], faces: &[[usize; 3]]) -> Result<Vec<String>, FileError> {
    let framework =
        Parts::measured(points, faces.to_vec(), []).build().map_err(|error| Fault::from(error).in_file(path))?;
    Ok(export(path, &Scene::new(framework, None), Some(points))?.iter().map(ToString::to_string).collect())
}
