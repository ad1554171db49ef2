//! The styles in `assets/styles`.

use std::collections::BTreeSet;

use ajar::internals::city::City;
use ajar::internals::facade::{NearLodBuilder, Styles, build_roofs, is_interior_mapped, sample_lots, shipped_files};
use ajar::internals::mesh::{Material, Mesh, Scatter};
use ajar::internals::shell::{Shell, Slot, WALL_THICKNESS, WindowId};
use ajar::internals::tile::{Lot, Pattern, Source, TileKey};
use glam::{Vec3, Vec3Swizzles};

use crate::{compile, drawn, lot, near_lod};

fn city_lots() -> Vec<Lot> {
    let mut city = City::new("styles");
    (-4..4).flat_map(|x| (-4..4).map(move |z| TileKey::new(x * 3, z * 3))).flat_map(|key| city.tile(key).lots).collect()
}

/// Every class with every pattern, on a corner with shops and on a house.
fn combinations(styles: &Styles) -> Vec<Lot> {
    let mut lots = Vec::new();
    for program in &styles.grammar.programs {
        for (index, &pattern) in Pattern::ALL.iter().filter(|&&pattern| pattern != Pattern::Shopfront).enumerate() {
            for sample in &sample_lots()[1..] {
                let mut lot = Lot { style: program.name.clone().into(), seed: index as u32, ..sample.clone() };
                lot.rhythm.pattern = pattern;
                lots.push(lot);
            }
        }
    }
    lots
}

fn is_same(a: Slot, b: Slot) -> bool {
    [a.left - b.left, a.right - b.right, a.bottom - b.bottom, a.top - b.top].iter().all(|gap| gap.abs() < 0.002)
}

#[test]
fn every_file_is_shipped_and_compiles_without_a_warning() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/styles")).unwrap();
    let names: BTreeSet<String> = folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(names, shipped_files().into_iter().map(|file| file.name).collect());
    assert_eq!(compile("").diagnostics, []);
}

#[test]
fn packed_styles_draw_what_compiled_ones_do() {
    let compiled = Styles::shipped();
    let unpacked = Styles::unpack(&compiled.pack());
    for lot in combinations(&compiled).into_iter().chain(city_lots().into_iter().step_by(5)).chain([lot("unknown")]) {
        let seen = |styles: &Styles| {
            let (program, instances) = (styles.program(&lot), drawn(styles, &lot));
            let (all, settings) = (program.values(&lot), program.settings(&lot));
            let values = (0..program.variables.len()).map(|index| [all.variable(index), settings.variable(index)]);
            (program.name.clone(), Vec::from_iter(values), bytemuck::cast_slice::<_, u8>(&instances).to_vec())
        };
        assert!(seen(&compiled) == seen(&unpacked), "{}", lot.style);
    }
}

#[test]
fn the_city_names_only_shipped_styles_and_uses_twelve_or_more() {
    let (styles, lots) = (Styles::shipped(), city_lots());
    let names: BTreeSet<_> = lots.iter().map(|lot| &lot.style).collect();
    assert!(names.len() >= 12 && names.iter().all(|name| styles.grammar.style(name).is_some()), "{names:?}");
}

#[test]
fn the_openings_are_exactly_the_shells_slots_and_entrances() {
    let (styles, mut builder) = (Styles::shipped(), NearLodBuilder::default());
    for lot in combinations(&styles).into_iter().chain(city_lots().into_iter().step_by(5)) {
        let shell = Shell::of(&lot);
        for level in [0, 1, shell.storeys() / 2, shell.storeys() - 1] {
            let Some(tier) = shell.tier_at(level) else { continue };
            let slot = |wall, bay| {
                shell.entrance_at(level, wall, bay).map(|door| door.doorway).or(shell.slot(level, wall, bay))
            };
            let bays =
                tier.walls.iter().enumerate().flat_map(|(index, wall)| (0..wall.bays).map(move |bay| (index, bay)));
            let openings = builder.openings(&styles, &lot, &shell, level);
            let context = format!("{} {:?} {} level {level}", lot.style, lot.rhythm.pattern, lot.id);
            assert_eq!(openings.len(), bays.filter_map(|(wall, bay)| slot(wall, bay)).count(), "{context}");
            assert!(
                openings.iter().all(|hole| slot(hole.wall, hole.bay).is_some_and(|slot| is_same(slot, hole.slot))),
                "{context}"
            );
        }
    }
}

