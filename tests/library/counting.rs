use crate::support::*;
use isomarch::internal::document::explore::gallery::{Pick, gather};
use isomarch::internal::document::explore::swing::Swing;
use isomarch::internal::document::explore::tree::{Prospect, branches};
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::solve::global::multistart;
use isomarch::internal::solve::{Plan, Problem};
use isomarch::{Completeness, Framework};
use rand::seq::SliceRandom;

/// Algorithm 1 as printed, over every string of sides, in the vertices' own order.
fn brute_force(shape: &[Point], bars: &[[usize; 2]]) -> u64 {
    let survives = |sides: &u32| {
        let mut placed = shape.to_vec();
        (4..shape.len()).all(|vertex| {
            let spheres: Vec<(Point, f64)> = bars
                .iter()
                .filter(|bar| bar[1] == vertex)
                .map(|bar| (placed[bar[0]], (shape[bar[0]] - shape[vertex]).norm()))
                .collect();
            let [(p1, r1), (p2, r2), (p3, r3)] = [spheres[0], spheres[1], spheres[2]];
            let ex = (p2 - p1).normalize();
            let d = (p2 - p1).norm();
            let i = ex.dot(&(p3 - p1));
            let ey = (p3 - p1 - ex * i).normalize();
            let j = ey.dot(&(p3 - p1));
            let x = (r1 * r1 - r2 * r2 + d * d) / (2.0 * d);
            let y = (r1 * r1 - r3 * r3 - 2.0 * i * x + i * i + j * j) / (2.0 * j);
            let z = (r1 * r1 - x * x - y * y).sqrt() * if sides >> (vertex - 4) & 1 == 1 { 1.0 } else { -1.0 };
            placed[vertex] = p1 + ex * x + ey * y + ex.cross(&ey) * z;
            spheres.iter().all(|(centre, radius)| ((placed[vertex] - centre).norm() - radius).abs() < 1e-8)
        })
    };
    (0..1u32 << (shape.len() - 4)).filter(survives).count() as u64
}

fn listed(framework: &Framework) -> Vec<Vec<Point>> {
    let mut shapes = Vec::new();
    isomarch::for_each_embedding(framework, &free(), |shape| {
        assert!(shape.max_length_error() < 1e-9);
        shapes.push(shape.positions().to_vec());
        true
    });
    assert!(
        shapes.iter().enumerate().all(|(i, one)| shapes[..i].iter().all(|other| farthest_apart(one, other) > 1e-7))
    );
    shapes
}

#[test]
fn counts_agree_with_brute_force_whatever_the_numbering_scale_and_place() {
    for seed in 0..120 {
        let (shape, bars) = random_march(seed, 8 + seed as usize % 9, if seed % 2 == 0 { 0.0 } else { 0.2 });
        let truth = brute_force(&shape, &bars);
        assert_eq!(count(&measured(&shape, &bars, 0..4)).to_u64(), Some(truth), "seed {seed}");

        let mut numbers: Vec<usize> = (0..shape.len()).collect();
        numbers.shuffle(&mut random(seed));
        let turn = nalgebra::Rotation3::new(shape[0] * 2.0);
        let scale = [1e-6, 1.0, 3e5][seed as usize % 3];
        let mut moved = shape.clone();
        (0..shape.len()).for_each(|vertex| moved[numbers[vertex]] = (turn * shape[vertex] + shape[1] * 30.0) * scale);
        let renumbered: Vec<[usize; 2]> = bars.iter().map(|bar| bar.map(|end| numbers[end])).collect();
        let framework = measured(&moved, &renumbered, numbers[..4].iter().copied());
        assert_eq!(count(&framework).to_u64(), Some(truth), "seed {seed}, moved");
    }
}

#[test]
fn the_vector_count_of_a_ring_equals_its_list() {
    let ring = scene("small-ring").framework;
    assert_eq!(count(&ring).to_u64(), Some(listed(&ring).len() as u64));
    let wide = grid("small-ring", Layout::I3, 17, 2).framework;
    let mut leaves = 0;
    isomarch::for_each_embedding(&wide, &free(), |_| {
        leaves += 1;
        true
    });
    assert!(leaves > 1000 && count(&wide).to_u64() == Some(leaves));
}

