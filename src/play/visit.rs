//! One visitor in one world: all the state that a link holds, and how it changes.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::governor::Governor;
use super::link::{self, BadValue, HEIGHT_RANGE, Key, LinkState, Mode};
use super::tour::Tour;
use super::walker::{self, EYE_HEIGHT};
use super::{Ambience, Camera, Effect, Effects, Held, Life, Look, QualityPreset, Sky, Weather};
use crate::chunk::Chunk;
use crate::draw::ShaderOptions;
use crate::geometry::Position;
use crate::gis::MapInfo;
use crate::interior::{Gait, RoomType};
use crate::mesh::lift;
use crate::random::mix_text;
use crate::shell::lit_share;
use crate::tile::{TileError, TileKey, WorldVersion};
use crate::world::{Setup, View, World};

const DEFAULT_HOUR: f32 = 16.5;
const START_PITCH: f32 = 10.0;
/// In metres a second. Flight is faster the higher it is.
const WALK_SPEED: f32 = 3.0;
const FLY_SPEED: f32 = 14.0;
const HURRY: f32 = 2.8;
const GRAVITY: f32 = 14.0;
/// How fast the velocity follows the controls, and the eye follows the feet over a step, per second.
const RESPONSE: f32 = 11.0;
/// Above the ground, in metres.
const LOWEST_FLIGHT: f32 = 0.6;
/// A longer frame, as after a hidden tab, counts as this many seconds.
const MAX_FRAME: f32 = 0.25;

/// What the controls ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Steering {
    /// Right, up and forward, each from -1 to 1.
    pub motion: Vec3,
    pub hurry: bool,
}

pub struct Visit {
    pub world: World,
    pub eye: Position,
    pub look: Look,
    pub sky: Sky,
    pub ambience: Ambience,
    pub life: Life,
    pub held: Option<Held>,
    /// Where a walker was last sent indoors, and where they were put instead.
    pub(super) displaced: Option<(Position, Position)>,
    mode: Mode,
    /// For each mode, whether it may be used.
    allowed: [bool; 3],
    off: Effects,
    pub governor: Governor,
    /// The seed that stands in where none is given.
    own_seed: String,
    /// The version of the seed's city, even while a map shows.
    seed_version: WorldVersion,
    tour: Option<Tour>,
    velocity: Vec3,
    /// A walker who was put in the air stays there until they move.
    is_falling: bool,
    /// Whether the visitor was put somewhere whose ground had yet to be fetched.
    is_unplaced: bool,
    /// How far the eye still lags above the body after a step, in metres.
    step_lag: f32,
}

impl Visit {
    /// A visit at the start of the city of `seed`, which also stands in whenever the seed is unset.
    pub fn new(seed: &str) -> Self {
        Self::with_seed(seed, None)
    }

    /// The same as a new visit whose key `seed` is then set to `text`, but only one city is made.
    pub fn with_seed(own_seed: &str, text: Option<&str>) -> Self {
        let seed = text.and_then(link::seed).unwrap_or(own_seed);
        let mut visit = Self {
            world: World::new(Setup::of_seed(seed)),
            eye: Position::default(),
            look: Look::default(),
            sky: Sky::new(DEFAULT_HOUR, Weather::default()),
            ambience: Ambience::default(),
            life: Life::default(),
            held: None,
            displaced: None,
            mode: Mode::default(),
            allowed: [true; 3],
            off: Effects::default(),
            governor: Governor::default(),
            own_seed: own_seed.into(),
            seed_version: WorldVersion::default(),
            tour: None,
            velocity: Vec3::ZERO,
            is_falling: false,
            is_unplaced: false,
            step_lag: 0.0,
        };
        (visit.eye, visit.look) = visit.start();
        if seed != own_seed {
            visit.teleport(visit.eye);
        }
        visit
    }

    fn start(&mut self) -> (Position, Look) {
        let start = self.world.nearby.start();
        (start.position.moved(Vec3::Y * EYE_HEIGHT), Look::towards(start.facing, START_PITCH))
    }

