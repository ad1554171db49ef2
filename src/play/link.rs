//! The keys of a link, which are also the element's attributes, and how their values are read and written.

use glam::DVec3;

use super::{Look, Quality, Weather};
use crate::draw::{EFFECT_NAMES, Effects};
use crate::geometry::WORLD_RADIUS;
use crate::tile::{VersionError, WorldVersion};

/// In characters.
const MAX_SEED_LENGTH: usize = 4096;
/// The eye stays between these heights, in metres.
pub const HEIGHT_RANGE: (f64, f64) = (-3.0, 5000.0);

/// In the order in which they must be set: a new seed moves the visitor, and the mode decides where `pos` may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Seed,
    Version,
    Mode,
    Pos,
    Look,
    Time,
    Weather,
    Clock,
    Quality,
    Off,
}

impl Key {
    pub const ALL: [Self; 10] = [
        Self::Seed,
        Self::Version,
        Self::Mode,
        Self::Pos,
        Self::Look,
        Self::Time,
        Self::Weather,
        Self::Clock,
        Self::Quality,
        Self::Off,
    ];

    pub const fn name(self) -> &'static str {
        self.name_and_form().0
    }

    const fn name_and_form(self) -> (&'static str, &'static str) {
        match self {
            Self::Seed => ("seed", "text of at most 4,096 characters"),
            Self::Version => ("v", "a world version: 1 or latest"),
            Self::Mode => ("mode", "walk, fly or tour"),
            Self::Pos => {
                ("pos", "x,y,z in metres, such as 120.5,1.7,-40, with y from -3 to 5000 and x and z within 5.368e10")
            }
            Self::Look => ("look", "yaw,pitch in degrees, such as 90,-5, with pitch from -90 to 90"),
            Self::Time => ("time", "an hour from 0 to 24, such as 18.5"),
            Self::Weather => ("weather", "clear, cloudy, rain or fog"),
            Self::Clock => ("clock", "seconds from 0 to 1e10, such as 42.5"),
            Self::Off => ("off", EFFECT_NAMES),
            Self::Quality => ("quality", "auto, low, medium or high"),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|key| key.name().eq_ignore_ascii_case(name.trim()))
    }
}

/// A value that a key cannot take. The key has its default instead.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("“{}” cannot be “{}”, so it has its default. {}{}.", key.name(), shown, reason[0], reason[1])]
pub struct BadValue {
    pub key: Key,
    shown: String,
    reason: [&'static str; 2],
}

impl BadValue {
    pub(super) fn new(key: Key, text: &str) -> Self {
        const SHOWN: usize = 40;
        let ellipsis = text.chars().nth(SHOWN).map(|_| '…');
        Self {
            key,
            shown: text.chars().take(SHOWN).chain(ellipsis).collect(),
            reason: ["It takes ", key.name_and_form().1],
        }
    }

    pub(super) fn of_version(text: &str, error: &VersionError) -> Self {
        let bad = Self::new(Key::Version, text);
        match error {
            VersionError::Unknown(_) => {
                Self { reason: ["That world version needs a newer Ajar: update it", ""], ..bad }
            }
            VersionError::Malformed => bad,
        }
    }

    /// For a mode that this world does not allow just now.
    pub(super) fn barred(mode: Mode) -> Self {
        let reason = if mode == Mode::Fly { "Flying is off until the quest’s ending" } else { "A quest has no tour" };
        Self { reason: [reason, ""], ..Self::new(Key::Mode, mode.name()) }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Mode {
    #[default]
    Walk,
    Fly,
    Tour,
}

impl Mode {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Walk => "walk",
            Self::Fly => "fly",
            Self::Tour => "tour",
        }
    }
}

pub fn seed(text: &str) -> Option<&str> {
    text.chars().nth(MAX_SEED_LENGTH).is_none().then_some(text)
}

pub fn mode(text: &str) -> Option<Mode> {
    [Mode::Walk, Mode::Fly, Mode::Tour].into_iter().find(|mode| mode.name().eq_ignore_ascii_case(text.trim()))
}

pub fn quality(text: &str) -> Option<Quality> {
    Quality::ALL.into_iter().find(|quality| quality.name().eq_ignore_ascii_case(text.trim()))
}

pub fn weather(text: &str) -> Option<Weather> {
    Weather::ALL.into_iter().find(|weather| weather.name().eq_ignore_ascii_case(text.trim()))
}

pub fn clock(text: &str) -> Option<f64> {
    numbers(&text.replace(',', ".")).map(|[seconds]| seconds).filter(|seconds| (0.0..=1e10).contains(seconds))
}

/// Exactly `N` finite numbers, with commas or spaces between them.
fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let text = text.trim();
    let mut fields = text.split(if text.contains(',') { ',' } else { ' ' });
    let mut numbers = [0.0; N];
    for number in &mut numbers {
        *number = decimal(&fields.next()?.trim().replace('−', "-")).filter(|number| number.is_finite())?;
    }
    fields.next().is_none().then_some(numbers)
}

