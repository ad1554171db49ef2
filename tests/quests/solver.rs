//! Plays a quest from its exported JSON alone. It uses nothing of the library.

use serde::Deserialize;

pub type At = [usize; 2];

#[derive(Deserialize)]
pub struct Key {
    pub barrier: char,
    pub at: At,
    pub kind: String,
    pub act: usize,
}

#[derive(Deserialize)]
pub struct Barrier {
    pub barrier: char,
    pub kind: String,
    pub acts: [usize; 2],
}

#[derive(Deserialize)]
pub struct Portal {
    pub barrier: char,
    pub from: At,
    pub to: At,
}

#[derive(Deserialize)]
pub struct Act {
    pub at: At,
}

#[derive(Deserialize)]
pub struct Town {
    pub terrain: String,
    pub tiles: Vec<At>,
}

#[derive(Deserialize)]
pub struct Sidequest {
    pub giver: At,
    pub targets: Vec<At>,
}

#[derive(Deserialize)]
pub struct Entity<'a> {
    pub kind: &'a str,
    pub at: At,
    pub size: Option<At>,
    pub door: Option<At>,
}

#[derive(Deserialize)]
pub struct Export<'a> {
    pub map: Vec<&'a str>,
    pub terrain: Vec<&'a str>,
    pub start: At,
    pub goal: At,
    pub barriers: Vec<Barrier>,
    pub keys: Vec<Key>,
    pub portals: Vec<Portal>,
    pub acts: Vec<Act>,
    pub towns: Vec<Town>,
    pub sidequests: Vec<Sidequest>,
    #[serde(borrow)]
    pub entities: Vec<Entity<'a>>,
}

/// The map as areas of like tiles, and which of them touch.
pub struct Solver<'a> {
    export: &'a Export<'a>,
    width: usize,
    tiles: Vec<char>,
    area_of: Vec<u32>,
    /// Each area's sign, its number of tiles, and its neighbours.
    pub areas: Vec<(char, usize, Vec<usize>)>,
}

impl<'a> Solver<'a> {
    pub fn new(export: &'a Export) -> Self {
        // A wall around the map spares the checks of its edges.
        let width = export.map[0].chars().count() + 1;
        let mut tiles = vec!['#'; width];
        for row in &export.map {
            tiles.extend(row.chars());
            tiles.push('#');
            assert_eq!(tiles.len() % width, 0, "the rows differ in length");
        }
        tiles.resize(tiles.len() + width, '#');
        let (mut area_of, mut areas) = (vec![u32::MAX; tiles.len()], Vec::<(char, usize, Vec<usize>)>::new());
        for first in 0..tiles.len() {
            if tiles[first] == '#' || area_of[first] != u32::MAX {
                continue;
            }
            let (area, mut stack) = (areas.len(), vec![first]);
            areas.push((tiles[first], 0, Vec::new()));
            area_of[first] = area as u32;
            while let Some(tile) = stack.pop() {
                areas[area].1 += 1;
                for next in [tile - 1, tile + 1, tile - width, tile + width] {
                    if area_of[next] == u32::MAX && tiles[next] == tiles[first] {
                        area_of[next] = area as u32;
                        stack.push(next);
                    } else if (area_of[next] as usize) < area {
                        areas[area].2.push(area_of[next] as usize);
                        areas[area_of[next] as usize].2.push(area);
                    }
                }
            }
        }
        Self { export, width, tiles, area_of, areas }
    }

    pub fn sign(&self, [column, row]: At) -> char {
        self.tiles[(row + 1) * self.width + column]
    }

    pub fn area(&self, at @ [column, row]: At) -> usize {
        assert_ne!(self.sign(at), '#', "{at:?} cannot be walked on");
        self.area_of[(row + 1) * self.width + column] as usize
    }

    /// Which areas a player reaches who takes every key that they come to, except `withheld`.
    pub fn play(&self, withheld: Option<char>) -> Vec<bool> {
        let mut reached = vec![false; self.areas.len()];
        reached[self.area(self.export.start)] = true;
        loop {
            let found = self.export.keys.iter().filter(|key| reached[self.area(key.at)]);
            let held: Vec<char> = found.map(|key| key.barrier).filter(|&key| Some(key) != withheld).collect();
            let mut next = reached.clone();
            for (area, (sign, _, neighbours)) in self.areas.iter().enumerate() {
                next[area] |= (*sign == '.' || held.contains(sign)) && neighbours.iter().any(|&other| next[other]);
            }
            for portal in self.export.portals.iter().filter(|portal| held.contains(&portal.barrier)) {
                let [from, to] = [portal.from, portal.to].map(|end| self.area(end));
                (next[from], next[to]) = (next[from] || next[to], next[from] || next[to]);
            }
            if next == reached {
                return reached;
            }
            reached = next;
        }
    }
}

