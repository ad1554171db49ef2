// A window with an interior-mapped room behind it, and the walls of far LODs, on which the shader draws such windows.

const SHOPFRONT = 0x80000000u;
const ODD_BAY = 256u;
// The mean colour of a room, and half the width of a glazing bar in metres.
const EMPTY_ROOM = vec3f(0.5, 0.46, 0.4);
const BAR = 0.035;

// The same as `WindowId::is_lit`.
fn is_lit(id: u32) -> bool {
    return any(vec2(id >= SHOPFRONT, unit(hash(id & ~ODD_BAY)) < frame.lit_share));
}

// A muted colour.
fn hue(turn: f32, strength: f32) -> vec3f {
    return 1.0 - strength * saturate(abs(fract(turn + vec3f(0.0, 0.33, 0.67)) * 4.0 - 2.0) - 0.4);
}

fn within(at: vec2f, centre: vec2f, half: vec2f) -> bool {
    return all(abs(at - centre) < half);
}

// The colour of what a ray meets in a box behind the glass, and how deep that is. The room's space has x along the
// wall from the window's middle, y up from the floor, and z inwards.
fn interior_mapping(start: vec3f, ray: vec3f, size: vec3f, random: vec4f, is_shop: bool) -> vec4f {
    let sides = (select(vec3f(-size.x, 0.0, 0.0), size, ray > vec3f(0.0)) - start) / ray;
    let run = min(sides.x, min(sides.y, sides.z));
    let hit = start + ray * run;
    var color = hue(random.x * 0.45 - 0.05, 0.3 * random.y) * 0.72;
    if run == sides.y {
        let lamp = within(vec2f(hit.x, fract(hit.z / 2.4) * 2.4), vec2f(0.0, 1.3), vec2f(0.2 + 0.4 * random.w, 0.18));
        color = select(vec3f(0.3, 0.2, 0.13) * (0.5 + random.z), vec3f(select(0.6, 3.0, lamp)), ray.y > 0.0);
    } else {
        let along = select(hit.z, hit.x, run == sides.z);
        color *= select(0.78, 1.0, run == sides.z) * (0.62 + 0.38 * hit.y / size.y);
        if is_shop && hit.y < 2.2 {
            let item = units(hash(u32(i32(floor(along * (3.0 + 4.0 * random.w))) + 64 * i32(hit.y / 0.44))));
            let up = fract(hit.y / 0.44);
            let goods = hue(random.x + item.x * 0.5, 0.9 * item.y) * (0.15 + 0.6 * item.z);
            color = select(select(color * 0.35, goods, up < 0.45 + 0.4 * item.w), vec3f(0.5, 0.42, 0.33), up < 0.12);
        } else if within(vec2f(along, hit.y), vec2f(random.z * 2.0 - 0.6, 1.65), vec2f(0.3 + 0.3 * random.w, 0.32)) {
            color = hue(random.w, 0.8) * 0.3;
        } else if within(vec2f(along, hit.y), vec2f(random.z * 2.0 + 0.9 - 3.0 * step(0.5, random.z), 1.0), vec2f(0.43, 1.03)) {
            color = vec3f(0.24, 0.16, 0.1);
        }
    }
    // A piece of furniture half way in gives the parallax that makes it a room.
    let near_run = size.z * 0.4 / ray.z;
    let piece = start + ray * near_run;
    if near_run < run && within(piece.xy, vec2f(random.w * 2.0 - 1.0, 0.0), vec2f(0.75, 0.8 + 0.25 * random.y)) {
        return vec4f(hue(random.z, 0.6) * (0.06 + 0.16 * piece.y), piece.z);
    }
    return vec4f(color, hit.z);
}

// What is chosen for a window by its id.
struct Window {
    // Numbers from 0 to 1 for its room, which it shares with its neighbour, and for itself.
    room: vec4f,
    own: vec4f,
    lamp: vec3f,
    is_shop: bool,
}

