//! A style file as written, before names are looked up.

use super::source::Span;

#[derive(Clone, Copy, Debug, Default)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub parents: Vec<Name<'a>>,
    /// The styles whose buildings it takes over.
    pub replaces: Vec<Name<'a>>,
    pub blocks: Vec<Block<'a>>,
    /// Its closing brace.
    pub end: Span,
}

#[derive(Debug)]
pub struct Block<'a> {
    pub name: Name<'a>,
    pub variables: Vec<Variable<'a>>,
    pub rules: Vec<Rule<'a>>,
    pub elements: Vec<Element<'a>>,
}

#[derive(Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    pub value: Expression<'a>,
    /// All of the value's text.
    pub span: Span,
}

#[derive(Debug)]
pub struct Rule<'a> {
    pub symbol: Name<'a>,
    pub parameters: Vec<Name<'a>>,
    pub condition: Option<Expression<'a>>,
    /// Whether it applies only when no other rule of its symbol does.
    pub is_else: bool,
    pub action: Action<'a>,
    pub weight: Option<Expression<'a>>,
}

/// A command with its successors, a symbol, or (named `{`) several actions on one shape.
#[derive(Debug, Default)]
pub struct Action<'a> {
    pub name: Name<'a>,
    pub is_command: bool,
    pub arguments: Vec<Expression<'a>>,
    /// What stands between the bars of `{ A | B C }`.
    pub successors: Vec<Vec<Action<'a>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Set,
    Add,
    Remove,
}

#[derive(Debug)]
pub struct Element<'a> {
    pub symbol: Name<'a>,
    pub change: Change,
    pub choices: Vec<Choice<'a>>,
}

#[derive(Debug)]
pub struct Choice<'a> {
    /// Levels of detail, finest first. Never empty.
    pub models: Vec<Name<'a>>,
    pub weight: Option<Expression<'a>>,
}

#[derive(Debug)]
pub enum Expression<'a> {
    Number(f32, Span),
    Text(Name<'a>),
    Name(Name<'a>),
    /// A function, an operator named by its mark, or `r` around a relative size.
    Call(Name<'a>, Vec<Expression<'a>>),
}

impl Expression<'_> {
    pub fn span(&self) -> Span {
        match self {
            Self::Number(_, span) => *span,
            Self::Text(name) | Self::Name(name) | Self::Call(name, _) => name.span,
        }
    }
}
