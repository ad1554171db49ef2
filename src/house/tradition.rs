//! A rule file, read as a way of building houses.

use super::block::{has, members, millimetres};
use crate::graph_grammar::{Entry, Grammar, Property, Rules, SymbolId};
use crate::interior::RoomType;
use crate::shape_grammar::{Diagnostic, Problem, Span, StyleFile, suggestion};

/// The names that every house file has, from symbol 1 on: measures first.
const KNOWN: [&str; 10] =
    ["area", "storeys", "private_spare", "house", "room", "Public", "Private", "Upstairs", "stairs", "garage"];
pub(super) const AREA: SymbolId = 1;
pub(super) const STOREYS: SymbolId = 2;
pub(super) const PRIVATE_SPARE: SymbolId = 3;
const HOUSE: SymbolId = 4;
/// A public room that has no type yet.
pub(super) const ROOM: SymbolId = 5;
pub(super) const PUBLIC: SymbolId = 6;
pub(super) const PRIVATE: SymbolId = 7;
pub(super) const UPSTAIRS: SymbolId = 8;
pub(super) const STAIRS: SymbolId = 9;
pub(super) const GARAGE: SymbolId = 10;

/// The floor areas that the sizes in a file are meant for, in square metres.
const USUAL_AREAS: [f32; 2] = [68.0, 240.0];
const MAX_KINDS: usize = 64;
const PROPERTIES: [&str; 14] = [
    "public", "private", "stick_on", "entry", "window", "narrow", "open", "as", "area", "width", "count", "must",
    "may", "weight",
];

/// A type of room, as its entry describes it. Sets of kinds are bits, by their index in [`Tradition::kinds`].
#[derive(Clone, Debug)]
pub struct RoomKind {
    pub symbol: SymbolId,
    /// How it is furnished.
    pub room_type: RoomType,
    pub is_private: bool,
    /// For a stick-on room, the chance that a room which may have one gets one.
    pub stick_on: Option<f32>,
    /// Whether the front door may open into it.
    pub is_entry: bool,
    pub needs_window: bool,
    /// Whether it may be longer than 2:1.
    pub is_narrow: bool,
    /// Two open rooms have no door between them.
    pub is_open: bool,
    /// The least and the most, in square metres.
    pub area: [f32; 2],
    /// The least distance between the middles of its partitions.
    pub width_mm: i32,
    pub count: [f32; 2],
    /// It needs a neighbour of each of these kinds.
    pub must: u64,
    /// The kinds that it may be entered from.
    pub may: u64,
    pub weight: f32,
}

impl RoomKind {
    /// The area that it presses towards, before the house's own scale.
    pub fn usual_area(&self) -> f32 {
        (self.area[0] * self.area[1]).sqrt()
    }
}

#[derive(Clone, Debug)]
pub struct Tradition {
    pub file: StyleFile,
    pub grammar: Grammar,
    pub kinds: Vec<RoomKind>,
    /// The styles of the houses that it plans. Empty for all.
    pub styles: Vec<String>,
    /// Public over private area, in a small house and in one of average size or more.
    pub ratio: [f32; 2],
    /// The kinds that a `room` may become: the public ones that no rule names.
    pub(super) untyped: u64,
    pub(super) kind_of: Vec<Option<usize>>,
}

impl Tradition {
    pub fn read(file: StyleFile) -> Result<Self, Diagnostic> {
        Self::compile(&file).map_err(|problem| problem.located(std::slice::from_ref(&file)))
    }

    pub fn name_of(&self, kind: usize) -> &str {
        &self.grammar.rules.symbols[self.kinds[kind].symbol].name
    }

    pub fn has_rule(&self, symbol: SymbolId) -> bool {
        !self.grammar.rules.symbols[symbol].alternatives.is_empty()
    }

    /// Whether rooms of two kinds may share a door.
    pub fn may_join(&self, a: usize, b: usize) -> bool {
        has(self.kinds[a].may, b) || has(self.kinds[b].may, a)
    }

