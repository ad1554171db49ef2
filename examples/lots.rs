//! Lists the buildings around the place where a visit starts.
//!
//! `cargo run --example lots -- harbour`

fn main() -> Result<(), ajar::Error> {
    let mut world = ajar::World::from_seed(&std::env::args().nth(1).unwrap_or_default());
    let start = world.start();
    for lot in world.lots(start, 120.0)? {
        println!("{:10} {:12} {:16} {:6.1} m", lot.id, lot.kind, lot.style, lot.height);
    }
    Ok(())
}
