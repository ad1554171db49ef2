//! A folder of `src` imports only those before it, and no file imports itself by way of others.

mod imports;

use std::fs;
use std::path::{Path, PathBuf};

use imports::{Crate, File};

const LAYERS: [&str; 25] = [
    "chunk",
    "random",
    "geometry",
    "mesh",
    "tile",
    "shell",
    "shape_grammar",
    "graph_grammar",
    "facade",
    "street",
    "interior",
    "house",
    "city",
    "gis",
    "quest",
    "ledger",
    "draw",
    "world",
    "modeller",
    "play",
    "render",
    "web",
    "library",
    "cli",
    "main.rs",
];

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn a_folder_imports_only_lower_ones_and_only_render_knows_wgpu() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in files(&source).into_iter().filter(|file| !file.ends_with("src/lib.rs")) {
        let folder = file.strip_prefix(&source).unwrap().iter().next().unwrap();
        let layer = LAYERS.iter().position(|name| folder == *name).unwrap_or_else(|| panic!("{folder:?} has no layer"));
        let text = fs::read_to_string(&file).unwrap();
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        for rest in text.split("crate::").skip(1) {
            // Either one name, or a list of them in braces.
            let end = if rest.starts_with('{') { rest.find(';') } else { rest.find(|letter| !is_word(letter)) };
            for name in rest[..end.unwrap()].split(|letter| !is_word(letter)) {
                assert!(!LAYERS[layer + 1..].contains(&name), "{} imports {name}", file.display());
                let is_past_the_list = folder == "render" && ["world", "play"].contains(&name);
                assert!(!is_past_the_list, "{} reads {name}, and not the draw list", file.display());
            }
        }
        assert!(folder == "render" || !text.contains("wgpu::"), "{} uses wgpu", file.display());
    }
}

/// `path` is from `src`.
fn module(path: &str, text: &str) -> (Vec<String>, File) {
    let names = path.trim_end_matches(".rs").split(['/', '\\']).filter(|name| *name != "mod");
    (names.map(String::from).collect(), File::parse(text))
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let in_folders = files(&source).into_iter().filter(|file| file.parent() != Some(&source));
    let read = |file: PathBuf| {
        module(file.strip_prefix(&source).unwrap().to_str().unwrap(), &fs::read_to_string(&file).unwrap())
    };
    assert_eq!(Crate(in_folders.map(read).collect()).circle(), None, "each imports the next, and the last the first");
}

#[test]
fn a_circle_is_found_through_a_reexport_an_inline_path_or_a_parent() {
    let circle = |parent: &str, second: &str| {
        let parent = format!("mod a; mod b; pub use a::A; pub use b::B; pub struct Own; {parent}");
        let files = [("f/mod.rs", &*parent), ("f/a.rs", "use super::B; pub struct A(B);"), ("f/b.rs", second)];
        Crate(files.map(|(path, text)| module(path, text)).into()).circle().map(|files| files.join(" "))
    };
    assert_eq!(circle("", "use super::Own; pub struct B(Own);"), None);
    assert_eq!(circle("", "use crate::f::{A, Own}; pub struct B(Box<A>);").as_deref(), Some("f/a f/b"));
    assert_eq!(circle("", "pub struct B(Box<super::a::A>);").as_deref(), Some("f/a f/b"));
    assert_eq!(circle("fn own(_: A) {}", "use super::Own; pub struct B(Own);").as_deref(), Some("f f/a f/b"));
}
