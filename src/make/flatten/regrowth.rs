//! Growing a flat sheet by its swelling, as a check. The solver gets the sheet and never the surface that it came from.
//!
//! The sheet is buckled in several ways, and each is relaxed as an ever thinner plate. Those that come to rest in different
//! shapes are rivals, and the one of least energy is the likeliest.

use super::registration::Surface;
use super::sheet::FlatSheet;
use crate::Control;
use crate::geometry::{self, Point};
use crate::make::pieces::Unsuited;
use crate::model::{Framework, Parts};
use crate::numerics::minimise::relaxation::Rest;
use crate::solve::global::journal::Journal;
use crate::solve::global::thinning::thinning;
use crate::solve::local::relaxer::Relaxer;
use rayon::prelude::*;

/// Over the sheet's size: its thickness, which is about that of a printed gel, and the height of its first buckle.
const THICKNESS: f64 = 1e-3;
const BUCKLE: f64 = 0.15;
/// The waves of each start. None is a dome.
const WAVES: [u32; 4] = [0, 2, 3, 4];
/// Over their size: shapes nearer than this are one.
const ALIKE: f64 = 0.02;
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
    /// The farthest that any vertex is from the target's surface, over the target's size.
    pub distance: f64,
}

/// The shapes reached, by energy. A mirror image, or the same surface turned in the material, is not listed.
pub fn regrow(sheet: &FlatSheet, target: &[Point], control: &Control) -> Result<Vec<Regrown>, Unsuited> {
    if sheet.points.len() > MOST_VERTICES {
        return Err(Unsuited::TooLarge(sheet.points.len()));
    }
    let mut parts = Parts::measured(&sheet.points, sheet.pieces.faces.clone(), []);
    parts
        .edges
        .iter_mut()
        .for_each(|edge| edge.length *= edge.ends.iter().map(|&end| sheet.swelling[end]).product::<f64>().sqrt());
    let framework = parts.build().map_err(|_| Unsuited::NotFlattened)?;
    let goal: Vec<Point> = sheet.pieces.origins.iter().map(|&origin| target[origin]).collect();
    let size = geometry::size(&goal);
    let starts = WAVES.map(|waves| (waves, control.quiet()));
    let mut reached: Vec<Regrown> =
        starts.par_iter().filter_map(|(waves, control)| grown(&framework, &sheet.points, *waves, control)).collect();
    reached.sort_by(|one, other| one.energy.total_cmp(&other.energy));
    let surface = Surface::new(&framework, &goal);
    let mut rivals = Vec::<Regrown>::new();
    for mut one in reached {
        (one.shape, one.distance) = surface.registered(&one.shape);
        one.distance /= size;

        let is_like = |other: &Regrown| Surface::new(&framework, &other.shape).registered(&one.shape).1 < ALIKE * size;
        if rivals.is_empty() || one.is_stable && !rivals.iter().any(is_like) {
            rivals.push(one);
        }
    }
    if control.is_cancelled() { Err(Unsuited::Cancelled) } else { Ok(rivals) }
}

fn grown(framework: &Framework, flat: &[Point], waves: u32, control: &Control) -> Option<Regrown> {
    let centre = geometry::centroid(flat);
    let size = geometry::size(flat);
    let stretch = framework.mean_length()
        / (framework.edges().iter().map(|edge| edge.span(flat).norm()).sum::<f64>() / framework.edges().len() as f64);
    let radius = flat.iter().map(|point| (point - centre).norm()).fold(0.0, f64::max);
    let buckled = |point: &Point| {
        let offset = point - centre;
        let waves = f64::from(waves);
        let height = BUCKLE * size * (offset.norm() / radius).powi(2) * (waves * offset.y.atan2(offset.x)).cos()
            / waves.max(1.0);
        (offset + Point::z() * height) * stretch
    };
    let mut shape: Vec<Point> = flat.iter().map(buckled).collect();
    let journal = &mut Journal::blank(framework, control);
    let thickness = THICKNESS * size * stretch;
    let mut rest = Rest::Unchecked;
    let mut relaxer = Relaxer::of_plate(framework, thickness, &shape)?;
    for (stage, thickness) in thinning(framework, thickness).into_iter().enumerate() {
        relaxer.set_thickness(thickness);
        if stage == 0 {
            relaxer.approach(&mut shape, None, journal);
        }
        rest = relaxer.rest(&mut shape, journal);
    }
    let energy = relaxer.energy(&shape);
    let strain = framework.max_length_error(&shape);
    Some(Regrown { shape, energy, strain, is_stable: rest == Rest::Minimum, distance: 0.0 })
}
