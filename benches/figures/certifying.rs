//! Proved counts, of two polyhedra with uneven lengths and of any files that are named.

use crate::timed;
use anyhow::Result;
use isomarch::{Control, Framework};

pub fn certifying() -> Result<()> {
    report("a gyroelongated square bipyramid (target 2000 ms)", &gyroelongated(4)?)?;
    report("an icosahedron (target 120000 ms)", &gyroelongated(5)?)?;
    for file in std::env::var_os("ISOMARCH_COUNTS").iter().flat_map(std::env::split_paths) {
        report(&file.file_name().unwrap_or_default().to_string_lossy(), &isomarch::open(&file)?)?;
    }
    Ok(())
}

/// Two rings joined as an antiprism, with a cap on each. Its lengths are all different, from 0.85 to 1.15.
fn gyroelongated(ring: usize) -> Result<Framework> {
    let around = 2 * ring;
    let bars =
        (0..around).flat_map(|own| [[own, (own + 1) % around], [own, (own + 2) % around], [own, around + own % 2]]);
    let edge = |(index, [a, b]): (usize, [usize; 2])| (a, b, (8500 + (index + 3).pow(3) * 37 % 3001) as f64 / 1e4);
    Ok(Framework::new(around + 2, &[], &bars.enumerate().map(edge).collect::<Vec<_>>(), &[])?)
}

fn report(name: &str, framework: &Framework) -> Result<()> {
    let runs = if framework.vertex_count() < 12 { 5 } else { 1 };
    let (time, proof) = timed(runs, || isomarch::certify(framework, &Control::default()));
    let proof = proof?;
    println!("certifying {name}: {time:.0} ms for {} real embeddings. {}", proof.count(), proof.remarks().join(" "));
    Ok(())
}
