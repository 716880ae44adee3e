//! The string method: a chain of shapes between two others slides downhill, at right angles to itself, and is spaced out
//! evenly again after each step. It ends along a path of least energy, which crosses each ridge at a saddle.
//!
//! The tangent at an image points to its higher neighbour, which keeps the chain from kinking on a slope.

use super::landscape::{Image, Landscape};
use crate::geometry::Point;
use crate::geometry::points::{distance, dot, lerp, plus};

use rand::{RngExt, SeedableRng};

/// The string has so many segments, and half as many while it is far from its place.
pub const SEGMENTS: usize = 32;
/// A step reaches at most this part of the way to the nearer neighbour. With more, the string zigzags.
const REACH: f64 = 0.5;
const MOST_SWEEPS: usize = 150;
/// Once it is refined, those images that are this part of the way up to its top get so many more.
const HIGH: f64 = 0.4;
const SETTLING_SWEEPS: usize = 6;
/// It has settled once this many sweeps together change its mean and its greatest energy by less than this part.
const CALM_SWEEPS: usize = 4;
const CALM: f64 = 2e-3;
/// Over the distance between the ends: how far a start bows from straight, in turn. Even the first must leave any symmetry.
const BOWS: [f64; 4] = [0.03, 0.03, 0.15, 0.4];
/// In a staggered start, the last vertex waits for this part of the way.
const STAGGER: f64 = 0.6;
/// A straight segment may rise above its ends by this part of the barrier. The whole may have so many images.
const BUMP: f64 = 2e-3;
const MOST_IMAGES: usize = 400;
/// Well below the top it may rise by this part of its depth there, since it then hides nothing.
const BUMP_BELOW: f64 = 0.05;
/// A new image takes so many steps, and stays within this part of its segment's length, so that both halves are shorter.
const MIDPOINT_STEPS: usize = 4;
const MIDPOINT_REACH: f64 = 0.4;

/// A first string. With an odd `seed` the vertices move one after another, as a wave that sweeps across the shape.
pub fn start(landscape: &Landscape, [from, to]: [&[Point]; 2], seed: u64) -> Vec<Image> {
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    let free = landscape.potential.unknowns();
    let mut draw = || Point::from_fn(|_, _| random.random_range(-1.0..1.0));
    let sweep = draw();
    let moves = plus(to, -1.0, from);
    let bow: Vec<Point> = moves[..free].iter().map(|moved| draw() * moved.norm()).collect();
    let mut order: Vec<usize> = (0..free).collect();
    order.sort_by(|&a, &b| from[a].dot(&sweep).total_cmp(&from[b].dot(&sweep)));
    // Each vertex waits for the share of the whole move that is made before it.
    let mut waits = vec![0.0; from.len()];
    let mut before = 0.0;
    let total = dot(&moves, &moves);
    for vertex in order {
        waits[vertex] = (before + moves[vertex].norm_squared() / 2.0) / total;
        before += moves[vertex].norm_squared();
    }
    let stagger = if seed % 2 == 1 { STAGGER } else { 0.0 };
    let image = |index: usize| {
        let part = index as f64 / (SEGMENTS / 2) as f64;
        let own_part = |vertex: usize| ((part - stagger * waits[vertex]) / (1.0 - stagger)).clamp(0.0, 1.0);
        let points: Vec<Point> =
            (0..from.len()).map(|vertex| from[vertex] + moves[vertex] * own_part(vertex)).collect();
        landscape.image(plus(&points, BOWS[seed as usize % BOWS.len()] * 4.0 * part * (1.0 - part), &bow))
    };
    (0..=SEGMENTS / 2).map(image).collect()
}

/// The distance along the string to each image.
pub fn stations(string: &[Image]) -> Vec<f64> {
    let mut stations = vec![0.0];
    for pair in string.windows(2) {
        stations.push(stations[stations.len() - 1] + distance(&pair[0].points, &pair[1].points));
    }
    stations
}

/// The same string in so many equal `segments`, with no rigid motion from one image to the next.
pub fn respaced(landscape: &Landscape, mut string: Vec<Image>, segments: usize) -> Vec<Image> {
    for index in 1..string.len() {
        if let Some(motion) = landscape.alignment(&string[index].points, &string[index - 1].points) {
            landscape.carry(&motion, &mut string[index].points);
        }
    }
    let stations = stations(&string);
    let last = string.len() - 1;
    let inner = (1..segments).map(|index| {
        let station = stations[last] * index as f64 / segments as f64;
        let after = stations.partition_point(|&other| other <= station).clamp(1, last);
        let part = (station - stations[after - 1]) / (stations[after] - stations[after - 1]).max(f64::MIN_POSITIVE);
        let nearer = &string[if part < 0.5 { after - 1 } else { after }];
        landscape.moved(nearer, lerp(&string[after - 1].points, &string[after].points, part))
    });
    [string[0].clone()].into_iter().chain(inner).chain([string[last].clone()]).collect()
}

