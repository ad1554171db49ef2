//! A quest as JSON. The map for Tiled has the same entities.

use glam::IVec2;
use serde::Serialize;

use super::letter;
use super::picture::Stamp;
use crate::quest::{Actor, BuildingKind, Cell, Cover, Passage, QUEST_VERSION, Quest, Role, Story, TILE_METRES};

/// More than the JSON usually has for each entity, besides the two maps.
const BYTES_PER_ENTITY: usize = 120;

#[derive(Serialize)]
struct Node<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'static str>,
    children: Vec<Node<'a>>,
    /// Pairs of indices into `children`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    edges: Vec<[usize; 2]>,
}

#[derive(Serialize)]
struct Key<'a> {
    barrier: char,
    at: IVec2,
    kind: &'static str,
    name: &'a str,
    act: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    inside: Option<&'a str>,
}

#[derive(Serialize)]
struct Barrier<'a> {
    barrier: char,
    kind: &'static str,
    form: &'static str,
    name: &'a str,
    at: IVec2,
    /// The acts before and beyond it.
    acts: [usize; 2],
}

#[derive(Serialize)]
struct Portal {
    barrier: char,
    from: IVec2,
    to: IVec2,
}

#[derive(Serialize)]
struct Act<'a> {
    name: &'a str,
    at: IVec2,
}

#[derive(Serialize)]
struct Town<'a> {
    name: &'a str,
    r#type: &'a str,
    terrain: &'static str,
    tiles: &'a [IVec2],
}

#[derive(Serialize)]
struct Sidequest<'a> {
    task: &'static str,
    name: &'a str,
    giver: IVec2,
    targets: Vec<IVec2>,
}

#[derive(Default, Serialize)]
pub(super) struct Entity<'a> {
    pub kind: &'static str,
    pub at: IVec2,
    #[serde(skip_serializing_if = "str::is_empty")]
    pub name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<IVec2>,
    #[serde(skip_serializing_if = "Option::is_none")]
    door: Option<IVec2>,
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strength: Option<u8>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    holds: Vec<Entity<'a>>,
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    tile_metres: f32,
    story: Node<'a>,
    map: Vec<String>,
    terrain: Vec<String>,
    start: IVec2,
    goal: IVec2,
    barriers: Vec<Barrier<'a>>,
    keys: Vec<Key<'a>>,
    portals: Vec<Portal>,
    acts: Vec<Act<'a>>,
    towns: Vec<Town<'a>>,
    sidequests: Vec<Sidequest<'a>>,
    entities: Vec<Entity<'a>>,
}

fn node(story: &Story, index: usize) -> Node<'_> {
    let children = story.children[index].clone();
    let first = children.start;
    let edges = |child: usize| story.joins[child].iter().map(move |before| [before - first, child - first]);
    Node {
        name: &story.names[story.graph.nodes[index].symbol],
        kind: story.kinds[index].map(|kind| kind.name()),
        edges: children.clone().flat_map(edges).collect(),
        children: children.map(|child| node(story, child)).collect(),
    }
}

fn actor(actor: &Actor) -> Entity<'_> {
    let role = match actor.role {
        Role::Extra => None,
        Role::Key(_) => Some("key"),
        Role::Giver(_) => Some("giver"),
        Role::Aim(_) => Some("target"),
        Role::Guardian => Some("guardian"),
        Role::Treasure => Some("treasure"),
        Role::Goal => Some("goal"),
    };
    let strength = actor.foe.as_ref().map(|foe| foe.strength);
    Entity { kind: actor.kind.name(), at: actor.at, name: &actor.name, role, strength, ..Entity::default() }
}

/// The buildings, with all that is in them, and then whoever is out of doors.
pub(super) fn entities(quest: &Quest) -> Vec<Entity<'_>> {
    let mut entities = Vec::new();
    for building in &quest.buildings {
        let kind = if building.kind == BuildingKind::Dungeon { "dungeon" } else { "building" };
        let (size, door) = (Some(IVec2::splat(building.side)), Some(building.doorstep));
        entities.push(Entity { kind, at: building.at, name: &building.name, size, door, ..Entity::default() });
    }
    for found in &quest.actors {
        match found.inside {
            Some(building) => entities[building].holds.push(actor(found)),
            None => entities.push(actor(found)),
        }
    }
    entities
}

fn sign(cell: &Cell) -> char {
    match cell.is_passable() {
        true if cell.is_barrier => letter(usize::from(cell.land) - 1),
        true => '.',
        false => '#',
    }
}

pub fn json(quest: &Quest) -> String {
    let (mut entities, mut map, mut terrain) = (entities(quest), Vec::new(), Vec::new());
    // These two lists are most of a quest's memory, so neither is left to grow by doubling.
    let cells = || quest.cells.rows().flatten();
    entities
        .reserve_exact(cells().filter(|cell| matches!(cell.cover, Cover::Tree | Cover::Rock | Cover::Well)).count());
    let mut text = Vec::with_capacity(cells().count() * 21 / 10 + entities.capacity() * BYTES_PER_ENTITY);
    for (row, cells) in (0..).zip(quest.cells.rows()) {
        let (mut signs, mut grounds) = (String::with_capacity(cells.len()), String::with_capacity(cells.len()));
        for (column, cell) in (0..).zip(cells) {
            signs.push(sign(cell));
            grounds.push(Stamp::of_ground(cell).sign());
            let kind = match cell.cover {
                Cover::Tree => "tree",
                Cover::Rock => "rock",
                Cover::Well => "well",
                _ => continue,
            };
            entities.push(Entity { kind, at: IVec2::new(column, row), ..Entity::default() });
        }
        map.push(signs);
        terrain.push(grounds);
    }
    let (mut barriers, mut keys, mut portals) = (Vec::new(), Vec::new(), Vec::new());
    for (index, found) in quest.barriers.iter().enumerate() {
        let (barrier, key, passage) = (letter(index), &quest.actors[found.key], found.form.passage());
        let (form, acts) = (found.form.name(), [found.land, index + 1].map(|land| quest.act_of(land)));
        barriers.push(Barrier { barrier, kind: passage.name(), form, name: &found.symbol, at: found.at, acts });
        let (inside, act) = (key.inside.map(|building| &*quest.buildings[building].name), quest.act_of(key.land));
        keys.push(Key { barrier, at: key.at, kind: found.opener.name(), name: &key.name, act, inside });
        portals.extend((passage == Passage::Portal).then_some(Portal {
            barrier,
            from: found.ends[0],
            to: found.ends[1],
        }));
    }
    let towns = quest.towns.iter();
    let sidequests = quest.sidequests.iter().map(|side| Sidequest {
        task: side.task.name(),
        name: &quest.actors[side.aims[0]].name,
        giver: quest.actors[side.giver].at,
        targets: side.aims.iter().map(|&aim| quest.actors[aim].at).collect(),
    });
    let document = Document {
        version: QUEST_VERSION,
        tile_metres: TILE_METRES,
        story: node(&quest.story, 0),
        map,
        terrain,
        start: quest.start,
        goal: quest.actors[quest.goal].at,
        barriers,
        keys,
        portals,
        acts: quest.acts.iter().map(|act| Act { name: &act.name, at: act.at }).collect(),
        towns: towns
            .map(|it| Town { name: &it.name, r#type: &it.symbol, terrain: it.biome.name(), tiles: &it.tiles })
            .collect(),
        sidequests: sidequests.collect(),
        entities,
    };
    serde_json::to_writer(&mut text, &document).ok().and_then(|()| String::from_utf8(text).ok()).unwrap_or_default()
}
