// Shades near walls, roofs and land, pixel by pixel. What changes slowly along a face still comes from its vertices.
//
// Each entry point names the work that its surfaces can need. The names are constants, so a plaster wall's shader holds
// nothing of windows or mirrors.

// The far LOD's windows.
const FAR_LOD = 1u;
// A tile's faces may be large enough for their vertices to say little of the haze between them.
const LARGE = 2u;
// The shadows of cars and people.
const MOVERS = 4u;
// Bumps and stains; highlights; a mirror image.
const BUMPS = 8u;
const HIGHLIGHTS = 16u;
const MIRROR = 32u;
// Grass, cracks and puddles.
const LAND = 64u;

struct Shaded {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // In the material's texture, and in that of stains.
    @location(2) uv: vec4f,
    // w: how much of the lamplight around it falls on it.
    @location(3) color: vec4f,
    // The ambient light under the whole sky, and what it loses with all of that. Their w is its place in the ground map.
    @location(4) open: vec4f,
    @location(5) closing: vec4f,
    // Towards the key light: along the face, up it, and out of it. w: its height above the ground.
    @location(6) key: vec4f,
    @location(7) haze: vec4f,
    // In the first cascade. w: what a lamp or a sign gives off, as a multiple of its colour.
    @location(8) shadow: vec4f,
    // The way off the face, in the same. w: its roughness.
    @location(9) @interpolate(flat, either) bias: vec4f,
    // How much it weathers, how much mortar its mask shows, how much light it passes on, and how level it is.
    @location(10) @interpolate(flat, either) finish: vec4f,
    // The material. Then, on a far LOD's wall: a window's id, the number of bays, and its columns + 256 * rows of panes.
    @location(11) @interpolate(flat, either) tags: vec4u,
    // On such a wall: its place in bays and storeys, and their size.
    @location(12) bay: vec4f,
    @location(13) @interpolate(flat, either) window: vec4f,
}

fn does(work: u32, part: u32) -> bool {
    return (work & part) != 0u;
}

fn right_of(normal: vec3f) -> vec3f {
    let level = vec2f(normal.z + 0.002, -normal.x);
    return vec3f(level.x, 0.0, level.y) * inverseSqrt(dot(level, level));
}

fn prepared(surface: Surface, wall: FarWall, work: u32) -> Shaded {
    let position = surface.position;
    let normal = surface.normal;
    let material = surface.material;
    let row = frame.materials[material];
    let ambient = ambient_terms(normal);
    let map = map_place(position, normal);
    let right = right_of(normal);
    var key = vec3f(dot(frame.key, right), dot(frame.key, cross(normal, right)), dot(frame.key, normal));
    // Leaves pass light on, so a hedge is never as dark as its shadow map says.
    let is_leafy = material == FOLIAGE;
    key = select(key, key * 0.5 + vec3f(0.0, 0.0, 0.5), is_leafy);
    var haze = haze_at(position);
    if does(work, LARGE) {
        // How much each metre takes, for the pixel to multiply.
        haze.a = (1.0 / max(haze.a, 1e-3) - 1.0) / length(position);
    }
    let uv = surface.uv * select(vec2f(1.0), wall.bay, wall.bays > 0u) * row.uv_scale;
    return Shaded(
        surface.clip,
        position,
        normal,
        vec4f(uv + f32(material == WATER) * frame.clock * 0.02, stain_place(position, normal)),
        vec4f(surface.color, lamp_share(normal)),
        vec4f(ambient[0], map.x),
        vec4f(ambient[1], map.y),
        vec4f(key, map.z),
        haze,
        vec4f(shadow_place(position), emission(material)),
        vec4f(shadow_bias(normal), row.roughness),
        vec4f(row.weathering, mortar_share(material), 0.15 * f32(is_leafy), normal.y),
        vec4u(material, wall.id, wall.bays, u32(wall.lights.x + 256.0 * wall.lights.y)),
        vec4f(surface.uv, wall.bay),
        wall.window,
    );
}

@vertex
fn land_vertex(vertex: Vertex, @builtin(instance_index) placement: u32) -> Shaded {
    return prepared(tile_surface(vertex, placement), FarWall(), LARGE);
}

@vertex
fn wall_vertex(vertex: Vertex, @builtin(instance_index) placement: u32) -> Shaded {
    return prepared(building_surface(vertex, placement), far_wall(vertex), LARGE);
}

@vertex
fn model_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Shaded {
    return prepared(model_surface(vertex, instance_of(vertex, bundle)), FarWall(), 0u);
}

