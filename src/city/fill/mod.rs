//! Fills one block with what its district has: ground, lots and props, all inside the block.

mod dividing;
mod downtown;
mod kerbside;
mod open_space;
mod parcel;
mod rows;
mod site;
mod suburb;
mod works;

use glam::Vec2;

use super::District;
use super::block::Block;
use super::quarter::Quarter;
use crate::geometry::{Segment, ring};
use crate::random::Rng;
use crate::tile::{Lot, PartyWall, Tile};
use site::Site;

/// The contents of `block`, in its quarter's coordinates. A sketch has the same buildings, and leaves out what does not
/// show from kilometres away: streets, paths, fences, cars and party walls.
pub fn block(quarter: &Quarter, block: &Block, is_sketch: bool) -> Tile {
    let seed = quarter.seed_at(block.centre());
    let (rng, ornament) = (Rng::stream(seed, "block"), Rng::stream(seed, "props"));
    let plot = without_sharp_corners(block.plot());
    let mut site = Site { quarter, block, plot, rng, ornament, is_sketch, contents: Tile::default() };

    let kerb = block.kerb();
    if !is_sketch {
        site.lay_street(&kerb);
    }
    if !site.plot.is_empty() {
        match block.district {
            District::Downtown => downtown::fill(&mut site),
            District::Perimeter | District::OldTown | District::Terraces => rows::fill(&mut site),
            District::Suburb => suburb::fill(&mut site),
            District::Warehouses => works::fill(&mut site),
            District::Park => open_space::park(&mut site),
            District::Square => open_space::square(&mut site),
            District::River => open_space::river(&mut site),
        }
        kerbside::furnish(&mut site, &kerb);
    }
    if !is_sketch {
        find_party_walls(&mut site.contents.lots);
    }
    site.contents
}

/// Cuts the tip off each corner that is too sharp to build in, or to round a kerb about.
fn without_sharp_corners(plot: Vec<Vec2>) -> Vec<Vec2> {
    const TIP_WIDTH: f32 = 5.5;
    (0..plot.len()).fold(plot.clone(), |kept, index| {
        let (before, after) =
            (ring::edge(&plot, (index + plot.len() - 1) % plot.len()).reversed(), ring::edge(&plot, index));
        let opening = before.direction().distance(after.direction());
        if opening > 1.15 {
            return kept;
        }
        let reach = TIP_WIDTH / opening.max(0.05);
        ring::clip(&kept, Segment::new(before.at(reach), after.at(reach)))
    })
}

/// Tells each lot where its neighbours' lowest parts touch its own.
fn find_party_walls(lots: &mut [Lot]) {
    let extents: Vec<_> = lots.iter().map(|lot| lot.parts[0].footprint.bounds().grown(0.1)).collect();
    for index in 0..lots.len() {
        let mut found = Vec::new();
        let neighbours =
            lots.iter().enumerate().filter(|&(other, _)| other != index && extents[other].overlaps(extents[index]));
        for theirs in neighbours.map(|(_, lot)| &lot.parts[0]) {
            for edge in lots[index].parts[0].footprint.edges() {
                let shared = theirs.footprint.edges().filter_map(|other| edge.overlap(other, 0.1));
                let top = theirs.top + theirs.roof.height;
                found
                    .extend(shared.map(|(from, to)| PartyWall { line: Segment::new(edge.at(from), edge.at(to)), top }));
            }
        }
        lots[index].party_walls = found;
    }
}