    /// Sets a key from its text in a link. With no text, or with a bad one, the key takes its default.
    pub fn set(&mut self, key: Key, text: Option<&str>) -> Result<(), BadValue> {
        fn read<'a, T>(text: Option<&'a str>, parse: fn(&'a str) -> Option<T>, is_bad: &mut bool) -> Option<T> {
            let value = text.and_then(parse);
            *is_bad = text.is_some() && value.is_none();
            value
        }
        let bad = &mut false;
        match key {
            Key::Seed => self.reseed(read(text, link::seed, bad).map_or_else(|| self.own_seed.clone(), String::from)),
            Key::Version => {
                let version = text.map_or(Ok(WorldVersion::default()), str::parse);
                self.set_version(version.clone().unwrap_or_default());
                version.map_err(|error| BadValue::of_version(text.unwrap_or_default(), &error))?;
            }
            Key::Mode => {
                let mode = read(text, link::mode, bad).unwrap_or_default();
                if !self.allowed[mode as usize] {
                    self.set_mode(Mode::Walk);
                    return Err(BadValue::barred(mode));
                }
                self.set_mode(mode);
            }
            Key::Pos => {
                let eye = read(text, link::pos, bad).map_or_else(|| self.start().0, Position::from_metres);
                self.teleport(eye);
            }
            Key::Look => self.look = read(text, link::look, bad).unwrap_or_else(|| self.start().1),
            Key::Time => self.sky = Sky::new(read(text, link::time, bad).unwrap_or(DEFAULT_HOUR), self.sky.weather),
            Key::Weather => self.sky = Sky::new(self.sky.hour, read(text, link::weather, bad).unwrap_or_default()),
            Key::Clock => {
                self.ambience.set_clock(read(text, link::clock, bad).unwrap_or_default());
                self.life.restart(self.ambience.clock);
            }
            Key::Off => self.off = read(text, Effects::read, bad).unwrap_or_default(),
            Key::Quality => self.governor.choose(read(text, link::quality, bad).unwrap_or_default()),
        }
        if *bad { Err(BadValue::new(key, text.unwrap_or_default())) } else { Ok(()) }
    }

    /// A key's text for a link.
    pub fn get(&self, key: Key) -> String {
        match key {
            Key::Seed => self.world.setup().seed.clone(),
            Key::Version => self.world.setup().version.to_string(),
            Key::Mode => self.mode.name().into(),
            Key::Pos => link::write_numbers(&self.eye.metres().to_array()),
            Key::Look => link::write_numbers(&[self.look.yaw.into(), self.look.pitch.into()]),
            Key::Time => link::write_numbers(&[self.sky.hour.into()]),
            Key::Weather => self.sky.weather.name().into(),
            Key::Clock => link::write_numbers(&[self.ambience.start]),
            Key::Off => self.off.write(),
            Key::Quality => self.governor.quality().name().into(),
        }
    }

    pub fn link_state(&self) -> LinkState {
        let ([x, y, z], Look { yaw, pitch }) = (self.eye.metres().to_array(), self.look);
        let numbers = [x, y, z, yaw.into(), pitch.into(), self.sky.hour.into(), self.ambience.start];
        let choices = (self.mode, self.sky.weather, self.governor.quality(), self.off);
        let Setup { seed, version, .. } = self.world.setup();
        LinkState { world: (mix_text(0, seed), *version), hundredths: numbers.map(link::hundredths), choices }
    }

    fn reseed(&mut self, seed: String) {
        if seed != self.world.setup().seed {
            self.go_to(Setup { seed, ..self.world.setup().clone() });
        }
    }

    /// A map has a version of its own, so its visitor stays where they are.
    fn set_version(&mut self, version: WorldVersion) {
        self.seed_version = version;
        let setup = self.world.setup();
        if setup.map.is_none() && setup.version != version {
            self.go_to(Setup { version, ..setup.clone() });
        }
    }

    /// Goes to a baked city, or with none back to the seed's.
    pub fn show_map(&mut self, map: Option<MapInfo>) {
        let version = map.as_ref().map_or(self.seed_version, |map| map.version);
        self.go_to(Setup { map, version, ..self.world.setup().clone() });
    }

    fn go_to(&mut self, setup: Setup) {
        let awaits_records = self.world.indoors.changes.awaits_records;
        (self.world, self.held) = (World::new(setup), None);
        self.world.indoors.changes.awaits_records = awaits_records;
        self.life.restart(self.ambience.clock);
        let (eye, look) = self.start();
        self.look = look;
        self.teleport(eye);
    }

    /// Whether some of the ground around the visitor has yet to be fetched, or the code for walking on it. A walker waits.
    fn lacks_ground(&self) -> bool {
        !Chunk::Interiors.is_loaded() || self.world.nearby.lacking(self.eye).next().is_some()
    }

    /// Whether the eye may be in a building whose rooms cannot be made yet.
    pub fn lacks_interiors(&mut self) -> bool {
        !Chunk::Interiors.is_loaded() && self.world.nearby.is_built_over(self.eye)
    }

    /// Finds a place for a visitor who was put somewhere while its ground was lacking.
    pub fn place(&mut self) {
        if self.is_unplaced {
            self.teleport(self.eye);
        }
    }

    /// Takes the bytes of a tile around the visitor from its archive.
    pub fn supply(&mut self, key: TileKey, bytes: &[u8]) -> Result<(), TileError> {
        let outcome = self.world.nearby.supply(key, bytes);
        self.place();
        outcome
    }

