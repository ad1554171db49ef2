use ajar::internals::quest::{DEFAULT_RULES, Rulebook, export};
use ajar::internals::shape_grammar::StyleFile;

fn outcome(bytes: &[u8]) -> Result<String, String> {
    let quest = Rulebook::read(StyleFile::decode("x.rules", bytes)).and_then(|book| book.quest("seed"));
    quest
        .map(|quest| export::json(&quest))
        .map_err(|error| format!("{}:{}: {}", error.line, error.column, error.message))
}

#[test]
fn an_error_names_its_line_and_its_cause() {
    let crowd = format!("Arc --> Pack-Pack\nPack --> Wolf{}", "-Wolf".repeat(29));
    for (rules, message) in [
        ("", "1:1: there is no rule"),
        ("Arc --> LakeTown\n\nAct --> | Wolf", "3:9: expected a name, not |"),
        ("Arc --> Intro\nIntro --> LakeTown-Swamp", "2:20: Swamp has no rule and no entry"),
        ("Arc --> LakeTown-Loop\nLoop --> Wolf-Loop", "2:1: Loop never ends"),
        ("Arc --> Loop\nLoop --> Loop | Wolf if Wolf > 0", "2:1: Loop does not end in time"),
        ("Arc --> Loop\nLoop --> Loop if Loop < 400 | Wolf if Loop >= 400", "2:1: Loop is nested more than 300 deep"),
        ("Arc --> Ship-Fire", "1:1: Arc has no act"),
        ("Arc --> Wolf#1-Fire-Boar-Wolf#1", "1:1: Arc joins the two sides of a barrier"),
        ("Arc --> Wolf(Fire-Boar, Fire-Boar, Fire-Boar, Fire-Boar, Ice-Boar)", "has no room: a land has at most four"),
        ("Arc --> A\nA --> Wolf-Ice-A if A < 260 | Wolf if A >= 260", "2:12: Ice is one barrier too many"),
        (&crowd, "Wolf is one thing too many"),
        ("Arc --> X\nX: twon", "2:4: expected one of act, town"),
        ("Arc --> X\nX:", "2:1: X must say what it is"),
        (
            "Arc --> X\nX: town; terrain snw",
            "2:18: expected one of grass, forest, sand, snow, swamp, ash, not snw; did",
        ),
        ("Arc --> X\nX: town; houses 900", "2:17: expected a number from 3 to 40"),
        ("Arc --> X\nX: town lake", "2:9: expected ; after town, not lake"),
        ("Arc --> X\nX: town; enemies X", "2:18: X has no entry that makes it an enemy"),
        ("Arc --> Wolf-X\nX: gate water", "2:9: expected one of door, bridge"),
        ("Arc --> X\nX --> Wolf\nX: gate", "2:1: X has a rule, but nothing can be nested"),
        (&"// padding\n".repeat(7000), "1:1: a rule file may hold at most 64 KB"),
    ] {
        let error = outcome(rules.as_bytes()).map(drop).expect_err(rules);
        assert!(error.contains(message), "{rules}: {error}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let (clean, windows) = (outcome(DEFAULT_RULES.as_bytes()), DEFAULT_RULES.replace('\n', "\r\n"));
    let wide: Vec<u8> = format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(clean.is_ok());
    for bytes in [format!("\u{feff}{windows}").as_bytes(), &wide, DEFAULT_RULES.replace("-->", "→").as_bytes()] {
        assert!(outcome(bytes) == clean);
    }
}

#[test]
fn a_file_that_is_cut_short_or_loses_a_line_gives_a_quest_or_an_error() {
    let lines: Vec<&str> = DEFAULT_RULES.lines().collect();
    let cut = (0..DEFAULT_RULES.len()).step_by(67).map(|end| DEFAULT_RULES[..end].to_owned());
    let thinned = (0..lines.len()).step_by(2).map(|line| [&lines[..line], &lines[line + 1..]].concat().join("\n"));
    let errors: Vec<bool> = cut.chain(thinned).map(|text| outcome(text.as_bytes()).is_err()).collect();
    assert!(errors.contains(&true) && errors.contains(&false));
}
