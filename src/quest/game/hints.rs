//! What is said. All of it follows from the story, the map and the visitor's deeds.

use glam::IVec2;

use super::{Deed, Game};
use crate::quest::{ActorKind, BuildingKind, Form, Opener, Passage, Role, TILE_METRES, Task};

const WEAPONS: [&str; 4] = ["iron sword", "ash spear", "silver dagger", "war axe"];
const ARMOUR: [&str; 4] = ["leather coat", "oak shield", "steel helm", "warding charm"];

/// What a person has to tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// Where the key of a barrier is, and where the barrier is.
    Key(usize),
    Barrier(usize),
    Goal,
    Sidequest(usize),
    /// A building.
    Dungeon(usize),
    Fighting,
    Lore,
}

/// The way from one tile to another, such as "120 paces to the north-east".
fn bearing(from: IVec2, to: IVec2) -> String {
    let way = to - from;
    let north_south = (way.y.abs() * 5 > way.x.abs() * 2).then_some(if way.y < 0 { "north" } else { "south" });
    let east_west = (way.x.abs() * 5 > way.y.abs() * 2).then_some(if way.x < 0 { "west" } else { "east" });
    let compass = north_south.into_iter().chain(east_west).collect::<Vec<_>>().join("-");
    match (way.as_vec2().length() * TILE_METRES / 20.0).round() as u32 {
        0 => "close by".into(),
        scores => format!("some {} paces to the {compass}", scores * 20),
    }
}

impl Game {
    /// The people of a land share out what there is to know in it, what matters most first.
    pub(super) fn topic(&self, speaker: usize) -> Topic {
        let (quest, land) = (self.quest(), self.quest().actors[speaker].land);
        let is_here = |other: usize| quest.act_of(other) == quest.act_of(land);
        let barriers = (0..quest.barriers.len()).filter(|&index| is_here(quest.barriers[index].land));
        let mut topics: Vec<Topic> = barriers.flat_map(|index| [Topic::Key(index), Topic::Barrier(index)]).collect();
        topics.push(Topic::Goal);
        let sidequests = quest.sidequests.iter().enumerate().filter(|(_, side)| quest.actors[side.giver].land == land);
        topics.extend(sidequests.map(|(index, _)| Topic::Sidequest(index)));
        topics.push(Topic::Fighting);
        let dungeons =
            quest.buildings.iter().enumerate().filter(|(_, it)| it.kind == BuildingKind::Dungeon && is_here(it.land));
        topics.extend(dungeons.map(|(index, _)| Topic::Dungeon(index)).chain([Topic::Lore]));
        let earlier = quest.actors[..speaker]
            .iter()
            .filter(|it| (it.kind, it.role, it.land) == (ActorKind::Person, Role::Extra, land));
        topics[earlier.count() % topics.len()]
    }

    /// Where an actor is, as told from a tile.
    pub(super) fn whereabouts(&self, actor: usize, from: IVec2) -> String {
        let (quest, found) = (self.quest(), &self.quest().actors[actor]);
        let town = quest.towns.iter().find(|town| town.land == found.land && town.tiles.contains(&found.at));
        match (found.inside, town) {
            (Some(building), _) => format!("in {}, {}", quest.buildings[building].name, bearing(from, found.at)),
            (None, Some(town)) => format!("in {}, {}", town.name, bearing(from, found.at)),
            (None, None) => format!("out in the wilds, {}", bearing(from, found.at)),
        }
    }

    /// The name of what lies beyond a barrier.
    pub(super) fn beyond(&self, barrier: usize) -> String {
        let (quest, land) = (self.quest(), barrier + 1);
        let town = quest.towns.iter().find(|town| town.land == land).map(|town| &town.name);
        let named = quest.buildings.iter().find(|it| it.land == land && !it.name.is_empty()).map(|it| &it.name);
        town.or(named).map_or_else(|| "the land beyond".into(), String::clone)
    }

    pub(super) fn hint(&self, speaker: usize) -> String {
        let (quest, from) = (self.quest(), self.quest().actors[speaker].at);
        match self.topic(speaker) {
            Topic::Key(index) => {
                let barrier = &quest.barriers[index];
                let (key, title, place) =
                    (&quest.actors[barrier.key].name, barrier.form.title(), self.whereabouts(barrier.key, from));
                match barrier.opener {
                    Opener::Item => format!("Nobody gets past the {title} without the {key}. It was left {place}."),
                    Opener::Person => format!("Only the {key} can get you past the {title}. Look {place}."),
                    Opener::Skill => format!("The {title} gives way to the {key}. A shrine teaches it, {place}."),
                    Opener::Enemy => format!("The {title} will hold as long as the {key} lives. Its lair is {place}."),
                }
            }
            Topic::Barrier(index) => {
                let (barrier, beyond) = (&quest.barriers[index], self.beyond(index));
                format!(
                    "Bound for {beyond}? The only way is by the {}, {}.",
                    barrier.form.title(),
                    bearing(from, barrier.at)
                )
            }
            Topic::Goal => {
                let (goal, place) = (&quest.actors[quest.goal], self.whereabouts(quest.goal, from));
                match goal.kind {
                    ActorKind::Enemy => {
                        format!("The roads were shut on the word of the {}, who sits {place}.", goal.name)
                    }
                    _ => format!("The roads have been shut since the {} went out. It stands {place}.", goal.name),
                }
            }
            Topic::Sidequest(index) => {
                let giver = &quest.actors[quest.sidequests[index].giver];
                format!("{} is looking for help, and pays in good gear. Ask {}.", giver.name, bearing(from, giver.at))
            }
            Topic::Dungeon(index) => {
                let guardian = quest.actors.iter().find(|it| it.inside == Some(index) && it.role == Role::Guardian);
                let (dungeon, guardian) = (&quest.buildings[index], guardian.map_or("dark", |it| &it.name));
                let way = bearing(from, dungeon.doorstep);
                format!("{} stands {way}. What it keeps is warded until the {guardian} falls.", dungeon.name)
            }
            Topic::Fighting => "Watch before you swing. Parry a lunge, dodge a crushing blow, then strike.".into(),
            Topic::Lore => {
                "Nothing with teeth comes into a town. And your map will bring you back to any that you know.".into()
            }
        }
    }

