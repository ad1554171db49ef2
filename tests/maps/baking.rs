use std::fs;
use std::io::{BufRead, BufReader, Cursor, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};

use ajar::internals::gis::{Archive, MapCity, Streamed, bake, encode_tile};
use ajar::internals::tile::{Source, TileKey};
use serde_json::{Value, json};

use crate::made_up::{area, city, geojson, rectangle, village};

pub fn assert_bakes_to_the_same(city: &mut MapCity) {
    let mut bytes = Cursor::new(Vec::new());
    bake(city, &[], &mut bytes, |_, _| {}).unwrap();
    let mut archive = Archive::open(bytes).unwrap();
    assert_eq!(archive.start(), city.start());
    for block in city.blocks() {
        let mut lots = 0;
        for key in block.descendants(0) {
            let tile = city.tile(key);
            assert!(archive.tile(key) == tile, "{key:?}");
            lots += tile.lots.len();
        }
        assert_eq!(archive.overview(block).unwrap().lots.len(), lots);
    }
    assert_eq!(archive.fault(), None);
}

fn ajar(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_ajar")).current_dir(folder).args(arguments).output().unwrap()
}

/// A folder with `village.geojson`, and `city.pmtiles` baked from it.
fn baked(styles: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("village.geojson"), geojson(&village())).unwrap();
    let mut arguments = vec!["import", "village.geojson", "-o", "city.pmtiles"];
    arguments.extend(styles.iter().flat_map(|style| ["--style", style]));
    let report: Value = serde_json::from_slice(&ajar(folder.path(), &arguments).stdout).unwrap();
    assert_eq!([&report["buildings"], &report["with_holes"], &report["roads"]], [2, 1, 2]);
    folder
}

