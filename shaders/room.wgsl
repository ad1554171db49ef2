// Shades rooms and their furniture. The structs mirror `src/draw/uniforms.rs`.
//
// A room's space is its building's frame, with y up from its floor. Its light comes from its light map, and the sun
// reaches only what can see it through one of the room's own windows.

struct Room {
    origin: vec3f,
    ceiling: f32,
    axis: vec2f,
    presence: f32,
    is_lit: f32,
    light_map_scale: vec2f,
    light_map_offset: vec2f,
    lamp_color: vec3f,
    sun: u32,
}

struct SunWindow {
    ends: vec4f,
    bottom: f32,
    top: f32,
    padding: vec2f,
}

struct Sun {
    windows: array<SunWindow, 12>,
    walls: array<vec4f, 10>,
}

@group(3) @binding(0) var<uniform> rooms: array<Room, 120>;
@group(3) @binding(1) var<uniform> suns: array<Sun, 30>;
@group(3) @binding(2) var light_maps: texture_2d_array<f32>;

// In an instance's data, above its room's slot: the glass of a window whose interior mapping is dark.
const UNLIT = 256u;
// As in `src/interior/look/fittings.rs`.
const SHADE_MARGIN = 0.28;

// All that is the same for a whole room comes from its vertices, so that no pixel looks it up.
struct Indoor {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    @location(1) normal: vec3f,
    // xy: in the material's texture, or in metres on a blob shadow. zw: in the light map, or half the blob's size.
    @location(2) uv: vec4f,
    @location(3) color: vec3f,
    // What comes through the windows or, on a roof, from the sky.
    @location(4) daylight: vec3f,
    // The material, the instance's data, and the room's `sun`.
    @location(5) @interpolate(flat, either) tags: vec3u,
    // w: the room's `ceiling`.
    @location(6) @interpolate(flat, either) lamps: vec4f,
    // In the room's space. w: its `presence`, and the material's shine.
    @location(7) @interpolate(flat, either) key: vec4f,
    @location(8) @interpolate(flat, either) eye: vec4f,
    // The room's axis, how much of the texture's grain shows, and what the material gives off.
    @location(9) @interpolate(flat, either) finish: vec4f,
}

@vertex
fn room_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Indoor {
    let instance = instance_of(vertex, bundle);
    let room = rooms[instance.copy];
    let origin = frame.home + room.origin;
    let unturn = room.axis * vec2f(1.0, -1.0);
    let place = instance.position + turned(vertex.position * instance.scale, instance.axis);
    let normal = normalize(turned(vec3f(vertex.normal.xyz) / instance.scale, instance.axis));
    let inherits = vertex.paint.a == INHERIT;
    let material = max(select(vertex.paint.a, instance.paint.a, inherits), PLAIN);
    let row = frame.materials[material];

    let night = frame.night;
    let is_roof = room.ceiling < 0.0;
    let lamp_on = mix(room.is_lit * mix(0.5, 0.8, night), mix(0.98, 0.68, night), room.presence);
    let sky = (frame.ambient_up + frame.ambient_sunward) * 0.5 + frame.key_color * 0.14;
    let daylight = mix(sky, vec3f(dot(sky, vec3f(0.333))), 0.45) * mix(0.4, 1.05, room.presence);
    let glow = select(f32(material == LAMP) * select(lamp_on * 3.4, night * 4.0, is_roof), mix(0.35, 0.8, room.presence), material == GLOW);
    // Indoor plaster is smoother and cleaner than a facade's.
    let grain = select(1.0, 0.3, any(vec3(material) == vec3(PLASTER, CONCRETE, METAL)));
    let map = (place.xz + normal.xz * 0.3) * room.light_map_scale + room.light_map_offset;
    return Indoor(
        projection.clip_from_eye * vec4f(origin + turned(place, room.axis), 1.0),
        place,
        normal,
        select(vec4f(vertex.uv * row.uv_scale, map), vec4f(vertex.uv, 0.5, 0.5) * instance.scale.xzxz, (vertex.normal.w & 3) != 0),
        linear(vertex.paint.rgb) * select(vec3f(1.0), linear(instance.paint.rgb), inherits),
        select(daylight, ambient_light(turned(normal, room.axis), 0.9), is_roof),
        vec3u(material, instance.data, room.sun),
        vec4f(room.lamp_color * lamp_on, room.ceiling),
        vec4f(turned(frame.key, unturn), room.presence),
        vec4f(turned(-origin, unturn), saturate(1.0 - row.roughness * 1.5)),
        vec4f(room.axis, grain, glow),
    );
}

