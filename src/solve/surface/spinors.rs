//! A start for a surface: one unit quaternion for each face, turned until neighbours agree on their shared edge.
//!
//! It follows Chern, Knöppel, Pinkall and Schröder, "Shape from Metric" (2018). The first guess is the two lowest
//! eigenvectors of the spinors' Laplacian. Then the mismatch across each edge is minimised, with bending about the edge
//! made ever cheaper than twist. Positions come from a Poisson solve. Faces keep their shapes throughout and cannot pass
//! through a pinch, so this avoids the crumpled minima of a search over positions.

use super::charts::{Charts, next};
use super::poisson::Poisson;
use super::spin_structure::SpinStructure;
use crate::geometry::{Point, enclosed_volume, upside_down};
use crate::model::Framework;
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::residuals::{Residuals, RowSink};
use crate::numerics::sparse::BlockMatrix;
use crate::solve::global::journal::{Journal, Stage};
use nalgebra::{Complex, Quaternion, UnitQuaternion};
use rand::{RngExt, SeedableRng};
use std::collections::BinaryHeap;

type Spinor = Quaternion<f64>;

/// The cost of bending over that of twist, stage by stage. The first two would iron out a start that is nearly right.
pub const BENDINGS: [f64; 4] = [1.0, 0.3, 0.1, 0.03];
pub const GENTLE_BENDINGS: [f64; 2] = [0.1, 0.03];
/// Each stage only has to reach the next one's basin.
const STAGE: SolverSettings = SolverSettings { iterations: 12, damping: 1e-6, tolerance: 0.02, target_cost: 0.0 };
/// The eigenvectors are only a guess, and are smoothed afterwards.
const INVERSE_ITERATIONS: usize = 16;
/// Over the mean diagonal. It makes a matrix with a constant null vector definite, and changes nothing else.
const SHIFT: f64 = 1e-10;
/// The range of an edge's length over the distance between its faces. Slivers would otherwise rule.
const ASPECTS: [f64; 2] = [0.2, 10.0];

/// Two glued faces.
struct Seam {
    faces: [usize; 2],
    /// From each face's chart to the frame of the edge, with the spin structure's sign.
    frames: [Spinor; 2],
    phase: f64,
    weight: f64,
}

fn about_normal(half_angle: f64) -> Spinor {
    Spinor::new(half_angle.cos(), 0.0, 0.0, half_angle.sin())
}

fn seams(charts: &Charts, spin: &SpinStructure) -> Vec<Seam> {
    let seam = |[half, twin]: [usize; 2]| {
        let faces = [half / 3, twin / 3];
        let phase = spin.phases[half];
        let heading = charts.heading(half) / 2.0;
        let aspect = 1.5 * charts.lengths[half].powi(2) / (charts.areas[faces[0]] + charts.areas[faces[1]]);
        let frames = [about_normal(heading), about_normal(heading - phase)];
        Seam { faces, frames, phase, weight: aspect.clamp(ASPECTS[0], ASPECTS[1]).sqrt() }
    };
    charts.seams().map(seam).collect()
}

/// An edge between two pins, which tells its face one direction.
struct Stay {
    face: usize,
    in_chart: Point,
    in_space: Point,
}

fn stays(charts: &Charts, framework: &Framework) -> Vec<Stay> {
    let pin = |half: usize| framework.pin_map().get(&charts.faces[half / 3][half % 3]);
    let stay = |half: usize| {
        let in_space = (pin(next(half))? - pin(half)?).try_normalize(0.0)?;
        Some(Stay { face: half / 3, in_chart: charts.vector(half).normalize(), in_space })
    };
    (0..charts.twins.len()).filter_map(stay).collect()
}

impl Stay {
    fn miss(&self, spinors: &[Spinor]) -> Point {
        UnitQuaternion::new_unchecked(spinors[self.face]) * self.in_chart - self.in_space
    }
}

/// From a gradient with respect to a face's turn in its own chart to one with respect to its Gibbs vector.
fn by_gibbs(turn: &Point, gradient: Point) -> Point {
    (gradient + turn.cross(&gradient)) / (1.0 + turn.norm_squared())
}

/// The mismatch across each seam, and at each stay. A face's unknown is the Gibbs vector of its turn from where it is now.
struct Mismatch<'a> {
    seams: &'a [Seam],
    stays: Vec<Stay>,
    spinors: Vec<Spinor>,
    bending: f64,
}

