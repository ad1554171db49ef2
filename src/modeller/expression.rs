//! The formulas that parameters take. Angles are degrees, and a condition is 1 or 0.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::random::{mix, unit};
use crate::shape_grammar::suggestion;

const MAX_LENGTH: usize = 2000;
const MAX_DEPTH: usize = 48;

/// Weakest first. Those that start as a shorter one does come before it.
const OPERATORS: [&[&str]; 5] = [&["||"], &["&&"], &["==", "!=", "<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"]];
const RANDOM: [&str; 4] = ["rand", "randint", "bell", "pick"];
/// With the least and the most values that each takes.
#[rustfmt::skip]
const FUNCTIONS: [(&str, usize, usize); 19] = [
    ("rand", 0, 2), ("randint", 2, 2), ("bell", 2, 2), ("pick", 1, 64), ("sin", 1, 1), ("cos", 1, 1), ("tan", 1, 1),
    ("atan", 1, 2), ("sqrt", 1, 1), ("abs", 1, 1), ("floor", 1, 1), ("ceil", 1, 1), ("round", 1, 1), ("min", 1, 64),
    ("max", 1, 64), ("clamp", 3, 3), ("mix", 3, 3), ("noise", 2, 2), ("item", 2, 2),
];

/// What a formula gives, and what an attribute holds. Lists nest, so a vector, a matrix or a record is one too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Number(f64),
    Text(String),
    List(Vec<Value>),
}

impl Value {
    pub fn number(&self) -> Result<f64, String> {
        match self {
            Self::Number(number) if number.is_finite() => Ok(*number),
            Self::Number(_) => Err("it gives no number, as after a division by zero".into()),
            other => Err(format!("expected a number, not {:?}", other.to_string())),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(formatter, "{}", (number * 1e6).round() / 1e6 + 0.0),
            Self::Text(text) => formatter.write_str(text),
            Self::List(items) => {
                write!(formatter, "[{}]", Vec::from_iter(items.iter().map(Self::to_string)).join(", "))
            }
        }
    }
}

impl From<f32> for Value {
    fn from(number: f32) -> Self {
        Self::Number(number.into())
    }
}

#[derive(Clone, Debug)]
pub enum Expression {
    Constant(Value),
    Variable(String),
    List(Vec<Expression>),
    /// The first operand, and each further one with the operator before it.
    Chain(Box<Expression>, Vec<(&'static str, Expression)>),
    /// A function, or one of `?`, `!`, `-` and `^`.
    Apply(&'static str, Vec<Expression>),
}

/// What a formula can read.
pub struct Scope<'a> {
    pub variable: &'a dyn Fn(&str) -> Option<Value>,
    /// Each random number moves it on.
    pub seed: u32,
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.len() > MAX_LENGTH {
            return Err(format!("a formula may be {MAX_LENGTH} characters long"));
        }
        // Alone, "1,5" can only be a number with a decimal comma. "1,500" may be either of two.
        if let Some((whole, fraction)) = text.trim().split_once(',')
            && let Ok(number) = format!("{whole}.{fraction}").parse()
        {
            return match fraction.len() == 3 && !whole.trim_start_matches('-').starts_with('0') {
                true => Err(format!("{text} is ambiguous; write {whole}.{fraction} or {whole}{fraction}")),
                false => Ok(Self::Constant(Value::Number(number))),
            };
        }
        let mut parser = Parser { text, rest: text.trim_start(), depth: 0 };
        let expression = parser.choice()?;
        if parser.rest.is_empty() { Ok(expression) } else { Err(parser.expected("an operator")) }
    }

    /// Whether it may differ from one pass of a loop to the next.
    pub fn varies(&self) -> bool {
        match self {
            Self::Constant(_) => false,
            Self::Variable(_) => true,
            Self::List(items) => items.iter().any(Self::varies),
            Self::Chain(first, rest) => first.varies() || rest.iter().any(|(_, operand)| operand.varies()),
            Self::Apply(name, arguments) => RANDOM.contains(name) || arguments.iter().any(Self::varies),
        }
    }

    pub fn evaluate(&self, scope: &mut Scope) -> Result<Value, String> {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Variable(name) => (scope.variable)(name).ok_or_else(|| format!("there is no variable {name} here")),
            Self::List(items) => {
                items.iter().map(|item| item.evaluate(scope)).collect::<Result<_, _>>().map(Value::List)
            }
            Self::Chain(first, rest) => {
                rest.iter().try_fold(first.evaluate(scope)?, |left, (operator, right)| match *operator {
                    "||" if left.number()? != 0.0 => Ok(Value::Number(1.0)),
                    "&&" if left.number()? == 0.0 => Ok(left),
                    _ => operate(&left, operator, &right.evaluate(scope)?),
                })
            }
            Self::Apply("?", parts) => {
                parts[if parts[0].evaluate(scope)?.number()? != 0.0 { 1 } else { 2 }].evaluate(scope)
            }
            Self::Apply("pick", choices) => choices[(scope.random() * choices.len() as f64) as usize].evaluate(scope),
            Self::Apply("item", parts) => match (parts[0].evaluate(scope)?, parts[1].evaluate(scope)?.number()?) {
                (Value::List(mut items), index) if (0.0..items.len() as f64).contains(&index) => {
                    Ok(items.swap_remove(index as usize))
                }
                (other, index) => Err(format!("{other} has no item {index}")),
            },
            Self::Apply(name, arguments) => {
                let numbers = arguments.iter().map(|argument| argument.evaluate(scope)?.number());
                Ok(Value::Number(apply(name, &numbers.collect::<Result<Vec<_>, _>>()?, scope)))
            }
        }
    }
}