    fn compile(file: &StyleFile) -> Result<Self, Problem> {
        let rules = Rules::parse(&file.text, &KNOWN)?;
        let (mut kind_of, mut rooms) = (vec![None; rules.symbols.len()], Vec::new());
        let (mut styles, mut ratio) = (Vec::new(), [1.0, 1.5]);
        for entry in &rules.entries {
            let symbol = &rules.symbols[entry.symbol];
            if entry.symbol == HOUSE {
                for property in &entry.properties {
                    match &*property.key.text.to_ascii_lowercase() {
                        "styles" => styles.extend(property.values.iter().map(|word| word.text.clone())),
                        "ratio" => ratio = property.range(0.2, 5.0)?,
                        _ => return Err(property.key.span.error("a house has only styles and ratio")),
                    }
                }
            } else if entry.symbol < STAIRS || !symbol.alternatives.is_empty() {
                return Err(symbol.span.error(format!("{} cannot be a type of room: the name is taken", symbol.name)));
            } else if rooms.len() == MAX_KINDS {
                return Err(symbol.span.error(format!("a file may have at most {MAX_KINDS} types of room")));
            } else {
                kind_of[entry.symbol] = Some(rooms.len());
                rooms.push(entry);
            }
        }
        let kinds = rooms.iter().map(|entry| read_kind(entry, &rules, &kind_of)).collect::<Result<Vec<_>, _>>()?;
        rules.check(HOUSE, &|symbol| symbol == ROOM || kind_of[symbol].is_some())?;
        for (index, symbol) in rules.symbols.iter().enumerate().take(GARAGE + 1) {
            match (index, symbol.alternatives.is_empty()) {
                (PUBLIC | PRIVATE, true) => {
                    return Err(Span::default().error(format!("there is no rule {}", symbol.name)));
                }
                (PUBLIC | PRIVATE | UPSTAIRS, _) | (_, true) => {}
                _ => return Err(symbol.span.error(format!("{} cannot have a rule: the name is taken", symbol.name))),
            }
        }
        let upstairs = &rules.symbols[UPSTAIRS];
        if !upstairs.alternatives.is_empty() && kind_of[STAIRS].is_none() {
            return Err(upstairs.span.error("Upstairs needs an entry for stairs"));
        }

        let is_named =
            |symbol| rules.symbols.iter().flat_map(|it| &it.alternatives).any(|it| it.nodes.contains(&symbol));
        let is_untyped =
            |it: &RoomKind| !it.is_private && it.stick_on.is_none() && it.symbol > GARAGE && !is_named(it.symbol);
        let untyped = kinds.iter().rev().fold(0, |set, kind| set << 1 | u64::from(is_untyped(kind)));
        if !kinds.iter().any(|kind| kind.is_entry && !kind.is_private) {
            return Err(rules.symbols[PUBLIC].span.error("no public type of room is an entry"));
        }
        let grammar = grammar(rules.clone(), &kinds, &kind_of, untyped)?;
        Ok(Self { file: file.clone(), grammar, kinds, styles, ratio, untyped, kind_of })
    }

    /// The same rules with rooms in proportion to a house of `area`, if that is outside the usual.
    pub(super) fn scaled_to(&self, area: f32) -> Option<Self> {
        let scale = Some(area / area.clamp(USUAL_AREAS[0], USUAL_AREAS[1])).filter(|&scale| scale != 1.0)?;
        let mut scaled = self.clone();
        for kind in scaled.kinds.iter_mut().filter(|kind| kind.symbol > GARAGE) {
            // Small rooms are as narrow as they can be already, so in a small house they keep their greatest area.
            kind.area = [kind.area[0] * scale, kind.area[1] * scale.max(1.0)];
            kind.width_mm = kind.width_mm.min(((kind.width_mm as f32 * scale.sqrt()) as i32).max(2000));
        }
        let grammar = grammar(self.grammar.rules.clone(), &scaled.kinds, &self.kind_of, self.untyped).ok()?;
        Some(Self { grammar, ..scaled })
    }
}

