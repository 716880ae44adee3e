//! Changing layout: the surface stays the same, and no work is lost.

use crate::support::*;
use isomarch::internal::document::{Edit, Standing, State};
use isomarch::internal::generation::mesh_bracing::Additions;
use isomarch::internal::generation::{Layout, Recipe};
use isomarch::internal::geometry::farthest_apart;
use isomarch::internal::io::{self, export::export};

fn laid_out(state: &State, layout: Layout) -> State {
    state.apply(Edit::Layout(layout), &free()).unwrap().state
}

fn row_sizes(state: &State) -> Vec<usize> {
    state.scene.recipe.as_ref().unwrap().grid().unwrap().rows.iter().map(|row| row.len()).collect()
}

#[test]
fn the_i4_grid_ends_as_fine_as_the_full_one_and_is_the_same_surface() {
    for (name, rows) in [("blossom", &[320, 160, 80, 40][..]), ("small-ring", &[32, 16, 8])] {
        let full = state(name);
        let halved = laid_out(&state(name), Layout::I4);
        assert_eq!((&row_sizes(&halved)[..], halved.scene.layout()), (rows, Some(Layout::I4)));
        assert_eq!((halved.standing, count(halved.framework()).to_u64()), (Standing::Embedded, Some(1)));
        assert!(farthest_apart(halved.positions(), halved.scene.target.as_ref().unwrap()) < 1e-9);
        assert_eq!(laid_out(&halved, Layout::I3).framework(), full.framework());
        assert_eq!(row_sizes(&laid_out(&halved, Layout::Braced)), row_sizes(&full));
    }
}

#[test]
fn the_papers_surfaces_keep_the_papers_counts() {
    for name in ["ruffle-4", "ruffle-8", "ruffle-12", "ruffle-16"] {
        let halved = laid_out(&state(name), Layout::I4);
        assert_eq!(row_sizes(&halved), [128, 64, 32]);
        assert_eq!(row_sizes(&laid_out(&halved, Layout::I3)), [126; 3]);
    }
    let full = laid_out(&state("calla-lily"), Layout::I3);
    assert_eq!(row_sizes(&full), [327; 5]);
    assert_eq!(laid_out(&full, Layout::I4).positions().len(), 327 + 303);
}

#[test]
fn the_i4_grid_follows_a_new_resolution_and_is_no_finer_than_can_be_seen() {
    let resized = |around, rows| {
        let back = laid_out(&laid_out(&state("small-ring"), Layout::I4), Layout::Braced);
        let recipe = Recipe { around, rows, ..back.scene.recipe.clone().unwrap() };
        back.apply(Edit::Regenerate(recipe.into(), None), &free()).unwrap().state
    };
    assert_eq!(row_sizes(&laid_out(&resized(12, 4), Layout::I4)), [96, 48, 24, 12]);
    let fine = row_sizes(&laid_out(&resized(512, 3), Layout::I4));
    assert!(fine[0] >= 512 && fine[2] <= 128, "{fine:?}");

    let too_deep = resized(12, 14).apply(Edit::Layout(Layout::I4), &free()).unwrap();
    assert!(too_deep.message.contains("braced instead") && row_sizes(&too_deep.state) == [12; 14]);
}

fn edited(state: State, edits: impl IntoIterator<Item = Edit>) -> State {
    edits.into_iter().fold(state, |state, edit| state.apply(edit, &free()).unwrap().state)
}

fn work(state: &State) -> impl PartialEq + std::fmt::Debug + use<> {
    let scene = state.to_scene();
    (scene.framework, scene.shape, scene.flips, scene.locks, scene.favourites)
}

#[test]
fn each_layout_gets_its_own_work_back_even_after_a_save() {
    for (name, flipped, pinned, brace) in [("small-ring", 22, 9, [12, 1]), ("tetrahelix", 6, 0, [0, 4])] {
        let edits = [
            Edit::Flip { vertices: vec![flipped], repair: true },
            Edit::Pin(vec![pinned]),
            Edit::Add(Additions { braces: vec![brace], pins: Vec::new() }),
            Edit::Lock(vec![flipped], true),
        ];
        let many = edited(state(name), edits);
        let many = edited(many.clone(), [Edit::Favourite(many.shape.clone())]);
        let one = edited(many.clone(), [Edit::ToggleLayout]);
        let one = edited(one.clone(), [Edit::Pin(vec![one.positions().len() - 2])]);
        assert!(one.scene.layout() == Some(Layout::I4) && one.scene.flips.is_empty());

        let folder = tempfile::tempdir().unwrap();
        export(&folder.path().join("both.json"), &one.to_scene(), None).unwrap();
        let reopened = State::open(io::open(&folder.path().join("both.json")).unwrap(), &free());
        assert!(reopened.scene.remarks().is_empty());
        for start in [one.clone(), reopened] {
            let back = edited(start, [Edit::ToggleLayout]);
            assert_eq!(work(&back), work(&many), "{name}");
            assert_eq!(work(&edited(back, [Edit::ToggleLayout])), work(&one), "{name}");
        }
    }
}

#[test]
fn a_new_surface_says_that_it_leaves_work_behind() {
    let redesign = |state: &State, change: fn(&mut Recipe)| {
        let mut recipe = state.scene.recipe.clone().unwrap();
        change(&mut recipe);
        state.apply(Edit::Regenerate(recipe.into(), None), &free()).unwrap()
    };
    assert_eq!(redesign(&state("blossom"), |recipe| recipe.around = 48).message, "");
    let pinned = edited(state("blossom"), [Edit::Pin(vec![90])]);
    assert!(redesign(&pinned, |recipe| recipe.around = 48).message.contains("Undo brings them back"));

    let halved = laid_out(&pinned, Layout::I4);
    let finer = redesign(&halved, |recipe| recipe.around = 640);
    assert!(finer.message.is_empty() && laid_out(&finer.state, Layout::I3).framework().is_pinned(90));
    let other = redesign(&halved, |recipe| recipe.parameters[0].value = 6.0);
    assert!(other.message.contains("Undo brings them back"));
    assert_eq!(laid_out(&other.state, Layout::I3).scene.recipe.unwrap().parameters[0].value, 6.0);
}

#[test]
fn a_long_grids_braces_reach_back_only_about_its_width() {
    let scene = grid("ruffle-12", Layout::Braced, 16, 400);
    let rows_apart = |edge: &isomarch::Edge| (edge.ends[0] / 16).abs_diff(edge.ends[1] / 16);
    assert!(scene.framework.edges().iter().map(rows_apart).max() <= Some(24));
}
