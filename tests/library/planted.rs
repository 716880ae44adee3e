//! Lengths measured on a known shape, however special or rounded, never get a false count.
//!
//! `ISOMARCH_PLANTED=10000 cargo test --no-default-features planted -- --nocapture` runs that many of each kind.

use crate::support::*;
use isomarch::internal::geometry::align::{Mirror, aligned};
use isomarch::internal::geometry::{Point, farthest_apart, spanning_points};
use isomarch::internal::model::{Edge, Parts};
use isomarch::internal::solve::Problem;
use isomarch::internal::work;
use isomarch::{Completeness, Count, Framework};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A generically rigid graph, grown by Henneberg's two moves, with up to two edges to spare.
fn rigid_graph(random: &mut Random, count: usize) -> Vec<[usize; 2]> {
    let mut bars: BTreeSet<[usize; 2]> = (0..4).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    for vertex in 4..count {
        let mut ends = BTreeSet::new();
        if random.random_bool(0.4) {
            let split = **bars.iter().collect::<Vec<_>>().choose(random).unwrap();
            bars.remove(&split);
            ends.extend(split);
        }
        let wanted = 3 + ends.len() / 2;
        while ends.len() < wanted {
            ends.insert(random.random_range(0..vertex));
        }
        bars.extend(ends.into_iter().map(|end| [end, vertex]));
    }
    for _ in 0..random.random_range(0..3) {
        let b = random.random_range(1..count);
        bars.insert([random.random_range(0..b), b]);
    }
    bars.into_iter().collect()
}

fn framework(shape: &[Point], bars: &[[usize; 2]], decimals: Option<i32>) -> Arc<Framework> {
    let mut parts = Parts::measured(shape, Vec::new(), bars.iter().copied());
    if let Some(scale) = decimals.map(|decimals| 10f64.powi(decimals)) {
        parts.edges.iter_mut().for_each(|edge: &mut Edge| edge.length = (edge.length * scale).round() / scale);
        parts.tolerance = parts.edges.iter().map(|edge| 0.5 / scale / edge.length).fold(0.0, f64::max);
    }
    Arc::new(parts.build().unwrap())
}

/// The count, once it is shown to say nothing false about the planted `shape`.
fn checked(framework: &Arc<Framework>, shape: &[Point]) -> Result<Count, String> {
    let control = || free().budgeted(work::BILLION);
    let problem = Problem::new(framework);
    let count = isomarch::internal::count::count(&problem, None, Some(500), &control()).unwrap();
    let Some(number) = count.to_u64().filter(|_| count.completeness() != Completeness::LowerBound) else {
        return Ok(count);
    };
    let mut listed = Vec::new();
    problem.list(&control(), &mut |shape| {
        listed.push(shape);
        true
    });
    let is_planted = |other: &Vec<Point>| farthest_apart(&aligned(other, shape, Mirror::Forbidden), shape) < 2e-3;
    let is_solid = framework.is_exact() && spanning_points(shape).len() == 4;
    match () {
        () if number == 0 => Err("counts 0".into()),
        () if listed.len() as u64 != number => Err(format!("counts {number} and lists {}", listed.len())),
        () if !listed.iter().all(|other| framework.admits(other)) => Err("lists a shape that breaks a length".into()),
        () if framework.is_exact() && !listed.iter().any(is_planted) => Err("misses the planted shape".into()),
        () if is_solid && number == 1 => Err("misses the mirror image".into()),
        () => Ok(count),
    }
}

fn is_finished(count: &Count) -> bool {
    count.completeness() != Completeness::LowerBound
}

/// Runs `case` on each seed. It gives whether the count finished, which it must in at least the part `finishing`.
fn for_seeds(kind: &str, finishing: f64, case: impl Fn(&mut Random) -> Result<bool, String> + Sync) {
    let cases: u64 = std::env::var("ISOMARCH_PLANTED").map_or(30, |cases| cases.parse().unwrap());
    let results: Vec<_> = (0..cases).into_par_iter().map(|seed| (seed, case(&mut random(seed)))).collect();
    let finished = results.iter().filter(|result| result.1 == Ok(true)).count();
    let false_ones: Vec<_> = results.iter().filter(|result| result.1.is_err()).collect();
    println!("{kind}: {finished} of {cases} finished, {} false", false_ones.len());
    assert!(false_ones.is_empty(), "{false_ones:?}");
    assert!(finished as f64 >= finishing * cases as f64, "only {finished} finished");
}

fn exact_case(random: &mut Random, shape: &[Point]) -> Result<bool, String> {
    checked(&framework(shape, &rigid_graph(random, shape.len()), None), shape).map(|count| is_finished(&count))
}

fn some_points(random: &mut Random) -> Vec<Point> {
    let count = random.random_range(5..9);
    random_points(random, count).into_iter().map(|point| point * 5.0).collect()
}

#[test]
fn rounded_lengths_get_no_false_count() {
    for_seeds("rounded", 0.85, |random| {
        let shape = some_points(random);
        let framework = framework(&shape, &rigid_graph(random, shape.len()), Some(random.random_range(2..5)));
        checked(&framework, &shape).map(|count| is_finished(&count))
    });
}

