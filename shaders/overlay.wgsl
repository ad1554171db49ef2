// What is blended over the solid picture: blots under things, and the halos of lamps.

struct Spot {
    @builtin(position) clip: vec4f,
    // xy: from -1 to 1. z: its strength.
    @location(0) uv: vec3f,
}

@vertex
fn blot_vertex(vertex: Vertex, instance: Instance) -> Spot {
    let position = placed(vertex, instance);
    return Spot(projection.clip_from_eye * vec4f(position, 1.0), vec3f(vertex.uv, 0.72));
}

@fragment
fn blot_fragment(spot: Spot) -> @location(0) vec4f {
    let inside = smoothstep(vec2f(0.0), vec2f(0.6, 0.45), 1.0 - abs(spot.uv.xy));
    return vec4f(0.0, 0.0, 0.0, inside.x * inside.y * spot.uv.z);
}

@vertex
fn halo_vertex(@builtin(vertex_index) index: u32, @location(0) lamp: vec4f, @location(1) radius: f32) -> Spot {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
    let centre = lamp.xyz + vec3f(frame.ground_map.x, -frame.right.w, frame.ground_map.y);
    let distance = length(centre);
    // A far halo keeps a few pixels, and dims instead.
    let size = max(radius, distance * frame.up.w * 5.0) * sign(radius);
    let across = normalize(frame.right.xyz) * corner.x + normalize(frame.up.xyz) * corner.y;
    let position = centre * (1.0 - 0.6 / distance) + across * size;
    let strength = frame.sun.w * saturate(2.0 - 2.4 * distance / frame.forward.w) * sqrt(radius / (size + 1e-3));
    return Spot(projection.clip_from_eye * vec4f(position, 1.0), vec3f(corner, strength));
}

@fragment
fn halo_fragment(spot: Spot) -> @location(0) vec4f {
    let spread = dot(spot.uv.xy, spot.uv.xy);
    let edge = saturate(1.0 - spread);
    return vec4f(vec3f(1.0, 0.76, 0.46) * spot.uv.z * edge * edge / (1.0 + spread * 36.0), 0.0);
}