impl Scope<'_> {
    fn random(&mut self) -> f64 {
        self.seed = mix(self.seed, 1);
        unit(self.seed).into()
    }
}

fn operate(left: &Value, operator: &str, right: &Value) -> Result<Value, String> {
    let truth = |holds: bool| f64::from(u8::from(holds));
    match (left, operator, right) {
        (_, "==" | "!=", _) => return Ok(Value::Number(truth((left == right) == (operator == "==")))),
        (Value::Text(_), "+", _) | (_, "+", Value::Text(_)) => {
            let text = format!("{left}{right}");
            return if text.len() > MAX_LENGTH { Err("the text is too long".into()) } else { Ok(Value::Text(text)) };
        }
        _ => {}
    }
    let (a, b) = (left.number()?, right.number()?);
    Ok(Value::Number(match operator {
        "||" | "&&" => truth(b != 0.0),
        "<" => truth(a < b),
        "<=" => truth(a <= b),
        ">" => truth(a > b),
        ">=" => truth(a >= b),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        _ => a.rem_euclid(b),
    }))
}

fn apply(name: &str, numbers: &[f64], scope: &mut Scope) -> f64 {
    let a = numbers.first().copied().unwrap_or(1.0);
    match (name, numbers) {
        ("rand", &[low, high]) => low + (high - low) * scope.random(),
        ("rand", _) => a * scope.random(),
        ("randint", &[low, high]) => (low + (high - low + 1.0) * scope.random()).floor(),
        ("bell", &[low, high]) => low + (high - low) * (scope.random() + scope.random() + scope.random()) / 3.0,
        ("noise", &[x, z]) => noise(x, z),
        ("clamp", &[_, low, high]) => a.max(low).min(high),
        ("mix", &[_, b, share]) => a + (b - a) * share,
        ("^", &[_, power]) => libm::pow(a, power),
        ("atan", _) => libm::atan2(a, numbers.get(1).copied().unwrap_or(1.0)).to_degrees(),
        ("min", _) => numbers.iter().copied().fold(a, f64::min),
        ("max", _) => numbers.iter().copied().fold(a, f64::max),
        ("sin", _) => libm::sin(a.to_radians()),
        ("cos", _) => libm::cos(a.to_radians()),
        ("tan", _) => libm::tan(a.to_radians()),
        ("sqrt", _) => a.sqrt(),
        ("abs", _) => a.abs(),
        ("floor", _) => a.floor(),
        ("ceil", _) => a.ceil(),
        ("round", _) => a.round(),
        ("!", _) => f64::from(u8::from(a == 0.0)),
        _ => -a,
    }
}

