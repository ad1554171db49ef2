//! Reads rule files.
//!
//! ```text
//! production  = name "-->" alternative { "|" alternative }
//! alternative = [ number "*" ] chain [ "if" condition { "and" condition } ]
//! chain       = node { "-" node }
//! node        = name [ "#" number ] [ "(" chain { "," chain } ")" ]
//! entry       = name ":" property { ";" property }
//! ```
//!
//! Line ends do not matter: a statement lasts until the next name that is followed by `-->` or `:`.

use super::rules::{Alternative, Condition, Entry, Property, Rules, Symbol, SymbolId, Word};
use crate::shape_grammar::{Problem, Span};

/// The largest rule file, in bytes.
pub const MAX_RULE_BYTES: usize = 64 << 10;
const MAX_SYMBOLS: usize = 256;
/// The most nodes in one alternative. It bounds the depth of brackets too.
const MAX_NODES: usize = 32;

const ARROWS: [&str; 4] = ["-->", "->", "→", "–>"];
const COMPARISONS: [(&str, [bool; 3]); 6] = [
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("!=", [true, false, true]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
    ("=", [false, true, false]),
];

fn is_name(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')
}

fn words(text: &str) -> Vec<Word> {
    let (mut words, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |from: usize, is_in: fn(char) -> bool| {
            rest[from..].find(|it| !is_in(it)).map_or(rest.len(), |end| from + end)
        };
        let length = if rest.starts_with("//") {
            run(0, |letter| letter != '\n')
        } else if is_name(rest) {
            run(0, |letter| letter.is_alphanumeric() || letter == '_')
        } else if first.is_ascii_digit() {
            let whole = run(0, |letter| letter.is_ascii_digit());
            let has_fraction = matches!(rest.as_bytes()[whole..], [b'.' | b',', b'0'..=b'9', ..]);
            if has_fraction { run(whole + 1, |letter| letter.is_ascii_digit()) } else { whole }
        } else {
            let mut signs = ARROWS.into_iter().chain(COMPARISONS.map(|comparison| comparison.0));
            signs.find(|sign| rest.starts_with(sign)).map_or(first.len_utf8(), str::len)
        };
        if !first.is_whitespace() && !rest.starts_with("//") {
            let span = Span { file: 0, start: at as u32, end: (at + length) as u32 };
            words.push(Word { text: rest[..length].to_owned(), span });
        }
        at += length;
    }
    words
}

struct Parser<'a> {
    words: &'a [Word],
    at: usize,
    rules: Rules,
    /// The nodes of the alternative in hand that have a number.
    marks: Vec<(SymbolId, &'a str, usize)>,
}

impl Rules {
    /// Reads a file. The names in `known` become the symbols from 1 on, whether it uses them or not.
    pub fn parse(text: &str, known: &[&str]) -> Result<Self, Problem> {
        if text.len() > MAX_RULE_BYTES {
            return Err(Span::default().error(format!("a rule file may hold at most {} KB", MAX_RULE_BYTES >> 10)));
        }
        let symbol = |name: &&str| Symbol { name: (*name).to_owned(), span: Span::default(), alternatives: Vec::new() };
        let rules = Self { symbols: ["spare"].iter().chain(known).map(symbol).collect(), entries: Vec::new() };
        let words = words(text);
        let mut parser = Parser { words: &words, at: 0, rules, marks: Vec::new() };
        while parser.at < words.len() {
            parser.statement()?;
        }
        Ok(parser.rules)
    }
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.words.get(self.at + ahead).map_or("", |word| &word.text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek(0).eq_ignore_ascii_case(text);
        self.at += usize::from(is_there);
        is_there
    }

    fn is_at_end_of_statement(&self) -> bool {
        self.at == self.words.len() || is_name(self.peek(0)) && (self.peek(1) == ":" || ARROWS.contains(&self.peek(1)))
    }

    fn expected(&self, what: &str) -> Problem {
        if self.is_at_end_of_statement() && self.at > 0 {
            let last = &self.words[self.at - 1];
            return last.span.error(format!("expected {what} after {}", last.text));
        }
        self.words[self.at].span.error(format!("expected {what}, not {}", self.peek(0).escape_debug()))
    }

    fn next(&mut self, what: &str, fits: fn(&str) -> bool) -> Result<&'a Word, Problem> {
        if self.is_at_end_of_statement() || !fits(self.peek(0)) {
            return Err(self.expected(what));
        }
        self.at += 1;
        Ok(&self.words[self.at - 1])
    }

    fn intern(&mut self, word: &Word) -> Result<SymbolId, Problem> {
        if let Some(known) = self.rules.find(&word.text) {
            return Ok(known);
        }
        if self.rules.symbols.len() == MAX_SYMBOLS {
            return Err(word.span.error(format!("a file may have at most {MAX_SYMBOLS} names")));
        }
        self.rules.symbols.push(Symbol { name: word.text.clone(), span: word.span, alternatives: Vec::new() });
        Ok(self.rules.symbols.len() - 1)
    }

    fn statement(&mut self) -> Result<(), Problem> {
        if !self.is_at_end_of_statement() {
            return Err(self.expected("a rule (Name --> …) or an entry (name: …)"));
        }
        let (name, is_entry) = (&self.words[self.at], self.peek(1) == ":");
        let symbol = self.intern(name)?;
        self.at += 2;
        if is_entry && self.rules.entries.iter().any(|entry| entry.symbol == symbol) {
            return Err(name.span.error(format!("{} has an entry already", name.text)));
        }
        if self.rules.symbols[symbol].alternatives.is_empty() {
            self.rules.symbols[symbol].span = name.span;
        }
        if is_entry {
            return self.entry(symbol);
        }
        loop {
            let alternative = self.alternative()?;
            self.rules.symbols[symbol].alternatives.push(alternative);
            if !self.eat("|") {
                return if self.is_at_end_of_statement() {
                    Ok(())
                } else {
                    Err(self.expected("-, |, if or a new rule"))
                };
            }
        }
    }

    fn entry(&mut self, symbol: SymbolId) -> Result<(), Problem> {
        let mut properties = Vec::new();
        while !self.is_at_end_of_statement() {
            let (key, mut values) = (self.next("a property", is_name)?.clone(), Vec::new());
            while !self.is_at_end_of_statement() && !self.eat(";") {
                if !self.eat(",") {
                    let is_value = |text: &str| is_name(text) || text.starts_with(|it: char| it.is_ascii_digit());
                    values.push(self.next("a name, a number or ;", is_value)?.clone());
                }
            }
            properties.push(Property { key, values });
        }
        self.rules.entries.push(Entry { symbol, properties });
        Ok(())
    }

    fn alternative(&mut self) -> Result<Alternative, Problem> {
        let mut alternative = Alternative { weight: 1.0, ..Alternative::default() };
        if self.peek(1) == "*" {
            alternative.weight = self.next("a weight", |_| true)?.number(0.001, 1000.0)?;
            self.at += 1;
        }
        self.marks.clear();
        self.chain(&mut alternative, None, 0)?;
        while self.eat(if alternative.conditions.is_empty() { "if" } else { "and" }) {
            let name = self.next("a name", is_name)?;
            let symbol = self.intern(name)?;
            let comparison = COMPARISONS.iter().find(|comparison| self.eat(comparison.0));
            let holds = comparison.ok_or_else(|| self.expected("<, <=, =, !=, >= or >"))?.1;
            let value = self.next("a number", |_| true)?.number(0.0, 1e6)?;
            alternative.conditions.push(Condition { symbol, holds, value });
        }
        Ok(alternative)
    }

    fn chain(&mut self, graph: &mut Alternative, mut last: Option<usize>, depth: usize) -> Result<(), Problem> {
        loop {
            let name = self.next("a name", is_name)?;
            if graph.nodes.len().max(depth) >= MAX_NODES {
                return Err(name.span.error(format!("an alternative may have at most {MAX_NODES} nodes")));
            }
            let (symbol, mut node) = (self.intern(name)?, graph.nodes.len());
            if self.eat("#") {
                let mark = &*self.next("a whole number", |text| text.parse::<u8>().is_ok())?.text;
                match self.marks.iter().find(|known| (known.0, known.1) == (symbol, mark)) {
                    Some(known) => node = known.2,
                    None => self.marks.push((symbol, mark, node)),
                }
            }
            if node == graph.nodes.len() {
                graph.nodes.push(symbol);
            }
            let is_new = |&last: &usize| {
                last != node && !graph.edges.iter().any(|it| *it == [last, node] || *it == [node, last])
            };
            graph.edges.extend(last.filter(is_new).map(|last| [last, node]));
            if self.eat("(") {
                self.chain(graph, Some(node), depth + 1)?;
                while self.eat(",") {
                    self.chain(graph, Some(node), depth + 1)?;
                }
                if !self.eat(")") {
                    return Err(self.expected("a comma or )"));
                }
            }
            if !self.eat("-") && !self.eat("–") {
                return Ok(());
            }
            last = Some(node);
        }
    }
}
