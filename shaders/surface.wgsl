// Shades everything out of doors, tiles and instances alike.

// How far each layer is drawn nearer, as a share of its distance.
const LAYER_STEP = 0.00025;
const MORTAR = vec3f(0.4, 0.37, 0.32);

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // xy: in metres; on a painted wall, in bays and storeys; on a card, from 0 to 1. zw: the size of a bay or a pane.
    @location(2) uv: vec4f,
    @location(3) color: vec3f,
    // The material, the pattern plus one, a window's id, and the number of bays or, on a card, 1.
    @location(4) @interpolate(flat, either) tags: vec4u,
}

@vertex
fn tile_vertex(vertex: Vertex) -> Surface {
    let position = vertex.position + tile.origin.xyz;
    let extra = vec4u(vertex.extra & vec4i(0xffff));
    let clip = projection.clip_from_eye * vec4f(position * (1.0 - f32(vertex.normal.w) * LAYER_STEP), 1.0);
    return Surface(
        select(clip, NOWHERE, gives_way(vertex)),
        position,
        vec3f(vertex.normal.xyz),
        vec4f(vertex.uv, vec2f(f32(extra.z & 255u), f32(extra.z >> 8u)) * 0.04),
        linear(vertex.paint.rgb),
        vec4u(vertex.paint.a, extra.x >> 11u, extra.y << 16u, extra.w),
    );
}

// The colour of someone's skin, hair or trousers.
fn complexion(role: i32, random: vec4f) -> vec3f {
    let skin = mix(vec3f(0.7, 0.44, 0.32), vec3f(0.13, 0.06, 0.035), random.x * random.x);
    let hair = mix(vec3f(0.012), vec3f(0.4, 0.26, 0.11), pow(random.y, 4.0) * (1.0 - random.x));
    let trousers = mix(vec3f(0.04, 0.07, 0.15), vec3f(0.3, 0.25, 0.18), step(0.7, random.z)) * (0.15 + random.w);
    return select(select(trousers, hair, role == 2), skin, role == 1);
}

@vertex
fn model_vertex(vertex: Vertex, instance: Instance) -> Surface {
    let axis = axis_of(instance);
    let local = stretched(vertex, instance);
    let in_tile = instance.position + turned(local, axis);
    let position = origin_of(instance) + in_tile;
    let normal = normalize(turned(vec3f(vertex.normal.xyz) / max(abs(instance.scale), vec3f(0.001)), axis));

    let inherits = vertex.paint.a == INHERIT;
    var material = select(vertex.paint.a, instance.paint.a, inherits);
    var color = linear(vertex.paint.rgb) * select(vec3f(1.0), linear(instance.paint.rgb), inherits);
    // See `street::people::Role`.
    let role = vertex.extra.w & 7;
    if role >= 4 && instance.data != 0u {
        material = select(LAMP, GLOW, role == 5 && instance.data > 1u);
        color *= select(1.0, 3.0, role == 4);
    } else if role > 0 && role < 4 {
        color *= complexion(role, units(hash(instance.data >> 16u)));
    }

    // Textures run along the model's own axes, measured from the tile's origin, so that neighbours line up.
    let along = turned(in_tile, vec2f(axis.x, -axis.y));
    let facing = abs(vertex.normal.xyz);
    var uv = select(select(along.xy, along.zy, facing.x > facing.z), along.xz, facing.y > max(facing.x, facing.z));
    let is_card = vertex.normal.w == 1;
    uv = select(select(uv, local.xy, material == PANE), vertex.uv, is_card);
    let clip = projection.clip_from_eye * vec4f(position, 1.0);
    return Surface(clip, position, normal, vec4f(uv, instance.scale.xy), color, vec4u(max(material, PLAIN), 0u, instance.data, u32(is_card)));
}

