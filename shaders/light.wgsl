// The light out of doors: sun or moon, sky, lamps and haze.

@group(2) @binding(0) var shadow_maps: texture_depth_2d_array;
@group(2) @binding(1) var shadow_sampler: sampler_comparison;
@group(2) @binding(2) var ground_map: texture_2d<f32>;
@group(2) @binding(3) var sky_map: texture_2d<f32>;
@group(2) @binding(4) var movers_map: texture_depth_2d;

const LAMP_COLOR = vec3f(1.0, 0.68, 0.36);
// The colour of the ground and walls that light bounces off.
const BOUNCE = vec3f(0.3, 0.265, 0.22);
// How much of the key light reaches what lies past the last cascade.
const PAST_SHADOWS = 0.85;
const RINGS_BELOW = 4.0;

fn sky_color(ray: vec3f) -> vec3f {
    let bearing = dot(ray.xz, frame.sun.xz) * inverseSqrt(dot(ray.xz, ray.xz) * dot(frame.sun.xz, frame.sun.xz) + 1e-9);
    // A cheap arc cosine over pi.
    let half = sqrt(max(1.0 - abs(bearing), 0.0)) * (0.5 - 0.055 * abs(bearing));
    return textureSampleLevel(sky_map, clamping, vec2f(select(1.0 - half, half, bearing > 0.0), sqrt(max(ray.y, 0.0))), 0.0).rgb;
}

// A corner of the sky's dome: each instance is one sector, as a strip from the nadir up. The cells that buildings hide
// have no height. Sectors are evenly spaced along a diamond, as the rays of `src/world/horizon.rs` are.
fn dome_corner(index: u32, sector: u32) -> vec3f {
    let hidden = bytes(frame.skyline[(sector >> 4u) & 3u][(sector >> 2u) & 3u])[sector & 3u];
    let ring = f32(max(index >> 1u, hidden)) - RINGS_BELOW;
    let root = ring / select(RINGS_BELOW, SKY_RINGS - RINGS_BELOW, ring > 0.0);
    let sine = root * abs(root);
    let turn = fract(f32(sector + (index & 1u)) / SKY_SECTORS) * 4.0;
    let across = select(3.0 - turn, turn - 1.0, turn < 2.0);
    let level = normalize(vec2f(select(-1.0, 1.0, turn < 2.0) * (1.0 - abs(across)), across)) * sqrt(max(1.0 - sine * sine, 0.0));
    return vec3f(level.x, sine, level.y);
}

// Behind everything.
fn dome_clip(ray: vec3f) -> vec4f {
    let clip = projection.clip_from_eye * vec4f(ray, 0.0);
    return vec4f(clip.xy, 0.0, clip.w);
}

// A point in the first cascade. The cascades share their axes, so each is a scale and a shift away from that.
fn shadow_place(position: vec3f) -> vec3f {
    return (frame.shadow_from_eye * vec4f(position, 1.0)).xyz;
}

// How far a point moves off its surface before it is looked up, in the same.
fn shadow_bias(normal: vec3f) -> vec3f {
    return (frame.shadow_from_eye * vec4f(normal * frame.normal_bias, 0.0)).xyz;
}

struct Fit {
    offset: vec3f,
    scale: f32,
    layer: u32,
}

// The finest cascade that holds all within `margin` of a place.
fn cascade_at(first: vec3f, margin: f32) -> Fit {
    let second = vec4f(frame.cascades[1].offset, frame.cascades[1].scale);
    if !IS_PER_PIXEL {
        return Fit(second.xyz, second.w, 1u);
    }
    let reach = abs(first.xy * second.w + second.xy);
    let is_first = max(abs(first.x), abs(first.y)) + margin < 0.98;
    let is_second = max(reach.x, reach.y) + margin * second.w < 0.98;
    let fit = select(select(vec4f(frame.cascades[2].offset, frame.cascades[2].scale), second, is_second), vec4f(0.0, 0.0, 0.0, 1.0), is_first);
    return Fit(fit.xyz, fit.w, select(select(2u, 1u, is_second), 0u, is_first));
}

// A place's texture coordinates and depth in a cascade.
fn in_cascade(first: vec3f, bias: vec3f, fit: Fit) -> vec3f {
    return vec3f((first.xy * fit.scale + bias.xy + fit.offset.xy) * vec2f(0.5, -0.5) + 0.5, first.z + bias.z / fit.scale + fit.offset.z);
}

