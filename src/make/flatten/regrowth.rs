//! Growing a flat sheet by its swelling, as a check. The solver gets the sheet and never the surface that it came from.
//!
//! The sheet is buckled in several ways, and each is relaxed as an ever thinner plate. Those that come to rest in different
//! shapes are rivals, and the one of least energy is the likeliest. A bilayer also grows step by step with no buckle, since its
//! natural curvature takes it out of the plane.

use super::bilayer::natural_curvatures;
use super::registration::Surface;
use super::sheet::FlatSheet;
use crate::geometry::align::Mirror;
use crate::geometry::{self, Point};
use crate::make::pieces::Unsuited;
use crate::model::Framework;
use crate::numerics::minimise::relaxation::Rest;
use crate::solve::global::journal::Journal;
use crate::solve::global::thinning::thinning;
use crate::solve::local::relaxer::Relaxer;
use crate::{Control, work};
use nalgebra::Matrix2;
use rayon::prelude::*;

/// Over the sheet's size: its thickness if none is given, which is about that of a printed gel, and the height of its first buckle.
const THICKNESS: f64 = 1e-3;
const BUCKLE: f64 = 0.15;
/// The waves of each start. None is a dome.
const WAVES: [u32; 4] = [0, 2, 3, 4];
/// A bilayer grows in so many steps, while it is at least this part of its size thick, so that its curvature leads.
const GROWTH_STEPS: u32 = 4;
const THICKNESS_WHILE_GROWING: f64 = 0.1;
/// A bilayer's rivals are sought up to this many vertices, each with this much work. They can only have more energy.
pub const MOST_VERTICES_FOR_RIVALS: usize = 2000;
const RIVAL_BUDGET: u64 = 2 * work::BILLION;
/// Over their size: shapes nearer than this are one.
const ALIKE: f64 = 0.02;
/// Over its size: a sheet that ends this near its target has come back.
const CAME_BACK: f64 = 0.01;
/// More would take minutes.
const MOST_VERTICES: usize = 12_000;

#[derive(Clone, Debug)]
pub struct Regrown {
    /// In the flat sheet's numbering, laid on the target.
    pub shape: Vec<Point>,
    pub energy: f64,
    pub strain: f64,
    /// Whether it was shown to be a minimum.
    pub is_stable: bool,
    /// How far each vertex is from the target's surface, over the target's size.
    pub distances: Vec<f64>,
}

impl Regrown {
    pub fn distance(&self) -> f64 {
        self.distances.iter().copied().fold(0.0, f64::max)
    }

    pub fn has_come_back(&self) -> bool {
        self.distance() <= CAME_BACK
    }

    /// The mesh's vertices that are at least half as far from the target as any is, the farthest first.
    pub fn farthest(&self, sheet: &FlatSheet) -> Vec<usize> {
        let far = self.distance() / 2.0;
        sheet.worst_first(self.distances.iter().copied().enumerate().filter(|entry| entry.1 >= far).collect())
    }
}

#[derive(Clone, Copy)]
enum Start {
    Flat,
    /// With the side to which it first buckles, as 1 or −1.
    Buckled {
        waves: u32,
        side: f64,
    },
}

/// All that the solver gets.
struct Growing<'a> {
    sheet: &'a FlatSheet,
    framework: &'a Framework,
    /// For each face, or none.
    curvatures: Vec<Matrix2<f64>>,
    /// The sheet after an even swelling.
    flat: Vec<Point>,
    thickness: f64,
}

/// The shapes reached, by energy. The same surface turned in the material is not listed, nor is a single layer's mirror image.
/// A bilayer has its own `thickness`.
pub fn regrow(
    sheet: &FlatSheet,
    thickness: Option<f64>,
    target: &[Point],
    control: &Control,
) -> Result<Vec<Regrown>, Unsuited> {
    if sheet.points.len() > MOST_VERTICES {
        return Err(Unsuited::TooLarge(sheet.points.len()));
    }
    let framework = sheet.grown_by(1.0)?;
    let growing = Growing::new(sheet, &framework, thickness);
    let starts = growing.starts(control);
    let mut reached: Vec<Regrown> =
        starts.par_iter().filter_map(|(start, control)| growing.grown(*start, control)).collect();
    reached.sort_by(|one, other| one.energy.total_cmp(&other.energy));
    if control.is_cancelled() {
        return Err(Unsuited::Cancelled);
    }

    let goal = sheet.laid_on(target);
    let size = geometry::size(&goal);
    let surface = Surface::new(&framework, &goal);
    let mirror = if sheet.layers.is_some() { Mirror::Forbidden } else { Mirror::Allowed };
    let mut rivals = Vec::<Regrown>::new();
    for mut one in reached {
        one.shape = surface.registered(&one.shape, mirror).0;
        one.distances = surface.distances(&one.shape).into_iter().map(|distance| distance / size).collect();
        let is_like =
            |other: &Regrown| Surface::new(&framework, &other.shape).registered(&one.shape, mirror).1 < ALIKE * size;
        if rivals.is_empty() || one.is_stable && !rivals.iter().any(is_like) {
            rivals.push(one);
        }
    }
    Ok(rivals)
}