/// Reads the finite numbers that [`str::parse`] does, whose tables are 13 KB of the download. It is as exact for up to
/// 15 digits and 22 powers of ten, and otherwise within a few units of the last place.
fn decimal(text: &str) -> Option<f64> {
    fn signed(text: &[u8]) -> (f64, &[u8]) {
        match text {
            [b'-', rest @ ..] => (-1.0, rest),
            [b'+', rest @ ..] | rest => (1.0, rest),
        }
    }
    /// The digits as a whole number, and the power of ten to multiply that by.
    fn digits(text: &[u8], may_have_point: bool) -> Option<(f64, f64)> {
        let (mut whole, mut power, mut has_point) = (None, 0.0, false);
        for &letter in text {
            match (letter, whole.unwrap_or(0u64)) {
                (b'.', _) if may_have_point && !has_point => has_point = true,
                (b'0'..=b'9', so_far @ ..1_000_000_000_000_000_000) => {
                    whole = Some(so_far * 10 + u64::from(letter - b'0'));
                    power -= f64::from(has_point);
                }
                (b'0'..=b'9', _) => power += f64::from(!has_point),
                _ => return None,
            }
        }
        Some((whole? as f64, power))
    }
    let mut parts = text.as_bytes().splitn(2, |letter| letter.eq_ignore_ascii_case(&b'e'));
    let ((sign, mantissa), (exponent_sign, exponent)) = (signed(parts.next()?), signed(parts.next().unwrap_or(b"0")));
    let (whole, power) = digits(mantissa, true)?;
    let power = power + exponent_sign * digits(exponent, false)?.0;
    let scale = (0..power.abs().min(400.0) as u32).fold(1.0, |scale, _| scale * 10.0);
    Some(sign * if power < 0.0 || whole == 0.0 { whole / scale } else { whole * scale })
}

pub fn pos(text: &str) -> Option<DVec3> {
    let is_in_world = |pos: &DVec3| {
        pos.x.abs().max(pos.z.abs()) <= WORLD_RADIUS && (HEIGHT_RANGE.0..=HEIGHT_RANGE.1).contains(&pos.y)
    };
    numbers(text).map(DVec3::from).filter(is_in_world)
}

pub fn look(text: &str) -> Option<Look> {
    numbers(text)
        .filter(|[_, pitch]| pitch.abs() <= 90.0)
        .map(|[yaw, pitch]| Look::new(yaw.rem_euclid(360.0) as f32, pitch as f32))
}

/// Also reads `18,5` and `18:30`.
pub fn time(text: &str) -> Option<f32> {
    let hour = match text.split_once(':') {
        Some((hours, minutes)) => {
            let minutes = minutes.trim().parse::<u8>().ok().filter(|&minutes| minutes < 60)?;
            f64::from(hours.trim().parse::<u8>().ok()?) + f64::from(minutes) / 60.0
        }
        None => numbers::<1>(&text.replace(',', "."))?[0],
    };
    (0.0..=24.0).contains(&hour).then_some(hour as f32)
}

/// The values of all keys. Two are equal if their links would be.
#[derive(Clone, Copy, PartialEq)]
pub struct LinkState {
    /// The seed's hash, and the version.
    pub(super) world: (u32, WorldVersion),
    /// Of the position, the look, the time and the clock.
    pub(super) hundredths: [i64; 7],
    pub(super) choices: (Mode, Weather, Quality, Effects),
}

pub fn hundredths(number: f64) -> i64 {
    (number * 100.0).round() as i64
}

/// Numbers with commas between them, each to at most two decimals.
pub fn write_numbers(numbers: &[f64]) -> String {
    let write = |number: &f64| {
        let hundredths = hundredths(*number);
        let text = format!(
            "{}{}.{:02}",
            if hundredths < 0 { "-" } else { "" },
            hundredths.abs() / 100,
            hundredths.abs() % 100
        );
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    numbers.iter().map(write).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::hash;

    #[test]
    fn values_read_as_people_type_them() {
        assert_eq!(["18.5", " 18,5 ", "18:30"].map(time), [Some(18.5); 3]);
        assert_eq!(["1,2,-3", " 1, 2, −3", "1 2 -3e0"].map(pos), [Some(DVec3::new(1.0, 2.0, -3.0)); 3]);
        assert_eq!(look("-90,5"), Some(Look { yaw: 270.0, pitch: 5.0 }));
        assert_eq!((mode(" FLY"), quality("High")), (Some(Mode::Fly), Some(Quality::High)));
    }

    #[test]
    fn decimals_read_as_the_standard_library_reads_them() {
        let standard = |text: &str| text.parse::<f64>().ok().filter(|number| number.is_finite());
        let odd = "|.|-|+.5|5.|-0|1e|e1|1e+2|1E-2|1e1.0|1e1e1|1.2.3|--1|1-|0x10|1_0|١|1e999|0e999|1e-999|inf|nan|007";
        let short = (0..20_000).map(|index| write_numbers(&[f64::from(hash(index) as i32) * 0.07]));
        for text in odd.split('|').map(String::from).chain(short) {
            assert_eq!(decimal(&text).filter(|number| number.is_finite()), standard(&text), "{text}");
        }
        for number in (1..20_000).map(|index| f64::from(hash(index)) / f64::from(index).powi(index as i32 % 7)) {
            for text in [format!("{number}"), format!("{number:e}"), format!("{number:.40}")] {
                assert!((decimal(&text).unwrap() / number - 1.0).abs() < 2e-15, "{text}");
            }
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "1,2", "1,2,3,4", "1,,3", "NaN,1,1", "inf,1,1", "6e10,1,1", "0,1e6,0", "120,5,1,7,-40"] {
            assert_eq!(pos(text), None, "{text}");
        }
        assert_eq!(["", "25", "-1", "noon", "1:60", "1,2,3"].map(time), [None; 6]);
        assert_eq!((look("0,91"), seed(&"x".repeat(4097))), (None, None));
    }

    #[test]
    fn numbers_are_written_short_and_in_full() {
        assert_eq!(write_numbers(&[120.5, -0.004, -0.25, 100.0, 5e10 + 0.01]), "120.5,0,-0.25,100,50000000000.01");
    }
}
