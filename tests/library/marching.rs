use crate::support::*;
use isomarch::internal::document::edit::refusal::FlipObstacle;
use isomarch::internal::document::note::Note;
use isomarch::internal::document::{Edit, Refusal, Standing, State};
use isomarch::internal::generation::{Layout, Recipe, Topology};
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::Scene;
use isomarch::internal::io::scene::catalogue;
use isomarch::internal::named::Named;
use isomarch::internal::solve::{Method, Plan};
use isomarch::{Completeness, Framework};

fn tripod(lengths: [f64; 3]) -> Framework {
    let pins = [(0, [0.0; 3]), (1, [1.0, 0.0, 0.0]), (2, [0.0, 1.0, 0.0])];
    Framework::new(4, &pins, &[0, 1, 2].map(|pin| (pin, 3, lengths[pin])), &[]).unwrap()
}

#[test]
fn spheres_that_meet_touch_and_miss_give_two_one_and_none() {
    assert_eq!(count(&tripod([1.0; 3])).to_u64(), Some(2));
    assert_eq!(count(&tripod([2f64.sqrt(), 1.0, 1.0])).to_u64(), Some(1));
    let apart = tripod([0.6; 3]);
    assert_eq!((count(&apart).to_u64(), count(&apart).completeness()), (Some(0), Completeness::Exhaustive));
    let message = isomarch::solve(&apart, &free()).unwrap_err().to_string();
    assert!(message.contains("No embedding exists") && message.contains("Vertex 3"), "{message}");
}

#[test]
fn a_vertex_on_collinear_pins_swings_unless_it_is_on_their_line() {
    let mut shape = [[0.0; 3], [1.0, 0.0, 0.0], [3.0, 0.0, 0.0], [0.0, 5.0, 0.0], [0.5, 1.0, 0.0]].map(Point::from);
    let bars = [[0, 4], [1, 4], [2, 4]];
    assert!(count(&measured(&shape, &bars, 0..4)).is_infinite());
    shape[4].y = 0.0;
    assert!(farthest_apart(&solved(&measured(&shape, &bars, 0..4), Method::March), &shape) < 1e-3);
}

#[test]
fn grids_have_the_papers_counts() {
    let counts = |scene: Scene| (scene.framework.pin_map().len(), Plan::new(&scene.framework).len());
    assert_eq!(counts(scene("ruffle-12")), (126, 252));
    assert_eq!(counts(grid("ruffle-12", Layout::I4, 126, 3)), (128, 96));
    assert_eq!(counts(scene("calla-lily")), (327, 303));
}

#[test]
fn each_layout_marches_as_ring_and_strip_as_it_should() {
    for (topology, layout) in [Topology::Ring, Topology::Strip]
        .into_iter()
        .flat_map(|topology| Layout::ALL.iter().map(move |&layout| (topology, layout)))
    {
        let recipe = Recipe {
            topology,
            layout,
            around: 32,
            rows: 4,
            across: ["0".into(), if topology == Topology::Ring { "2 pi" } else { "3" }.into()],
            ..scene("ruffle-4").recipe.unwrap()
        };
        let plan = Plan::new(&Scene::generate(recipe).unwrap().framework);
        let label = format!("{topology:?} {layout:?}");
        assert_eq!(plan.is_complete(), layout != Layout::Regular, "{label}");
        match layout {
            Layout::I3 => assert_eq!((plan.choices(), plan.checks()), (96, 0), "{label}"),
            Layout::I4 | Layout::Braced => assert_eq!(count(plan.given()).to_u64(), Some(1), "{label}"),
            _ => assert!(plan.is_empty(), "{label}"),
        }
    }
}

#[test]
fn ruffles_come_back_from_lengths_alone() {
    for peaks in [4, 8, 12, 16] {
        for (layout, within) in [(Layout::I3, 5e-3), (Layout::I4, 1e-11)] {
            let scene = grid(&format!("ruffle-{peaks}"), layout, 126, 3);
            assert!(
                farthest_apart(&solved(&scene.framework, Method::March), &scene.target.unwrap()) < within,
                "{peaks} {layout:?}"
            );
        }
    }
}