// A surface's light, and the texture's mask. The flags are constants, so each kind of mesh gets only the code it needs.
fn shade(surface: Surface, is_tile: bool, has_cards: bool) -> vec4f {
    let material = surface.tags.x;
    let is_painted = is_tile && surface.tags.y > 0u;
    let finish = frame.materials[material];
    let metres = surface.uv.xy * select(vec2f(1.0), surface.uv.zw, is_painted);
    let is_card = has_cards && surface.tags.w == 1u;
    let uv = metres * select(finish.x, 1.0, is_card) + f32(material == WATER) * frame.weather.w * 0.02;
    var texel: vec4f;
    if IS_FINE && is_tile {
        texel = textureSample(material_textures, slanting, uv, material);
    } else {
        texel = textureSample(material_textures, repeating, uv, material);
    }
    let blur = max(fwidth(surface.uv.xy), vec2f(1e-4));

    let position = surface.position;
    let view = normalize(position);
    let flat_normal = normalize(surface.normal);
    let around = surroundings(position, flat_normal);

    // A pane is all glass, and a painted wall is partly.
    var slot = Slot(surface.tags.z, surface.uv.xy, surface.uv.zw, f32(material == PANE), 0.0, 0.0);
    var slot_blur = max(blur.x, blur.y);
    var tint = surface.color;
    if is_painted {
        slot = painted_slot(surface.uv.xy, blur, surface.uv.zw, surface.tags.y - 1u, surface.tags.z, surface.tags.w);
        slot_blur = max(blur.x * surface.uv.z, blur.y * surface.uv.w);
        tint = select(vec3f(0.4, 0.48, 0.52), tint, material == GLASS);
    }
    var color = vec3f(0.0);
    if !has_cards && slot.glass > 0.0 {
        color = window_color(slot.id, slot.at, slot.size, slot_blur, tint, position, flat_normal, around);
        // Where a pixel spans several windows, their mean does not shimmer.
        let mean = frame.ambient[0].rgb * 0.2 + vec3f(0.3, 0.2, 0.1) * frame.key.w * frame.sun.w;
        color = mix(color, mean, 0.75 * smoothstep(2.5, 7.0, slot_blur)) * slot.glass;
    }

    if slot.glass < 1.0 {
        var albedo = surface.color * texel.r * 2.0;
        if material == BRICK || material == TILES {
            albedo = mix(albedo, MORTAR, texel.a * 0.75);
        }
        // Slow stains hide the texture's repeats; on walls they run downwards.
        let place = position.xz + frame.place.xy;
        let y = position.y + frame.right.w;
        let is_level = abs(flat_normal.y) > 0.3;
        if HAS_RELIEF && !has_cards && finish.z > 0.0 {
            let stain = cloudy(select(vec2f(place.x + place.y, y * 0.22) / 20.0, place / 40.0, is_level));
            let splash = select(0.3 * saturate(1.0 - abs(y) * 0.8), 0.0, is_level);
            // Asphalt's mask is its cracks, which come in patches.
            let cracks = f32(material == ASPHALT) * texel.a * smoothstep(0.5, 0.62, stain.y) * 0.6;
            albedo *= 1.0 + finish.z * ((stain.x - 0.5) * 0.7 / (1.0 + dot(position, position) * 2e-5) - splash - cracks);
        }
        // Rain darkens what soaks it up, and leaves a film on what is level.
        var roughness = finish.y;
        var film = 0.0;
        if frame.weather.z > 0.0 && !has_cards {
            albedo *= 1.0 - 0.35 * finish.z;
            if flat_normal.y > 0.9 && material != GRASS && material != FOLIAGE {
                film = 0.5 + 0.5 * puddle(place);
                roughness = min(roughness, 0.28 - 0.2 * film);
            }
        }
        if is_tile && material == GRASS {
            let dryness = cloudy(place / 1000.0).y * 0.6 + cloudy(place.yx / 160.0).x * 0.4;
            albedo *= mix(vec3f(0.8, 0.85, 1.0), vec3f(1.5, 1.1, 1.1), smoothstep(0.35, 0.72, dryness));
        }
        let solid = 1.0 / (1.0 - slot.glass + 1e-4);
        let is_glassy = material == GLASS;
        albedo = mix(albedo, select(albedo * 0.75 + 0.13, albedo, is_glassy), saturate(slot.trim * solid));
        albedo = mix(albedo, vec3f(select(0.3, 0.05, is_glassy)), saturate(slot.frame * solid));

        let right = select(normalize(vec3f(flat_normal.z, 0.0, -flat_normal.x) + vec3f(1e-5, 0.0, 0.0)), vec3f(1.0, 0.0, 0.0), abs(flat_normal.y) > 0.99);
        let slope = (texel.gb - 0.502) * 2.0 * f32(HAS_RELIEF || material == WATER) * (1.0 - film * 0.9);
        let normal = normalize(flat_normal - right * slope.x - cross(flat_normal, right) * slope.y);

        let is_leafy = material == FOLIAGE;
        let facing = dot(normal, frame.key.xyz);
        var key = vec3f(0.0);
        if is_leafy || dot(flat_normal, frame.key.xyz) > 0.0 {
            // Leaves pass light on, so a crown is never as dark as its shadow map says.
            let lit = sunlit(position, select(flat_normal, frame.key.xyz * 6.0, is_card));
            key = frame.key_color.rgb * select(lit * saturate(facing), (0.15 + 0.85 * lit) * (0.5 + 0.5 * facing), is_leafy);
        }
        let lamp = LAMP_COLOR * around.lamplight * frame.sun.w * (0.7 + 0.3 * normal.y);
        var lit = albedo * (key + ambient_light(normal, around.openness) + lamp) * select(1.0, 0.4, is_glassy || material == WATER);

        let ray = reflect(view, normal);
        let grazing = 1.0 - saturate(-dot(view, normal));
        let fresnel = grazing * grazing * grazing * grazing;
        let sharpness = 1.0 / (roughness * roughness * roughness * roughness * 2.0 + 0.0012);
        lit += key * pow(saturate(dot(ray, frame.key.xyz)), sharpness) * (sharpness + 2.0) * 0.5 * (0.03 + 0.25 * fresnel) * (1.0 - roughness);
        if !has_cards && roughness < 0.3 {
            let shade = select(vec3f(1.0), 0.4 + 0.6 * surface.color / max(surface.color.b, surface.color.g + 1e-3), is_glassy);
            let depth = select(around.depth, 3.0, material == WATER);
            lit = mix(lit, reflection(position, ray, depth) * shade + lamp * 0.2, mix(select(0.04, 0.22, is_glassy), select(0.75, 0.6 * film, film > 0.0), fresnel));
        }
        lit += surface.color * select(f32(material == LAMP) * frame.sun.w * 4.0, 2.0, material == GLOW);
        color += lit * (1.0 - slot.glass);
    }
    // Small mipmaps blur the leaves' mask, which would thin distant trees away.
    let cover = select(1.0, (texel.a - 0.5 + min(blur.x + blur.y, 0.07) * 3.0) * 8.0 + 0.5, is_card);
    return vec4f(hazed(color, position) * frame.screen.z, cover);
}

@fragment
fn tile_fragment(surface: Surface) -> @location(0) vec4f {
    return emitted(shade(surface, true, false).rgb, surface.clip.w);
}

@fragment
fn model_fragment(surface: Surface) -> @location(0) vec4f {
    return emitted(shade(surface, false, false).rgb, surface.clip.w);
}

@fragment
fn cutout_fragment(surface: Surface) -> @location(0) vec4f {
    let color = shade(surface, false, true);
    if color.a < 0.5 {
        discard;
    }
    return emitted(color.rgb, surface.clip.w);
}
