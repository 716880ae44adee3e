//! Proved counts, against published numbers, the other searches, and renumbered copies.

use crate::support::*;
use isomarch::internal::algebraic::bounds::laman::laman_number;
use isomarch::internal::space::engine::engine;
use isomarch::internal::work;
use isomarch::{Completeness, Framework, Proof, Unproved};
use rand::RngExt;
use rand::seq::SliceRandom;

const PRISM: [[usize; 2]; 9] = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]];

fn certify(framework: &Framework) -> Proof {
    isomarch::certify(framework, &free()).unwrap()
}

/// With the lengths of random points, to six places.
fn with_lengths(bars: &[[usize; 2]], dimension: usize, seed: u64) -> Framework {
    let mut random = random(seed);
    let count = bars.iter().flatten().max().unwrap() + 1;
    let points: Vec<Vec<f64>> =
        (0..count).map(|_| (0..dimension).map(|_| random.random_range(0.0..1.0)).collect()).collect();
    let length =
        |[a, b]: [usize; 2]| points[a].iter().zip(&points[b]).map(|(p, q)| (p - q).powi(2)).sum::<f64>().sqrt();
    let edges: Vec<_> = bars.iter().map(|&bar| (bar[0], bar[1], (length(bar) * 1e6).round() / 1e6)).collect();
    Framework::new(count, &[], &edges, &[]).unwrap().in_space(dimension, 0.0).unwrap()
}

/// Each vertex is joined to as many earlier ones as there are dimensions, or with this chance to one more, in place of an edge.
fn henneberg(count: usize, dimension: usize, chance: f64, seed: u64) -> Vec<[usize; 2]> {
    let mut random = random(seed);
    let mut bars: Vec<[usize; 2]> = (0..=dimension).flat_map(|a| (0..a).map(move |b| [b, a])).collect();
    for vertex in dimension + 1..count {
        let mut ends = Vec::new();
        if random.random_bool(chance) {
            ends.extend(bars.swap_remove(random.random_range(0..bars.len())));
        }
        let mut others: Vec<usize> = (0..vertex).filter(|other| !ends.contains(other)).collect();
        others.shuffle(&mut random);
        ends.extend(others.into_iter().take(dimension - ends.len() / 2));
        bars.extend(ends.into_iter().map(|end| [end, vertex]));
    }
    bars
}

/// Two rings joined as an antiprism, with a cap on each.
fn gyroelongated(ring: usize) -> Vec<[usize; 2]> {
    let around = 2 * ring;
    (0..around)
        .flat_map(|own| [[own, (own + 1) % around], [own, (own + 2) % around], [own, around + own % 2]])
        .collect()
}

fn renumbered(framework: &Framework, seed: u64) -> Framework {
    let mut numbers: Vec<usize> = (0..framework.vertex_count()).collect();
    numbers.shuffle(&mut random(seed));
    let edges: Vec<_> =
        framework.edges().iter().map(|edge| (numbers[edge.ends[0]], numbers[edge.ends[1]], edge.length)).collect();
    Framework::new(numbers.len(), &[], &edges, &[])
        .unwrap()
        .in_space(framework.dimension(), framework.curvature())
        .unwrap()
}

#[test]
fn laman_numbers_are_the_published_ones() {
    let number = |bars: &[[usize; 2]]| {
        laman_number(&bars.iter().map(|bar| bar.map(|end| end as u8)).collect::<Vec<_>>(), &free())
    };
    let bipartite: Vec<[usize; 2]> = (0..3).flat_map(|a| (3..6).map(move |b| [a, b])).collect();
    assert_eq!([number(&PRISM), number(&bipartite)], [Some(24), Some(16)]);
    assert_eq!(number(&henneberg(9, 2, 0.0, 1)), Some(1 << 7));
    // No graph of seven vertices has more than 56.
    let most = (0..300).filter_map(|seed| number(&henneberg(7, 2, 0.9, seed))).max();
    assert_eq!(most, Some(56));
}

