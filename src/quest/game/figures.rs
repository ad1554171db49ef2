//! What stands in the world as things are now.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{Deed, Game};
use crate::geometry::direction;
use crate::mesh::{Instance, Material, Paint, lift};
use crate::quest::landscape::{Model, SEA_LEVEL, middle};
use crate::quest::{Actor, ActorKind, Barrier, Form, Role, Shape};
use crate::random::{mix, unit};
use crate::tile::{Bar, Figure, PAVEMENT_HEIGHT};

const CLOTHES: [u32; 7] = [0x9c3c30, 0x3c5c8c, 0x4c7048, 0xb08838, 0x6c4878, 0x38707c, 0x8c6848];
const GOLD: Paint = Material::Glow.hex(0xb06c04);
const TEAL: Paint = Material::Glow.hex(0x089070);
const PALE: Paint = Material::Glow.hex(0x9098a0);
/// Figures further away than this, in metres, are left out until the visitor comes nearer.
const RANGE: f32 = 1200.0;
const THRESHOLD_RADIUS: f32 = 0.5;

fn outdoors(instance: Instance, bar: Bar) -> Figure {
    Figure { instance, bar, place: Figure::OUTDOORS }
}

/// An actor's model, paint and scale, its height and the radius within which it blocks the way.
fn looks(actor: &Actor, seed: u32, is_done: bool) -> (Model, Paint, f32, [f32; 2]) {
    let clothes = Material::Fabric.hex(CLOTHES[seed as usize % CLOTHES.len()]);
    if let Some(foe) = &actor.foe {
        let (model, material, height) = match foe.shape {
            Shape::Blob => (Model::Blob, Material::Gloss, 1.1),
            Shape::Brute => (Model::Brute, Material::Plaster, 1.8),
            Shape::Beast => (Model::Beast, Material::Carpet, 1.3),
            Shape::Lizard => (Model::Lizard, Material::Gravel, 0.9),
            Shape::Ghost => (Model::Ghost, Material::Fabric, 2.1),
            Shape::Dragon => (Model::Dragon, Material::Gravel, 2.3),
        };
        let is_free = foe.shape == Shape::Dragon && actor.inside.is_none();
        let scale = (0.7 + 0.11 * f32::from(foe.strength)).min(if foe.shape == Shape::Dragon { 1.0 } else { 1.35 });
        let scale = if is_free { 1.8 } else { scale };
        return (model, material.hex(foe.colour), scale, [height * scale, 0.5 * scale]);
    }
    match actor.kind {
        ActorKind::Person if seed.is_multiple_of(3) || matches!(actor.role, Role::Key(_)) => {
            (Model::Sage, clothes, 1.0, [1.9, 0.3])
        }
        ActorKind::Person | ActorKind::Enemy => (Model::Villager, clothes, 0.94 + 0.1 * unit(seed), [1.9, 0.3]),
        ActorKind::Chest => (if is_done { Model::OpenChest } else { Model::Chest }, clothes, 1.0, [0.9, 0.5]),
        ActorKind::Pickup if actor.name.contains("fish") => {
            (Model::Basket, Material::Gloss.hex(0x9cb4c4), 1.0, [0.8, 0.3])
        }
        ActorKind::Pickup => (Model::Basket, Material::Plain.hex(0x68a840), 1.0, [0.8, 0.3]),
        ActorKind::Landmark if actor.name.contains("fall") => {
            (Model::Waterfall, Material::Gravel.hex(0x88847c), 1.0, [7.0, 2.6])
        }
        ActorKind::Landmark => (Model::Menhir, Material::Gravel.hex(0x88847c), 1.8, [7.5, 1.3]),
        ActorKind::Shrine => {
            let is_lit = is_done == (actor.role == Role::Goal);
            let scale = if actor.role == Role::Goal { 1.8 } else { 1.0 };
            (
                Model::Shrine,
                if is_lit { GOLD } else { Material::Gloss.hex(0x504868) },
                scale,
                [2.0 * scale, 0.6 * scale],
            )
        }
    }
}

impl Game {
    pub fn figures(&self) -> Vec<Figure> {
        let (quest, mut figures) = (self.quest(), Vec::new());
        for (index, actor) in quest.actors.iter().enumerate() {
            let stays = matches!(actor.kind, ActorKind::Chest | ActorKind::Shrine | ActorKind::Landmark);
            let place = self.place_of(index).filter(|place| place.distance(self.feet) < RANGE);
            if let Some(feet) = place.filter(|_| stays || self.is_present(index)) {
                self.add_actor(index, feet, &mut figures);
            }
        }
        for (index, barrier) in quest.barriers.iter().enumerate() {
            add_barrier(barrier, self.has(Deed::Opened(index)), self.riding == Some(index), &mut figures);
        }
        for (&building, lair) in &self.lairs {
            let decor =
                lair.decor.iter().filter(|_| middle(quest.buildings[building].at).distance(self.feet.xz()) < 200.0);
            figures.extend(decor.map(|&instance| Figure { instance, bar: Bar::default(), place: Figure::INDOORS }));
        }
        figures
    }

