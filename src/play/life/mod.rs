//! What moves in the streets. Where each thing is follows from the world and the clock alone, so nothing is stepped,
//! and two visitors with one clock see all in the same places. `traffic` says how a car gets its looks.

mod crowd;
mod routes;
mod signals;
mod stage;
mod traffic;

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use crate::facade::lettering;
use crate::geometry::Rect;
use crate::mesh::{Family, Instance, Material, ModelId, lift};
use crate::random::cell_seed;
use crate::street::{SIGN_HEIGHT, SIGN_PLATE, SIGNAL_HEADS, StreetModel};
use crate::tile::{PAVEMENT_HEIGHT, Prop, Sign, TILE_MARGIN, TILE_SIZE, TileKey};
use crate::world::{View, World};
use routes::Route;
use signals::{Aspect, Signals};
use stage::Stage;

/// How far each kind of thing shows at high quality, in metres.
const TRAFFIC_RANGE: f32 = 520.0;
const CROWD_RANGE: f32 = 150.0;
const SIGNAL_RANGE: f32 = 200.0;
const LETTER_RANGE: f32 = 50.0;
/// Nearer than this, what is hidden may cast a shadow that is not, and it may do so from this far outside the frustum.
const SHADOW_RANGE: f32 = 100.0;
const MARGIN: f32 = 6.0;
/// How high a walker is, and how far a car, its beam and a signal reach from where they stand.
const HEIGHT: f32 = 2.0;
const CAR_MARGIN: f32 = 5.0;
const BEAM_MARGIN: f32 = 17.0;
const POST_MARGIN: f32 = 7.0;

#[derive(Default)]
pub struct Life {
    /// Relative to the origin of the eye's tile.
    pub instances: Vec<Instance>,
    routes: Vec<Route>,
    /// The eye's tile, and a digest of the tiles that `routes` were made from.
    laid_for: Option<(TileKey, u32)>,
    /// The clock at which cars next hand on their looks, even if no frame is drawn then.
    next_handing: f64,
}

impl Life {
    /// Gives each car the looks of the place where it is at `clock`. It keeps them from then on.
    pub fn restart(&mut self, clock: f64) {
        (self.routes, self.laid_for, self.next_handing) = (Vec::new(), None, clock);
    }

    /// How many people are in range and in the frustum.
    pub fn people_in(&self, world: &World, view: &View) -> usize {
        let (home, people) =
            (world.home_offset(), self.instances.iter().filter(|it| it.model == StreetModel::Person.id()));
        people.filter(|it| view.frustum.sees_sphere(it.position + home + Vec3::Y, 1.0)).count()
    }

