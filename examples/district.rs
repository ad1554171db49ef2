//! Meshes the streets and buildings around the start, and writes them to `district.glb`.
//!
//! `cargo run --example district -- harbour`

use std::collections::BTreeMap;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut world = ajar::World::from_seed(&std::env::args().nth(1).unwrap_or_default());
    let start = world.start();
    let district = world.district(start, 80.0)?;

    // An engine of your own takes the meshes as they are.
    let mut triangles = BTreeMap::<String, usize>::new();
    district.for_each_mesh(|mesh| *triangles.entry(mesh.material).or_default() += mesh.triangles.len())?;
    for (material, count) in triangles {
        println!("{material:12} {count:8} triangles");
    }
    Ok(std::fs::write("district.glb", district.glb()?)?)
}
