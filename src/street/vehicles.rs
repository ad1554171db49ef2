//! Cars, vans and containers. A body is lofted through cross-sections, from the back to the front.

use glam::{Vec2, Vec3, vec3};

use super::people::Role;
use crate::geometry::ring;
use crate::mesh::{Material, Mesh, Model, Paint};

const GLASS: Paint = Material::Glass.hex(0x1c262c);
const RUBBER: Paint = Material::Plain.hex(0x1b1b1c);
const ALLOY: Paint = Material::Metal.hex(0x8e9398);

/// A cross-section: where it is along the vehicle, its half width, and the heights of its waist and its roof. Where
/// the roof is well above the waist there is glass between them.
type Section = [f32; 4];

const CAR: &[Section] = &[
    [-2.2, 0.68, 0.76, 0.78],
    [-2.12, 0.83, 0.96, 1.0],
    [-1.6, 0.89, 0.99, 1.06],
    [-0.95, 0.9, 0.97, 1.41],
    [-0.3, 0.9, 0.95, 1.47],
    [-0.2, 0.9, 0.95, 1.47],
    [0.36, 0.9, 0.94, 1.43],
    [1.08, 0.9, 0.92, 1.0],
    [1.6, 0.88, 0.86, 0.93],
    [2.02, 0.82, 0.74, 0.8],
    [2.2, 0.64, 0.62, 0.65],
];

const VAN: &[Section] = &[
    [-2.5, 0.9, 1.9, 1.96],
    [-2.42, 0.97, 1.96, 2.08],
    [0.3, 0.97, 1.96, 2.1],
    [0.36, 0.97, 1.16, 2.1],
    [1.1, 0.97, 1.14, 2.0],
    [1.78, 0.96, 1.12, 1.2],
    [2.36, 0.92, 0.92, 0.99],
    [2.52, 0.76, 0.68, 0.72],
];

const SILL: f32 = 0.22;
const WHEEL_RADIUS: f32 = 0.33;

pub fn car() -> Model {
    vehicle(CAR, 1.35)
}

pub fn van() -> Model {
    vehicle(VAN, 1.6)
}

fn vehicle(sections: &[Section], axle: f32) -> Model {
    let near = |mesh: &mut Mesh, has_spokes: bool| {
        body(sections, mesh);
        lamps(sections, mesh);
        let (back, front, half_width) = (sections[0], sections[sections.len() - 1], sections[3][1]);
        for side in [-1.0, 1.0] {
            for z in [-axle, axle] {
                let hub = |out: f32| vec3(side * (half_width + out), WHEEL_RADIUS, z);
                if !has_spokes {
                    mesh.cylinder(hub(-0.3), hub(0.015), WHEEL_RADIUS + 0.03, 9, RUBBER.shaded(0.8));
                    let disc = ring::regular(Vec2::ZERO, 0.21, 7, z).into_iter();
                    mesh.face(
                        &disc.map(|it| hub(0.03) + vec3(0.0, it.x, it.y * side)).collect::<Vec<_>>(),
                        ALLOY.shaded(0.65),
                    );
                    continue;
                }
                mesh.cylinder(hub(-0.3), hub(0.004), WHEEL_RADIUS + 0.05, 12, RUBBER.shaded(0.4));
                mesh.cylinder(hub(-0.2), hub(0.025), WHEEL_RADIUS, 12, RUBBER);
                mesh.cylinder(hub(0.0), hub(0.03), 0.22, 10, ALLOY.shaded(0.35));
                for spoke in ring::regular(Vec2::ZERO, 0.21, 5, z) {
                    mesh.tube(hub(0.03), hub(0.022) + vec3(0.0, spoke.x, spoke.y), [0.045, 0.03], 3, ALLOY);
                }
            }
            mesh.cuboid(
                vec3(side * half_width, axle * 0.72, axle * 0.68),
                vec3(side * (half_width + 0.15), axle * 0.8, axle * 0.62),
                Paint::INHERIT,
            );
        }
        mesh.cuboid(
            vec3(-0.34, front[2] - 0.04, front[0] - 0.1),
            vec3(0.34, front[2] + 0.06, front[0] + 0.012),
            RUBBER,
        );
        mesh.cuboid(vec3(-0.5, 0.3, back[0] - 0.015), vec3(0.5, 0.42, front[0] + 0.015), RUBBER);
        mesh.cuboid(
            vec3(-0.23, 0.43, back[0] - 0.02),
            vec3(0.23, 0.53, front[0] + 0.02),
            Material::Plain.hex(0xe4e2d8),
        );
    };
    let far = |mesh: &mut Mesh| {
        let kept = |(index, _): &(usize, &Section)| sections.len() < 9 || [1, 2, 3, 6, 7, 10].contains(index);
        body(&sections.iter().enumerate().filter(kept).map(|(_, section)| *section).collect::<Vec<_>>(), mesh);
        lamps(sections, mesh);
        for z in [-axle, axle] {
            mesh.cuboid(vec3(-0.92, 0.02, z - 0.3), vec3(0.92, 0.64, z + 0.3), RUBBER);
        }
    };
    Model::default().lod(16.0, |mesh| near(mesh, true)).lod(60.0, |mesh| near(mesh, false)).lod(420.0, far)
}