fn window_of(id: u32) -> Window {
    let bits = hash(id & ~ODD_BAY);
    let room = units(bits * 0x9e3779b1u);
    let is_shop = id >= SHOPFRONT;
    let warmth = select(mix(vec3f(1.0, 0.58, 0.26), vec3f(1.0, 0.8, 0.52), room.y), vec3f(0.8, 0.88, 0.9), room.z > 0.84);
    let strengths = select(vec2f(0.07, 0.3 + 0.75 * room.x * room.x), vec2f(0.3, 1.05), is_shop);
    let lamp = select(0.0, mix(strengths.x, strengths.y, frame.night), is_lit(id)) * select(warmth, vec3f(1.0, 0.82, 0.6), is_shop);
    return Window(room, units((bits >> 7u) * (0x5bd1e995u + (id & ODD_BAY) * 0x2c1b3u + (id & ODD_BAY) / 4u)), lamp, is_shop);
}

// How much of a window its blind covers.
fn blind_share(window: Window) -> f32 {
    return select(0.0, window.own.x * window.own.x, window.own.y < 0.72);
}

// What falls on a window under the whole sky.
fn daylight() -> vec3f {
    return frame.ambient_up + frame.key_color * 0.2;
}

// The light from a point of a room, given as its colour and its depth.
fn room_light(point: vec4f, daylight: vec3f, lamp: vec3f) -> vec3f {
    return point.rgb * (daylight * (0.05 + 0.3 / (1.0 + point.w)) + lamp * (1.15 - 0.1 * point.w));
}

// A pane's room and its blind. `at` is in metres from the bottom left of glass of `size`. `blur` is a pixel's size on it.
fn room_behind(window: Window, at: vec2f, size: vec2f, blur: f32, view: vec3f, normal: vec3f, daylight: vec3f, lamplight: f32) -> vec3f {
    var room = vec4f(EMPTY_ROOM, 2.5);
    if HAS_INTERIOR_MAPPING && blur < 0.5 {
        let ray = vec3f(view.x * normal.z - view.z * normal.x, view.y, max(-dot(view.xz, normal.xz), 0.02)) + 1e-5;
        let sill = clamp(2.5 - size.y, 0.3, 0.9);
        let box = vec3f(size.x * 0.5 + 0.9, size.y + sill + 0.25, 3.6 + 2.0 * window.room.w);
        room = mix(interior_mapping(vec3f(at.x - size.x * 0.5, at.y + sill, 0.0), ray, box, window.room, window.is_shop), room, saturate(blur * 3.0 - 0.5));
    }

    // A blind that is part way down, or curtains that are part way open.
    let own = window.own;
    let blind = at.y - (1.0 - own.x * own.x * 0.8) * size.y;
    let curtains = abs(at.x - 0.5 * size.x) - (0.22 + 0.3 * own.x) * size.x;
    let drawn = saturate(select(blind, curtains, all(vec2(own.y, size.x) < vec2(0.3, 2.0))) / blur + 0.5);
    let folds = select(0.0, wave(at * 7.2).x * saturate(0.07 - blur * 1.4), own.y < 0.3);
    let cloth = hue(own.z * 0.3, 0.22) * (0.8 + folds) * (daylight * 0.55 + window.lamp * 0.5 + LAMP_COLOR * (lamplight * 0.1));
    return mix(room_light(room, daylight, window.lamp), cloth, select(drawn, 0.0, any(vec2(window.is_shop, own.y >= 0.72))));
}

// The shares of the room and of the mirror image that glass gives.
struct Coating {
    through: vec3f,
    mirrored: vec3f,
}

// Darker glass is more of a mirror.
fn coating(tint: vec3f, is_shop: bool, fresnel: f32) -> Coating {
    let strength = select(saturate(1.0 - 2.2 * tint.r), 0.0, is_shop);
    let shade = tint * (1.0 / max(tint.r, max(tint.g, tint.b)));
    let mirrored = mix(0.09 + 0.25 * strength, 0.9, fresnel);
    let through = mix(vec3f(1.0), shade * (0.45 + 0.55 * frame.night), 0.2 + strength * (0.55 - 0.275 * frame.night));
    return Coating(through * (1.0 - mirrored), mix(vec3f(1.0), shade, 0.6 * strength + 0.1) * mirrored);
}

