//! Cars, vans and containers. A body is lofted through cross-sections, from the back to the front.

use glam::{Vec3, vec3};

use super::people::Role;
use crate::mesh::{Material, Mesh, Model, Paint};

const GLASS: Paint = Material::Glass.hex(0x1c262c);
const RUBBER: Paint = Material::Plain.hex(0x1b1b1c);
const ALLOY: Paint = Material::Metal.hex(0x8e9398);

/// A cross-section: where it is along the vehicle, its half width, and the heights of its waist and its roof. Where
/// the roof is well above the waist there is glass between them.
type Section = [f32; 4];

const CAR: &[Section] = &[
    [-2.18, 0.66, 0.78, 0.8],
    [-2.08, 0.83, 0.96, 0.99],
    [-1.72, 0.88, 0.98, 1.03],
    [-1.02, 0.89, 0.96, 1.42],
    [-0.3, 0.9, 0.94, 1.46],
    [-0.2, 0.9, 0.94, 1.46],
    [0.38, 0.9, 0.93, 1.42],
    [1.12, 0.89, 0.91, 0.98],
    [1.9, 0.84, 0.76, 0.82],
    [2.18, 0.64, 0.6, 0.63],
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
    let near = |mesh: &mut Mesh| {
        body(sections, mesh);
        lamps(sections, mesh);
        let (back, front, half_width) = (sections[0], sections[sections.len() - 1], sections[3][1]);
        for side in [-1.0, 1.0] {
            for z in [-axle, axle] {
                let hub = |out: f32| vec3(side * (half_width + out), WHEEL_RADIUS, z);
                mesh.cylinder(hub(-0.3), hub(0.004), WHEEL_RADIUS + 0.05, 12, RUBBER.shaded(0.4));
                mesh.cylinder(hub(-0.2), hub(0.025), WHEEL_RADIUS, 12, RUBBER);
                mesh.cylinder(hub(0.0), hub(0.032), 0.2, 10, ALLOY);
            }
            mesh.cuboid(
                vec3(side * half_width, axle * 0.72, axle * 0.68),
                vec3(side * (half_width + 0.15), axle * 0.8, axle * 0.62),
                Paint::INHERIT,
            );
        }
        mesh.cuboid(vec3(-0.5, 0.3, back[0] - 0.015), vec3(0.5, 0.42, front[0] + 0.015), RUBBER);
        mesh.cuboid(
            vec3(-0.25, 0.45, back[0] - 0.02),
            vec3(0.25, 0.56, front[0] + 0.02),
            Material::Plain.hex(0xe4e2d8),
        );
    };
    let far = |mesh: &mut Mesh| {
        let kept = |(index, _): &(usize, &Section)| sections.len() < 9 || [1, 2, 3, 6, 7, 9].contains(index);
        body(&sections.iter().enumerate().filter(kept).map(|(_, section)| *section).collect::<Vec<_>>(), mesh);
        lamps(sections, mesh);
        for z in [-axle, axle] {
            mesh.tube(vec3(-0.9, WHEEL_RADIUS, z), vec3(0.9, WHEEL_RADIUS, z), [WHEEL_RADIUS; 2], 4, RUBBER);
            mesh.cuboid(vec3(-0.92, 0.05, z - 0.3), vec3(0.92, 0.62, z + 0.3), RUBBER);
        }
    };
    Model::default().lod(60.0, near).lod(420.0, far)
}

fn lamps(sections: &[Section], mesh: &mut Mesh) {
    let ([back, back_half, ..], [front, half, waist, _]) = (sections[0], sections[sections.len() - 1]);
    for side in [-1.0, 1.0] {
        let (from, to) =
            (vec3(side * 0.38, waist - 0.02, front - 0.25), vec3(side * (half + 0.08), waist + 0.1, front));
        Role::HEADLAMP.cast(mesh, |mesh| mesh.cuboid(from, to, Material::Gloss.hex(0xf0ecdc)));
        let (from, to) = (vec3(side * 0.42, 0.76, back - 0.01), vec3(side * (back_half + 0.08), 0.88, back + 0.2));
        Role::TAIL_LAMP.cast(mesh, |mesh| mesh.cuboid(from, to, Material::Gloss.hex(0xb01410)));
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
    for (pair, points) in sections.windows(2).zip(outlines.windows(2)) {
        let (cabins, is_pillar) =
            (pair.iter().filter(|section| has_cabin(section)).count(), pair[1][0] - pair[0][0] < 0.15);
        for band in 0..points[0].len() - 1 {
            let is_glass = !is_pillar && (matches!(band, 2 | 6) && cabins > 0 || band == 4 && cabins == 1);
            let corners = [points[0][band], points[0][band + 1], points[1][band + 1], points[1][band]];
            for vertex in mesh.face(&corners, if is_glass { GLASS } else { Paint::INHERIT }) {
                // Bending the normals outwards makes flat panels mirror like curved ones.
                let outward = (vertex.position - Vec3::Y * 0.6) * vec3(1.0, 1.3, 0.3);
                vertex.set_normal((vertex.normal() + outward * 0.45).normalize_or(Vec3::Y));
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