#[test]
fn complex_counts_are_the_published_ones_in_each_space() {
    let prism = with_lengths(&PRISM, 2, 1);
    let cases = [
        (prism.in_space(2, 0.5).unwrap(), 32),
        (prism.in_space(2, -0.5).unwrap(), 32),
        (prism, 24),
        (isomarch::open("bipyramid-48").unwrap(), 48),
        (with_lengths(&gyroelongated(4), 3, 2), 2560),
    ];
    for (framework, complex) in cases {
        let proof = certify(&framework);
        assert!(proof.count().is_certified(), "{:?}", proof.remarks());
        assert_eq!((proof.complex_embeddings(), proof.upper_bound()), (Some(complex), Some(complex.to_string())));
        // An ordinary list has as many, and each keeps the lengths.
        let mut listed = 0;
        let completeness = isomarch::for_each_embedding(&framework, &free(), |shape| {
            listed += 1;
            shape.max_length_error() < 1e-9
        });
        assert_eq!((listed, completeness), (proof.proved_embeddings(), Completeness::Numerical));
    }
    assert_eq!(certify(&isomarch::open("bipyramid-48").unwrap()).proved_embeddings(), 48);
}

#[test]
fn random_graphs_agree_with_the_march_the_loops_and_renumbered_copies() {
    let mut certified = 0;
    for seed in 0..60 {
        let dimension = [2, 3, 3, 4][seed as usize % 4];
        let bars = henneberg(6 + seed as usize % 3, dimension, [0.0, 0.8, 0.8][seed as usize / 20], seed);
        let framework = with_lengths(&bars, dimension, seed);
        let proof = certify(&framework);
        let copy = certify(&renumbered(&framework, seed));
        let told = |proof: &Proof| (proof.count().to_u64(), proof.complex_embeddings());
        assert_eq!(told(&proof), told(&copy), "seed {seed}");
        assert!([None, Some(Unproved::BoundNotMet)].contains(&proof.obstacle()), "seed {seed}: {:?}", proof.remarks());
        assert!(proof.obstacle().is_none() || (dimension > 2 && seed >= 20), "seed {seed}");
        certified += usize::from(proof.count().is_certified());

        let searched =
            engine(&framework.into()).count_by_search(None, None, &free().budgeted(work::BILLION / 5)).unwrap();
        match searched.completeness() {
            Completeness::LowerBound => assert!(searched.to_u64() <= proof.count().to_u64(), "seed {seed}"),
            _ => assert_eq!(searched.to_u64(), proof.count().to_u64(), "seed {seed}"),
        }
    }
    assert!(certified >= 50, "{certified}");
}

#[test]
fn monodromy_meets_the_laman_number_where_triangles_can_be_turned_over() {
    for seed in 0..25 {
        let proof = certify(&with_lengths(&henneberg(11, 2, 0.85, seed), 2, seed));
        assert!(proof.count().is_certified(), "seed {seed}: {:?}", proof.remarks());
    }
}

#[test]
fn the_counts_of_rigid_parts_multiply() {
    // Each octahedron stands on a face of the last, and has 16 complex shapes on it.
    let ring = |level: usize| (0..3).map(move |corner| [3 * level + corner, 3 * level + (corner + 1) % 3]);
    let struts = |level: usize| ring(level).flat_map(|[a, b]| [[a, a + 3], [a, b + 3]]);
    let tower: Vec<_> = (0..4).flat_map(ring).chain((0..3).flat_map(struts)).collect();
    let proof = certify(&with_lengths(&tower, 3, 5));
    assert!(proof.count().is_certified() && proof.complex_embeddings() == Some(16 * 16 * 16));
}

#[test]
fn a_long_march_is_walked_in_intervals_and_a_longer_one_is_refused() {
    let march = with_lengths(&henneberg(24, 3, 0.0, 3), 3, 3);
    let proof = certify(&march);
    assert!(proof.count().is_certified() && proof.complex_embeddings().is_none(), "{:?}", proof.remarks());
    assert_eq!(proof.count().to_u64(), count(&march).to_u64());

    let proof = certify(&with_lengths(&gyroelongated(7), 3, 1));
    assert_eq!(proof.obstacle(), Some(Unproved::TooMany));
    assert!(proof.upper_bound().unwrap().parse::<u64>().unwrap() > 1 << 20);
}