impl<'a> Growing<'a> {
    fn new(sheet: &'a FlatSheet, framework: &'a Framework, thickness: Option<f64>) -> Self {
        let centre = geometry::centroid(&sheet.points);
        let swelling = sheet.mean_swelling();
        let flat: Vec<Point> = sheet.points.iter().map(|point| (point - centre) * swelling).collect();
        let thickness = sheet.layers.as_ref().map(|bilayer| bilayer.thickness).or(thickness);
        Self {
            sheet,
            framework,
            curvatures: sheet.layers.as_ref().map(|bilayer| natural_curvatures(sheet, bilayer)).unwrap_or_default(),
            thickness: thickness.unwrap_or(THICKNESS * geometry::size(&flat)),
            flat,
        }
    }

    fn starts(&self, control: &Control) -> Vec<(Start, Control)> {
        let upwards = WAVES.map(|waves| Start::Buckled { waves, side: 1.0 });
        if self.sheet.layers.is_none() {
            return upwards.map(|start| (start, control.quiet())).into();
        }
        let downwards = [0, 2].map(|waves| Start::Buckled { waves, side: -1.0 });
        let rivals = upwards.into_iter().chain(downwards).filter(|_| self.flat.len() <= MOST_VERTICES_FOR_RIVALS);
        let rivals = rivals.map(|start| (start, control.quiet().budgeted(RIVAL_BUDGET)));
        [(Start::Flat, control.clone())].into_iter().chain(rivals).collect()
    }

    /// For a `framework` that has this `part` of its growth.
    fn relaxer<'b>(&self, framework: &'b Framework, part: f64, shape: &[Point]) -> Option<Relaxer<'b>> {
        let mut relaxer = Relaxer::of_plate(framework, self.thickness, shape)?;
        relaxer.set_natural_curvatures(|face| self.curvatures.get(face).copied().unwrap_or_default() * part);
        Some(relaxer)
    }

    fn grown(&self, start: Start, control: &Control) -> Option<Regrown> {
        let (mut shape, thicknesses) = match start {
            Start::Flat => (self.curled(control)?, vec![self.thickness]),
            Start::Buckled { waves, side } => (self.buckled(waves, side), thinning(self.framework, self.thickness)),
        };
        let journal = &mut Journal::blank(self.framework, control);
        let mut rest = Rest::Unchecked;
        let mut relaxer = self.relaxer(self.framework, 1.0, &shape)?;
        for (stage, thickness) in thicknesses.into_iter().enumerate() {
            relaxer.set_thickness(thickness);
            if stage == 0 {
                relaxer.approach(&mut shape, None, journal);
            }
            rest = relaxer.rest(&mut shape, journal);
        }
        let energy = relaxer.energy(&shape);
        let strain = self.framework.max_length_error(&shape);
        Some(Regrown { shape, energy, strain, is_stable: rest == Rest::Minimum, distances: Vec::new() })
    }

    fn curled(&self, control: &Control) -> Option<Vec<Point>> {
        let mut shape = self.flat.clone();
        let thickness = self.thickness.max(THICKNESS_WHILE_GROWING * geometry::size(&shape));
        for step in (1..=GROWTH_STEPS).take_while(|_| !control.should_stop()) {
            let part = f64::from(step) / f64::from(GROWTH_STEPS);
            let young = self.sheet.grown_by(part).ok()?;
            let mut relaxer = self.relaxer(&young, part, &shape)?;
            relaxer.set_thickness(thickness);
            relaxer.approach(&mut shape, None, &mut Journal::blank(&young, &control.quiet()));
            control.report(step as usize, GROWTH_STEPS as usize + 1);
        }
        Some(shape)
    }

    fn buckled(&self, waves: u32, side: f64) -> Vec<Point> {
        let waves = f64::from(waves);
        let rise = side * BUCKLE * geometry::size(&self.flat) / waves.max(1.0);
        let radius = geometry::points::longest(&self.flat);
        let height = |point: &Point| rise * (point.norm() / radius).powi(2) * (waves * point.y.atan2(point.x)).cos();
        self.flat.iter().map(|point| point + Point::z() * height(point)).collect()
    }
}