/// Checks every promise of an exported quest. `is_chain` says that each act lies beyond all earlier ones.
pub fn check(export: &Export, is_chain: bool) -> Result<(), String> {
    let solver = Solver::new(export);
    let require = |holds: bool, promise: &str| if holds { Ok(()) } else { Err(promise.to_owned()) };

    let reached = solver.play(None);
    require(reached[solver.area(export.goal)], "the goal can be reached")?;
    require(reached.iter().all(|&it| it), "every free tile can be reached")?;
    let errands = export.sidequests.iter().flat_map(|side| side.targets.iter().chain([&side.giver]));
    let doors = export.entities.iter().filter_map(|entity| entity.door.as_ref());
    require(errands.chain(doors).all(|&at| solver.sign(at) == '.'), "side quests and doors are on free tiles")?;

    require(export.keys.len() == export.barriers.len(), "each barrier has a key")?;
    for (barrier, key) in export.barriers.iter().zip(&export.keys) {
        let without = solver.play(Some(key.barrier));
        let [before, beyond] = barrier.acts;
        require(without[solver.area(key.at)], "a key is on the near side of its barrier")?;
        let own: Vec<_> = solver.areas.iter().enumerate().filter(|(_, area)| area.0 == barrier.barrier).collect();
        let barred = without.iter().enumerate().filter(|&(area, &it)| !it && solver.areas[area].0 == '.').count();
        require(barred > 0, "a barrier bars something")?;
        let sizes: Vec<usize> = own.iter().map(|(_, area)| area.1).collect();
        let portal = export.portals.iter().find(|portal| portal.barrier == barrier.barrier);
        let is_distant = |it: &Portal| it.from[0].abs_diff(it.to[0]) + it.from[1].abs_diff(it.to[1]) > 16;
        match (&*barrier.kind, &sizes[..]) {
            ("gate", [1]) => {}
            ("toll", [size]) if *size > 3 => {}
            ("portal", []) if portal.is_some_and(is_distant) => {}
            _ => return Err(format!("a {} cannot have tiles {sizes:?}", barrier.kind)),
        }
        require(key.act == before, "a key lies in the act before its barrier")?;
        if is_chain {
            let later = export.acts[before + 1..].iter().map(|act| act.at).chain([export.goal]);
            require(later.into_iter().all(|at| !without[solver.area(at)]), "no act is reached without earlier keys")?;
            require(beyond - before <= 1, "acts are in order")?;
            // With the key into its act withheld, this one is out of reach: so it lies in no earlier act.
            if let Some(entry) = export.barriers.iter().find(|it| it.acts[1] == before && it.acts[0] != before) {
                require(!solver.play(Some(entry.barrier))[solver.area(key.at)], "a key lies in no earlier act")?;
            }
        }
    }

    let (mut is_town, mut is_taken) = (vec![false; solver.tiles.len()], vec![false; solver.tiles.len()]);
    for town in &export.towns {
        let own = if town.terrain == "snow" {
            b'n'
        } else if town.terrain == "swamp" {
            b'w'
        } else {
            town.terrain.as_bytes()[0]
        };
        for &[column, row] in &town.tiles {
            require(!std::mem::replace(&mut is_town[row * solver.width + column], true), "towns do not overlap")?;
            let ground = export.terrain[row].as_bytes()[column];
            require(ground == own || b"=+b".contains(&ground), "terrain matches the town's type")?;
        }
    }
    for entity in &export.entities {
        let ([column, row], [width, height]) = (entity.at, entity.size.unwrap_or([1, 1]));
        let is_solid = matches!(entity.kind, "building" | "dungeon" | "tree" | "rock" | "well");
        for index in 0..width * height {
            let at = [column + index % width, row + index / width];
            let tile = at[1] * solver.width + at[0];
            require(!std::mem::replace(&mut is_taken[tile], true), "nothing overlaps")?;
            require(!(is_town[tile] && matches!(entity.kind, "enemy" | "dungeon")), "no enemy stands in a town")?;
            require(solver.sign(at) == if is_solid { '#' } else { '.' }, "only what is solid blocks its tile")?;
            require(!b"~^".contains(&export.terrain[at[1]].as_bytes()[at[0]]), "all stands on land")?;
        }
    }
    require(!is_taken[export.start[1] * solver.width + export.start[0]], "nothing stands on the start")
}
