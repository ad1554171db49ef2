//! Lists the buildings of the tile where a visit starts.
//!
//! `cargo run --example lots -- harbour`

use ajar::city::City;
use ajar::tile::{Source, TileKey};

fn main() {
    let mut city = City::new(&std::env::args().nth(1).unwrap_or_default());
    // A tile is 200 m square, and is the same whichever tiles were asked for before it.
    let key = TileKey::containing(city.start().position, 0);
    for lot in &city.tile(key).lots {
        println!("{:10} {:12} {:16} {:6.1} m", lot.name(), lot.kind.name(), lot.style, lot.bounds().max.y);
    }
}
