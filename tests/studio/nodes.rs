use ajar::internals::mesh::{Mesh, read_glb, read_obj};
use ajar::internals::modeller::export::Format;
use ajar::internals::modeller::{Body, Domain, KINDS, Preview, Table, Unwatched};
use ajar::internals::world::Product;
use glam::{Vec3, vec3};
use serde_json::{Value, json};

use super::{example, files, glb, gltf, graph, made, names};

/// Each node reads the one before it.
fn chain(steps: &[(&str, Value)]) -> ajar::internals::modeller::Piece {
    let node = |(index, (kind, parameters)): (usize, &(&str, Value))| {
        let inputs = Vec::from_iter(index.checked_sub(1).map(|before| before.to_string()));
        json!({ "id": index.to_string(), "type": kind, "inputs": inputs, "parameters": parameters })
    };
    made(&graph(steps.iter().enumerate().map(node).collect()))
}

/// Positive if the faces look outwards. Each normal must agree with its face.
fn volume(mesh: &Mesh) -> f32 {
    let sixfold = mesh.indices.chunks(3).map(|corners| {
        let [a, b, c] = [0, 1, 2].map(|corner| mesh.vertices[corners[corner] as usize]);
        assert!((b.position - a.position).cross(c.position - a.position).dot(a.normal()) > 0.0);
        a.position.dot(b.position.cross(c.position))
    });
    sixfold.sum::<f32>() / 6.0
}

#[test]
fn solids_keep_their_volume_through_transforms_and_every_format() {
    use std::f32::consts::PI;
    for (solid, parameters, expected) in [
        ("box", json!({ "width": 2, "height": "1 + 2" }), 6.0),
        ("prism", json!({ "sides": 4, "radius": 1, "top": 0 }), 2.0 / 3.0),
        ("cylinder", json!({ "radius": 1, "sides": 64 }), PI),
        ("sphere", json!({ "radius": 1, "sides": 48 }), 4.0 / 3.0 * PI),
    ] {
        for (kind, change, factor) in [
            ("rotate", json!({ "x": 30, "y": 100 }), 1.0),
            ("scale", json!({ "x": -2 }), 2.0),
            ("shear", json!({ "x": 0.5 }), 1.0),
            ("subdivide", json!({}), 1.0),
        ] {
            let piece = chain(&[(solid, parameters.clone()), (kind, change)]);
            let merged = files(&piece, &Format::Glb { instancing: false, file_bytes: u64::MAX });
            let text = String::from_utf8(files(&piece, &Format::Obj { stem: "a".into() }).remove(0).1).unwrap();
            for mesh in [read_glb(&glb(&piece)), read_glb(&merged[0].1), read_obj(&text)] {
                let found = volume(&mesh.unwrap());
                assert!((found / expected / factor - 1.0).abs() < 0.01, "{solid}, {kind}: {found}");
            }
        }
    }
}

#[test]
fn a_twist_turns_the_top_and_keeps_the_volume() {
    let steps =
        [("box", json!({ "width": 2 })), ("subdivide", json!({ "levels": 5 })), ("twist", json!({ "angle": 90 }))];
    let mesh = read_glb(&glb(&chain(&steps))).unwrap();
    assert!((volume(&mesh) - 2.0).abs() < 0.03);
    assert!(mesh.vertices.iter().any(|vertex| vertex.position.distance(vec3(0.5, 1.0, -1.0)) < 1e-5));
}

#[test]
fn a_chain_of_transforms_is_one_matrix_on_one_shape() {
    let steps = [
        ("box", json!({})),
        ("translate", json!({ "x": 2 })),
        ("rotate", json!({ "y": 90 })),
        ("scale", json!({ "all": 3 })),
    ];
    let piece = chain(&steps);
    assert!(matches!(piece.body, Body::Shape(_)));
    assert_eq!(piece.transform.transform_point3(Vec3::ZERO), vec3(0.0, 0.0, -6.0));
}

#[test]
fn loops_nest_and_their_copies_are_instances() {
    let inner = json!([
        { "id": "in", "type": "input" },
        { "id": "move", "type": "translate", "inputs": ["in"], "parameters": { "x": "i * 2", "z": "j * 2", "y": "rand()" } },
    ]);
    let piece = made(&graph(
        json!([{ "id": "rows", "type": "iterator", "parameters": { "count": 3, "variable": "j" }, "nodes": [
        { "id": "box", "type": "box" },
        { "id": "row", "type": "iterator", "inputs": ["box"], "parameters": { "count": "j + 1" }, "nodes": inner },
    ] }]),
    ));
    let file = gltf(&glb(&piece));
    assert_eq!((file["meshes"].as_array().unwrap().len(), names(&file).filter(|&name| name == "box").count()), (1, 6));
    let places = Vec::from_iter(file["nodes"].as_array().unwrap()[1..].iter().map(|node| &node["translation"]));
    assert_eq!((&places[5][0], &places[5][2]), (&json!(4.0), &json!(4.0)));
    assert_eq!(std::collections::BTreeSet::from_iter(places.iter().map(|place| place[1].to_string())).len(), 6);
}

