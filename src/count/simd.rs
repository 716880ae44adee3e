//! Counting a pure I3 tree with vector instructions, one branch to a lane.
//!
//! This is the step kernel again, over batches of branches stored coordinate by coordinate so that the compiler
//! vectorises it. The instruction set is picked at run time. It gives only clear verdicts, and halts at any other.

use crate::geometry::Point;
use crate::geometry::trilateration::COLLINEAR;
use crate::numerics::tolerances::{AGREEMENT, NEAR_MISS};
use crate::solve::march::order::Plan;
use crate::solve::march::step::flat_band;
use crate::{Control, work};

const BATCH: usize = 256;
/// Deeper trees would not finish, and their batches would outgrow the cache.
const MAX_STEPS: usize = 72;

/// One vertex's x, y and z in each branch. A batch has at most twice as many children.
type Column = [[f64; 2 * BATCH]; 3];

struct Level {
    /// For each column, the vertex it holds: those that this step or a later one leans on.
    vertices: Vec<usize>,
    columns: Vec<Column>,
    /// For each column that changes from branch to branch, its column one level up, or `None` for the new vertex.
    inherited: Vec<(usize, Option<usize>)>,
    references: [usize; 3],
    radii: [f64; 3],
}

struct Meetings {
    foot: [[f64; BATCH]; 3],
    rise: [[f64; BATCH]; 3],
    height_squared: [f64; BATCH],
    alive: [u8; BATCH],
    /// Set once some branch has ended that all but fits.
    near_miss: bool,
}

impl Meetings {
    fn new() -> Box<Self> {
        let plane = [[0.0; BATCH]; 3];
        Box::new(Self { foot: plane, rise: plane, height_squared: [0.0; BATCH], alive: [0; BATCH], near_miss: false })
    }
}

pub enum Halt {
    /// Some branch was too close to call.
    TooClose,
    Stopped,
}

pub struct SimdCounter {
    levels: Vec<Level>,
    meetings: Box<Meetings>,
    arch: pulp::Arch,
}

impl SimdCounter {
    pub fn suits(plan: &Plan) -> bool {
        plan.checks() == 0
            && plan.framework().is_exact()
            && !plan.framework().has_conditions()
            && plan.len() <= MAX_STEPS
    }

    /// A counter for the subtrees that start at step `from`.
    pub fn new(plan: &Plan, from: usize) -> Self {
        let mut levels: Vec<Level> = Vec::new();
        for step in from..plan.len() {
            let links = plan.references(step);
            let varies = |vertex: usize| plan.step_of(vertex).is_some_and(|placed| (from..step).contains(&placed));
            let later = (step..plan.len()).flat_map(|later| plan.references(later)).map(|link| link.vertex());
            let mut vertices: Vec<usize> =
                later.filter(|&v| varies(v)).chain(links.iter().map(|link| link.vertex())).collect();
            vertices.sort_unstable();
            vertices.dedup();
            let above = |vertex: usize| levels.last().and_then(|level| level.vertices.binary_search(&vertex).ok());
            let inherited =
                vertices.iter().enumerate().filter(|entry| varies(*entry.1)).map(|(i, &v)| (i, above(v))).collect();
            levels.push(Level {
                columns: vec![[[0.0; 2 * BATCH]; 3]; vertices.len()],
                inherited,
                references: [0, 1, 2].map(|i| vertices.partition_point(|&v| v < links[i].vertex())),
                radii: [0, 1, 2].map(|i| plan.framework().edges()[links[i].edge()].length),
                vertices,
            });
        }
        Self { levels, meetings: Meetings::new(), arch: pulp::Arch::new() }
    }

    /// Whether any branch so far was dropped that all but fits.
    pub fn has_near_miss(&self) -> bool {
        self.meetings.near_miss
    }

    /// Adds the leaves below the march that stands at `positions` to `leaves`. `go_on` is asked now and then.
    pub fn count(
        &mut self,
        control: &Control,
        positions: &[Point],
        leaves: &mut u64,
        go_on: &mut dyn FnMut(u64) -> bool,
    ) -> Result<(), Halt> {
        for level in &mut self.levels {
            for (column, &vertex) in level.columns.iter_mut().zip(&level.vertices) {
                if (0..3).any(|axis| {
                    column[axis][0] != positions[vertex][axis] || column[axis][2 * BATCH - 1] != positions[vertex][axis]
                }) {
                    (0..3).for_each(|axis| column[axis].fill(positions[vertex][axis]));
                }
            }
        }
        self.descend(control, 0, 1, leaves, go_on)
    }

