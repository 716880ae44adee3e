use crate::support::*;
use isomarch::internal::document::history::Succession;
use isomarch::internal::document::{Document, Edit, State};
use isomarch::internal::generation::mesh_bracing::Additions;
use isomarch::internal::generation::noise::{Noise, NoiseOn};
use isomarch::internal::generation::{Layout, Recipe};
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::scene::view::{Colouring, View};
use isomarch::internal::named::Named;
use isomarch::internal::picture::Palette;
use isomarch::internal::picture::mesh::Painter;
use isomarch::internal::picture::overlay::{Key, Overlay};
use isomarch::internal::solve::Method;
use rand::RngExt;
use rand::seq::IndexedRandom;

fn random_edit(random: &mut Random, state: &State) -> Edit {
    let framework = state.framework();
    let count = state.positions().len();
    let how_many = random.random_range(1..=4);
    let some: Vec<usize> = (0..how_many).map(|_| random.random_range(0..=count)).collect();
    let pair = [some[0], random.random_range(0..count)];
    let (edge, length) = framework.edges().choose(random).map_or((pair, 1.0), |edge| (edge.ends, edge.length));
    match random.random_range(0..22) {
        0..=3 => Edit::Flip { vertices: some, repair: random.random_bool(0.7) },
        4 => Edit::Pin(some),
        5 => Edit::Unpin(some),
        6 => Edit::MovePin(some[0], state.positions()[some[0] % count] + random_points(random, 1)[0] * 0.1),
        7 => Edit::Lock(some, random.random()),
        8 => Edit::Favourite(state.shape.clone()),
        9 => Edit::Layout(*Layout::ALL.choose(random).unwrap()),
        10 => Edit::Solve(*Method::ALL.choose(random).unwrap()),
        11 => Edit::Noise(Noise {
            subject: *NoiseOn::ALL.choose(random).unwrap(),
            mean: 0.0,
            deviation: 1e-3,
            seed: random.random(),
        }),
        12 => Edit::Tolerance(*[0.0, 1e-4, 2.0, f64::NAN].choose(random).unwrap()),
        13 => Edit::Add(Additions { braces: vec![pair], pins: Vec::new() }),
        14 => Edit::DeleteEdge(edge),
        15 => Edit::FlipEdge(edge),
        16 => Edit::SetLength(edge, length * [0.0, 0.9, 1.05, 3.0, -1.0, 1e20].choose(random).unwrap()),
        17 => Edit::Attach(some),
        19 => Edit::DeleteVertices(some),
        20 => Edit::ToggleLayout,
        18 => Edit::Adopt(
            state
                .scene
                .favourites
                .first()
                .cloned()
                .unwrap_or_else(|| isomarch::Embedding::new(state.framework(), vec![Point::zeros(); count])),
        ),
        _ => Edit::Regenerate(
            Recipe {
                around: random.random_range(3..8),
                rows: random.random_range(1..4),
                ..scene("small-ring").recipe.unwrap()
            }
            .into(),
            None,
        ),
    }
}

fn assert_drawable(state: &State, colouring: Colouring) {
    assert!(state.positions().iter().flatten().all(|x| x.is_finite()) && state.shape.max_length_error().is_finite());
    let overlay = Overlay::new(state, colouring, &Palette::LIGHT);
    let labels = if let Key::Ramp(_, labels) = &overlay.key { labels.join(" ") } else { String::new() };
    let said = format!("{} {} {labels}", state.headline(), state.remarks().join(" "));
    assert!(!said.contains("NaN"), "{said}");
    let drawing = Painter {
        state,
        shape: state.positions(),
        other: None,
        overlay: &overlay,
        view: &View::default(),
        palette: &Palette::LIGHT,
    }
    .draw();
    assert!(
        drawing.faces.iter().chain(&drawing.lines).chain(&drawing.markers).all(|primitive| primitive
            .points
            .iter()
            .flatten()
            .all(|x| x.is_finite()))
    );
}

#[test]
fn thousands_of_random_edits_never_panic_or_show_nan_and_undo_to_the_start() {
    const SCENES: [&str; 6] = ["small-ring", "two-tetrahedra", "octahedron-16", "strip-flexible", "bricard", "pyramid"];
    let runs = std::env::var("ISOMARCH_FUZZ").map_or(60, |rounds| rounds.parse::<u64>().unwrap() / 400);
    for seed in 0..runs {
        let mut random = random(seed);
        let mut document = Document::new(state(SCENES[seed as usize % 6]));
        let start = document.state().to_scene();
        for _ in 0..50 {
            match random.random_range(0..12) {
                0 => _ = document.undo(),
                1 => _ = document.redo(),
                _ => {
                    let edit = random_edit(&mut random, document.state());
                    if let Ok(outcome) = document.state().apply(edit.clone(), &free().within(0.05)) {
                        document.commit(outcome.state, edit.name(), Succession::Edit);
                    }
                }
            }
            assert_drawable(document.state(), *Colouring::ALL.choose(&mut random).unwrap());
        }
        while document.undo().is_some() {}
        assert!(document.state().to_scene() == start && !document.is_modified(), "seed {seed}");
    }
}

