//! The style language: the object-oriented shape grammar of Cullen and O'Sullivan, section 4. `docs/styles.md` teaches it.
//!
//! ```text
//! text ─ lexer ─ parser ─► classes ─ inherit ─► flat class ─ compiler ─► Program ─ derive ─► pieces on walls
//! ```
//!
//! Each class is compiled whole, with all that it inherits, so deriving looks up no name. A derivation does not copy
//! the paper's tree of shapes: it walks depth first and keeps only the leaves. It also derives a storey or a bay once
//! for as long as the rules read nothing that tells it from the next, which makes a tower as cheap as a house.

mod compiler;
mod derive;
mod doorway;
mod grammar;
mod grid;
mod inherit;
mod lexer;
mod packed;
mod parser;
mod program;
mod shape;
mod site;
mod source;
mod syntax;
mod vocabulary;

use std::collections::BTreeMap;

pub use derive::{Derivation, DerivedWall, MAX_DEPTH, MAX_PIECES, MAX_STEPS};
pub use grammar::{Grammar, ModelUse};
pub use program::{Program, Values, Variable, color_of};
pub use shape::{Form, Piece, material_of};
pub use source::{Diagnostic, MAX_FILE_BYTES, Problem, Span, StyleFile, suggestion};
pub use vocabulary::{GABLES, ROOF_SHAPES, Setting};

use compiler::{Compiler, START_SYMBOL};
use syntax::Class;

use grammar::report;

/// The most classes, and the most different models, in all files together.
pub const MAX_CLASSES: usize = 256;
/// The most nodes and steps that all classes together may compile to.
const MAX_CODE: usize = 1_000_000;

impl Grammar {
    /// Compiles `files`, unless it adds an error to `problems`. A class in one of the first `library` files gives way
    /// to a later one of its name.
    pub fn compile(files: &[StyleFile], library: usize, problems: &mut Vec<Problem>) -> Option<Self> {
        let classes = classes(files, library, problems)?;
        let mut constants = BTreeMap::new();
        for (name, value) in vocabulary::constants() {
            constants.insert(name, value);
        }
        let (mut grammar, mut code) = (Self::default(), 0);
        for class in &classes {
            let mut found = Vec::new();
            let flat = inherit::flatten(class, &classes, &mut found);
            found.into_iter().for_each(|problem| report(problems, problem));
            let Some(flat) = flat.filter(|flat| flat.rules.contains_key(START_SYMBOL)) else { continue };
            let program =
                Compiler { flat: &flat, constants: &constants, grammar: &mut grammar, problems }.compile(class);
            code += program.nodes.len() + program.steps.len();
            if code > MAX_CODE {
                problems.push(class.name.span.error(format!("the classes compile to more than {MAX_CODE} operations")));
                return None;
            }
            grammar.styles.insert(program.name.clone(), grammar.programs.len());
            grammar.programs.push(program);
        }
        for class in &classes {
            grammar.redirect(class, problems);
        }
        problems.iter().all(|problem| !problem.is_error).then_some(grammar)
    }

    fn redirect(&mut self, class: &Class, problems: &mut Vec<Problem>) {
        let index = self.programs.iter().position(|program| program.name == class.name.text);
        for style in class.replaces.iter().take(MAX_CLASSES) {
            match (self.styles.get_mut(style.text), index) {
                (Some(target), Some(index)) => *target = index,
                (None, _) => {
                    let hint = suggestion(style.text, &mut self.styles.keys().map(String::as_str));
                    report(problems, style.span.error(format!("unknown style {}{hint}", style.text)));
                }
                _ => report(problems, style.span.error(format!("{} has no {START_SYMBOL} rule", class.name.text))),
            }
        }
    }

    /// The class that draws buildings of a style: the last that is `for` it, or else the one of its name.
    pub fn style(&self, name: &str) -> Option<&Program> {
        self.styles.get(name).map(|&index| &self.programs[index])
    }
}

fn classes<'a>(files: &'a [StyleFile], library: usize, problems: &mut Vec<Problem>) -> Option<Vec<Class<'a>>> {
    let (mut classes, known_problems) = (Vec::<Class>::new(), problems.len());
    for (index, file) in files.iter().enumerate() {
        for class in
            parser::parse(index as u32, &file.text).map_err(|problem| problems.push(problem)).unwrap_or_default()
        {
            classes.retain(|known| known.name.text != class.name.text || known.name.span.file as usize >= library);
            if let Some(known) = classes.iter().find(|known| known.name.text == class.name.text) {
                let (file, (line, ..)) = (&files[known.name.span.file as usize].name, known.name.span.place(files));
                problems
                    .push(class.name.span.error(format!("{} is already defined at {file}:{line}", class.name.text)));
                break;
            }
            if classes.len() == MAX_CLASSES {
                problems.push(class.name.span.error(format!("there may be at most {MAX_CLASSES} classes")));
                return None;
            }
            classes.push(class);
        }
    }
    (problems.len() == known_problems).then_some(classes)
}