fn shadow_tap(at: vec3f, layer: u32) -> f32 {
    if !HAS_SHADOWS {
        return 1.0;
    }
    return textureSampleCompareLevel(shadow_maps, shadow_sampler, at.xy, layer, at.z);
}

// How much of the key light reaches a place, from 0 to 1. A soft edge takes four taps and a hard one two.
fn sunlit_at(first: vec3f, bias: vec3f, height: f32, has_movers: bool, is_soft: bool) -> f32 {
    if !HAS_SHADOWS {
        return 1.0;
    }
    let fit = cascade_at(first, 0.0);
    let at = in_cascade(first, bias, fit);
    let tap = vec3f(vec2f(0.6, 0.3) * frame.shadow_texel, 0.0);
    var lit = 0.5 * (shadow_tap(at + tap, fit.layer) + shadow_tap(at - tap, fit.layer));
    // Two taps that agree are not near an edge.
    if is_soft && abs(lit - 0.5) < 0.5 {
        let across = vec3f(-tap.y, tap.x, 0.0);
        lit = 0.5 * lit + 0.25 * (shadow_tap(at + across, fit.layer) + shadow_tap(at - across, fit.layer));
    }
    // Nothing that moves is taller than this.
    if IS_PER_PIXEL && has_movers && height < 2.5 {
        let near = (first + bias * 3.2) * vec3f(vec2f(frame.cascades[3].scale), 1.0) + frame.cascades[3].offset;
        let clear = textureSampleCompareLevel(movers_map, shadow_sampler, near.xy * vec2f(0.5, -0.5) + 0.5, near.z);
        lit *= max(clear, saturate(max(abs(near.x), abs(near.y)) * 5.0 - 4.0));
    }
    let past_last = saturate(max(abs(at.x - 0.5), abs(at.y - 0.5)) * 13.0 - 5.5);
    return mix(lit, PAST_SHADOWS, select(0.0, past_last, fit.layer == 2u));
}

fn sunlit(position: vec3f, normal: vec3f) -> f32 {
    return sunlit_at(shadow_place(position), shadow_bias(normal), 0.0, false, false);
}

// What the buildings and lamps around a point do to it.
struct Surroundings {
    // The share of the sky that it sees.
    openness: f32,
    // How far the roofs around rise above it, in metres.
    depth: f32,
    lamplight: f32,
}

// The texture coordinates in the ground map of the ground before a face, and the face's height.
fn map_place(position: vec3f, normal: vec3f) -> vec3f {
    return vec3f((position.xz + normal.xz * 2.6 - frame.ground_map_centre.xz) * frame.ground_map_scale + 0.5, height_above_ground(position));
}

fn surroundings_at(place: vec3f) -> Surroundings {
    let texel = textureSampleLevel(ground_map, clamping, place.xy, 0.0);
    // Of the roofs around and of the top here, from the face.
    let heights = texel.ga * texel.ga * MAP_HEIGHT - place.z;
    let risen = saturate(heights.y / min(heights.y - heights.x, -0.5));
    // At the foot of a wall the texel is partly the roof's, which sees all the sky.
    let openness = mix(mix(texel.r, 1.0, risen * risen), 0.3, saturate(heights.y * 0.35 - 0.63));
    let lamplight = texel.b * 1.9 / (1.0 + texel.b) * saturate(1.15 - place.z * 0.091);
    return Surroundings(select(1.0, 0.25 + 0.75 * openness, HAS_SKYLIGHT), heights.x, select(0.0, lamplight, HAS_LAMPLIGHT));
}

fn surroundings(position: vec3f, normal: vec3f) -> Surroundings {
    return surroundings_at(map_place(position, normal));
}

// How much of the lamplight around a face falls on it.
fn lamp_share(normal: vec3f) -> f32 {
    return frame.night * (0.65 + 0.35 * normal.y);
}