#[test]
fn a_tetrahelix_has_every_choice_real() {
    let shape: Vec<Point> =
        (0..203).map(f64::from).map(|i| Point::new((2.3 * i).cos(), (2.3 * i).sin(), 0.6 * i)).collect();
    let bars: Vec<[usize; 2]> = (3..203).flat_map(|vertex| [1, 2, 3].map(|back| [vertex - back, vertex])).collect();
    let found = count(&measured(&shape, &bars, 0..3));
    assert_eq!(found.to_string(), (num_bigint::BigUint::from(1u8) << 200u32).to_string());
    assert_eq!(found.completeness(), Completeness::Exhaustive);
}

#[test]
fn independent_parts_multiply() {
    let (shape, bars) = random_march(2, 14, 0.0);
    let copies = 12;
    let all: Vec<Point> = shape[..4].iter().chain(shape[4..].iter().cycle().take(10 * copies)).copied().collect();
    let shifted = |copy: usize| bars.iter().map(move |bar| bar.map(|end| if end < 4 { end } else { end + 10 * copy }));
    let found = count(&measured(&all, &(0..copies).flat_map(shifted).collect::<Vec<_>>(), 0..4));
    assert_eq!(found.to_string(), num_bigint::BigUint::from(brute_force(&shape, &bars)).pow(copies as u32).to_string());
}

#[test]
fn a_stopped_count_is_a_lower_bound_with_a_labelled_estimate() {
    let control = free();
    let problem = Problem::new(&grid("small-ring", Layout::I3, 24, 2).framework);
    let whole = count(problem.framework()).to_u64().unwrap();
    let limited = isomarch::internal::count::count(&problem, None, Some(100), &control).unwrap();
    assert_eq!((limited.to_u64(), limited.completeness()), (Some(100), Completeness::LowerBound));
    control.cancel();
    let cancelled = isomarch::count(problem.framework(), &control).unwrap();
    assert!(cancelled.completeness() == Completeness::LowerBound && cancelled.to_u64().unwrap() <= whole);
    assert!((cancelled.log10_estimate().unwrap() - (whole as f64).log10()).abs() < 0.3);
}

#[test]
fn loops_have_their_published_counts() {
    for (name, embeddings) in [("octahedron-16", 16), ("bipyramid-48", 48)] {
        let framework = scene(name).framework;
        assert_eq!(
            (count(&framework).to_u64(), count(&framework).completeness()),
            (Some(embeddings as u64), Completeness::Numerical)
        );
        assert_eq!(listed(&framework).len(), embeddings);
    }
}

/// The paper draws this graph and gives no lengths, so its count is checked by another method and not by a table.
#[test]
fn the_annulus_has_the_six_shapes_that_random_starts_find() {
    let framework = scene("annulus-4").framework;
    let found = listed(&framework);
    let mut reached = 0;
    multistart::multistart(&Plan::new(&framework), 500, &free(), &mut |shape| {
        assert!(found.iter().any(|other| farthest_apart(other, &shape) < 1e-5));
        reached += 1;
        true
    });
    assert_eq!((count(&framework).to_u64(), found.len(), reached), (Some(6), 6, 6));
}

#[test]
fn swinging_finds_all_that_newton_finds_on_random_bipyramids() {
    for seed in 0..16 {
        let ring = 4 + seed as usize % 3;
        let bars: Vec<[usize; 2]> = (0..ring).flat_map(|i| [[i, (i + 1) % ring], [i, ring], [i, ring + 1]]).collect();
        let shape = random_points(&mut random(seed), ring + 2);
        let framework = measured(&shape, &bars, [0, 1, ring]);
        let found = listed(&framework);
        let is_listed = |shape: &[Point]| found.iter().any(|other| farthest_apart(other, shape) < 1e-5);
        assert!(is_listed(&shape) && found.len().is_multiple_of(2), "seed {seed}");
        multistart::multistart(&Plan::new(&framework), 100, &free(), &mut |other| {
            assert!(is_listed(&other), "seed {seed}");
            true
        });
    }
}

