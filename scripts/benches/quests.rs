//! Stories with ten times as many acts, from the rules to the exported JSON. Run by `quests.ts`.

#[path = "../../tests/scales/mod.rs"]
mod scales;

use std::hint::black_box;
use std::time::Instant;

use ajar::internals::quest::{DEFAULT_RULES, Landscape, Rulebook, export, middle};
use ajar::internals::shape_grammar::StyleFile;
use ajar::internals::tile::{TILE_SIZE, TileKey};
use scales::{HELD, PEAK};

const SEEDS: u32 = 40;
/// Each quest is made this often, and its fastest run counts: other work on the machine only ever adds time.
const RUNS: u32 = 7;

/// The milliseconds and the peak kilobytes of `work`.
fn measure<T>(work: impl Fn() -> T) -> [f64; 2] {
    let before = HELD.get();
    PEAK.set(before);
    let run = |_| {
        let started = Instant::now();
        black_box(work());
        started.elapsed().as_secs_f64() * 1000.0
    };
    [(0..RUNS).map(run).fold(f64::MAX, f64::min), (PEAK.get() - before) as f64 / 1024.0]
}

/// The default rules, with a story of so many acts and no other.
fn rules(acts: u32) -> Rulebook {
    let story = format!("Arc --> Acts\nActs --> Act-Barrier-Acts if Act < {0} | Act if Act >= {0}", acts - 1);
    let text = DEFAULT_RULES.replace("Arc --> Intro-Barrier-Middle-Barrier-End", &story);
    Rulebook::read(StyleFile::new("bench.rules", &text)).unwrap()
}

fn main() {
    for few in [3, 5, 10] {
        let mut sizes = [few, few * 10].map(|acts| (acts, rules(acts), [0.0; 2]));
        // The two take turns, as a shared machine's speed drifts.
        for seed in (0..SEEDS).map(|seed| seed.to_string()) {
            for (acts, book, mean) in &mut sizes {
                assert_eq!(book.quest(&seed).unwrap().acts.len(), *acts as usize);
                let figures = measure(|| export::json(&book.quest(&seed).unwrap()));
                *mean = [0, 1].map(|figure| mean[figure] + figures[figure] / f64::from(SEEDS));
            }
        }
        let [small, large] = sizes.map(|(acts, _, mean)| {
            println!("{acts:>4} acts: {:.2} ms, peak {:.0} KB", mean[0], mean[1]);
            mean
        });
        let [time, memory] = [0, 1].map(|figure| large[figure] / small[figure]);
        println!("  ten times the acts: {time:.1} times the time, {memory:.1} times the memory (target at most 12)");
    }

    let landscape = Landscape::new(Rulebook::default().quest("harbour").unwrap());
    let start = (middle(landscape.quest.start) / TILE_SIZE).as_ivec2();
    let [whole, bare] =
        [true, false].map(|has_looks| measure(|| landscape.make(TileKey::new(start.x, start.y), has_looks))[0]);
    println!("the 200 m tile at the start of \"harbour\": {whole:.1} ms, and {bare:.1} ms for collision alone");
}
