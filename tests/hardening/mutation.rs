//! Damages an input as a slip of the hand, a bad disk or an ill-wisher might.

use std::ops::Range;

use ajar::internals::random::Rng;

const NUMBERS: &str = "0 -0 1 -1 2 0.5 0.001 1e-9 1e-40 7 31 64 90 180 255 256 361 1000 32768 65535 65536 100001 1e9 \
    2147483647 -2147483648 4294967296 9223372036854775807 -9223372036854775808 1e20 3e38 -3e38 1e308 1e999 NaN inf 1,5";
const TEXTS: [&str; 14] = ["", " ", "\n", "\r", "\0", "\"", "\\", "é", "İ", "ß", "東", "🚪", "\u{feff}", "\u{2028}"];
const BYTES: [&[u8]; 9] = [
    &[0],
    &[0xff],
    &[0x80],
    &[0, 0, 0, 0],
    &[0xff, 0xff, 0xff, 0x7f],
    &[0x7f, 0xff, 0xff, 0xff],
    &[0, 0, 0x80, 0x7f],
    &[0xca, 0xf2, 0x49, 0x71],
    &[0xff; 9],
];
/// An input grows no longer than this.
const MAX_BYTES: usize = 60_000;

fn below(rng: &mut Rng, count: usize) -> usize {
    rng.below(count.max(1))
}

/// The run of bytes for which `belongs` holds that is next after some place.
fn run(bytes: &[u8], rng: &mut Rng, belongs: fn(&u8) -> bool) -> Range<usize> {
    let from = below(rng, bytes.len());
    let inside = from + bytes[from..].iter().position(belongs).unwrap_or(0);
    let start = inside - bytes[..inside].iter().rev().take_while(|byte| belongs(byte)).count();
    start..inside + bytes[inside..].iter().take_while(|byte| belongs(byte)).count()
}

fn stretch(bytes: &[u8], rng: &mut Rng) -> Range<usize> {
    let start = below(rng, bytes.len());
    start..bytes.len().min(start + below(rng, 24))
}

fn mutate_once(bytes: &mut Vec<u8>, other: &[u8], rng: &mut Rng) {
    let number = |byte: &u8| byte.is_ascii_digit() || b".-".contains(byte);
    let word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let (line, at) = (|byte: &u8| *byte != b'\n', below(rng, bytes.len()));
    let is_binary = bytes.iter().filter(|byte| **byte < 9).count() * 20 > bytes.len();
    let (place, new): (Range<usize>, Vec<u8>) = match if is_binary { 9 + below(rng, 6) } else { below(rng, 13) } {
        0..=2 => {
            let numbers = Vec::from_iter(NUMBERS.split_whitespace());
            (run(bytes, rng, number), numbers[below(rng, numbers.len())].into())
        }
        3 => (run(bytes, rng, number), other[run(other, rng, number)].into()),
        4 | 5 => (run(bytes, rng, word), other[run(other, rng, word)].into()),
        6 => (run(bytes, rng, line), other[run(other, rng, line)].into()),
        7 => (run(bytes, rng, line), Vec::new()),
        8 => (at..at, TEXTS[below(rng, TEXTS.len())].into()),
        9 => (stretch(bytes, rng), other[stretch(other, rng)].into()),
        10 => {
            let place = stretch(bytes, rng);
            (place.clone(), bytes[place].repeat([0, 2, 3, 70, 2000][below(rng, 5)]))
        }
        11 | 13 => (at..bytes.len().min(at + 1), vec![bytes.get(at).unwrap_or(&0) ^ 1 << below(rng, 8)]),
        _ => {
            let new = BYTES[below(rng, BYTES.len())];
            (at..bytes.len().min(at + new.len()), new.into())
        }
    };
    bytes.splice(place, new);
    bytes.truncate(MAX_BYTES);
}

/// One of `inputs`, with a few changes that may borrow from another.
pub fn mutant(inputs: &[Vec<u8>], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = inputs[below(rng, inputs.len())].clone();
    for _ in 0..[1, 1, 1, 2, 3, 6][below(rng, 6)] {
        mutate_once(&mut bytes, &inputs[below(rng, inputs.len())], rng);
    }
    bytes
}
