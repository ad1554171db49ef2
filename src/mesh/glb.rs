//! Reads the triangles and base colours of binary glTF 2.0. The `gltf` crate would double the explorer's download.

use glam::{Affine3A, Mat4, Quat, Vec3};
use serde_json::Value;

use super::obj::{MAX_TRIANGLES, too_many_triangles};
use super::{Color, Material, Mesh, Paint};

const TRIANGLES: usize = 4;
const FLOAT: usize = 5126;

/// The default scene of a GLB file as one mesh. Surfaces with no base colour inherit their paint.
pub fn read_glb(bytes: &[u8]) -> Result<Mesh, String> {
    read_glb_within(bytes, MAX_TRIANGLES)
}

/// The same, with another limit of triangles.
pub fn read_glb_within(bytes: &[u8], limit: usize) -> Result<Mesh, String> {
    let chunk = |at: usize| {
        let length = u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize;
        bytes.get(at + 8..)?.get(..length)
    };
    if !bytes.starts_with(b"glTF\x02\0\0\0") {
        return Err("it is not binary glTF 2.0".to_owned());
    }
    let json = chunk(12).ok_or("it is cut short")?;
    let root: Value = serde_json::from_slice(json).map_err(|error| format!("its JSON is broken: {error}"))?;
    let mut required = items(&root["extensionsRequired"]).iter().filter_map(Value::as_str);
    if let Some(name) = required.find(|name| !name.contains("texture") && !name.contains("materials")) {
        return Err(format!("it needs {name}; export it without compression"));
    }

    // A limit of nodes also ends cycles.
    let (file, most_nodes) =
        (File { binary: chunk(20 + json.len()).unwrap_or_default(), root: &root, limit }, limit / 10);
    let scene = &root["scenes"][whole(&root["scene"]).unwrap_or(0)];
    let mut pending: Vec<_> = items(&scene["nodes"]).iter().map(|node| (node, Affine3A::IDENTITY)).collect();
    let (mut mesh, mut visited) = (Mesh::default(), pending.len());
    while let Some((node, parent)) = pending.pop() {
        let node = file.at("nodes", node);
        let (transform, children) = (parent * transform(node), items(&node["children"]));
        let primitives = items(&file.at("meshes", &node["mesh"])["primitives"]);
        visited += children.len() + primitives.len();
        if visited > most_nodes {
            return Err(format!("it has more than {most_nodes} nodes, or one that holds itself"));
        }
        pending.extend(children.iter().map(|child| (child, transform)));
        for primitive in
            primitives.iter().filter(|primitive| whole(&primitive["mode"]).unwrap_or(TRIANGLES) == TRIANGLES)
        {
            file.add(primitive, transform, &mut mesh)?;
        }
    }
    if mesh.indices.is_empty() { Err("it has no triangles".to_owned()) } else { Ok(mesh) }
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn whole(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

fn numbers<const N: usize>(value: &Value) -> Option<[f32; N]> {
    (items(value).len() >= N).then(|| std::array::from_fn(|index| value[index].as_f64().unwrap_or(0.0) as f32))
}

fn transform(node: &Value) -> Affine3A {
    match numbers(&node["matrix"]) {
        Some(columns) => Affine3A::from_mat4(Mat4::from_cols_array(&columns)),
        None => Affine3A::from_scale_rotation_translation(
            numbers(&node["scale"]).map_or(Vec3::ONE, Vec3::from),
            numbers(&node["rotation"]).map_or(Quat::IDENTITY, Quat::from_array),
            numbers(&node["translation"]).map_or(Vec3::ZERO, Vec3::from),
        ),
    }
}

struct File<'a> {
    root: &'a Value,
    binary: &'a [u8],
    limit: usize,
}

impl File<'_> {
    fn at(&self, list: &str, index: &Value) -> &Value {
        &self.root[list][whole(index).unwrap_or(usize::MAX)]
    }

    /// The bytes of one element of an accessor.
    fn element(&self, accessor: &Value, index: usize, size: usize) -> Option<&[u8]> {
        let view = self.at("bufferViews", &accessor["bufferView"]);
        let offset = |of: &Value| whole(&of["byteOffset"]).unwrap_or(0);
        let start = whole(&view["byteStride"]).unwrap_or(size).checked_mul(index)?;
        let data = self.binary.get(offset(view)..)?.get(..whole(&view["byteLength"])?)?;
        data.get(offset(accessor)..)?.get(start..)?.get(..size).filter(|_| Some(index) < whole(&accessor["count"]))
    }

    fn vector(&self, accessor: &Value, index: usize) -> Option<Vec3> {
        let bytes = self.element(accessor, index, 12).filter(|_| whole(&accessor["componentType"]) == Some(FLOAT))?;
        Some(Vec3::from_array(bytemuck::pod_read_unaligned(bytes)))
    }

    fn add(&self, primitive: &Value, transform: Affine3A, mesh: &mut Mesh) -> Result<(), String> {
        let [positions, normals] =
            ["POSITION", "NORMAL"].map(|name| self.at("accessors", &primitive["attributes"][name]));
        let indices = self.at("accessors", &primitive["indices"]);
        let count = whole(&indices["count"]).or(whole(&positions["count"])).unwrap_or(0) / 3;
        if count > self.limit - mesh.triangle_count() {
            return Err(too_many_triangles(self.limit));
        }
        let vertex_at = |corner: usize| match whole(&indices["componentType"]) {
            None => Some(corner),
            Some(kind) => {
                let bytes = self.element(indices, corner, [1, 2, 4][(kind.saturating_sub(5120) / 2).min(2)])?;
                Some(bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
            }
        };
        let material = self.at("materials", &primitive["material"]);
        // The studio names a material as in "brick #a0522d".
        let name = material["name"].as_str().and_then(|name| name.split('#').next()?.strip_suffix(' '));
        let known = Material::ALL.iter().find(|it| Some(it.name()) == name).map_or(Material::Plain, |&it| it);
        let known = if known == Material::Pane { Material::Glass } else { known };
        let color =
            numbers(&material["pbrMetallicRoughness"]["baseColorFactor"]).filter(|_| known != Material::Inherit);
        let encoded = |linear: f32| (libm::powf(linear, 1.0 / 2.2) * 255.0 + 0.5) as u8;
        let paint = color.map_or(Paint::INHERIT, |rgb: [f32; 3]| known.colored(Color(rgb.map(encoded))));
        let order = if transform.matrix3.determinant() < 0.0 { [0, 2, 1] } else { [0, 1, 2] };
        let normal_transform = transform.matrix3.inverse().transpose();

        for triangle in 0..count {
            let corners = order.map(|corner| {
                let index = vertex_at(triangle * 3 + corner)?;
                let position = transform.transform_point3(self.vector(positions, index)?);
                (position.abs().element_sum() < 1e9).then(|| (position, self.vector(normals, index)))
            });
            let [Some(a), Some(b), Some(c)] = corners else {
                return Err("its vertices are missing or broken".to_owned());
            };
            for (vertex, (_, normal)) in mesh.face(&[a.0, b.0, c.0], paint).iter_mut().zip([a, b, c]) {
                let given = normal.and_then(|normal| (normal_transform * normal).try_normalize());
                vertex.set_normal(given.unwrap_or(vertex.normal()));
            }
        }
        Ok(())
    }
}
