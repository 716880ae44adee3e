//! Every speed and memory figure in the docs, each beside its baseline or target from the same run.
//!
//! `cargo bench --no-default-features [-- WORD]` runs all the groups, or those whose name contains WORD.
//! With `ISOMARCH_PROTEIN=FILE.nmr` it also times the whole process on that file, and with `ISOMARCH_MESHES`
//! it solves each file of that list from its lengths. With `ISOMARCH_COUNTS` it proves each file's count. The lists are separated as `PATH` is.

mod baseline;
mod certifying;
mod contact;
mod designing;
mod handling;
mod loading;
mod making;
mod measured;
mod meshes;
#[path = "../../tests/common/patterns.rs"]
mod patterns;
mod physical;
#[path = "../../tests/common/solids.rs"]
mod solids;

use anyhow::{Context, Result, ensure};
use isomarch::Control;
use isomarch::internal::analysis::report::analyse;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::energy::stretch::fit_lengths;
use isomarch::internal::generation::noise::{Noise, NoiseOn};
use isomarch::internal::generation::{Layout, Recipe};
use isomarch::internal::geometry::camera::{Camera, Pixel};
use isomarch::internal::geometry::{farthest_apart, size};
use isomarch::internal::io::{self, Scene};
use isomarch::internal::picture::picking::Picker;
use isomarch::internal::solve::{self, Method, Options, Plan, Problem};
use std::process::Command;
use std::sync::Arc;
use std::time::Instant;

const CHILD: &str = "--braced-child";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, side] = &arguments[..]
        && flag == CHILD
    {
        return braced_child(side.parse()?);
    }
    if let [flag, frequency] = &arguments[..]
        && flag == meshes::CHILD
    {
        return meshes::pebble_child(frequency.parse()?);
    }
    type Group = (&'static str, fn() -> Result<()>);
    let groups: [Group; 17] = [
        ("count", count),
        ("certifying", certifying::certifying),
        ("solve", solve),
        ("flip", flip),
        ("protein", protein),
        ("braced", braced),
        ("noise", noise),
        ("rigidity", rigidity),
        ("picking", picking),
        ("meshes", meshes::meshes),
        ("physical", physical::physical),
        ("handling", handling::handling),
        ("contact", contact::contact),
        ("loading", loading::loading),
        ("measured", measured::measured),
        ("making", making::making),
        ("designing", designing::designing),
    ];
    groups.iter().filter(|group| arguments.iter().all(|word| group.0.contains(word))).try_for_each(|group| group.1())
}

/// The median time in milliseconds, and the last result.
fn timed<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let mut once = || {
        let started = Instant::now();
        let result = std::hint::black_box(work());
        (1e3 * started.elapsed().as_secs_f64(), result)
    };
    let mut times: Vec<f64> = (1..runs).map(|_| once().0).collect();
    let (last, result) = once();
    times.push(last);
    (median(times), result)
}

fn peak_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = |line: &str| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok();
    status.lines().find_map(kilobytes).unwrap_or(0.0) / 1024.0
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn grid(name: &str, layout: Layout, around: usize, rows: usize) -> Result<Scene> {
    Ok(Scene::generate(Recipe { layout, around, rows, ..io::open(name.as_ref())?.recipe.context("no recipe")? })?)
}

fn count() -> Result<()> {
    let small = io::open::parse(include_bytes!("ring-24x2.json"), "json")
        .map_err(|fault| fault.in_file("ring-24x2".as_ref()))?;
    for (name, scene, runs) in [("ring-24x2", small, 31), ("a ring of 29", grid("small-ring", Layout::I3, 29, 2)?, 3)] {
        let plan = Plan::new(&scene.framework);
        let (plain, expected) = timed(runs, || baseline::count(&plan));
        let (ours, found) = timed(runs, || isomarch::count(&scene.framework, &Control::default()));
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let (alone, _) = one_thread.install(|| timed(runs, || isomarch::count(&scene.framework, &Control::default())));
        ensure!(found?.to_u64() == Some(expected), "the counts of {name} differ");
        println!(
            "count     {name}, {expected} embeddings: plain recursion on one thread {plain:.0} ms; ours on one {alone:.1} ms, {:.1} times faster; on {} {ours:.1} ms, {:.1} times",
            plain / alone,
            rayon::current_num_threads(),
            plain / ours
        );
    }
    Ok(())
}

fn solve() -> Result<()> {
    let scene = io::open("ruffle-12".as_ref())?;
    let target = scene.target.context("no target")?;
    let run = |runs: usize, method: Method| -> Result<(f64, f64)> {
        let options = Options::default().with_method(method).with_best_fit(true);
        let (time, solution) = timed(runs, || solve::solve(&scene.framework, options, &Control::default()));
        Ok((time, farthest_apart(solution?.embedding.positions(), &target)))
    };
    let (ours, error) = run(101, Method::March)?;
    let (gradient, gradient_error) = run(1, Method::Cg)?;
    println!(
        "solve     ruffle-12 as I3: {ours:.2} ms, {error:.0e} from the target; conjugate gradient {gradient:.0} ms, {gradient_error:.1} from it; {:.0} times faster",
        gradient / ours
    );
    Ok(())
}