fn lamps(sections: &[Section], mesh: &mut Mesh) {
    let ([back, back_half, ..], [front, half, waist, _]) = (sections[0], sections[sections.len() - 1]);
    for side in [-1.0, 1.0] {
        let (from, to) =
            (vec3(side * 0.38, waist - 0.02, front - 0.25), vec3(side * (half + 0.08), waist + 0.1, front + 0.02));
        Role::HEADLAMP.cast(mesh, |mesh| mesh.cuboid(from, to, Material::Gloss.hex(0xc4c2b8)));
        let (from, to) = (vec3(side * 0.42, 0.76, back - 0.01), vec3(side * (back_half + 0.08), 0.88, back + 0.2));
        Role::TAIL_LAMP.cast(mesh, |mesh| mesh.cuboid(from, to, Material::Gloss.hex(0x981210)));
    }
}

fn body(sections: &[Section], mesh: &mut Mesh) {
    let has_cabin = |&[_, _, waist, roof]: &Section| roof - waist > 0.25;
    // From the right sill, over the roof, to the left sill.
    let outline = |section: &Section| {
        let [z, half, waist, roof] = *section;
        let top = if has_cabin(section) { half - 0.2 } else { half - 0.1 };
        let right = [(half - 0.04, SILL), (half, 0.55), (half - 0.03, waist), (top, roof - 0.04), (top - 0.1, roof)];
        let points = right.into_iter().chain(right.into_iter().rev().map(|(x, y)| (-x, y)));
        points.map(|(x, y)| vec3(x, y, z)).collect::<Vec<Vec3>>()
    };
    let outlines: Vec<Vec<Vec3>> = sections.iter().map(outline).collect();
    // A panel's normals are those of the curved shape that its neighbours outline, so its highlights run on unbroken.
    let normal = |section: usize, point: usize| {
        let across = outlines[section][(point + 1).min(9)] - outlines[section][point.saturating_sub(1)];
        let along = outlines[(section + 1).min(sections.len() - 1)][point] - outlines[section.saturating_sub(1)][point];
        across.cross(along).normalize_or(Vec3::Y)
    };
    for (index, pair) in sections.windows(2).enumerate() {
        let (cabins, is_pillar) =
            (pair.iter().filter(|section| has_cabin(section)).count(), pair[1][0] - pair[0][0] < 0.15);
        for band in 0..9 {
            let is_glass = !is_pillar && (matches!(band, 2 | 6) && cabins > 0 || band == 4 && cabins == 1);
            let corners = [(index, band), (index, band + 1), (index + 1, band + 1), (index + 1, band)];
            let points = corners.map(|(section, point)| outlines[section][point]);
            for (vertex, (section, point)) in
                mesh.face(&points, if is_glass { GLASS } else { Paint::INHERIT }).iter_mut().zip(corners)
            {
                vertex.set_normal(
                    (vertex.normal() * if is_glass { 1.5 } else { 0.15 } + normal(section, point))
                        .normalize_or(Vec3::Y),
                );
            }
        }
    }
    mesh.face(&outlines[0].iter().rev().copied().collect::<Vec<_>>(), Paint::INHERIT);
    mesh.face(&outlines[outlines.len() - 1], Paint::INHERIT);
}

pub fn container() -> Model {
    Model::default().lod(600.0, |mesh| {
        mesh.cuboid(vec3(-1.19, 0.0, -3.0), vec3(1.19, 2.56, 3.0), Paint::INHERIT);
        for (x, z) in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)] {
            mesh.cuboid(vec3(x * 1.08, 0.0, z * 2.9), vec3(x * 1.22, 2.6, z * 3.03), Paint::INHERIT.shaded(0.7));
        }
    })
}
