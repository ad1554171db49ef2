use std::rc::Rc;

use ajar::internals::interior::{Entry, Interior, Item, Mount, Room, RoomType};
use ajar::internals::mesh::{Material, lift};
use ajar::internals::play::{EYE_HEIGHT, Look, Visit};
use ajar::internals::tile::{Kind, TileKey};
use glam::{Vec2, Vec3, Vec3Swizzles};

/// A visit, in the first room of the city that has a sofa.
fn by_a_sofa() -> (Visit, Rc<Room>) {
    let mut visit = Visit::new("harbour");
    for key in TileKey::containing(visit.eye, 0).around(3) {
        for lot in visit.world.nearby.tile(key).lots.iter().filter(|lot| lot.kind == Kind::Apartments) {
            let mut interior = Interior::new(lot);
            let has_sofa = |room: &Rc<Room>| room.room_type != RoomType::Lobby && sofa(room).is_some();
            if let Some(room) = interior.build_all(Some(1)).into_iter().find(has_sofa) {
                let spot = lift(interior.site.shell.frame.to_outer(room.spot), room.floor_y + EYE_HEIGHT);
                visit.teleport(key.origin().moved(spot));
                return (visit, room);
            }
        }
    }
    panic!("the city has no sofa");
}

fn sofa(room: &Room) -> Option<usize> {
    room.objects.iter().position(|object| object.item == Item::Sofa)
}

fn here(visit: &mut Visit) -> Rc<Room> {
    visit.surroundings().unwrap().1
}

/// From the eye to a point of the room, in the world's directions.
fn towards(visit: &mut Visit, at: Vec2, y: f32) -> Vec3 {
    let (eye, (building, room, _)) = (visit.eye, visit.surroundings().unwrap());
    building.position(lift(at, room.floor_y + y)).relative_to(eye)
}

fn look_at(visit: &mut Visit, at: Vec2, y: f32) {
    let offset = towards(visit, at, y);
    visit.look = Look::towards(offset.xz(), libm::atan2f(offset.y, offset.xz().length()).to_degrees());
}

fn pick_up_sofa(visit: &mut Visit, room: &Room) {
    let object = room.objects[sofa(room).unwrap()];
    let before = towards(visit, object.at + object.axis.perp(), EYE_HEIGHT);
    visit.teleport(visit.eye.moved(before));
    look_at(visit, object.at, 0.7);
    assert!(visit.pick_up());
    assert_eq!(visit.held.as_ref().unwrap().object.item, Item::Sofa);
}

/// Turns about until what is held can be put down.
fn put_down_anywhere(visit: &mut Visit) -> bool {
    (0..48u8).any(|step| {
        visit.look = Look::new(f32::from(step) * 15.0, -25.0);
        assert!(step != 24 || visit.turn_object(90.0));
        visit.put_down(7)
    })
}

#[test]
fn a_thing_in_hand_stays_on_record_where_it_was_until_it_is_put_down() {
    let (mut visit, room) = by_a_sofa();
    pick_up_sofa(&mut visit, &room);
    assert_eq!(here(&mut visit).objects.len(), room.objects.len() - 1);
    assert!(visit.world.indoors.changes.journal.is_empty());
    assert!(visit.let_go());
    assert_eq!(here(&mut visit).objects, room.objects);
}

#[test]
fn a_sofa_is_carried_to_another_room_and_is_there_after_its_building_was_dropped() {
    let (mut visit, room) = by_a_sofa();
    let (start, name) = (visit.eye, visit.surroundings().unwrap().0.lot.name());
    pick_up_sofa(&mut visit, &room);
    let mut others = visit.surroundings().unwrap().0.interior.build_all(Some(2)).into_iter();
    assert!(others.any(|other| visit.go_to_room(&name, other.id) && put_down_anywhere(&mut visit)));
    let journal = std::mem::take(&mut visit.world.indoors.changes.journal);
    let saved: Vec<u8> = journal.into_iter().flat_map(|(_, entry)| entry).collect();
    let [from, goal] = Entry::all(&saved).map(|entry| entry.key.place).collect::<Vec<_>>().try_into().unwrap();
    assert_eq!((from, goal.level), (room.id, 2));

    visit.teleport(start.moved(Vec3::X * 40_000.0));
    visit.update(1.0);
    assert!(visit.world.indoors.buildings.iter().all(|building| building.lot.name() != name));
    visit.teleport(start);
    visit.load(&name, &saved);
    assert_eq!(here(&mut visit).objects.len(), room.objects.len() - 1);
    assert!(visit.go_to_room(&name, goal));
    assert_eq!(here(&mut visit).objects.last().unwrap().item, Item::Sofa);
}

#[test]
fn whatever_is_put_down_is_clear_of_walls_furniture_and_the_visitor() {
    let (mut visit, room) = by_a_sofa();
    let mut count = 0;
    for (step, item) in (0..90u8).zip([Item::Chair, Item::Note, Item::Plant, Item::Pendant, Item::Wardrobe].repeat(18))
    {
        visit.look = Look::new(f32::from(step) * 37.0, f32::from(step % 7) * -8.0 + 10.0);
        assert!(visit.take_new(item, ""));
        count += usize::from(visit.put_down(step.into()));
    }
    let (_, after, ray) = visit.surroundings().unwrap();
    assert!(count > 15, "only {count} fitted");
    for (index, object) in after.objects.iter().enumerate().skip(room.objects.len()) {
        let patch = object.footprint();
        assert!(after.walls().iter().all(|wall| patch.distance(wall.closest(object.at)) > 0.0), "{object:?}");
        if object.item.mount() == Mount::Floor {
            assert!(patch.distance(ray.eye.xz()) > 0.2);
            assert!(
                after.objects[..index].iter().all(|other| !(other.is_solid() && other.footprint().overlaps(patch)))
            );
        }
    }
}

#[test]
fn rooms_are_not_shown_before_their_records_and_are_meshed_again_after_a_change() {
    let (mut visit, room) = by_a_sofa();
    visit.world.indoors.changes.awaits_records = true;
    visit.update(1.0);
    assert!(visit.world.indoors.shown.is_empty() && visit.world.indoors.lacks_records());
    let (name, red) = (visit.surroundings().unwrap().0.lot.name(), Material::Brick.hex(0xff0000));
    visit.load(&name, &[]);
    for expected in [room.finish.wall, red] {
        visit.update(1.0);
        assert_eq!(visit.world.indoors.shown[0].fitted.room.finish.wall, expected);
        assert!(visit.paint(0, red, 0));
    }
}
