//! Lists the rooms on a building's ground floor, and draws them in `plan.svg`.
//!
//! `cargo run --example plan -- harbour`

use ajar::city::City;
use ajar::house::Traditions;
use ajar::tile::{Source, TileKey};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut city = City::new(&std::env::args().nth(1).unwrap_or_default());
    let key = TileKey::containing(city.start().position, 0);
    let tile = city.tile(key);
    let lot = tile.lots.first().ok_or("this tile has no building")?;

    // Houses are planned by the rules of a tradition, and other buildings by halls and clusters of rooms.
    let mut interior = Traditions::default().interior(lot);
    // Only the storey that is asked for is generated.
    for room in interior.build_all(Some(0)) {
        println!("{:14} {:6.1} m², {} objects", interior.name_of(&room), room.outline.area(), room.objects.len());
    }
    Ok(std::fs::write("plan.svg", interior.plan_svg(Some(0))?)?)
}
