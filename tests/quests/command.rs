use std::fs;
use std::io::Cursor;
use std::path::Path;
use std::process::Command;

use crate::program::{ajar, assert_refused, printed};
use crate::solver::{Export, check};

fn command(folder: &Path, words: &str) -> Command {
    let mut command = ajar();
    command.current_dir(folder).arg("quest").args(words.split(' '));
    command
}

fn quest(folder: &Path, words: &str) -> Vec<u8> {
    printed(&mut command(folder, words))
}

/// Its width and its pixels.
fn decode(bytes: &[u8]) -> (usize, Vec<u8>) {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap().width as usize, pixels)
}

#[test]
fn an_independent_reader_finds_the_same_map_in_the_tiled_file_as_in_the_json() {
    let folder = tempfile::tempdir().unwrap();
    let json = quest(folder.path(), "--seed harbour");
    let export: Export = serde_json::from_slice(&json).unwrap();
    assert_eq!(check(&export, true), Ok(()));
    fs::create_dir(folder.path().join("maps")).unwrap();
    quest(folder.path(), "--seed harbour -o maps/a.tmx");
    let path = folder.path().join("maps/a.tmx");
    assert_eq!(quest(folder.path(), "--seed harbour --format tiled"), fs::read(&path).unwrap());
    assert!(folder.path().join("ajar-tiles.png").is_file());

    let map = tiled::Loader::new().load_tmx_map(path).unwrap();
    let image = map.tilesets()[0].image.as_ref().unwrap();
    let (width, pixels) = decode(&fs::read(&image.source).unwrap());
    assert_eq!((width, pixels.len()), (image.width as usize, (image.width * image.height * 4) as usize));

    let layers: Vec<_> = map.layers().filter_map(|layer| layer.as_tile_layer()).collect();
    let is_solid = |x, y| {
        let mut tiles = layers.iter().filter_map(|layer| layer.get_tile(x, y)?.get_tile());
        tiles.any(|tile| tile.properties["solid"] == tiled::PropertyValue::BoolValue(true))
    };
    let row = |y| (0..map.width as i32).map(|x| if is_solid(x, y) { '#' } else { '.' }).collect();
    let mut rows: Vec<Vec<char>> = (0..map.height as i32).map(row).collect();
    let mut keys = Vec::new();
    for object in map.layers().filter_map(|layer| layer.as_object_layer()).flat_map(|layer| layer.objects()) {
        let Some(tiled::PropertyValue::StringValue(letter)) = object.properties.get("barrier") else { continue };
        let tiled::ObjectShape::Rect { width, height } = object.shape else { panic!("{object:?}") };
        let [x, y, width, height] = [object.x, object.y, width, height].map(|pixels| pixels as usize / 16);
        let letter = letter.parse().unwrap();
        match &*object.user_type {
            "gate" | "toll" => rows[y..y + height].iter_mut().for_each(|row| row[x..x + width].fill(letter)),
            "key" => keys.push((letter, [x, y])),
            _ => assert!(export.portals.iter().any(|it| it.barrier == letter && [it.from, it.to].contains(&[x, y]))),
        }
    }
    assert!(rows.iter().map(String::from_iter).eq(export.map));
    assert_eq!(keys, Vec::from_iter(export.keys.iter().map(|key| (key.barrier, key.at))));
}

#[test]
fn the_picture_has_the_map_and_a_legend_under_it() {
    let json = quest(Path::new("."), "--seed harbour");
    let export: Export = serde_json::from_slice(&json).unwrap();
    let (width, pixels) = decode(&quest(Path::new("."), "--seed harbour --format PNG"));
    let left = (width - export.map[0].len() * 8) / 2;
    let key = export.keys[0].at;
    let color = &pixels[((key[1] * 8 + 4) * width + left + key[0] * 8 + 4) * 4..][..4];
    let legend = &pixels[export.map.len() * 8 * width * 4..];
    assert!(color[0] > 240 && color[2] < 60, "a key is yellow, not {color:?}");
    assert!(legend.chunks(4).any(|pixel| pixel == color));
    assert!(legend.chunks(4).filter(|pixel| pixel[0] < 60).count() > 5000, "the legend has lettering");
}

#[test]
fn rules_come_from_a_file_and_a_bad_one_exits_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: &str| quest(folder.path(), words);
    fs::write(folder.path().join("same.rules"), run("--print-rules")).unwrap();
    fs::write(folder.path().join("bad.rules"), "Arc --> Intro\nIntro --> Twon").unwrap();
    assert!(run("--seed a --rules same.rules") == run("--seed a"));
    assert!(run("--seed a") != run("--seed b"));
    for (words, code, cause) in [
        ("--seed a --rules bad.rules", 1, "bad.rules:2:11: Twon has no rule and no entry"),
        ("--seed a --rules none.rules", 1, "none.rules: "),
        ("--seed a -o no/folder.json", 1, "no/folder.json: "),
        ("--seed a --format gif", 2, "json, png, tiled"),
        ("--format png", 2, "--seed"),
    ] {
        assert_refused(&mut command(folder.path(), words), code, cause);
    }
}
