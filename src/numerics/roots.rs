//! Every root of a function on an interval at whose ends it may behave like a square root.
//!
//! Adaptive sampling brackets the changes of sign, golden-section search looks into each dip, and bisection finishes.

use std::f64::consts::PI;

/// Even samples, and how many times each gap may be halved.
const SAMPLES: usize = 64;
const REFINEMENTS: u32 = 9;
/// A gap is halved while the function bends in it by more than this part of its distance from zero.
const STRAIGHT: f64 = 0.05;
/// A dip is searched if it is no further from zero than this many times its depth.
const PROMISING_DIP: f64 = 4.0;
/// Enough to narrow a gap to the root of round-off at a minimum, and to round-off at a root.
const GOLDEN_STEPS: usize = 40;
const BISECTIONS: usize = 48;

pub struct Roots {
    /// Where the sign changes, in rising order.
    pub crossings: Vec<f64>,
    /// Where the function comes within `touch` of zero without changing sign.
    pub touches: Vec<f64>,
    /// It stays within `near` of zero throughout.
    pub vanishes: bool,
}

pub fn roots(function: &mut dyn FnMut(f64) -> f64, [from, to]: [f64; 2], [near, touch]: [f64; 2]) -> Roots {
    // Cosine spacing makes a square-root end smooth, and crowds samples where roots hide.
    let place = |t: f64| from + (to - from) * (t / 2.0).sin().powi(2);
    let mut at = |t: f64| (t, function(place(t)));
    let mut samples = vec![at(0.0)];
    for i in 1..=SAMPLES {
        let next = at(PI * i as f64 / SAMPLES as f64);
        refine(&mut at, &mut samples, next, REFINEMENTS, near);
    }
    let vanishes = samples.iter().all(|sample| sample.1.abs() <= near);
    let mut touches = Vec::new();
    let mut dips = Vec::new();
    for i in (0..samples.len()).filter(|_| !vanishes) {
        let [left, middle, right] = [i.saturating_sub(1), i, (i + 1).min(samples.len() - 1)].map(|i| samples[i]);
        let sign = middle.1.signum();
        // A dip towards zero may hide a close pair of roots between two samples.
        let rise = (left.1 * sign).max(right.1 * sign) - middle.1 * sign;
        if left.1 * sign >= middle.1 * sign
            && right.1 * sign >= middle.1 * sign
            && middle.1.abs() <= PROMISING_DIP * rise + touch
        {
            let lowest = lowest_between(&mut at, [left.0, right.0], sign);
            if lowest.1 * sign < 0.0 {
                dips.push(lowest);
            } else if lowest.1.abs() <= touch {
                touches.push(place(lowest.0));
            }
        }
    }
    samples.extend(dips);
    samples.sort_by(|one, other| one.0.total_cmp(&other.0));
    let brackets = samples.windows(2).filter(|pair| (pair[0].1 > 0.0) != (pair[1].1 > 0.0) && !vanishes);
    Roots { crossings: brackets.map(|pair| place(bisect(&mut at, pair[0], pair[1]))).collect(), touches, vanishes }
}

type Sample = (f64, f64);

/// Appends samples up to `right`, more densely where the function bends by much of its distance from zero.
fn refine(at: &mut impl FnMut(f64) -> Sample, samples: &mut Vec<Sample>, right: Sample, depth: u32, near: f64) {
    let left = samples[samples.len() - 1];
    let middle = at((left.0 + right.0) / 2.0);
    let bend = (middle.1 - (left.1 + right.1) / 2.0).abs();
    if depth > 0 && bend > near + STRAIGHT * left.1.abs().max(right.1.abs()) {
        refine(at, samples, middle, depth - 1, near);
        refine(at, samples, right, depth - 1, near);
    } else {
        samples.extend([middle, right]);
    }
}

/// Golden-section search for the least of `sign` times the function.
fn lowest_between(at: &mut impl FnMut(f64) -> Sample, [mut low, mut high]: [f64; 2], sign: f64) -> Sample {
    const SHORTER: f64 = 0.381_966_011_250_105;
    let mut best = at(low + SHORTER * (high - low));
    for _ in 0..GOLDEN_STEPS {
        let far = if high - best.0 > best.0 - low { high } else { low };
        let mut probe = at(best.0 + SHORTER * (far - best.0));
        if probe.1 * sign < best.1 * sign {
            std::mem::swap(&mut probe, &mut best);
        }
        if probe.0 > best.0 { high = probe.0 } else { low = probe.0 }
    }
    best
}

fn bisect(at: &mut impl FnMut(f64) -> Sample, mut left: Sample, mut right: Sample) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = at((left.0 + right.0) / 2.0);
        if (middle.1 > 0.0) == (left.1 > 0.0) { left = middle } else { right = middle }
    }
    (left.0 + right.0) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_close_pair_and_a_root_at_a_square_root_end() {
        let mut function = |x: f64| (x.sqrt() - 1e-4) * (x - 0.6) * (x - 0.600_001);
        let found = roots(&mut function, [0.0, 1.0], [1e-15; 2]).crossings;
        assert_eq!(found.len(), 3);
        assert!(found.iter().zip([1e-8, 0.6, 0.600_001]).all(|(root, truth)| (root - truth).abs() < 1e-11));
    }
}
