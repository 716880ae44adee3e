use crate::support::*;
use isomarch::internal::geometry::align::{Mirror, aligned};
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::{self, Scene, export::export};
use isomarch::internal::solve::{Method, Verdict};

fn lengths(scene: &Scene) -> Vec<Option<f64>> {
    [(0, 1), (0, 2), (1, 2), (2, 3), (0, 3)].map(|(a, b)| scene.framework.distance(a, b)).into()
}

#[test]
fn tables_and_matrices_read_alike_however_they_are_laid_out() {
    for text in [
        "0,1,1.5\n0,2,2.5\n1,2,3\n2,3,4\n",
        "from,to,length\n1,2,1.5\n1,3,2.5\n2,3,3\n3,4,4\n2,1,1.5\n",
        "Bars of 3 May\n\nvon;nach;Länge\nA;B;1,5\nA;C;2,5\n;;\nB;C;3\nC;D;4\n",
        "# numpy\n0.0e+00 1.0e+00 1.5e+00\n0.0e+00 2.0e+00 2.5e+00\n1.0e+00 2.0e+00 3.0e+00\n2.0e+00 3.0e+00 4.0e+00\n",
        "\"\",\"i\",\"j\",\"d\"\n\"1\",\"a, left\",\"b\",1.5\n\"2\",\"a, left\",\"c\",2.5\n\"3\",\"b\",\"c\",3\n\"4\",\"c\",\"d\",4\n",
        "\"a\" \"b\" \"c\"\n\"1\" 10 20 1.5\n\"2\" 10 30 2.5\n\"3\" 20 30 3\n\"4\" 30 40 4\n",
        "length (mm)\tsource\ttarget\tnote\n1.5\t0\t1\tx\n2.5\t0\t2\t\n3\t1\t2\t\n4\t2\t3\t\n",
        "a,b,length,note\na,b,1.5,\"two\nlines\"\na,c,2.5,3\" bolt\nb,c,3,\nc,d,4,\nTotal,,11,\n",
        "0 1 1,5\n0 2 2,5\n1 2 3\n2 3 4\n",
        "0,1.5,2.5,\n1.5,0,3,NA\n2.5,3,0,4\n,nan,4,0\n",
        ",p,q,r,s\np,0,,,\nq,1.5,0,,\nr,2.5,3,0,\ns,,,4,0\n",
        ",r,p,s,q\np,2.5,0,,1.5\nq,3,1.5,,0\nr,0,2.5,4,3\ns,4,,0,\n",
        ",p,q,r,s,Total\n,mm,mm,mm,mm,mm\np,0,1.5,2.5,,4\nq,1.5,0,3,,4.5\nr,2.5,3,0,4,9.5\ns,,,4,0,4\nTotal,4,4.5,9.5,4,22\n",
        "1.2e-7 1.5 2.5 0\n1.5 0 3 0\n2.5 3 2e-8 4\n0 0 4 0\n",
        "    1   2   3\n2 1.5\n3 2.5 3\n4  NA  NA   4\n",
        "  p q\nq 1.5\nr 2.5 3\ns NA NA\n  r\nq\nr\ns 4\n",
        "4\nHomo sapiens\nPan 1.5\nGorilla 2.5 3\nPongo 0\n  0 4\n",
        ",1.5,2.5,NA\n,,3,NA\n,,,4\n,,,\n",
        ",0,one,2,3\n0,0,1.5,2.5,0\n1,1.5,0,3,0\n2,2.5,3,0,4\n3,0,0,4,0\n",
        "p 0\nq 1.5 0\nr 2.5 3 0\ns 0 0 4 0\n",
        "1.5\n2.5 3\nNA NA 4\n",
        "1.5 2.5 NA\n3 NA\n4\n",
        "0 1.5 2.5 0\n0 3 0\n0 4\n0\n",
        "p,q,r,s\n0,1.5,2.5,\n1.5,0,3,\n2.5,3,0,4\n,,4,0\n",
        "length,from,to\nmm,,\n1.5,0,1\n2.5,0,2\n3,1,2\n4,2,3\n",
        "0 1 {'weight': 1.5}\n0 2 {'color': 'a, b', 'weight': np.float64(2.5)}\n1 2 {'weight': 3}\n2 3 {'length': 4}\n",
        "(0, 0) (0, 1) {'weight': 1.5}\n(0, 0) (1, 0) {'weight': 2.5}\n(0, 1) (1, 0) {'weight': 3}\n(1, 0) (1, 1) {'weight': 4}\n",
        "#made by hand 1\n#1,#2,1.5\n#1,#3,2.5\n#2,#3,3\n#3,#4,4\n",
        "caf\u{e9},b,1.5\ncafe\u{301},c,2.5\nb,c,3\nc,d,4\n",
        ",0,1,2,3\n0,0,1.5,2.5,0\n1,1.5,0,3,0\n2,2.5,3,0,4\n3,0,0,4,0\n",
    ] {
        let scene = parse(text, "csv").unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            (scene.framework.vertex_count(), lengths(&scene)),
            (4, vec![Some(1.5), Some(2.5), Some(3.0), Some(4.0), None]),
            "{text}"
        );
    }
    let nmr = parse(" 1 2 1.5 1.5 N CA THR THR\n 1 3 2.0 3.0 N C THR THR\n", "nmr").unwrap().framework;
    assert_eq!((nmr.edges()[1].length, nmr.edges()[1].slack, nmr.names().of(0)), (2.5, 0.5, "1".into()));
}

