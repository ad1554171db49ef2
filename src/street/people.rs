//! People. One mesh serves them all: `shaders/placement.wgsl` swings its limbs and dresses it, by each vertex's
//! [`Role`] and the instance's data.

use glam::{Vec3, vec2, vec3};

use crate::mesh::{Material, Mesh, Model, Paint};

/// What the vertex shader does with a model's vertex. The lowest three bits colour it, and the others move it.
#[derive(Clone, Copy)]
pub struct Role(i16);

impl Role {
    const COAT: Self = Self(0);
    const SKIN: Self = Self(1);
    const HAIR: Self = Self(2);
    const TROUSERS: Self = Self(3);
    /// Shines when the instance's data has [`IS_DRIVEN`], and a tail lamp more with [`IS_BRAKING`].
    pub const HEADLAMP: Self = Self(4);
    pub const TAIL_LAMP: Self = Self(5);
    const LEG: i16 = 8;
    const ARM: i16 = 16;
    const LEFT: i16 = 32;

    /// Gives this role to what `build` adds.
    pub fn cast(self, mesh: &mut Mesh, build: impl FnOnce(&mut Mesh)) {
        let first = mesh.vertices.len();
        build(mesh);
        mesh.vertices[first..].iter_mut().for_each(|vertex| vertex.extra[3] = self.0);
    }
}

/// In a vehicle's data.
pub const IS_DRIVEN: u32 = 1;
pub const IS_BRAKING: u32 = 2;

const CLOTH: Paint = Material::Plain.hex(0xffffff);
const SHOE: Paint = Material::Plain.hex(0x4a4644);

/// A limb or a trunk through `(height, radius)` pairs, `depth` times as deep as it is wide.
fn limb(mesh: &mut Mesh, foot: Vec3, profile: &[(f32, f32)], depth: f32, sides: u32, paint: Paint) {
    let first = mesh.vertices.len();
    mesh.lathe(foot, Vec3::Y, &profile.iter().map(|&(y, radius)| vec2(radius, y)).collect::<Vec<_>>(), sides, paint);
    mesh.vertices[first..].iter_mut().for_each(|vertex| vertex.position.z *= depth);
}

fn figure(mesh: &mut Mesh, sides: u32) {
    let is_fine = sides > 4;
    let trunk = [(0.82, 0.0), (0.83, 0.185), (1.08, 0.16), (1.36, 0.2), (1.45, 0.175), (1.5, 0.05)];
    Role::COAT.cast(mesh, |mesh| limb(mesh, Vec3::ZERO, &trunk, 0.66, sides + 2, Paint::INHERIT));
    Role::SKIN.cast(mesh, |mesh| {
        mesh.tube(Vec3::Y * 1.47, Vec3::Y * 1.58, [0.045; 2], 4, CLOTH);
        mesh.ball(vec3(0.0, 1.635, 0.015), vec2(0.085, 0.112), sides + 1, CLOTH);
    });
    Role::HAIR.cast(mesh, |mesh| mesh.ball(vec3(0.0, 1.66, -0.016), vec2(0.094, 0.104), sides + 1, CLOTH));
    for (x, side) in [(-1.0, 0), (1.0, Role::LEFT)] {
        Role(Role::TROUSERS.0 | Role::LEG | side).cast(mesh, |mesh| {
            limb(mesh, Vec3::X * x * 0.088, &[(0.05, 0.048), (0.48, 0.064), (0.92, 0.094)], 1.0, sides, CLOTH);
            if is_fine {
                mesh.cuboid(vec3(x * 0.045, 0.0, -0.07), vec3(x * 0.135, 0.07, 0.17), SHOE);
            }
        });
        let (shoulder, sleeve) = (Vec3::X * x * 0.222, [(0.88, 0.036), (1.14, 0.046), (1.4, 0.056), (1.45, 0.0)]);
        Role(Role::ARM | side).cast(mesh, |mesh| limb(mesh, shoulder, &sleeve, 1.0, sides - 1, Paint::INHERIT));
        if is_fine {
            Role(Role::SKIN.0 | Role::ARM | side)
                .cast(mesh, |mesh| mesh.ball(shoulder.with_y(0.83), vec2(0.034, 0.062), 4, CLOTH));
        }
    }
}

pub fn person() -> Model {
    Model::default().lod(30.0, |mesh| figure(mesh, 7)).lod(150.0, |mesh| figure(mesh, 4))
}
