//! Nets on paper: tabs, labels, tiles, cutters' paths, and changes by hand.

use crate::making::{A4, cross, cube, lines, of_solid, printed, sized};
use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::{Point, centroid};
use isomarch::internal::io::{self, Scene};
use isomarch::internal::make::blueprint::{Layer, Page};
use isomarch::internal::make::net::editing::{Move, Spot};
use isomarch::internal::make::net::pages::Printed;
use isomarch::internal::make::net::paper::Paper;
use isomarch::internal::make::seams::Seams;
use std::f64::consts::TAU;
use std::sync::Arc;

const BARE: Paper = Paper { has_tabs: false, ..A4 };

/// A prism over a polygon whose corners are at these radii, with each end as one polygon.
pub fn prism(radii: &[f64], height: f64) -> Scene {
    let count = radii.len();
    let mut text = String::new();
    for z in [0.0, height] {
        for (index, radius) in radii.iter().enumerate() {
            let (sine, cosine) = (TAU * index as f64 / count as f64).sin_cos();
            text += &format!("v {} {} {z}\n", radius * cosine, radius * sine);
        }
    }
    let face = |corners: Vec<usize>| corners.iter().fold("f".to_owned(), |line, v| format!("{line} {}", v + 1)) + "\n";
    text += &(face((0..count).rev().collect()) + &face((count..2 * count).collect()));
    text.extend((0..count).map(|v| face(vec![v, (v + 1) % count, count + (v + 1) % count, count + v])));
    parse(&text, "obj").unwrap()
}

fn area(outline: &[Point]) -> f64 {
    (0..outline.len()).map(|index| outline[index].cross(&outline[(index + 1) % outline.len()]).z / 2.0).sum()
}

fn length(page: &Page, layer: Layer) -> f64 {
    lines(page, layer).iter().map(|[from, to]| (to - from).norm()).sum()
}

/// Each joint has one tab, and nothing leaves its page or crosses a cut.
fn assert_can_be_built(printed: &Printed) {
    let net = &printed.net;
    assert!(net.joints().iter().all(|joint| joint.iter().filter_map(|&half| net.tab(half)).count() == 1));
    assert_eq!(printed.without_tabs, 0);
    for page in &printed.pages {
        let drawn: Vec<[Point; 2]> =
            page.segments().filter(|line| line.0 != Layer::Labels).map(|line| line.1).collect();
        for (index, &line) in drawn.iter().enumerate() {
            assert!(line.iter().all(|end| (5.0..205.0).contains(&end.x) && (5.0..292.0).contains(&end.y)));
            assert!(!drawn[..index].iter().any(|&other| cross(line, other)));
        }
    }
    let outlines: f64 = printed.pages.iter().flat_map(|page| &page.outlines).map(|outline| area(outline)).sum();
    let tiles: f64 = (0..net.pieces.len()).flat_map(|piece| net.tiles(piece)).map(|tile| area(&tile)).sum();
    // Cuts that are shut to within 0.005 mm leave slivers out.
    assert!((outlines / tiles - 1.0).abs() < 1e-5, "{outlines} against {tiles}");
}

#[test]
fn every_joint_has_a_tab_and_nothing_overlaps() {
    let star = prism(&[30.0, 9.0].repeat(7), 15.0);
    let solids = [Solid::pebble(3, 0.25), Solid::pebble(5, 0.02), Solid::torus(14, 8)].map(of_solid);
    for (scene, size) in solids.into_iter().chain([star]).zip([200.0, 120.0, 150.0, 60.0]) {
        assert_can_be_built(&printed(&sized(scene, size), A4));
    }
}

#[test]
fn labels_can_be_read_and_those_with_no_room_are_counted() {
    let state = sized(prism(&[1.0; 45], 1.0), 24.0);
    let net = printed(&state, A4);
    let [page] = &net.pages[..] else { panic!() };
    let numbers = page.labels.iter().filter(|label| label.text.trim_end_matches('.').parse::<usize>().is_ok());
    assert_eq!(numbers.count() + net.without_labels, 2 * net.joints);
    assert!(10 * net.without_labels < net.joints, "{} of {}", net.without_labels, net.joints);
    assert!(lines(page, Layer::Labels).len() > net.joints, "most need a leader");
    let small_page = Page::new([60.0, 60.0], &"A long title. ".repeat(5));
    assert!(page.labels.iter().chain(&small_page.labels).all(|label| label.height >= 1.5));
}

#[test]
fn a_face_larger_than_the_page_is_tiled_with_its_whole_outline() {
    let square = parse("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n", "obj").unwrap();
    let net = printed(&sized(square, 300.0), BARE);
    assert_eq!((net.pages.len(), net.net.pieces.len()), (4, 1));
    // Each side lies twice in one overlap of 10 mm.
    assert!((net.pages.iter().map(|page| length(page, Layer::Cuts)).sum::<f64>() - 4.0 * 310.0).abs() < 1e-6);
    // The scale bar has three strokes, and each of four crosses two.
    assert!(net.pages.iter().all(|page| lines(page, Layer::Labels).len() == 3 + 8));
}

#[test]
fn a_kerf_moves_the_path_out_by_its_half_and_perforation_cuts_half_of_each_fold() {
    let net = printed(&sized(cube(), 30.0), Paper { kerf: 0.4, is_perforated: true, ..BARE });
    let [page] = &net.pages[..] else { panic!() };
    // A polygon of right angles grows by its perimeter times the offset, and four small squares.
    assert!((area(&page.outlines[0]) - (5400.0 + 14.0 * 30.0 * 0.2 + 4.0 * 0.04)).abs() < 1e-6);
    assert_eq!((page.outlines.len(), lines(page, Layer::Mountains).len()), (1, 50));
    assert!((length(page, Layer::Mountains) - 75.0).abs() < 1e-9);
}