#[test]
fn bad_or_ambiguous_tables_name_the_line_and_the_cause() {
    for (text, cause) in [
        ("0,1,1\n1,2,-1.5\n", "line 2: the length -1.5 is negative"),
        ("0,1,1\n1,2,1\n1,0,1.25\n", "line 3: the edge 1–0 has length 1.25 here, but 1 on line 1"),
        ("0,1,1\n1,2,abc\n0,2,1\n", "line 2: the length 'abc'"),
        ("0,1,abc\n1,2,1\n0,2,1\n", "line 1: the length 'abc'"),
        ("0,1,1,25\n1,2,1,5\n", "decimal comma"),
        ("from,to,length\nA,B,n/a\nB,C,1\nA,C,1\n", "line 2: the length 'n/a'"),
        ("0,abc,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n", "line 1: the length 'abc'"),
        (",a,b,c\na,0,1,#DIV/0!\nb,1,0,2\nc,,2,0\n", "line 2: the length '#DIV/0!'"),
        ("0 1 2 3\n1 0 4 5\n2 4 0\n3 5 6 0\n", "line 3: the row has 3 entries"),
        ("0,1,2,3\n1,7,4,5\n2,4,0,6\n3,5,6,0\n", "line 2: the diagonal holds '7'"),
        ("id,X (mm),Y (mm),Z (mm)\n1,0,0,0\n2,1,0,0\n", "points, not bars"),
        ("0.5 1.25 2\n3.5 0.75 1\n2.25 4.5 3\n", "points, not bars"),
        ("0 1 {}\n", "line 1: the edge has no attribute"),
        ("a,a,2\n", "joins a to itself"),
        ("0,1\n1,2,1\n", "line 1"),
    ] {
        let message = parse(text, "csv").unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

/// A rigid cloud with plenty of spare edges, and its table with each length written by `cell`.
fn cloud(seed: u64, cell: impl Fn(usize, f64) -> String) -> (Vec<Point>, Scene) {
    let shape: Vec<Point> = random_points(&mut random(seed), 30).iter().map(|point| point * 3.0).collect();
    let pairs = (1..30usize).flat_map(|b| (b.saturating_sub(6)..b).map(move |a| (a, b))).enumerate();
    let table: String =
        pairs.map(|(row, (a, b))| format!("{a},{b},{}\n", cell(row, (shape[a] - shape[b]).norm()))).collect();
    (shape, parse(&table, "csv").unwrap())
}

fn distance(found: &[Point], truth: &[Point]) -> f64 {
    farthest_apart(&aligned(found, truth, Mirror::Allowed), truth)
}

#[test]
fn a_table_typed_to_four_digits_solves_and_counts() {
    for seed in 0..8 {
        let (truth, scene) = cloud(seed, |_, length| format!("{length:.3e}"));
        assert!((1e-4..=5e-4).contains(&scene.framework.tolerance()) && scene.remarks()[0].contains("tolerance"));
        let solution = attempted(&scene.framework, Method::March).unwrap();
        assert!(
            solution.verdict == Verdict::Keeps && distance(solution.embedding.positions(), &truth) < 0.05,
            "seed {seed}"
        );
        assert_eq!(count(&scene.framework).to_u64(), Some(2), "seed {seed}");
    }
}

#[test]
fn a_mistyped_length_is_pointed_at() {
    for seed in 0..8 {
        let wrong = 40 + 9 * seed as usize;
        let (_, scene) = cloud(seed, |row, length| format!("{:.4}", if row == wrong { 1.2 * length } else { length }));
        let solution = attempted(&scene.framework, Method::March).unwrap();
        assert!(
            solution.verdict == Verdict::BestFit
                && solution.suspects.contains(&isomarch::internal::model::EdgeId(wrong)),
            "seed {seed}: {:?}",
            solution.remarks
        );
    }
}

#[test]
fn ranges_are_fitted_within_and_not_counted() {
    let (_, scene) =
        cloud(1, |row, length| format!("{},{}", length * (0.97 + 0.001 * (row % 20) as f64), length * 1.02));
    let shape = solved(&scene.framework, Method::March);
    assert!(scene.framework.edges().iter().all(|edge| (edge.span(&shape).norm() - edge.length).abs() <= edge.slack));
    assert!(isomarch::count(&scene.framework, &free()).unwrap_err().to_string().contains("continuum"));
}

#[test]
fn names_stay_text_in_a_cut_list_and_take_pins() {
    let folder = tempfile::tempdir().unwrap();
    let scene = parse("=SUM(A1),@b,1\n@b,c,2\n", "csv").unwrap();
    let [list, pins] = ["cuts.csv", "pins.csv"].map(|name| folder.path().join(name));
    export(&list, &scene, None).unwrap();
    assert!(std::fs::read_to_string(&list).unwrap().contains("'=SUM(A1),'@b,1.0"));
    assert_eq!(io::open(&list).unwrap().framework, scene.framework);
    std::fs::write(&pins, "vertex;x;y;z\nc;1,5;0;2\n").unwrap();
    assert_eq!(io::open::with_pins(&scene.framework, &pins).unwrap().pin_map()[&2], Point::new(1.5, 0.0, 2.0));
}

#[test]
fn a_guessed_code_page_is_named_and_spares_lines_in_utf8() {
    let scene = io::open::parse(&["Tür,B,1\n".as_bytes(), b"T\xfcr,C,2\n"].concat(), "csv").unwrap();
    assert!(scene.framework.vertex_count() == 3 && scene.remarks().join(" ").contains("not UTF-8"));
}

#[test]
fn a_distance_list_names_the_line_of_a_fault_wherever_it_is() {
    let chain: Vec<String> = (1..=9).map(|atom| format!("{atom} {} 1.5 1.5 N C A A", atom + 1)).collect();
    let whole = parse(&chain.join("\n"), "nmr").unwrap().framework;
    assert!((0..9).all(|atom| whole.distance(atom, atom + 1) == Some(1.5)) && whole.vertex_count() == 10);
    for line in 2..=9 {
        for (bad, cause) in [("4 9 x x", "not a number"), ("2 1 7 7", "on line 1")] {
            let mut lines = chain.clone();
            lines[line - 1] = bad.into();
            let error = parse(&lines.join("\n"), "nmr").unwrap_err();
            assert!(error.contains(&format!("line {line}")) && error.contains(cause), "{error}");
        }
    }
}

#[test]
fn thousands_separators_are_read_or_the_doubt_is_named() {
    for (cells, lengths, told) in [
        (["1,250", "980", "1,100"], [1250.0, 980.0, 1100.0], "Thousands separators were read"),
        (["1,250.5", "1,000", "2"], [1250.5, 1000.0, 2.0], "Thousands separators were read"),
        (["1.250", "980,5", "1.100"], [1250.0, 980.5, 1100.0], "Thousands separators were read"),
        (["1 250", "1'000", "1.200,5"], [1250.0, 1000.0, 1200.5], "Thousands separators were read"),
        (["1,250", "1,414", "2"], [1.25, 1.414, 2.0], "If that mark is a thousands separator"),
        (["1.250", "980", "1.100"], [1.25, 980.0, 1.1], "If that mark is a thousands separator"),
        (["1,250", "0,980", "1,5"], [1.25, 0.98, 1.5], ""),
        (["1.250", "1.414", "2"], [1.25, 1.414, 2.0], ""),
    ] {
        let scene = parse(&format!("A;B;{}\nB;C;{}\nA;C;{}\n", cells[0], cells[1], cells[2]), "csv").unwrap();
        assert_eq!(scene.framework.edges().iter().map(|edge| edge.length).collect::<Vec<_>>(), lengths);
        assert!(said(&scene).contains(told) && said(&scene).contains("housand") != told.is_empty(), "{cells:?}");
    }
}

#[test]
fn two_readings_within_the_tolerance_are_their_mean() {
    let scene = parse("a,b,1.414\nb,a,1.415\nb,c,1.000\n", "csv").unwrap();
    assert!((scene.framework.edges()[0].length - 1.4145).abs() < 1e-12 && said(&scene).contains("given twice"));
    let single = parse("a,b,6.3436255\nb,a,6.343625\nb,c,4.063912\n", "csv").unwrap().framework;
    assert_eq!((single.edges().len(), single.tolerance()), (2, 3e-7));
    assert!(parse("a,b,1.414\nb,a,1.419\n", "csv").unwrap_err().contains("--tolerance"));
}

#[test]
fn what_a_table_holds_besides_is_named() {
    let scene = parse("from,to,length,colour\nA,B,1,red\n#B,D,2,red\nB,C,1,red\nA,C,1,red\n", "csv").unwrap();
    assert!(
        scene.framework.edges().len() == 3
            && said(&scene).contains("from line 3")
            && said(&scene).contains("the column 'colour'")
    );
}

#[test]
fn no_separator_makes_a_formula_or_a_date_of_a_name() {
    let names = ["a;=1+1", "b\t@c", "c,-d", "1-2", "007", "#1", "'q", "Tür", "12"];
    let edges: Vec<_> = (1..names.len()).map(|vertex| (vertex - 1, vertex, 1.0)).collect();
    let chain = isomarch::Framework::new(names.len(), &[], &edges, &[]).unwrap();
    let named = chain
        .edited(|parts| parts.names = isomarch::internal::model::Names::Listed(names.map(String::from).into()))
        .unwrap();
    let folder = tempfile::tempdir().unwrap();
    let scene = Scene::new(named, None);
    export(&folder.path().join("a.csv"), &scene, None).unwrap();
    let text = std::fs::read_to_string(folder.path().join("a.csv")).unwrap();
    assert!(text.starts_with('\u{feff}') && text.contains("'1-2,'007,"));
    assert!(
        text.split([';', ',', '\t', '\n']).all(|cell| !cell.trim_start_matches('"').starts_with(['=', '+', '-', '@'])),
        "{text}"
    );
    assert_eq!(saved_and_opened(&scene, "csv", None).framework, scene.framework);
}

#[test]
fn a_distance_list_may_have_group_numbers_or_a_description() {
    assert_eq!(parse("2 1 1 1 1.5 1.5\n3 1 1 2 2.4 2.4\n", "nmr").unwrap().framework.distance(0, 2), Some(2.4));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.nmr"), "7;7;1;2\n9;9;1;3\n").unwrap();
    std::fs::write(
        folder.path().join("all.mdf"),
        "#with file: x/a.nmr\nwith format: lb ub Id1 Id2\nwith separator: ';'\n",
    )
    .unwrap();
    let scene = io::open(&folder.path().join("a.nmr")).unwrap();
    assert!(scene.framework.distance(0, 2) == Some(9.0) && said(&scene).contains("all.mdf"));
}

/// The cells of a sheet, with the table set in from its corner.
pub fn worksheet(rows: &[&str]) -> String {
    let cell = |line: usize, (column, cell): (char, &str)| match cell.parse::<f64>() {
        Ok(_) => format!(r#"<c r="{column}{line}"><v>{cell}</v></c>"#),
        Err(_) if cell.starts_with('#') => format!(r#"<c r="{column}{line}" t="e"><v>{cell}</v></c>"#),
        Err(_) => format!(r#"<c r="{column}{line}" t="inlineStr"><is><t>{cell}</t></is></c>"#),
    };
    let row = |(line, row): (usize, &&str)| {
        format!(
            r#"<row r="{line}">{}</row>"#,
            ('B'..).zip(row.split(',')).map(|own| cell(line, own)).collect::<String>()
        )
    };
    format!("<worksheet><sheetData>{}</sheetData></worksheet>", (3..).zip(rows).map(row).collect::<String>())
}

/// A sheet of notes, and then this one.
pub fn workbook(bars: &[u8]) -> Vec<u8> {
    use std::io::Write;
    const SCHEMA: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="rId{id}" Type="{SCHEMA}/{kind}" Target="{target}"/>"#)
    };
    let parts = [
        ("_rels/.rels", format!("<Relationships>{}</Relationships>", link(1, "officeDocument", "xl/workbook.xml")).into_bytes()),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{SCHEMA}"><sheets><sheet name="Notes" sheetId="1" r:id="rId1"/><sheet name="Bars" sheetId="2" r:id="rId2"/></sheets></workbook>"#).into_bytes()),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{}{}</Relationships>", link(1, "worksheet", "worksheets/1.xml"), link(2, "worksheet", "worksheets/2.xml")).into_bytes()),
        ("xl/worksheets/1.xml", worksheet(&["Measured on site"]).into_bytes()),
        ("xl/worksheets/2.xml", bars.to_vec()),
    ];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in parts {
        archive
            .start_file(
                name,
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
        archive.write_all(&contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_gives_its_sheet_of_lengths_and_names_the_others() {
    let opened = |last: &str| {
        io::open::parse(
            &workbook(worksheet(&["from,to,length", "a,b,1.5", "a,c,2.5", "b,c,3", last]).as_bytes()),
            "xlsx",
        )
    };
    let scene = opened("c,d,4").unwrap();
    assert_eq!(lengths(&scene), [Some(1.5), Some(2.5), Some(3.0), Some(4.0), None]);
    assert!(said(&scene).contains("sheet 2 of several: 1 'Notes', 2 'Bars'"));
    assert!(opened("c,d,#DIV/0!").unwrap_err().to_string().contains("Line 7: in sheet 2 'Bars', the length '#DIV/0!'"));
}

#[test]
fn no_small_edge_table_is_taken_for_a_matrix() {
    use rand::RngExt;
    use rand::seq::SliceRandom;
    let mut random = random(5);
    for round in 0..3000 {
        let mut pairs = [[0, 1], [2, 0], [0, 3], [2, 1], [1, 3], [3, 2]];
        pairs.shuffle(&mut random);
        let rows: Vec<_> = pairs[..3 + round % 4]
            .iter()
            .map(|ends| (ends.map(|end| end + round / 4 % 2), random.random_range(1..=4)))
            .collect();
        let text: String = rows.iter().map(|([a, b], length)| format!("{a},{b},{length}\n")).collect();
        let framework = parse(&text, "csv").unwrap_or_else(|error| panic!("{text}{error}")).framework;
        let vertex = |name: usize| framework.find_vertex(&name.to_string()).unwrap();
        assert!(
            rows.iter().all(|&([a, b], length)| framework.distance(vertex(a), vertex(b)) == Some(length.into())),
            "{text}"
        );
    }
}

#[test]
fn any_name_comes_back_from_a_cut_list() {
    let odd =
        ["pipe 5\"", "\"all\"", "\"", " lead", "trail ", "two\n// lines", "//x", "sep=", "#1", "'", "a,b", "007", "7"];
    for names in [&odd[..], &["007", "7", "12"]] {
        let edges: Vec<_> = (0..names.len()).map(|from| (from, (from + 1) % names.len(), 1.0)).collect();
        let ring = isomarch::Framework::new(names.len(), &[], &edges, &[]).unwrap();
        let named = ring.with_names(names.iter().map(|&name| name.into()).collect()).unwrap();
        let back = saved_and_opened(&Scene::new(named, None), "csv", None).framework;
        assert_eq!((0..back.vertex_count()).map(|vertex| back.names().of(vertex)).collect::<Vec<_>>(), names);
    }
    let typed = parse("from,to,length\n\"pipe 5\"\"\", \"b, c\",1\n\"b, c\",d 2\",1\nd 2\",pipe 5\",1", "csv").unwrap();
    assert_eq!(typed.framework.names().list(&[0, 1, 2]), "pipe 5\", b, c, d 2\"");
    assert_eq!(typed.framework.vertex_count(), 3);
}

#[test]
fn the_digits_that_arithmetic_adds_are_no_precision() {
    let summed = io::open(&fixture("formula-noise.xlsx")).unwrap().framework;
    assert_eq!((summed.tolerance(), count(&summed).to_u64()), (2.1e-3, Some(2)));
    let tolerance =
        |last: &str| parse(&format!("a,b,30.5\na,c,25.0\nb,c,{last}"), "csv").unwrap().framework.tolerance();
    assert_eq!([tolerance("31.700000000000003"), tolerance("31.700000000000000")], [tolerance("31.7"), 0.0]);

    let sheet = worksheet(&["from,to,length", "a,b,30.5", "a,c,25", "b,c,31.65354330708661"]);
    let read = |sheet: &str| io::open::parse(&workbook(sheet.as_bytes()), "xlsx").unwrap().framework.tolerance();
    assert_eq!([read(&sheet), read(&sheet.replace("<v>31.6", "<f>80.4/2.54</f><v>31.6"))], [0.0, tolerance("31.7")]);
}

#[test]
fn hidden_merged_and_uncalculated_cells_are_named() {
    let open = |name: &str| io::open(&fixture(name));
    let hidden = open("hidden-row.xlsx").unwrap();
    let merged = open("merged.xlsx").unwrap();
    assert!(said(&hidden).contains("Hidden in the sheet, and read all the same: row 11."));
    assert!(said(&merged).contains("Merged cells, from line 2"));
    assert!(merged.framework == hidden.framework && merged.framework.edges().len() == 10);
    let refusal = open("matrix-uncalculated.xlsx").unwrap_err().to_string();
    assert!(refusal.contains("line 5") && refusal.contains("a formula has no saved value"), "{refusal}");
}
