//! Builds each model when it is first placed, and measures it.

use std::ops::Range;
use std::rc::Rc;

use glam::Vec3;

use crate::draw::{BUNDLE, ModelMeshes, Pass, ShaderVariant};
use crate::facade::Styles;
use crate::geometry::Bounds;
use crate::mesh::{BLOB_SHADOW_LAYER, CARD, Family, Instance, Lod, Material, Mesh, ModelId, Vertex};
use crate::{interior, street};

/// A mesh with more vertices than this is not drawn in bundles.
const MAX_BUNDLED_VERTICES: usize = 48;
/// How many of a model's widest triangles say how wide its faces are.
const MEASURED_FACES: usize = 3;
/// A face this wide shows its bumps, and one this long a change of light along it. In metres.
const WIDE: f32 = 0.35;
const LONG: f32 = 6.0;
/// How far away the pixels of what is neither are lit on their own, in metres.
pub(super) const THIN_RANGE: f32 = 8.0;

pub(super) fn variant_of([.., material]: [u8; 4]) -> ShaderVariant {
    const SHINY: [u8; 3] = [Material::Gloss as u8, Material::Glass as u8, Material::Water as u8];
    match material {
        _ if material == Material::Pane as u8 => ShaderVariant::Pane,
        _ if SHINY.contains(&material) => ShaderVariant::Shiny,
        _ => ShaderVariant::Matt,
    }
}

/// One level of detail of one model.
pub struct ModelMesh {
    mesh: Mesh,
    pub pass: Pass,
    /// Of the parts that do not take their instance's paint.
    pub variant: ShaderVariant,
    /// How many entries one GPU instance draws, and the indices that it does that with.
    pub bundle: usize,
    pub indices: Range<u32>,
    first_vertex: usize,
}

impl ModelMesh {
    pub fn triangle_count(&self) -> usize {
        self.mesh.triangle_count()
    }

    /// Puts it where its indices say.
    pub fn write(&self, meshes: &mut ModelMeshes) {
        let Mesh { vertices, indices } = &self.mesh;
        for copy in 0..self.bundle {
            let first = self.first_vertex + copy * vertices.len();
            let own = |vertex: &Vertex| Vertex { layer: vertex.layer & 3 | (copy as i8) << 2, ..*vertex };
            meshes.vertices.write(first, &vertices.iter().map(own).collect::<Vec<_>>());
            let moved: Vec<u32> = indices.iter().map(|index| index + first as u32).collect();
            meshes.indices.write(self.indices.start as usize + copy * indices.len(), &moved);
        }
    }
}

/// A box, in two parts: one that an instance's scale stretches, and one that is added after.
#[derive(Clone, Copy)]
struct Stretchy([Bounds; 2]);

impl Stretchy {
    fn around<'a>(vertices: impl Iterator<Item = &'a Vertex>) -> Self {
        Self(vertices.fold([Bounds::EMPTY; 2], |[scaled, fixed], vertex| {
            let extra = Vec3::from([0, 1, 2].map(|axis| f32::from(vertex.extra[axis]) / 1000.0));
            [scaled.joined(Bounds::around([vertex.position])), fixed.joined(Bounds::around([extra]))]
        }))
    }

    fn scaled(self, scale: Vec3) -> Bounds {
        let Self([scaled, fixed]) = self;
        let (a, b) = (scaled.min * scale, scaled.max * scale);
        Bounds { min: a.min(b) + fixed.min, max: a.max(b) + fixed.max }
    }

    /// The middle one of its three sides.
    fn width(self, scale: Vec3) -> f32 {
        let Bounds { min, max } = self.scaled(scale);
        (max - min).element_sum() - (max - min).max_element() - (max - min).min_element()
    }
}

/// What choosing and culling need to know of a model.
pub struct Built {
    extent: Stretchy,
    faces: Vec<Stretchy>,
    /// The range and the mesh's number.
    lods: Vec<(f32, u16)>,
}

/// What an instance measures, in metres.
pub struct Measures {
    /// Before its turn, from its position.
    pub bounds: Bounds,
    /// Of its widest face.
    pub width: f32,
    /// How far away each of its pixels is lit on its own.
    pub per_pixel_range: f32,
}

impl Measures {
    pub fn radius(&self) -> f32 {
        self.bounds.max.max(-self.bounds.min).length()
    }
}

impl Built {
    /// The number of the mesh that draws it from `distance` metres.
    pub fn lod(&self, distance: f32) -> Option<u16> {
        self.lods.iter().find(|(range, _)| distance < *range).map(|&(_, mesh)| mesh)
    }

    pub fn range(&self) -> f32 {
        self.lods.last().map_or(-1.0, |lod| lod.0)
    }

