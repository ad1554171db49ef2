//! Feeds a reader every cut of its samples, and then mutants of them. Whatever it is given, it must return.
//!
//! A mutant with an outcome that has not been seen joins the samples, so a run works its way into the reader. libFuzzer
//! would follow coverage instead, but needs a nightly compiler, and so could not be the test that every clone runs.

use std::collections::BTreeSet;
use std::panic::catch_unwind;
use std::path::Path;
use std::time::{Duration, Instant};

use ajar::internals::random::Rng;

use crate::mutation::mutant;
use crate::scales::{HELD, PEAK};

const MAX_MEMORY: isize = 1 << 30;
/// Only a long run judges time.
const MAX_TIME: Duration = Duration::from_secs(20);
const MAX_INPUTS: usize = 3000;

/// A reader gives a few words on what it made, or its error.
pub type Reader = fn(&[u8]) -> Result<String, String>;

/// An outcome without its numbers and its quotations.
fn shape(outcome: &str) -> String {
    let unquoted = outcome.split(['"', '“', '”', '`', '\'']).step_by(2).flat_map(str::split_whitespace);
    Vec::from_iter(unquoted.filter(|word| word.bytes().all(|letter| letter.is_ascii_lowercase())).take(9)).join(" ")
}

fn setting(name: &str) -> Option<u32> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

/// Tries `rounds` mutants, or as many as fit in `AJAR_FUZZ_SECONDS`. Each kind of fault leaves its input in a file.
pub fn fuzz(name: &str, reader: Reader, mut inputs: Vec<Vec<u8>>, rounds: u32) {
    let seconds = setting("AJAR_FUZZ_SECONDS").map(|seconds| Duration::from_secs(seconds.into()));
    let path = |ending: &str| Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.{ending}"));
    let (mut outcomes, mut faults, mut accepted) = (BTreeSet::new(), Vec::new(), 0);
    let mut is_new = |input: &[u8]| {
        // What a hang or an abort leaves behind.
        seconds.inspect(|_| std::fs::write(path("last"), input).unwrap());
        let (started, held) = (Instant::now(), HELD.get());
        PEAK.set(held);
        let (outcome, is_fault) = match catch_unwind(|| reader(input)) {
            Err(cause) => {
                let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref().copied());
                (format!("panic {}", text.unwrap_or_default()), true)
            }
            Ok(_) if PEAK.get() - held > MAX_MEMORY => ("too much memory".into(), true),
            Ok(_) if seconds.is_some() && started.elapsed() > MAX_TIME => ("too slow".into(), true),
            Ok(Err(error)) => (error.clone(), error.trim().is_empty()),
            Ok(Ok(made)) => {
                accepted += 1;
                return outcomes.len() < MAX_INPUTS && outcomes.insert(made);
            }
        };
        let is_new = outcomes.insert(shape(&outcome));
        if is_new && is_fault {
            let path = path(&format!("fault-{}", faults.len()));
            std::fs::write(&path, input).unwrap();
            faults.push(format!("{}: {outcome}", path.display()));
        }
        is_new && !is_fault
    };

    for sample in &inputs {
        reader(sample).unwrap_or_else(|error| panic!("a sample of {name} is refused: {error}"));
        (0..sample.len()).for_each(|length| _ = is_new(&sample[..length]));
    }
    let (mut rng, started, mut tried) = (Rng::new(setting("AJAR_FUZZ_SEED").unwrap_or(1)), Instant::now(), 0);
    let samples = inputs.len();
    while seconds.map_or(tried < rounds, |seconds| started.elapsed() < seconds) {
        let input = mutant(if tried % 2 == 0 { &inputs[..samples] } else { &inputs }, &mut rng);
        if is_new(&input) && inputs.len() < MAX_INPUTS {
            inputs.push(input);
        }
        tried += 1;
    }
    println!("{name}: {tried} mutants, {accepted} inputs accepted, {} outcomes", outcomes.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[should_panic(expected = "panic the reader is broken")]
fn a_reader_that_panics_on_some_mutant_is_caught() {
    let reader: Reader = |input| if input.ends_with(b"NaN") { panic!("the reader is broken") } else { Ok("".into()) };
    fuzz("broken", reader, vec![b"size 1".into()], 2000);
}
