// Shades rooms and their furniture. The structs mirror `src/draw/uniforms.rs`.
//
// A room's space is its building's frame, with y up from its floor. Its light comes from its light map, and the sun
// reaches only what can see it through one of the room's own windows.

struct Room {
    origin: vec3f,
    ceiling: f32,
    axis: vec2f,
    light_map_layer: f32,
    presence: f32,
    light_map_scale: vec2f,
    light_map_offset: vec2f,
    lamp_color: vec3f,
    is_lit: f32,
    sun_slot: f32,
    window_count: f32,
    wall_count: f32,
    padding: f32,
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

struct Indoor {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    @location(1) normal: vec3f,
    // xy: in metres. zw: half the instance's footprint.
    @location(2) uv: vec4f,
    @location(3) color: vec3f,
    // The material, and the instance's data.
    @location(4) @interpolate(flat, either) tags: vec2u,
}

@vertex
fn room_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Indoor {
    let instance = instance_of(vertex, bundle);
    let room = rooms[instance.data & 255u];
    let axis = instance.axis;
    let place = instance.position + turned(vertex.position * instance.scale, axis);
    let inherits = vertex.paint.a == INHERIT;
    return Indoor(
        projection.clip_from_eye * vec4f(frame.home + room.origin + turned(place, room.axis), 1.0),
        place,
        turned(vec3f(vertex.normal.xyz) / instance.scale, axis),
        vec4f(vertex.uv * select(vec2f(1.0), instance.scale.xz, (vertex.normal.w & 3) != 0), instance.scale.xz * 0.5),
        linear(vertex.paint.rgb) * select(vec3f(1.0), linear(instance.paint.rgb), inherits),
        vec2u(max(select(vertex.paint.a, instance.paint.a, inherits), PLAIN), instance.data),
    );
}

// How far a ray over the ground goes to meet a line, and how far along the line that is, from 0 to 1.
fn meeting(start: vec2f, ray: vec2f, line: vec4f) -> vec2f {
    let side = line.zw - line.xy;
    let gap = line.xy - start;
    return vec2f(gap.x * side.y - gap.y * side.x, gap.x * ray.y - gap.y * ray.x) / (ray.x * side.y - ray.y * side.x);
}

// How much of the sun a place sees through its room's windows, from 0 to 1.
fn sun_patch(room: Room, place: vec3f, key: vec3f) -> f32 {
    let slot = u32(room.sun_slot);
    var seen = 0.0;
    var run = 0.0;
    var outwards = vec2f(0.0);
    for (var window = 0u; window < u32(room.window_count); window++) {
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
        if met.x > 0.0 && through > seen {
            seen = through;
            run = met.x;
            outwards = vec2f(side.y, -side.x);
        }
    }
    if seen == 0.0 {
        return 0.0;
    }
    for (var wall = 0u; wall < u32(room.wall_count); wall++) {
        let met = meeting(place.xz, key.xz, suns[slot].walls[wall]);
        // A window's own wall lies less than its thickness before the glass.
        if met.x > 0.0 && met.y > 0.0 && met.y < 1.0 && (run - met.x) * dot(key.xz, outwards) > 0.32 {
            return 0.0;
        }
    }
    let outside = place + key * run + vec3f(outwards.x, 0.0, outwards.y) * 0.55;
    return seen * sunlit(frame.home + room.origin + turned(outside, room.axis), frame.key);
}

@fragment
fn room_fragment(surface: Indoor) -> @location(0) vec4f {
    let room = rooms[surface.tags.y & 255u];
    let material = surface.tags.x;
    let row = frame.materials[material];
    var texel: vec4f;
    if IS_PER_PIXEL {
        texel = textureSample(anisotropic_textures, anisotropic, surface.uv.xy * row.uv_scale, material);
    } else {
        texel = textureSample(material_textures, repeating, surface.uv.xy * row.uv_scale, material);
    }
    // Indoor plaster is smoother and cleaner than a facade's.
    let grain = select(1.0, 0.3, material == PLASTER || material == CONCRETE || material == METAL);
    var albedo = surface.color * mix(1.0, texel.r * 2.0, grain);
    if material == BRICK || material == TILES {
        albedo *= 1.0 - 0.35 * texel.a;
    }

    let place = surface.place;
    let normal = normalize(surface.normal);
    let unturn = room.axis * vec2f(1.0, -1.0);
    let position = frame.home + room.origin + turned(place, room.axis);
    let key = turned(frame.key, unturn);
    let facing = dot(normal, key);
    let height = room.ceiling;
    if height < 0.0 {
        let outer = turned(normal, room.axis);
        let light = frame.key_color * saturate(facing) * sunlit(position, outer) + ambient_light(outer, 0.9);
        return output_color(albedo * (light + f32(material == LAMP) * frame.night * 4.0), -surface.clip.w);
    }

    let map = textureSampleLevel(light_maps, clamping, (place.xz + normal.xz * 0.3) * room.light_map_scale + room.light_map_offset, u32(room.light_map_layer), 0.0);
    let levels = map.xy * map.xy * 4.0;
    let towards = map.zw * 2.0 - 1.0;
    let presence = room.presence;
    let night = frame.night;

    // Light fades into the angles that walls make with floor and ceiling, and towards the feet of furniture.
    let upright = 1.0 - abs(normal.y);
    let below = 1.0 - saturate(place.y / 0.9);
    let above = 1.0 - saturate((height - place.y) / 0.7);
    let open = select(1.0, 1.0 - upright * (0.36 * below * below + 0.34 * above * above), height > 0.0);
    let from_above = 0.72 + 0.26 * normal.y + 0.07 * normal.x + 0.03 * normal.z;
    let is_ceiling = normal.y < -0.9 && place.y > height - 0.1 && height > 0.0;
    // A lamp throws a scallop on the wall near it, which is sharpest a little under the ceiling.
    let scallop = upright * saturate(1.0 - abs(height - 1.0 - place.y) / 1.6) * f32(height > 0.0);
    let pool = levels.x * mix(1.0, levels.x * 1.45, 0.35 + 0.65 * scallop);
    // A stairwell's lamp is over its landing, so its light comes and goes with each storey.
    let flight = select(1.0, 0.85 + 0.3 * cos(place.y * 1.7 - 3.6) + 0.25 * normal.y, height == 0.0);
    let lamplight = select(min(pool, 2.0) * from_above * flight, 0.24 + 0.36 * levels.x, is_ceiling);
    let lamp_on = mix(room.is_lit * mix(0.5, 0.8, night), mix(0.98, 0.68, night), presence);
    let sky = (frame.ambient_up + frame.ambient_sunward) * 0.5 + frame.key_color * 0.14;
    let daylight = mix(sky, vec3f(dot(sky, vec3f(0.333))), 0.45) * mix(0.4, 1.05, presence);
    let day = levels.y * max(0.62 + 0.2 * normal.y + 0.62 * dot(normal.xz, towards), 0.12);
    // By day the eye adapts to the windows, and the lamps count for less.
    let lamps = room.lamp_color * lamp_on / (1.0 + 2.2 * levels.y * (1.0 - night));
    var light = (lamps * lamplight + daylight * day / (1.0 + 0.35 * levels.y) + vec3f(0.012, 0.014, 0.02)) * open;
    if room.window_count > 0.0 && facing > 0.0 {
        light += frame.key_color * facing * sun_patch(room, place + normal * 0.01, key) * mix(0.9, 1.35, presence);
    }
    var color = albedo * light;

    // Polished things mirror the windows, and a little of the room.
    if IS_PER_PIXEL {
        let view = turned(normalize(position), unturn);
        let ray = reflect(view, normal);
        let grazing = 1.0 - saturate(-dot(view, normal));
        let shine = saturate(1.0 - row.roughness * 1.5) * (0.1 + 0.6 * grazing * grazing * grazing);
        let glare = saturate(dot(ray.xz, towards) * 1.4);
        let mirrored = daylight * levels.y * glare * glare * 2.2 + lamps * levels.x * (0.3 + 0.3 * ray.y);
        color = mix(color, mirrored * select(vec3f(1.0), surface.color * 1.5, material == METAL), select(shine, 0.45, material == METAL));
    }
    color += surface.color * select(f32(material == LAMP) * lamp_on * 3.4, mix(0.35, 0.8, presence), material == GLOW);
    return output_color(color * frame.indoor_gain, -surface.clip.w);
}

// Glass, and the blob shadows under furniture.
@fragment
fn transparent_fragment(surface: Indoor) -> @location(0) vec4f {
    let room = rooms[surface.tags.y & 255u];
    if surface.tags.x != GLASS {
        let outside = length(max(abs(surface.uv.xy) - surface.uv.zw + SHADE_MARGIN + 0.12, vec2f(0.0)));
        let shade = 1.0 - smoothstep(0.0, SHADE_MARGIN + 0.12, outside);
        return vec4f(0.0, 0.0, 0.0, 0.36 * shade * shade);
    }
    let position = frame.home + room.origin + turned(surface.place, room.axis);
    let normal = turned(normalize(surface.normal), room.axis);
    let view = normalize(position);
    let grazing = 1.0 - saturate(-dot(view, normal));
    let absence = 1.0 - room.presence;
    let mirrored = mix(0.035 + 0.05 * absence, 0.3 + 0.5 * absence, grazing * grazing * grazing * grazing);
    let outside = output_color(reflection(position, reflect(view, normal), surroundings(position, normal).depth), 0.0).rgb;
    // A lit room may have a window whose interior mapping is dark: a blind then keeps it so from the street.
    let blind = f32((surface.tags.y & UNLIT) != 0u) * room.is_lit * absence * frame.night * 0.8;
    return vec4f(outside * mirrored, mix(mirrored, 1.0, blind));
}