    /// What a side quest asks for, in a few words.
    pub(super) fn task(&self, side: usize) -> String {
        let found = &self.quest().sidequests[side];
        let name = &self.quest().actors[found.aims[0]].name;
        match found.task {
            Task::Collect => format!("gather {} baskets of {name}", found.aims.len()),
            Task::Fetch => format!("bring back the {name}"),
            Task::Visit => format!("find the {name}"),
            Task::Defeat => format!("beat the {name}"),
        }
    }

    /// What the giver of a side quest says.
    pub(super) fn request(&self, side: usize) -> String {
        let (quest, found) = (self.quest(), &self.quest().sidequests[side]);
        let reward = self.gear(found.giver).0;
        match found.aims.iter().find(|&&aim| !self.has(Deed::Done(aim))) {
            Some(&aim) => {
                let place = self.whereabouts(aim, quest.actors[found.giver].at);
                format!("Would you {} for me? Look {place}. My {reward} is yours if you do.", self.task(side))
            }
            None => format!("You did it, and I thank you. The {reward} is yours."),
        }
    }

    /// The gear that a giver or a chest of treasure has, and whether that is a weapon. They take turns.
    pub(super) fn gear(&self, actor: usize) -> (&'static str, bool) {
        let rank =
            self.quest().actors[..actor].iter().filter(|it| matches!(it.role, Role::Giver(_) | Role::Treasure)).count();
        ([WEAPONS, ARMOUR][rank % 2][rank / 2 % WEAPONS.len()], rank % 2 == 0)
    }

    /// What follows from taking, meeting or beating an actor.
    pub(super) fn outcome(&self, actor: usize) -> String {
        let (quest, found) = (self.quest(), &self.quest().actors[actor]);
        let name = &found.name;
        match found.role {
            Role::Key(index) => {
                let (barrier, title) = (&quest.barriers[index], quest.barriers[index].form.title());
                let way = bearing(found.at, barrier.at);
                match barrier.opener {
                    Opener::Item => format!("The {name} is yours. It will get you past the {title}, {way}."),
                    Opener::Person => format!("“The {title}? I can see to that. It is {way}. Lead on.”"),
                    Opener::Skill => format!("You have learnt the {name}. Try it at the {title}, {way}."),
                    Opener::Enemy => format!("The {name} falls, and the {title} bars you no more. It is {way}."),
                }
            }
            Role::Aim(side) => {
                let side = &quest.sidequests[side];
                match side.aims.iter().filter(|&&aim| !self.has(Deed::Done(aim))).count() {
                    0 => format!("That is done. {} will want to hear of it.", quest.actors[side.giver].name),
                    left => format!("You take it along. {left} more to find."),
                }
            }
            Role::Treasure => format!("Under the dust you find the {}.", self.gear(actor).0),
            Role::Guardian => format!("The {name} falls. Somewhere in these rooms a ward goes out."),
            Role::Goal if found.kind == ActorKind::Enemy => format!("The {name} falls, and every road is free again."),
            Role::Goal => format!("The {name} burns once more, and every road is free again."),
            Role::Extra | Role::Giver(_) => format!("The {name} is beaten."),
        }
    }

    /// What the visitor learns by trying a barrier.
    pub(super) fn barrier_words(&self, index: usize) -> String {
        let (barrier, beyond) = (&self.quest().barriers[index], self.beyond(index));
        let key = &self.quest().actors[barrier.key].name;
        if !self.has(Deed::Opened(index)) {
            let need = ["You need the", "You need the help of the", "You must learn the", "You must first beat the"];
            return format!("This is the way to {beyond}, and it is shut. {} {key}.", need[barrier.opener as usize]);
        }
        match (barrier.form, barrier.form.passage()) {
            (Form::Bridge, _) => format!("The {key} makes the bridge whole. The way to {beyond} is open."),
            (form, Passage::Toll) => {
                format!("With the {key} you can cross the {}. Keep between the flags.", form.title())
            }
            _ => format!("The {key} does the work. The way to {beyond} is open."),
        }
    }
}
