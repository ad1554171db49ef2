//! What a frame costs once its view is settled.

use ajar::internals::play::{FrameBuilder, FrameRequest, Key, Steering, Visit};
use ajar::internals::world::{Generator, Product, View};

use crate::scales::ALLOCATIONS;

/// All of a frame but the GPU's part.
pub fn frame(visit: &mut Visit, builder: &mut FrameBuilder, complete: bool) -> View {
    let view = visit.update(1.8);
    visit.animate(&view);
    builder.build(visit, &FrameRequest { camera: visit.camera(1.8), view, size: (900, 500) }, complete);
    view
}

/// Settles the view, and returns for each job whether all that shows was there after it.
pub fn settle(visit: &mut Visit) -> Vec<bool> {
    let (mut generator, mut was_presentable) = (Generator::new(visit.world.setup()), Vec::new());
    visit.update(1.8);
    while let Some(job) = visit.world.take_job() {
        visit.world.accept(job, Product::read(generator.run(job)).unwrap().content);
        visit.update(1.8);
        was_presentable.push(visit.world.is_presentable());
    }
    was_presentable
}

pub fn downtown() -> Visit {
    let mut visit = Visit::new("harbour");
    visit.set(Key::Quality, Some("medium")).unwrap();
    visit
}

#[test]
fn hidden_buildings_are_dropped_and_their_tiles_made_last() {
    let (mut culled, mut whole) = (downtown(), downtown());
    whole.set(Key::Off, Some("culling")).unwrap();
    let [with, without] = [&mut culled, &mut whole].map(|visit| {
        let waited = settle(visit).iter().filter(|is_presentable| !**is_presentable).count();
        let mut builder = FrameBuilder::default();
        let view = frame(visit, &mut builder, true);
        (waited, visit.world.buildings_in(&view, &builder.list().city.runs))
    });
    let (all, dropped) = with.1;
    assert!(all > 1000 && dropped * 10 > all * 7, "{dropped} of {all}");
    assert_eq!(without.1, (all, 0));
    assert!(with.0 < without.0, "the first picture waited for {} jobs, and {} without culling", with.0, without.0);
}

/// What a second of drifting and turning allocates, the first time and the second.
fn allocations(visit: &mut Visit, builder: &mut FrameBuilder) -> [u64; 2] {
    settle(visit);
    let (eye, look) = (visit.eye, visit.look);
    let mut round = || {
        let before = ALLOCATIONS.get();
        (visit.ambience.clock, visit.look) = (0.0, look);
        for step in 0..60 {
            visit.advance(Steering::default(), 0.016);
            visit.eye = eye.moved(glam::Vec3::X * 0.004 * step as f32);
            visit.turn(0.05, 0.0);
            frame(visit, builder, false);
        }
        ALLOCATIONS.get() - before
    };
    // Rooms arrive over several frames, so the second round may still see one for the first time.
    let first = round() + round();
    [first, round()]
}

#[test]
fn a_steady_frame_allocates_nothing_in_the_air_in_the_street_or_indoors() {
    let start = downtown().eye.metres();
    let views = [
        ("fly", format!("{},110,{}", start.x, start.z + 150.0), "0,-30", 0),
        ("walk", format!("{},{},{}", start.x, start.y, start.z), "90,8", 3),
        ("walk", "-11,1.8,72".to_owned(), "0,0", 1),
    ];
    for (mode, pos, look, least_rooms) in views {
        let (mut visit, mut builder) = (downtown(), FrameBuilder::default());
        for (key, value) in [(Key::Mode, mode), (Key::Pos, &pos), (Key::Look, look)] {
            visit.set(key, Some(value)).unwrap();
        }
        let [first, later] = allocations(&mut visit, &mut builder);
        assert!(
            builder.list().city.instances.draws.len() > 5 && visit.world.indoors.shown.len() >= least_rooms,
            "at {pos}"
        );
        assert!(first > 0 && later == 0, "{first} and then {later} at {pos}");
    }
}
