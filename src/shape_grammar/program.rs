//! A compiled class: flat arrays that point into each other by index, with every name looked up.

use super::source::{Problem, Span};
use super::vocabulary::{BUILDING_FACTS, Command, Fact, Function, Operator, Setting, Terminal};
use crate::mesh::Color;
use crate::random::{mix, unit};
use crate::tile::{Lot, PAVEMENT_HEIGHT, StoredNumber};

/// The most values that a class has: its variables and the facts of the building.
pub const MAX_VALUES: usize = 256;

/// A stretch of [`Program::lists`].
#[derive(Clone, Copy, Debug, Default)]
pub struct List {
    pub first: u32,
    pub count: u32,
}

/// A node of an expression. Its operands are indices of other nodes.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    Number(f32),
    Value(u8),
    Parameter(u8),
    Fact(Fact),
    Binary(Operator, u32, u32),
    /// `STOREY` or `BAY` compared with something. Unlike a bare read, it tells how long its answer holds.
    Compare(Fact, Operator, u32),
    /// The number salts its random draws.
    Call(Function, List, u32),
}

/// Which faces `comp` gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Faces {
    Facades,
    Front,
    Sides,
    Caps,
}

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Plain(Command),
    Comp(Faces),
    /// The axis, and a bit for each relative size.
    Subdiv(u8, u16),
    Repeat(u8),
    /// An index of `Grammar::models`.
    Insert(u16),
    /// A stretch of `Grammar::texts`, and a salt.
    Sign(List, u32),
    /// An index of [`Program::symbols`].
    Symbol(u32),
    /// With the symbol that chooses its model, if it has an element.
    Terminal(Terminal, Option<u32>),
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub operation: Operation,
    /// Nodes.
    pub arguments: List,
    /// Steps.
    pub successors: List,
}

/// One rule of a symbol, or one model of an element.
#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    pub condition: Option<u32>,
    pub is_else: bool,
    pub weight: Option<u32>,
    pub step: u32,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub span: Span,
    pub salt: u32,
    pub is_element: bool,
    pub alternatives: Vec<Alternative>,
}

/// A variable of a class, for editors.
#[derive(Clone, Debug, Default)]
pub struct Variable {
    pub name: String,
    pub block: String,
    /// The text of its value.
    pub span: Span,
    pub is_inherited: bool,
    pub(super) node: u32,
}

/// A class that has a `FOOTPRINT` rule.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub name: String,
    /// Its name, and its closing brace.
    pub span: Span,
    pub end: Span,
    /// In the order of their slots, which follow the building's facts.
    pub variables: Vec<Variable>,
    pub(super) nodes: Vec<Node>,
    pub(super) steps: Vec<Step>,
    pub(super) lists: Vec<u32>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) start: u32,
    /// Indices of `variables`, each after those that it reads. The first `look_count` are all that settings need.
    pub(super) order: Vec<u8>,
    pub(super) look_count: usize,
}

/// What a class's variables come to for one building.
#[derive(Clone)]
pub struct Values(pub(super) [f32; MAX_VALUES]);

impl Values {
    pub fn setting(&self, setting: Setting) -> f32 {
        self.0[setting.slot()]
    }

    /// The value of the variable with this index in [`Program::variables`].
    pub fn variable(&self, index: usize) -> f32 {
        self.0[BUILDING_FACTS.len() + index]
    }
}

/// What an expression can see.
pub(super) trait Scope {
    fn value(&self, slot: u8) -> f32;
    fn parameter(&self, index: u8) -> f32;
    fn fact(&mut self, fact: Fact) -> f32;
    /// Like `fact`, for a caller that only compares it with `threshold`.
    fn compared(&mut self, fact: Fact, threshold: f32) -> f32;
    /// The building's seed.
    fn seed(&self) -> u32;
    /// A number in `0..1` that depends on the salt and the place alone.
    fn random(&mut self, salt: u32) -> f32;
    /// Counts one step of work.
    fn tick(&mut self) {}
}

/// The scope of variables. The compiler lets them read no facts or parameters.
struct Building<'a>(&'a Values, u32);

impl Scope for Building<'_> {
    fn value(&self, slot: u8) -> f32 {
        self.0.0[usize::from(slot)]
    }

    fn parameter(&self, _: u8) -> f32 {
        0.0
    }

    fn fact(&mut self, _: Fact) -> f32 {
        0.0
    }

    fn compared(&mut self, _: Fact, _: f32) -> f32 {
        0.0
    }

    fn seed(&self) -> u32 {
        self.1
    }

    fn random(&mut self, salt: u32) -> f32 {
        unit(mix(self.1, salt))
    }
}

pub fn color_of(value: f32) -> Color {
    Color::hex((value as u32).min(0xff_ffff))
}

fn value_of(Color([red, green, blue]): Color) -> f32 {
    u32::from_be_bytes([0, red, green, blue]) as f32
}

impl Program {
    /// The value of every variable for a building.
    pub fn values(&self, lot: &Lot) -> Values {
        self.evaluate(lot, &self.order)
    }

    /// The value of each [`Setting`] for a building, at the least cost. Other variables may be left at zero.
    pub fn settings(&self, lot: &Lot) -> Values {
        self.evaluate(lot, &self.order[..self.look_count])
    }

