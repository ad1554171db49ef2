//! The library, as a program outside the crate uses it.

use ajar::{MapOptions, Model, World};

use crate::file;

#[test]
fn a_seed_gives_lots_plans_and_meshes() {
    let mut world = World::from_seed("harbour");
    let start = world.start();
    let lot = world.lots(start, 200.0).unwrap().into_iter().min_by_key(|lot| lot.storeys).unwrap();
    assert_eq!(world.plan(&lot.id, None).unwrap().storeys.len(), usize::from(lot.storeys));
    assert!(world.plan_svg(&lot.id, Some(0)).unwrap().contains("<svg"));
    for model in [world.building(&lot.id).unwrap(), world.district(start, 40.0).unwrap()] {
        let mut triangles = 0;
        let count = |mesh: ajar::Mesh| {
            assert!(mesh.triangles.iter().flatten().all(|&corner| (corner as usize) < mesh.positions.len()));
            assert_eq!([mesh.normals.len(), mesh.colors.len()], [mesh.positions.len(); 2]);
            triangles += mesh.triangles.len() as u64;
        };
        model.for_each_mesh(count).unwrap();
        assert!(triangles > 1000 && triangles == model.triangles() && model.glb().unwrap().starts_with(b"glTF"));
        assert!((model.origin()[0] - start[0]).abs() < 200.0);
    }
}

#[test]
fn a_map_bakes_into_an_archive_that_opens() {
    let (archive, options) = (tempfile::NamedTempFile::new().unwrap(), MapOptions::default());
    assert_eq!(ajar::bake(&[file("samples/town.osm")], &options, archive.as_file()).unwrap(), [""; 0]);
    let mut world = World::from_files(&[archive.path()], &options).unwrap();
    assert_eq!(world.plan("r201", None).unwrap().storeys.len(), 5);
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    let mut world = World::from_seed("harbour");
    let errors = [
        (world.lots([0.0, f64::NAN], 10.0).err(), "the centre"),
        (world.lots([0.0; 2], -1.0).err(), "the radius is -1"),
        (world.district([0.0; 2], 1001.0).err(), "from 0 to 1000"),
        (world.plan("here", None).err(), "not a lot id"),
        (world.plan("0_0_0", Some(999)).err(), "no level 999"),
        (world.building("0_0_9999").err(), "no lot 0_0_9999"),
        (World::from_files(&["missing.osm"], &MapOptions::default()).err(), "missing.osm"),
        (World::from_files(&[""; 0], &MapOptions::default()).err(), "no buildings"),
        (ajar::house("", Some(f32::NAN), "english").err(), "from 50 to 350"),
        (ajar::house("", None, "Public -->").err(), "rules:1:"),
        (ajar::quest_json("", Some("Arc --> Nowhere")).err(), "Nowhere"),
        (Model::from_graph(b"{}").err(), "not a graph"),
    ];
    for (error, cause) in errors {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(cause)), "{cause}: {error:?}");
    }
}
