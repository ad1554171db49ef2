//! Object placement (Hahn, section 3.10), with the rules that the thesis leaves for later.

mod catalogue;
mod dungeon;
mod fittings;
mod furnisher;
mod home;
mod paints;
mod parts;
mod placing;
mod recipes;
mod space;
mod work;

use glam::{Vec2, Vec3, vec2, vec3};

pub use catalogue::{Item, Mount, Tone};

pub use space::Patch;

use crate::chunk::Chunk;
use crate::facade::Styles;
use crate::mesh::{BLOB_SHADOW_LAYER, Family, Instance, Material, Mesh, Model, ModelId, Paint, lift};
use crate::random::Rng;

/// The model of a unit square that faces +z, with its foot at the origin: a sheet of clear glass.
pub const GLASS: ModelId = ModelId::new(Family::Interior, 1000);
/// The model of a unit square that faces up, around the origin: the shade under a piece of furniture.
pub const SHADOW: ModelId = ModelId::new(Family::Interior, 1001);

/// Rooms decide what is drawn, so their models have no reach of their own.
const LOD_RANGE: f32 = 1000.0;

/// A piece of furniture in a room.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Object {
    pub item: Item,
    /// The middle of its footprint, in the building's frame.
    pub at: Vec2,
    /// Where its x axis points. Its front faces `axis.perp()`.
    pub axis: Vec2,
    /// The height of its origin above the floor.
    pub y: f32,
    /// How many times its catalogue height it is: curtains are cut to length.
    pub stretch: f32,
    pub paint: Paint,
}

impl Object {
    /// One of `Styles::objects`, at a scale. It takes no room and cannot be handled; its colour is the model's index.
    pub fn guest(model: u8, at: Vec2, axis: Vec2, y: f32, scale: f32) -> Self {
        Self { item: Item::Guest, at, axis, y, stretch: scale, paint: Material::Plain.hex(model.into()) }
    }

    pub fn footprint(&self) -> Patch {
        let [width, depth, _] = self.item.size();
        Patch::new(self.at, self.axis, vec2(width, depth) / 2.0)
    }

    /// Its bottom and its top, above the floor.
    pub fn heights(&self) -> [f32; 2] {
        let height = self.item.size()[2] * self.stretch;
        if self.item.mount() == Mount::Ceiling { [self.y - height, self.y] } else { [self.y, self.y + height] }
    }

    /// Whether a visitor has to walk round it.
    pub fn is_solid(&self) -> bool {
        self.item.mount() == Mount::Floor
    }

    /// Its instance in the building's frame, in a room whose floor is at `floor_y`.
    pub fn instance(&self, floor_y: f32) -> Instance {
        if self.item == Item::Guest {
            let (model, bare) = (Styles::object(self.paint.color.0[2]), Styles::BARE);
            return Instance::new(model, lift(self.at, floor_y + self.y), self.axis, bare)
                .scaled(Vec3::splat(self.stretch));
        }
        // A rug is modelled thicker than it is, since models count whole centimetres.
        let stretch = if self.item.mount() == Mount::Flat { 0.3 } else { self.stretch };
        Instance::new(self.item.model(), lift(self.at, floor_y + self.y), self.axis, self.paint)
            .scaled(vec3(1.0, stretch, 1.0))
    }
}

/// Builds a model of `Family::Interior`. An unknown index gives an empty one.
pub fn model(index: u16) -> Model {
    // Only a room asks for one.
    Chunk::Interiors.run(|| build_model(index)).unwrap_or_default()
}

fn build_model(index: u16) -> Model {
    Model::default().lod(LOD_RANGE, |mesh: &mut Mesh| {
        if index == GLASS.index() {
            let corners = [vec3(-0.5, 0.0, 0.0), vec3(0.5, 0.0, 0.0), vec3(0.5, 1.0, 0.0), vec3(-0.5, 1.0, 0.0)];
            mesh.face(&corners, Material::Glass.hex(0xffffff))
                .iter_mut()
                .for_each(|corner| corner.layer = BLOB_SHADOW_LAYER);
        } else if index == SHADOW.index() {
            let corners = [Vec3::NEG_Z - Vec3::X, Vec3::Z - Vec3::X, Vec3::Z + Vec3::X, Vec3::NEG_Z + Vec3::X];
            mesh.face(&corners.map(|corner| corner / 2.0), Material::Plain.hex(0))
                .iter_mut()
                .for_each(|corner| corner.layer = BLOB_SHADOW_LAYER);
        } else if let Some(item) = Item::ALL.get(usize::from(index)) {
            let mut rng = Rng::stream(0, item.name());
            item.parts().iter().for_each(|part| part.build(mesh, &mut rng));
        }
    })
}