/// Smooth hills from 0 to 1, one unit apart. Saved graphs depend on it, so it is not the city's.
fn noise(x: f64, z: f64) -> f64 {
    let corner =
        |dx: f64, dz: f64| f64::from(unit(mix(mix(1, (x.floor() + dx) as i32 as u32), (z.floor() + dz) as i32 as u32)));
    let [s, t] = [x - x.floor(), z - z.floor()].map(|share| share * share * (3.0 - 2.0 * share));
    let row = |dz: f64| corner(0.0, dz) * (1.0 - s) + corner(1.0, dz) * s;
    row(0.0) * (1.0 - t) + row(1.0) * t
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} at character {}", self.text.chars().count() - rest.chars().count() + 1),
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.starts_with(mark) && !self.take(mark.len()).is_empty()
    }

    fn close(&mut self, mark: &str) -> Result<(), String> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(mark)) }
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Result<Expression, String>) -> Result<Expression, String> {
        self.depth += 1;
        let parsed =
            if self.depth > MAX_DEPTH { Err(format!("it nests more than {MAX_DEPTH} deep")) } else { parse(self) };
        self.depth -= 1;
        parsed
    }

    fn choice(&mut self) -> Result<Expression, String> {
        let condition = self.chain(0)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let then = self.nested(Self::choice)?;
        self.close(":")?;
        Ok(Expression::Apply("?", vec![condition, then, self.nested(Self::choice)?]))
    }

    fn chain(&mut self, level: usize) -> Result<Expression, String> {
        let Some(operators) = OPERATORS.get(level) else { return self.signed() };
        let (first, mut rest) = (self.chain(level + 1)?, Vec::new());
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            rest.push((*operator, self.chain(level + 1)?));
        }
        Ok(if rest.is_empty() { first } else { Expression::Chain(first.into(), rest) })
    }

    fn signed(&mut self) -> Result<Expression, String> {
        if let Some(sign) = ["-", "!"].into_iter().find(|sign| self.eat(sign)) {
            return Ok(Expression::Apply(sign, vec![self.nested(Self::signed)?]));
        }
        let base = self.atom()?;
        Ok(if self.eat("^") { Expression::Apply("^", vec![base, self.nested(Self::signed)?]) } else { base })
    }

    fn list(&mut self, end: &str) -> Result<Vec<Expression>, String> {
        let mut items = Vec::new();
        while !self.eat(end) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected(end));
            }
            items.push(self.nested(Self::choice)?);
        }
        Ok(items)
    }

    fn atom(&mut self) -> Result<Expression, String> {
        let rest = self.rest;
        let run = |from: usize, holds: fn(char) -> bool| {
            rest[from..].find(|letter| !holds(letter)).map_or(rest.len(), |at| from + at)
        };
        let constant = |number: f64| Ok(Expression::Constant(Value::Number(number)));
        match rest.chars().next() {
            Some('(') if self.eat("(") => {
                let inner = self.nested(Self::choice)?;
                self.close(")").map(|()| inner)
            }
            Some('[') if self.eat("[") => self.list("]").map(Expression::List),
            Some(quote @ ('"' | '\'')) => {
                let length = rest[1..].find(quote).ok_or("a quotation is not closed")?;
                Ok(Expression::Constant(Value::Text(self.take(length + 2)[1..=length].into())))
            }
            Some('#') => Ok(Expression::Constant(Value::Text(self.take(run(1, |it| it.is_ascii_hexdigit())).into()))),
            Some('0'..='9' | '.') => {
                let mut end = run(0, |it| it.is_ascii_digit() || it == '.');
                if let [b'e' | b'E', b'-' | b'+' | b'0'..=b'9', ..] = rest.as_bytes()[end..] {
                    end = run(end + 2, |it| it.is_ascii_digit());
                }
                let number = rest[..end].parse().map_err(|_| self.expected("a number"))?;
                self.take(end);
                constant(number)
            }
            Some(letter) if letter.is_alphabetic() || letter == '_' => {
                let word = self.take(run(0, |it| it.is_alphanumeric() || it == '_'));
                match word {
                    _ if self.eat("(") => self.function(word),
                    "true" | "false" => constant(f64::from(u8::from(word == "true"))),
                    "pi" => constant(std::f64::consts::PI),
                    _ => Ok(Expression::Variable(word.into())),
                }
            }
            _ => Err(self.expected("a value")),
        }
    }

    fn function(&mut self, word: &str) -> Result<Expression, String> {
        let Some(&(name, least, most)) = FUNCTIONS.iter().find(|known| known.0.eq_ignore_ascii_case(word)) else {
            return Err(format!(
                "there is no function {word}{}",
                suggestion(word, &mut FUNCTIONS.iter().map(|it| it.0))
            ));
        };
        match self.list(")")? {
            arguments if (least..=most).contains(&arguments.len()) => Ok(Expression::Apply(name, arguments)),
            _ if least == most => Err(format!("{name} takes {least} value{}", if least == 1 { "" } else { "s" })),
            _ => Err(format!("{name} takes from {least} to {most} values")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn result(text: &str) -> String {
        let scope = &mut Scope { variable: &|name| (name == "i").then_some(Value::Number(3.0)), seed: 1 };
        Expression::parse(text).and_then(|it| it.evaluate(scope)).map_or_else(|error| error, |value| value.to_string())
    }

    #[test]
    fn formulas_follow_the_usual_rules() {
        for (text, expected) in [
            ("1 + 2 * i - -1", "8"),
            ("-2 ^ 2 + 2 ^ 3 ^ 2", "508"),
            ("-1 % 3", "2"),
            ("i >= 3 && !false ? 'No. ' + i : nothing", "No. 3"),
            ("item([1e2, [#fff]], 1)", "[#fff]"),
            ("clamp(sin(30), 0, 1) + max(1, i, 2)", "3.5"),
            ("1,5", "1.5"),
            ("1,500", "1,500 is ambiguous; write 1.500 or 1500"),
            ("2 * (1 +", "expected a value at the end"),
            ("2 é", "expected an operator at character 3"),
            ("flor(1)", "there is no function flor; did you mean floor?"),
            ("j", "there is no variable j here"),
            (&"(".repeat(1000), "it nests more than 48 deep"),
        ] {
            assert_eq!(result(text), expected);
        }
    }
}
