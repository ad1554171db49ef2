//! A fight in turns. The enemy shows what it is about to do, and each of its moves has an answer that costs nothing, so
//! any enemy can be beaten with no gear at all. Gear shortens a fight and forgives mistakes.

use crate::random::{Rng, mix};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Strike,
    Parry,
    Dodge,
    Flee,
}

impl Move {
    pub fn named(name: &str) -> Option<Self> {
        let moves = [("strike", Self::Strike), ("parry", Self::Parry), ("dodge", Self::Dodge), ("flee", Self::Flee)];
        moves.into_iter().find(|known| known.0 == name).map(|known| known.1)
    }
}

/// What the enemy is about to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tell {
    Lunge,
    Crush,
    Reel,
}

impl Tell {
    pub const fn words(self) -> &'static str {
        match self {
            Self::Lunge => "It darts in with a quick lunge.",
            Self::Crush => "It rears up for a crushing blow.",
            Self::Reel => "It is off balance, and wide open.",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Encounter {
    /// An actor.
    pub enemy: usize,
    /// What is left, and what there was.
    pub health: (u8, u8),
    pub enemy_health: (u8, u8),
    pub tell: Tell,
    /// What the last turn did.
    pub report: &'static str,
    attack: u8,
    blow: u8,
    rng: Rng,
}

impl Encounter {
    /// `might` counts the visitor's weapons and pieces of armour.
    pub(super) fn new(enemy: usize, strength: u8, might: [u8; 2], seed: u32) -> Self {
        let ([weapons, armour], mut rng) = (might.map(|count| count.min(20)), Rng::new(mix(seed, enemy as u32)));
        let (health, enemy_health) = (10 + 2 * armour, 2 + 4 * strength);
        Self {
            enemy,
            health: (health, health),
            enemy_health: (enemy_health, enemy_health),
            tell: rng.pick(&[Tell::Lunge, Tell::Crush]),
            report: "Parry a lunge, dodge a crushing blow, and strike when it is open.",
            attack: 2 + weapons,
            blow: 1 + strength / 2,
            rng,
        }
    }

    pub(super) fn play(&mut self, chosen: Move) {
        let (dealt, taken, report) = match (chosen, self.tell) {
            (Move::Flee, _) => return,
            (Move::Strike, Tell::Reel) => (2, 0, "You strike home, twice as hard."),
            (Move::Strike, Tell::Lunge) => (1, 1, "You trade blows."),
            (Move::Strike, Tell::Crush) => (1, 2, "You land a hit, and are knocked flat."),
            (Move::Parry, Tell::Lunge) => (1, 0, "You turn the lunge aside and hit back."),
            (Move::Parry, Tell::Crush) => (0, 1, "The blow breaks through your guard."),
            (Move::Dodge, Tell::Crush) => (0, 0, "You step aside, and it stumbles past."),
            (Move::Dodge, Tell::Lunge) => (0, 1, "It is too quick, and catches you."),
            (_, Tell::Reel) => (0, 0, "You wait, and it finds its feet."),
        };
        self.enemy_health.0 = self.enemy_health.0.saturating_sub(dealt * self.attack);
        self.health.0 = self.health.0.saturating_sub(taken * self.blow);
        let has_stumbled = (chosen, self.tell) == (Move::Dodge, Tell::Crush);
        self.tell = if has_stumbled { Tell::Reel } else { self.rng.pick(&[Tell::Lunge, Tell::Crush]) };
        self.report = report;
    }
}
