//! The binary, run in an empty folder with no environment.

use serde_json::Value;
use std::path::PathBuf;
use std::process::{Command, Output};

struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn run(&self, line: &str, status: i32) -> Output {
        let output = Command::new(env!("CARGO_BIN_EXE_isomarch"))
            .args(line.split_whitespace())
            .env_clear()
            .current_dir(self.0.path())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_slice(&self.run(&format!("{line} --json"), 0).stdout).unwrap()
    }

    fn error(&self, line: &str, status: i32) -> String {
        String::from_utf8(self.run(line, status).stderr).unwrap()
    }

    fn files(&self, folder: &str) -> usize {
        self.path(folder).read_dir().unwrap().count()
    }
}

#[test]
fn the_json_keys_that_scripts_rely_on_are_there() {
    let shell = Shell::new();
    let solved = shell.json("solve ruffle-8 --layout i4 -o out.obj");
    assert!(
        solved["max_length_error"].as_f64().unwrap() < 1e-12 && solved["max_target_error"].as_f64().unwrap() < 1e-11
    );
    let counted = shell.json("count two-tetrahedra --out-dir all");
    assert_eq!(
        (&counted["embeddings"], &counted["completeness"], shell.files("all")),
        (&"4".into(), &"exhaustive".into(), 5)
    );
    assert_eq!(shell.json("count bricard")["embeddings"], "infinite");
    assert_eq!(shell.json("count ruffle-12 --seconds 0")["completeness"], "lower-bound");
    let analysed = shell.json("analyse double-banana");
    assert_eq!((&analysed["flexes"], &analysed["stresses"]), (&1.into(), &1.into()));
    assert_eq!(shell.json("advise small-ring --make unique -o one.json")["after"]["embeddings"], "1");
    assert_eq!(shell.json("count one.json")["embeddings"], "1");
}

#[test]
fn lengths_only_leaves_nothing_to_read_a_shape_from() {
    let shell = Shell::new();
    shell.run("convert ruffle-4 --layout braced --around 20 --rows 5 --lengths-only -o bare.json", 0);
    let scene: Value = serde_json::from_slice(&std::fs::read(shell.path("bare.json")).unwrap()).unwrap();
    assert_eq!(
        scene.as_object().unwrap().keys().collect::<Vec<_>>(),
        ["about", "edges", "faces", "format", "name", "pins", "version", "vertex_count"]
    );
    assert!(shell.json("solve bare.json").get("max_target_error").is_none());
}

