use ajar::internals::city::City;
use ajar::internals::facade::{Styles, build_roofs};
use ajar::internals::geometry::{Polygon, Rect, Segment, direction, ring};
use ajar::internals::mesh::Mesh;
use ajar::internals::random::Rng;
use ajar::internals::shape_grammar::ROOF_SHAPES;
use ajar::internals::shell::Shell;
use ajar::internals::shell::roof::{Slope, simple_faces, skeleton_faces, slopes};
use ajar::internals::tile::{Kind, Lot, Part, PartyWall, Roof, RoofShape, Source, TileKey};
use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

fn rect(low: (f32, f32), high: (f32, f32)) -> Polygon {
    Rect::new(low.into(), high.into()).polygon()
}

fn outlines() -> Vec<Polygon> {
    let ring = |points: &[(f32, f32)]| Polygon::new(points.iter().map(|&point| point.into()).collect());
    let mut all = vec![
        rect((0.0, 0.0), (14.0, 8.0)),
        rect((0.0, 0.0), (9.0, 9.0)),
        ring(&[(0.0, 0.0), (12.0, 0.0), (3.0, 9.0)]),
        ring(&[(0.0, 0.0), (20.0, 0.0), (20.0, 8.0), (6.0, 8.0), (6.0, 18.0), (0.0, 18.0)]),
        rect((0.0, 0.0), (40.0, 30.0)).with_hole(rect((10.0, 9.0), (28.0, 20.0)).outer),
        ring(&[(0.0, 0.0), (40.0, 0.0), (44.0, 5.0), (30.0, 36.0), (0.0, 30.0)]).with_hole(vec![
            vec2(10.0, 10.0),
            vec2(30.0, 10.0),
            vec2(14.0, 22.0),
        ]),
        Polygon::new(ring::regular(Vec2::ZERO, 9.0, 40, 0.1)),
    ];
    let mut rng = Rng::new(5);
    for corners in (4..12).cycle().take(40) {
        let corner = |index| direction(index as f32 / corners as f32 * std::f32::consts::TAU) * rng.range(6.0, 14.0);
        all.push(Polygon::new((0..corners).map(corner).collect()));
    }
    all.iter().map(|outline| outline.mapped(|point| direction(0.4).rotate(point) + vec2(120.0, -60.0))).collect()
}

fn height(slopes: &[Slope], point: Vec2) -> f32 {
    let distance = |slope: &&Slope| {
        let outline = Polygon::new(slope.outline.clone());
        if outline.contains(point) { 0.0 } else { outline.edge_distance(point) }
    };
    slopes.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap().height(point)
}

#[test]
fn every_shape_covers_every_outline_without_a_gap_or_a_step() {
    for (index, outline) in outlines().iter().enumerate() {
        for (name, shape) in &ROOF_SHAPES[1..] {
            let found = slopes(outline, Roof { shape: *shape, height: 3.0, ridge: None }, &|_| false);
            let area: f32 = found.iter().map(|slope| ring::area(&slope.outline)).sum();
            assert!((area / outline.area() - 1.0).abs() < 0.003, "{name} over outline {index}: {area}");
            let mut highest = 0.0f32;
            for slope in &found {
                for &corner in &slope.outline {
                    highest = highest.max(slope.height(corner));
                    let step = slope.height(corner) - height(&found, corner);
                    assert!(step.abs() < 0.05 && slope.height(corner) > -0.05, "{name} over outline {index}: {step}");
                }
            }
            assert!((highest - 3.0).abs() < 0.02, "{name} over outline {index}: {highest}");
        }
    }
}