#[test]
fn special_lengths_are_not_certified_and_are_named() {
    let plane = |edges: &[(usize, usize, f64)]| {
        let count = edges.iter().map(|edge| edge.0.max(edge.1)).max().unwrap() + 1;
        certify(&Framework::new(count, &[], edges, &[]).unwrap().in_space(2, 0.0).unwrap())
    };
    // 0.1 + 0.2 is 0.3 as written, and is not in binary.
    let straight = plane(&[(0, 1, 0.3), (0, 2, 0.1), (1, 2, 0.2)]);
    assert_eq!((straight.obstacle(), straight.count().to_u64()), (Some(Unproved::MultipleRoot), Some(1)));
    let nearly = |side: f64| plane(&[(0, 1, side), (0, 2, 0.1), (1, 2, 0.2)]).count().clone();
    let [open, short] = [0.299_999_999_999, 0.300_000_000_001].map(nearly);
    assert!(open.is_certified() && short.is_certified());
    assert_eq!([open.to_u64(), short.to_u64()], [Some(2), Some(0)]);

    // These are collinear but for the rounding of a root.
    let rounded = plane(&[(0, 1, 8f64.sqrt() + 18f64.sqrt()), (0, 2, 8f64.sqrt()), (1, 2, 18f64.sqrt())]);
    assert_eq!(rounded.obstacle(), Some(Unproved::MultipleRoot));

    // Equal triangles on equal bars can swing as a parallelogram does.
    let lengths = [1.0, 1.1, 1.3, 1.0, 1.1, 1.3, 0.7, 0.7, 0.7];
    let swinging = plane(&PRISM.iter().zip(lengths).map(|(bar, length)| (bar[0], bar[1], length)).collect::<Vec<_>>());
    assert!(matches!(swinging.obstacle(), Some(Unproved::Flexible | Unproved::Curve)), "{:?}", swinging.remarks());
    // With unequal bars, the roots of that motion are at infinity.
    let lengths = [1.0, 1.1, 1.3, 1.0, 1.1, 1.3, 0.7, 0.8, 0.95];
    let stuck = plane(&PRISM.iter().zip(lengths).map(|(bar, length)| (bar[0], bar[1], length)).collect::<Vec<_>>());
    assert_eq!(stuck.obstacle(), Some(Unproved::AtInfinity), "{:?}", stuck.remarks());
    assert!(stuck.complex_embeddings() < Some(24));

    for name in ["bricard", "double-banana"] {
        assert_eq!(certify(&isomarch::open(name).unwrap()).obstacle(), Some(Unproved::Flexible), "{name}");
    }
}

#[test]
fn extra_edges_filter_the_roots_and_can_prove_that_there_is_none() {
    let mut bars = gyroelongated(3);
    bars.push([6, 7]);
    let shape = random_points(&mut random(4), 8);
    let braced = measured(&shape, &bars, []);
    let proof = certify(&braced);
    assert_eq!((proof.obstacle(), proof.count().to_u64()), (Some(Unproved::ExtraEdges), Some(2)));

    let wrong = braced.edited(|parts| parts.edges[3].length *= 1.01).unwrap();
    let proof = certify(&wrong);
    assert!(proof.count().is_certified() && proof.count().to_u64() == Some(0), "{:?}", proof.remarks());
    assert!(certify(&wrong.with_tolerance(0.02).unwrap()).remarks().concat().contains("The tolerance takes no part"));
}

#[test]
fn a_proof_that_is_stopped_keeps_what_it_has() {
    let framework = with_lengths(&gyroelongated(4), 3, 2);
    let stopped = isomarch::certify(&framework, &free().budgeted(60 * work::MILLION)).unwrap();
    assert_eq!(
        (stopped.obstacle(), stopped.count().completeness()),
        (Some(Unproved::Stopped), Completeness::LowerBound)
    );
    assert!((1..2560).contains(&stopped.complex_embeddings().unwrap()));
    assert!(stopped.proved_embeddings() <= certify(&framework).proved_embeddings());
}

#[test]
fn pins_that_break_their_own_edge_leave_nothing_to_prove() {
    let pins = [(0, [0.0, 0.0, 0.0]), (1, [1.0, 0.0, 0.0]), (2, [0.0, 1.0, 0.0])];
    let tripod =
        |base: f64| Framework::new(4, &pins, &[(0, 1, base), (0, 3, 1.0), (1, 3, 1.1), (2, 3, 1.2)], &[]).unwrap();
    assert!(certify(&tripod(1.0)).count().is_certified());
    let broken = certify(&tripod(1.5));
    assert_eq!(
        (broken.obstacle(), broken.count().to_u64(), broken.proved_embeddings()),
        (Some(Unproved::Impossible), Some(0), 0)
    );
}
