//! What a frame costs once its view is settled.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use ajar::play::{Key, Steering, Visit};
use ajar::world::{Batches, Generator, Product, Sight, View};

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: it only counts, and leaves the rest to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// All that the renderer asks of a visit.
fn frame(visit: &mut Visit, batches: &mut Batches) -> View {
    let view = visit.update(1.8);
    visit.animate();
    let sight = Sight { sees: &|bounds| view.frustum.sees(bounds), coarseness: 1.0, is_eye: true };
    batches.clear();
    visit.world.gather(batches, &sight, &|_, _| true);
    visit.world.gather_loose(&visit.life.instances, batches, &sight);
    visit.world.cull(Some(view.frustum));
    view
}

/// Settles the view, and returns for each job whether all that shows was there after it.
fn settle(visit: &mut Visit) -> Vec<bool> {
    let (mut generator, mut was_presentable) = (Generator::new(visit.world.setup()), Vec::new());
    visit.update(1.8);
    while let Some(job) = visit.world.take_job() {
        visit.world.accept(job, Product::read(generator.run(job)).unwrap().content);
        visit.update(1.8);
        was_presentable.push(visit.world.is_presentable());
    }
    was_presentable
}

fn downtown() -> Visit {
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
        let view = frame(visit, &mut Batches::default());
        (waited, visit.world.buildings_in(&view))
    });
    let (all, dropped) = with.1;
    assert!(all > 1000 && dropped * 10 > all * 7, "{dropped} of {all}");
    assert_eq!(without.1, (all, 0));
    assert!(with.0 < without.0, "the first picture waited for {} jobs, and {} without culling", with.0, without.0);
}

#[test]
fn a_frame_over_the_street_allocates_nothing() {
    let (mut visit, mut batches) = (downtown(), Batches::default());
    let start = visit.eye.metres();
    visit.set(Key::Mode, Some("fly")).unwrap();
    // Out of reach of the rooms behind windows.
    visit.set(Key::Pos, Some(&format!("{},110,{}", start.x, start.z + 150.0))).unwrap();
    visit.set(Key::Look, Some("0,-30")).unwrap();
    settle(&mut visit);
    let (eye, mut rounds) = (visit.eye, Vec::new());
    for _ in 0..2 {
        let before = ALLOCATIONS.get();
        visit.ambience.clock = 0.0;
        for step in 0..60 {
            visit.advance(Steering::default(), 0.016);
            visit.eye = eye.moved(glam::Vec3::X * 0.01 * step as f32);
            frame(&mut visit, &mut batches);
        }
        rounds.push(ALLOCATIONS.get() - before);
    }
    assert!(batches.iter().count() > 5 && !visit.life.instances.is_empty());
    assert!(rounds[0] > 0 && rounds[1] == 0, "{rounds:?}");
}