#[test]
fn the_citys_concave_roofs_get_the_skeletons_faces_without_its_algorithm() {
    let is_convex = |outline: &Polygon| {
        outline.edges().all(|edge| outline.rings().flatten().all(|&corner| edge.side(corner) > -0.01))
    };
    let tiles = || (-15..15).flat_map(|x| (-15..15).map(move |z| TileKey::new(x, z)));
    let cities = ["harbour", "lantern", "orchard"].map(City::new).into_iter();
    let lots = cities.flat_map(|mut city| tiles().flat_map(move |key| city.tile(key).lots));
    let parts = lots.flat_map(|lot| lot.parts);
    let pitched = parts.filter(|part| part.roof.shape != RoofShape::Flat).map(|part| part.footprint);
    let concave: Vec<Polygon> = pitched.filter(|outline| !is_convex(outline)).collect();
    let odd: Vec<_> = concave.iter().filter(|outline| simple_faces(outline).is_none()).collect();
    assert!(concave.len() > 100 && odd.is_empty(), "{} of {}: {odd:?}", odd.len(), concave.len());
    for outline in concave.iter().chain(&outlines()) {
        let Some(simple) = simple_faces(outline) else { continue };
        let general = skeleton_faces(outline);
        assert_eq!(simple.len(), general.len(), "{outline:?}");
        for face in simple {
            let other = general.iter().find(|other| other.line == face.line).unwrap();
            assert!((ring::area(&face.outline) - ring::area(&other.outline)).abs() < 0.2, "{outline:?}");
        }
    }
}

#[test]
fn ends_are_upright_as_far_as_the_shape_says() {
    let wing = Polygon::new(
        [(0.0, 0.0), (20.0, 0.0), (20.0, 8.0), (8.0, 8.0), (8.0, 18.0), (0.0, 18.0)].map(Vec2::from).into(),
    );
    for outline in [rect((0.0, 0.0), (20.0, 8.0)), wing] {
        let end = |shape, is_party: bool| {
            let at_end = |edge: Segment| is_party && edge.middle().x == 20.0;
            let found = slopes(&outline, Roof { shape, height: 5.0, ridge: None }, &at_end);
            (height(&found, vec2(20.0, 4.0)) * 10.0).round() / 10.0
        };
        let shapes =
            [RoofShape::Hipped, RoofShape::HalfHipped, RoofShape::Gabled, RoofShape::Gambrel, RoofShape::Mansard];
        assert_eq!(shapes.map(|shape| end(shape, false)), [0.0, 3.0, 5.0, 5.0, 0.0]);
        assert_eq!(shapes.map(|shape| end(shape, true)), [5.0; 5]);
    }
}

fn roof_mesh(lot: &Lot) -> Mesh {
    let mut mesh = Mesh::default();
    build_roofs(lot, &Shell::of(lot), &Styles::shipped().look(lot), true, &mut mesh);
    mesh
}

fn house(shape: RoofShape) -> Lot {
    let mut lot = Lot { style: "Clapboard".into(), ..Lot::sample(1, Kind::House, rect((0.0, 0.0), (12.0, 8.0)), 2) };
    lot.parts[0].roof = Roof { shape, height: 3.0, ridge: None };
    lot
}

#[test]
fn eaves_overhang_except_over_a_neighbour() {
    let mut lot = house(RoofShape::Hipped);
    lot.party_walls.push(PartyWall { line: ring::edge(&lot.plot.outer, 1), top: 9.0 });
    let bounds = roof_mesh(&lot).bounds();
    assert!(bounds.min.x < -0.4 && bounds.min.z < -0.4 && bounds.max.x < 12.01, "{bounds:?}");
}

#[test]
fn a_wings_roof_stays_out_of_the_rooms_beside_it() {
    for shape in [RoofShape::Flat, RoofShape::Gabled, RoofShape::Hipped] {
        let mut lot = house(RoofShape::Gabled);
        lot.parts.push(Part::new(
            rect((3.0, 4.0), (8.0, 13.0)),
            &lot.rhythm,
            0..1,
            Roof { shape, height: 2.0, ridge: None },
        ));
        let (mesh, rooms) = (roof_mesh(&lot), Rect::new(vec2(0.3, 0.3), vec2(11.7, 7.7)));
        for triangle in mesh.indices.chunks(3) {
            let centre = triangle.iter().map(|&index| mesh.vertices[index as usize].position).sum::<Vec3>() / 3.0;
            assert!(!rooms.contains(centre.xz()) || centre.y >= lot.parts[0].top - 0.01, "{shape:?} at {centre}");
        }
    }
}

#[test]
fn an_outline_that_crosses_itself_gets_a_flat_roof() {
    let mut lot = house(RoofShape::Hipped);
    lot.parts[0].footprint = Polygon::new([(0.0, 0.0), (14.0, 0.0), (2.0, 6.0), (6.0, 6.0)].map(Vec2::from).into());
    assert!(slopes(&lot.parts[0].footprint, lot.parts[0].roof, &|_| false).is_empty());
    assert!(roof_mesh(&lot).triangle_count() > 0);
}
