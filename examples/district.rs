//! Meshes the streets and buildings around the start, and writes them to `district.glb`.
//!
//! `cargo run --example district -- harbour`

use ajar::city::City;
use ajar::facade::Styles;
use ajar::glam::Vec3Swizzles;
use ajar::modeller::export::{self, Format};
use ajar::modeller::{Scenery, Store, Unwatched};
use ajar::tile::Source;

/// In metres.
const RADIUS: f32 = 80.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut city = City::new(&std::env::args().nth(1).unwrap_or_default());
    let centre = city.start().position.metres().xz();

    // The store holds the triangles. `Store::spilling` makes one that keeps to a budget of memory.
    let (store, styles) = (Store::in_memory(), Styles::shipped());
    let district = Scenery::new(&store, &styles).district(&mut city, centre, RADIUS, &Unwatched)?;

    let mut files: Vec<(String, Vec<u8>)> = Vec::new();
    let written = export::write(&district, &Format::GLB, &mut files, &Unwatched)?;
    for (ending, bytes) in files {
        std::fs::write(format!("district{ending}"), bytes)?;
    }
    println!("{} triangles", written.triangles);
    Ok(())
}
