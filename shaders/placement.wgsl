// Where the vertices of tiles and of instances go. See `mesh::Vertex` and `src/draw/instances.rs`.

// Eight to a tile, with one bit for each lot whose near LOD is drawn.
@group(1) @binding(0) var<uniform> near_lod_masks: array<vec4u, 512>;
// Three texels to a record.
@group(1) @binding(1) var records: texture_2d<u32>;

struct Vertex {
    @location(0) position: vec3f,
    // w: the layer. In a model that is two bits, and above them is which entry of its bundle the vertex reads.
    @location(1) normal: vec4i,
    @location(2) uv: vec2f,
    @location(3) paint: vec4u,
    @location(4) extra: vec4i,
}

struct Instance {
    // Its tile's origin, and its place from there.
    origin: vec3f,
    position: vec3f,
    scale: vec3f,
    axis: vec2f,
    radius: f32,
    paint: vec4u,
    data: u32,
    copy: u32,
}

// The bits of a `street::people::Role` that move a vertex.
const LEG = 8;
const ARM = 16;
const LEFT = 32;

// Outside every picture.
const NOWHERE = vec4f(2.0, 2.0, 2.0, 1.0);

// From a tile's `tile_bits`.
fn tile_origin(bits: u32) -> vec3f {
    let difference = vec2u(bits, bits >> 12u) - vec2u(frame.home_tile, frame.home_tile >> 12u);
    let shift = vec2f(vec2i(difference << vec2u(20u)) >> vec2u(20u)) * frame.tile_size;
    return frame.home + vec3f(shift.x, 0.0, shift.y);
}

// Whether a tile's vertex belongs to the far LOD of a building whose near one is drawn. See `TileDraw::placement`.
fn is_replaced_by_near_lod(vertex: Vertex, placement: u32) -> bool {
    let lot = (u32(vertex.extra.x) & 2047u) - 1u;
    let mask = near_lod_masks[(placement >> 24u) * 8u + ((lot >> 7u) & 7u)][(lot >> 5u) & 3u];
    return all(vec3(lot < 1024u, projection.has_near_lod != 0.0, ((mask >> (lot & 31u)) & 1u) == 1u));
}

fn is_card(vertex: Vertex) -> bool {
    return (vertex.normal.w & 3) == 1;
}

fn instance_of(vertex: Vertex, bundle: vec4u) -> Instance {
    let pair = select(bundle.xy, bundle.zw, (vertex.normal.w & 8) != 0);
    let entry = select(pair.x, pair.y, (vertex.normal.w & 4) != 0);
    let at = vec2u((entry & 511u) * 3u, (entry >> 9u) & 2047u);
    let first = textureLoad(records, at, 0);
    let second = textureLoad(records, at + vec2u(1u, 0u), 0);
    let third = textureLoad(records, at + vec2u(2u, 0u), 0);
    let copy = entry >> 20u;
    return Instance(
        tile_origin(third.w),
        bitcast<vec3f>(first.xyz) + vec3f(0.0, f32(copy) * bitcast<f32>(third.z), 0.0),
        bitcast<vec3f>(second.xyz),
        bitcast<vec2f>(third.xy),
        f32(third.w >> 24u) * 0.5,
        bytes(second.w),
        (first.w & ~255u) | ((first.w + copy) & 255u),
        copy,
    );
}

fn turned(vector: vec3f, axis: vec2f) -> vec3f {
    return vec3f(vector.x * axis.x - vector.z * axis.y, vector.y, vector.x * axis.y + vector.z * axis.x);
}

// A point's height and depth, turned forwards by less than a radian about a joint that is `height` above the ground.
fn swung(point: vec2f, height: f32, angle: f32) -> vec2f {
    let square = angle * angle;
    let turn = vec2f(1.0, angle) * (1.0 - square * vec2f(0.48, 0.163));
    let arm = height - point.x;
    return vec2f(height - arm * turn.x + point.y * turn.y, arm * turn.y + point.y * turn.x);
}

// Near enough the sine of some turns.
fn wave(turns: vec2f) -> vec2f {
    let saw = fract(turns) * 2.0 - 1.0;
    return 4.0 * saw * (abs(saw) - 1.0);
}

// Where a point of a limb is, `phase` of the way through two steps. It bends at its lower joint, and swings at its upper.
fn striding(point: vec3f, role: i32, phase: f32) -> vec3f {
    let swing = wave(phase - f32(role & LEFT) / 64.0 + vec2f(0.75, 0.08));
    let arm = vec4f(1.14, 0.3 * step(point.y, 1.1), 1.42, -0.3 * swing.x);
    let leg = vec4f(0.48, -0.85 * max(swing.y, 0.0) * step(point.y, 0.4), 0.92, 0.38 * swing.x + 0.06);
    let joints = select(leg, arm, (role & ARM) != 0);
    return vec3f(point.x, swung(swung(point.yz, joints.x, joints.y), joints.z, joints.w));
}

// A model's vertex after its instance's scale, before its turn.
fn stretched(vertex: Vertex, instance: Instance) -> vec3f {
    var position = vertex.position;
    if vertex.extra.w >= LEG {
        position = striding(position, vertex.extra.w, f32(instance.data & 0xffffu) / 65536.0);
    }
    return position * instance.scale + vec3f(vertex.extra.xyz) * 0.001;
}

fn placed(vertex: Vertex, instance: Instance) -> vec3f {
    return instance.origin + instance.position + turned(stretched(vertex, instance), instance.axis);
}