#[test]
fn a_mesh_that_needs_several_angles_gets_a_lower_bound() {
    let shape = random_points(&mut random(1), 12);
    let band = (0..5).flat_map(|i| {
        [[10, i], [11, 5 + i], [i, (i + 1) % 5], [5 + i, 5 + (i + 1) % 5], [i, 5 + i], [i, 5 + (i + 1) % 5]]
    });
    let found = isomarch::internal::count::count(
        &Problem::new(&measured(&shape, &band.collect::<Vec<_>>(), [])),
        None,
        Some(6),
        &free(),
    )
    .unwrap();
    assert_eq!((found.to_u64(), found.completeness()), (Some(6), Completeness::LowerBound));
}

#[test]
fn the_loop_plot_is_zero_at_each_root() {
    let swing = Swing::new(&state("octahedron-16"), &free()).unwrap();
    assert_eq!(swing.roots.len(), 16);
    assert!(swing.roots.iter().all(|root| swing.at(root.branch.unwrap(), root.angle).unwrap().1.abs() < 1e-8));
}

#[test]
fn the_gallery_pairs_mirror_images_and_spots_crossings() {
    let mut entries = Vec::new();
    assert_eq!(
        gather(&state("two-tetrahedra"), None, 10, &free(), &mut |entry| entries.push(entry)),
        Completeness::Exhaustive
    );
    let firsts = isomarch::internal::document::explore::gallery::twins(state("two-tetrahedra").framework(), &entries);
    let mirrors = firsts.iter().enumerate().filter(|(index, first)| index != *first);
    assert_eq!((entries.len(), mirrors.count()), (4, 2));

    let faces = [[0, 1, 2], [3, 4, 5]];
    let mut shape = [[0.0; 3], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.5, 0.5, -1e-6], [0.5, 0.6, 1.0], [0.6, 0.5, 1.0]]
        .map(Point::from);
    assert_eq!(isomarch::internal::geometry::intersection::crossings(&faces, &shape, 9).len(), 1);
    for touching in [0.0, -1e-12] {
        shape[3].z = touching;
        assert!(isomarch::internal::geometry::intersection::crossings(&faces, &shape, 9).is_empty());
    }
}

#[test]
fn the_least_bent_of_the_beam_is_the_least_bent_of_all() {
    let state = state("small-ring");
    let mut all = Vec::new();
    let mut best = Vec::new();
    gather(&state, None, 2000, &free(), &mut |entry| all.push(entry.bending));
    gather(&state, Some(Pick::LeastBent), 40, &free(), &mut |entry| best.push(entry.bending));
    all.sort_by(f64::total_cmp);
    assert!(all.iter().zip(&best[..3]).all(|(one, other)| (one - other).abs() < 1e-6));
    assert!((state.framework().bending(state.positions()) - all[0]).abs() < 1e-6);
}

#[test]
fn a_branch_is_live_exactly_when_some_embedding_takes_it() {
    let state = state("small-ring");
    let sides = |shape: &Vec<Point>| {
        isomarch::internal::solve::march::trace::choices(&state.plan, shape)
            .iter()
            .map(|choice| choice.side)
            .collect::<Vec<_>>()
    };
    let taken: Vec<_> = listed(state.framework()).iter().map(sides).collect();
    for node in branches(&state, 0, 5, &free()) {
        assert_eq!(
            matches!(node.prospect, Prospect::Leads(_)),
            taken.iter().any(|sides| sides.starts_with(&node.path))
        );
    }
}

#[test]
fn a_march_that_loses_its_precision_proves_nothing() {
    let scene = grid("blossom", Layout::I3, 120, 12);
    let truth = scene.target.unwrap();
    let braces = (3..12).map(|row| [120 * row + 7, 120 * (row - 2) + 7]);
    let bars: Vec<[usize; 2]> = scene.framework.edges().iter().map(|edge| edge.ends).chain(braces).collect();
    let problem = Problem::new(&measured(&truth, &bars, 0..120));
    for (known, least) in [(None, 0), (Some(&*truth), 1)] {
        let found = isomarch::internal::count::count(&problem, known, None, &free().within(0.3)).unwrap();
        assert!(found.completeness() == Completeness::LowerBound && found.to_u64() >= Some(least));
    }
}

