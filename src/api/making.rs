//! Things to make: nets, sheets that swell, solids and kits of struts. All need ordinary space.

mod seams;

use super::error::Error;
use super::scene::Scene;
use crate::document::making::{self, Made, Route};
use crate::model::Framework;
use crate::use_cases::types::{self, Hinging, KitOptions, Paper};
use crate::use_cases::{making as use_case, opening};
use crate::{Control, Growth};
use std::path::Path;

/// A flat sheet, and the swelling that gives it a framework's lengths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlatSheet {
    /// Each vertex's x and y. The two sides of a cut have vertices of their own.
    pub positions: Vec<[f64; 2]>,
    /// The framework's faces in their order, among these vertices. They are other triangles if it had to be mended, or if some
    /// of its own would be turned over.
    pub faces: Vec<[usize; 3]>,
    /// For each vertex, the framework's own that it stands for.
    pub origins: Vec<usize>,
    /// The factor by which lengths grow at each vertex. An edge grows by the geometric mean of its ends'.
    pub swelling: Vec<f64>,
    /// The framework's vertices at which the material's range falls short, the worst first.
    pub out_of_reach: Vec<usize>,
    /// How many edges were cut, to open a closed surface or a tube, or as the scene's [slits](Scene::with_slits).
    pub cut_edges: usize,
    /// How many faces lie over others, which one sheet cannot do.
    pub overlaps: usize,
    /// Of a [bilayer](Process::bilayer): how its front layer and its back layer swell on each face. One layer has none.
    pub layers: Vec<[Growth; 2]>,
    /// Of a bilayer's two layers together.
    pub thickness: Option<f64>,
    /// The largest relative error of any edge once it has swollen. It is round-off unless faces are coarse or thin.
    pub max_length_error: f64,
    /// Where the material falls short: edges that bring it within reach as [slits](Scene::with_slits), if any were found.
    pub offered_cuts: Vec<[usize; 2]>,
}

/// The flat sheet that swells to the framework's lengths, by a conformal map with a small range of swelling.
///
/// The swelling is centred in the `material`'s least and greatest, if those are given. Otherwise its least is 1.
///
/// # Errors
/// The faces make no surface that can be flattened, the range is not two positive numbers in order, or the space is not the
/// ordinary one.
pub fn flatten(framework: &Framework, material: Option<[f64; 2]>, control: &Control) -> Result<FlatSheet, Error> {
    Ok(FlatSheet::of(&use_case::flatten(framework, material, control)?))
}

impl FlatSheet {
    fn of(flat: &types::FlatSheet) -> Self {
        Self {
            positions: flat.points.iter().map(|point| point.xy().into()).collect(),
            faces: flat.pieces.faces.clone(),
            origins: flat.pieces.origins.clone(),
            swelling: flat.swelling.clone(),
            out_of_reach: flat.out_of_reach(),
            cut_edges: flat.cut_edges(),
            overlaps: flat.overlaps,
            layers: flat.layers.as_ref().map(|bilayer| bilayer.faces.clone()).unwrap_or_default(),
            thickness: flat.layers.as_ref().map(|bilayer| bilayer.thickness),
            max_length_error: flat.length_error,
            offered_cuts: flat.offer.iter().flat_map(|offer| &offer.slits).copied().collect(),
        }
    }
}

/// What to make of a scene. Lengths are in the scene's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Process(Route);

impl Process {
    /// The faces unfolded at true size, on pages of this width and height in millimetres, with or without glue tabs.
    /// It is written as `.pdf`, `.svg` or `.dxf`.
    pub fn net(page: [f64; 2], tabs: bool) -> Self {
        Self(Route::Net(Some(Paper::new(page, tabs))))
    }

    /// The faces unfolded into one flat mesh, which is written as `.obj`.
    pub fn flat_net() -> Self {
        Self(Route::Net(None))
    }

    /// The sheet of [`flatten`]. Its outline is written as `.svg`, `.dxf` or `.pdf`, its swelling as a `.png` mask or a `.csv`
    /// table, and the sheet itself as `.obj`.
    pub fn swelling_sheet(material: Option<[f64; 2]>) -> Self {
        Self(Route::Swelling(material))
    }