impl Mismatch<'_> {
    fn turned(&self, turns: &[Point]) -> Vec<Spinor> {
        self.spinors
            .iter()
            .zip(turns)
            .map(|(spinor, turn)| spinor * Spinor::from_parts(1.0, *turn).normalize())
            .collect()
    }

    /// The turn from one face's view of the edge to the other's: a bend about i, and twists about j and k.
    fn across(seam: &Seam, spinors: &[Spinor]) -> Spinor {
        (spinors[seam.faces[0]] * seam.frames[0]).conjugate() * spinors[seam.faces[1]] * seam.frames[1]
    }

    /// Turns every chart in its own plane, which the Laplacian cannot feel, so that as much as can be is bending.
    fn fix_phase(&mut self, charts: &Charts) {
        if !self.stays.is_empty() {
            return;
        }
        let mut sheet_of = vec![0; self.spinors.len()];
        charts
            .sheets
            .iter()
            .enumerate()
            .for_each(|(sheet, faces)| faces.iter().for_each(|&face| sheet_of[face] = sheet));
        let mut squares = vec![Complex::new(0.0, 0.0); charts.sheets.len()];
        for seam in self.seams {
            let turn = Self::across(seam, &self.spinors) * seam.weight;
            squares[sheet_of[seam.faces[0]]] += Complex::new(turn.i, turn.j).powi(2);
        }
        for (spinor, sheet) in self.spinors.iter_mut().zip(sheet_of) {
            *spinor *= about_normal(squares[sheet].im.atan2(squares[sheet].re) / 4.0);
        }
    }
}

impl Residuals for Mismatch<'_> {
    fn free(&self) -> usize {
        self.spinors.len()
    }

    fn cost(&self, turns: &[Point]) -> f64 {
        let spinors = self.turned(turns);
        let cost = |seam: &Seam| {
            let turn = Self::across(seam, &spinors);
            let bend = (turn.w - 1.0).powi(2) + turn.i * turn.i;
            seam.weight.powi(2) * (self.bending.powi(2) * bend + turn.j * turn.j + turn.k * turn.k)
        };
        self.seams.iter().map(cost).chain(self.stays.iter().map(|stay| stay.miss(&spinors).norm_squared())).sum()
    }

    fn rows(&self, turns: &[Point], sink: RowSink) {
        let spinors = self.turned(turns);
        for seam in self.seams {
            let Spinor { coords } = Self::across(seam, &spinors);
            let i = coords.x;
            let j = coords.y;
            let k = coords.z;
            let w = coords.w;
            // A gradient in the edge's frame, taken to the face's chart and then to its unknown.
            let part = |side: usize, gradient: Point| {
                let face = seam.faces[side];
                let frame = seam.frames[side];
                let cos = frame.w * frame.w - frame.k * frame.k;
                let sin = 2.0 * frame.w * frame.k;
                let own =
                    Point::new(cos * gradient.x - sin * gradient.y, sin * gradient.x + cos * gradient.y, gradient.z);
                (face, by_gibbs(&turns[face], own))
            };
            let soft = seam.weight * self.bending;
            let stiff = seam.weight;
            for (value, weight, first, second) in [
                (w - 1.0, soft, [i, j, k], [-i, -j, -k]),
                (i, soft, [-w, -k, j], [w, -k, j]),
                (j, stiff, [k, -w, -i], [k, w, -i]),
                (k, stiff, [-j, i, -w], [-j, i, w]),
            ] {
                sink(value * weight, &[part(0, Point::from(first) * weight), part(1, Point::from(second) * weight)]);
            }
        }
        for stay in &self.stays {
            let miss = stay.miss(&spinors);
            let back = UnitQuaternion::new_unchecked(spinors[stay.face]).inverse();
            for axis in 0..3 {
                let gradient = stay.in_chart.cross(&(back * Point::ith(axis, 2.0)));
                sink(miss[axis], &[(stay.face, by_gibbs(&turns[stay.face], gradient))]);
            }
        }
    }
}

/// The two lowest eigenvectors of each sheet, as quaternions. A complex number is held as a point's x and y.
fn first_guess(charts: &Charts, seams: &[Seam], matrix: &mut BlockMatrix) -> Option<Vec<Spinor>> {
    for seam in seams {
        let (sin, cos) = seam.phase.sin_cos();
        for (from, to) in [(Point::new(-cos, sin, 0.0), Point::x()), (Point::new(-sin, -cos, 0.0), Point::y())] {
            matrix.add_row(&[(seam.faces[0], from * seam.weight), (seam.faces[1], to * seam.weight)]).ok()?;
        }
    }
    matrix.factor(SHIFT * matrix.mean_diagonal().max(1.0)).then_some(())?;
    let mean_area = charts.areas.iter().sum::<f64>() / charts.areas.len() as f64;
    let masses: Vec<f64> = charts.areas.iter().map(|area| area / mean_area.max(f64::MIN_POSITIVE) + SHIFT).collect();
    let mut random = rand_pcg::Pcg64::seed_from_u64(0);
    let mut noise = |_| Point::new(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0), 0.0);
    let mut fields: [Vec<Point>; 2] = [(); 2].map(|()| (0..masses.len()).map(&mut noise).collect());
    let quarter_turn = |value: &Point| Point::z().cross(value);
    for _ in 0..INVERSE_ITERATIONS {
        fields = fields.map(|field| {
            matrix.solve(&field.iter().zip(&masses).map(|(value, mass)| value * *mass).collect::<Vec<_>>())
        });
        let [first, second] = &mut fields;
        for sheet in &charts.sheets {
            let total = |term: &dyn Fn(usize) -> f64| sheet.iter().map(|&face| masses[face] * term(face)).sum::<f64>();
            let normalise = |field: &mut [Point]| {
                let norm = total(&|face| field[face].norm_squared()).sqrt().max(f64::MIN_POSITIVE);
                sheet.iter().for_each(|&face| field[face] /= norm);
            };
            normalise(first);
            let along = total(&|face| second[face].dot(&first[face]));
            let across = total(&|face| second[face].dot(&quarter_turn(&first[face])));
            sheet.iter().for_each(|&face| second[face] -= first[face] * along + quarter_turn(&first[face]) * across);
            normalise(second);
        }
    }
    let spinor = |(one, other): (&Point, &Point)| {
        UnitQuaternion::try_new(Spinor::new(one.x, other.y, other.x, one.y), 0.0)
            .map_or(Spinor::identity(), |unit| *unit)
    };
    Some(fields[0].iter().zip(&fields[1]).map(spinor).collect())
}

