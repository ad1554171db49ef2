//! The materials' textures, generated once at start-up. They carry no colour, which comes from each [`Paint`].
//!
//! A texel is brightness (128 leaves the paint as it is), the slope along u and along v (128 is flat), and a mask:
//! mortar between bricks and tiles, cracks in asphalt, or the leaves on a spray of foliage. The texture of
//! [`Material::Inherit`] is cloudy noise in its first and last channels, for whatever wants some.
//!
//! [`Paint`]: super::Paint

use glam::{FloatExt, Vec2, vec2};

use super::Material;
use crate::geometry::direction;
use crate::random::{cell_seed, hash, unit};

/// Texels along each side.
pub const SIZE: usize = 256;

/// How a material takes light.
#[derive(Clone, Copy, Debug)]
pub struct Finish {
    /// The side of its texture, in metres.
    pub repeat: f32,
    /// 0 is a mirror, 1 is matt.
    pub roughness: f32,
    /// How strongly rain and dirt stain it, from 0 to 1.
    pub weathering: f32,
}

pub fn finish(material: Material) -> Finish {
    use Material::*;
    let (repeat, roughness, weathering) = match material {
        Inherit | Plain | Lamp | Glow => (1.0, 0.65, 0.0),
        Gloss => (1.0, 0.12, 0.0),
        Glass | Pane => (1.0, 0.03, 0.0),
        Metal => (1.0, 0.38, 0.2),
        Brick => (1.8, 0.9, 0.8),
        Stone => (3.6, 0.85, 0.8),
        Concrete => (4.8, 0.85, 1.0),
        Plaster => (2.5, 0.9, 0.8),
        Wood => (1.2, 0.5, 0.0),
        Clapboard => (2.4, 0.7, 0.3),
        Corrugated => (2.4, 0.45, 0.8),
        RoofTile => (2.6, 0.75, 1.0),
        Slate => (2.4, 0.5, 0.8),
        Gravel => (3.0, 1.0, 1.0),
        Asphalt => (4.0, 0.8, 0.9),
        Paving => (3.6, 0.85, 0.6),
        Cobble => (2.4, 0.6, 0.7),
        Grass => (3.0, 1.0, 1.0),
        Bark => (1.0, 1.0, 0.0),
        Foliage => (1.5, 0.9, 0.0),
        Fabric => (0.4, 1.0, 0.0),
        Carpet => (1.0, 1.0, 0.0),
        Parquet => (2.0, 0.35, 0.0),
        Tiles => (1.8, 0.2, 0.0),
        Marble => (2.4, 0.14, 0.0),
        Water => (9.0, 0.03, 0.0),
    };
    Finish { repeat, roughness, weathering }
}

/// The length of one material's texture with all its mipmaps.
pub const BYTES: usize = (SIZE * SIZE * 4 - 1) / 3 * 4;

/// Makes a material's texture, followed by its mipmaps. It costs nothing until it is first called.
pub fn generator() -> impl FnMut(Material) -> Vec<u8> {
    let mut grain = None;
    move |material| grain.get_or_insert_with(Grain::default).texture(material).concat()
}

/// Divides what [`generator`] makes, from the largest.
pub fn mipmaps(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    (0..=SIZE.ilog2()).map_while(move |level| bytes.split_off(..4 * (SIZE >> level).pow(2)))
}

/// Noise that repeats with the texture, in `-0.5..0.5`, at three scales.
pub struct Grain {
    coarse: Vec<f32>,
    medium: Vec<f32>,
    fine: Vec<f32>,
}

#[derive(Clone, Copy, Default)]
struct Texel {
    brightness: f32,
    /// In metres.
    height: f32,
    mask: f32,
}

impl Default for Grain {
    fn default() -> Self {
        let field = |octaves: &[(usize, f32)]| {
            let mut field = vec![0.0; SIZE * SIZE];
            octaves.iter().for_each(|&(cells, weight)| add_octave(&mut field, cells, weight));
            field
        };
        Self {
            coarse: field(&[(4, 0.55), (8, 0.3), (16, 0.17), (32, 0.09), (64, 0.04)]),
            medium: field(&[(32, 0.6), (64, 0.4)]),
            fine: (0..SIZE * SIZE).map(|index| unit(hash(hash(index as u32))) - 0.5).collect(),
        }
    }
}

