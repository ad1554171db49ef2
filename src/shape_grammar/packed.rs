//! A compiled grammar as bytes, so that the page has its styles without their compiler.
//!
//! Expressions and steps are written as trees, in prefix order. Variables and symbols are numbered by name, across all
//! classes. What classes inherit is then the same bytes in each, which compress; a [`Program`]'s indices would differ. Only what a derivation reads is kept: no
//! spans, no models, and no names but the classes'. The bytes are part of the program, and are trusted as its code is.

use super::Grammar;
use super::program::{Alternative, Faces, List, Node, Operation, Program, Step, Symbol, Variable};
use super::source::Span;
use super::vocabulary::{BUILDING_FACTS, Command, Fact, Function, Operator, Terminal};

const FACES: [Faces; 4] = [Faces::Facades, Faces::Front, Faces::Sides, Faces::Caps];

const fn is_random(function: Function) -> bool {
    matches!(function, Function::Pick | Function::Rand | Function::Chance)
}

impl Grammar {
    pub fn pack(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.each(&self.texts, |writer, text| writer.text(text));
        writer.each(&self.programs, Writer::program);
        writer.each(&Vec::from_iter(&self.styles), |writer, (name, index)| {
            writer.text(name);
            writer.number(**index as u32);
        });
        writer.bytes
    }

    /// Reads what [`Grammar::pack`] wrote.
    pub fn unpack(bytes: &[u8]) -> Self {
        let mut reader = Reader { bytes, ..Reader::default() };
        let mut grammar =
            Self { texts: reader.each(Reader::text), programs: reader.each(Reader::program), ..Self::default() };
        for _ in 0..reader.number() {
            grammar.styles.insert(reader.text(), reader.number() as usize);
        }
        grammar
    }
}

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
    /// Of the variables and symbols so far, by their numbers.
    names: Vec<String>,
}

impl Writer {
    /// As LEB128.
    fn number(&mut self, number: u32) {
        self.bytes.push(number as u8 & 127 | u8::from(number > 127) << 7);
        if number > 127 {
            self.number(number >> 7);
        }
    }

    fn numbers<const N: usize>(&mut self, numbers: [u32; N]) {
        numbers.into_iter().for_each(|number| self.number(number));
    }

    fn each<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.number(items.len() as u32);
        items.iter().for_each(|item| write(self, item));
    }

    fn text(&mut self, text: &str) {
        self.each(text.as_bytes(), |writer, &byte| writer.bytes.push(byte));
    }

    fn name(&mut self, name: &str) {
        let known = self.names.iter().position(|known| known == name);
        self.names.extend(known.is_none().then(|| name.to_owned()));
        self.number(known.unwrap_or(self.names.len() - 1) as u32);
    }

    fn program(&mut self, program: &Program) {
        self.text(&program.name);
        self.each(&program.variables, |writer, variable| writer.name(&variable.name));
        self.each(&program.symbols, |writer, symbol| writer.name(&symbol.name));
        self.each(&program.variables, |writer, variable| writer.node(program, variable.node));
        self.each(&program.order, |writer, &index| writer.number(index.into()));
        self.number(program.look_count as u32);
        self.each(&program.symbols, |writer, symbol| {
            writer.numbers([symbol.salt, symbol.is_element.into()]);
            writer.each(&symbol.alternatives, |writer, rule| {
                writer.nodes(program, rule.condition.as_slice());
                writer.number(rule.is_else.into());
                writer.nodes(program, rule.weight.as_slice());
                writer.step(program, rule.step);
            });
        });
        self.step(program, program.start);
    }

    fn nodes(&mut self, program: &Program, nodes: &[u32]) {
        self.each(nodes, |writer, &node| writer.node(program, node));
    }

    fn node(&mut self, program: &Program, node: u32) {
        match program.nodes[node as usize] {
            // A round number's low bits are zeros.
            Node::Number(number) => self.numbers([0, number.to_bits().reverse_bits()]),
            Node::Value(slot) => match usize::from(slot).checked_sub(BUILDING_FACTS.len()) {
                None => self.numbers([1, slot.into()]),
                Some(index) => {
                    self.number(7);
                    self.name(&program.variables[index].name);
                }
            },
            Node::Parameter(index) => self.numbers([2, index.into()]),
            Node::Fact(fact) => self.numbers([3, fact as u32]),
            Node::Binary(operator, left, right) => {
                self.numbers([4, operator as u32]);
                self.node(program, left);
                self.node(program, right);
            }
            Node::Compare(fact, operator, right) => {
                self.numbers([5, fact as u32, operator as u32]);
                self.node(program, right);
            }
            Node::Call(function, arguments, salt) => {
                self.numbers([6, function as u32]);
                self.nodes(program, program.list(arguments));
                self.number(if is_random(function) { salt } else { 0 });
            }
        }
    }

    fn step(&mut self, program: &Program, step: u32) {
        let Step { operation, arguments, successors } = program.steps[step as usize];
        match operation {
            Operation::Plain(command) => self.numbers([0, command as u32]),
            Operation::Comp(faces) => self.numbers([1, faces as u32]),
            Operation::Subdiv(axis, relative) => self.numbers([2, axis.into(), relative.into()]),
            Operation::Repeat(axis) => self.numbers([3, axis.into()]),
            Operation::Insert(model) => self.numbers([4, model.into()]),
            Operation::Sign(texts, salt) => self.numbers([5, texts.first, texts.count, salt]),
            Operation::Symbol(symbol) => {
                self.number(6);
                self.name(&program.symbols[symbol as usize].name);
            }
            Operation::Terminal(terminal, symbol) => {
                self.numbers([7, terminal as u32]);
                self.each(symbol.as_slice(), |writer, &symbol| writer.name(&program.symbols[symbol as usize].name));
            }
        }
        self.nodes(program, program.list(arguments));
        self.each(program.list(successors), |writer, &next| writer.step(program, next));
    }
}