    /// Allows or forbids flying and the tour. A visitor who is doing what is forbidden walks.
    pub fn restrict(&mut self, can_fly: bool, can_tour: bool) {
        self.allowed = [true, can_fly, can_tour];
        if !self.allowed[self.mode as usize] {
            self.set_mode(Mode::Walk);
        }
    }

    fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode {
            self.mode = mode;
            self.teleport(self.eye);
            self.is_falling = mode == Mode::Walk;
        }
    }

    pub(super) fn feet(&self) -> Position {
        self.eye.moved(Vec3::NEG_Y * EYE_HEIGHT)
    }

    fn stand_at(&mut self, feet: Position) {
        self.eye = feet.moved(Vec3::Y * EYE_HEIGHT);
    }

    /// Puts the eye somewhere. A walker who would be inside something goes to the nearest free place.
    pub fn teleport(&mut self, eye: Position) {
        (self.eye, self.tour, self.velocity, self.is_falling, self.step_lag) = (eye, None, Vec3::ZERO, false, 0.0);
        self.displaced = None;
        self.ambience.jump();
        self.is_unplaced = self.mode != Mode::Fly && self.lacks_ground();
        if self.mode == Mode::Walk && !self.is_unplaced {
            _ = Chunk::Interiors.run(|| self.step_clear());
        }
    }

    fn step_clear(&mut self) {
        let (eye, feet) = (self.eye, self.feet());
        if let Some((building, local)) = self.world.indoors.governing(&mut self.world.nearby, feet) {
            // On a doorstep there is no room, and nothing to move out of.
            let free = building.interior.free_spot(local).filter(|free| free.distance(local) > 0.01);
            let free = free.map(|free| building.position(free));
            free.into_iter().for_each(|free| self.stand_at(free));
            self.displaced = free.map(|_| (eye, self.eye));
            return;
        }
        let free = self.world.nearby.nearest_free(self.world.nearby.above_ground(feet));
        if free.relative_to(feet).xz() != Vec2::ZERO {
            self.stand_at(free);
        }
    }

    /// Moves as a walker would, east and south in metres, and lands at once.
    pub fn walk(&mut self, by: Vec2) {
        if self.lacks_ground() {
            return;
        }
        self.wait_indoors();
        let gait = self.gait(true);
        let feet = self.feet_above_ground();
        let (feet, _) = walker::fall(&mut self.world, feet, f32::INFINITY);
        let feet = walker::walk(&mut self.world, feet, by, gait);
        let (feet, _) = walker::fall(&mut self.world, feet, f32::INFINITY);
        self.stand_at(feet);
        self.tour = None;
    }

    fn gait(&self, waits: bool) -> Gait {
        Gait { looks_down: self.look.pitch < -20.0, waits }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    fn feet_above_ground(&self) -> Position {
        self.world.nearby.above_ground(self.feet())
    }

    /// How far the eye is above the ground, in metres.
    pub fn altitude(&self) -> f32 {
        self.eye.offset.y - self.world.nearby.ground_height(self.eye)
    }

    /// Turns the view by some degrees.
    pub fn turn(&mut self, yaw: f32, pitch: f32) {
        self.ambience.stir();
        self.look = Look::new(self.look.yaw + yaw, self.look.pitch + pitch);
    }

    /// Lets `seconds` pass. Steering during a tour takes over, in flight.
    pub fn advance(&mut self, steering: Steering, seconds: f32) {
        let seconds = seconds.clamp(0.0, MAX_FRAME);
        self.advance_indoors(seconds);
        if self.velocity != Vec3::ZERO {
            self.ambience.stir();
        }
        self.ambience.advance(seconds);
        let motion = steering.motion.clamp_length_max(1.0) * if steering.hurry { HURRY } else { 1.0 };
        let response = 1.0 - libm::expf(-RESPONSE * seconds);
        let approach = |velocity: Vec3, wish: Vec3| {
            Some(velocity.lerp(wish, response)).filter(|new| new.length() > 0.02 || wish != Vec3::ZERO)
        };
        match self.mode {
            Mode::Walk | Mode::Tour if self.lacks_ground() => {}
            Mode::Tour if motion != Vec3::ZERO => self.set_mode(Mode::Fly),
            Mode::Tour => {
                let (nearby, before) = (&mut self.world.nearby, self.eye);
                let tour = self.tour.get_or_insert_with(|| Tour::new(nearby, self.eye, self.look));
                tour.advance(nearby, &mut self.eye, &mut self.look, seconds);
                self.velocity = self.eye.relative_to(before) / seconds.max(1e-3);
            }
            Mode::Fly => {
                let wish = self.look.right() * motion.x + Vec3::Y * motion.y + self.look.forward() * motion.z;
                self.velocity =
                    approach(self.velocity, wish * (FLY_SPEED + 0.35 * self.altitude().max(0.0))).unwrap_or_default();
                if self.velocity != Vec3::ZERO {
                    let eye = self.eye.moved(self.velocity * seconds);
                    let lowest = self.world.nearby.ground_height(eye) + LOWEST_FLIGHT;
                    self.eye = eye.at_height(eye.offset.y.min(HEIGHT_RANGE.1 as f32).max(lowest));
                }
            }
            Mode::Walk => {
                let wish = self.look.right() * motion.x + lift(self.look.heading(), 0.0) * motion.z;
                let level = approach(self.velocity.with_y(0.0), wish * WALK_SPEED).unwrap_or_default();
                self.velocity = level.with_y(self.velocity.y);
                self.step_lag = Some(self.step_lag * (1.0 - response)).filter(|lag| lag.abs() > 1e-3).unwrap_or(0.0);
                if self.is_falling || level != Vec3::ZERO {
                    self.stride(seconds);
                }
            }
        }
    }

    fn stride(&mut self, seconds: f32) {
        let before = self.feet_above_ground();
        let gait = self.gait(false);
        let feet = walker::walk(&mut self.world, before, self.velocity.xz() * seconds, gait);
        self.step_lag -= feet.offset.y - before.offset.y;
        self.velocity.y -= GRAVITY * seconds;
        let (feet, has_landed) = walker::fall(&mut self.world, feet, -self.velocity.y * seconds);
        self.is_falling = !has_landed;
        if has_landed {
            self.velocity.y = 0.0;
        }
        self.stand_at(feet);
    }

    pub fn preset(&self) -> QualityPreset {
        let mut preset = self.governor.preset();
        preset.effects = preset.effects.without(self.off);
        preset.ranges.view = preset.view_from(self.altitude());
        preset
    }

    /// What the shaders may be asked for next: as now, in each weather, and at the qualities that `auto` may step to.
    pub fn likely_shader_options(&self) -> impl Iterator<Item = ShaderOptions> {
        let (weather, night) = (self.sky.weather, self.sky.night);
        let skies = [weather].into_iter().chain(Weather::ALL).flat_map(move |it| [(it, night), (it, 1.0 - night)]);
        let preset = self.preset();
        let neighbours = self.governor.neighbours().map(|other| {
            QualityPreset { effects: other.effects.without(self.off), ..other }
                .shader_options(self.sky.weather, self.sky.night)
        });
        skies.map(move |(weather, night)| preset.shader_options(weather, night)).chain(neighbours)
    }

    pub fn camera(&self, aspect: f32) -> Camera {
        // WebGL2's depth needs the near plane further out when all is far; a walker may be up against a wall.
        let near = if self.mode == Mode::Walk { 0.12 } else { (self.altitude() * 0.006).clamp(0.12, 8.0) };
        Camera { eye: self.eye.moved(Vec3::Y * self.step_lag), look: self.look, aspect, near }
    }

    /// Starts a frame for a picture whose width over its height is `aspect`, and returns what it sees.
    pub fn update(&mut self, aspect: f32) -> View {
        let camera = self.camera(aspect);
        let QualityPreset { ranges, effects, .. } = self.preset();
        let view = View::new(&self.world.nearby, camera.eye, camera.frustum(), ranges);
        self.world.update(&view, self.velocity);
        self.world.look_indoors(camera.eye, camera.clip_from_eye(), self.lit_share());
        self.world.find_horizon(&view, effects.has(Effect::Culling));
        _ = Chunk::Interiors.run(|| self.show_held());
        self.world.place_figures(self.look.heading());
        view
    }

    /// The share of windows that are lit. It drifts with the clock, so that some room is always being switched.
    pub fn lit_share(&self) -> f32 {
        let drift = ((self.ambience.clock / 150.0 + 0.25).fract() as f32 - 0.5).abs() - 0.25;
        lit_share(self.sky.hour) * (1.0 + drift * self.sky.night)
    }

    /// Brings what moves by itself up to the clock. Call it after [`Visit::update`].
    pub fn animate(&mut self, view: &View) {
        let (QualityPreset { effects, .. }, indoors) = (self.preset(), &self.world.indoors);
        let is_indoors =
            indoors.shown.iter().any(|shown| shown.is_foremost && shown.fitted.room.room_type != RoomType::Roof);
        self.ambience.adapt(is_indoors && effects.has(Effect::Adaptation));
        self.life.place(&self.world, view, self.ambience.clock, effects.has(Effect::Life), self.sky.night > 0.0);
    }
}