    fn descend(
        &mut self,
        control: &Control,
        depth: usize,
        branches: usize,
        leaves: &mut u64,
        go_on: &mut dyn FnMut(u64) -> bool,
    ) -> Result<(), Halt> {
        if (self.levels.len() - depth).is_multiple_of(6) && !go_on(*leaves) {
            return Err(Halt::Stopped);
        }
        control.spend(work::SIMD_STEP * branches as u64);
        for start in (0..branches).step_by(BATCH) {
            let levels = &mut self.levels[depth..];
            let meetings = &mut *self.meetings;
            let batch = Batch { levels, meetings, start, size: (branches - start).min(BATCH) };
            let children = self.arch.dispatch(batch).ok_or(Halt::TooClose)?;
            if depth + 1 == self.levels.len() {
                *leaves += children as u64;
            } else if children > 0 {
                self.descend(control, depth + 1, children, leaves, go_on)?;
            }
        }
        Ok(())
    }
}

struct Batch<'a> {
    levels: &'a mut [Level],
    meetings: &'a mut Meetings,
    start: usize,
    size: usize,
}

impl pulp::WithSimd for Batch<'_> {
    /// The number of children, or `None` if a branch is too close to call.
    type Output = Option<usize>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Option<usize> {
        let Self { levels, meetings, start, size } = self;
        let (level, below) = levels.split_first_mut()?;
        let Some(next) = below.first_mut() else { return meet::<false>(level, start, size, meetings) };
        let children = meet::<true>(level, start, size, meetings)?;
        let mut kept = 0;
        for lane in 0..size.min(BATCH) {
            meetings.alive[kept % BATCH] = lane as u8;
            kept += usize::from(meetings.height_squared[lane] > 0.0);
        }
        let alive = &meetings.alive[..kept];
        for &(column, source) in &next.inherited {
            for axis in 0..3 {
                let (above, under) = next.columns[column][axis][..2 * kept].split_at_mut(kept);
                if let Some(source) = source {
                    let source = &level.columns[source][axis][start..start + BATCH];
                    above.iter_mut().zip(alive).for_each(|(to, &lane)| *to = source[usize::from(lane)]);
                    under.copy_from_slice(above);
                } else {
                    for ((above, under), &lane) in above.iter_mut().zip(under).zip(alive) {
                        let foot = meetings.foot[axis][usize::from(lane)];
                        let rise = meetings.rise[axis][usize::from(lane)];
                        *above = foot + rise;
                        *under = foot - rise;
                    }
                }
            }
        }
        Some(children)
    }
}

