//! Patterns that are rounded, that have several branches, or that cannot fold as they ask.

use crate::origami::{fold, folded, read};
use crate::patterns::miura;
use crate::support::*;
use isomarch::internal::document::State;
use isomarch::internal::io::Scene;
use isomarch::internal::model::origami::Crease;
use isomarch::internal::solve::folding::flat_foldability::Flaw;
use isomarch::internal::solve::folding::goals::goals;
use isomarch::internal::solve::folding::report::cannot_fold_flat;
use isomarch::{Substance, Unit};
use serde_json::{Value, json};

/// One inner vertex, with a crease of each letter at the start of each angle, in degrees.
fn vertex(angles: &[f64], letters: &str) -> Value {
    let count = angles.len();
    let bearings = (0..count).map(|crease| angles[..crease].iter().sum::<f64>().to_radians());
    let places: Vec<[f64; 2]> = [[0.0; 2]].into_iter().chain(bearings.map(|own| [own.cos(), own.sin()])).collect();
    let rim = (1..=count).map(|corner| [corner, corner % count + 1]);
    json!({
        "vertices_coords": places,
        "edges_vertices": (1..=count).map(|corner| [0, corner]).chain(rim).collect::<Vec<_>>(),
        "edges_assignment": letters.chars().chain(vec!['B'; count]).collect::<Vec<_>>(),
    })
}

/// Turned, multiplied by 30, and written with so many decimals.
fn rounded(mut file: Value, decimals: usize) -> Value {
    for place in file["vertices_coords"].as_array_mut().unwrap() {
        let [x, y] = [0, 1].map(|axis| 30.0 * place[axis].as_f64().unwrap());
        let turned = [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];
        *place = json!(turned.map(|value| format!("{value:.decimals$}").parse::<f64>().unwrap()));
    }
    file
}

fn flaws(file: &Value) -> Vec<Flaw> {
    let framework = read(file).framework;
    cannot_fold_flat(&framework, &goals(&framework)).into_iter().map(|own| own.1).collect()
}

/// Each crease's fold in degrees, which is negative if it goes against its letter.
fn folds(state: &State) -> Vec<f64> {
    let along = |crease: &Crease| {
        let found = fold(state, crease.ends);
        if found.abs() > 179.0 { found.abs() } else { found * crease.assignment.sign().unwrap() }
    };
    state.framework().parts().pattern.creases.iter().map(along).collect()
}

/// Hull, *Counting mountain-valley assignments for flat folds* (2003): 2ⁿ for 2n creases in general, 2 C(2n, n − 1) for equal angles.
#[test]
fn a_vertex_has_the_published_number_of_ways_to_fold_flat() {
    let cases: [(&[f64], usize); 5] = [
        (&[50.0, 100.0, 130.0, 80.0], 4),
        (&[60.0, 60.0, 120.0, 120.0], 6),
        (&[90.0; 4], 8),
        (&[60.0; 6], 30),
        (&[100.0, 70.0, 50.0, 40.0, 30.0, 70.0], 8),
    ];
    for (angles, ways) in cases {
        let letters = |bits: usize| (0..angles.len()).map(|crease| ["M", "V"][bits >> crease & 1]).collect::<String>();
        let found = (0..1 << angles.len()).filter(|&bits| flaws(&vertex(angles, &letters(bits))).is_empty()).count();
        assert_eq!(found, ways, "{angles:?}");
    }
}

#[test]
fn each_condition_is_named_with_its_vertex() {
    let cases = [
        (vertex(&[60.0, 120.0, 120.0, 60.0], "MMMM"), Flaw::Maekawa, "Maekawa"),
        (vertex(&[50.0, 100.0, 120.0, 90.0], "VMMM"), Flaw::Kawasaki, "Kawasaki"),
        (vertex(&[50.0, 100.0, 130.0, 80.0], "MMVM"), Flaw::Order, "order"),
    ];
    for (file, flaw, word) in cases {
        let remarks = State::open(read(&file), &free()).remarks().join(" ");
        assert!(flaws(&file) == [flaw] && remarks.contains("at vertex 0") && remarks.contains(word), "{remarks}");
    }
    assert!(flaws(&vertex(&[50.0, 100.0, 120.0, 90.0], "UMMM")).is_empty());
}

