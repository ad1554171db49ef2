//! The models of quest worlds. The explorer is given them as meshes, and knows them only by number.

mod creatures;
mod nature;
mod things;

use glam::{Affine3A, Quat, Vec2, Vec3};

use crate::geometry::{Polygon, ring};
use crate::mesh::{Family, Instance, Mesh, ModelId, Paint};
use crate::tile::write_section;

/// A piece of a model, in centimetres. A model's front faces +z.
#[derive(Clone, Copy)]
enum Solid {
    /// Its middle, and its radius along each axis.
    Ball([i16; 3], [i16; 3], Paint),
    /// A tube between two points, with a radius and a round cap at each.
    Limb([i16; 3], [i16; 3], [i16; 2], Paint),
    /// The same with flat ends.
    Drum([i16; 3], [i16; 3], [i16; 2], Paint),
    /// A box between two corners.
    Block([i16; 3], [i16; 3], Paint),
    /// An upright prism of twelve sides: the middle of its foot, its radius and its height.
    Tower([i16; 3], i16, i16, Paint),
    /// A triangle that shows from both sides.
    Sail([[i16; 3]; 3], Paint),
    /// Pieces, and their mirror image across x = 0.
    Both(&'static [Solid]),
    /// So many copies of pieces, each a step from the last.
    Row(u8, [i16; 3], &'static [Solid]),
    /// So many copies of pieces, turned evenly about the upright axis.
    Round(u8, &'static [Solid]),
    /// What a table cannot say.
    Made(fn(&mut Mesh)),
}

fn metres(point: [i16; 3]) -> Vec3 {
    Vec3::from(point.map(f32::from)) / 100.0
}

fn assemble(solids: &[Solid]) -> Mesh {
    let mut mesh = Mesh::default();
    solids.iter().for_each(|solid| solid.build(&mut mesh));
    mesh
}

/// Adds a flat face that shows from both sides.
fn sheet(mesh: &mut Mesh, corners: &[Vec3], paint: Paint) {
    mesh.face(corners, paint);
    mesh.face(&corners.iter().rev().copied().collect::<Vec<_>>(), paint);
}

impl Solid {
    fn build(self, mesh: &mut Mesh) {
        let sides = |radius: i16| {
            if radius < 6 {
                6
            } else if radius < 25 {
                9
            } else {
                14
            }
        };
        let radii = |radii: [i16; 2]| radii.map(|radius| f32::from(radius) / 100.0);
        match self {
            Self::Ball(middle, size, paint) => {
                let mut ball = Mesh::default();
                ball.ball(Vec3::ZERO, Vec2::ONE, sides(size[0].max(size[1]) * 2), paint);
                mesh.append(
                    &ball,
                    Affine3A::from_scale_rotation_translation(metres(size), Quat::IDENTITY, metres(middle)),
                );
            }
            Self::Limb(from, to, ends, paint) => {
                mesh.tube(metres(from), metres(to), radii(ends), sides(ends[0].max(ends[1])), paint);
                for (end, radius) in [from, to].into_iter().zip(ends).filter(|end| end.1 > 2) {
                    Self::Ball(end, [radius; 3], paint).build(mesh);
                }
            }
            Self::Drum(from, to, ends, paint) => {
                let (along, [low, high]) = (metres(to) - metres(from), radii(ends));
                let (low, high) = (Vec2::new(low, 0.0), Vec2::new(high, along.length()));
                let profile = [Vec2::ZERO, low, low, high, high, high.with_x(0.0)];
                mesh.lathe(metres(from), along.normalize(), &profile, sides(ends[0].max(ends[1])), paint);
            }
            Self::Block(a, b, paint) => mesh.cuboid(metres(a), metres(b), paint),
            Self::Tower(foot, radius, height, paint) => {
                let (foot, [radius, height]) = (metres(foot), radii([radius, height]));
                let outline = Polygon::new(ring::regular(Vec2::new(foot.x, foot.z), radius, 12, 0.0));
                mesh.prism(&outline, foot.y, foot.y + height, paint);
                mesh.ceiling(&outline, foot.y, Vec2::X, paint);
            }
            Self::Sail(corners, paint) => sheet(mesh, &corners.map(metres), paint),
            Self::Both(solids) => {
                let mut half = assemble(solids);
                mesh.append(&half, Affine3A::IDENTITY);
                half.indices.reverse();
                mesh.append(&half, Affine3A::from_scale(Vec3::new(-1.0, 1.0, 1.0)));
            }
            Self::Row(count, step, solids) => {
                let one = assemble(solids);
                (0..count)
                    .for_each(|copy| mesh.append(&one, Affine3A::from_translation(metres(step) * f32::from(copy))));
            }
            Self::Round(count, solids) => {
                let (one, step) = (assemble(solids), std::f32::consts::TAU / f32::from(count));
                (0..count).for_each(|copy| mesh.append(&one, Affine3A::from_rotation_y(step * f32::from(copy))));
            }
            Self::Made(make) => make(mesh),
        }
    }
}

macro_rules! models {
    ($($variant:ident $reach:literal $solids:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Model {
            $($variant,)*
        }

        /// For each model, how far away it is drawn in metres, and its pieces.
        const MODELS: &[(f32, &[Solid])] = &[$(($reach, $solids),)*];
    };
}

models! {
    Villager 130.0 creatures::VILLAGER,
    Sage 130.0 creatures::SAGE,
    Blob 130.0 creatures::BLOB,
    Brute 130.0 creatures::BRUTE,
    Beast 130.0 creatures::BEAST,
    Lizard 130.0 creatures::LIZARD,
    Ghost 130.0 creatures::GHOST,
    Dragon 400.0 creatures::DRAGON,
    Camel 130.0 creatures::CAMEL,
    Boulder 500.0 nature::BOULDER,
    Slab 500.0 nature::SLAB,
    Palm 900.0 nature::PALM,
    Cactus 400.0 nature::CACTUS,
    DeadTree 600.0 nature::DEAD_TREE,
    Tufts 48.0 nature::TUFTS,
    Flowers 60.0 nature::FLOWERS,
    Reeds 110.0 nature::REEDS,
    Waterfall 900.0 nature::WATERFALL,
    Thorns 400.0 nature::THORNS,
    Flames 900.0 nature::FLAMES,
    Mist 600.0 nature::MIST,
    Menhir 500.0 nature::MENHIR,
    Chest 120.0 things::CHEST,
    OpenChest 120.0 things::OPEN_CHEST,
    Shrine 500.0 things::SHRINE,
    Basket 120.0 things::BASKET,
    Marker 260.0 things::MARKER,
    Well 400.0 things::WELL,
    Stall 300.0 things::STALL,
    Goods 150.0 things::GOODS,
    Signpost 150.0 things::SIGNPOST,
    Brazier 300.0 things::BRAZIER,
    Torch 60.0 things::TORCH,
    Banner 60.0 things::BANNER,
    Bones 60.0 things::BONES,
    Turret 900.0 things::TURRET,
    Gatehouse 900.0 things::GATEHOUSE,
    Doors 500.0 things::DOORS,
    BridgeEnd 900.0 things::BRIDGE_END,
    Span 900.0 things::SPAN,
    Tunnel 900.0 things::TUNNEL,
    Ring 900.0 things::RING,
    Glow 900.0 things::GLOW,
    Jetty 900.0 things::JETTY,
    Boat 500.0 things::BOAT,
    Canoe 200.0 things::CANOE,
    Snowshoes 60.0 things::SNOWSHOES,
    Waymark 900.0 things::WAYMARK,
    Rope 200.0 things::ROPE,
}

impl Model {
    pub fn mesh(self) -> Mesh {
        assemble(MODELS[self as usize].1)
    }

    /// An instance whose front looks along `facing`.
    pub fn at(self, foot: Vec3, facing: Vec2, paint: Paint) -> Instance {
        Instance::new(ModelId::new(Family::Supplied, self as u16), foot, -facing.perp(), paint)
    }
}

/// Every model, for `World::supply_models`.
pub fn models_message() -> Vec<u8> {
    let mut message = Vec::new();
    for (reach, solids) in MODELS {
        let mesh = assemble(solids);
        for section in
            [&reach.to_le_bytes(), bytemuck::cast_slice(&mesh.vertices), bytemuck::cast_slice::<_, u8>(&mesh.indices)]
        {
            write_section(&mut message, section);
        }
    }
    message
}
