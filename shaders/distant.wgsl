// Shades the tiles above level 0, whose walls and land are not kept apart. No texture, sill or glazing bar is as wide
// as a pixel there, so each counts with its mean. A pixel finds its shadow, its share of the sky, and its window.

struct Distant {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    // Under the whole sky, what it loses with all of that, and what the key light adds.
    @location(1) open: vec3f,
    @location(2) closing: vec3f,
    @location(3) sunlit: vec3f,
    // What a dark window or water gives. w: how much of a room comes through the glass, or the share that water mirrors.
    @location(4) glass: vec4f,
    @location(5) haze: vec4f,
    // In the second cascade, and in the ground map.
    @location(6) shadow: vec3f,
    @location(7) map: vec3f,
    // In bays and storeys.
    @location(8) uv: vec2f,
    // The corners of a bay's window, in the same.
    @location(9) @interpolate(flat, either) window: vec4f,
    // What a lamp adds, and the share of a window that is glass.
    @location(10) @interpolate(flat, either) lamplit: vec4f,
    // The material, a window's id, and the number of bays.
    @location(11) @interpolate(flat, either) tags: vec3u,
}

@vertex
fn distant_vertex(vertex: Vertex, @builtin(instance_index) placement: u32) -> Distant {
    let surface = tile_surface(vertex, placement);
    let material = surface.material;
    let position = surface.position;
    let normal = surface.normal;
    let mean = textureSampleLevel(material_textures, repeating, vec2f(0.0), material, 12.0);
    var albedo = surface.color * (mean.r * 2.0);
    albedo = mix(albedo, MORTAR, mean.a * mortar_share(material)) * wetting(frame.materials[material].weathering);

    let wall = far_wall(vertex);
    let size = (wall.window.zw - wall.window.xy) * wall.bay;
    let clear = saturate(1.0 - 2.0 * BAR * wall.lights / size);
    let areas = vec3f(size.x * size.y, (size.x + 0.16) * (size.y + 0.29), wall.bay.x * wall.bay.y);
    let panes = clear.x * clear.y;
    let solid = f32(wall.bays > 0u) / max(areas.z - areas.x * panes, 0.01);
    albedo = framed(albedo, (areas.y - areas.x) * solid, areas.x * (1.0 - panes) * solid, material) * diffuse_share(material);

    let view = normalize(position);
    let ray = reflect(view, normal);
    let fresnel = grazing(view, normal);
    let coat = coating(far_tint(surface.color, material), wall.id >= SHOPFRONT, fresnel);
    let outside = mean_reflection(ray, -40.0);
    var glass = vec4f(outside * coat.mirrored + coat.through * daylight() * 0.06, dot(coat.through, vec3f(0.4, 0.35, 0.25)));
    if material == WATER {
        glass = vec4f(outside * mix(0.4, 0.95, saturate(ray.y * 6.0)), mix(0.04, 0.75, fresnel));
    }

    let facing = dot(normal, frame.key);
    let ambient = ambient_terms(normal);
    let fit = frame.cascades[1];
    let first = shadow_place(position) + shadow_bias(normal) / frame.cascades[2].scale;
    return Distant(
        surface.clip,
        position,
        albedo * ambient[0] + emitted(surface),
        albedo * ambient[1],
        albedo * frame.key_color * select(saturate(facing), 0.5 + 0.5 * facing, material == FOLIAGE),
        glass,
        haze_at(position),
        first * vec3f(fit.scale, fit.scale, 1.0) + fit.offset,
        map_place(position, normal),
        surface.uv,
        wall.window,
        vec4f(albedo * LAMP_COLOR * lamp_share(normal), panes),
        vec3u(material, wall.id, wall.bays),
    );
}

// How much of the key light reaches a place in the second cascade, or past it.
fn sunlit_far(second: vec3f) -> f32 {
    let fit = frame.last_from_second;
    let is_last = max(abs(second.x), abs(second.y)) > 0.98;
    let at = select(second, second * vec3f(fit.scale, fit.scale, 1.0) + fit.offset, is_last);
    let lit = shadow_tap(vec3f(at.xy * vec2f(0.5, -0.5) + 0.5, at.z), select(1u, 2u, is_last));
    return mix(lit, PAST_SHADOWS, select(0.0, saturate(max(max(abs(at.x), abs(at.y)), abs(at.z * 2.0 - 1.0)) * 6.5 - 5.5), is_last));
}

@fragment
fn distant_fragment(in: Distant) -> @location(0) vec4f {
    let material = in.tags.x;
    let around = surroundings_at(in.map);
    let sun = select(1.0, sunlit_far(in.shadow), HAS_SHADOWS);
    var light = in.open + in.closing * (around.openness - 1.0) + in.sunlit * sun + in.lamplit.rgb * around.lamplight;

    let blur = max(fwidth(in.uv), vec2f(1e-4));
    if in.tags.z > 0u {
        let hole = stripes(in.uv, in.window.xy, in.window.zw, blur);
        let cover = hole.x * hole.y * f32(u32(in.uv.x + 1.0) - 1u < in.tags.z);
        let cell = vec2u(in.uv) & vec2u(255u);
        let window = window_of(in.tags.y | (cell.x << 8u) | cell.y);
        // Where a pixel spans several windows, it has their mean, which does not shimmer.
        let mean = vec4f(vec3f(0.6, 0.43, 0.24) * (frame.lit_share * frame.night), 0.24);
        let own = mix(vec4f(window.lamp, blind_share(window)), mean, 0.75 * saturate(max(blur.x, blur.y) * 0.7 - 0.55));
        let inside = own.rgb * vec3f(0.43, 0.4, 0.34) + frame.ambient_up * (own.w * 0.3);
        let glass = in.glass.rgb * (0.25 + 0.75 * around.openness) + inside * in.glass.w;
        // The panels between a curtain wall's windows are glass too.
        light = mix(light, glass, max(cover * in.lamplit.w, select(0.0, 0.8 - 0.8 * cover * (1.0 - in.lamplit.w), material == GLASS)));
    } else if material == GRASS {
        light *= dryness(in.position.xz + frame.noise_origin);
    } else if material == WATER {
        let glint = exp2(90.0 * (dot(normalize(in.position), frame.key * vec3f(1.0, -1.0, 1.0)) - 1.0));
        light = mix(light, in.glass.rgb, in.glass.w) + in.sunlit * (glint * sun * 60.0);
    }
    let haze = select(in.haze, haze_at(in.position), IS_FOGGY);
    return output_color(mix(haze.rgb, light, haze.a) * frame.outdoor_gain, in.clip.w);
}