fn flip() -> Result<()> {
    let state = State::open(io::open("ruffle-12".as_ref())?, &Control::default());
    let attempt = |&vertex: &usize| {
        timed(1, || state.apply(Edit::Flip { vertices: vec![vertex], repair: true }, &Control::default()).is_ok())
    };
    let attempts: Vec<(f64, bool)> = state.plan.order().iter().map(attempt).collect();
    let made = attempts.iter().filter(|attempt| attempt.1).count();
    let slowest = attempts.iter().map(|attempt| attempt.0).fold(0.0, f64::max);
    let typical = median(attempts.iter().map(|attempt| attempt.0).collect());
    println!(
        "flip      every vertex of ruffle-12: median {typical:.2} ms (target 16), slowest {slowest:.0} ms; {made} of {} made",
        attempts.len()
    );
    Ok(())
}

fn protein() -> Result<()> {
    let Some(file) = std::env::var_os("ISOMARCH_PROTEIN") else {
        println!("protein   skipped: ISOMARCH_PROTEIN names no .nmr file");
        return Ok(());
    };
    let run = |arguments: &[&std::ffi::OsStr]| {
        timed(31, || Command::new(env!("CARGO_BIN_EXE_isomarch")).args(arguments).output())
    };
    let (time, output) = run(&["count".as_ref(), &file]);
    let (idle, _) = run(&["--version".as_ref()]);
    println!(
        "protein   whole process: {time:.1} ms; --version alone {idle:.1} ms. {}",
        String::from_utf8(output?.stdout)?.lines().next().unwrap_or_default()
    );
    Ok(())
}

/// Each size runs in a process of its own, so that its peak memory is its own.
fn braced() -> Result<()> {
    let mut before: Option<[f64; 2]> = None;
    for side in [100, 316, 1000] {
        let output = Command::new(std::env::current_exe()?).args([CHILD, &side.to_string()]).output()?;
        let [time, megabytes, error]: [f64; 3] = serde_json::from_slice(&output.stdout)?;
        let growth = before
            .replace([time, megabytes])
            .map(|[t, m]| format!("; {:.1} and {:.1} times the last (target 13)", time / t, megabytes / m));
        println!(
            "braced    {} vertices: {time:.0} ms, {megabytes:.0} MB, {error:.0e} of its size off{}",
            side * side,
            growth.unwrap_or_default()
        );
    }
    Ok(())
}

fn braced_child(side: usize) -> Result<()> {
    let scene = grid("ruffle-12", Layout::Braced, side, side)?;
    let target = scene.target.context("no target")?;
    // A fresh copy each time, so that nothing that a framework caches is counted as free.
    let mut runs = Vec::new();
    let mut framework = scene.framework;
    for _ in 0..if side < 1000 { 5 } else { 3 } {
        framework = Arc::new(Arc::unwrap_or_clone(framework).into_parts().build()?);
        let (time, solution) = timed(1, || solve::solve(&framework, Options::default(), &Control::default()));
        runs.push((time, farthest_apart(solution?.embedding.positions(), &target) / size(&target)));
    }
    println!("{}", serde_json::json!([median(runs.iter().map(|run| run.0).collect()), peak_megabytes(), runs[0].1]));
    Ok(())
}

fn noise() -> Result<()> {
    let scene = grid("ruffle-12", Layout::Braced, 128, 20)?;
    let truth = scene.target.context("no target")?;
    let noisy =
        Noise { subject: NoiseOn::Lengths, mean: 0.0, deviation: 1e-4, seed: 1 }.applied(&scene.framework, &truth)?;
    let mut ideal = truth.to_vec();
    fit_lengths(&noisy, &mut ideal, &Control::default());
    let (time, found) = timed(3, || isomarch::solve(&noisy, &Control::default()));
    let [ours, ideal] = [found?.positions(), &ideal].map(|shape| farthest_apart(shape, &truth));
    println!(
        "noise     braced 128 x 20, lengths off by 1e-4: {ours:.2e} from the truth in {time:.0} ms; a fit started at the truth {ideal:.2e}"
    );
    Ok(())
}

fn rigidity() -> Result<()> {
    for layout in [Layout::Regular, Layout::I3, Layout::Braced] {
        let scene = grid("ruffle-12", layout, 100, 100)?;
        let (time, report) =
            timed(3, || analyse(&Problem::new(&scene.framework), scene.target.as_deref(), &Control::default()));
        println!(
            "rigidity  10000 vertices, {}: {time:.0} ms (target about 1000); {:?}",
            layout.name(),
            report?.verdict
        );
    }
    Ok(())
}

fn picking() -> Result<()> {
    let state = State::open(grid("ruffle-12", Layout::Braced, 1000, 100)?, &Control::default());
    let mut camera = Camera::default();
    let size = Pixel::new(1300.0, 1000.0);
    camera.frame(state.positions(), size);
    let pointer = camera.lens(size).project(&state.positions()[50_800]).context("not in view")?.xy();
    let (time, _) =
        timed(101, || Picker::new(&state, state.positions(), usize::MAX, camera.lens(size)).vertex(pointer, 11.0));
    println!("picking   hovering over 100000 vertices: {time:.2} ms (target 4 for the whole frame)");
    Ok(())
}