    /// The same sheet in two layers, which swell differently and so curl it as the shape is. With no `thickness` it has that of its
    /// [material](crate::Stock), or else one that suits the shape. Its `.png` has six maps, and its `.csv` a row for each face.
    pub fn bilayer(thickness: Option<f64>, material: Option<[f64; 2]>) -> Self {
        Self(Route::Bilayer { material, thickness })
    }

    /// The faces as a closed solid of this `thickness`, and the edges as round struts of this `diameter`. With both, only the
    /// edges in no face are struts. It is written as `.stl`, `.3mf`, `.obj` or `.ply`.
    pub fn solid(thickness: Option<f64>, diameter: Option<f64>) -> Self {
        Self(Route::Solid { thickness, diameter, has_diagonals: true })
    }

    /// The faces as stiff panels on thin hinges, with a thickness for each, laid flat if they unfold. The `clearance` is the gap
    /// between panels beyond what their fold needs, and is otherwise half of a panel's thickness. It is written as a
    /// [solid](Self::solid) is, and its `.3mf` has two materials.
    pub fn hinged(panel: f64, hinge: f64, clearance: Option<f64>) -> Self {
        Self(Route::Hinged(Hinging { panel, hinge, clearance }))
    }

    /// The struts to cut, and the order in which to join them, which is written as `.csv`. Struts are cut to one length if none
    /// then changes by more than the `tolerance`, as a part of itself. A `hub` takes so much from each end.
    pub fn struts(tolerance: f64, hub: f64) -> Self {
        Self(Route::Struts(KitOptions::new(tolerance, hub)))
    }

    /// A [net](Self::net) for a cutter that takes away this width in millimetres, with its folds as rows of short cuts if they are
    /// `perforated`. Any other process stays as it is.
    #[must_use]
    pub fn for_cutter(mut self, kerf: f64, perforated: bool) -> Self {
        if let Route::Net(Some(paper)) = &mut self.0 {
            *paper = Paper { kerf, is_perforated: perforated, ..*paper };
        }
        self
    }

    /// A [kit](Self::struts) or a [solid](Self::solid) without the struts that only cut polygons into triangles. Any other process
    /// stays as it is.
    #[must_use]
    pub fn without_diagonals(mut self) -> Self {
        if let Route::Solid { has_diagonals, .. } | Route::Struts(KitOptions { has_diagonals, .. }) = &mut self.0 {
            *has_diagonals = false;
        }
        self
    }

    /// A [kit](Self::struts) with a hub to print for each joint, whose sockets take struts of this `diameter`. A `hub` of 0 then
    /// stands for the least that will do. The hubs are written as a [solid](Self::solid) is. Any other process stays as it is.
    #[must_use]
    pub fn with_hubs(mut self, diameter: f64) -> Self {
        if let Route::Struts(options) = &mut self.0 {
            options.diameter = Some(diameter);
        }
        self
    }
}

/// Something to make, ready to be written.
#[derive(Clone, Debug)]
pub struct Product(making::Product);

/// What a [`Product`] consists of.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Details {
    /// A net on paper.
    #[non_exhaustive]
    Net {
        /// How many pieces there are to cut out.
        pieces: usize,
        /// How many pages they take.
        pages: usize,
        /// How many pairs of edges are to be joined.
        joints: usize,
        /// How many of those had no room for a tab. Cuts are moved until that is none.
        without_tabs: usize,
        /// How many numbers and names had no room at a size that can be read.
        without_labels: usize,
    },
    /// A net as one flat mesh.
    #[non_exhaustive]
    FlatNet {
        /// Each vertex's x and y.
        positions: Vec<[f64; 2]>,
        /// The triangles among them.
        faces: Vec<[usize; 3]>,
        /// How many pieces they make.
        pieces: usize,
    },
    /// A sheet that swells.
    SwellingSheet(FlatSheet),
    /// A closed mesh to print.
    #[non_exhaustive]
    Solid {
        /// Each vertex's x, y and z.
        positions: Vec<[f64; 3]>,
        /// The triangles among them.
        faces: Vec<[usize; 3]>,
        /// Whether a wall passes through another.
        self_intersects: bool,
        /// How many panels it has, if it is [hinged](Process::hinged).
        panels: Option<usize>,
        /// Whether those were unfolded and laid flat.
        lies_flat: bool,
    },
    /// A kit of struts.
    #[non_exhaustive]
    Struts {
        /// For each length to cut: its label, the length less the hubs, and how many.
        groups: Vec<(String, f64, usize)>,
        /// The most that any strut is changed by the grouping, as a part of itself.
        max_length_change: f64,
        /// Whether the structure stands firm after each joint is added.
        rigid_at_each_step: bool,
        /// What a hub takes from each end of a strut.
        hub: f64,
        /// [Without diagonals](Process::without_diagonals): in how many ways the frame flexes, to first order.
        flexes: Option<usize>,
    },
}

