// What every shader knows. Space is relative to the eye, and colours are linear and already exposed.
// The structs mirror `src/render/globals.rs`.

struct Frame {
    // The camera's axes, scaled so that they reach the picture's edges. w of `right`: the eye's height.
    right: vec4f,
    // w: a pixel's size one metre away.
    up: vec4f,
    // w: the distance at which the haze closes.
    forward: vec4f,
    // w: 0 by day, 1 at night.
    sun: vec4f,
    // Towards the sun or the moon. w: the share of windows that are lit.
    key: vec4f,
    // w: the hour.
    key_color: vec4f,
    // The sky's light from above, from the sun's side, and from the other side.
    ambient: array<vec4f, 3>,
    // The origin of the eye's tile. w: a tile's size.
    home: vec4f,
    // xy: the eye's place in a square that repeats every WEATHER_PERIOD. z: how far a point moves off its surface
    // before it is looked up in the first cascade.
    place: vec4f,
    // xy: the ground map's centre. z: one over its width. w: a shadow texel, as a share of its cascade.
    ground_map: vec4f,
    // Overcast, murk, wetness, and the clock in seconds.
    weather: vec4f,
    // xy: a pixel, as a share of the picture. zw: the eye's gain out of doors and in rooms.
    screen: vec4f,
    // Into the first cascade.
    shadow_from_eye: mat4x4f,
    // From there to each cascade, and then to the movers' map. xyz: a shift. w: before it, a scale of x and y.
    cascades: array<vec4f, 4>,
    // One over the texture's size in metres, roughness, weathering.
    materials: array<vec4f, 32>,
    // Width, sill, lintel, and columns + 8 * rows.
    patterns: array<vec4f, 16>,
}

struct Projection {
    clip_from_eye: mat4x4f,
    // x: 1 if dressed buildings drop their painted walls.
    options: vec4f,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<uniform> projection: Projection;
@group(0) @binding(2) var material_textures: texture_2d_array<f32>;
@group(0) @binding(3) var repeating: sampler;
@group(0) @binding(4) var clamping: sampler;
@group(0) @binding(5) var slanting: sampler;
// The materials again, as WebGL2 gives a texture one sampler.
@group(0) @binding(6) var slanted_textures: texture_2d_array<f32>;

const PI = 3.14159265;
// The ground map holds the square root of a height over this.
const MAP_HEIGHT = 400.0;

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
    return f32(bits >> 8u) / 16777216.0;
}

// A hash as four numbers from 0 to 1.
fn units(bits: u32) -> vec4f {
    return vec4f((vec4u(bits) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

// From sRGB.
fn linear(color: vec3u) -> vec3f {
    let value = vec3f(color) / 255.0;
    return value * (value * (value * 0.305 + 0.682) + 0.013);
}

// Two cloudy fields from 0 to 1, which repeat once a unit.
fn cloudy(at: vec2f) -> vec2f {
    return textureSampleLevel(material_textures, repeating, at, INHERIT, 0.0).ra;
}

// How far the hour and the clock have moved the clouds, in `cloudy`'s units. At the default hour the sky is mostly blue.
fn cloud_drift() -> vec2f {
    return vec2f(0.15, 0.075) + frame.key_color.w * vec2f(0.03, 0.011) + frame.weather.w * vec2f(0.001, 0.0005);
}

// The corner `index` of a triangle that covers the picture.
fn cover(index: u32) -> vec2f {
    return vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
}

// Noise from 0 to 1 that differs as much as it can between neighbouring pixels.
fn speckle(pixel: vec2f) -> f32 {
    return fract(52.98 * fract(dot(pixel, vec2f(0.0671, 0.00584))));
}

// How much of wet level ground is standing water, from 0 to 1.
fn puddle(place: vec2f) -> f32 {
    return smoothstep(0.5, 0.6, cloudy(place / 16.0).y);
}

// A filmic curve, then sRGB.
fn displayed(color: vec3f) -> vec3f {
    let peak = max(color.r, max(color.g, color.b));
    let x = mix(color, vec3f(peak), 0.03 + 0.5 * peak / (peak + 9.0)) * 1.05;
    let mapped = saturate(x * (2.51 * x + 0.1) / (x * (2.43 * x + 0.72) + 0.2));
    return pow(mapped, vec3f(1.0 / 2.2));
}

// What the main pass writes for some light. `nearness` is one over its depth, and negative in a room.
fn emitted(light: vec3f, nearness: f32) -> vec4f {
    if IS_FINISHED_LATER {
        return vec4f(light / (1.0 + max(light.r, max(light.g, light.b))), nearness);
    }
    return vec4f(displayed(light), 1.0);
}
