//! Seeded mutation of valid files. `ISOMARCH_FUZZ=200000` makes a long run of it.

use crate::support::*;
use isomarch::internal::generation::formula::Formula;
use isomarch::internal::io::{self, export::export};
use rand::RngExt;
use rand::seq::IndexedRandom;

const WORDS: [&str; 24] = [
    "-1",
    "0",
    "1e308",
    "1e-320",
    "nan",
    "inf",
    "99999999999999999999",
    "18446744073709551615",
    "4000000000",
    "\n",
    ",",
    ";",
    "\"",
    "\\",
    " ",
    "\t",
    "[",
    "}",
    "null",
    "é",
    "(",
    "^",
    "f 1 1 1 2\n",
    "\0",
];

const FRAMED: &str = r#"{"edges_vertices": [[0,1],[1,2],[2,3],[3,0],[0,4],[1,4],[2,4],[3,4]], "faces_edges": [[0,5,4],[1,6,5],[2,7,6],[3,4,7]],
"edges_assignment": ["B","B","B","B","C","M","J","V"], "edges_foldAngle": [0,0,0,0,0,-90,0,180],
"file_frames": [{"frame_parent": 0, "frame_inherit": true, "vertices_coords": [[0,0],[2,0],[2,2],[0,2],[1,1]]}]}"#;

fn mutated(random: &mut Random, original: &[u8]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..=bytes.len());
        let span = at..(at + random.random_range(0..6)).min(bytes.len());
        match random.random_range(0..8) {
            0 => bytes.truncate(at),
            1 => _ = bytes.splice(span, [random.random::<u8>()]),
            2 => _ = bytes.splice(at..at, bytes[span].to_vec()),
            3 => _ = bytes.drain(span),
            _ => _ = bytes.splice(span, WORDS.choose(random).unwrap().bytes()),
        }
    }
    bytes
}

fn grey_png() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 40, 2);
    encoder.add_text_chunk("Swelling".into(), "black 1 white 2 width 3".into()).unwrap();
    encoder.write_header().unwrap().write_image_data(&[90; 80]).unwrap();
    bytes
}

fn rounds() -> usize {
    std::env::var("ISOMARCH_FUZZ").map_or(1500, |rounds| rounds.parse().unwrap())
}

#[test]
fn mutated_files_are_read_or_refused_but_never_panic() {
    let folder = tempfile::tempdir().unwrap();
    let state = state("two-tetrahedra");
    let written = ["json", "obj", "ply", "stl", "fold", "csv"].map(|extension| {
        let path = folder.path().join("seed").with_extension(extension);
        export(&path, &state.to_scene(), Some(state.positions())).unwrap();
        (extension, std::fs::read(path).unwrap())
    });
    let typed = [
        ("off", "OFF\n4 1 0\n0 0 0\n1 0 0\n1 1 1\n0 1 0\n4 0 1 2 3\n"),
        ("obj", "v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nf 1 2 3 4 5 6\nl 1 -2\n"),
        (
            "stl",
            "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n",
        ),
        ("csv", ",a,b,c\na,0,1.25,2\nb,1.25,0,\nc,2,,0\n"),
        ("nmr", "1 2 1.5 1.5 N CA A A\n1 3 2.0 3.0 N C A A\n"),
        ("json", include_str!("../../scenes/small-ring.json")),
        ("off", "C4nOFF 3\n3 1 0\n0 0 0 1 9 9 9 9\n2 0 0 2 9 9 9 9\n0 1 0 1 9 9 9 9\n3 0\n1 2\n"),
        ("txt", "  p q\nq 1.5\nr 2.5 3\ns NA 2\n  r\nq\nr\ns 4\n"),
        ("txt", "4\nHomo sapiens\nPan 1.5\nGorilla 2.5 3\nPongo 1\n  2 4\n"),
        ("txt", "0 1 {'weight': 1.5}\n0 2 {'a': (1, 2), 'weight': np.float64(2.5)}\n"),
        ("csv", "from;to;length\n;;mm\n#1;#2;1,250\nA;#1;980\nA;#2;1.100,5\nTotal;;3\n"),
        ("fold", FRAMED),
        ("json", include_str!("../fixtures/version-1-space.json")),
        ("json", include_str!("../fixtures/version-1-making.json")),
        ("json", include_str!("../fixtures/version-1-origami.json")),
    ];
    let mut random = random(1);
    let built = [
        ("ply", crate::readers::strips_ply(false)),
        ("glb", crate::readers::glb()),
        ("png", grey_png()),
        ("fold", crate::origami::drawn_base().to_string().into()),
    ];
    for (extension, original) in
        written.into_iter().chain(typed.map(|(extension, text)| (extension, text.into()))).chain(built)
    {
        let mut refused = 0;
        for _ in 0..rounds() {
            match io::open::parse(&mutated(&mut random, &original), extension) {
                Ok(scene) => {
                    assert!(scene.framework.edges().iter().all(|edge| edge.length.is_finite() && edge.length >= 0.0))
                }
                Err(_) => refused += 1,
            }
        }
        assert!(refused > 0 && refused < rounds(), "{extension}");
    }
}

#[test]
fn mutated_workbooks_are_read_or_refused_but_never_panic() {
    let mut random = random(3);
    let sheet = crate::tables::worksheet(&["from,to,length", "a,b,1.5", "a,c,2.5", "b,c,3"]);
    let whole = crate::tables::workbook(sheet.as_bytes());
    // A change to the archive itself seldom gets past its checksums.
    let mut mutant = |round: usize| match round % 4 {
        0 => mutated(&mut random, &whole),
        _ => crate::tables::workbook(&mutated(&mut random, sheet.as_bytes())),
    };
    let refused = (0..rounds()).filter(|&round| io::open::parse(&mutant(round), "xlsx").is_err()).count();
    assert!(refused > 0 && refused < rounds());
}

/// Swapping digits leaves a file that still parses, and makes a mess of its geometry.
#[test]
fn scrambled_crease_patterns_are_folded_or_refused_but_never_panic() {
    let mut random = random(4);
    let mut opened = 0;
    for original in [FRAMED.to_owned(), crate::origami::drawn_base().to_string()] {
        let digits: Vec<usize> = original.match_indices(|c: char| c.is_ascii_digit()).map(|found| found.0).collect();
        for _ in 0..rounds() / 15 {
            let mut bytes = original.clone().into_bytes();
            (0..2).for_each(|_| bytes[*digits.choose(&mut random).unwrap()] = random.random_range(b'0'..=b'4'));
            let Ok(scene) = io::open::parse(&bytes, "fold") else { continue };
            let state = isomarch::internal::document::State::open(scene, &free());
            assert!(state.positions().iter().flatten().all(|x| x.is_finite()), "{}", String::from_utf8_lossy(&bytes));
            opened += 1;
        }
    }
    assert!(opened > 0);
}

#[test]
fn mutated_formulas_point_within_their_text() {
    let mut random = random(2);
    for _ in 0..rounds() {
        let text =
            String::from_utf8_lossy(&mutated(&mut random, b"-(0.3 v^2 + 2e-1 |v|**4) sin(max(u, pi))")).into_owned();
        match Formula::parse(&text, &["u", "v"]) {
            Ok(formula) => _ = formula.at(&[0.5, 1.5]),
            Err(error) => {
                assert!(error.span.start <= error.span.end && error.span.end <= text.chars().count(), "{text}")
            }
        }
    }
}