#[test]
fn a_loop_by_condition_reads_its_last_result() {
    let piece = made(&graph(json!([
        { "id": "box", "type": "box" },
        { "id": "grow", "type": "iterator", "inputs": ["box"],
          "parameters": { "by": "condition", "while": "height < 20", "chain": true, "keep": "last" },
          "nodes": [{ "id": "in", "type": "input" }, { "id": "twice", "type": "scale", "inputs": ["in"], "parameters": { "y": 2 } }] },
    ])));
    assert_eq!((piece.bounds().max.y, piece.totals().triangles), (32.0, 12));
}

#[test]
fn filters_selectors_and_groups_route_what_they_are_given() {
    let triangles = |output: &str| {
        let nodes = json!([
            { "id": "box", "type": "box" },
            { "id": "grid", "type": "grid", "parameters": { "columns": 4, "rows": 1 } },
            { "id": "copies", "type": "copy", "inputs": ["box", "grid"] },
            { "id": "group", "type": "group", "inputs": ["box", "copies"], "nodes": [
                { "id": "second", "type": "input", "parameters": { "wire": 1 } },
                { "id": "east", "type": "filter", "inputs": ["second"], "parameters": { "keep": "x > 4" } },
                { "id": "tops", "type": "filter", "inputs": ["east:rest"], "parameters": { "of": "triangles", "keep": "ny > 0.5" } },
                { "id": "a", "type": "output", "inputs": ["east"] },
                { "id": "b", "type": "output", "inputs": ["tops"] },
            ] },
            { "id": "choose", "type": "selector", "inputs": ["grid", output], "parameters": { "wire": 1 }, "visible": true },
        ]);
        made(&graph(nodes)).totals().triangles
    };
    assert_eq!([triangles("copies"), triangles("group:a"), triangles("group:b")], [120, 24, 16]);
}

#[test]
fn attributes_of_any_type_survive_subdivision_and_numbers_are_exported() {
    let piece = chain(&[
        ("grid", json!({ "columns": 1, "rows": 1 })),
        ("attribute", json!({ "name": "wind", "value": "[x, 1]" })),
        ("attribute", json!({ "on": "triangles", "name": "tag", "value": "['No. ' + index, [1]]", "row": 1 })),
        ("attribute", json!({ "name": "y", "value": 4, "row": 3 })),
        ("subdivide", json!({})),
    ]);
    let vertices = Table::of(&piece, Domain::Vertices, 0..100).unwrap();
    assert_eq!((vertices.total, vertices.columns[7].as_str(), vertices.rows[3][1].as_str()), (9, "wind", "4"));
    assert!(vertices.rows.iter().all(|row| row[7] == format!("[{}, 1]", row[0])));
    let triangles = Table::of(&piece, Domain::Triangles, 3..5).unwrap();
    assert_eq!([&triangles.rows[0][7], &triangles.rows[1][7]], [r#"["", [0]]"#, r#"["No. 1", [1]]"#]);
    assert!(gltf(&glb(&piece))["meshes"][0]["primitives"][0]["attributes"]["_wind"].is_number());
}

#[test]
fn each_opening_gets_a_window_from_the_library() {
    let piece = made(&graph(json!([
        { "id": "base", "type": "base", "parameters": { "width": 12.7, "depth": 6.7 } },
        { "id": "levels", "type": "levels", "inputs": ["base"], "parameters": { "levels": 5, "height": 3, "ground": 4 } },
        { "id": "openings", "type": "openings", "inputs": ["levels"] },
        { "id": "plain", "type": "window" },
        { "id": "arched", "type": "window", "parameters": { "design": "arched" } },
        { "id": "facade", "type": "facade", "inputs": ["openings", "plain", "arched"], "parameters": { "window": 1 } },
        { "id": "roof", "type": "roof", "inputs": ["facade"], "parameters": { "chimneys": 0 } },
    ])));
    let file = gltf(&glb(&piece));
    // Twelve bays on each of five storeys, of which one is the door.
    assert_eq!(["arched", "plain"].map(|window| names(&file).filter(|&name| name == window).count()), [59, 0]);
    assert!((19.0..19.6).contains(&piece.bounds().max.y), "{:?}", piece.bounds());
}

#[test]
fn the_huge_city_is_the_papers() {
    let city = made(&example("huge-city"));
    let file = gltf(&glb(&city));
    assert_eq!(
        ["Block ", "Building "].map(|word| names(&file).filter(|name| name.starts_with(word)).count()),
        [130, 467]
    );
    assert!(city.totals().triangles >= 61_000_000);

    let preview = Preview::of(&city, 700_000, &Unwatched).unwrap();
    assert!(preview.is_simplified && (300_000..=700_000).contains(&preview.mesh.triangle_count()));
    let indices = preview.mesh.indices.len();
    assert_eq!(Product::read(&preview.product()).unwrap().indices.len(), (indices + 6) * 4);
}

#[test]
fn the_manual_lists_every_node_and_parameter() {
    let manual = std::fs::read_to_string("docs/studio.md").unwrap();
    for kind in KINDS.iter().copied().flatten() {
        let row = manual.lines().find(|line| line.starts_with(&format!("| `{}` |", kind.name))).expect(kind.name);
        for name in kind.parameters.iter().map(|parameter| parameter.name).filter(|&name| name != "where") {
            assert!(row.contains(&format!("`{name}`")), "{}: {name}", kind.name);
        }
    }
}