/// `Trilateration::of` across a batch, operation for operation, so that both give the same bits.
/// The last level needs only the heights, not the points.
#[inline(always)]
fn meet<const POINTS: bool>(level: &Level, start: usize, size: usize, out: &mut Meetings) -> Option<usize> {
    let lanes = |reference: usize, axis: usize| &level.columns[level.references[reference]][axis][start..start + BATCH];
    let ax = lanes(0, 0);
    let ay = lanes(0, 1);
    let az = lanes(0, 2);
    let bx = lanes(1, 0);
    let by = lanes(1, 1);
    let bz = lanes(1, 2);
    let cx = lanes(2, 0);
    let cy = lanes(2, 1);
    let cz = lanes(2, 2);
    let [ra, rb, rc] = level.radii;
    // A stabilised march keeps spheres that miss by no more than this, so only beyond it is the kernel's verdict final.
    let too_close = flat_band(AGREEMENT) * ra.max(rb).max(rc).powi(2);
    // Taking a height h as zero leaves the shortest length r off by h² / 2r.
    let nearly = -2.0 * NEAR_MISS * ra.max(rb).max(rc) * ra.min(rb).min(rc);
    let mut real = 0;
    let mut real_or_nearly = 0;
    let mut clear = 0;
    for i in 0..size.min(BATCH) {
        let ux = bx[i] - ax[i];
        let uy = by[i] - ay[i];
        let uz = bz[i] - az[i];
        let vx = cx[i] - ax[i];
        let vy = cy[i] - ay[i];
        let vz = cz[i] - az[i];
        let uu = ux * ux + uy * uy + uz * uz;
        let vv = vx * vx + vy * vy + vz * vz;
        let nx = uy * vz - uz * vy;
        let ny = uz * vx - ux * vz;
        let nz = ux * vy - uy * vx;
        let area = nx * nx + ny * ny + nz * nz;
        let along_u = (ra - rb) * (ra + rb) + uu;
        let along_v = (ra - rc) * (ra + rc) + vv;
        let wx = vx * along_u - ux * along_v;
        let wy = vy * along_u - uy * along_v;
        let wz = vz * along_u - uz * along_v;
        let half = 0.5 / area;
        let ox = (wy * nz - wz * ny) * half;
        let oy = (wz * nx - wx * nz) * half;
        let oz = (wx * ny - wy * nx) * half;
        let height_squared = ra * ra - (ox * ox + oy * oy + oz * oz);
        real += usize::from(height_squared > 0.0);
        real_or_nearly += usize::from(height_squared > nearly);
        clear += usize::from((height_squared.abs() > too_close) & (area > COLLINEAR * (uu + vv) * (uu + vv)));
        if POINTS {
            let unit = 1.0 / area.sqrt();
            let height = height_squared.abs().sqrt();
            out.height_squared[i] = height_squared;
            out.foot[0][i] = ax[i] + ox;
            out.foot[1][i] = ay[i] + oy;
            out.foot[2][i] = az[i] + oz;
            out.rise[0][i] = nx * unit * height;
            out.rise[1][i] = ny * unit * height;
            out.rise[2][i] = nz * unit * height;
        }
    }
    out.near_miss |= clear == size && real_or_nearly > real;
    (clear == size).then_some(2 * real)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::placement::misfit;
    use crate::geometry::trilateration::{Side, Sphere};
    use crate::solve::march::step::{Places, Step};
    use rand::{RngExt, SeedableRng};

    #[test]
    fn every_lane_agrees_with_the_step_kernel_or_halts() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let mut seen = [0; 3];
        for _ in 0..20_000 {
            let scale = 10f64.powi(random.random_range(-6..6));
            let [a, b, mut c] = [(); 3].map(|()| Point::from_fn(|_, _| random.random_range(-scale..scale)));
            if random.random_bool(0.1) {
                c = a.lerp(&b, 0.3) + c * 10f64.powi(random.random_range(-14..0));
            }
            // Squared heights of either sign and of every size, down to below round-off.
            let foot = a + (b - a) * random.random_range(-1.0..1.0) + (c - a) * random.random_range(-1.0..1.0);
            let lift = random.random_range(-1.0..1.0) * 10f64.powi(random.random_range(-17..1)) * scale * scale;
            let spheres =
                [a, b, c].map(|centre| Sphere::new(centre, ((foot - centre).norm_squared() + lift).abs().sqrt()));

            let level = Level {
                vertices: vec![0, 1, 2],
                columns: [a, b, c].map(|centre| [0, 1, 2].map(|axis| [centre[axis]; 2 * BATCH])).into(),
                inherited: Vec::new(),
                references: [0, 1, 2],
                radii: spheres.map(|sphere| sphere.radius),
            };
            let mut out = Meetings::new();
            let lanes = random.random_range(1..=BATCH);
            let step = Step::of(&spheres);
            let places = step.map(|step| step.places(AGREEMENT));
            match meet::<true>(&level, 0, lanes, &mut out) {
                Some(0) => {
                    assert_eq!(places, Some(Places::None));
                    let misfit = misfit(&step.unwrap().meeting.foot, &spheres) / step.unwrap().reach / NEAR_MISS;
                    assert!(out.near_miss == (misfit < 1.0) || (misfit - 1.0).abs() < 0.05, "{misfit}");
                    seen[0] += 1;
                }
                Some(children) => {
                    assert_eq!((children, places), (2 * lanes, Some(Places::Two)));
                    let above = Point::from_fn(|axis, _| out.foot[axis][lanes - 1] + out.rise[axis][lanes - 1]);
                    assert_eq!(above, step.unwrap().meeting.candidate(Side::Above));
                    seen[1] += 1;
                }
                None => {
                    let is_thin = (b - a).cross(&(c - a)).norm() < 1e-8 * (b - a).norm_squared();
                    assert!(is_thin || places == Some(Places::One));
                    seen[2] += 1;
                }
            }
        }
        assert!(seen.iter().all(|&cases| cases > 2000), "{seen:?}");
    }
}
