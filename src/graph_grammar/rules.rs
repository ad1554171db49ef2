//! What a rule file holds: productions, and entries that give their symbols a meaning.

use crate::shape_grammar::{Problem, Span, suggestion};

/// An index into [`Rules::symbols`].
pub type SymbolId = usize;

/// The measure that every file has: what is left of the budget of the step in hand.
pub const SPARE: SymbolId = 0;

/// A name: of a rule, of a kind of content, or of a measure.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// Where it is defined, or else first used.
    pub span: Span,
    /// Empty unless it is the left side of a production.
    pub alternatives: Vec<Alternative>,
}

/// One right side of a production: a small graph.
#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub weight: f32,
    pub nodes: Vec<SymbolId>,
    pub edges: Vec<[usize; 2]>,
    pub(super) conditions: Vec<Condition>,
}

/// A comparison of one statistic with a number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Condition {
    pub symbol: SymbolId,
    /// Whether it holds when the statistic is less, equal and greater.
    pub holds: [bool; 3],
    pub value: f32,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

impl Word {
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    /// Its value, if it is a number from `least` to `most`. A decimal comma will do.
    pub fn number(&self, least: f32, most: f32) -> Result<f32, Problem> {
        let number = self.text.replace(',', ".").parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| self.span.error(format!("expected a number from {least} to {most}, not {}", self.text)))
    }
}

/// `key value value`, within an entry.
#[derive(Clone, Debug)]
pub struct Property {
    pub key: Word,
    pub values: Vec<Word>,
}

impl Property {
    pub fn number(&self, least: f32, most: f32) -> Result<f32, Problem> {
        match &self.values[..] {
            [only] => only.number(least, most),
            _ => Err(self.key.span.error(format!("{} takes one number", self.key.text))),
        }
    }

    /// `A to B`, or one number for both.
    pub fn range(&self, least: f32, most: f32) -> Result<[f32; 2], Problem> {
        let ends = match &self.values[..] {
            [only] => [only, only],
            [low, to, high] if to.is("to") => [low, high],
            _ => return Err(self.key.span.error(format!("{} takes a range, such as 1 to 3", self.key.text))),
        };
        let low = ends[0].number(least, most)?;
        Ok([low, ends[1].number(low, most)?])
    }
}

/// `name: property; property`.
#[derive(Clone, Debug)]
pub struct Entry {
    pub symbol: SymbolId,
    pub properties: Vec<Property>,
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// `spare`, the names that the reader of the file knows, and then the file's own.
    pub symbols: Vec<Symbol>,
    pub entries: Vec<Entry>,
}

impl Rules {
    /// Names ignore case.
    pub fn find(&self, name: &str) -> Option<SymbolId> {
        self.symbols.iter().position(|symbol| symbol.name.eq_ignore_ascii_case(name))
    }

    /// Checks that each symbol on a right side has a rule or content, and that conditions read only such symbols and
    /// the first `measures`.
    pub fn check(&self, measures: usize, has_content: &dyn Fn(SymbolId) -> bool) -> Result<(), Problem> {
        let is_defined = |symbol: SymbolId| has_content(symbol) || !self.symbols[symbol].alternatives.is_empty();
        for rule in &self.symbols {
            for alternative in &rule.alternatives {
                let read = alternative.conditions.iter().map(|it| it.symbol).filter(|&symbol| symbol >= measures);
                if let Some(unknown) = alternative.nodes.iter().copied().chain(read).find(|&it| !is_defined(it)) {
                    let Symbol { name, span, .. } = &self.symbols[unknown];
                    let known = (0..self.symbols.len()).filter(|&it| is_defined(it) || it < measures && it != unknown);
                    let hint = suggestion(name, &mut known.map(|symbol| self.symbols[symbol].name.as_str()));
                    let span = if span.end == 0 { rule.span } else { *span };
                    return Err(span.error(format!("{name} has no rule and no entry{hint}")));
                }
            }
        }
        Ok(())
    }
}
