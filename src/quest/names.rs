//! What places and people are called.

use crate::random::Rng;

const HEADS: [&str; 24] = [
    "Alder", "Bram", "Cinder", "Dun", "Elder", "Fal", "Gorse", "Harrow", "Iron", "Kestrel", "Lark", "Mallow", "Nether",
    "Oaken", "Pell", "Quill", "Raven", "Sorrel", "Thorn", "Umber", "Vesper", "Wren", "Yarrow", "Tarn",
];
const TAILS: [&str; 16] = [
    "ford", "wick", "stead", "holm", "combe", "gate", "haven", "by", "mere", "bury", "cross", "fold", "mouth", "dale",
    "worth", "hythe",
];
const PEOPLE: [&str; 32] = [
    "Ada", "Bertram", "Cora", "Dunstan", "Edda", "Finn", "Greta", "Hob", "Ilse", "Joss", "Kezia", "Lorne", "Maud",
    "Nils", "Odile", "Piers", "Runa", "Silas", "Tamsin", "Ulric", "Vera", "Wystan", "Yara", "Zeno", "Anouk", "Basil",
    "Dilys", "Emeric", "Freya", "Gil", "Hester", "Ivo",
];
/// It shares no factor with the number of names, so steps of this size meet each name once.
const STRIDE: usize = 85;

/// Gives out names, and repeats none until all are used.
pub struct Namer {
    place: usize,
    person: usize,
}

impl Namer {
    pub fn new(rng: &mut Rng) -> Self {
        Self { place: rng.below(HEADS.len() * TAILS.len()), person: rng.below(PEOPLE.len()) }
    }

    pub fn place(&mut self) -> String {
        self.place += STRIDE;
        [HEADS[self.place % HEADS.len()], TAILS[self.place / HEADS.len() % TAILS.len()]].concat()
    }

    pub fn person(&mut self) -> &'static str {
        self.person += STRIDE;
        PEOPLE[self.person % PEOPLE.len()]
    }
}

/// `OrcChief` or `orc_chief` as `orc chief`.
pub fn spoken(symbol: &str) -> String {
    let (mut words, mut follows_small) = (String::new(), false);
    for letter in symbol.chars() {
        if follows_small && letter.is_uppercase() {
            words.push(' ');
        }
        follows_small = letter.is_lowercase();
        words.extend(if letter == '_' { ' ' } else { letter }.to_lowercase());
    }
    words
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