#[test]
fn a_symmetric_shape_with_its_digits_cut_is_not_called_unique() {
    let turn = nalgebra::Rotation3::new(Point::new(0.4, 0.7, -0.2));
    let corner = |i: u32| turn * Point::new(f64::from(i & 1), f64::from(i >> 1 & 1), f64::from(i >> 2));
    let cube: Vec<Point> = (0..8).map(|i| corner(i).map(|x| (x * 1e8).round() / 1e8)).collect();
    let bars: Vec<[usize; 2]> =
        (0..8usize).flat_map(|b| (0..b).filter(move |a| a ^ b != 7).map(move |a| [a, b])).collect();
    assert_eq!(count(&measured(&cube, &bars, [])).to_u64(), Some(2));

    let mut pyramid = [[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0], [0.4, 0.5, 0.8]].map(Point::from);
    pyramid[3].z = 2e-8;
    let nearly_flat_base = measured(&pyramid, &[[0, 4], [1, 4], [2, 4], [3, 4]], 0..4);
    assert_eq!(count(&nearly_flat_base).completeness(), Completeness::Numerical);
}

#[test]
fn a_point_a_bar_and_a_straight_chain_have_one_shape() {
    let line = [0.0, 1.0, 3.0].map(|x| Point::x() * x);
    for framework in
        [measured(&line[..1], &[], []), measured(&line[..2], &[[0, 1]], []), measured(&line, &[[0, 1], [1, 2]], [0, 2])]
    {
        assert_eq!(count(&framework).to_u64(), Some(1));
    }
}

#[test]
fn the_vector_count_and_the_walk_agree_where_spheres_all_but_touch() {
    for seed in 0..24 {
        let (mut shape, bars) = random_march(seed, 26, 0.0);
        // A late vertex is pressed towards its references' plane, to a height on either side of what counts as flat.
        let vertex = 20 + seed as usize % 5;
        let base: Vec<Point> = bars.iter().filter(|bar| bar[1] == vertex).map(|bar| shape[bar[0]]).collect();
        let normal = (base[1] - base[0]).cross(&(base[2] - base[0])).normalize();
        let excess = (shape[vertex] - base[0]).dot(&normal) - [0.0, 1e-7, 3e-6, 1e-4][seed as usize % 4];
        shape[vertex] -= normal * excess;
        let framework = measured(&shape, &bars, 0..4);
        let mut leaves = 0;
        isomarch::for_each_embedding(&framework, &free(), |_| {
            leaves += 1;
            true
        });
        assert!(leaves > 0 && count(&framework).to_u64() == Some(leaves), "seed {seed}");
    }
}

#[test]
fn a_budget_of_work_stops_at_the_same_place_on_any_number_of_threads() {
    // A tree, loops, and random starts.
    let [tree, loops] = [grid("small-ring", Layout::I3, 40, 2), grid("small-ring", Layout::Regular, 4, 6)];
    for framework in [tree.framework, loops.framework, bipartite(0)] {
        let count_on = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let control = free().budgeted(100 * isomarch::internal::work::MILLION);
            pool.install(|| isomarch::count(&framework, &control).unwrap())
        };
        let alone = count_on(1);
        assert!(alone.completeness() == Completeness::LowerBound && alone.to_u64() > Some(0), "{alone:?}");
        assert_eq!([count_on(2), count_on(7)], [alone.clone(), alone]);
    }
}

#[test]
fn a_count_is_never_below_the_different_shapes_that_are_known() {
    use isomarch::internal::document::explore::known::KnownShapes;
    let start = state("bipyramid-48");
    let cut_short = isomarch::internal::count::count(&start.problem(), None, Some(2), &free()).unwrap();
    let mut known = KnownShapes::new(start.framework());
    let mut listed = 0;
    start.problem().list(&free(), &mut |shape| {
        let stretched = shape.iter().map(|point| point * 1.01).collect();
        [shape.clone(), shape, stretched].into_iter().for_each(|shape| known.note(&shape.into()));
        listed += 1;
        listed < 7
    });
    while known.could_raise(&cut_short) {
        known.sort_one();
    }
    let raised = known.raised(&cut_short);
    assert_eq!((raised.to_u64(), raised.completeness()), (Some(7), isomarch::Completeness::LowerBound));
    assert_eq!(known.raised(&count(start.framework())).to_u64(), Some(48));
}
