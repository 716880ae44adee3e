//! Solves a flower from its lengths, flips one vertex, and writes the result as a mesh and as a picture.

use isomarch::Control;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let blossom = isomarch::open("blossom")?;
    let control = Control::default();
    let smooth = isomarch::solve(&blossom, &control)?;
    let flipped = isomarch::flip(&blossom, &smooth, &[136], &[], &control)?;

    let folder = std::env::temp_dir();
    isomarch::write(folder.join("blossom-flipped.obj"), &blossom, Some(&flipped))?;
    isomarch::render(folder.join("blossom-flipped.png"), &blossom, &flipped, [800, 500])?;
    println!("Wrote blossom-flipped.obj and .png in {}", folder.display());
    println!("Length error: {:.0e}", flipped.max_length_error());
    Ok(())
}
