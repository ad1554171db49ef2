//! Runs a program on a building.

use std::ops::Range;

use glam::{Vec3, vec3};

use super::program::{Alternative, Faces, Operation, Program, Scope, Step, Values, color_of};
use super::shape::{Form, Piece, SLIVER, Shape, ShapeKind, material_of};
use super::site::{Cursor, Site};
use super::source::Problem;
use super::vocabulary::{Command, Fact, Setting, Terminal};
use crate::mesh::Material;
use crate::random::{mix, unit};
use crate::shell::{Shell, WALL_THICKNESS};
use crate::tile::{Level, Lot};

/// A derivation stops when commands and rules nest this deep, when it has done this many operations, or when it
/// holds this many pieces.
pub const MAX_DEPTH: u32 = 200;
pub const MAX_STEPS: u32 = 10_000_000;
pub const MAX_PIECES: usize = 400_000;

/// Pieces that reach further than this from their wall's corner, in metres, are dropped.
const MAX_COORDINATE: f32 = 100_000.0;

/// A part thinner than this, in metres, is what rounding has left of an empty one.
const ROUNDING: f32 = 2e-5;

/// The pieces on one wall.
#[derive(Clone, Debug)]
pub struct DerivedWall {
    pub tier: usize,
    /// Its index in its tier.
    pub wall: usize,
    pub pieces: Range<usize>,
}

/// The result of a derivation. Reuse one from building to building, to keep its memory.
#[derive(Default)]
pub struct Derivation {
    pub pieces: Vec<Piece>,
    pub walls: Vec<DerivedWall>,
    /// The arguments of the rules in progress, and the weights of the choices in progress.
    stack: Vec<f32>,
}

impl Derivation {
    /// Derives a building. An error names the rule that passed a limit.
    pub fn run(&mut self, program: &Program, lot: &Lot, shell: &Shell) -> Result<(), Problem> {
        self.derive(program, lot, shell, false).map_err(|(limit, symbol)| limit.problem(program, symbol))
    }

    /// Names the first rule that [`run`](Self::run) cuts short without an error: one that recurses until its shape is
    /// too thin, or that puts a piece out of range. The pieces that it leaves are not the building's.
    pub fn probe(&mut self, program: &Program, lot: &Lot, shell: &Shell) -> Option<Problem> {
        let (limit, symbol) = self.derive(program, lot, shell, true).err()?;
        // A probe does more work than a run, so it may pass a limit that the run keeps within.
        matches!(limit, Limit::Sliver | Limit::Reach).then(|| limit.problem(program, symbol))
    }

