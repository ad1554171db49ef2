//! People, each of whom walks one closed line at a pace of their own.

use glam::{Vec2, vec3};

use super::stage::Stage;
use crate::geometry::Rect;
use crate::mesh::{Instance, Material, lift};
use crate::random::{Rng, mix};
use crate::street::{StreetModel, Walk};
use crate::tile::PAVEMENT_HEIGHT;

const COATS: &[u32] = &[
    0x23262c, 0x23262c, 0x2c3e5c, 0x3d5a80, 0x8a8d90, 0xe6e2d8, 0xe6e2d8, 0xb89a6c, 0x9c2c28, 0x3f6048, 0xd6a22e,
    0x6c4660, 0x7fa6c4, 0xcf7448,
];
/// Two steps of someone of the model's height, in metres.
const STRIDE: f32 = 1.5;
/// The share of people who have someone just behind them.
const PAIRS: f32 = 0.25;

/// Adds those on `walk`, moved by `shift`, that `stage` shows.
pub fn place(walk: &Walk, shift: Vec2, seed: u32, clock: f64, stage: Stage, out: &mut Vec<Instance>) {
    let (length, Rect { min, max }) = (walk.track.length(), walk.track.bounds());
    if !(stage.shows_within)(Rect::new(min + shift, max + shift).grown(1.0)) {
        return;
    }
    for group in 0..(length / walk.spacing).round() as u32 {
        let mut rng = Rng::new(mix(seed, group));
        let walked = f64::from(rng.range(0.0, length)) + clock * f64::from(rng.range(1.05, 1.55));
        for member in 0..=u8::from(rng.chance(PAIRS)) {
            let walked = walked - f64::from(member) * 0.9;
            let along = walked.rem_euclid(length.into()) as f32;
            let [behind, ahead] = [-0.7, 0.7].map(|step| walk.track.at((along + step).rem_euclid(length)));
            let heading = (ahead - behind).normalize_or(Vec2::X);
            let at = behind.midpoint(ahead) + shift + heading.perp() * rng.spread(0.16);
            let (height, girth, coat, looks) =
                (rng.range(0.9, 1.07), rng.range(0.92, 1.16), rng.pick(COATS), rng.seed());
            if !stage.shows(at) {
                continue;
            }
            let phase = (walked / f64::from(STRIDE * height)).rem_euclid(1.0);
            let foot = lift(at, (stage.ground)(at) + PAVEMENT_HEIGHT);
            let body = Instance::new(StreetModel::Person.id(), foot, -heading.perp(), Material::Plain.hex(coat));
            out.extend([
                Instance {
                    scale: vec3(girth, 1.0, girth) * height,
                    data: looks << 16 | (phase * 65535.0) as u32,
                    ..body
                },
                Instance { model: StreetModel::BlobShadow.id(), scale: vec3(0.4, 1.0, 0.42), ..body },
            ]);
        }
    }
}
