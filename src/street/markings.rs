//! Lines on the carriageway. Traffic keeps right.

use super::ground::{MARKING_LAYER, set_layer};
use crate::mesh::{Material, Mesh, Paint};
use crate::tile::{Street, StreetClass};

const WHITE: Paint = Material::Asphalt.hex(0xd2d0c8);
/// The mean of a crossing's stripes and the road between them.
const ZEBRA: Paint = Material::Asphalt.hex(0xa9a7a1);
const YELLOW: Paint = Material::Asphalt.hex(0xcfa63a);
const IRON: Paint = Material::Cobble.hex(0x45413d);

/// All in metres.
const LINE_WIDTH: f32 = 0.14;
const LANE_WIDTH: f32 = 3.35;
const DASH: f32 = 2.6;
const DASH_PERIOD: f32 = 7.5;
/// From the junction to each side of a crossing, and to the stop line.
const CROSSING: (f32, f32) = (3.0, 6.2);
pub const STOP_LINE: f32 = 7.6;
const ZEBRA_PERIOD: f32 = 1.1;

pub fn paint(street: &Street, is_near: bool, mesh: &mut Mesh) {
    let (from, to) = street.clear;
    if street.class < StreetClass::Street {
        return;
    }
    let (centre, half) = (street.centre, street.width / 2.0);
    let (forward, right) = (centre.direction(), centre.inward());
    let mut line = |from: f32, to: f32, offset: f32, width: f32, paint: Paint| {
        let [from, to] = [from, to].map(|along| centre.start + forward * along + right * offset);
        set_layer(mesh.strip(from, to, width, 0.0, paint), MARKING_LAYER);
    };

    let is_long = to - from > 2.0 * STOP_LINE + 8.0;
    let stripes = ((street.width - 0.8) / ZEBRA_PERIOD) as usize;
    let ends = [(from, 1.0), (to, -1.0)].into_iter().zip(street.crossings).filter(|(_, has_crossing)| *has_crossing);
    for ((end, inwards), _) in ends.take(if is_long { 2 } else { usize::from(to - from > CROSSING.1 + CROSSING.0) }) {
        if !is_near {
            line(end + inwards * CROSSING.0, end + inwards * CROSSING.1, 0.0, street.width - 1.4, ZEBRA);
            continue;
        }
        for stripe in 0..stripes {
            let offset = (stripe as f32 - (stripes - 1) as f32 / 2.0) * ZEBRA_PERIOD;
            line(end + inwards * CROSSING.0, end + inwards * CROSSING.1, offset, ZEBRA_PERIOD / 2.0, WHITE);
        }
        if is_long {
            line(
                end + inwards * STOP_LINE,
                end + inwards * (STOP_LINE + 0.4),
                -inwards * half / 2.0,
                half - 0.5,
                WHITE,
            );
            line(end + inwards * 12.0, end + inwards * 12.7, inwards * 1.7, 0.7, IRON);
        }
    }
    let [before, after] = street.crossings.map(|has_crossing| if has_crossing { STOP_LINE } else { 0.0 });
    let (from, to) = (from + before, to - after);
    if to - from < 1.0 || (!is_long && street.crossings == [true; 2]) {
        return;
    }

    let dashed: &[f32] = if street.class == StreetClass::Avenue { &[-LANE_WIDTH, LANE_WIDTH] } else { &[0.0] };
    let dashes = ((to - from) / DASH_PERIOD + 0.4) as usize;
    for (&offset, dash) in
        dashed.iter().flat_map(|offset| (0..dashes).map(move |dash| (offset, dash))).filter(|_| is_near)
    {
        let middle = from + (to - from) * (dash as f32 + 0.5) / dashes as f32;
        line(middle - DASH / 2.0, middle + DASH / 2.0, offset, LINE_WIDTH, WHITE);
    }
    for side in [-1.0, 1.0].into_iter().filter(|_| street.class == StreetClass::Avenue) {
        line(from, to, side * LINE_WIDTH, LINE_WIDTH, YELLOW);
        line(from, to, side * (2.0 * LANE_WIDTH + 0.1), LINE_WIDTH * 0.8, WHITE);
    }
}
