//! Asks why a ring has many shapes, and which braces would leave it one.

use isomarch::{Control, Goal};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = isomarch::open("small-ring")?;
    let control = Control::default();
    let shape = isomarch::solve(&ring, &control)?;
    println!("{}", isomarch::analyse(&ring, Some(&shape), &control)?.summary);

    let advice = isomarch::advise(&ring, &shape, Goal::AtMost(1), &control)?;
    println!("Add the braces {:?} and the pins {:?}.", advice.braces, advice.pins);
    println!("{}", isomarch::analyse(&advice.framework, Some(&shape), &control)?.summary);
    Ok(())
}