// A surface's colour, after what has stained it.
fn albedo_of(in: Shaded, texel: vec4f, work: u32) -> vec3f {
    let material = in.tags.x;
    let weathering = in.finish.x;
    var albedo = in.color.rgb * (texel.r * 2.0);
    if !does(work, LAND | MIRROR) {
        albedo = mix(albedo, MORTAR, texel.a * in.finish.y);
    }
    if HAS_RELIEF && does(work, BUMPS) {
        let stain = cloudy(in.uv.zw);
        var share = stain_share(stain.x, in.key.w, in.finish.w, weathering, in.clip.w);
        if does(work, LAND) {
            // Asphalt's mask is its cracks, which come in patches.
            share -= select(0.0, weathering * texel.a * saturate(stain.y * 9.0 - 4.6) * 0.6, material == ASPHALT);
        }
        albedo *= share;
    }
    if does(work, LAND) && material == GRASS {
        albedo *= dryness(in.position.xz + frame.noise_origin);
    }
    return albedo * wetting(weathering);
}

// The light that leaves something solid.
fn lit(in: Shaded, albedo: vec3f, texel: vec4f, around: Surroundings, work: u32) -> vec3f {
    let material = in.tags.x;
    var roughness = in.bias.w;
    var film = 0.0;
    if IS_WET && does(work, LAND) && in.finish.w > 0.9 && material != GRASS && material != FOLIAGE {
        film = 0.5 + 0.5 * puddle(in.position.xz + frame.noise_origin);
        roughness = min(roughness, 0.28 - 0.2 * film);
    }
    var slope = vec2f(0.0);
    var facing = in.key.z;
    var ambient = in.open.rgb + in.closing.rgb * (around.openness - 1.0);
    if does(work, BUMPS) && (HAS_RELIEF || does(work, LAND)) {
        slope = (texel.gb - 0.502) * (select(f32(material == WATER), 1.0, HAS_RELIEF) * (2.0 - film * 1.8));
        facing = (facing - dot(in.key.xy, slope)) * inverseSqrt(1.0 + dot(slope, slope));
        // What leans back on a wall sees more of the sky.
        ambient *= 1.0 - slope.y * (0.5 - 0.45 * in.finish.w);
    }
    var sun = 0.0;
    if in.key.z > 0.0 {
        sun = mix(sunlit_at(in.shadow.xyz, in.bias.xyz, in.key.w, does(work, MOVERS), !does(work, FAR_LOD)), 1.0, in.finish.z) * saturate(facing);
    }
    let key = frame.key_color * sun;
    let lamp = LAMP_COLOR * (around.lamplight * in.color.w);
    var light = albedo * (key + ambient + lamp);
    if does(work, HIGHLIGHTS | FAR_LOD) {
        light *= diffuse_share(material);
    }

    if does(work, HIGHLIGHTS) {
        var normal = in.normal;
        if does(work, BUMPS) {
            // Land is nearly level, so its texture runs east and north.
            normal += vec3f(-slope.x, 0.0, slope.y);
        }
        normal = normalize(normal);
        let view = normalize(in.position);
        let ray = reflect(view, normal);
        let fresnel = grazing(view, normal);
        light += key * highlight(ray, roughness, fresnel);
        if roughness < 0.3 {
            var image: vec3f;
            if does(work, MIRROR) {
                image = reflection(in.position, ray, around.depth) * mirror_tint(in.color.rgb, material);
            } else {
                // What stands in the way of the sky is added by SSR.
                image = sky_color(ray) * mix(0.4, 0.95, saturate(ray.y * 6.0));
            }
            light = mix(light, image + lamp * 0.15, mix(select(0.04, 0.22, material == GLASS), select(0.75, 0.6 * film, film > 0.0), fresnel));
        }
    }
    return light + in.color.rgb * in.shadow.w;
}

// The light of a far LOD's window. Where a pixel spans several, it is their mean, which does not shimmer.
fn glazing(in: Shaded, slot: Slot, blur: f32, around: Surroundings) -> vec3f {
    let window = window_of(slot.id);
    let daylight = daylight() * around.openness;
    let room = room_light(vec4f(EMPTY_ROOM, 2.5), daylight, window.lamp);
    let inside = room + (daylight * 0.4 - room * 0.3) * blind_share(window);
    let own = behind_glass(inside, window, slot.at.x / slot.size.x, far_tint(in.color.rgb, in.tags.x), in.position, in.normal, around.depth);
    let mean = frame.ambient_up * 0.2 + vec3f(0.3, 0.2, 0.1) * (frame.lit_share * frame.night);
    return mix(own, mean, 0.75 * saturate((blur - 2.5) / 4.5));
}