// How far a ray over the ground goes to meet a line, and how far along the line that is, from 0 to 1.
fn meeting(start: vec2f, ray: vec2f, line: vec4f) -> vec2f {
    let side = line.zw - line.xy;
    let gap = line.xy - start;
    return vec2f(gap.x * side.y - gap.y * side.x, gap.x * ray.y - gap.y * ray.x) / (ray.x * side.y - ray.y * side.x);
}

// Where a place's way to the sun leaves its room, and how much of the sun it sees through the windows, from 0 to 1.
// `sun` is the room's slot, and its numbers of windows and walls.
fn sun_patch(sun: vec3u, place: vec3f, key: vec3f) -> vec4f {
    let slot = sun.x;
    var seen = 0.0;
    var run = 0.0;
    var outwards = vec2f(0.0);
    for (var window = 0u; window < sun.y; window++) {
        let pane = suns[slot].windows[window];
        let line = pane.ends;
        let met = meeting(place.xz, key.xz, line);
        let width = distance(line.xy, line.zw);
        let y = place.y + key.y * met.x;
        // The reveal takes a strip off one side, and a glazing bar runs down the middle.
        let side = (line.zw - line.xy) / width;
        let slant = dot(key.xz, side) / abs(key.x * side.y - key.z * side.x) * 0.12;
        let along = met.y * width;
        let inside = min(min(min(along - max(slant, 0.0), width - along + min(slant, 0.0)), min(y - pane.bottom, pane.top - y)) - 0.05, abs(along - width * 0.5) - 0.02);
        let through = saturate(inside / (0.008 + 0.007 * met.x) + 0.5);
        if all(vec2(met.x > 0.0, through > seen)) {
            seen = through;
            run = met.x;
            outwards = vec2f(side.y, -side.x);
        }
    }
    for (var wall = 0u; wall < select(sun.z, 0u, seen == 0.0); wall++) {
        let met = meeting(place.xz, key.xz, suns[slot].walls[wall]);
        // A window's own wall lies less than its thickness before the glass.
        seen = select(seen, 0.0, all(vec4f(met, 1.0 - met.y, (run - met.x) * dot(key.xz, outwards) - 0.32) > vec4f(0.0)));
    }
    return vec4f(place + key * run + vec3f(outwards.x, 0.0, outwards.y) * 0.55, seen);
}