#[test]
fn every_point_of_a_wall_is_covered_and_nothing_reaches_into_a_room() {
    let styles = Styles::shipped();
    for lot in combinations(&styles).into_iter().step_by(5) {
        let instances = drawn(&styles, &lot);
        for instance in &instances {
            let point = instance.position.xz();
            assert!(
                !lot.plot.contains(point) || lot.plot.edge_distance(point) <= WALL_THICKNESS + 0.001,
                "{}",
                lot.style
            );
        }
        for wall in &Shell::of(&lot).tiers[0].walls {
            let facing = instances.iter().filter(|instance| instance.axis().dot(wall.line.direction()) > 0.99);
            let sheets: Vec<_> = facing.filter(|instance| instance.model.index() <= 1).collect();
            for step in 0..200u16 {
                let x = (f32::from(step) * 0.618).fract() * wall.line.length();
                let y = lot.parts[0].base + (f32::from(step) + 0.5) / 200.0 * (lot.parts[0].top - lot.parts[0].base);
                let covers = |sheet: &&ajar::internals::mesh::Instance| {
                    let (along, up) = (x - wall.line.along(sheet.position.xz()), y - sheet.position.y);
                    (-0.002..sheet.scale.x + 0.002).contains(&along) && (-0.002..sheet.scale.y + 0.002).contains(&up)
                };
                assert!(sheets.iter().any(covers), "{} has a hole at {x}, {y}", lot.style);
            }
        }
    }
}

#[test]
fn panes_and_door_leaves_carry_the_id_of_their_bay() {
    let (styles, lot) = (Styles::shipped(), Lot { style: "Chicago".into(), ..sample_lots()[1].clone() });
    let shell = Shell::of(&lot);
    let mut leaves = 0;
    for instance in drawn(&styles, &lot).into_iter().filter(is_interior_mapped) {
        let walls = &shell.tiers[0].walls;
        let index = walls.iter().position(|wall| wall.line.direction().dot(instance.axis()) > 0.99).unwrap();
        let (wall, level) = (&walls[index], lot.rhythm.level_at(instance.position.y + 0.1));
        let bay = ((wall.line.along(instance.position.xz()) - wall.bay_start(0)) / wall.bay_width()) as u16;
        assert_eq!(
            instance.data,
            WindowId::new(lot.seed, level, index, bay, shell.pattern(wall, level) == Pattern::Shopfront).0
        );
        leaves += usize::from(instance.paint[3] != Material::Pane as u8);
    }
    assert_eq!(leaves, shell.entrances.len());
}

#[test]
fn clusters_hold_their_instances_and_roofs_are_finite_across_the_city() {
    let (styles, mut builder) = (Styles::shipped(), NearLodBuilder::default());
    for lot in city_lots().into_iter().step_by(3) {
        let (shell, mut scatter, mut mesh) = (Shell::of(&lot), Scatter::default(), Mesh::default());
        builder.build(&styles, &lot, &shell, 0, &mut scatter);
        assert_eq!(scatter, near_lod(&styles, &lot), "a used builder gives what a new one does");
        for cluster in &scatter.clusters {
            assert!(scatter.unfold(cluster).all(|instance| cluster.bounds.distance(instance.position) == 0.0));
        }
        for near in [false, true] {
            build_roofs(&lot, &shell, &styles.look(&lot), near, &mut mesh);
        }
        let room = lot.bounds().grown(4.0).joined(lot.bounds().translated(Vec3::Y * 45.0));
        assert!(mesh.vertices.iter().all(|vertex| room.distance(vertex.position) == 0.0), "{} {}", lot.style, lot.id);
    }
}

#[test]
fn buildings_of_one_style_differ() {
    let styles = Styles::shipped();
    for program in &styles.grammar.programs {
        let color = |seed| styles.look(&Lot { seed, ..lot(&program.name) }).wall.packed();
        assert!((0..40).map(color).collect::<BTreeSet<_>>().len() >= 3, "{}", program.name);
    }
}