/// A room costs its usual area, and one that has no type yet the mean of those that it could have.
fn grammar(rules: Rules, kinds: &[RoomKind], kind_of: &[Option<usize>], untyped: u64) -> Result<Grammar, Problem> {
    let areas = members(untyped).map(|kind| kinds[kind].usual_area());
    let room_area = (areas.sum::<f32>() / untyped.count_ones() as f32).max(1.0);
    Grammar::new(rules, &|symbol| match kind_of[symbol] {
        Some(kind) => (kinds[kind].usual_area(), kinds[kind].count[1]),
        None => (room_area, members(untyped).map(|kind| kinds[kind].count[1]).sum()),
    })
}

fn read_kind(entry: &Entry, rules: &Rules, kind_of: &[Option<usize>]) -> Result<RoomKind, Problem> {
    let symbol = &rules.symbols[entry.symbol];
    // Lifts, stairs and roofs are more than furniture.
    let furnished =
        || RoomType::ALL.iter().filter(|it| !matches!(it, RoomType::Lift | RoomType::Stairwell | RoomType::Roof));
    let named = |name: &str| furnished().copied().find(|known| known.name().eq_ignore_ascii_case(name));
    let kinds = |property: &Property| {
        property.values.iter().try_fold(0, |set, word| {
            match rules.find(&word.text).and_then(|symbol| kind_of[symbol]) {
                Some(kind) => Ok(set | 1 << kind),
                None => {
                    let mut known = rules.entries.iter().map(|entry| rules.symbols[entry.symbol].name.as_str());
                    Err(word.span.error(format!(
                        "{} is not a type of room{}",
                        word.text,
                        suggestion(&word.text, &mut known)
                    )))
                }
            }
        })
    };
    let is_stairs = entry.symbol == STAIRS;
    let mut room_type = named(&symbol.name);
    let mut kind = RoomKind {
        symbol: entry.symbol,
        room_type: RoomType::Stairwell,
        is_private: false,
        stick_on: None,
        is_entry: false,
        needs_window: false,
        is_narrow: is_stairs,
        is_open: false,
        area: if is_stairs { [4.0, 11.0] } else { [0.0; 2] },
        width_mm: 2400,
        count: [0.0, 64.0],
        must: 0,
        may: 0,
        weight: 1.0,
    };
    for property in &entry.properties {
        let (key, values) = (&property.key, &property.values);
        let flag = || match values.first() {
            Some(extra) => Err(extra.span.error(format!("expected ; after {}", key.text))),
            None => Ok(true),
        };
        match &*key.text.to_ascii_lowercase() {
            "public" => kind.is_private = !flag()?,
            "private" => kind.is_private = flag()?,
            "stick_on" => kind.stick_on = Some(property.number(0.0, 1.0)?),
            "entry" => kind.is_entry = flag()?,
            "window" => kind.needs_window = flag()?,
            "narrow" => kind.is_narrow = flag()?,
            "open" => kind.is_open = flag()?,
            "as" => {
                let [word] = &values[..] else { return Err(key.span.error("as takes one name")) };
                let hint = suggestion(&word.text, &mut furnished().map(|known| known.name()));
                let unknown = || word.span.error(format!("no room is furnished as {}{hint}", word.text));
                room_type = Some(named(&word.text).ok_or_else(unknown)?);
            }
            "area" => kind.area = property.range(0.5, 1000.0)?,
            "width" => kind.width_mm = millimetres(property.number(0.75, 20.0)?),
            "count" => kind.count = property.range(0.0, 64.0)?,
            "must" => kind.must |= kinds(property)?,
            "may" => kind.may |= kinds(property)?,
            "weight" => kind.weight = property.number(0.001, 1000.0)?,
            other => {
                let hint = suggestion(other, &mut PROPERTIES.into_iter());
                return Err(key.span.error(format!("a room has no property {}{hint}", key.text)));
            }
        }
    }
    let lacks = |what: &str| symbol.span.error(format!("{} needs {what}", symbol.name));
    if kind.area[1] == 0.0 {
        return Err(lacks("an area, such as: area 9 to 16"));
    }
    if !is_stairs {
        kind.room_type = room_type.ok_or_else(|| lacks("a way to be furnished, such as: as study"))?;
    }
    kind.may |= kind.must;
    Ok(kind)
}
