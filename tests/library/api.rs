//! The documented API, used as a stranger would: nothing here reaches into `internal`.

use isomarch::{Completeness, Control, Count, Embedding, Error, FileError, Finding, FlipObstacle, Framework};
use isomarch::{FrameworkError, Goal, NoEmbedding, Options, Uncountable, Verdict};
use std::panic::{RefUnwindSafe, UnwindSafe};

const PINS: [(usize, [f64; 3]); 3] = [(0, [0.0; 3]), (1, [1.0, 0.0, 0.0]), (2, [0.0, 1.0, 0.0])];

fn tripod(leg: f64) -> Framework {
    Framework::new(4, &PINS, &[(0, 3, leg), (1, 3, leg), (2, 3, leg)], &[[0, 1, 3]]).unwrap()
}

fn height(shape: &Embedding) -> f64 {
    shape.position(3).unwrap()[2]
}

/// Each line would stop compiling if a later release took something away from the first.
#[test]
fn the_first_releases_signatures_and_traits_still_hold() {
    fn plain<T: Clone + std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    fn error<T: std::error::Error + PartialEq + 'static>() {}
    let _ = (plain::<Framework>, plain::<Embedding>, plain::<Control>, plain::<Count>, plain::<Completeness>);
    let _ = (plain::<NoEmbedding>, plain::<FileError>, plain::<FrameworkError>, plain::<Uncountable>);
    let _ = (error::<NoEmbedding>, error::<FileError>, error::<FrameworkError>, error::<Uncountable>);
    let solve: fn(&Framework, &Control) -> Result<Embedding, NoEmbedding> = isomarch::solve;
    let count: fn(&Framework, &Control) -> Result<Count, Uncountable> = isomarch::count;
    let control = Control::default().within(60.0);
    assert_eq!(solve(&tripod(1.0), &control), solve(&tripod(1.0), &control));
    assert_eq!(count(&tripod(1.0), &control).unwrap().to_string(), "2");
    assert_eq!(serde_json::to_string(&Completeness::LowerBound).unwrap(), r#""lower-bound""#);
}

#[test]
fn a_framework_gives_back_what_it_was_made_of() {
    let tripod = tripod(1.5);
    assert!(tripod.pins().eq(PINS) && tripod.faces() == [[0, 1, 3]] && tripod.tolerance() == 0.0);
    assert!(tripod.edges().iter().map(|edge| (edge.ends, edge.length)).eq([0, 1, 2].map(|pin| ([pin, 3], 1.5))));
    assert_eq!(
        (tripod.vertex_name(3), tripod.vertex_name(4), tripod.find_vertex("2")),
        (Some("3".into()), None, Some(2))
    );
    assert_eq!(tripod.with_pins(&PINS[..1]).unwrap().pins().len(), 1);
    assert!(tripod.with_pins(&[(9, [0.0; 3])]).is_err() && tripod.with_tolerance(f64::NAN).is_err());
}

#[test]
fn a_tolerance_admits_legs_that_are_a_little_short() {
    let short = tripod(0.99 * 0.5f64.sqrt());
    let control = Control::default();
    let nearest = isomarch::solve(&short, &control).unwrap_err().nearest_length_error().unwrap();
    let solution = isomarch::solve_with(&short.with_tolerance(0.02).unwrap(), Options::default(), &control).unwrap();
    assert!(solution.verdict == Verdict::Keeps && (0.005..0.02).contains(&nearest));
}

#[test]
fn a_flip_mirrors_the_tip_and_a_refusal_says_why() {
    let tripod = tripod(1.0);
    let control = Control::default();
    let shape = isomarch::solve(&tripod, &control).unwrap();
    let flip = |shape: &Embedding, vertices: &[usize]| isomarch::flip(&tripod, shape, vertices, &[], &control);
    assert!((height(&flip(&shape, &[3]).unwrap()) + height(&shape)).abs() < 1e-15);
    assert!(matches!(flip(&shape, &[0]), Err(Error::NoFlip { obstacle: FlipObstacle::Held, .. })));
    assert!(matches!((flip(&shape, &[4]), flip(&shape, &[])), (Err(Error::Argument(_)), Err(Error::Argument(_)))));
    let other = isomarch::solve(&isomarch::open("pyramid").unwrap(), &control).unwrap();
    assert!(matches!(flip(&other, &[3]), Err(Error::WrongShape { found: 5, expected: 4, .. })));
}

#[test]
fn advice_leaves_one_shape_and_needs_a_true_one_to_start_from() {
    let ring = isomarch::open("small-ring").unwrap();
    let control = Control::default();
    let shape = isomarch::solve(&ring, &control).unwrap();
    assert_eq!(isomarch::analyse(&ring, None, &control).unwrap().verdict, Finding::FinitelyMany);
    let advice = isomarch::advise(&ring, &shape, Goal::AtMost(1), &control).unwrap();
    assert!(advice.confirmed && advice.after.unwrap().to_u64() == Some(1));
    assert_eq!(isomarch::analyse(&advice.framework, Some(&shape), &control).unwrap().verdict, Finding::Unique);

    let doubled: Vec<[f64; 3]> = shape.coordinates().map(|point| point.map(|x| 2.0 * x)).collect();
    let stretched = Embedding::measure(&ring, &doubled).unwrap();
    assert!((stretched.max_length_error() - 1.0).abs() < 1e-12);
    assert!(matches!(isomarch::advise(&ring, &stretched, Goal::Rigid, &control), Err(Error::NotAnEmbedding { .. })));
    assert!(Embedding::measure(&ring, &doubled[1..]).is_err());
    assert!(Embedding::measure(&tripod(1.0), &[[f64::NAN; 3]; 4]).is_err());
}

#[test]
fn what_is_written_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let framework = isomarch::open("two-tetrahedra").unwrap();
    let shape = isomarch::solve(&framework, &Control::default()).unwrap();
    for name in ["a.json", "a.obj", "a.ply", "a.fold"] {
        isomarch::write(folder.path().join(name), &framework, Some(&shape)).unwrap();
        let contents = isomarch::read(folder.path().join(name)).unwrap();
        assert!(contents.shape.unwrap().coordinates().eq(shape.coordinates()), "{name}");
        assert_eq!(contents.framework == framework, name == "a.json");
    }
    assert!(matches!(isomarch::write(folder.path().join("b.obj"), &framework, None), Err(Error::File(_))));

    let render = |name: &str, size| isomarch::render(folder.path().join(name), &framework, &shape, size);
    assert!(render("a.jpg", [64, 48]).is_err() && render("a.png", [0, 48]).is_err());
    render("a.png", [64, 48]).unwrap();
    let file = std::io::Cursor::new(std::fs::read(folder.path().join("a.png")).unwrap());
    assert_eq!(png::Decoder::new(file).read_info().unwrap().info().size(), (64, 48));
}