#[test]
fn halving_that_runs_out_becomes_braced_and_says_so() {
    let scene = grid("ruffle-12", Layout::I4, 24, 6);
    assert_eq!((scene.layout(), scene.framework.vertex_count()), (Some(Layout::Braced), 144));
    assert!(scene.remarks()[0].contains("braced instead"));
}

#[test]
fn every_built_in_scene_is_solved_from_its_lengths_and_says_what_to_try() {
    for name in catalogue::names() {
        // The solver is given the framework alone, so no target can stand in for a search that failed.
        let scene = scene(name);
        assert!(scene.framework.admits(&solved(&scene.framework, Method::March)), "{name}");
        assert!(scene.name == name && !scene.about.is_empty(), "{name}");

        let state = state(name);
        assert!(state.is_embedding() && !state.notes.contains(&Note::ShownAsMeasured), "{name}: {:?}", state.notes);
    }
}

#[test]
fn pins_too_far_apart_to_march_from_are_still_met() {
    let (shape, mut bars) = random_march(5, 30, 1.0);
    bars.extend([[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]);
    for (pins, embeddings) in
        [(vec![26, 27, 28, 29], "1"), (vec![27, 28, 29], "2"), (vec![28, 29], "infinite"), (vec![], "2")]
    {
        let framework = measured(&shape, &bars, pins);
        assert!(framework.admits(&solved(&framework, Method::March)));
        assert_eq!(count(&framework).to_string(), embeddings);
    }
}

fn volume(state: &State, vertex: usize) -> f64 {
    let links = state.plan.references(state.plan.step_of(vertex).unwrap());
    let [a, b, c] = [0, 1, 2].map(|i| state.positions()[links[i].vertex()] - state.positions()[vertex]);
    a.cross(&b).dot(&c)
}

#[test]
fn a_repaired_flip_turns_the_tetrahedron_over_and_keeps_lengths_and_locks() {
    let locked = state("ruffle-12").apply(Edit::Lock(vec![140, 300], true), &free()).unwrap().state;
    for vertex in [136, 199, 271, 370] {
        let flipped = locked.apply(Edit::Flip { vertices: vec![vertex], repair: true }, &free()).unwrap().state;
        assert!(volume(&flipped, vertex) * volume(&locked, vertex) < 0.0);
        assert!([140, 300].iter().all(|&kept| volume(&flipped, kept) * volume(&locked, kept) > 0.0));
        assert!(flipped.shape.max_length_error() < 1e-12);
    }
}

#[test]
fn a_flip_without_repair_stops_where_spheres_miss_and_can_be_flipped_back() {
    let before = state("ruffle-12");
    let flip = Edit::Flip { vertices: vec![136], repair: false };
    let stuck = before.apply(flip.clone(), &free()).unwrap().state;
    assert!(matches!(stuck.standing, Standing::Stuck(_)) && stuck.remarks()[0].contains("miss"));
    assert!(farthest_apart(stuck.apply(flip, &free()).unwrap().state.positions(), before.positions()) < 1e-3);
}

#[test]
fn an_impossible_flip_is_refused_as_proved() {
    let unique = State::open(grid("ruffle-8", Layout::I4, 128, 3), &free());
    let refusal = unique.apply(Edit::Flip { vertices: vec![128], repair: true }, &free()).err().unwrap();
    assert!(
        matches!(refusal, Refusal::Flip(why) if why.obstacle() == FlipObstacle::Impossible && why.to_string().contains("proved"))
    );
}

#[test]
fn pinning_keeps_the_shape_and_unpinning_gives_reasons() {
    let before = state("small-ring");
    let pinned = before.apply(Edit::Pin(vec![23]), &free()).unwrap().state;
    assert_eq!(pinned.positions(), before.positions());
    assert!(pinned.open_choices < before.open_choices && count(pinned.framework()).to_u64() == Some(1));
    let loose = before.apply(Edit::Unpin(vec![0, 1]), &free()).unwrap().state;
    assert_eq!(loose.positions(), before.positions());
    assert!(
        !loose.plan.is_complete() && loose.plan.unreached().iter().all(|&vertex| loose.why_unreached(vertex).is_some())
    );
}