#[test]
fn a_baked_city_equals_the_one_that_was_loaded() {
    assert_bakes_to_the_same(&mut city(&village()));
    let folder = baked(&[]);
    let [direct, archived] =
        ["village.geojson", "city.pmtiles"].map(|file| ajar(folder.path(), &["lots", "--data", file]).stdout);
    assert!(direct == archived && String::from_utf8(direct).unwrap().contains(r#""id":"r2""#));
}

#[test]
fn a_newer_extract_is_the_same_world() {
    let mut newer = village();
    newer.extend(
        (0..3).map(|more| {
            area(json!({"building": "yes"}), &[rectangle(900.0 + 30.0 * f64::from(more), 700.0, 9.0, 9.0)])
        }),
    );
    let (mut old, mut new) = (city(&village()), city(&newer));
    assert_eq!((old.info().world, old.lot("w1")), (new.info().world, new.lot("w1")));
}

#[test]
fn a_failed_bake_leaves_the_older_archive_whole() {
    let folder = baked(&[]);
    let before = fs::read(folder.path().join("city.pmtiles")).unwrap();
    fs::write(folder.path().join("empty.osm"), "<osm/>").unwrap();
    let failed = ajar(folder.path(), &["import", "empty.osm", "-o", "city.pmtiles"]);
    assert!(failed.status.code() == Some(1) && String::from_utf8_lossy(&failed.stderr).contains("no buildings"));

    // With no room to write, it fails half way.
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" import village.geojson -o city.pmtiles";
    let full = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_ajar")])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert_eq!(full.status.code(), Some(1));
    assert!(
        fs::read(folder.path().join("city.pmtiles")).unwrap() == before
            && folder.path().read_dir().unwrap().count() == 3
    );

    fs::write(folder.path().join("short.pmtiles"), &before[..before.len() - 900]).unwrap();
    assert_eq!(ajar(folder.path(), &["lots", "--data", "short.pmtiles", "--radius", "3000"]).status.code(), Some(1));
}

#[test]
fn open_country_stands_in_for_a_damaged_tile() {
    let mut city = city(&village());
    let (key, mut streamed) = (TileKey::new(0, -1), Streamed::new(city.info()));
    let bytes = encode_tile(&city.tile(key));
    assert!(streamed.lacks(key) && streamed.supply(key, &bytes).is_ok() && streamed.tile(key) == city.tile(key));
    for length in (1..bytes.len()).step_by(7) {
        assert!(
            streamed.supply(key, &bytes[..length]).is_err()
                && !streamed.lacks(key)
                && streamed.tile(key).grounds.len() == 1
        );
    }
}

struct Server(Child, String);

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

impl Server {
    fn start(folder: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ajar"));
        command
            .current_dir(folder)
            .args(["serve", "city.pmtiles", "--port", "0", "--site", "site"])
            .stderr(Stdio::piped());
        let mut server = Self(command.spawn().unwrap(), String::new());
        let mut lines = BufReader::new(server.0.stderr.take().unwrap()).lines();
        server.1 = lines.find_map(|line| Some(line.ok()?.split_once("http://")?.1.split('/').next()?.into())).unwrap();
        server
    }

    /// The head in lower case, and the body.
    fn ask(&self, request: &str, headers: &str) -> (String, Vec<u8>) {
        let (mut stream, mut reply) = (TcpStream::connect(&self.1).unwrap(), Vec::new());
        write!(
            stream,
            "{request} HTTP/1.1\r\nhost: test\r\nconnection: close\r\norigin: http://other.test\r\n{headers}\r\n"
        )
        .unwrap();
        stream.read_to_end(&mut reply).unwrap();
        let end = reply.windows(4).position(|window| window == b"\r\n\r\n").unwrap();
        (String::from_utf8_lossy(&reply[..end]).to_lowercase(), reply[end + 4..].to_vec())
    }
}

#[test]
fn the_server_gives_ranges_etags_and_cors_and_only_what_it_was_given() {
    let folder = baked(&["my town.style", "../outside.style", "village.geojson"]);
    fs::create_dir(folder.path().join("site")).unwrap();
    for file in ["site/index.html", "my town.style", "other.style"] {
        fs::write(folder.path().join(file), file).unwrap();
    }
    let (server, archive) = (Server::start(folder.path()), fs::read(folder.path().join("city.pmtiles")).unwrap());
    assert!(server.1.starts_with("127.0.0.1:"));

    let (head, body) = server.ask("GET /city.pmtiles", "range: bytes=100-299\r\n");
    assert!(
        head.contains(" 206 ") && head.contains("access-control-allow-origin: *") && body == archive[100..300],
        "{head}"
    );
    let etag = head.lines().find_map(|line| line.strip_prefix("etag: ")).unwrap();
    assert!(server.ask("GET /city.pmtiles", &format!("if-none-match: {etag}\r\n")).0.contains(" 304 "));
    assert!(server.ask("GET /city.pmtiles", "range: bytes=99999999-\r\n").0.contains(" 416 "));
    assert!(
        server
            .ask("OPTIONS /city.pmtiles", "access-control-request-method: GET\r\n")
            .0
            .contains("access-control-allow-headers")
    );
    assert_eq!(
        (server.ask("GET /", "").1, server.ask("GET /my%20town.style", "").1),
        (b"site/index.html".into(), b"my town.style".into())
    );
    for path in
        ["/other.style", "/village.geojson", "/../village.geojson", "/%2e%2e/village.geojson", "/../outside.style"]
    {
        assert!(server.ask(&format!("GET {path}"), "").0.contains(" 404 "), "{path}");
    }
}

#[test]
fn an_archive_has_the_same_bytes_on_any_number_of_cores() {
    // Enough rows for several batches of features, and enough ground for several of blocks.
    let house = |index: u32| {
        let (row, place) = (f64::from(index / 50), f64::from(index % 50));
        area(json!({"building": "yes"}), &[rectangle(row * 90.0 + place * 8.0, row * 20.0, 8.0, 10.0 + place % 3.0)])
    };
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("rows.geojson"), geojson(&Vec::from_iter((0..5000).map(house)))).unwrap();
    let [alone, together] = ["1", "3"].map(|cores| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ajar"));
        command.current_dir(folder.path()).env("RAYON_NUM_THREADS", cores);
        assert!(command.args(["import", "rows.geojson", "-o", "rows.pmtiles"]).output().unwrap().status.success());
        fs::read(folder.path().join("rows.pmtiles")).unwrap()
    });
    assert!(alone.len() > 500_000 && alone == together);
}