fn with_seams(state: &State, seams: Seams) -> Arc<State> {
    state.apply(Edit::Seams(seams.into()), &free()).unwrap().state.into()
}

fn half_with(printed: &Printed, suits: impl Fn(usize) -> bool) -> usize {
    (0..printed.net.glued.len()).find(|&half| printed.net.folds[half].abs() > 0.1 && suits(half)).unwrap()
}

#[test]
fn a_cut_parts_a_piece_and_a_join_makes_it_whole_again() {
    let state = sized(cube(), 30.0);
    let whole = printed(&state, A4);
    let fold = half_with(&whole, |half| whole.net.glued[half].is_some());
    let state = with_seams(&state, whole.with_side_toggled(&state.scene.seams, fold));
    let parted = printed(&state, A4);
    assert_eq!((parted.net.pieces.len(), parted.joints, parted.net.glued[fold]), (2, 8, None));
    assert_can_be_built(&parted);
    let again = printed(&with_seams(&state, parted.with_side_toggled(&state.scene.seams, fold)), A4);
    assert_eq!(again.net.glued, whole.net.glued);
}

#[test]
fn joining_a_cut_within_a_piece_moves_the_seam() {
    let state = sized(cube(), 30.0);
    let before = printed(&state, A4);
    for [cut, _] in before.net.joints() {
        let after = printed(&with_seams(&state, before.with_side_toggled(&state.scene.seams, cut)), A4);
        assert!(after.net.glued[cut].is_some() && after.joints == 7 && after.unjoined.is_empty());
        assert_can_be_built(&after);
    }
}

#[test]
fn a_tab_moves_to_the_other_side_of_its_joint() {
    let state = sized(cube(), 30.0);
    let before = printed(&state, A4);
    let half = half_with(&before, |half| before.net.tab(half).is_some());
    assert_eq!(before.spot_at(0, centroid(&before.net.tab(half).unwrap()), 1.0), Some(Spot::Tab(half)));
    let after = printed(&with_seams(&state, before.with_tab_moved(&state.scene.seams, half)), A4);
    assert!(after.net.tab(half).is_none() && after.net.tab(after.net.charts.twins[half].unwrap()).is_some());
}

#[test]
fn a_piece_stays_where_it_is_put_and_others_make_way() {
    let state = sized(of_solid(Solid::pebble(3, 0.25)), 150.0);
    let before = printed(&state, A4);
    let piece = before.net.pieces.len() - 1;
    let face = before.net.pieces[piece][0];
    let to = Point::new(105.0, 150.0, 0.0);
    let moved = Move { piece, from: centroid(&before.net.triangles[face]), angle: 0.5, board: 0, to };
    let state = with_seams(&state, before.with_piece_moved(&state.scene.seams, moved));
    let reopened = saved_and_opened(&state.to_scene(), "json", Some(state.positions()));
    assert_eq!(reopened.seams, state.scene.seams);
    let after = printed(&State::open(reopened, &free()).into(), A4);
    assert_eq!((after.board_of[after.net.piece_of[face]], &after.net.glued), (0, &before.net.glued));
    let wanted = moved.of(before.net.triangles[face]);
    assert!(after.net.triangles[face].iter().zip(wanted).all(|(corner, wanted)| (corner - wanted).norm() < 1e-9));
    assert_can_be_built(&after);
}

#[test]
fn seams_follow_their_vertices_and_a_file_with_a_stray_one_is_refused() {
    let state = with_seams(&sized(cube(), 30.0), Seams { cuts: [[0, 1], [6, 7]].into(), ..Seams::default() });
    let fewer = state.apply(Edit::DeleteVertices(vec![0]), &free()).unwrap().state;
    assert_eq!(fewer.scene.seams.cuts, [[5, 6]].into());
    let text = r#"{"format": "isomarch-scene", "version": 1, "vertex_count": 2, "edges": [[0, 1, 1]], "seams": {"cuts": [[0, 2]]}}"#;
    assert!(
        io::open::parse(text.as_bytes(), "json").unwrap_err().to_string().contains("seams: vertex 2 does not exist")
    );
}

#[test]
fn a_saved_scene_opens_with_its_seams() {
    let scene = io::open::parse(include_bytes!("../fixtures/version-1-seams.json"), "json").unwrap();
    assert_eq!((said(&scene), scene.seams.slits.len()), (String::new(), 1));
    let net = printed(&State::open(scene, &free()).into(), A4).net;
    let half = |ends: [usize; 2]| (0..12).find(|&half| net.charts.ends(half) == ends).unwrap();
    assert!(net.glued[half([1, 3])].is_none() && net.glued[half([1, 2])].is_some() && net.tab(half([3, 0])).is_some());
    let [from, to] = net.side(half([1, 0]));
    assert!((from - Point::new(100.0, 150.0, 0.0)).norm() + (to - Point::new(100.0, 180.0, 0.0)).norm() < 1e-9);
}

#[test]
fn a_tabs_tip_leaves_room_for_the_kerf() {
    let net = printed(&sized(of_solid(Solid::torus(14, 8)), 150.0), Paper { kerf: 0.5, ..A4 }).net;
    for piece in 0..net.pieces.len() {
        for [start, one, other, end] in net.halves(piece).filter_map(|half| net.tab(half)) {
            let beyond = (one + other) / 2.0 + (end - start).normalize().cross(&Point::z()) * 0.49;
            let holds =
                |tile: [Point; 4]| (0..4).all(|i| (tile[(i + 1) % 4] - tile[i]).cross(&(beyond - tile[i])).z >= 0.0);
            assert!(!net.tiles(piece).any(holds));
        }
    }
}