// The light that the sky, the ground and the walls around give a face in the open, and how that goes with openness.
fn ambient_terms(normal: vec3f) -> mat2x3f {
    let sunward = dot(normal.xz, frame.sun.xz) * 0.5 + 0.5;
    let sky = mix(mix(frame.ambient_away, frame.ambient_sunward, sunward), frame.ambient_up, max(normal.y, 0.0));
    // A wall that is turned from the sun faces walls that are in it.
    let bounce = BOUNCE * (frame.key_color * (0.42 + 0.4 * frame.key.y - 0.22 * sunward) + frame.ambient_up * 1.5);
    let upward = 0.52 + 0.48 * normal.y;
    let from_sky = sky * (2.3 * upward);
    return mat2x3f(from_sky + bounce * (1.35 - 1.35 * upward), from_sky + bounce * (0.3 - 1.5 * upward));
}

fn ambient_light(normal: vec3f, openness: f32) -> vec3f {
    let terms = ambient_terms(normal);
    return terms[0] + terms[1] * (openness - 1.0);
}

// What a mirror shows along `ray`: the sky, over a made-up skyline as high as the roofs around.
fn reflection(position: vec3f, ray: vec3f, depth: f32) -> vec3f {
    if !HAS_REFLECTIONS {
        return frame.ambient_up * 0.3;
    }
    let sky = sky_color(ray);
    let run = 30.0 / max(length(ray.xz), 0.05);
    let across = dot(position.xz + frame.noise_origin + ray.xz * run, vec2f(0.05, 0.037));
    let building = units(u32(i32(floor(across))) * 0x9e3779b1u + 0x7f4a7c15u).wzyx;
    let rise = ray.y * run - max(depth, -60.0) * (0.55 + 0.7 * building.x) - 1.0;
    let lines = wave(vec2f((height_above_ground(position) + ray.y * run) * 0.286, across * 4.93));
    let storeys = 1.0 - saturate(min(lines.x, lines.y) * 3.0) * 0.3;
    let wall = BOUNCE * ((0.5 + building.y) * storeys) * (frame.ambient_up + frame.key_color * (0.45 * building.z));
    var cloud = 0.0;
    if IS_PER_PIXEL {
        cloud = smoothstep(0.5, 0.8, cloudy(ray.xz * (0.14 / (abs(ray.y) + 0.25))).x) * saturate(ray.y * 5.0);
    }
    return over_skyline(wall, sky, frame.key_color * (cloud * 0.3), ray, depth, saturate(rise * 0.3 + 0.5));
}

// The same with no single building or cloud, for a vertex: those would come and go as the eye moved.
fn mean_reflection(ray: vec3f, depth: f32) -> vec3f {
    if !HAS_REFLECTIONS {
        return frame.ambient_up * 0.3;
    }
    let wall = BOUNCE * 0.93 * (frame.ambient_up + frame.key_color * 0.225);
    let rise = ray.y * 30.0 / max(length(ray.xz), 0.05) - max(depth, -60.0) * 0.9 - 1.0;
    return over_skyline(wall, sky_color(ray), frame.key_color * (0.04 * saturate(ray.y * 5.0)), ray, depth, saturate(rise / (6.0 + 0.7 * abs(depth)) + 0.5));
}

// From high up, what lies under the skyline is lost in haze.
fn over_skyline(wall: vec3f, sky: vec3f, cloud: vec3f, ray: vec3f, depth: f32, above: f32) -> vec3f {
    return mix(mix(wall, sky * 0.62, saturate(depth * -0.02) * saturate(1.0 + ray.y * 1.3)), sky + cloud, above);
}

// The colour of the air between the eye and a point, and how much of the point shows through it. It closes where the
// loaded city ends.
fn haze_at(position: vec3f) -> vec4f {
    if !HAS_HAZE {
        return vec4f(0.0, 0.0, 0.0, 1.0);
    }
    let distance = length(position);
    let thinned = distance / (1.0 + (2.0 * frame.camera_height + position.y) / 900.0);
    let edge = saturate((length(position.xz) / frame.view_distance - 0.4) / 0.58);
    let clear = select(1.0, exp(-thinned * frame.fog_density), IS_FOGGY) * (1.0 - edge * edge * (3.0 - 2.0 * edge) * edge);
    let through = clear / (1.0 + thinned * 0.00023);
    // Near air is bluer than the horizon, which has had all the way to lose its blue.
    let blue = 0.7 * saturate(1.0 - distance / 4000.0) * saturate((clear - through + 1e-5) / (1.0 - through + 1e-5));
    return vec4f(mix(sky_color(position / distance), frame.ambient_up * 1.5, blue), through);
}