#[derive(Default)]
struct Reader<'a> {
    bytes: &'a [u8],
    /// The one that is being read.
    program: Program,
    /// The numbers of its variables' names, and of its symbols'.
    variables: Vec<u32>,
    symbols: Vec<u32>,
}

fn index_of(names: &[u32], name: u32) -> u32 {
    names.iter().take_while(|&&other| other != name).count() as u32
}

impl Reader<'_> {
    fn byte(&mut self) -> u8 {
        *self.bytes.split_off_first().expect("a packed grammar is whole")
    }

    fn number(&mut self) -> u32 {
        let byte = u32::from(self.byte());
        if byte > 127 { byte & 127 | self.number() << 7 } else { byte }
    }

    fn each<T>(&mut self, read: fn(&mut Self) -> T) -> Vec<T> {
        (0..self.number()).map(|_| read(self)).collect()
    }

    fn text(&mut self) -> String {
        String::from_utf8(self.each(Self::byte)).unwrap_or_default()
    }

    fn program(&mut self) -> Program {
        self.program.name = self.text();
        (self.variables, self.symbols) = (self.each(Self::number), self.each(Self::number));
        self.program.variables = self.each(|reader| Variable { node: reader.node(), ..Variable::default() });
        self.program.order = self.each(|reader| reader.number() as u8);
        self.program.look_count = self.number() as usize;
        self.program.symbols = self.each(|reader| Symbol {
            name: String::new(),
            span: Span::default(),
            salt: reader.number(),
            is_element: reader.number() != 0,
            alternatives: reader.each(|reader| Alternative {
                condition: reader.each(Self::node).pop(),
                is_else: reader.number() != 0,
                weight: reader.each(Self::node).pop(),
                step: reader.step(),
            }),
        });
        self.program.start = self.step();
        std::mem::take(&mut self.program)
    }

    fn list(&mut self, read: fn(&mut Self) -> u32) -> List {
        let items = self.each(read);
        let list = List { first: self.program.lists.len() as u32, count: items.len() as u32 };
        self.program.lists.extend(items);
        list
    }

    fn node(&mut self) -> u32 {
        let node = match (self.number(), self.number()) {
            (0, bits) => Node::Number(f32::from_bits(bits.reverse_bits())),
            (1, slot) => Node::Value(slot as u8),
            (2, index) => Node::Parameter(index as u8),
            (3, fact) => Node::Fact(Fact::ALL[fact as usize]),
            (4, operator) => Node::Binary(Operator::ALL[operator as usize], self.node(), self.node()),
            (5, fact) => Node::Compare(Fact::ALL[fact as usize], Operator::ALL[self.number() as usize], self.node()),
            (6, function) => Node::Call(Function::ALL[function as usize], self.list(Self::node), self.number()),
            (_, name) => Node::Value(BUILDING_FACTS.len() as u8 + index_of(&self.variables, name) as u8),
        };
        self.program.nodes.push(node);
        self.program.nodes.len() as u32 - 1
    }

    fn step(&mut self) -> u32 {
        let operation = match (self.number(), self.number()) {
            (0, command) => Operation::Plain(Command::ALL[command as usize]),
            (1, faces) => Operation::Comp(FACES[faces as usize]),
            (2, axis) => Operation::Subdiv(axis as u8, self.number() as u16),
            (3, axis) => Operation::Repeat(axis as u8),
            (4, model) => Operation::Insert(model as u16),
            (5, first) => Operation::Sign(List { first, count: self.number() }, self.number()),
            (6, name) => Operation::Symbol(index_of(&self.symbols, name)),
            (_, terminal) => {
                let element = self.each(Self::number).pop().map(|name| index_of(&self.symbols, name));
                Operation::Terminal(Terminal::ALL[terminal as usize], element)
            }
        };
        let step = Step { operation, arguments: self.list(Self::node), successors: self.list(Self::step) };
        self.program.steps.push(step);
        self.program.steps.len() as u32 - 1
    }
}
