//! Martin's run: 1,000 to 50,000 American houses of 12 to 18 rooms. Run by `houses.ts`.
//!
//! Times are this thread's time on the processor where Linux gives it, and memory is what the allocator has handed out.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use ajar::facade::{Dresser, Styles};
use ajar::house::{Footprint, Plan, Traditions, lone_house};
use ajar::interior::{LightMap, RoomMesh, Site};
use ajar::random::hash;
use ajar::shell::Shell;

/// Counts the bytes held now, and the most so far.
struct Meter([AtomicUsize; 2]);

// SAFETY: both calls are passed on to the system's allocator.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // There is one thread, so plain loads and stores will do, and cost the run nothing.
        let held = self.0[0].load(Relaxed) + layout.size();
        self.0[0].store(held, Relaxed);
        self.0[1].store(held.max(self.0[1].load(Relaxed)), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        self.0[0].store(self.0[0].load(Relaxed) - layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static METER: Meter = Meter([AtomicUsize::new(0), AtomicUsize::new(0)]);

fn main() {
    let started = Instant::now();
    let microseconds = || {
        let text = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
        let nanoseconds = text.split(' ').next().and_then(|field| field.parse::<f64>().ok());
        nanoseconds.unwrap_or(started.elapsed().as_nanos() as f64) / 1000.0
    };
    let rules = Traditions::default().shipped.remove(0);
    let house = |seed: u32| {
        let lot = lone_house(hash(seed), Some(160.0 + (seed % 30) as f32), 2);
        let site = Site::without_cores(&lot, Shell::of(&lot));
        (Footprint::of(&lot, &site).unwrap(), site, lot)
    };
    let houses: Vec<_> = (0..1000).map(house).collect();

    let mut usual = 0;
    let mut thousand = |before: u32| {
        let start = microseconds();
        for count in before + 1..=before + 1000 {
            let plan = Plan::new(&rules, &houses[count as usize % houses.len()].0, hash(count));
            usual += u32::from(plan.is_ok_and(|plan| (12..=18).contains(&plan.rooms.len())));
        }
        (microseconds() - start, usual)
    };
    if std::env::args().len() > 1 {
        return print!("{}", thousand(0).0);
    }
    // A shared machine's speed drifts, so the long run takes turns with runs of 1,000, each in a new process.
    let short_run = || {
        let output = std::process::Command::new(std::env::current_exe().unwrap()).arg("short").output().unwrap();
        String::from_utf8(output.stdout).unwrap().parse::<f64>().unwrap()
    };
    let (mut long, mut short, mut peak, before) = (0.0, 0.0, 0, METER.0[0].load(Relaxed));
    for count in (1000..=50_000u32).step_by(1000) {
        short += short_run();
        METER.0[1].store(before, Relaxed);
        let (time, usual) = thousand(count - 1000);
        (long, peak) = (long + time, peak.max(METER.0[1].load(Relaxed) - before));
        if [1000, 5000, 10_000, 25_000, 50_000].contains(&count) {
            let each = long / f64::from(count);
            println!(
                "{count:>6} houses: {each:.0} µs each ({:.2} of a run of 1,000; target 0.9 to 1.1), {:.0} a second \
                 (aim 5,000), peak {} KB, {}% of 12 to 18 rooms",
                long / short,
                1e6 / each,
                peak >> 10,
                100 * usual / count,
            );
        }
    }
    let plan_time = long / 50_000.0;

    let (styles, mut dresser, mut ready) = (Styles::shipped(), Dresser::default(), Vec::new());
    for (footprint, site, lot) in houses {
        let openings = [0, 1].map(|level| dresser.openings(&styles, &lot, &site.shell, level));
        ready.extend(
            Plan::new(&rules, &footprint, lot.seed).map(|plan| (plan.interior(&rules, site, &footprint), openings)),
        );
    }
    let start = microseconds();
    for (interior, openings) in &mut ready {
        for room in interior.build_all(None) {
            black_box((
                RoomMesh::of(&interior.site, &room, &openings[usize::from(room.id.level)]),
                LightMap::of(&room),
            ));
        }
    }
    let fit_time = (microseconds() - start) / ready.len() as f64;
    println!(
        "furnishing and meshing: {fit_time:.0} µs a house; its plan takes {:.2} of that (target at most 1)",
        plan_time / fit_time
    );
}
