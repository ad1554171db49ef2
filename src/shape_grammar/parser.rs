//! Reads the syntax of the paper's appendix, which has no terminators: each construct ends where it cannot go on.

use super::lexer::{Token, tokens};
use super::source::{MAX_FILE_BYTES, Problem, Span};
use super::syntax::{Action, Block, Change, Choice, Class, Element, Expression, Name, Rule, Variable};
use super::vocabulary::Command;

/// How deep commands, brackets and chains of operators may nest.
pub const MAX_NESTING: usize = 64;

/// Loosest first.
const OPERATORS: [&[&str]; 5] = [&["||"], &["&&"], &["<", "<=", ">", ">=", "==", "!="], &["+", "-"], &["*", "/", "%"]];

type Parsed<T> = Result<T, Problem>;

pub fn parse(file: u32, text: &str) -> Parsed<Vec<Class<'_>>> {
    if text.len() > MAX_FILE_BYTES {
        return Err(Span { file, start: 0, end: 0 }.error("a style file may hold at most 1 MB"));
    }
    let mut parser = Parser { tokens: tokens(file, text)?, next: 0, depth: 0, deepest: 0 };
    let mut classes = Vec::new();
    while parser.peek(0) != Token::End {
        classes.push(parser.class()?);
    }
    Ok(classes)
}

