use ajar::internals::house::{Tradition, Traditions, shipped_rules};
use ajar::internals::shape_grammar::StyleFile;

/// The example in the manual.
pub fn example() -> String {
    let manual = include_str!("../../docs/houses.md");
    manual.split("```rules\n").nth(1).unwrap().split("```").next().unwrap().to_owned()
}

fn error(text: &str) -> String {
    Traditions::with(&[StyleFile::new("f", text)]).and_then(|rules| rules.try_out()).unwrap_err().to_string()
}

#[test]
fn a_mistake_is_reported_on_its_line() {
    let good = example();
    Traditions::with(&[StyleFile::new("f", &good)]).unwrap().try_out().unwrap();
    for (right, wrong, message) in [
        ("room-room", "room-", "expected a name"),
        ("bedroom, bathroom", "bedroom, bathrom", "bathrom has no rule and no entry; did you mean bathroom?"),
        ("bedroom, bathroom)", "bedroom, bathroom", "expected a comma or )"),
        ("hall < 1", "hall ~ 1", "expected <, <="),
        ("area 9 to 26", "area 26 to 9", "expected a number from 26"),
        ("area 9 to 26", "aera 9 to 26", "no property aera"),
        ("area 9 to 26;", "", "needs an area"),
        ("may living_room;", "may livingroom;", "did you mean living_room?"),
        ("as closet", "as lift", "no room is furnished as lift"),
        ("cupboard:", "kitchen:", "has an entry already"),
    ] {
        let line = good[..good.find(right).unwrap()].matches('\n').count() + 1;
        let found = error(&good.replacen(right, wrong, 1));
        assert!(found.starts_with(&format!("f:{line}:")), "{found}, not {line}");
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn rules_that_cannot_be_met_or_never_end_are_named() {
    let good = example();
    for (text, message) in [
        (good.replace("room-room", "Loop") + "Loop --> room-Loop", "Loop never ends"),
        (
            good.replace("room-room", "Loop").replace("room(room, room)", "Loop")
                + "Loop --> Loop | room if area > 9999",
            "Loop does not end",
        ),
        (good.clone() + "study: public; area 8 to 12; count 9; may living_room", "study cannot reach its least count"),
        (good.replace("area 9 to 26", "area 900 to 990"), "kitchen"),
        (good.replace("area 9 to 26", "area 9 to 26; width 15"), "kitchen"),
        (
            good.replace("must kitchen;", "").replace("bedroom, bathroom", "bedroom-den, bathroom")
                + "den: public; as study; area 5 to 20",
            "den is public, but lies behind",
        ),
        (String::new(), "there is no rule Public"),
        ("Public --> ".to_owned() + &"a(".repeat(9999), "at most 32 nodes"),
        ("// ".repeat(30_000), "at most 64 KB"),
    ] {
        assert!(error(&text).contains(message), "{}, not {message}", error(&text));
    }
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let plan = |file: StyleFile| {
        let (_, mut house) = Tradition::read(file).unwrap().lone_house(4, Some(150.0)).unwrap();
        house.build_all(None).iter().map(|room| (room.room_type, room.outline.clone())).collect::<Vec<_>>()
    };
    let clean = shipped_rules().remove(0);
    let typed = format!("\u{feff}{}", clean.text.to_uppercase().replace('.', ",").replace('\n', "\r\n"));
    let bytes: Vec<u8> = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(plan(StyleFile::decode("f", &bytes)), plan(clean));
}

#[test]
fn no_truncation_or_lost_word_panics() {
    let good = example();
    let words: Vec<&str> = good.split_inclusive([' ', '\n']).filter(|word| *word != " ").collect();
    let without = |lost: usize| [&words[..lost], &words[lost + 1..]].concat().concat();
    let texts = good.char_indices().map(|(end, _)| good[..end].to_owned()).chain((0..words.len()).map(without));
    let readable: Vec<_> = texts.filter_map(|text| Tradition::read(StyleFile::new("f", &text)).ok()).collect();
    assert!(readable.iter().step_by(4).filter(|rules| rules.lone_house(1, Some(70.0)).is_ok()).count() > 3);
}
