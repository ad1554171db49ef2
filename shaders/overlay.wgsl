// What is blended over the solid picture: blob shadows, the beams of headlamps, the halos of lamps, and rain.

struct Spot {
    @builtin(position) clip: vec4f,
    // xy: from -1 to 1. z: its strength, which is negative for a beam.
    @location(0) uv: vec3f,
}

@vertex
fn blob_shadow_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Spot {
    var instance = instance_of(vertex, bundle);
    if instance.copy > 0u {
        instance.scale = vec3f(vec3u(instance.copy & 63u, 10u, instance.copy >> 6u)) * 0.1;
    }
    let position = placed(vertex, instance);
    let is_beam = instance.paint.a == LAMP;
    let strength = select(0.72, -frame.night * f32(HAS_LAMPLIGHT), is_beam) * exp(-length(position) * frame.fog_density);
    let clip = projection.clip_from_eye * vec4f(position, 1.0);
    return Spot(select(clip, NOWHERE, strength == 0.0), vec3f(vertex.position.xz, strength));
}

@fragment
fn blob_shadow_fragment(spot: Spot) -> @location(0) vec4f {
    if spot.uv.z < 0.0 {
        let ahead = spot.uv.y * 0.5 + 0.5;
        let across = 1.0 - smoothstep(0.0, 0.3 + 0.7 * ahead, abs(spot.uv.x));
        let light = across * smoothstep(0.0, 0.16, ahead) * (1.0 - ahead) * (1.0 - ahead) * -spot.uv.z;
        return vec4f(vec3f(1.0, 0.9, 0.7) * light * select(0.55, 0.3, HAS_POST_PROCESS), light * 0.3);
    }
    let inside = smoothstep(vec2f(0.0), vec2f(0.6, 0.45), 1.0 - abs(spot.uv.xy));
    return vec4f(0.0, 0.0, 0.0, inside.x * inside.y * spot.uv.z);
}

@vertex
fn halo_vertex(@builtin(vertex_index) index: u32, @location(0) lamp: vec4f, @location(1) radius: f32) -> Spot {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
    let centre = lamp.xyz + frame.ground_map_centre;
    let distance = length(centre);
    // A far halo keeps a few pixels, and dims instead.
    let size = max(radius * (1.0 + frame.fog_density * 110.0), distance * frame.pixel_angle * 5.0) * sign(radius);
    let across = normalize(frame.right) * corner.x + normalize(frame.up) * corner.y;
    let position = centre * (1.0 - 0.6 / distance) + across * size;
    let strength = frame.night * saturate(2.0 - 2.4 * distance / frame.view_distance) * sqrt(radius / (size + 1e-3))
        * exp(-distance * frame.fog_density * 0.6) * select(1.0, 0.5, HAS_POST_PROCESS);
    return Spot(projection.clip_from_eye * vec4f(position, 1.0), vec3f(corner, strength));
}

@fragment
fn halo_fragment(spot: Spot) -> @location(0) vec4f {
    let spread = dot(spot.uv.xy, spot.uv.xy);
    let edge = saturate(1.0 - spread);
    return vec4f(vec3f(1.0, 0.76, 0.46) * spot.uv.z * edge * edge / (1.0 + spread * 36.0), 0.0);
}

// Drops fill a box about the eye, and wrap round in it as they fall and as the eye moves.
@vertex
fn rain_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) drop: u32) -> Spot {
    const BOX = vec3f(25.0, 16.0, 25.0);
    const FALL = vec3f(1.25, -8.0, 0.5);
    let corner = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
    let start = vec3f(unit(hash(drop * 3u)), unit(hash(drop * 3u + 1u)), unit(hash(drop * 3u + 2u)));
    let eye = vec3f(frame.noise_origin.x, frame.camera_height, frame.noise_origin.y);
    let centre = (fract(start + (FALL * frame.clock - eye) / BOX) - 0.5) * BOX;
    let distance = length(centre);
    let width = max(0.004, distance * frame.pixel_angle * 0.8);
    let position = centre + FALL * 0.028 * corner.y + normalize(cross(FALL, centre)) * width * corner.x;
    let strength = sqrt(0.004 / width) * smoothstep(0.8, 2.0, distance) * saturate(3.0 - distance / 4.0);
    return Spot(projection.clip_from_eye * vec4f(position, 1.0), vec3f(corner, strength));
}

@fragment
fn rain_fragment(spot: Spot) -> @location(0) vec4f {
    let cover = spot.uv.z * (1.0 - abs(spot.uv.x)) * (1.0 - spot.uv.y * spot.uv.y) * 0.5;
    return vec4f(output_color(frame.ambient_up * 1.3 + LAMP_COLOR * frame.night * 0.22, 0.0).rgb, 1.0) * cover;
}
