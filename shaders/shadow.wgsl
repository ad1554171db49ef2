// Draws depth from the sun, and heights from above.

@vertex
fn tile_vertex(vertex: Vertex, @builtin(instance_index) placement: u32) -> @builtin(position) vec4f {
    return select(projection.clip_from_eye * vec4f(vertex.position + tile_origin(placement), 1.0), NOWHERE, is_replaced_by_near_lod(vertex, placement));
}

struct Caster {
    @builtin(position) clip: vec4f,
    // z: 1 on a card.
    @location(0) uv: vec3f,
}

@vertex
fn model_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Caster {
    return Caster(projection.clip_from_eye * vec4f(placed(vertex, instance_of(vertex, bundle)), 1.0), vec3f(vertex.uv, f32(is_card(vertex))));
}

@fragment
fn cutout_fragment(caster: Caster) {
    if caster.uv.z > 0.5 && textureSampleLevel(material_textures, repeating, caster.uv.xy, FOLIAGE, 2.0).a < 0.5 {
        discard;
    }
}

// Only depth is drawn.
@fragment
fn solid_fragment() {}

struct Height {
    @builtin(position) clip: vec4f,
    @location(0) height: f32,
}

@vertex
fn height_vertex(vertex: Vertex, @builtin(instance_index) placement: u32) -> Height {
    return Height(projection.clip_from_eye * vec4f(vertex.position + tile_origin(placement), 1.0), vertex.position.y - frame.ground_y);
}

@fragment
fn height_fragment(top: Height) -> @location(0) vec4f {
    return vec4f(sqrt(max(top.height, 0.0) / MAP_HEIGHT));
}