/// The faces' turns in a rough `shape`. Each takes the sign that agrees with its neighbours so far.
fn read_off(charts: &Charts, seams: &[Seam], shape: &[Point]) -> Vec<Spinor> {
    let turn = |face: &[usize; 3]| {
        let [a, b, c] = face.map(|corner| shape[corner]);
        let along = (b - a).try_normalize(0.0)?;
        let normal = (b - a).cross(&(c - a)).try_normalize(0.0)?;
        Some(*UnitQuaternion::from_basis_unchecked(&[along, normal.cross(&along), normal]))
    };
    let mut spinors: Vec<Spinor> = charts.faces.iter().map(|face| turn(face).unwrap_or(Spinor::identity())).collect();
    let mut seams_of = vec![Vec::new(); spinors.len()];
    seams.iter().for_each(|seam| seam.faces.iter().for_each(|&face| seams_of[face].push(seam)));
    // The flattest seams are crossed first, since a sharp fold leaves the sign in doubt.
    let mut is_signed = vec![false; spinors.len()];
    let mut queue: BinaryHeap<_> = charts.sheets.iter().map(|sheet| (0, sheet[0], false)).collect();
    while let Some((_, face, is_opposed)) = queue.pop() {
        if std::mem::replace(&mut is_signed[face], true) {
            continue;
        }
        spinors[face] *= if is_opposed { -1.0 } else { 1.0 };
        for seam in &seams_of[face] {
            let agreement = Mismatch::across(seam, &spinors).w;
            queue.push((agreement.abs().to_bits(), seam.faces[0] + seam.faces[1] - face, agreement < 0.0));
        }
    }
    spinors
}

/// A shape that nearly keeps the faces' lengths. `None` without memory.
///
/// Given a `rough` shape on the pins, it starts from that and heeds the pins' directions. Otherwise it ignores them.
pub fn immersed(
    charts: &Charts,
    spin: &SpinStructure,
    rough: Option<&[Point]>,
    bendings: &[f64],
    journal: &mut Journal,
) -> Option<Vec<Point>> {
    let control = journal.control;
    let seams = seams(charts, spin);
    let mut matrix = BlockMatrix::new(charts.faces.len(), seams.iter().map(|seam| seam.faces))?;
    control.spend(INVERSE_ITERATIONS as u64 * matrix.work() / 2);
    let guess = || match rough {
        Some(shape) => Some(read_off(charts, &seams, shape)),
        None => first_guess(charts, &seams, &mut matrix),
    };
    let (poisson, spinors) = rayon::join(|| Poisson::new(charts, journal.framework.vertex_count()), guess);
    let stays = if rough.is_some() { stays(charts, journal.framework) } else { Vec::new() };
    let poisson = poisson?;
    let mut mismatch = Mismatch { seams: &seams, stays, spinors: spinors?, bending: 1.0 };
    mismatch.fix_phase(charts);
    // Of a closed surface's two mirror images, take the one whose faces look outwards.
    let is_closed = journal.framework.is_closed();
    let positions = |spinors: &[Spinor]| {
        let shape = poisson.positions(spinors);
        if is_closed && enclosed_volume(&charts.faces, &shape) < 0.0 { upside_down(&shape) } else { shape }
    };
    journal.note(Stage::Start, || positions(&mismatch.spinors));
    for &bending in bendings.iter().take_while(|_| !control.should_stop()) {
        let mut turns = vec![Point::zeros(); charts.faces.len()];
        mismatch.bending = bending;
        levenberg_marquardt::descend(&mismatch, &mut matrix, &mut turns, STAGE, control, &mut |turns| {
            journal.note(Stage::Turning, || positions(&mismatch.turned(turns)));
        });
        mismatch.spinors = mismatch.turned(&turns);
        // While bending costs as much as twist, nothing holds the phase.
        if bending == 1.0 {
            mismatch.fix_phase(charts);
        }
    }
    Some(positions(&mismatch.spinors))
}
