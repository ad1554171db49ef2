//! Flattens a class and its ancestors into one set of variables, rules and elements.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::source::{Problem, suggestion};
use super::syntax::{Block, Change, Choice, Class, Rule, Variable};
use super::vocabulary::ROOT_CLASS;
use crate::geometry::Order;

/// The most classes that one class inherits from, through however many parents.
const MAX_ANCESTORS: usize = 64;

/// A variable, and the class and block that gave it its value.
#[derive(Clone, Copy)]
pub struct Declared<'a> {
    pub class: &'a Class<'a>,
    pub block: &'a Block<'a>,
    pub variable: &'a Variable<'a>,
}

#[derive(Default)]
pub struct Flat<'a> {
    pub variables: BTreeMap<&'a str, Declared<'a>>,
    /// By symbol, each with the name of its block.
    pub rules: BTreeMap<&'a str, Vec<(&'a str, &'a Rule<'a>)>>,
    pub elements: BTreeMap<&'a str, Choices<'a>>,
}

/// What an element chooses from.
#[derive(Default)]
pub struct Choices<'a> {
    /// One that is removed leaves a gap.
    all: Vec<Option<&'a Choice<'a>>>,
    /// Where in `all` each model is named, so that removing one needs no search.
    by_model: BTreeMap<&'a str, Vec<usize>>,
}

impl<'a> Choices<'a> {
    pub fn iter(&self) -> impl Iterator<Item = &'a Choice<'a>> {
        self.all.iter().flatten().copied()
    }

    fn add(&mut self, choice: &'a Choice<'a>) {
        choice.models.iter().for_each(|model| self.by_model.entry(model.text).or_default().push(self.all.len()));
        self.all.push(Some(choice));
    }

    /// Removes each choice that names `model`. False if there was none.
    fn remove(&mut self, model: &str) -> bool {
        let places = self.by_model.get_mut(model).map(std::mem::take).unwrap_or_default();
        places.into_iter().filter_map(|place| self.all[place].take()).count() > 0
    }
}

pub fn flatten<'a>(class: &'a Class<'a>, all: &'a [Class<'a>], problems: &mut Vec<Problem>) -> Option<Flat<'a>> {
    let mut line: Vec<_> = all.iter().filter(|class| class.name.text == ROOT_CLASS).collect();
    ancestry(class, all, &mut Vec::new(), &mut line).map_err(|problem| problems.push(problem)).ok()?;
    let mut flat = Flat::default();
    for class in line {
        flat.inherit(class, problems);
    }
    flat.rules.retain(|_, rules| !rules.is_empty());
    Some(flat)
}

/// Adds `class` to `line` after its ancestors, each once. `path` holds the classes that led here.
fn ancestry<'a>(
    class: &'a Class<'a>,
    all: &'a [Class<'a>],
    path: &mut Vec<&'a str>,
    line: &mut Vec<&'a Class<'a>>,
) -> Result<(), Problem> {
    if line.iter().any(|known| known.name.text == class.name.text) {
        return Ok(());
    }
    path.push(class.name.text);
    for parent in &class.parents {
        if let Some(from) = path.iter().position(|&name| name == parent.text) {
            let cycle = path[from..].join(" : ");
            return Err(parent.span.error(format!("inheritance cycle: {cycle} : {}", parent.text)));
        }
        if path.len() + line.len() > MAX_ANCESTORS {
            return Err(parent.span.error(format!("{} has more than {MAX_ANCESTORS} ancestors", path[0])));
        }
        let found = all.iter().find(|class| class.name.text == parent.text).ok_or_else(|| {
            let hint = suggestion(parent.text, &mut all.iter().map(|class| class.name.text));
            parent.span.error(format!("unknown class {}{hint}", parent.text))
        })?;
        ancestry(found, all, path, line)?;
    }
    path.pop();
    line.push(class);
    Ok(())
}

fn ignoring_case(a: &str, b: &str) -> Ordering {
    a.bytes().map(|byte| byte.to_ascii_lowercase()).cmp(b.bytes().map(|byte| byte.to_ascii_lowercase()))
}

impl<'a> Flat<'a> {
    fn inherit(&mut self, class: &'a Class<'a>, problems: &mut Vec<Problem>) {
        // A block with rules replaces the rules of its namesake, and a symbol's rules all come from one class.
        let with_rules = class.blocks.iter().filter(|block| !block.rules.is_empty());
        let mut replaced: Vec<&str> = with_rules.map(|block| block.name.text).collect();
        replaced.order_by(|a, b| ignoring_case(a, b));
        if !replaced.is_empty() {
            for rules in self.rules.values_mut() {
                rules.retain(|(name, _)| replaced.binary_search_by(|other| ignoring_case(other, name)).is_err());
            }
        }
        for block in &class.blocks {
            let symbols = block.rules.iter().map(|rule| rule.symbol);
            for symbol in symbols.chain(block.elements.iter().map(|element| element.symbol)) {
                self.rules.entry(symbol.text).or_default().clear();
            }
        }

        for block in &class.blocks {
            for variable in &block.variables {
                let before = self.variables.insert(variable.name.text, Declared { class, block, variable });
                if before.is_some_and(|before| std::ptr::eq(before.class, class)) {
                    let message =
                        format!("{} is set twice in {}; this value counts", variable.name.text, class.name.text);
                    problems.push(variable.name.span.warning(message));
                }
            }
            for rule in &block.rules {
                self.rules.entry(rule.symbol.text).or_default().push((block.name.text, rule));
            }
            for element in &block.elements {
                let choices = self.elements.entry(element.symbol.text).or_default();
                if element.change == Change::Set || element.choices.is_empty() {
                    *choices = Choices::default();
                }
                if element.change != Change::Remove {
                    element.choices.iter().for_each(|choice| choices.add(choice));
                    continue;
                }
                for model in element.choices.iter().flat_map(|choice| &choice.models) {
                    if !choices.remove(model.text) {
                        problems.push(model.span.warning(format!("{} has no such model", element.symbol.text)));
                    }
                }
            }
        }
    }
}