fn add_octave(field: &mut [f32], cells: usize, weight: f32) {
    let span = SIZE / cells;
    let share = |within: usize| smooth(within as f32 / span as f32);
    for cell in 0..cells * cells {
        let (column, row) = (cell % cells, cell / cells);
        let corner = |dx: usize, dy: usize| chance(cells as u32, (column + dx) % cells, (row + dy) % cells);
        let (top, bottom) = ([corner(0, 0), corner(1, 0)], [corner(0, 1), corner(1, 1)]);
        for x in 0..span {
            let (above, below) = (top[0].lerp(top[1], share(x)), bottom[0].lerp(bottom[1], share(x)));
            for y in 0..span {
                field[column * span + x + (row * span + y) * SIZE] += weight * above.lerp(below, share(y));
            }
        }
    }
}

fn chance(seed: u32, x: usize, y: usize) -> f32 {
    unit(cell_seed(hash(seed), x as i32, y as i32)) - 0.5
}

fn smooth(value: f32) -> f32 {
    let value = value.clamp(0.0, 1.0);
    value * value * (3.0 - 2.0 * value)
}

/// A texel's place in a pattern of blocks laid in rows.
struct Course {
    /// Within its block, in `0..1`.
    within: Vec2,
    /// To the nearest joint, in texels.
    edge: f32,
    /// The block's own number in `-0.5..0.5`.
    tone: f32,
}

/// `stagger` is how far each row is moved along, in blocks.
fn course(x: usize, y: usize, columns: usize, rows: usize, stagger: f32) -> Course {
    let v = (y as f32 + 0.5) * rows as f32 / SIZE as f32;
    let u = (x as f32 + 0.5) * columns as f32 / SIZE as f32 + v.floor() * stagger;
    let within = vec2(u.fract(), v.fract());
    let edge = (within.min(1.0 - within) * SIZE as f32 / vec2(columns as f32, rows as f32)).min_element();
    Course { within, edge, tone: chance(rows as u32 + 99, u as usize % columns, v as usize) }
}

impl Grain {
    /// A material's texture as RGBA bytes, followed by each of its mipmaps.
    pub fn texture(&self, material: Material) -> Vec<Vec<u8>> {
        let texels = match material {
            Material::Foliage => leaves(),
            _ => (0..SIZE * SIZE).map(|index| self.texel(material, index % SIZE, index / SIZE)).collect(),
        };
        let slope_scale = SIZE as f32 / finish(material).repeat / 2.0;
        let mut bytes = Vec::with_capacity(SIZE * SIZE * 4);
        for (index, texel) in texels.iter().enumerate() {
            let height = |dx: usize, dy: usize| texels[(index + dx) % SIZE + (index / SIZE + dy) % SIZE * SIZE].height;
            let slope = vec2(height(1, 0) - height(SIZE - 1, 0), height(0, 1) - height(0, SIZE - 1)) * slope_scale;
            let byte = |channel: f32| (channel * 255.0 + 0.5) as u8;
            let (u, v) = (byte(0.5 + slope.x / 2.0), byte(0.5 + slope.y / 2.0));
            bytes.extend_from_slice(&[byte(texel.brightness / 2.0), u, v, byte(texel.mask)]);
        }
        std::iter::successors(Some(bytes), |larger| (larger.len() > 4).then(|| halved(larger))).collect()
    }