// The light of a pane that has `inside` behind it, at the share `across` of its width.
fn behind_glass(inside: vec3f, window: Window, across: f32, tint: vec3f, position: vec3f, normal: vec3f, depth: f32) -> vec3f {
    let view = normalize(position);
    let coat = coating(tint, window.is_shop, grazing(view, normal));
    // No two panes hang quite alike.
    let lean = vec2f(window.own.z + across - 1.0, window.own.w - 0.5) * 0.022;
    let bent = normal + vec3f(normal.z * lean.x, lean.y, -normal.x * lean.x);
    return inside * coat.through + reflection(position, reflect(view, bent), depth) * coat.mirrored;
}

// The share of a pixel, `blur` wide about `at`, that lies between `low` and `high` of each whole unit.
fn stripes(at: vec2f, low: vec2f, high: vec2f, blur: vec2f) -> vec2f {
    let before = at - blur * 0.5;
    let after = at + blur * 0.5;
    let whole = (floor(after) - floor(before)) * (high - low);
    return (whole + clamp(fract(after), low, high) - clamp(fract(before), low, high)) / blur;
}

// The windows of a far LOD's wall. See `src/facade/far_lod.rs`.
struct FarWall {
    // Of its first window, and how many bays it has, or 0 on a face without windows.
    id: u32,
    bays: u32,
    // A bay's width and a storey's height, in metres.
    bay: vec2f,
    // The bottom left and top right of a bay's window, as shares of those.
    window: vec4f,
    // Its columns and rows of panes.
    lights: vec2f,
}

fn far_wall(vertex: Vertex) -> FarWall {
    let extra = vertex.extra & vec4i(0xffff);
    let pattern = extra.x >> 11u;
    let shape = frame.patterns[(pattern - 1) & 15];
    let bay = max(vec2f(vec2i(extra.z & 255, extra.z >> 8u)) * 0.04, vec2f(0.1));
    let window = vec4f(0.5 - shape.width * 0.5, shape.sill / bay.y, 0.5 + shape.width * 0.5, 1.0 - shape.lintel / bay.y);
    let rows = floor(shape.panes / 8.0);
    return FarWall(u32(extra.y) << 16u, u32(select(0, extra.w, pattern > 0)), bay, window, vec2f(shape.panes - rows * 8.0, rows));
}

fn far_tint(color: vec3f, material: u32) -> vec3f {
    return select(vec3f(0.4, 0.48, 0.52), color, material == GLASS);
}

// A wall's colour where these shares of it are sills and lintels, and window frames.
fn framed(albedo: vec3f, trim: f32, frames: f32, material: u32) -> vec3f {
    let trimmed = albedo + (0.13 - albedo * 0.25) * select(saturate(trim), 0.0, material == GLASS);
    return mix(trimmed, vec3f(select(0.3, 0.05, material == GLASS)), saturate(frames));
}

// What a far LOD's wall has at a point.
struct Slot {
    id: u32,
    // In metres, from the slot's bottom left.
    at: vec2f,
    size: vec2f,
    // The shares of the pixel that are glass, frame, and the sill and lintel.
    glass: f32,
    frame: f32,
    trim: f32,
}

// `uv` counts bays and storeys.
fn far_lod_slot(uv: vec2f, blur: vec2f, wall: FarWall) -> Slot {
    let bay = wall.bay;
    let low = wall.window.xy;
    let high = wall.window.zw;
    let in_bays = f32(u32(uv.x + 1.0) - 1u < wall.bays);
    let hole = stripes(uv, low, high, blur);
    let trim = stripes(uv, low - vec2f(0.08, 0.13) / bay, high + vec2f(0.08, 0.16) / bay, blur);

    let size = (high - low) * bay;
    let at = (fract(uv) - low) * bay;
    let per_metre = wall.lights / size;
    let clear = stripes(at * per_metre, BAR * per_metre, 1.0 - BAR * per_metre, blur * bay * per_metre);
    let opening = hole.x * hole.y * in_bays;
    let glass = opening * clear.x * clear.y;
    let cell = vec2u(max(uv, vec2f(0.0))) & vec2u(255u);
    return Slot(wall.id | (cell.x << 8u) | cell.y, clamp(at, vec2f(0.0), size), size, glass, opening - glass, trim.x * trim.y * in_bays - opening);
}
