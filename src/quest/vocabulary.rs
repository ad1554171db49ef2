//! The words that rule files and exports use.

use crate::graph_grammar::Word;
use crate::shape_grammar::{Problem, suggestion};

/// The place of `word` among `names`.
pub(super) fn choose(word: &Word, names: &[&str]) -> Result<usize, Problem> {
    names.iter().position(|name| word.is(name)).ok_or_else(|| {
        let hint = suggestion(&word.text, &mut names.iter().copied());
        word.span.error(format!("expected one of {}, not {}{hint}", names.join(", "), word.text))
    })
}

macro_rules! words {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident $word:literal),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
            pub const NAMES: &[&str] = &[$($word,)*];

            pub const fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            pub fn read(word: &Word) -> Result<Self, Problem> {
                choose(word, Self::NAMES).map(|index| Self::ALL[index])
            }
        }
    )*};
}

words! {
    /// What an entry describes.
    Kind {
        Act "act", Town "town", Dungeon "dungeon", Sidequest "sidequest", Gate "gate", Portal "portal", Toll "toll",
        Building "building", Person "person", Enemy "enemy"
    }
    Biome { Grass "grass", Forest "forest", Sand "sand", Snow "snow", Swamp "swamp", Ash "ash" }
    /// The paper's three barriers (section 5.2.2).
    Passage { Gate "gate", Portal "portal", Toll "toll" }
    /// What a barrier looks like.
    Form {
        Door "door", Bridge "bridge", Thorns "thorns", Flames "flames", Mist "mist",
        Tunnel "tunnel", Ring "ring", Ferry "ferry",
        Water "water", Snow "snow", Swamp "swamp", Sand "sand"
    }
    /// What a barrier's key is.
    Opener { Item "item", Person "person", Skill "skill", Enemy "enemy" }
    /// What a side quest asks for.
    Task { Collect "collect", Fetch "fetch", Visit "visit", Defeat "defeat" }
    /// An enemy's body.
    Shape { Blob "blob", Brute "brute", Beast "beast", Lizard "lizard", Ghost "ghost", Dragon "dragon" }
    ActorKind { Person "person", Enemy "enemy", Chest "chest", Shrine "shrine", Pickup "pickup", Landmark "landmark" }
    BuildingKind { House "house", Shop "shop", Dungeon "dungeon" }
}

impl Form {
    pub const fn passage(self) -> Passage {
        match self {
            Self::Door | Self::Bridge | Self::Thorns | Self::Flames | Self::Mist => Passage::Gate,
            Self::Tunnel | Self::Ring | Self::Ferry => Passage::Portal,
            Self::Water | Self::Snow | Self::Swamp | Self::Sand => Passage::Toll,
        }
    }

    /// Whether water lies around it, and not mountains.
    pub const fn is_wet(self) -> bool {
        matches!(self, Self::Bridge | Self::Ferry | Self::Water | Self::Swamp)
    }

    /// What people call it.
    pub const fn title(self) -> &'static str {
        match self {
            Self::Door => "barred gate",
            Self::Bridge => "broken bridge",
            Self::Thorns => "wall of thorns",
            Self::Flames => "wall of fire",
            Self::Mist => "veil of mist",
            Self::Tunnel => "locked tunnel",
            Self::Ring => "stone ring",
            Self::Ferry => "ferry",
            Self::Water => "strait",
            Self::Snow => "snowfield",
            Self::Swamp => "mire",
            Self::Sand => "quicksand",
        }
    }
}