/// Lets each image that has the `least_energy` slide one step, but for the ends.
fn sweep(landscape: &mut Landscape, string: &mut [Image], least_energy: f64) {
    for index in 1..string.len() - 1 {
        if string[index].energy < least_energy {
            continue;
        }
        let [before, here, after] = [index - 1, index, index + 1].map(|index| &string[index]);
        let (from, to) = match (before.energy > here.energy, after.energy > here.energy) {
            (true, false) => (before, here),
            (false, true) => (here, after),
            _ => (before, after),
        };
        let tangent = plus(&to.points, -1.0, &from.points);
        let spacing = distance(&before.points, &here.points).min(distance(&here.points, &after.points));
        if let [before, here, after] = &mut string[index - 1..=index + 1] {
            landscape.slide(here, [&before.points, &after.points], &tangent, REACH * spacing);
        }
    }
}

/// Gives a string of about so many segments in place of another.
pub type Spacing = fn(&Landscape, Vec<Image>, usize) -> Vec<Image>;

/// Relaxes the string until it is calm or the control stops it.
pub fn relaxed(landscape: &mut Landscape, mut string: Vec<Image>, spacing: Spacing) -> Vec<Image> {
    let first = (string.len() - 1).min(SEGMENTS);
    for segments in [SEGMENTS / 2, SEGMENTS].into_iter().filter(|&segments| segments >= first) {
        let mut history: Vec<[f64; 2]> = Vec::new();
        for _ in 0..MOST_SWEEPS {
            string = spacing(landscape, string, segments);
            sweep(landscape, &mut string, f64::NEG_INFINITY);
            let energies = || string.iter().map(|image| image.energy);
            let now = [energies().sum(), energies().fold(f64::NEG_INFINITY, f64::max)];
            let earlier = history.len().checked_sub(CALM_SWEEPS).map(|sweep| history[sweep]);
            let is_calm =
                earlier.is_some_and(|then| (0..2).all(|kind| (then[kind] - now[kind]).abs() <= CALM * now[kind].abs()));
            if is_calm || landscape.control.should_stop() {
                break;
            }
            history.push(now);
        }
    }
    string
}

/// A few sweeps of the higher images, which leave the spacing as it is.
pub fn settle(landscape: &mut Landscape, string: &mut [Image]) {
    for _ in 0..SETTLING_SWEEPS {
        if !landscape.control.is_cancelled() {
            let top = string[highest(string)].energy;
            sweep(landscape, string, floor(string) + HIGH * (top - floor(string)));
        }
    }
}

/// The energy of the higher end.
pub fn floor(string: &[Image]) -> f64 {
    string[0].energy.max(string[string.len() - 1].energy)
}

pub fn highest(string: &[Image]) -> usize {
    (0..string.len()).fold(0, |top, index| if string[index].energy > string[top].energy { index } else { top })
}

/// The greatest energy met on the straight way between two images.
pub fn peak_between(landscape: &Landscape, one: &Image, other: &Image) -> f64 {
    const PARTS: usize = 6;
    let inner = (1..PARTS).map(|part| landscape.energy(&lerp(&one.points, &other.points, part as f64 / PARTS as f64)));
    inner.fold(one.energy.max(other.energy), f64::max)
}

/// Adds images wherever the straight way between two rises above both, so that no ridge hides between them.
pub fn refine(landscape: &mut Landscape, string: &mut Vec<Image>) {
    let floor = floor(string);
    let mut peaks: Vec<f64> = string.windows(2).map(|pair| peak_between(landscape, &pair[0], &pair[1])).collect();
    while string.len() < MOST_IMAGES && !landscape.control.is_cancelled() {
        let top = string[highest(string)].energy;
        let excess = |index: usize| {
            let allowed = (BUMP * (top - floor)).max(BUMP_BELOW * (top - peaks[index]));
            peaks[index] - string[index].energy.max(string[index + 1].energy) - allowed
        };
        let worst = (0..peaks.len()).fold(0, |worst, index| if excess(index) > excess(worst) { index } else { worst });
        if excess(worst) <= 0.0 {
            return;
        }
        let one = &string[worst];
        let other = &string[worst + 1];
        let tangent = plus(&other.points, -1.0, &one.points);
        let centre = lerp(&one.points, &other.points, 0.5);
        let reach = MIDPOINT_REACH * dot(&tangent, &tangent).sqrt();
        let mut middle = landscape.moved(one, centre.clone());
        for _ in 0..MIDPOINT_STEPS {
            let mut next = middle.clone();
            landscape.slide(&mut next, [&one.points, &other.points], &tangent, reach / 3.0);
            if distance(&next.points, &centre) > reach {
                break;
            }
            middle = next;
        }
        string.insert(worst + 1, middle);
        peaks.splice(
            worst..=worst,
            string[worst..worst + 3].windows(2).map(|pair| peak_between(landscape, &pair[0], &pair[1])),
        );
    }
}
