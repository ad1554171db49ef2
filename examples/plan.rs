//! Lists the rooms on a building's ground floor, and draws them in `plan.svg`.
//!
//! `cargo run --example plan -- harbour`

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut world = ajar::World::from_seed(&std::env::args().nth(1).unwrap_or_default());
    let start = world.start();
    let lot = world.lots(start, 120.0)?.into_iter().find(|lot| lot.enterable).ok_or("there is no building near")?;

    // Only the storey that is asked for is generated.
    for room in &world.plan(&lot.id, Some(0))?.storeys[0].rooms {
        println!("{:14} {:2} objects", room.name, room.objects.len());
    }
    Ok(std::fs::write("plan.svg", world.plan_svg(&lot.id, Some(0))?)?)
}