#[test]
fn failures_have_their_exit_status_and_write_nothing() {
    let shell = Shell::new();
    assert!(shell.error("solve ruffle-12 --method greedy -o out.obj", 1).contains("dead end"));
    assert!(shell.error("solve ruffle-12 --layout i4 --flip 128 -o out.obj", 1).contains("proved"));
    assert!(shell.error("solve ruffle-12 --flip 999 -o out.obj", 2).contains("999"));
    assert!(shell.error("solve ruffle-13 -o out.obj", 2).contains("ruffle-12"));
    assert!(shell.error("solve ruffle-12 --rows 1 -o out.obj", 2).contains("rows"));
    assert!(shell.error("solve ruffle-12 -o out.xyz", 2).contains("obj"));
    assert!(shell.error("render ruffle-12 --size 90000x10 -o out.png", 2).contains("8192"));
    assert!(shell.error("convert pyramid --around 5 -o out.json", 2).contains("generated"));
    assert!(shell.error("solve ruffle-12 --method linear -o out.obj", 2).contains("does not apply"));
    assert!(shell.error("solve ruffle-12 --set peaks=2.5 -o out.obj", 2).contains("whole"));
    assert!(shell.run("solve ruffle-12 --method guess --json", 2).stdout.starts_with(b"{\"error\""));
    assert_eq!(shell.files(""), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_it_says_what_to_do() {
    let message = Shell::new().error("", 2);
    assert!(
        message.contains(if cfg!(feature = "viewer") { "DISPLAY" } else { "viewer" }) && !message.contains("panicked")
    );
}

/// Presses Ctrl+C once `ready` holds of the folder's file names. Gives how the command ended, and the names left.
#[cfg(target_os = "linux")]
fn interrupted(line: &str, ready: fn(&str) -> bool) -> (std::process::ExitStatus, Vec<String>) {
    let shell = Shell::new();
    let names = || -> Vec<String> {
        shell.path("").read_dir().unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect()
    };
    // Tests that run as a background job would otherwise hand on their deafness to Ctrl+C.
    let mut command = Command::new("env");
    command.args(["--default-signal=INT", env!("CARGO_BIN_EXE_isomarch")]).args(line.split_whitespace());
    let mut child = command.current_dir(shell.path("")).spawn().unwrap();
    while !names().iter().any(|name| ready(name)) {
        assert_eq!(child.try_wait().unwrap(), None, "{line} ended too soon");
        std::thread::yield_now();
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    (child.wait().unwrap(), names())
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_in_the_middle_of_a_file_leaves_nothing_and_ends_a_shells_loop() {
    use std::os::unix::process::ExitStatusExt;
    let line = "render pyramid --size 5000x5000 -o big.png";
    let (status, left) = interrupted(line, |name| name.starts_with(".big"));
    assert_eq!((status.signal(), left), (Some(libc::SIGINT), vec![]));
}

#[cfg(target_os = "linux")]
#[test]
fn the_first_ctrl_c_lets_a_film_take_back_its_frames() {
    let (status, left) =
        interrupted("film blossom --frames 120 --size 2000x2000 -o a.png", |name| name.starts_with(".isomarch-"));
    assert_eq!((status.code(), left), (Some(2), vec![]));
}

#[test]
fn pictures_and_films_need_no_display() {
    let shell = Shell::new();
    shell.run("render blossom --size 300x200 --transparent -o a.png", 0);
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(shell.path("a.png")).unwrap())).read_info().unwrap();
    let mut pixels = vec![0; 300 * 200 * 4];
    reader.next_frame(&mut pixels).unwrap();
    let blue = pixels.chunks(4).filter(|pixel| pixel[3] == 255 && pixel[2] > pixel[0].saturating_add(40)).count();
    assert!(pixels[3] == 0 && blue > 5000);

    shell.run("film small-ring --of morph --flip 23 --frames 5 --size 64x48 -o b.gif", 0);
    let decoder = gif::DecodeOptions::new().read_info(std::fs::File::open(shell.path("b.gif")).unwrap()).unwrap();
    assert_eq!(decoder.into_iter().count(), 8);
    shell.run("film two-tetrahedra -o step.obj", 0);
    let faces = |name: &str| {
        std::fs::read_to_string(shell.path(name)).unwrap().lines().filter(|line| line.starts_with("f ")).count()
    };
    assert_eq!(["step-0001.obj", "step-0002.obj", "step-0003.obj"].map(faces), [0, 3, 6]);
}

#[test]
fn nothing_is_read_from_the_checkout() {
    let binary = std::fs::read(env!("CARGO_BIN_EXE_isomarch")).unwrap();
    let checkout = env!("CARGO_MANIFEST_DIR");
    let text = String::from_utf8_lossy(&binary);
    assert!(["scenes", "assets"].iter().all(|folder| !text.contains(&format!("{checkout}/{folder}"))));
    let shell = Shell::new();
    assert_eq!(
        shell.json("scenes")["scenes"].as_array().unwrap().len(),
        std::fs::read_dir(format!("{checkout}/scenes")).unwrap().count()
    );
    assert!(String::from_utf8(shell.run("completions bash", 0).stdout).unwrap().contains("--lengths-only"));
}

#[test]
fn a_solve_that_is_cut_short_gives_the_files_own_shape_or_its_best_and_says_which() {
    let shell = Shell::new();
    shell.run("solve starfruit -o star.obj", 0);
    let own = shell.json("solve star.obj --seconds 0");
    assert_eq!((&own["from_file"], &own["keeps_lengths"]), (&true.into(), &true.into()));
    shell.run("solve starfruit --seconds 0", 1);
    let best = shell.json("solve starfruit --seconds 0 --best-fit");
    assert_eq!((&best["from_file"], &best["keeps_lengths"]), (&false.into(), &false.into()));
}

#[test]
fn a_strained_flip_is_written_only_as_a_best_fit() {
    let shell = Shell::new();
    assert_eq!(shell.json("solve dome --flip 0")["keeps_lengths"], true);
    assert!(shell.error("solve dome --flip 12 -o out.obj", 1).contains("strained") && !shell.path("out.obj").exists());
    assert_eq!(shell.json("solve dome --flip 12 --best-fit")["keeps_lengths"], false);
}

#[test]
fn picked_shapes_are_written_and_a_path_joins_two_of_them() {
    let shell = Shell::new();
    let count = shell.json("count octahedron-16 --no-crossing");
    assert_eq!((&count["embeddings"], &count["without_conditions"]["embeddings"]), (&"4".into(), &"16".into()));
    assert!(shell.error("solve blossom --max-fold 10 -o none.obj", 1).contains("No embedding meets the conditions"));
    let nearest = shell.json("solve blossom --max-fold 10 --best-fit");
    assert_eq!((&nearest["keeps_lengths"], &nearest["meets_conditions"]), (&true.into(), &false.into()));
    assert_eq!(shell.json("count blossom --pick varied --limit 3 --out-dir varied")["written"], 3);
    assert_eq!(shell.json("count kresling-tower --pick stable --out-dir states")["written"], 4);

    let call = "path kresling-tower --from states/embedding-00001.obj --to states/embedding-00003.obj";
    let way = shell.json(&format!("{call} --out-dir way"));
    let stiff = shell.json(&format!("{call} --stiffness 50"));
    let energies = way["energies"].as_array().unwrap();
    assert_eq!((&way["summit"], shell.files("way")), (&"saddle".into(), energies.len() + 1));
    let top = energies[way["top_frame"].as_u64().unwrap() as usize - 1].as_f64().unwrap();
    assert!((stiff["barrier"].as_f64().unwrap() / top - 50.0).abs() < 1e-9);
    assert!(shell.error(&format!("{call} --out-dir way"), 2).contains("holds frames already"));
    let stranger = "path kresling-tower --from states/embedding-00001.obj --to varied/embedding-00001.obj --out-dir no";
    assert!(
        shell.error(stranger, 2).contains("it has 160 vertices, and the input has 12") && !shell.path("no").exists()
    );
}

#[test]
fn seams_hinges_and_hubs_are_chosen_by_flags() {
    let shell = Shell::new();
    let corner = "v 0 0 0\nv 60 0 0\nv 0 80 0\nv 0 0 80\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
    std::fs::write(shell.path("corner.obj"), corner).unwrap();
    assert_eq!(shell.json("net corner.obj --tabs --cut 1 2 --cut 2 3 --cut 3 1 --kerf 0.1 -o net.dxf")["pieces"], 2);
    assert!(shell.error("net corner.obj --join 1 1 -o net.dxf", 2).contains("no edge 1–1"));
    assert_eq!(shell.json("convert corner.obj --thicken 2 --hinges 0.3 -o hinged.3mf")["panels"], 4);
    assert_eq!(shell.json("struts corner.obj --no-diagonals --sockets 3 -o hubs.stl -o kit.csv")["flexes"], 0);
    assert!(shell.error("struts corner.obj --sockets 3 --hub 1", 2).contains("at joint"));
    let fitted = shell.json("flatten sphere-cap --range 1:1.2 --cut-to-fit");
    assert!(fitted["cut_edges"] != 0 && fitted["out_of_reach"].as_array().unwrap().is_empty());
}

#[test]
fn each_route_to_make_writes_its_files_or_nothing() {
    let shell = Shell::new();
    assert_eq!(shell.json("net gem --unit cm --real-size 5 --tabs -o net.pdf")["pages"], 1);
    let sheet = shell.json("flatten sphere-cap --range 1:3 -o sheet.dxf -o mask.png -o table.csv");
    assert_eq!((&sheet["cut_edges"], sheet["out_of_reach"].as_array().unwrap().len()), (&0.into(), 0));
    assert_eq!(shell.json("convert gem --thicken 0.01 -o solid.3mf")["self_intersects"], false);
    assert_eq!(shell.json("struts tetrahelix -o kit.csv")["rigid_at_each_step"], true);
    assert_eq!(shell.files(""), 6);
    assert!(shell.error("net gem --unit m --real-size 5 -o large.svg", 2).contains("larger page"));
    assert!(shell.error("flatten gem -o good.svg -o bad.stl", 2).contains("bad.stl"));
    assert_eq!(shell.files(""), 6);
}

#[test]
fn another_space_is_solved_counted_and_written_as_tables() {
    let shell = Shell::new();
    std::fs::write(shell.path("kite.csv"), "a,b,1\na,c,1\nb,c,1\nb,d,2\nc,d,2\n").unwrap();
    std::fs::write(shell.path("pins.csv"), "vertex,x,y\na,0,0\nb,1,0\n").unwrap();
    assert_eq!(shell.json("count kite.csv --dimension 2 --curvature -1 --out-dir all")["embeddings"], "4");
    assert_eq!((shell.files("all"), &shell.json("analyse kite.csv --dimension 2")["rank"]), (5, &5.into()));
    shell.json("solve kite.csv --dimension 2 --pins pins.csv --flip d -o kite.json");
    shell.json("solve kite.json -o shape.csv");
    assert!(
        std::fs::read_to_string(shell.path("shape.csv"))
            .unwrap()
            .starts_with("vertex,x,y\na,0.0,0.0\nb,1.0,0.0\nc,0.5,")
    );
    shell.json("render kite.json -o kite.svg");
    for (line, name) in [
        ("advise kite.json --make rigid", "advise"),
        ("net kite.json -o net.svg", "net"),
        ("solve kite.json -o out.obj", ".obj"),
        ("solve kite.json --method lm", "Levenberg"),
        ("count kite.json --no-crossing", "--no-crossing"),
        ("count kite.json --pick varied --out-dir few", "--pick"),
        ("render kite.json --colour stress -o out.png", "--colour"),
    ] {
        let error = shell.error(line, 2);
        assert!(error.contains(name) && error.contains("the plane"), "{error}");
    }
    assert_eq!(shell.files(""), 6);
}

#[test]
fn a_table_of_lengths_is_not_replaced_by_its_coordinates() {
    let shell = Shell::new();
    let bars = "a,b,1\nb,c,2\n";
    std::fs::write(shell.path("bars.csv"), bars).unwrap();
    assert!(shell.error("solve bars.csv --dimension 2 -o ./bars.csv", 2).contains("another name"));
    assert_eq!(std::fs::read_to_string(shell.path("bars.csv")).unwrap(), bars);
}

#[test]
fn pins_on_a_line_need_no_header_and_a_curvature_may_have_an_exponent() {
    let shell = Shell::new();
    std::fs::write(shell.path("bars.csv"), "0,1,1\n1,2,2\n").unwrap();
    for pins in ["0,0.5\n1,1.5\n", "0, 0.5\n1, 1.5\n", "0 0,5\n1 1,5\n", "0;0,5\n1;1,5\n"] {
        std::fs::write(shell.path("pins.csv"), pins).unwrap();
        assert_eq!(shell.json("count bars.csv --dimension 1 --pins pins.csv")["embeddings"], "2", "{pins}");
    }
    assert_eq!(shell.json("solve bars.csv --dimension 2 --curvature -1e-3")["curvature"], -1e-3);
}

#[test]
fn a_crease_pattern_is_analysed_folded() {
    // A Miura sheet of rigid panels has one motion, and only lying flat gives it more flexes.
    assert_eq!(Shell::new().json("analyse miura --rigid-faces")["flexes"], 1);
}

#[test]
fn a_flag_that_does_nothing_is_left_out_of_the_help_and_warned_of() {
    let shell = Shell::new();
    let help = |command: &str| String::from_utf8(shell.run(&format!("{command} --help"), 0).stdout).unwrap();
    assert!(help("solve").contains("--noise") && help("scenes").contains("--json"));
    assert!(
        !help("scenes").contains("--noise")
            && !help("study").contains("--layout")
            && !help("completions").contains("--json")
    );

    for (line, flag) in [
        ("scenes --noise 3", "--noise"),
        ("--no-crossing scenes", "--no-crossing"),
        ("solve pyramid --seed 4", "--seed"),
        ("film pyramid --flex 2 --frames 2 -o a.gif", "--flex"),
        ("net pyramid --tabs -o net.obj", "--tabs"),
    ] {
        let said = shell.error(line, 0);
        assert!(
            said.contains(&format!("warning: {flag} does nothing")) && said.matches("warning").count() == 1,
            "{line}: {said}"
        );
    }
    assert_eq!(shell.run("scenes --noise 3", 0).stdout, shell.run("scenes", 0).stdout);
    assert!(!shell.error("--noise 1e-4 solve pyramid --seed 4", 0).contains("warning"));
}

#[test]
fn verbose_names_each_strategy_and_how_it_ended() {
    let shell = Shell::new();
    assert!(shell.error("solve gem -v", 0).contains("Surface, for one shape: found one"));
    assert!(shell.error("count octahedron-16 -v", 0).contains("Loops, for all shapes: 16 found"));
    assert!(!shell.error("solve gem", 0).contains("for one shape"));
}

#[test]
fn a_shape_is_followed_and_its_deviations_are_given_in_any_space() {
    let shell = Shell::new();
    for (scene, flipped, file) in [("two-tetrahedra", "3", "obj"), ("disc-linkage", "7", "csv")] {
        shell.json(&format!("solve {scene} --flip {flipped} -o start.{file}"));
        let followed = shell.json(&format!("solve {scene} --from start.{file} -o end.{file}"));
        assert_eq!((&followed["snapped"], &followed["keeps_lengths"]), (&false.into(), &true.into()));
        let framework = isomarch::open(scene).unwrap();
        let read = |name: &str| {
            isomarch::internal::io::open::shape_of(&framework, &shell.path(name).with_extension(file)).unwrap()
        };
        assert!(framework.is_same_shape(read("start").positions(), read("end").positions()));
        let report = shell.json(&format!("analyse {scene} --error 0.01"));
        assert!(report["deviations"][0] == 0.0 && report["deviations"][4].as_f64() > Some(0.01));
        assert!(report["sensitive_edges"][0]["share"].as_f64() > Some(0.1));
    }
    assert!(shell.error("solve gem --from start.obj", 2).contains("it has 5 vertices, and the input has 32"));
}

#[test]
fn a_rival_is_written_on_request() {
    let shell = Shell::new();
    std::fs::copy(crate::support::fixture("over-tolerance-a.csv"), shell.path("bars.csv")).unwrap();
    let solved = shell.json("solve bars.csv --dimension 2 -o one.csv --rival other.csv");
    assert!(solved["rival_length_error"].as_f64().unwrap() <= solved["tolerance"].as_f64().unwrap());
    assert_ne!(std::fs::read(shell.path("one.csv")).unwrap(), std::fs::read(shell.path("other.csv")).unwrap());
}

#[test]
fn a_command_that_runs_out_of_time_leaves_no_file() {
    let shell = Shell::new();
    let message = shell.error("film hyperbolic-disc --of growth --frames 2000 -o frame.png --seconds 0", 1);
    assert!(message.contains("--seconds allows") && shell.files("") == 0, "{message}");
}

#[test]
fn a_surprise_is_written_and_the_index_pairs_mirror_images() {
    let shell = Shell::new();
    assert!(shell.json("solve small-ring --surprise 1")["max_target_error"].as_f64() > Some(0.2));
    assert_eq!(shell.json("solve two-tetrahedra --flip 3")["is_new_shape"], true);
    assert_eq!(shell.json("solve two-tetrahedra --flip 3 --flip 4")["is_new_shape"], false);
    shell.json("count octahedron-16 --out-dir all");
    let index = std::fs::read_to_string(shell.path("all/index.csv")).unwrap();
    assert_eq!(index.lines().filter(|line| line.ends_with(".obj")).count(), 8);
}

#[test]
fn a_load_writes_its_frames_and_curve_and_one_that_falls_short_still_does() {
    let shell = Shell::new();
    let loaded = shell.json("load star-dome --out-dir way --curve c.svg --forces f.csv --opensees m.py --film f.glb");
    let frames = loaded["factors"].as_array().unwrap().len();
    assert_eq!((shell.files("way"), &loaded["factors"][frames - 1]), (frames + 1, &4.5.into()));
    assert_eq!((&loaded["critical"][0]["kind"], &loaded["stable"][1]), (&"limit".into(), &true.into()));
    let text = |name: &str| std::fs::read_to_string(shell.path(name)).unwrap();
    assert!(text("c.svg").contains(r#"stroke-dasharray="7 5""#) && text("c.svg").contains("force (N)"));
    assert_eq!(text("f.csv").lines().count(), 1 + 24 + 6);

    let steel = shell.json("load star-dome --material steel --force 0=0,0,-1e4");
    assert!((steel["peak"].as_f64().unwrap() / loaded["peak"].as_f64().unwrap() - 200.0 / 3.5).abs() < 1e-4);
    let short = shell.run("load star-dome --until 1e9 --out-dir far --json", 1);
    assert_eq!(serde_json::from_slice::<Value>(&short.stdout).unwrap()["reached"], false);
    assert!(String::from_utf8_lossy(&short.stderr).contains("does not reach") && shell.files("far") > frames);
    assert!(shell.error("load gem", 2).contains("Nothing supports"));
    assert!(shell.error("load snapping-dome --material pla --diameter 2", 2).contains("have a unit"));
}

#[test]
fn design_writes_one_scene_with_every_shape_or_nothing() {
    let shell = Shell::new();
    let tent = |height: f64| format!("v 1 0 0\nv -0.5 1 0\nv -0.5 -1 0\nv 0 0 {height}\nf 1 2 4\nf 2 3 4\nf 3 1 4\n");
    std::fs::write(shell.path("up.obj"), tent(0.5)).unwrap();
    std::fs::write(shell.path("down.obj"), tent(-0.3)).unwrap();
    std::fs::write(shell.path("torn.obj"), tent(-0.3).replace("f 2 3 4\n", "")).unwrap();
    assert!(shell.error("design up.obj torn.obj -o both.json --out-dir states", 2).contains("face (2, 3, 4)"));
    assert_eq!(shell.files("."), 3);

    let report = shell.json("design up.obj down.obj --hold-rim -o both.json --out-dir states");
    assert!(report["multistable"] == true && report["shapes"][0]["moved_most"] == "4");
    assert_eq!((shell.files("states"), &shell.json("count both.json")["embeddings"]), (3, &Value::from("2")));
    let barrier =
        &shell.json("path both.json --from states/embedding-00001.obj --to states/embedding-00002.obj")["barrier"];
    assert!((barrier.as_f64().unwrap() / report["snaps"][0]["barrier"].as_f64().unwrap() - 1.0).abs() < 1e-6);

    let grown = shell.json("flatten up.obj --bilayer --regrow -o layers.csv -o layers.png --out-dir grown");
    assert!(grown["comes_back"] == true && shell.path("grown/grown-1.obj").exists());
    assert_eq!(std::fs::read_to_string(shell.path("layers.csv")).unwrap().lines().count(), 4);
}

#[test]
fn a_certified_count_writes_its_shapes_and_its_certificate() {
    let shell = Shell::new();
    let report = shell.json("count octahedron-16 --certify --certificate proof.json --out-dir shapes");
    assert!(report["certified"] == true && report["completeness"] == "exhaustive");
    assert!(
        ["embeddings", "proved_embeddings", "complex_embeddings", "upper_bound"].iter().all(|key| report[key] == "16")
    );
    assert!(shell.files("shapes") == 17 && shell.path("proof.json").exists());
    let large = shell.json("count ruffle-12 --certify --certificate none.json");
    assert!(large["certified"] == false && large["obstacle"] == "too-many" && !shell.path("none.json").exists());
}
