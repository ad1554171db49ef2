//! A rule file, ready to make quests.

use super::content::{Content, Foe};
use super::map::Quest;
use super::story::Story;
use super::vocabulary::Kind;
use crate::graph_grammar::{self, Entry, Grammar, Method, Rules, SPARE, Setback, SymbolId, Word};
use crate::random::{Rng, mix_text};
use crate::shape_grammar::{Diagnostic, Problem, Span, StyleFile};

/// The file `assets/quests/default.rules`.
pub const DEFAULT_RULES: &str = include_str!("../../assets/quests/default.rules");

/// How many stories are grown before the rules are given up.
const ATTEMPTS: u32 = 16;
/// A story seldom repeats a choice while it has others.
const REPEAT_WEIGHT: f32 = 0.12;

pub struct Rulebook {
    pub(super) grammar: Grammar,
    /// By symbol.
    pub(super) contents: Vec<Option<Content>>,
    pub(super) start: SymbolId,
    file: StyleFile,
}

fn entry_of<'a>(rules: &'a Rules, name: &str) -> Option<&'a Entry> {
    rules.find(name).and_then(|symbol| rules.entries.iter().find(|entry| entry.symbol == symbol))
}

/// Reads an entry of the first of `files`. The enemies that it names may be in any of them.
fn read_entry(files: &[&Rules], entry: &Entry) -> Result<Content, Problem> {
    let foe = |word: &Word| -> Result<Foe, Problem> {
        let refusal = || word.span.error(format!("{} has no entry that makes it an enemy", word.text));
        let (rules, entry) = files.iter().find_map(|it| Some((it, entry_of(it, &word.text)?))).ok_or_else(refusal)?;
        let content = Content::read(rules, entry, &|_| Err(refusal()))?;
        if content.kind == Kind::Enemy { Ok(content.object) } else { Err(refusal()) }
    };
    Content::read(files[0], entry, &foe)
}

impl Default for Rulebook {
    fn default() -> Self {
        Self::read(StyleFile::new("default.rules", DEFAULT_RULES)).expect("the shipped rules are sound")
    }
}

impl Rulebook {
    pub fn read(file: StyleFile) -> Result<Self, Diagnostic> {
        match Self::parts(&file.text) {
            Ok((grammar, contents, start)) => Ok(Self { grammar, contents, start, file }),
            Err(problem) => Err(problem.located(&[file])),
        }
    }

    fn parts(text: &str) -> Result<(Grammar, Vec<Option<Content>>, SymbolId), Problem> {
        let (rules, shipped) = (Rules::parse(text, &[])?, Rules::parse(DEFAULT_RULES, &[])?);
        let has_rule = |symbol: &SymbolId| !rules.symbols[*symbol].alternatives.is_empty();
        let mut contents = vec![None; rules.symbols.len()];
        for (symbol, content) in contents.iter_mut().enumerate() {
            let entry = entry_of(&shipped, &rules.symbols[symbol].name);
            *content = entry.map(|entry| read_entry(&[&shipped], entry)).transpose()?;
            content.take_if(|content| has_rule(&symbol) && !content.holds_things());
        }
        for entry in &rules.entries {
            let (content, symbol) = (read_entry(&[&rules, &shipped], entry)?, &rules.symbols[entry.symbol]);
            if has_rule(&entry.symbol) && !content.holds_things() {
                let (name, kind) = (&symbol.name, content.kind.name());
                return Err(symbol.span.error(format!("{name} has a rule, but nothing can be nested in its {kind}")));
            }
            contents[entry.symbol] = Some(content);
        }
        rules.check(SPARE + 1, &|symbol| contents[symbol].is_some())?;

        let first = (0..contents.len()).filter(has_rule).min_by_key(|&symbol| rules.symbols[symbol].span.start);
        let no_rule = || Span::default().error("there is no rule; a story starts from one such as Arc --> Intro-End");
        let start = rules.find("Arc").filter(has_rule).or(first).ok_or_else(no_rule)?;
        let mut grammar = Grammar::new(rules, &|_| (1.0, f32::INFINITY))?;
        grammar.repeat_weight = REPEAT_WEIGHT;
        Ok((grammar, contents, start))
    }

    /// Any text is a seed.
    pub fn quest(&self, seed: &str) -> Result<Quest, Diagnostic> {
        let mut rng = Rng::stream(mix_text(0, seed), "quest");
        graph_grammar::generate(&mut &*self, ATTEMPTS, &mut rng).map(|(quest, _)| quest).map_err(|setback| {
            let (span, message) = setback.explain(&self.grammar.rules);
            span.error(message).located(std::slice::from_ref(&self.file))
        })
    }
}

impl Method for &Rulebook {
    type Graph = Story;
    type Layout = Quest;

    fn grow(&mut self, rng: &mut Rng) -> Result<Story, Setback> {
        Story::grow(self, rng)
    }

    fn lay_out(&mut self, story: Story, _: u32, rng: &mut Rng) -> Result<Quest, Setback> {
        Quest::lay_out(self, story, rng)
    }
}