    fn add_actor(&self, index: usize, feet: Vec3, figures: &mut Vec<Figure>) {
        let (quest, is_done) = (self.quest(), self.has(Deed::Done(index)));
        let (actor, seed) = (&quest.actors[index], mix(quest.seed, index as u32));
        let (model, paint, scale, [height, radius]) = looks(actor, seed, is_done);
        let is_alive = matches!(actor.kind, ActorKind::Person | ActorKind::Enemy);
        let facing = match actor.inside.and_then(|building| self.lairs[&building].post(index)) {
            _ if is_alive && self.distance_to(index).is_some_and(|it| it < super::PARTING) => {
                self.feet.xz() - feet.xz()
            }
            Some(post) => post.facing,
            None if is_alive => direction(0.8 + unit(seed) * 3.0),
            None => middle(actor.at) - feet.xz(),
        };
        // What stands in a room is on the way between its doors, so it lets the visitor through.
        let (place, radius) = if actor.inside.is_some() { (Figure::INDOORS, 0.0) } else { (Figure::OUTDOORS, radius) };
        let instance = model.at(feet, facing.normalize_or(Vec2::Y), paint).scaled(Vec3::splat(scale));
        figures.push(Figure { instance, bar: Bar::post(feet.xz(), radius), place });

        let mark = match actor.role {
            Role::Extra if actor.kind == ActorKind::Person => PALE,
            Role::Extra | Role::Guardian => return,
            Role::Giver(_) | Role::Aim(_) | Role::Treasure => TEAL,
            Role::Key(_) | Role::Goal => GOLD,
        };
        let instance = Model::Marker.at(feet + Vec3::Y * (height + 0.2), Vec2::Y, mark);
        figures.extend((!is_done).then_some(Figure { instance, bar: Bar::default(), place }));
    }
}

fn add_barrier(barrier: &Barrier, is_open: bool, is_ridden: bool, figures: &mut Vec<Figure>) {
    let (heading, line) = (barrier.heading.as_vec2(), barrier.threshold());
    let mut put = |model: Model, at: Vec2, y: f32, facing: Vec2| {
        figures.push(outdoors(model.at(lift(at, y), facing, Paint::INHERIT), Bar::default()));
    };
    let (ground, afloat) = (PAVEMENT_HEIGHT, SEA_LEVEL + 0.2);
    let vehicle = match barrier.form {
        Form::Water => Some((Model::Boat, afloat + 0.2)),
        Form::Swamp => Some((Model::Canoe, ground)),
        Form::Snow => Some((Model::Snowshoes, ground)),
        Form::Sand => Some((Model::Camel, ground - 0.25)),
        _ => None,
    };
    match (barrier.form, is_open) {
        (Form::Door, false) => put(Model::Doors, line.middle(), ground, -heading),
        (Form::Thorns, false) => put(Model::Thorns, line.middle(), ground, -heading),
        (Form::Flames, false) => put(Model::Flames, line.middle(), ground, -heading),
        (Form::Mist, false) => put(Model::Mist, line.middle(), ground, -heading),
        (Form::Bridge, true) => put(Model::Span, middle(barrier.at), ground, heading),
        (Form::Tunnel, false) => {
            barrier.mouths().into_iter().for_each(|(at, way)| put(Model::Doors, at - way * 0.2, ground, way))
        }
        (Form::Ring, true) => barrier.mouths().into_iter().for_each(|(at, way)| put(Model::Glow, at, ground, way)),
        (Form::Ferry, _) => {
            barrier
                .mouths()
                .into_iter()
                .for_each(|(at, way)| put(Model::Boat, at - way * 12.0 + way.perp() * 3.0, afloat, -way));
        }
        (Form::Bridge | Form::Water | Form::Swamp | Form::Snow | Form::Sand, false) => {
            let posts =
                if barrier.form == Form::Bridge { [-0.5, 0.5].to_vec() } else { (-5..=5i8).map(f32::from).collect() };
            posts
                .into_iter()
                .for_each(|post| put(Model::Rope, line.middle() + heading.perp() * post * 3.0, ground, heading));
        }
        _ => {}
    }
    if let Some((model, y)) = vehicle.filter(|_| is_ridden) {
        figures.push(Figure {
            place: Figure::RIDDEN,
            ..outdoors(model.at(Vec3::Y * y, Vec2::Y, Paint::INHERIT), Bar::default())
        });
    } else if let Some((model, y)) = vehicle.filter(|_| is_open) {
        let berth = line.middle() + heading * 7.0 + heading.perp() * 6.0;
        figures.push(outdoors(
            model.at(lift(berth, if barrier.form.is_wet() { afloat } else { y.max(ground) }), heading, Paint::INHERIT),
            Bar::default(),
        ));
    }
    if barrier.length > 0 && !is_open {
        let unseen = Model::Marker.at(lift(line.middle(), -2.0), heading, PALE);
        figures.push(outdoors(unseen, Bar { ends: [line.start, line.end], radius: THRESHOLD_RADIUS }));
    }
}