fn shade(in: Shaded, work: u32) -> vec4f {
    let material = in.tags.x;
    let around = surroundings_at(vec3f(in.open.w, in.closing.w, in.key.w));
    var texel: vec4f;
    if does(work, LAND) {
        texel = textureSample(anisotropic_textures, anisotropic, in.uv.xy, material);
    } else {
        texel = textureSample(material_textures, repeating, in.uv.xy, material);
    }
    var albedo = albedo_of(in, texel, work);
    let blur = max(fwidth(in.bay.xy), vec2f(1e-4));
    var slot = Slot();
    if does(work, FAR_LOD) && in.tags.z > 0u {
        slot = far_lod_slot(in.bay.xy, blur, FarWall(in.tags.y, in.tags.z, in.bay.zw, in.window, vec2f(bytes(in.tags.w).xy)));
        let solid = 1.0 / (1.0 - slot.glass + 1e-4);
        albedo = framed(albedo, slot.trim * solid, slot.frame * solid, material);
    }
    var light = lit(in, albedo, texel, around, work);
    if does(work, FAR_LOD) && slot.glass > 0.0 {
        // The panels between a curtain wall's windows are glass too.
        let share = max(slot.glass, 0.8 * f32(material == GLASS) * (1.0 - slot.frame));
        light = mix(light, glazing(in, slot, max(blur.x * in.bay.z, blur.y * in.bay.w), around), share);
    }
    var haze = in.haze;
    if does(work, LARGE) {
        haze = select(vec4f(haze.rgb, 1.0 / (1.0 + haze.a * length(in.position))), haze_at(in.position), IS_FOGGY);
    }
    return output_color(mix(haze.rgb, light, haze.a) * frame.outdoor_gain, in.clip.w);
}

@fragment
fn land_fragment(in: Shaded) -> @location(0) vec4f {
    return shade(in, LARGE | MOVERS | LAND | BUMPS | HIGHLIGHTS);
}

@fragment
fn wall_fragment(in: Shaded) -> @location(0) vec4f {
    return shade(in, LARGE | FAR_LOD | BUMPS);
}

@fragment
fn matt_fragment(in: Shaded) -> @location(0) vec4f {
    return shade(in, MOVERS | BUMPS);
}

@fragment
fn shiny_fragment(in: Shaded) -> @location(0) vec4f {
    return shade(in, MOVERS | HIGHLIGHTS | MIRROR);
}

struct Pane {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    // In metres from its bottom left.
    @location(1) at: vec2f,
    @location(2) haze: vec4f,
    // The daylight, and how far the roofs around rise above it.
    @location(3) around: vec4f,
    // Its normal over the ground, and its size.
    @location(4) @interpolate(flat, either) shape: vec4f,
    // w: the street's lamplight.
    @location(5) @interpolate(flat, either) tint: vec4f,
    // Its `Window`. w: 1 in a shop.
    @location(6) @interpolate(flat, either) lamp: vec4f,
    @location(7) @interpolate(flat, either) room: vec4f,
    @location(8) @interpolate(flat, either) own: vec4f,
}

@vertex
fn pane_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Pane {
    let instance = instance_of(vertex, bundle);
    let surface = model_surface(vertex, instance);
    let around = surroundings(surface.position, surface.normal);
    let window = window_of(instance.data);
    return Pane(
        surface.clip,
        surface.position,
        surface.uv,
        haze_at(surface.position),
        vec4f(daylight() * around.openness, around.depth),
        vec4f(surface.normal.xz, instance.scale.xy),
        vec4f(surface.color, around.lamplight * frame.night),
        vec4f(window.lamp, f32(window.is_shop)),
        window.room,
        window.own,
    );
}

@fragment
fn pane_fragment(in: Pane) -> @location(0) vec4f {
    let window = Window(in.room, in.own, in.lamp.rgb, in.lamp.w > 0.0);
    let normal = vec3f(in.shape.x, 0.0, in.shape.y);
    let blur = fwidth(in.at);
    let inside = room_behind(window, in.at, in.shape.zw, max(max(blur.x, blur.y), 1e-4), normalize(in.position), normal, in.around.rgb, in.tint.w);
    let light = behind_glass(inside, window, in.at.x / in.shape.z, in.tint.rgb, in.position, normal, in.around.w);
    return output_color(mix(in.haze.rgb, light, in.haze.a) * frame.outdoor_gain, in.clip.w);
}

// Cards are small and lie many deep, so they are lit at their corners.
@vertex
fn leaf_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Leaf {
    let surface = model_surface(vertex, instance_of(vertex, bundle));
    let normal = surface.normal;
    let around = surroundings(surface.position, normal);
    let facing = dot(normal, frame.key);
    let bias = shadow_bias(select(normal, frame.key * 6.0, is_card(vertex)));
    let sun = sunlit_at(shadow_place(surface.position), bias, 0.0, false, false);
    // Leaves pass light on, so a crown is never as dark as its shadow map says.
    let share = select(sun * saturate(facing), (0.15 + 0.85 * sun) * (0.5 + 0.5 * facing), surface.material == FOLIAGE);
    let light = frame.key_color * share + ambient_light(normal, around.openness) + LAMP_COLOR * (around.lamplight * lamp_share(normal));
    let haze = haze_at(surface.position);
    let uv = surface.uv * select(frame.materials[surface.material].uv_scale, 1.0, is_card(vertex));
    return Leaf(surface.clip, mix(haze.rgb, surface.color * light, haze.a) * frame.outdoor_gain * 2.0, uv, vec2u(surface.material, u32(is_card(vertex))));
}

@fragment
fn cutout_fragment(leaf: Leaf) -> @location(0) vec4f {
    return output_color(leaf.light * cut_out(leaf), leaf.clip.w);
}