    fn texel(&self, material: Material, x: usize, y: usize) -> Texel {
        let at = |field: &[f32], x: usize, y: usize| field[x % SIZE + y % SIZE * SIZE];
        let (coarse, medium, fine) = (at(&self.coarse, x, y), at(&self.medium, x, y), at(&self.fine, x, y));
        let texel = |brightness: f32, height: f32| Texel { brightness, height, mask: 0.0 };
        let streaks = |shift: f32| at(&self.coarse, x + ((shift + 0.5) * 200.0) as usize, y * 11);
        match material {
            Material::Inherit => {
                Texel { brightness: 1.0 + 2.0 * coarse, height: 0.0, mask: 0.5 + at(&self.coarse, y + 97, x + 31) }
            }
            Material::Brick => {
                let brick = course(x, y, 8, 24, 0.5);
                let face = smooth((brick.edge - 0.3 + medium) / 0.9);
                let burnt = if brick.tone < -0.42 { 0.72 } else { 1.0 };
                let brightness = (1.0 + 0.5 * brick.tone + 0.3 * medium + 0.16 * fine) * burnt;
                Texel { brightness, height: 0.004 * face + 0.002 * medium, mask: 1.0 - face }
            }
            Material::Stone | Material::Paving => {
                let block = if material == Material::Stone { course(x, y, 4, 8, 0.5) } else { course(x, y, 4, 6, 0.5) };
                let face = smooth(block.edge / 1.1);
                let tone = 1.02 + 0.17 * block.tone + 0.12 * coarse + 0.1 * medium + 0.1 * fine;
                texel(tone * (0.45 + 0.55 * face), 0.007 * face + 0.002 * medium)
            }
            Material::Concrete => {
                let panel = course(x, y, 2, 4, 0.0);
                let tie = course(x, y, 8, 8, 0.0).within.distance(Vec2::splat(0.5)) < 0.04;
                let face = if tie { 0.3 } else { smooth(panel.edge / 0.9) };
                let stain = at(&self.coarse, x * 7, y);
                texel(
                    (1.0 + 0.1 * panel.tone + 0.16 * coarse + 0.12 * stain + 0.1 * fine) * (0.6 + 0.4 * face),
                    0.006 * face,
                )
            }
            Material::Plaster => {
                texel(1.0 + 0.08 * coarse + 0.04 * medium + 0.04 * fine, 0.0016 * medium + 0.0005 * fine)
            }
            Material::Wood => texel(1.0 + 0.5 * streaks(0.0) + 0.05 * fine, 0.0),
            Material::Metal => texel(1.0 + 0.1 * coarse, 0.0),
            Material::Clapboard => {
                let board = course(x, y, 1, 14, 0.5);
                let shadow = 1.0 - 0.55 * smooth((board.within.y - 0.8) / 0.14);
                texel((1.06 + 0.06 * board.tone + 0.08 * streaks(board.tone)) * shadow, 0.012 * (1.0 - board.within.y))
            }
            Material::Corrugated => {
                let rib = smooth((course(x, y, 12, 1, 0.0).within.x * 2.0 - 1.0).abs() * 2.4 - 0.7);
                texel(0.88 + 0.22 * rib + 0.16 * at(&self.coarse, x * 5, y), 0.025 * rib)
            }
            Material::RoofTile => {
                let tile = course(x, y, 12, 8, 0.0);
                let barrel = 4.0 * tile.within.x * (1.0 - tile.within.x);
                let shadow = (0.62 + 0.48 * barrel) * (1.0 - 0.5 * smooth((tile.within.y - 0.8) / 0.16));
                texel((1.12 + 0.42 * tile.tone + 0.2 * medium) * shadow, 0.03 * barrel + 0.015 * (1.0 - tile.within.y))
            }
            Material::Slate => {
                let slate = course(x, y, 8, 12, 0.5);
                let shadow = 0.5 + 0.5 * smooth(slate.edge / 1.3);
                texel((1.06 + 0.36 * slate.tone + 0.16 * medium) * shadow, 0.01 * (1.0 - slate.within.y))
            }
            Material::Gravel => texel(1.0 + 0.4 * fine + 0.16 * medium + 0.12 * coarse, 0.003 * fine),
            Material::Asphalt => {
                let mask = 1.0 - smooth((coarse + 0.06 * medium).abs() * 90.0);
                Texel { brightness: 1.0 + 0.36 * fine + 0.12 * medium + 0.1 * coarse, height: 0.0018 * fine, mask }
            }
            Material::Cobble => {
                let sett = course(x, y, 12, 18, 0.5);
                let dome = smooth((sett.edge + 2.0 * medium) / 3.2);
                texel((1.14 + 0.5 * sett.tone + 0.14 * fine) * (0.4 + 0.6 * dome), 0.014 * dome)
            }
            Material::Grass => texel(1.0 + 0.6 * fine + 0.45 * medium + 0.25 * coarse, 0.006 * fine + 0.012 * medium),
            Material::Bark => {
                let ridge = at(&self.coarse, x * 6, y);
                texel(1.0 + 1.1 * ridge + 0.3 * medium, 0.02 * ridge)
            }
            Material::Fabric => texel(0.95 + 0.1 * ((x / 2 + y / 2) % 2) as f32 + 0.16 * fine, 0.0003 * medium),
            Material::Carpet => texel(1.0 + 0.3 * fine + 0.14 * medium + 0.07 * course(x, y, 2, 2, 0.0).tone, 0.0),
            Material::Parquet => {
                let plank = course(x, y, 2, 16, 0.375);
                let face = smooth(plank.edge / 0.8);
                texel((1.03 + 0.3 * plank.tone + 0.34 * streaks(plank.tone)) * (0.55 + 0.45 * face), 0.0008 * face)
            }
            Material::Tiles => {
                let tile = course(x, y, 6, 6, 0.0);
                let face = smooth((tile.edge - 0.3) / 0.8);
                Texel { brightness: 1.0 + 0.08 * tile.tone + 0.04 * coarse, height: 0.0015 * face, mask: 1.0 - face }
            }
            Material::Marble => {
                let slab = course(x, y, 3, 3, 0.0);
                let shift = ((slab.tone + 0.5) * 250.0) as usize;
                let swirl = at(&self.coarse, x + y + shift, y + shift);
                let vein = 1.0 - smooth(swirl.abs() * 34.0);
                texel(
                    (1.03 + 0.14 * swirl + 0.06 * slab.tone - 0.16 * vein) * (0.6 + 0.4 * smooth(slab.edge / 0.7)),
                    0.0,
                )
            }
            Material::Water => texel(1.0, 0.075 * coarse + 0.003 * medium),
            _ => texel(1.0, 0.0),
        }
    }
}

