//! The command is given input just past each stated limit, with a cap on its memory and its processor time.
#![cfg(unix)]

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::made_up::{area, geojson, rectangle};
use crate::saved::{gzipped, osm_xml};

/// In kilobytes of address space, and in seconds. The system kills a process that passes either.
const CAPS: &str = "ulimit -v 1500000; ulimit -t 60; exec \"$0\" \"$@\"";

/// What a command's file `in` holds.
enum Input {
    Bytes(Vec<u8>),
    /// So many zeros, which take no room on disk.
    Zeros(u64),
}

impl<T: Into<Vec<u8>>> From<T> for Input {
    fn from(bytes: T) -> Self {
        Self::Bytes(bytes.into())
    }
}

/// Each case is an input, and what the command must then say. It must exit with `status`.
fn assert_says(command: &str, status: i32, files: &[(&str, Input)], cases: Vec<(Input, &str)>) {
    let (folder, mut failures) = (tempfile::tempdir().unwrap(), Vec::new());
    let write = |name: &str, input: &Input| match input {
        Input::Bytes(bytes) => fs::write(folder.path().join(name), bytes).unwrap(),
        Input::Zeros(count) => fs::File::create(folder.path().join(name)).unwrap().set_len(*count).unwrap(),
    };
    files.iter().for_each(|(name, input)| write(name, input));
    for (input, expected) in cases {
        write("in", &input);
        let mut shell = Command::new("sh");
        shell.args(["-c", CAPS, env!("CARGO_BIN_EXE_ajar")]).args(command.split(' ')).current_dir(&folder);
        let output = shell.env("RAYON_NUM_THREADS", "2").output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        if output.status.code() != Some(status) || !said.contains(expected) {
            failures.push(format!("{expected}: {}: {said:.300}", output.status));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn triangles(count: usize) -> Input {
    format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}", "f 1 2 3\n".repeat(count)).into()
}

#[test]
fn styles() {
    let class =
        |rules: &str| Input::from(format!("class A {{ B {{ FOOTPRINT ~> comp(\"facades\") Face\n{rules} }} }}"));
    let chain = each(201, |n| format!("R{n} ~> R{} ", n + 1));
    let doubling = each(24, |n| format!("R{n} ~> {{ R{0} R{0} }} ", n + 1));
    let cases = vec![
        (" ".repeat((1 << 20) + 1).into(), "limit of 1 MB"),
        (each(257, |n| format!("class C{n} {{}}")).into(), "256 classes"),
        ((each(65, |n| format!("class C{n} : C{} {{}}", n + 1)) + "class C65 {}").into(), "more than 64 ancestors"),
        (class(&(each(248, |n| format!("var V{n} 1 ")) + "Face ~> WALL")), "247"),
        (class(&each(1025, |n| format!("Face ~> insert(\"m{n}.obj\") "))), "1024"),
        (class(&format!("var P {}1{} Face ~> WALL", "(".repeat(65), ")".repeat(65))), "more than 64 deep"),
        (class(&format!("Face ~> R0 {chain} R201 ~> WALL")), "limit of 200"),
        (class(&format!("Face ~> R0 {doubling} R24 ~> NIL")), "limit of 10000000 operations"),
        (class("Face ~> repeat(\"X\", W / 317) repeat(\"Y\", H / 317) WALL"), "limit of 400000"),
    ];
    assert_says("style check in", 1, &[], cases);
    let models = [
        ("large.obj", Input::Zeros((16 << 20) + 1)),
        ("fine.obj", triangles(100_001)),
        ("full.obj", triangles(100_000)),
    ];
    let cases = vec![
        (class("Face ~> insert(\"large.obj\")"), "16 MB"),
        (class("Face ~> insert(\"fine.obj\")"), "100000"),
        (class(&each(11, |n| format!("Face ~> insert(\"{}full.obj\") ", "./".repeat(n)))), "1000000 triangles"),
    ];
    assert_says("style check in", 0, &models, cases);
}

#[test]
fn house_rules() {
    let kinds = |count| each(count, |n| format!("k{n}: as hall; area 4 to 9\n"));
    let cases = vec![
        (" ".repeat((64 << 10) + 1).into(), "64 KB"),
        (each(257, |n| format!("R{n} --> R0\n")).into(), "256"),
        (format!("Public --> room{}", "-room".repeat(32)).into(), "32"),
        (format!("Public --> room\n{}", kinds(65)).into(), "64"),
        (
            format!(
                "Public --> A-A-A-A-A-A-A\nPrivate --> k\nA --> k{}\nk: entry; as hall; area 1 to 2; width 0.75",
                "-k".repeat(6)
            )
            .into(),
            "48",
        ),
    ];
    assert_says("house --seed a --area 240 --rules in", 1, &[], cases);
    for area in ["49.9", "350.1"] {
        assert_says(&format!("house --seed a --area {area}"), 1, &[], vec![("".into(), "from 50 to 350")]);
    }
}

#[test]
fn quest_rules() {
    let looped = |body: &str, count| format!("Arc --> A\nA --> {body} if A < {count} | Wolf if A >= {count}");
    let chain = each(169, |n| format!("C{n} --> C{}\n", n + 1));
    let towns = "-T".repeat(9);
    let cases = vec![
        (" ".repeat((64 << 10) + 1).into(), "64 KB"),
        (looped("A", 302).into(), "more than 300 deep"),
        (looped("Wolf-Ice-A", 252).into(), "one barrier too many"),
        (format!("Arc --> X\nX --> P-P-Wolf\nP --> Wolf{}", "-Wolf".repeat(23)).into(), "one thing too many"),
        ("Arc --> Wolf(Fire-Boar, Fire-Boar, Fire-Boar, Fire-Boar, Ice-Boar)".into(), "at most four"),
        (format!("Arc --> B{}\nB --> C0\n{chain}C169 --> Wolf", "-B".repeat(29)).into(), "does not end in time"),
        ((looped(&format!("T{towns}-Ice-A"), 240) + "\nT: town; houses 40").into(), "4,000,000 tiles"),
        ("Arc --> X\nX: town; houses 41".into(), "from 3 to 40"),
    ];
    assert_says("quest --seed a --rules in", 1, &[], cases);
}

#[test]
fn graphs() {
    let graph = |nodes: Value| Input::from(json!({"ajar": "graph", "format": 1, "nodes": nodes}).to_string());
    let node = |id: &str, kind: &str, inputs: &[&str], parameters| json!({"id": id, "type": kind, "inputs": inputs, "parameters": parameters});
    let cube = || node("a", "box", &[], json!({}));
    let wide = |formula: String| graph(json!([node("a", "box", &[], json!({"width": formula}))]));
    let around = |inner: Vec<Value>, parameters| json!({"id": "loop", "type": "iterator", "inputs": ["a"], "parameters": parameters, "nodes": inner});
    let input = || node("a", "input", &[], json!({}));
    let nested = (0..17).fold(cube(), |inner, _| json!({"id": "g", "type": "group", "nodes": [inner]}));
    let repeated =
        json!({"id": "b", "type": "iterator", "inputs": ["loop"], "parameters": {"count": 1000}, "nodes": [input()]});
    let twice = node("c", "attribute", &["a"], json!({"name": "w", "value": "[w, w]"}));
    let doubled = json!({"id": "c", "type": "iterator", "inputs": ["b"], "parameters": {"count": 11, "chain": true}, "nodes": [input(), twice]});
    let looped = |inner, parameters| graph(json!([cube(), around(inner, parameters)]));
    let cases = vec![
        (Input::Zeros((128 << 20) + 1), "limit of 128 MB"),
        (graph(Value::from_iter((0..10_001).map(|id| node(&id.to_string(), "box", &[], json!({}))))), "10000"),
        (graph(json!([nested])), "16"),
        (wide(format!("1{}", "+0".repeat(1000))), "2000"),
        (wide(format!("{}1{}", "(".repeat(49), ")".repeat(49))), "48"),
        (graph(json!([node("a", "import", &[], json!({"file": "large.obj"}))])), "64 MB"),
        (graph(json!([node("a", "import", &[], json!({"file": "fine.obj"}))])), "2000000"),
        (looped(vec![input()], json!({"count": 100_001})), "100000"),
        (
            looped(
                vec![
                    input(),
                    around(
                        vec![input(), node("b", "translate", &["a"], json!({"x": "i + j"}))],
                        json!({"count": 1600, "chain": true, "keep": "last"}),
                    ),
                ],
                json!({"count": 1000, "variable": "j"}),
            ),
            "3000000 steps",
        ),
        (
            graph(json!([cube(), node("b", "subdivide", &["a"], json!({"levels": 11}))])),
            "50331648 triangles; the limit",
        ),
        (graph(json!([cube(), around(vec![input()], json!({"count": 2000})), repeated])), "2000000 pieces"),
        (
            looped(
                vec![input(), node("c", "box", &[], json!({})), node("b", "sum", &["a", "c"], json!({}))],
                json!({"count": 251, "chain": true}),
            ),
            "250 sums",
        ),
        (graph(json!([cube(), node("b", "attribute", &["a"], json!({"name": "w", "value": 1})), doubled])), "2000"),
    ];
    let models = [("large.obj", Input::Zeros((64 << 20) + 1)), ("fine.obj", triangles(2_000_001))];
    assert_says("graph in -o out.glb", 1, &models, cases);
}

#[test]
fn maps() {
    let map = osm_xml("UTF-8");
    let cases = vec![
        (Input::Zeros((4 << 30) + 1), "larger than 4096 MB"),
        ((0..4).fold(map.clone().into_bytes(), |bytes, _| gzipped(&bytes)).into(), "more than 3 deep"),
        (gzipped((map + &" ".repeat(32 << 20)).as_bytes()).into(), "200 times"),
    ];
    assert_says("import in -o out.pmtiles", 1, &[], cases);

    let house = |west| area(json!({"building": "yes"}), &[rectangle(west, 0.0, 9.0, 9.0)]);
    let among_houses = |odd| Input::from(geojson(&[house(0.0), house(20.0), odd]));
    let cases = vec![
        (among_houses(area(json!({"building": "yes"}), &[rectangle(0.0, 50.0, 1502.0, 9.0)])), "Skipped 1"),
        (among_houses(house(1_020_000.0)), "Skipped 1"),
        (geojson(&vec![house(0.0); 1002]).into(), "the 1,000 that a building may have"),
        (geojson(&[vec![house(0.0); 2001], vec![house(20.0)]].concat()).into(), "Skipped 2001"),
    ];
    assert_says("import in -o out.pmtiles", 0, &[], cases);
}

#[test]
fn places() {
    for (command, expected) in [
        ("lots --seed a --radius 30001", "from 0 to 30000"),
        ("lots --seed a --at=5.369e10,0", "within 5.368e10"),
        ("export --seed a --radius 1001 -o out.glb", "from 0 to 1000"),
        ("export --seed a --split 7.9M -o out.glb", "at least 8M"),
        ("plan --seed a --lot=268435456_0_0", "not a lot id"),
    ] {
        assert_says(command, 1, &[], vec![("".into(), expected)]);
    }
}