#[test]
fn a_rounded_pattern_shuts_and_its_lengths_give_no_more_than_its_digits_allow() {
    for decimals in 1..=5 {
        for file in [miura(5), vertex(&[50.0, 115.0, 130.0, 65.0], "VMMM")] {
            let state = folded(&State::open(read(&rounded(file, decimals)), &free()), 1.0);
            let least = folds(&state).into_iter().fold(180.0, f64::min);
            let digits = 2f64.sqrt() * 10f64.powi(-(decimals as i32)) / 30.0;
            assert!(state.is_embedding() && least > 175.0, "{decimals} decimals: {least}");
            assert!(state.shape.max_length_error() <= digits);
            let remarks = state.remarks();
            let is_exact = state.shape.max_length_error() <= 1e-8;
            assert!(is_exact || (remarks.len() == 1 && remarks[0].contains("the lengths gave")), "{remarks:?}");
            let again = State::solved(saved_and_opened(&state.to_scene(), "json", None), None, &free());
            assert!(folds(&again).into_iter().all(|fold| fold > 175.0));
        }
    }
}

#[test]
fn an_exact_pattern_keeps_exact_lengths_however_many_digits_it_has() {
    let mut cross = vertex(&[90.0; 4], "VMMM");
    cross["vertices_coords"] = json!([[0, 0], [12.345, 0], [0, 23.456], [-34.567, 0], [0, -45.678]]);
    assert!([cross, miura(4)].iter().all(|file| read(file).framework.tolerance() == 0.0));
}

#[test]
fn every_way_to_fold_a_vertex_flat_opens_with_no_crease_the_wrong_way() {
    let all: [&[f64]; 4] =
        [&[50.0, 100.0, 130.0, 80.0], &[90.0; 4], &[60.0; 6], &[100.0, 70.0, 50.0, 40.0, 30.0, 70.0]];
    for angles in all {
        for bits in 0..1 << angles.len() {
            let letters: String = (0..angles.len()).map(|crease| ["M", "V"][bits >> crease & 1]).collect();
            let file = vertex(angles, &letters);
            if flaws(&file).is_empty() {
                let state = State::open(read(&file), &free());
                let found = folds(&state);
                assert!(
                    state.is_embedding() && found.iter().all(|&fold| fold > 0.1),
                    "{angles:?} {letters}: {found:?}"
                );
                assert!(found.iter().any(|&fold| fold < 170.0), "{angles:?} {letters} opens shut");
            }
        }
    }
}

#[test]
fn a_sheet_that_cannot_keep_its_creases_is_not_passed_off_as_shut() {
    let mut file = miura(5);
    let edges = file["edges_vertices"].as_array().unwrap().clone();
    for (letter, ends) in file["edges_assignment"].as_array_mut().unwrap().iter_mut().zip(edges) {
        if *letter != "B" && ends[1].as_u64().unwrap() == ends[0].as_u64().unwrap() + 1 {
            *letter = json!(if *letter == "M" { "V" } else { "M" });
        }
    }
    let state = State::open(read(&file), &free());
    assert!(state.remarks().join(" ").contains("order") && folds(&state).iter().any(|fold| fold.abs() < 170.0));
}

#[test]
fn a_stiffer_panel_bends_less() {
    // Three valleys cannot fold unless the panels between them bend.
    let scene = read(&vertex(&[60.0; 6], "VFVFVF"));
    let bend = |scene: Scene| {
        let state = State::open(scene, &free());
        assert!(fold(&state, [0, 1]) > 0.5 && state.remarks().join(" ").contains("they bend"));
        fold(&state, [0, 2]).abs()
    };
    let of = |thickness: f64| {
        let mut mechanics = scene.framework.mechanics().clone();
        mechanics.stock.substance = Some(Substance::Paper);
        mechanics.stock.thickness = Some(thickness);
        scene.clone().in_unit(Some(Unit::Mm)).unwrap().with_mechanics(mechanics).unwrap()
    };
    // A crease is as soft as a strip that is 200 thicknesses wide, so a thicker sheet has the stiffer panels beside it.
    assert!(bend(of(0.1)) < 0.8 * bend(of(0.005)));
}