#[test]
fn points_on_a_lattice_get_no_false_count() {
    for_seeds("lattice", 0.8, |random| {
        let count = random.random_range(6..9);
        let sites = rand::seq::index::sample(random, 27, count).into_iter();
        let shape: Vec<_> =
            sites.map(|site| Point::from([site % 3, site / 3 % 3, site / 9].map(|x| x as f64))).collect();
        exact_case(random, &shape)
    });
}

#[test]
fn flat_shapes_get_no_false_count() {
    for_seeds("flat", 0.5, |random| {
        let shape: Vec<_> = some_points(random).iter().map(|point| Point::new(point.x, point.y, 0.0)).collect();
        exact_case(random, &shape)
    });
}

#[test]
fn points_in_line_get_no_false_count() {
    for_seeds("collinear", 0.5, |random| {
        let mut shape = some_points(random);
        for vertex in 2..random.random_range(3..5) {
            shape[vertex] = shape[0].lerp(&shape[1], random.random_range(-1.0..2.0));
        }
        shape.shuffle(random);
        exact_case(random, &shape)
    });
}

#[test]
fn a_finished_count_does_not_depend_on_the_numbering() {
    for_seeds("renumbered", 0.85, renumbered_case);
    // Each of these has shapes that only just fit their tolerance.
    for seed in [381, 1263] {
        renumbered_case(&mut random(seed)).unwrap();
    }
}

fn renumbered_case(random: &mut Random) -> Result<bool, String> {
    let shape = some_points(random);
    let bars = rigid_graph(random, shape.len());
    let mut numbers: Vec<usize> = (0..shape.len()).collect();
    numbers.shuffle(random);
    let mut other_shape = shape.clone();
    numbers.iter().zip(&shape).for_each(|(&number, &point)| other_shape[number] = point);
    let other_bars: Vec<_> = bars.iter().map(|bar| bar.map(|end| numbers[end])).collect();
    let decimals = random.random_bool(0.5).then_some(4);
    let one = checked(&framework(&shape, &bars, decimals), &shape)?;
    let other = checked(&framework(&other_shape, &other_bars, decimals), &other_shape)?;
    let are_finished = is_finished(&one) && is_finished(&other);
    match are_finished && one.to_u64() != other.to_u64() {
        true => Err(format!("counts {one} and {other}, to {decimals:?} decimals")),
        false => Ok(are_finished),
    }
}

/// A table of a planted shape, rounded to so many decimals, with its first three vertices pinned if it `has_pins`.
fn table(shape: &[Point], bars: &[[usize; 2]], numbers: &[usize], decimals: i32, has_pins: bool) -> Framework {
    let mut renumbered = shape.to_vec();
    numbers.iter().zip(shape).for_each(|(&number, &point)| renumbered[number] = point);
    let bars: Vec<_> = bars.iter().map(|bar| bar.map(|end| numbers[end])).collect();
    let pins: Vec<_> = (0..3).filter(|_| has_pins).map(|vertex| (numbers[vertex], shape[vertex].into())).collect();
    framework(&renumbered, &bars, Some(decimals)).with_pins(&pins).unwrap()
}

/// Half of the shapes are their own mirror images, which puts many fours of their vertices in a plane.
fn moved_case(random: &mut Random) -> Result<bool, String> {
    let mut shape = some_points(random);
    if random.random_bool(0.5) {
        (1..shape.len())
            .step_by(2)
            .for_each(|vertex| shape[vertex] = shape[vertex - 1].component_mul(&Point::new(1.0, 1.0, -1.0)));
        shape.shuffle(random);
    }
    let bars = rigid_graph(random, shape.len());
    let mut numbers: Vec<usize> = (0..shape.len()).collect();
    let decimals = random.random_range(3..6);
    let has_pins = random.random_bool(0.5);
    let one = table(&shape, &bars, &numbers, decimals, has_pins);
    numbers.shuffle(random);
    let [shift, turn] = random_points(random, 2)[..] else { unreachable!() };
    let moved: Vec<Point> =
        shape.iter().map(|point| nalgebra::Rotation3::new(turn * 3.0) * point + shift * 10.0).collect();
    let other = table(&moved, &bars, &numbers, decimals, has_pins);

    let counts = [one, other].map(|table| isomarch::count(&table, &free().budgeted(100 * work::MILLION)).unwrap());
    let [one, other] = counts.each_ref().map(|count| count.range().or(count.to_u64().map(|number| [number; 2])));
    let says = || format!("counts {} and {}, in {one:?} and {other:?}, to {decimals} decimals", counts[0], counts[1]);
    match one.zip(other) {
        _ if counts.iter().any(|count| is_finished(count) && count.to_u64() == Some(0)) => Err(says()),
        _ if !counts.iter().all(is_finished) => Ok(false),
        Some((one, other)) if one[0] > other[1] || other[0] > one[1] => Err(says()),
        None if one != other => Err(says()),
        _ => Ok(true),
    }
}

#[test]
fn a_rounded_table_that_is_renumbered_and_moved_has_the_same_count_or_range() {
    for_seeds("moved", 0.7, moved_case);
}