/// A round spray of leaves. Between them it is dark, so that it also serves for hedges.
fn leaves() -> Vec<Texel> {
    const LEAVES: u32 = 190;
    const HALF_LENGTH: f32 = 12.0;
    let mut texels = vec![Texel { brightness: 0.72, ..Texel::default() }; SIZE * SIZE];
    for leaf in 0..LEAVES {
        let random = |purpose: usize| chance(leaf, purpose, 0) + 0.5;
        let angle = random(0) * std::f32::consts::TAU;
        let centre = Vec2::splat(SIZE as f32 / 2.0)
            + direction(angle) * random(1).sqrt() * (SIZE as f32 / 2.0 - HALF_LENGTH - 2.0);
        let (axis, brightness) = (direction(angle + 2.4 * (random(2) - 0.5)), 0.75 + 0.7 * random(3));
        for y in (centre.y - HALF_LENGTH) as usize..=(centre.y + HALF_LENGTH) as usize {
            for x in (centre.x - HALF_LENGTH) as usize..=(centre.x + HALF_LENGTH) as usize {
                let offset = (vec2(x as f32, y as f32) - centre) / HALF_LENGTH;
                let (along, across) = (offset.dot(axis), offset.perp_dot(axis).abs());
                if across < 0.52 * (1.0 - along * along) {
                    texels[x + y * SIZE] =
                        Texel { brightness: brightness + 0.3 * across, height: 0.02 * along * brightness, mask: 1.0 };
                }
            }
        }
    }
    texels
}

fn halved(larger: &[u8]) -> Vec<u8> {
    let row = (larger.len() / 4).isqrt() * 4;
    let mut smaller = Vec::with_capacity(larger.len() / 4);
    for rows in larger.chunks_exact(2 * row) {
        for (above, below) in rows[..row].chunks_exact(8).zip(rows[row..].chunks_exact(8)) {
            for channel in 0..4 {
                let pair = |texels: &[u8]| u16::from(texels[channel]) + u16::from(texels[channel + 4]);
                smaller.push(((pair(above) + pair(below) + 2) / 4) as u8);
            }
        }
    }
    smaller
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_generated_texture_divides_into_its_mipmaps() {
        let bytes = generator()(Material::Brick);
        assert_eq!(bytes.len(), BYTES);
        assert!(mipmaps(&bytes).eq(Grain::default().texture(Material::Brick)));
    }

    #[test]
    fn far_away_every_texture_leaves_its_paint_about_as_it_is() {
        let grain = Grain::default();
        for &material in Material::ALL {
            let mipmaps = grain.texture(material);
            assert_eq!(mipmaps.len(), SIZE.ilog2() as usize + 1);
            let mean = &mipmaps[mipmaps.len() - 1];
            assert!(mean[..3].iter().all(|channel| channel.abs_diff(128) < 22), "{material:?} is {mean:?}");
        }
    }
}