    /// Places all that `view` may show at `clock` seconds.
    pub fn place(&mut self, world: &World, view: &View, clock: f64, has_movers: bool, is_dark: bool) {
        let (eye, range_scale, offset) = (view.eye, view.ranges.models, world.home_offset());
        let home = TileKey::containing(eye, 0);
        let (signals, eye) = (Signals::from(home.origin()), eye.relative_to(home.origin()));
        let tiles = Some((home, world.scene.signature(|tile| tile.key.level == 0)));
        let shift = |key: TileKey| key.origin().relative_to(home.origin()).xz();
        if std::mem::replace(&mut self.laid_for, tiles) != tiles {
            let streets = world.ways().flat_map(|(key, ways)| {
                let seeded = (0..).map(move |index| cell_seed(index, key.x, key.z)).zip(&ways.streets);
                seeded.map(move |(seed, street)| (seed, street.translated(shift(key))))
            });
            self.routes = routes::lay(&streets.collect::<Vec<_>>(), signals, &self.routes);
        }

        let out = &mut self.instances;
        out.clear();
        let ground = &|at: Vec2| world.nearby.ground_height(home.origin().moved(lift(at, 0.0)));
        // Distances are as over level ground, so that only what shows need ask for its height.
        let eye = eye - Vec3::Y * ground(eye.xz());
        let shows = |plan: Rect, metres: f32, margin: f32| {
            let distance = vec2(plan.distance(eye.xz()), eye.y).length();
            let bounds = || plan.raised(view.ground.lowest, view.ground.highest + HEIGHT).translated(offset);
            distance < metres * range_scale
                && view.frustum.sees(bounds().grown(margin))
                && (distance < SHADOW_RANGE || !world.hides(bounds().grown(margin - MARGIN)))
        };
        let within = |at: Vec2, metres: f32| shows(Rect::new(at, at), metres, MARGIN + POST_MARGIN);
        let is_near = |key: TileKey| {
            shows(Rect::new(shift(key), shift(key) + TILE_SIZE).grown(TILE_MARGIN), SIGNAL_RANGE, MARGIN)
        };
        for (key, ways) in world.ways().filter(|&(key, _)| is_near(key)) {
            let shift = shift(key);
            for signal in ways.signals.iter().filter(|signal| within(signal.at + shift, SIGNAL_RANGE)) {
                let at = signal.at + shift;
                light(&Prop { at, ..*signal }, signals.aspect(at, -signal.facing, clock), out);
            }
            for sign in ways.signs.iter().filter(|sign| within(sign.at + shift, LETTER_RANGE)) {
                letter(sign, lift(sign.at + shift, ground(sign.at + shift) + PAVEMENT_HEIGHT), eye.xz(), out);
            }
        }
        // What moves comes last, so that its coming and going does not shift the rest on the GPU.
        if has_movers && !self.routes.is_empty() {
            self.next_handing = traffic::catch_up(&mut self.routes, self.next_handing, clock);
            let margin = MARGIN + if is_dark { BEAM_MARGIN } else { CAR_MARGIN };
            let stage = Stage { shows_within: &|plan| shows(plan, TRAFFIC_RANGE, margin), ground };
            traffic::place(&mut self.routes, clock, stage, is_dark, out);
        }
        let is_in_eye = |plan: Rect| plan.min == plan.max && lift(plan.min, 1.5).distance(eye) < 0.7;
        let stage = Stage { shows_within: &|plan| shows(plan, CROWD_RANGE, MARGIN + 1.0) && !is_in_eye(plan), ground };
        for (key, ways) in world.ways().filter(|&(key, _)| has_movers && is_near(key)) {
            for (index, walk) in (0..).zip(&ways.walks) {
                crowd::place(walk, shift(key), cell_seed(index, key.x, key.z), clock, stage, out);
            }
        }
    }
}

/// Adds the lit lens of each of a signal's heads.
fn light(signal: &Prop, aspect: Aspect, out: &mut Vec<Instance>) {
    let (row, color) = match aspect {
        Aspect::Red => (1.0, 0xff2a14),
        Aspect::Amber => (0.0, 0xffa010),
        Aspect::Green => (-1.0, 0x20f090),
    };
    let axis = -signal.facing.perp();
    for head in SIGNAL_HEADS {
        let at = lift(signal.at + axis.rotate(head.xz()), signal.y + head.y + 0.3 * row);
        out.push(Instance::new(StreetModel::Lens.id(), at, axis, Material::Glow.hex(color)));
    }
}

/// Adds a street's name to that side of its plate which faces `eye`. Its post stands at `foot`.
fn letter(sign: &Sign, foot: Vec3, eye: Vec2, out: &mut Vec<Instance>) {
    let axis = sign.axis * sign.axis.perp().dot(eye - foot.xz()).signum();
    let room = SIGN_PLATE - vec2(0.14, 0.12);
    let blank = Instance::new(ModelId(0), Vec3::ZERO, axis, Material::Plain.hex(0xf4f4ee));
    lettering::write(&sign.text, room, &mut |model, corner, size| {
        let place = corner - room / 2.0;
        let at = foot.xz() + axis.rotate(vec2(place.x, 0.014));
        out.push(Instance {
            model: ModelId::new(Family::Facade, model),
            position: lift(at, foot.y + SIGN_HEIGHT + place.y),
            scale: vec3(size.x, size.y, 0.004),
            ..blank
        });
    });
}

#[cfg(test)]
mod tests;
