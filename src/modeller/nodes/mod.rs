//! Every kind of node, declared once: the checker, the editor's panel and its help all read these tables.
//!
//! Saved graphs rely on the names and the defaults, so neither may change.

mod attributes;
mod blocks;
mod deforming;
mod flow;
mod generators;
mod sources;
mod transforms;
mod urban;
mod walls;
mod windows;

use std::collections::BTreeMap;

use serde::Serialize;

pub(super) use flow::first_pass;
pub use generators::MAX_IMPORT_BYTES;
pub(super) use urban::Plan;

use super::call::Call;
use super::expression::Expression;
use super::surface::read_color;
use super::{Fault, Piece, Value};
use crate::mesh::Material;
use crate::shape_grammar::suggestion;

/// By family.
pub const KINDS: &[&[Kind]] = &[
    generators::KINDS,
    transforms::KINDS,
    deforming::KINDS,
    attributes::KINDS,
    flow::KINDS,
    blocks::KINDS,
    urban::KINDS,
    windows::KINDS,
    sources::KINDS,
];

/// One piece for each output.
type Made = Result<Vec<Piece>, Fault>;

#[derive(Serialize)]
pub struct Kind {
    pub name: &'static str,
    pub family: &'static str,
    pub about: &'static str,
    pub parameters: &'static [Parameter],
    pub outputs: &'static [&'static str],
    #[serde(rename = "hasInput")]
    pub has_input: bool,
    #[serde(rename = "hasBody")]
    pub has_body: bool,
    #[serde(skip)]
    pub(super) run: fn(&Call) -> Made,
}

#[derive(Serialize)]
pub struct Parameter {
    pub name: &'static str,
    /// As a user would type it.
    pub default: &'static str,
    pub about: &'static str,
    #[serde(flatten)]
    pub takes: Takes,
}

/// The first four read text as a formula. The others read it as it stands, unless it starts with `=`.
#[derive(Clone, Copy, Serialize)]
#[serde(tag = "takes", content = "within", rename_all = "lowercase")]
pub enum Takes {
    Number(f64, f64),
    Whole(f64, f64),
    Flag,
    Any,
    Choice(&'static [&'static str]),
    Color,
    Text,
    File,
}

const fn parameter(name: &'static str, default: &'static str, takes: Takes, about: &'static str) -> Parameter {
    Parameter { name, default, about, takes }
}

const fn size(name: &'static str, default: &'static str) -> Parameter {
    parameter(name, default, Takes::Number(0.0001, 1e6), "metres")
}

const fn offset(name: &'static str, default: &'static str, about: &'static str) -> Parameter {
    parameter(name, default, Takes::Number(-1e8, 1e8), about)
}

const fn material(default: &'static str) -> Parameter {
    const NAMES: [&str; Material::ALL.len() - 1] = {
        let (mut names, mut index) = ([""; Material::ALL.len() - 1], 0);
        while index < names.len() {
            names[index] = Material::ALL[index + 1].name();
            index += 1;
        }
        names
    };
    parameter("material", default, Takes::Choice(&NAMES), "")
}

const fn color(default: &'static str) -> Parameter {
    parameter("color", default, Takes::Color, "")
}

const WHERE: Parameter = parameter("where", "true", Takes::Flag, "which objects it changes, such as index == 3");
const SEED: Parameter =
    parameter("seed", "randint(0, 999999)", Takes::Whole(0.0, 4e9), "decides what is left to chance");

/// A kind with an input and one output.
const fn kind(
    family: &'static str,
    name: &'static str,
    about: &'static str,
    run: fn(&Call) -> Made,
    parameters: &'static [Parameter],
) -> Kind {
    Kind { name, family, about, parameters, outputs: &["out"], has_input: true, has_body: false, run }
}

impl Kind {
    const fn without_input(self) -> Self {
        Self { has_input: false, ..self }
    }

    const fn with_outputs(self, outputs: &'static [&'static str]) -> Self {
        Self { outputs, ..self }
    }

    const fn with_body(self) -> Self {
        Self { has_body: true, ..self }
    }

    /// A formula for each of its parameters.
    pub(super) fn read(&self, given: &BTreeMap<String, serde_json::Value>) -> Result<Vec<Expression>, Fault> {
        let names = || self.parameters.iter().map(|parameter| parameter.name);
        if let Some(name) = given.keys().find(|name| !names().any(|known| known == *name)) {
            let message = format!("{} has no such parameter{}", self.name, suggestion(name, &mut names()));
            return Err(Fault::of_parameter(name, message));
        }
        let read =
            |it: &Parameter| it.read(given.get(it.name)).map_err(|message| Fault::of_parameter(it.name, message));
        self.parameters.iter().map(read).collect()
    }
}

impl Parameter {
    fn read(&self, given: Option<&serde_json::Value>) -> Result<Expression, String> {
        use serde_json::Value as Json;
        let is_formula = matches!(self.takes, Takes::Number(..) | Takes::Whole(..) | Takes::Flag | Takes::Any);
        let parse = |text: &str| match text.strip_prefix('=').filter(|_| !matches!(self.takes, Takes::File)) {
            None if !is_formula => Ok(Expression::Constant(Value::Text(text.into()))),
            formula => Expression::parse(formula.unwrap_or(text)),
        };
        let expression = match given {
            None | Some(Json::Null) => parse(self.default)?,
            Some(Json::String(text)) => parse(text)?,
            Some(Json::Object(_)) => return Err("expected a number, a text or a formula".into()),
            Some(other) => Expression::parse(&other.to_string())?,
        };
        if expression.varies() {
            return Ok(expression);
        }
        let value = expression.evaluate(&mut super::expression::Scope { variable: &|_| None, seed: 0 })?;
        self.accept(value).map(Expression::Constant)
    }

    /// The value as nodes expect it, if it is one that this takes.
    pub(super) fn accept(&self, value: Value) -> Result<Value, String> {
        let within = |number: f64, least: f64, most: f64| match (least..=most).contains(&number) {
            true => Ok(Value::Number(number)),
            false => Err(format!("it is {}, but the limits are {least} and {most}", number as f32)),
        };
        match self.takes {
            Takes::Number(least, most) => within(value.number()?, least, most),
            Takes::Whole(least, most) => within(value.number()?.round(), least, most),
            Takes::Flag => value.number().map(|_| value),
            Takes::Color => read_color(&value.to_string()).map(|_| value),
            Takes::Choice(names) => {
                let text = value.to_string();
                let found = names.iter().find(|name| name.eq_ignore_ascii_case(text.trim()));
                let unknown = || format!("it is {text:?}, but must be one of {}", names.join(", "));
                found.map(|&name| Value::Text(name.into())).ok_or_else(unknown)
            }
            Takes::Any if matches!(value, Value::Number(_)) => value.number().map(Value::Number),
            Takes::Any | Takes::Text | Takes::File => Ok(value),
        }
    }
}
