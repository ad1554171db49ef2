use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use super::program::{self, json as report};
use super::{gltf, graph_file, names, spilling};

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("studio-{name}"));
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("heavy.json"), graph_file(spilling::heavy())).unwrap();
    folder
}

fn ajar(folder: &Path, words: &str) -> Command {
    let mut command = program::ajar();
    command
        .current_dir(folder)
        .args(words.replace("GRAPHS", concat!(env!("CARGO_MANIFEST_DIR"), "/assets/graphs")).split(' '));
    command
}

fn listing(folder: &Path) -> Vec<String> {
    let mut names =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn neither_the_budget_nor_the_threads_change_a_byte() {
    let folder = folder("same");
    for graph in ["heavy.json --no-instancing", "GRAPHS/old-town.json", "GRAPHS/island.json"] {
        let plain = report(ajar(&folder, &format!("graph {graph} -o a.glb")).env("RAYON_NUM_THREADS", "1"));
        let spilled =
            report(ajar(&folder, &format!("graph {graph} -o b.glb --memory 100K")).env("RAYON_NUM_THREADS", "5"));
        assert!(plain["spilled_bytes"] == 0 && spilled["spilled_bytes"].as_u64() > Some(500_000), "{spilled}");
        assert!(fs::read(folder.join("a.glb")).unwrap() == fs::read(folder.join("b.glb")).unwrap(), "{graph}");
    }
    assert_eq!(listing(&folder), ["a.glb", "b.glb", "heavy.json"]);
}

#[test]
fn what_it_writes_it_imports() {
    let folder = folder("import");
    for file in ["lamp.glb", "lamp.OBJ"] {
        let written = report(&mut ajar(&folder, &format!("graph GRAPHS/lamp.json -o {file}")));
        let nodes = json!([{ "id": "a", "type": "import", "parameters": { "file": file } }]);
        fs::write(folder.join("again.json"), graph_file(nodes)).unwrap();
        assert_eq!(report(&mut ajar(&folder, "graph again.json -o again.glb"))["triangles"], written["triangles"]);
    }
    assert!(fs::read_to_string(folder.join("lamp.mtl")).unwrap().contains("newmtl lamp_ffe2a8"));
}

#[cfg(unix)]
#[test]
fn a_failed_write_or_a_cancel_leaves_only_what_was_there() {
    let folder = folder("failing");
    fs::write(folder.join("out.glb"), "older").unwrap();
    // A limit on the size of files stands in for a full disk.
    for (memory, cause) in [("1M", "cannot spill geometry"), ("1G", "cannot write the file")] {
        let script = format!("trap '' XFSZ; ulimit -f 2000; exec \"$0\" graph heavy.json -o out.glb --memory {memory}");
        let output =
            Command::new("sh").current_dir(&folder).args(["-c", &script, env!("CARGO_BIN_EXE_ajar")]).output().unwrap();
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
    let mut command = ajar(&folder, "graph GRAPHS/huge-city.json -o out.glb --no-instancing --memory 1M --split 8M");
    let mut child = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    while listing(&folder).len() < 4 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(listing(&folder), ["heavy.json", "out.glb"]);
    assert_eq!(fs::read(folder.join("out.glb")).unwrap(), b"older");
}

#[test]
fn an_export_names_each_lot_and_each_room() {
    let folder = folder("export");
    let lots = report(&mut ajar(&folder, "lots --seed harbour --radius 70"))["lots"].as_array().unwrap().clone();
    report(&mut ajar(&folder, "export --seed harbour --radius 70 -o city.glb"));
    let city = gltf(&fs::read(folder.join("city.glb")).unwrap());
    let name = |lot: &Value| format!("{} {}", lot["kind"].as_str().unwrap(), lot["id"].as_str().unwrap());
    let group = city["nodes"].as_array().unwrap().iter().find(|node| node["name"] == "buildings").unwrap();
    assert!(lots.len() > 3 && group["children"].as_array().unwrap().len() == lots.len());
    assert!(lots.iter().all(|lot| names(&city).any(|found| found == name(lot))));
    assert!(names(&city).count() > 3 * city["meshes"].as_array().unwrap().len());

    let id = lots.iter().min_by_key(|lot| lot["storeys"].as_u64()).unwrap()["id"].as_str().unwrap();
    report(&mut ajar(&folder, &format!("export --seed harbour --lot={id} -o one.glb")));
    let (one, plan) = (
        gltf(&fs::read(folder.join("one.glb")).unwrap()),
        report(&mut ajar(&folder, &format!("plan --seed harbour --lot={id}"))),
    );
    for room in plan["storeys"].as_array().unwrap().iter().flat_map(|storey| storey["rooms"].as_array().unwrap()) {
        assert!(names(&one).any(|name| name.ends_with(&format!(" {}", room["id"].as_str().unwrap()))));
    }
    assert!(names(&one).any(|name| name == "door"));
}