    /// About an instance's position.
    pub fn radius(&self, instance: &Instance) -> f32 {
        let Bounds { min, max } = self.extent.scaled(instance.scale);
        max.max(-min).length()
    }

    pub fn measure(&self, instance: &Instance) -> Measures {
        let bounds = self.extent.scaled(instance.scale);
        let width = self.faces.iter().map(|face| face.width(instance.scale)).fold(0.0, f32::max);
        let is_mirror = instance.paint[3] == Material::Glass as u8;
        let per_pixel_range = match (width > WIDE, (bounds.max - bounds.min).max_element() > LONG || is_mirror) {
            (true, true) => f32::INFINITY,
            // Paint's highlights are soon smaller than a panel.
            (true, false) if width < 1.0 || instance.paint[3] == Material::Gloss as u8 => 16.0,
            (true, false) => 40.0,
            (false, true) => 16.0,
            (false, false) => THIN_RANGE,
        };
        Measures { bounds, width, per_pixel_range }
    }
}

#[derive(Default)]
pub struct Models {
    /// By family, then by index.
    built: [Vec<Option<Rc<Built>>>; 4],
    pub(super) supplied: Vec<crate::mesh::Model>,
    pub meshes: Vec<ModelMesh>,
    /// Changes when the meshes are numbered anew.
    pub generation: u32,
}

impl Models {
    pub fn get(&mut self, id: ModelId, styles: &Styles) -> &Rc<Built> {
        let Self { built, supplied, meshes, .. } = self;
        let (family, index) = (&mut built[id.family() as usize], usize::from(id.index()));
        if family.len() <= index {
            family.resize(index + 1, None);
        }
        family[index].get_or_insert_with(|| build(id, styles, supplied, meshes))
    }

    /// Has every model built again when it is next placed.
    pub fn forget(&mut self) {
        (self.built, self.meshes) = Default::default();
        self.generation += 1;
    }
}

#[cold]
fn build(id: ModelId, styles: &Styles, supplied: &[crate::mesh::Model], meshes: &mut Vec<ModelMesh>) -> Rc<Built> {
    let model = match id.family() {
        Family::Street => street::model(id.index()),
        Family::Facade => styles.model(id.index()),
        Family::Interior => interior::model(id.index()),
        Family::Supplied => supplied.get(usize::from(id.index())).cloned().unwrap_or_default(),
    };
    let origin = [bytemuck::Zeroable::zeroed()];
    let extent = Stretchy::around(model.lods.iter().flat_map(|lod| &lod.mesh.vertices).chain(&origin));
    let faces = model.lods.first().map_or(Vec::new(), |lod| widest_faces(&lod.mesh));
    let lods = model.lods.into_iter().map(|Lod { mesh, range }| (range, add(mesh, meshes))).collect();
    Rc::new(Built { extent, faces, lods })
}

/// For each axis, the widest triangle that faces most nearly along it.
fn widest_faces(mesh: &Mesh) -> Vec<Stretchy> {
    let mut faces = vec![Stretchy([Bounds::around([Vec3::ZERO]); 2]); MEASURED_FACES];
    for corners in mesh.indices.chunks_exact(3) {
        let face = Stretchy::around(corners.iter().map(|&corner| &mesh.vertices[corner as usize]));
        let widest = &mut faces[mesh.vertices[corners[0] as usize].normal().abs().max_position()];
        if face.width(Vec3::ONE) > widest.width(Vec3::ONE) {
            *widest = face;
        }
    }
    faces
}

fn add(mesh: Mesh, meshes: &mut Vec<ModelMesh>) -> u16 {
    let has = |layer: i8| mesh.vertices.iter().any(|vertex| vertex.layer == layer);
    let pass = if has(BLOB_SHADOW_LAYER) {
        Pass::Transparent
    } else if has(CARD) {
        Pass::Cutout
    } else {
        Pass::Solid
    };
    let is_shiny = mesh.vertices.iter().any(|vertex| variant_of(vertex.paint) == ShaderVariant::Shiny);
    let variant = if is_shiny { ShaderVariant::Shiny } else { ShaderVariant::Matt };
    let bundle = if mesh.vertices.len() <= MAX_BUNDLED_VERTICES { BUNDLE } else { 1 };
    let (first_vertex, first) = meshes
        .last()
        .map_or((0, 0), |last| (last.first_vertex + last.bundle * last.mesh.vertices.len(), last.indices.end));
    let indices = first..first + (bundle * mesh.indices.len()) as u32;
    meshes.push(ModelMesh { mesh, pass, variant, bundle, indices, first_vertex });
    meshes.len() as u16 - 1
}