/// A shape that a sheet that swells grows into from flat.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Regrown {
    /// For each vertex of the flat sheet, laid on the shape that was wanted.
    pub positions: Vec<[f64; 3]>,
    /// The farthest that any of them is from that shape's surface, over its size.
    pub distance: f64,
    /// The same for each of them.
    pub distances: Vec<f64>,
    /// Its elastic energy, for a stiffness of 1.
    pub energy: f64,
    /// The largest relative error of any edge.
    pub max_strain: f64,
    /// Whether it was shown to be a minimum of the energy.
    pub stable: bool,
}

/// Makes something of a scene's saved shape, or else of its own or the solver's.
///
/// ```
/// use isomarch::{Details, Process, Scene};
///
/// let kit = isomarch::make(&Scene::open("octahedron-16")?, Process::struts(0.0, 0.0), &Default::default())?;
/// let Details::Struts { groups, .. } = kit.details() else { unreachable!() };
/// assert_eq!(groups.iter().map(|group| group.2).sum::<usize>(), 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The scene has no shape, a size is out of range, the mesh does not suit the process, or the space is not the ordinary one.
pub fn make(scene: &Scene, process: Process, control: &Control) -> Result<Product, Error> {
    use_case::check(process.0, scene.framework().space())?;
    let state = opening::shaped(scene.inner().clone(), control)?;
    Ok(Product(use_case::make(&state.into(), process.0, control)?))
}

impl Product {
    /// What it consists of.
    pub fn details(&self) -> Details {
        match &self.0.made {
            Made::Net(net) => Details::Net {
                pieces: net.net.pieces.len(),
                pages: net.pages.len(),
                joints: net.joints,
                without_tabs: net.without_tabs,
                without_labels: net.without_labels,
            },
            Made::FlatNet { points, faces, pieces, .. } => Details::FlatNet {
                positions: points.iter().map(|point| point.xy().into()).collect(),
                faces: faces.clone(),
                pieces: *pieces,
            },
            Made::Swelling(sheet) => Details::SwellingSheet(FlatSheet::of(sheet)),
            Made::Solid(solid) => Details::Solid {
                positions: solid.mesh.points.iter().map(|&point| point.into()).collect(),
                faces: solid.mesh.faces.clone(),
                self_intersects: solid.crosses_itself,
                panels: solid.hinged.as_ref().map(|hinged| hinged.panels),
                lies_flat: solid.hinged.as_ref().is_some_and(|hinged| hinged.joints.is_some()),
            },
            Made::Struts(kit) => Details::Struts {
                groups: kit.groups.iter().map(|group| (group.label.clone(), group.cut_length, group.count)).collect(),
                max_length_change: kit.largest_change,
                rigid_at_each_step: kit.steps.iter().all(|step| step.is_rigid),
                hub: kit.hub,
                flexes: kit.flexes,
            },
        }
    }

    /// Sentences for a person on what was made, and on what falls short. Their wording may change.
    pub fn remarks(&self) -> Vec<String> {
        self.0.sentences()
    }

    /// Writes the format that the path's extension names, whole or not at all. Gives sentences on what the file assumes.
    ///
    /// # Errors
    /// The [process](Process) has no such format, or the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        Ok(self.0.save(path.as_ref())?)
    }

    /// The shapes that a sheet that swells grows into from flat, the least energy first. Any other product has none.
    ///
    /// # Errors
    /// The work was cancelled.
    pub fn regrow(&self, control: &Control) -> Result<Vec<Regrown>, Error> {
        let told = |grown: types::Regrown| Regrown {
            distance: grown.distance(),
            positions: grown.shape.into_iter().map(Into::into).collect(),
            distances: grown.distances,
            energy: grown.energy,
            max_strain: grown.strain,
            stable: grown.is_stable,
        };
        Ok(use_case::regrow(&self.0, control)?.into_iter().map(told).collect())
    }
}