    /// An error has the symbol whose rule was in progress.
    fn derive(&mut self, program: &Program, lot: &Lot, shell: &Shell, is_probe: bool) -> Result<(), (Limit, u32)> {
        self.pieces.clear();
        self.walls.clear();
        self.stack.clear();
        let Some(site) = Site::new(shell, 0, 0) else { return Ok(()) };
        let values = program.values(lot);
        let paint =
            material_of(values.setting(Setting::WallMaterial)).colored(color_of(values.setting(Setting::WallColor)));
        let size = shell.frame.extent(&shell.tiers[0].outline[0].outer).size();
        let shape = Shape { origin: Vec3::ZERO, size: size.extend(0.0), paint, kind: ShapeKind::Footprint, turn: 0 };
        let mut walk = Walk {
            program,
            values,
            out: self,
            site,
            storey: Cursor::OUTSIDE,
            bay: Cursor::OUTSIDE,
            shop: 0,
            repeat: (0, 1),
            frame: 0,
            symbol: 0,
            depth: 0,
            steps: 0,
            slivers: is_probe.then(Vec::new),
        };
        let done = walk.run(program.start, &shape).and_then(|()| walk.cover_bare_walls(&shape));
        done.map_err(|limit| (limit, walk.symbol))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Limit {
    Depth,
    Steps,
    Pieces,
    /// Only a probe stops at these two.
    Sliver,
    Reach,
}

impl Limit {
    fn problem(self, program: &Program, symbol: u32) -> Problem {
        // Whole numbers only: to write a float takes 7 KB of the first download.
        let excess = match self {
            Self::Depth => format!("nests past the limit of {MAX_DEPTH} rules and commands; does it never end?"),
            Self::Steps => format!("passes the limit of {MAX_STEPS} operations a building"),
            Self::Pieces => format!("passes the limit of {MAX_PIECES} pieces a building"),
            Self::Sliver => {
                let millimetres = (SLIVER * 1000.0).round() as u32;
                format!("recurses until its shapes are dropped at the limit of {millimetres} mm; does it never end?")
            }
            Self::Reach => {
                format!("puts a piece past the limit of {} m from its wall, where it is dropped", MAX_COORDINATE as u32)
            }
        };
        program.blame(&program.symbols[symbol as usize], &excess)
    }
}

pub(super) type Done = Result<(), Limit>;

/// A derivation in progress.
pub(super) struct Walk<'a> {
    pub program: &'a Program,
    values: Values,
    pub out: &'a mut Derivation,
    pub site: Site<'a>,
    pub storey: Cursor<Level>,
    pub bay: Cursor<u16>,
    pub shop: u16,
    /// The index and the count of the innermost `repeat`.
    pub repeat: (u32, u32),
    /// Where the current rule's arguments start on the stack.
    frame: usize,
    symbol: u32,
    depth: u32,
    pub steps: u32,
    /// In a probe, the steps in progress on parts too thin to keep, each with that part's thickness.
    slivers: Option<Vec<(u32, f32)>>,
}

/// The scope of a rule.
struct At<'w, 'a>(&'w mut Walk<'a>, &'w Shape);

impl Scope for At<'_, '_> {
    fn value(&self, slot: u8) -> f32 {
        self.0.values.0[usize::from(slot)]
    }

    fn parameter(&self, index: u8) -> f32 {
        self.0.out.stack[self.0.frame + usize::from(index)]
    }

    fn fact(&mut self, fact: Fact) -> f32 {
        self.0.fact(fact, self.1, None)
    }

    fn compared(&mut self, fact: Fact, threshold: f32) -> f32 {
        self.0.fact(fact, self.1, Some(threshold))
    }

    fn seed(&self) -> u32 {
        self.0.site.shell.seed
    }

    fn random(&mut self, salt: u32) -> f32 {
        self.0.storey.stop();
        self.0.bay.stop();
        let place = self.1.origin + self.1.size * 0.37;
        let seed = mix(self.seed() ^ salt, self.0.site.index as u32);
        unit(mix(mix(seed, (place.x * 64.0) as i32 as u32), ((place.y + place.z * 7.0) * 64.0) as i32 as u32))
    }

    fn tick(&mut self) {
        self.0.steps += 1;
    }
}

impl Walk<'_> {
    fn eval(&mut self, node: u32, shape: &Shape) -> f32 {
        self.program.eval(node, &mut At(self, shape))
    }

    pub fn run(&mut self, step: u32, shape: &Shape) -> Done {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Limit::Steps);
        }
        if self.depth >= MAX_DEPTH {
            return Err(Limit::Depth);
        }
        self.depth += 1;
        self.perform(&self.program.steps[step as usize], shape)?;
        self.depth -= 1;
        Ok(())
    }

    /// Runs a successor on a part of a shape, unless the part is empty. With no successor the part is wall.
    pub fn run_part(&mut self, step: Option<&u32>, part: &Shape) -> Done {
        match step {
            _ if !(part.size.x > SLIVER && part.size.y > SLIVER) => {
                step.map_or(Ok(()), |&step| self.probe_sliver(step, part))
            }
            Some(&step) => self.run(step, part),
            None => self.wall(part),
        }
    }

    /// Follows the rules into a part that a run drops. If they come back to the same step with a thinner part still,
    /// it was the limit that ended them, and no condition of their own.
    fn probe_sliver(&mut self, step: u32, part: &Shape) -> Done {
        let Some(slivers) = &mut self.slivers else { return Ok(()) };
        let thickness = part.size.x.min(part.size.y);
        let is_empty = thickness <= if slivers.is_empty() { ROUNDING } else { 0.0 };
        if is_empty || part.size.is_nan() {
            return Ok(());
        }
        if slivers.iter().any(|&(outer_step, outer_thickness)| outer_step == step && thickness < outer_thickness) {
            return Err(Limit::Sliver);
        }
        slivers.push((step, thickness));
        self.run(step, part)?;
        self.slivers.as_mut().and_then(Vec::pop);
        Ok(())
    }

    fn perform(&mut self, step: &Step, shape: &Shape) -> Done {
        let (arguments, next) = (self.program.list(step.arguments), self.program.list(step.successors));
        match step.operation {
            Operation::Plain(command) => {
                let mut values = [0.0; 3];
                for (value, &node) in values.iter_mut().zip(arguments) {
                    *value = self.eval(node, shape);
                }
                self.command(command, values, next, shape)
            }
            Operation::Symbol(symbol) => self.apply(symbol, arguments, shape),
            Operation::Terminal(terminal, element) => self.terminal(terminal, element, shape),
            Operation::Comp(faces) => self.comp(faces, next, shape),
            Operation::Subdiv(axis, relative) => self.subdiv(axis.into(), relative, arguments, next, shape),
            Operation::Repeat(axis) => {
                let (axis, size) = (usize::from(axis), self.eval(arguments[0], shape));
                let count = ((shape.size[axis] / size.max(0.0) + 0.5) as u32).max(1);
                self.steps = self.steps.saturating_add(count).min(MAX_STEPS + 1);
                if self.steps > MAX_STEPS {
                    return Err(Limit::Steps);
                }
                let (outer, length) = (self.repeat, shape.size[axis] / count as f32);
                for (index, step) in (0..count).zip(next.iter().cycle()) {
                    self.repeat = (index, count);
                    self.run_part(Some(step), &shape.slice(axis, index as f32 * length, length))?;
                }
                self.repeat = outer;
                Ok(())
            }
            Operation::Insert(model) => {
                self.emit(Form::Model(model), shape)?;
                self.command(Command::All, [0.0; 3], next, shape)
            }
            Operation::Sign(texts, salt) => {
                let share = if texts.count > 1 { At(self, shape).random(salt) } else { 0.0 };
                self.emit(Form::Sign(texts.first + ((share * texts.count as f32) as u32).min(texts.count - 1)), shape)?;
                self.command(Command::All, [0.0; 3], next, shape)
            }
        }
    }

    fn command(&mut self, command: Command, [a, b, c]: [f32; 3], next: &[u32], shape: &Shape) -> Done {
        let (width, height) = (shape.size.x, shape.size.y);
        let changed = match command {
            Command::If => return next.get(usize::from(a == 0.0)).map_or(Ok(()), |&step| self.run(step, shape)),
            Command::Storeys => return self.storeys(next, shape),
            Command::Bays => return self.bays(next, shape),
            Command::Shops => return self.shops(next, shape),
            Command::Slot => return self.slot(next, shape),
            Command::Extrude if shape.kind == ShapeKind::Footprint => Shape { kind: ShapeKind::Mass, ..*shape },
            Command::Extrude if a >= 0.0 => {
                let solid = shape.slice(2, shape.size.z, a);
                let Some(&sides) = next.get(1) else { return self.run(next[0], &solid) };
                self.run(sides, &solid.slice(2, 0.0, (a - SLIVER).max(0.0)))?;
                solid.front()
            }
            Command::Extrude | Command::Detrude => {
                let front = shape.front();
                let depth = a.abs().min(if shape.turn == 0 { front.origin.z + WALL_THICKNESS } else { WALL_THICKNESS });
                if depth > SLIVER {
                    self.run_part(next.get(1), &Shape { kind: ShapeKind::Reveal, ..front.slice(2, -depth, depth) })?;
                }
                front.slice(2, -depth.max(0.0), 0.0)
            }
            Command::Wrap => self.wrapped(shape, a.max(0.0)),
            Command::Paint => Shape { paint: material_of(a).colored(color_of(b)), ..*shape },
            Command::Color => Shape { paint: shape.paint.material.colored(color_of(a)), ..*shape },
            Command::Move => shape.moved(vec3(a, b, c)),
            Command::Grow => shape.part(-a, -b, width + 2.0 * a, height + 2.0 * b),
            Command::Size => shape.part((width - a) / 2.0, (height - b) / 2.0, a, b),
            Command::Top => shape.slice(1, height - a, a),
            Command::Bottom => shape.slice(1, 0.0, a),
            Command::Above => shape.slice(1, height, a),
            Command::Below => shape.slice(1, -a, a),
            Command::Beside => {
                self.run_part(next.first(), &shape.slice(0, -a.max(0.0), a.abs()))?;
                return self.run_part(next.last(), &shape.slice(0, width + a.min(0.0), a.abs()));
            }
            // The others are operations of their own.
            _ => return next.iter().try_for_each(|&step| self.run(step, shape)),
        };
        self.run_part(next.first(), &changed)
    }

    /// Absolute sizes shrink if they do not fit; relative ones share what is left.
    fn subdiv(&mut self, axis: usize, relative: u16, nodes: &[u32], next: &[u32], shape: &Shape) -> Done {
        let (mut sizes, mut sums) = ([0.0; 16], [0.0f32; 2]);
        let kind = |index: usize| usize::from(relative >> index & 1);
        for (index, &node) in nodes.iter().enumerate() {
            sizes[index] = self.eval(node, shape).max(0.0);
            sums[kind(index)] += sizes[index];
        }
        let whole = shape.size[axis];
        let scales = [(whole / sums[0]).min(1.0), (whole - sums[0]).max(0.0) / sums[1].max(1e-9)];
        let mut start = 0.0;
        for (index, step) in next.iter().enumerate() {
            let length = sizes[index] * scales[kind(index)];
            self.run_part(Some(step), &shape.slice(axis, start, length))?;
            start += length;
        }
        Ok(())
    }

    fn comp(&mut self, faces: Faces, next: &[u32], shape: &Shape) -> Done {
        if matches!(shape.kind, ShapeKind::Footprint | ShapeKind::Mass) {
            return self.facades(faces, next.first(), shape);
        }
        if matches!(faces, Faces::Facades | Faces::Front) {
            self.run_part(next.first(), &shape.front())?;
        }
        let parts = match faces {
            Faces::Front => return Ok(()),
            Faces::Facades | Faces::Sides => shape.sides(),
            Faces::Caps => [0.0, shape.size.y - 0.01].map(|y| shape.slice(1, y, 0.01)),
        };
        parts.iter().try_for_each(|part| self.run_part(next.first(), part))
    }

    fn apply(&mut self, index: u32, arguments: &[u32], shape: &Shape) -> Done {
        let (frame, outer) = (self.out.stack.len(), (self.frame, self.symbol));
        for &node in arguments {
            let value = self.eval(node, shape);
            self.out.stack.push(value);
        }
        (self.frame, self.symbol) = (frame, index);
        match self.choose(index, shape) {
            Some(step) => self.run(step, shape)?,
            None if self.program.symbols[index as usize].is_element => {}
            None => self.wall(shape)?,
        }
        (self.frame, self.symbol) = outer;
        self.out.stack.truncate(frame);
        Ok(())
    }

    /// Picks by weight among the alternatives whose conditions hold.
    fn choose(&mut self, symbol: u32, shape: &Shape) -> Option<u32> {
        let symbol = &self.program.symbols[symbol as usize];
        if let [Alternative { condition: None, weight: None, step, .. }] = symbol.alternatives[..] {
            return Some(step);
        }
        let (mut chosen, mut total) = (None, 0.0);
        for is_else in [false, true] {
            for (index, rule) in symbol.alternatives.iter().enumerate() {
                self.steps += 1;
                if rule.is_else != is_else || rule.condition.is_some_and(|node| self.eval(node, shape) == 0.0) {
                    continue;
                }
                let weight = rule.weight.map_or(1.0, |node| self.eval(node, shape));
                total += weight.max(0.0);
                // Each takes over with its share of the weight so far, so a lone rule draws no random number.
                let salt = mix(symbol.salt, index as u32);
                if weight > 0.0 && (chosen.is_none() || At(self, shape).random(salt) * total < weight) {
                    chosen = Some(rule.step);
                }
            }
            if chosen.is_some() {
                break;
            }
        }
        chosen
    }

    fn terminal(&mut self, terminal: Terminal, element: Option<u32>, shape: &Shape) -> Done {
        let model =
            element.and_then(|symbol| match self.program.steps[self.choose(symbol, shape)? as usize].operation {
                Operation::Insert(model) => Some(Form::Model(model)),
                _ => None,
            });
        match terminal {
            Terminal::Nil => Ok(()),
            Terminal::Wall => model.map_or(Ok(()), |form| self.emit(form, shape)).and_then(|()| self.wall(shape)),
            Terminal::Window | Terminal::Door if self.is_blind(shape) => self.wall(shape),
            Terminal::Window => {
                let is_hole = shape.turn == 0 && shape.origin.z <= SLIVER;
                self.glass(is_hole.then_some(Form::Window), shape)?;
                let paint = Material::Plain.colored(color_of(self.values.setting(Setting::FrameColor)));
                let frame = if element.is_some() { model } else { Some(Form::Frame) };
                frame.map_or(Ok(()), |frame| self.emit(frame, &Shape { paint, ..*shape }))
            }
            Terminal::Door => self.door(model.unwrap_or(Form::PlainDoor), shape),
        }
    }

    /// Adds the glass of a hole, or else glass that only mirrors.
    fn glass(&mut self, hole: Option<Form>, shape: &Shape) -> Done {
        let material = if hole.is_some() { Material::Pane } else { Material::Glass };
        let paint = material.colored(color_of(self.values.setting(Setting::GlassColor)));
        self.emit(hole.unwrap_or(Form::Solid), &Shape { paint, ..shape.slice(2, 0.0, 0.0) })
    }

    /// A door opens only if it fills the doorway of an entrance.
    pub fn door(&mut self, leaf: Form, shape: &Shape) -> Done {
        let (opens, before) = (self.fills_doorway(shape), self.out.pieces.len());
        self.glass(opens.then_some(Form::Doorway), shape)?;
        self.emit(leaf, shape)?;
        self.out.pieces[before..].iter_mut().for_each(|piece| piece.is_leaf = opens);
        Ok(())
    }

    pub fn wall(&mut self, shape: &Shape) -> Done {
        self.emit(if shape.kind == ShapeKind::Reveal { Form::Reveal } else { Form::Solid }, shape)
    }

    fn emit(&mut self, form: Form, shape: &Shape) -> Done {
        if self.out.pieces.len() >= MAX_PIECES {
            return Err(Limit::Pieces);
        }
        let &Shape { origin, size, paint, kind, turn } = shape;
        let is_sane = (origin.abs() + size).element_sum() < MAX_COORDINATE;
        if !is_sane && self.slivers.as_ref().is_some_and(Vec::is_empty) {
            return Err(Limit::Reach);
        }
        if is_sane && matches!(kind, ShapeKind::Solid | ShapeKind::Reveal) {
            let (level, bay) = (self.level_of(shape), self.bay_of(shape));
            self.out.pieces.push(Piece { origin, size, form, paint, turn, is_leaf: false, level, bay, copies: 1 });
        }
        Ok(())
    }
}