@fragment
fn room_fragment(surface: Indoor) -> @location(0) vec4f {
    let material = surface.tags.x;
    var texel: vec4f;
    if IS_PER_PIXEL {
        texel = textureSample(anisotropic_textures, anisotropic, surface.uv.xy, material);
    } else {
        texel = textureSample(material_textures, repeating, surface.uv.xy, material);
    }
    let joints = select(0.0, 0.35 * texel.a, any(vec2(material) == vec2(BRICK, TILES)));
    let albedo = surface.color * (mix(1.0, texel.r * 2.0, surface.finish.z) * (1.0 - joints));

    let place = surface.place;
    let normal = surface.normal;
    let key = surface.key.xyz;
    let height = surface.lamps.w;
    let is_roof = height < 0.0;
    let map = textureSampleLevel(light_maps, clamping, surface.uv.zw, surface.tags.y & 255u, 0.0);
    let levels = map.xy * map.xy * 4.0;
    let towards = map.zw * 2.0 - 1.0;

    // Light fades into the angles that walls make with floor and ceiling, and towards the feet of furniture.
    let upright = 1.0 - abs(normal.y);
    let below = 1.0 - saturate(place.y / 0.9);
    let above = 1.0 - saturate((height - place.y) / 0.7);
    let open = select(1.0, 1.0 - upright * (0.36 * below * below + 0.34 * above * above), height > 0.0);
    let from_above = 0.72 + 0.26 * normal.y + 0.07 * normal.x + 0.03 * normal.z;
    let is_ceiling = all(vec3(-0.9 > normal.y, place.y > height - 0.1, height > 0.0));
    // A lamp throws a scallop on the wall near it, which is sharpest a little under the ceiling.
    let scallop = upright * saturate(1.0 - abs(height - 1.0 - place.y) / 1.6) * f32(height > 0.0);
    let pool = levels.x * mix(1.0, levels.x * 1.45, 0.35 + 0.65 * scallop);
    // A stairwell's lamp is over its landing, so its light comes and goes with each storey.
    let flight = select(1.0, 0.85 + 0.3 * wave(vec2f(place.y * 0.2706 - 0.323)).x + 0.25 * normal.y, height == 0.0);
    let lamplight = select(min(pool, 2.0) * from_above * flight, 0.24 + 0.36 * levels.x, is_ceiling);
    let day = levels.y * max(0.62 + 0.2 * normal.y + 0.62 * dot(normal.xz, towards), 0.12);
    // By day the eye adapts to the windows, and the lamps count for less.
    let lamps = surface.lamps.rgb * (1.0 / (1.0 + 2.2 * levels.y * (1.0 - frame.night)));
    let indoors = (lamps * lamplight + surface.daylight * (day / (1.0 + 0.35 * levels.y)) + vec3f(0.012, 0.014, 0.02)) * open;
    var light = select(indoors, surface.daylight, is_roof);

    let facing = dot(normal, key);
    let sun = bytes(surface.tags.z).xyz;
    if all(vec2(facing > 0.0, any(vec2(is_roof, sun.y > 0u)))) {
        let way = select(sun_patch(sun, place + normal * 0.01, key), vec4f(place, 1.0), is_roof);
        if way.w > 0.0 {
            let axis = surface.finish.xy;
            let lit = sunlit(turned(way.xyz - surface.eye.xyz, axis), turned(select(key, normal, is_roof), axis));
            light += frame.key_color * (facing * way.w * lit * select(mix(0.9, 1.35, surface.key.w), 1.0, is_roof));
        }
    }
    var color = albedo * light;

    // Polished things mirror the windows, and a little of the room.
    if IS_PER_PIXEL && !is_roof {
        let view = normalize(place - surface.eye.xyz);
        let ray = reflect(view, normal);
        let grazing = 1.0 - saturate(-dot(view, normal));
        let shine = surface.eye.w * (0.1 + 0.6 * grazing * grazing * grazing);
        let glare = saturate(dot(ray.xz, towards) * 1.4);
        let mirrored = surface.daylight * (levels.y * glare * glare * 2.2) + lamps * (levels.x * (0.3 + 0.3 * ray.y));
        color = mix(color, mirrored * select(vec3f(1.0), surface.color * 1.5, material == METAL), select(shine, 0.45, material == METAL));
    }
    return output_color((color + surface.color * surface.finish.w) * select(frame.indoor_gain, 1.0, is_roof), -surface.clip.w);
}

// Glass, and the blob shadows under furniture.
@fragment
fn transparent_fragment(surface: Indoor) -> @location(0) vec4f {
    if surface.tags.x != GLASS {
        let outside = length(max(abs(surface.uv.xy) - surface.uv.zw + SHADE_MARGIN + 0.12, vec2f(0.0)));
        let shade = 1.0 - smoothstep(0.0, SHADE_MARGIN + 0.12, outside);
        return vec4f(0.0, 0.0, 0.0, 0.36 * shade * shade);
    }
    let position = turned(surface.place - surface.eye.xyz, surface.finish.xy);
    let normal = turned(surface.normal, surface.finish.xy);
    let view = normalize(position);
    let grazing = 1.0 - saturate(-dot(view, normal));
    let absence = 1.0 - surface.key.w;
    let mirrored = mix(0.035 + 0.05 * absence, 0.3 + 0.5 * absence, grazing * grazing * grazing * grazing);
    let outside = output_color(reflection(position, reflect(view, normal), surroundings(position, normal).depth), 0.0).rgb;
    // A lit room may have a window whose interior mapping is dark: a blind then keeps it so from the street.
    let blind = f32((surface.tags.y & UNLIT) != 0u) * rooms[surface.tags.y & 255u].is_lit * absence * frame.night * 0.8;
    return vec4f(outside * mirrored, mix(mirrored, 1.0, blind));
}
