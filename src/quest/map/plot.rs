//! What follows from a story before anything has a place: where its keys and its goal are kept, and each land's terrain
//! and area.

use crate::graph_grammar::SymbolId;
use crate::quest::content::{Content, Foe};
use crate::quest::rulebook::Rulebook;
use crate::quest::story::Story;
use crate::quest::vocabulary::{Biome, Kind, Shape, Task};
use crate::random::Rng;

/// Areas in tiles: of a land that holds nothing, and what each thing adds.
const OPEN_COUNTRY: f32 = 250.0;
const PER_TOWN: f32 = 90.0;
const PER_HOUSE: f32 = 34.0;
const PER_LAKE: f32 = 90.0;
const PER_DUNGEON: f32 = 220.0;
const PER_SIDEQUEST: f32 = 110.0;
const PER_KEY: f32 = 50.0;
const PER_CHARACTER: f32 = 14.0;

/// A land, and a dungeon among its holdings.
pub type Vault = (usize, usize);

pub struct Plot<'a> {
    pub book: &'a Rulebook,
    pub story: &'a Story,
    /// By land.
    pub areas: Vec<f32>,
    pub biomes: Vec<Biome>,
    /// The town whose enemies roam it.
    pub settings: Vec<Option<&'a Content>>,
    /// Whether the way to the end runs through it.
    pub leads_on: Vec<bool>,
    /// By land and holding: how many plain houses a town has.
    pub houses: Vec<Vec<usize>>,
    /// By barrier: the dungeon that keeps its key. With none, the key lies in the land before it.
    pub vaults: Vec<Option<Vault>>,
    pub last_dungeon: Option<Vault>,
}

impl<'a> Plot<'a> {
    pub fn new(book: &'a Rulebook, story: &'a Story, rng: &mut Rng) -> Self {
        let lands = story.lands.len();
        let mut plot = Self {
            book,
            story,
            areas: vec![OPEN_COUNTRY; lands],
            biomes: Vec::new(),
            settings: Vec::new(),
            leads_on: vec![false; lands],
            houses: Vec::new(),
            vaults: Vec::new(),
            last_dungeon: None,
        };
        let before = |land: &usize| Some(story.crossings[land.checked_sub(1)?].from);
        std::iter::successors(Some(story.last_land), before).for_each(|land| plot.leads_on[land] = true);
        let finals = plot.holdings(story.last_land, Kind::Dungeon).filter(|(_, dungeon)| dungeon.is_final);
        plot.last_dungeon = finals.last().map(|(index, _)| (story.last_land, index));

        for land in 0..lands {
            plot.measure(land, rng);
            let same_act = before(&land).filter(|&before| story.lands[before].act == story.lands[land].act);
            let town = plot.holdings(land, Kind::Town).next().map(|town| town.1);
            let setting = town.or(same_act.and_then(|before| plot.settings[before]));
            let dungeon = plot.holdings(land, Kind::Dungeon).find_map(|dungeon| dungeon.1.terrain);
            let inherited = before(&land).map(|before| plot.biomes[before]);
            let biome = setting.map_or(dungeon.or(inherited), |town| town.terrain);
            plot.biomes.push(biome.unwrap_or(Biome::Grass));
            plot.settings.push(setting);
        }

        // Lands up to a barrier's own index are reached without it, since each key is kept before its barrier.
        let mut free: Vec<Vault> = Vec::new();
        for (index, crossing) in story.crossings.iter().enumerate() {
            let dungeons = plot.holdings(index, Kind::Dungeon).map(|(holding, _)| (index, holding));
            free.extend(dungeons.filter(|&vault| Some(vault) != plot.last_dungeon));
            let act = story.lands[crossing.from].act;
            let latest = free.iter().rposition(|vault| story.lands[vault.0].act == act);
            plot.vaults.push(latest.map(|at| free.remove(at)));
            plot.areas[crossing.from] += PER_KEY;
        }
        plot
    }

    fn measure(&mut self, land: usize, rng: &mut Rng) {
        let mut houses = Vec::new();
        for holding in &self.story.lands[land].holdings {
            let content = self.content(holding.symbol);
            let count = rng.between(content.houses[0] as i32, content.houses[1] as i32);
            houses.push(count as usize);
            self.areas[land] += match content.kind {
                Kind::Town => PER_TOWN + PER_HOUSE * count as f32 + if content.has_lake { PER_LAKE } else { 0.0 },
                Kind::Dungeon => PER_DUNGEON,
                Kind::Sidequest if content.task == Task::Fetch => PER_SIDEQUEST + PER_DUNGEON / 2.0,
                Kind::Sidequest => PER_SIDEQUEST + 4.0 * f32::from(content.count),
                Kind::Building => PER_HOUSE,
                _ => PER_CHARACTER,
            };
        }
        self.houses.push(houses);
    }

    pub fn content(&self, symbol: SymbolId) -> &'a Content {
        self.book.contents[symbol].as_ref().expect("a story holds only symbols that have content")
    }

    /// A land's holdings of one kind, each with its index.
    pub fn holdings(&self, land: usize, kind: Kind) -> impl Iterator<Item = (usize, &'a Content)> + use<'a> {
        let (book, holdings) = (self.book, self.story.lands[land].holdings.iter().enumerate());
        let contents = holdings.filter_map(|(index, holding)| Some((index, book.contents[holding.symbol].as_ref()?)));
        contents.filter(move |(_, content)| content.kind == kind)
    }

    /// One of the enemies that `content` names, or else one that may be met anywhere.
    pub fn foe(content: Option<&Content>, choose: impl FnOnce(usize) -> usize) -> Foe {
        match content.map(|content| &content.enemies[..]) {
            None | Some([]) => Foe { name: "slime".into(), shape: Shape::Blob, colour: 0x5c9440, strength: 1 },
            Some(foes) => foes[choose(foes.len())].clone(),
        }
    }
}
