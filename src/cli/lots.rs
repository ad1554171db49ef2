use std::io::Write;

use clap::Args;
use glam::{DVec2, Vec3Swizzles, dvec3};
use serde::Serialize;

use super::Outcome;
use super::world::{WorldArguments, parse_point, rounded, world_polygon};
use crate::geometry::{Position, WORLD_REACH};
use crate::interior::Site;
use crate::shell::Shell;
use crate::tile::{Lot, PAVEMENT_HEIGHT, TILE_REACH, TILE_SIZE, TileKey};

/// In metres. It holds about three million lots.
const MAX_RADIUS: f64 = 30_000.0;

/// List the buildings around a place, as JSON
#[derive(Args)]
#[command(after_help = "Example:\n  ajar lots --seed harbour --at=120,-40 --radius 200")]
pub struct Arguments {
    #[command(flatten)]
    world: WorldArguments,
    /// The centre, in metres east and south [default: where a visit starts]
    #[arg(long, value_name = "X,Z", allow_hyphen_values = true, value_parser = parse_point)]
    at: Option<DVec2>,
    /// How far from the centre a building's centroid may lie, in metres
    #[arg(long, value_name = "M", default_value_t = 500.0, allow_negative_numbers = true)]
    radius: f64,
}

#[derive(Serialize)]
struct Entry<'a> {
    id: String,
    kind: &'static str,
    outline: Vec<Vec<[f64; 2]>>,
    height: f64,
    storeys: u16,
    style: &'a str,
    enterable: bool,
}

pub fn run(arguments: &Arguments, output: &mut dyn Write) -> Outcome {
    let radius = arguments.radius;
    if !(0.0..=MAX_RADIUS).contains(&radius) {
        return Err(format!("--radius is {radius}, but must be from 0 to {MAX_RADIUS} metres").into());
    }
    let mut source = arguments.world.open()?;
    let centre = arguments.at.unwrap_or_else(|| source.start().position.metres().xz());
    if !centre.abs().cmple(DVec2::splat(WORLD_REACH)).all() {
        return Err(format!("--at must lie within {WORLD_REACH:e} metres of the origin").into());
    }

    // Written lot by lot, so that memory does not grow with the radius.
    write!(output, "{{\"lots\": [")?;
    let mut separator = "";
    let reach = radius + f64::from(TILE_REACH + TILE_SIZE);
    let middle = TileKey::containing(Position::from_metres(dvec3(centre.x, 0.0, centre.y)), 0);
    for key in middle.around((reach / f64::from(TILE_SIZE)) as i32) {
        let corner = key.origin().metres().xz();
        for lot in &source.tile(key).lots {
            let shell = Shell::of(lot);
            let centroid = shell.tiers.first().map(|tier| corner + tier.outline[0].centroid().as_dvec2());
            if centroid.is_some_and(|centroid| centroid.distance(centre) <= radius) {
                write!(output, "{separator}\n  ")?;
                serde_json::to_writer(&mut *output, &entry(lot, shell))?;
                separator = ",";
            }
        }
    }
    writeln!(output, "\n]}}")?;
    source.fault().map_or(Ok(()), |fault| Err(fault.into()))
}

fn entry(lot: &Lot, shell: Shell) -> Entry<'_> {
    let outline = world_polygon(lot.id.tile, &shell.tiers[0].outline[0]);
    let storeys = Site::new(lot, shell).storeys();
    Entry {
        id: lot.name(),
        kind: lot.kind.name(),
        outline,
        height: rounded(lot.bounds().max.y - PAVEMENT_HEIGHT),
        storeys,
        style: &lot.style,
        enterable: storeys > 0,
    }
}