    fn evaluate(&self, lot: &Lot, order: &[u8]) -> Values {
        let mut values = Values([0.0; MAX_VALUES]);
        let (rhythm, highest) = (&lot.rhythm, lot.highest_part());
        let (top, roof) = highest.map_or((0.0, crate::tile::Roof::FLAT), |part| (part.top, part.roof));
        let facts: [f32; BUILDING_FACTS.len()] = [
            top - PAVEMENT_HEIGHT,
            rhythm.nearest_level(top).max(1).into(),
            rhythm.ground_height,
            rhythm.storey_height,
            lot.kind.stored_number().into(),
            rhythm.pattern.stored_number().into(),
            rhythm.shops.into(),
            roof.shape.stored_number().into(),
            roof.height,
        ];
        values.0[..facts.len()].copy_from_slice(&facts);
        for &index in order {
            let slot = facts.len() + usize::from(index);
            let given = match slot {
                _ if slot == Setting::WallColor.slot() => lot.parts.iter().find_map(|part| part.wall_color),
                _ => None,
            };
            let node = self.variables[usize::from(index)].node;
            values.0[slot] = given.map_or_else(|| self.eval(node, &mut Building(&values, lot.seed)), value_of);
        }
        values
    }

    /// Whether any of its text lies in the file of this index, or in a later one.
    pub fn draws_on_files_from(&self, first: usize) -> bool {
        let (rules, variables) = (self.symbols.iter().map(|it| it.span), self.variables.iter().map(|it| it.span));
        rules.chain(variables).chain([self.span]).any(|span| span.file as usize >= first)
    }

    /// An error that says `excess` of the rule whose sign has this index in `Grammar::texts`.
    pub fn blame_sign(&self, text: u32, excess: &str) -> Option<Problem> {
        let has_sign = |symbol: &&Symbol| symbol.alternatives.iter().any(|rule| self.has_sign(rule.step, text));
        self.symbols.iter().find(has_sign).map(|symbol| self.blame(symbol, excess))
    }

    fn has_sign(&self, step: u32, text: u32) -> bool {
        let Step { operation, successors, .. } = self.steps[step as usize];
        matches!(operation, Operation::Sign(texts, _) if (texts.first..texts.first + texts.count).contains(&text))
            || self.list(successors).iter().any(|&next| self.has_sign(next, text))
    }

    pub(super) fn blame(&self, symbol: &Symbol, excess: &str) -> Problem {
        symbol.span.error(format!("in {}, the rule {} {excess}", self.name, symbol.name))
    }

    pub(super) fn list(&self, list: List) -> &[u32] {
        &self.lists[list.first as usize..(list.first + list.count) as usize]
    }

    /// Always finite: what would not be is zero.
    #[inline]
    pub(super) fn eval(&self, node: u32, scope: &mut impl Scope) -> f32 {
        match self.nodes[node as usize] {
            Node::Number(number) => number,
            Node::Value(slot) => scope.value(slot),
            other => self.compute(other, scope),
        }
    }

    fn compute(&self, node: Node, scope: &mut impl Scope) -> f32 {
        scope.tick();
        let value = match node {
            Node::Number(number) => number,
            Node::Value(slot) => scope.value(slot),
            Node::Parameter(index) => scope.parameter(index),
            Node::Fact(fact) => scope.fact(fact),
            Node::Binary(operator, left, right) => match (operator, self.eval(left, scope)) {
                (Operator::And, 0.0) => 0.0,
                (Operator::Or, left) if left != 0.0 => 1.0,
                (_, left) => apply(operator, left, self.eval(right, scope)),
            },
            Node::Compare(fact, operator, right) => {
                let right = self.eval(right, scope);
                apply(operator, scope.compared(fact, right), right)
            }
            Node::Call(function, arguments, salt) => self.call(function, self.list(arguments), salt, scope),
        };
        if value.is_finite() { value } else { 0.0 }
    }

    fn call(&self, function: Function, arguments: &[u32], salt: u32, scope: &mut impl Scope) -> f32 {
        let among = |nodes: &[u32], share: f32| nodes[((share * nodes.len() as f32) as usize).min(nodes.len() - 1)];
        let chosen = match function {
            Function::If => Some(arguments[if self.eval(arguments[0], scope) != 0.0 { 1 } else { 2 }]),
            Function::Pick => Some(among(arguments, scope.random(salt))),
            Function::Select => Some(among(&arguments[1..], self.eval(arguments[0], scope))),
            _ => None,
        };
        let mut values = [0.0; 3];
        for (value, &node) in values.iter_mut().zip(if chosen.is_some() { chosen.as_slice() } else { arguments }) {
            *value = self.eval(node, scope);
        }
        let [a, b, c] = values;
        match function {
            Function::If | Function::Pick | Function::Select => a,
            Function::Min => a.min(b),
            Function::Max => a.max(b),
            Function::Abs => a.abs(),
            Function::Floor => a.floor(),
            Function::Round => a.round(),
            Function::Rand if arguments.is_empty() => scope.random(salt),
            Function::Rand if arguments.len() == 1 => a * scope.random(salt),
            Function::Rand => a + (b - a) * scope.random(salt),
            Function::Chance => (a >= 1.0 || (a > 0.0 && scope.random(salt) < a)).into(),
            Function::Hash => unit(mix(scope.seed(), a.to_bits())),
            Function::Shade => value_of(color_of(a).shaded(b)),
            Function::Mix => {
                let channel = |index: usize| {
                    f32::from(color_of(a).0[index]) * (1.0 - c) + f32::from(color_of(b).0[index]) * c + 0.5
                };
                value_of(Color([0, 1, 2].map(|index| channel(index) as u8)))
            }
        }
    }
}

fn apply(operator: Operator, a: f32, b: f32) -> f32 {
    match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Remainder => a - b * (a / b).floor(),
        Operator::Less => (a < b).into(),
        Operator::AtMost => (a <= b).into(),
        Operator::Greater => (a > b).into(),
        Operator::AtLeast => (a >= b).into(),
        Operator::Equal => (a == b).into(),
        Operator::Unequal => (a != b).into(),
        Operator::And | Operator::Or => (b != 0.0).into(),
    }
}