struct Parser<'a> {
    tokens: Vec<(Token<'a>, Span)>,
    next: usize,
    depth: usize,
    /// Of the deepest value in the expression in hand, which sinks as each further operator takes it for its left.
    deepest: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens.get(self.next + ahead).map_or(Token::End, |token| token.0)
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    fn take(&mut self, text: &'a str) -> Name<'a> {
        self.next += 1;
        Name { text, span: self.tokens[self.next - 1].1 }
    }

    fn at(&self, mark: &'static str) -> bool {
        self.peek(0) == Token::Mark(mark)
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek(0) == token;
        self.next += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> Problem {
        let found = match (self.peek(0), self.peek(1)) {
            (Token::Mark(","), Token::Number(_)) => "a comma; write decimals with a point, as in 0.5",
            (Token::Word(text) | Token::Mark(text), _) => text,
            (Token::Number(_), _) => "a number",
            (Token::Text(_), _) => "a text in quotes",
            (Token::End, _) => "the end of the file",
        };
        self.span().error(format!("expected {what}, found {found}"))
    }

    fn expect(&mut self, mark: &'static str) -> Parsed<()> {
        if self.eat(Token::Mark(mark)) { Ok(()) } else { Err(self.expected(mark)) }
    }

    fn word(&mut self, what: &str) -> Parsed<Name<'a>> {
        match self.peek(0) {
            Token::Word(text) => Ok(self.take(text)),
            _ => Err(self.expected(what)),
        }
    }

    /// Names between commas, if `opener` comes first.
    fn words_after(&mut self, opener: Token, what: &str) -> Parsed<Vec<Name<'a>>> {
        let mut words = Vec::new();
        while self.eat(if words.is_empty() { opener } else { Token::Mark(",") }) {
            words.push(self.word(what)?);
        }
        Ok(words)
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        if self.deepest > MAX_NESTING {
            return Err(self.span().error(format!("this nests more than {MAX_NESTING} deep")));
        }
        Ok(())
    }

    fn class(&mut self) -> Parsed<Class<'a>> {
        if !self.eat(Token::Word("class")) {
            return Err(self.expected("class"));
        }
        let name = self.word("the name of the class")?;
        let parents = self.words_after(Token::Mark(":"), "the name of a class to inherit from")?;
        let replaces = self.words_after(Token::Word("for"), "the name of a style to replace")?;
        self.expect("{")?;
        let mut blocks = Vec::new();
        while !self.at("}") {
            blocks.push(self.block()?);
        }
        Ok(Class { name, parents, replaces, blocks, end: self.take("}").span })
    }

    fn block(&mut self) -> Parsed<Block<'a>> {
        let name = self.word("the name of a block, or }")?;
        if !self.eat(Token::Mark("{")) {
            return Err(self.expected("{ (variables and rules stand in a named block)"));
        }
        let mut block = Block { name, variables: Vec::new(), rules: Vec::new(), elements: Vec::new() };
        while !self.eat(Token::Mark("}")) {
            let first = self.word("var, a rule, an element or }")?;
            match (first.text, self.peek(0), self.peek(1)) {
                ("var", ..) => block.variables.push(self.variable()?),
                ("add" | "remove", Token::Word(text), _) => {
                    let symbol = self.take(text);
                    let change = if first.text == "add" { Change::Add } else { Change::Remove };
                    block.elements.push(self.element(symbol, change)?);
                }
                (_, Token::Mark(":"), Token::Text(_)) => block.elements.push(self.element(first, Change::Set)?),
                _ => block.rules.push(self.rule(first)?),
            }
        }
        Ok(block)
    }

    fn variable(&mut self) -> Parsed<Variable<'a>> {
        let name = self.word("the name of the variable")?;
        self.eat(Token::Mark("="));
        let first = self.span();
        let value = self.expression(0)?;
        Ok(Variable { name, value, span: Span { end: self.tokens[self.next - 1].1.end, ..first } })
    }

    fn element(&mut self, symbol: Name<'a>, change: Change) -> Parsed<Element<'a>> {
        self.eat(Token::Mark(":"));
        let mut choices = Vec::new();
        while matches!(self.peek(0), Token::Text(_)) {
            let mut models = Vec::new();
            while let Token::Text(text) = self.peek(0) {
                models.push(self.take(text));
            }
            choices.push(Choice { models, weight: self.after_colon()? });
        }
        if choices.is_empty() && change == Change::Add {
            return Err(self.expected("the name of a model in quotes"));
        }
        Ok(Element { symbol, change, choices })
    }

    fn after_colon(&mut self) -> Parsed<Option<Expression<'a>>> {
        if self.eat(Token::Mark(":")) { self.expression(0).map(Some) } else { Ok(None) }
    }

    fn rule(&mut self, symbol: Name<'a>) -> Parsed<Rule<'a>> {
        let parameters = self.words_after(Token::Mark("("), "the name of a parameter")?;
        if !parameters.is_empty() {
            self.expect(")")?;
        }
        let is_else = self.at(":") && self.peek(1) == Token::Word("else");
        self.next += 2 * usize::from(is_else);
        let condition = self.after_colon()?;
        self.expect("~>")?;
        Ok(Rule { symbol, parameters, condition, is_else, action: self.action()?, weight: self.after_colon()? })
    }

    fn action(&mut self) -> Parsed<Action<'a>> {
        self.deepen()?;
        let name =
            if self.at("{") { Name { text: "{", span: self.span() } } else { self.word("a command or a symbol")? };
        let command = Command::named(name.text).filter(|_| self.at("(") || self.at("{"));
        let arguments = self.arguments()?;
        let successors = match command {
            Some(_) if self.at("{") => self.successors()?,
            None | Some(Command::Insert | Command::Sign) => Vec::new(),
            Some(_) => vec![vec![self.action()?]],
        };
        self.depth -= 1;
        Ok(Action { name, is_command: command.is_some(), arguments, successors })
    }

    fn successors(&mut self) -> Parsed<Vec<Vec<Action<'a>>>> {
        self.expect("{")?;
        let mut successors = Vec::new();
        loop {
            let mut actions = vec![self.action()?];
            while matches!(self.peek(0), Token::Word(_) | Token::Mark("{")) {
                actions.push(self.action()?);
            }
            successors.push(actions);
            if self.eat(Token::Mark("}")) {
                return Ok(successors);
            }
            if !self.eat(Token::Mark("|")) {
                return Err(self.expected("| or }"));
            }
        }
    }

    fn arguments(&mut self) -> Parsed<Vec<Expression<'a>>> {
        let mut arguments = Vec::new();
        if !self.eat(Token::Mark("(")) || self.eat(Token::Mark(")")) {
            return Ok(arguments);
        }
        loop {
            let value = self.expression(0)?;
            let is_relative = self.peek(0) == Token::Word("r");
            arguments.push(if is_relative { Expression::Call(self.take("r"), vec![value]) } else { value });
            if self.eat(Token::Mark(")")) {
                return Ok(arguments);
            }
            if !self.eat(Token::Mark(",")) {
                return Err(self.expected("a comma or )"));
            }
        }
    }

    /// Reads operators that bind at least as tightly as those of `OPERATORS[level]`.
    fn expression(&mut self, level: usize) -> Parsed<Expression<'a>> {
        let (depth, before) = (self.depth, std::mem::replace(&mut self.deepest, self.depth));
        let mut left = self.operand()?;
        while let Token::Mark(mark) = self.peek(0)
            && let Some(found) = OPERATORS.iter().position(|marks| marks.contains(&mark))
            && found >= level
        {
            self.deepest += 1;
            self.deepen()?;
            let operator = self.take(mark);
            left = Expression::Call(operator, vec![left, self.expression(found + 1)?]);
        }
        (self.depth, self.deepest) = (depth, self.deepest.max(before));
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression<'a>> {
        self.deepen()?;
        let operand = match self.peek(0) {
            Token::Number(number) => Expression::Number(number, self.take("").span),
            Token::Text(text) => Expression::Text(self.take(text)),
            Token::Word(text) if self.peek(1) == Token::Mark("(") => {
                Expression::Call(self.take(text), self.arguments()?)
            }
            Token::Word(text) => Expression::Name(self.take(text)),
            Token::Mark(mark @ ("-" | "!")) => {
                let operator = self.take(if mark == "-" { "-" } else { "==" });
                Expression::Call(operator, vec![Expression::Number(0.0, operator.span), self.operand()?])
            }
            Token::Mark("(") => {
                self.next += 1;
                let inner = self.expression(0)?;
                self.expect(")")?;
                inner
            }
            _ => return Err(self.expected("a value")),
        };
        self.depth -= 1;
        Ok(operand)
    }
}
