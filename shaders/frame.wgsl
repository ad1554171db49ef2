// What every shader knows. Space is relative to the eye, and colours are linear and already exposed.
// The structs mirror `src/draw/uniforms.rs`, which says what each field holds, and `src/render/globals.rs`.

struct Cascade {
    offset: vec3f,
    scale: f32,
}

struct MaterialRow {
    uv_scale: f32,
    roughness: f32,
    weathering: f32,
    padding: f32,
}

struct PatternRow {
    width: f32,
    sill: f32,
    lintel: f32,
    // Columns + 8 * rows.
    panes: f32,
}

struct Frame {
    right: vec3f,
    camera_height: f32,
    up: vec3f,
    pixel_angle: f32,
    forward: vec3f,
    view_distance: f32,
    sun: vec3f,
    night: f32,
    key: vec3f,
    lit_share: f32,
    key_color: vec3f,
    hour: f32,
    ambient_up: vec3f,
    overcast: f32,
    ambient_sunward: vec3f,
    fog_density: f32,
    ambient_away: vec3f,
    clock: f32,
    home: vec3f,
    tile_size: f32,
    ground_map_centre: vec3f,
    ground_map_scale: f32,
    noise_origin: vec2f,
    pixel_size: vec2f,
    normal_bias: f32,
    shadow_texel: f32,
    outdoor_gain: f32,
    indoor_gain: f32,
    ground_y: f32,
    pavement_height: f32,
    water_height: f32,
    home_tile: u32,
    shadow_from_eye: mat4x4f,
    cascades: array<Cascade, 4>,
    last_from_second: Cascade,
    skyline: array<vec4u, 4>,
    materials: array<MaterialRow, 32>,
    patterns: array<PatternRow, 16>,
}

struct Projection {
    clip_from_eye: mat4x4f,
    // 1 if the pass draws buildings' near LODs, and so drops their far ones.
    has_near_lod: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<uniform> projection: Projection;
@group(0) @binding(2) var material_textures: texture_2d_array<f32>;
@group(0) @binding(3) var repeating: sampler;
@group(0) @binding(4) var clamping: sampler;
@group(0) @binding(5) var anisotropic: sampler;
// The materials again, as WebGL2 gives a texture one sampler.
@group(0) @binding(6) var anisotropic_textures: texture_2d_array<f32>;

const PI = 3.14159265;
// The ground map holds the square root of a height over this.
const MAP_HEIGHT = 400.0;

fn height_above_ground(position: vec3f) -> f32 {
    return position.y + frame.camera_height;
}

// Wang's mix, as in `src/random`.
fn hash(value: u32) -> u32 {
    var key = value + ~(value << 15u);
    key ^= key >> 10u;
    key += key << 3u;
    key ^= key >> 6u;
    key += ~(key << 11u);
    return key ^ (key >> 16u);
}

fn unit(bits: u32) -> f32 {
    return f32(i32(bits >> 8u)) * (1.0 / 16777216.0);
}

fn bytes(bits: u32) -> vec4u {
    return (vec4u(bits) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
}

// A hash as four numbers from 0 to 1.
fn units(bits: u32) -> vec4f {
    return vec4f(vec4i(bytes(bits))) * (1.0 / 255.0);
}

// From sRGB.
fn linear(color: vec3u) -> vec3f {
    let value = vec3f(vec3i(color)) * (1.0 / 255.0);
    return value * (value * (value * 0.305 + 0.682) + 0.013);
}

// Two cloudy fields from 0 to 1, which repeat once a unit.
fn cloudy(at: vec2f) -> vec2f {
    return textureSampleLevel(material_textures, repeating, at, INHERIT, 0.0).ra;
}

// How far the hour and the clock have moved the clouds, in `cloudy`'s units. At the default hour the sky is mostly blue.
fn cloud_drift() -> vec2f {
    return vec2f(0.15, 0.075) + frame.hour * vec2f(0.03, 0.011) + frame.clock * vec2f(0.001, 0.0005);
}

struct Pixel {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
}

// One triangle that covers the target.
@vertex
fn pixel_vertex(@builtin(vertex_index) index: u32) -> Pixel {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
    return Pixel(vec4f(corner, 0.0, 1.0), corner * vec2f(0.5, -0.5) + 0.5);
}

// Noise from 0 to 1 that differs as much as it can between neighbouring pixels.
fn interleaved_gradient_noise(pixel: vec2f) -> f32 {
    return fract(52.98 * fract(dot(pixel, vec2f(0.0671, 0.00584))));
}

// How much of wet level ground is standing water, from 0 to 1.
fn puddle(place: vec2f) -> f32 {
    return smoothstep(0.5, 0.6, cloudy(place / 16.0).y);
}

// A filmic curve, then sRGB.
fn tonemap(color: vec3f) -> vec3f {
    let peak = max(color.r, max(color.g, color.b));
    let x = mix(color, vec3f(peak), 0.03 + 0.5 * peak / (peak + 9.0)) * 1.05;
    let mapped = saturate(x * (2.51 * x + 0.1) / (x * (2.43 * x + 0.72) + 0.2));
    return pow(mapped, vec3f(1.0 / 2.2));
}

// What the main pass writes for some light. `nearness` is one over its depth, and negative in a room.
fn output_color(interpolated: vec3f, nearness: f32) -> vec4f {
    // A pixel's centre may lie outside its triangle, where the vertices' light runs below zero.
    let light = max(interpolated, vec3f(0.0));
    if HAS_POST_PROCESS {
        return vec4f(light * (1.0 / (1.0 + max(light.r, max(light.g, light.b)))), nearness);
    }
    return vec4f(tonemap(light), 1.0);
}