#[test]
fn structural_edits_keep_the_shape_or_make_it_follow() {
    let start = state("two-tetrahedra");
    let apply = |edit: Edit| start.apply(edit, &free()).unwrap().state;
    let glued = apply(Edit::Attach(vec![0, 1, 3]));
    assert_eq!(
        (count(glued.framework()).to_u64(), glued.framework().faces().len(), &glued.positions()[..5]),
        (Some(8), 8, start.positions())
    );
    assert_eq!(
        count(apply(Edit::Add(Additions { braces: vec![[3, 4]], pins: Vec::new() })).framework()).to_u64(),
        Some(2)
    );
    assert!(count(apply(Edit::DeleteEdge([0, 3])).framework()).is_infinite());

    let flipped = apply(Edit::FlipEdge([0, 1]));
    assert!(flipped.framework().graph().edge_between(3, 4).is_some() && flipped.positions() == start.positions());

    let longer = apply(Edit::SetLength([0, 3], 1.1));
    assert!(
        ((longer.positions()[0] - longer.positions()[3]).norm() - 1.1).abs() < 1e-12
            && farthest_apart(longer.positions(), start.positions()) < 0.2
    );
    let moved = apply(Edit::MovePin(1, Point::new(1.1, 0.0, 0.0)));
    assert!(
        moved.is_embedding()
            && moved.positions()[1].x == 1.1
            && farthest_apart(moved.positions(), start.positions()) < 0.2
    );

    let impossible = apply(Edit::SetLength([0, 3], 5.0));
    assert!(
        !impossible.is_embedding() && impossible.remarks()[0].contains("triangle") && impossible.suspects.len() == 3
    );
}

#[test]
fn one_drag_is_one_step_of_undo() {
    let mut document = Document::new(state("two-tetrahedra"));
    for (index, length) in [1.0, 1.05, 1.1].into_iter().enumerate() {
        let state = document.state().apply(Edit::SetLength([0, 3], length), &free()).unwrap().state;
        document.commit(state, "length", if index > 0 { Succession::Amendment } else { Succession::Edit });
    }
    assert_eq!((document.undo(), document.is_modified(), document.undo()), (Some("length"), false, None));
}

#[test]
fn browsing_can_be_undone_but_is_not_unsaved_work() {
    let mut document = Document::new(state("two-tetrahedra"));
    let flip = Edit::Flip { vertices: vec![3], repair: true };
    let other = document.state().apply(flip, &free()).unwrap().state;
    document.commit(other.clone(), "change of shape", Succession::Visit);
    assert!(!document.is_modified() && document.undo().is_some() && !document.is_modified());
    document.commit(other.clone(), "flip", Succession::Edit);
    let saved = document.state().clone();
    document.commit(other, "change of shape", Succession::Visit);
    assert!(document.is_modified());
    document.mark_saved(Some(saved));
    assert!(!document.is_modified());
}

#[test]
fn the_vertices_that_a_deletion_leaves_keep_their_names_places_and_marks() {
    let apply = |state: &State, edit: Edit| state.apply(edit, &free()).unwrap().state;
    let start = apply(&state("small-ring"), Edit::Lock(vec![12, 20], true));
    let smaller = apply(&start, Edit::DeleteVertices(vec![12, 3]));
    let before = start.framework();
    let after = smaller.framework();
    let old = |vertex: usize| after.names().of(vertex).parse::<usize>().unwrap();
    assert_eq!((after.vertex_count(), after.pin_map().len()), (22, 7));
    assert_eq!(smaller.scene.locks.iter().map(|&vertex| old(vertex)).collect::<Vec<_>>(), [20]);
    assert!((0..22).all(|vertex| smaller.positions()[vertex] == start.positions()[old(vertex)]));
    let staying = before.edges().iter().filter(|edge| !edge.ends.contains(&12) && !edge.ends.contains(&3));
    assert!(staying.map(|edge| (edge.ends, edge.length)).eq(after.edges().iter().map(|e| (e.ends.map(old), e.length))));
    assert_eq!(apply(&smaller, Edit::Attach(vec![0, 1, 7])).framework().names().of(22), "24");
    assert!(start.apply(Edit::DeleteVertices((0..24).collect()), &free()).is_err());
}

#[test]
fn a_new_triangle_grows_into_the_new_tetrahedron() {
    use isomarch::internal::io::scene::starters;
    let [triangle, tetrahedron] =
        [starters::triangle(), starters::tetrahedron()].map(|s| State::open(s.unwrap(), &free()));
    assert_eq!([&triangle, &tetrahedron].map(|state| count(state.framework()).to_u64()), [Some(1), Some(2)]);
    let grown = triangle.apply(Edit::Attach(vec![0, 1, 2]), &free()).unwrap().state;
    for solid in [grown, tetrahedron] {
        let corner = |vertex: usize| solid.positions()[vertex];
        let cones =
            solid.framework().faces().iter().map(|&[a, b, c]| corner(a).cross(&corner(b)).dot(&corner(c)) / 6.0);
        assert!(solid.framework().is_closed() && (cones.sum::<f64>() - 2f64.sqrt() / 12.0).abs() < 1e-14);
    }
    assert_eq!(starters::pasted("a\tb\t3\r\nb\tc\t4\r\nc\ta\t5\r\n").unwrap().framework.edges().len(), 3);
    assert!(starters::pasted("a b 3\nb c four\nc a 5").unwrap_err().to_string().starts_with("Line 2"));
}
