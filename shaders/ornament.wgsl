// Shades the models whose faces are too thin or too far to show a bump, or a change of light along one. They are most of
// a street's triangles, and lie several deep. Their light is worked out at the vertices, and a pixel reads only its
// texture and its shadow.

struct Ornament {
    @builtin(position) clip: vec4f,
    // What it gives in shade, what the key light adds, and what the texture does not change: mirrors, lamps and haze.
    @location(0) shaded: vec3f,
    @location(1) sunlit: vec3f,
    @location(2) added: vec3f,
    // In its cascade.
    @location(3) shadow: vec3f,
    @location(4) uv: vec2f,
    // The colour of mortar over its own, and how much the texture's mask shows of that.
    @location(5) @interpolate(flat, either) mortar: vec4f,
    // The material and the cascade.
    @location(6) @interpolate(flat, either) layers: vec2u,
}

fn light_ornament(vertex: Vertex, bundle: vec4u, is_shiny: bool) -> Ornament {
    let instance = instance_of(vertex, bundle);
    let surface = model_surface(vertex, instance);
    let material = surface.material;
    let position = surface.position;
    let normal = surface.normal;
    let row = frame.materials[material];
    let around = surroundings(position, normal);
    let haze = haze_at(position);

    var albedo = surface.color * wetting(row.weathering);
    if HAS_RELIEF && !is_shiny {
        albedo *= stained(stain_place(position, normal), height_above_ground(position), normal, row.weathering, 1.0 / surface.clip.w);
    }
    let facing = dot(normal, frame.key);
    let lamp = LAMP_COLOR * (around.lamplight * lamp_share(normal));
    var shaded = ambient_light(normal, around.openness) + lamp;
    let key = frame.key_color * select(saturate(facing), 0.5 + 0.5 * facing, material == FOLIAGE);
    let passed = key * (0.15 * f32(material == FOLIAGE));
    shaded = albedo * (shaded + passed);
    var sunlit = albedo * (key - passed);
    var added = emitted(surface);
    if is_shiny {
        let view = normalize(position);
        let ray = reflect(view, normal);
        let fresnel = grazing(view, normal);
        let mirrored = select(0.0, mix(select(0.04, 0.22, material == GLASS), 0.75, fresnel), row.roughness < 0.3);
        let diffuse = diffuse_share(material);
        shaded *= diffuse * (1.0 - mirrored);
        // A highlight is smaller than a face, so it is spread over one.
        sunlit = (sunlit * diffuse + key * highlight(ray, max(row.roughness, 0.35), fresnel)) * (1.0 - mirrored);
        added += (mean_reflection(ray, around.depth) * mirror_tint(surface.color, material) + lamp * 0.15) * mirrored;
    }

    // One cascade for the whole instance, as a triangle cannot read two.
    let centre = shadow_place(instance.origin + instance.position);
    let cascade = cascade_at(centre, instance.radius / FIRST_CASCADE_RADIUS);
    let shadow = in_cascade(shadow_place(position), shadow_bias(normal), cascade);
    let gain = frame.outdoor_gain * haze.a;
    let mortar = mortar_share(material);
    return Ornament(
        surface.clip,
        shaded * gain,
        sunlit * gain,
        added * gain + haze.rgb * (frame.outdoor_gain - gain),
        shadow,
        surface.uv * row.uv_scale,
        vec4f(MORTAR / max(surface.color, vec3f(0.004)), 1.0) * mortar,
        vec2u(material, cascade.layer),
    );
}

@vertex
fn matt_ornament_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Ornament {
    return light_ornament(vertex, bundle, false);
}

@vertex
fn shiny_ornament_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Ornament {
    return light_ornament(vertex, bundle, true);
}

@fragment
fn ornament_fragment(in: Ornament) -> @location(0) vec4f {
    let texel = textureSample(material_textures, repeating, in.uv, in.layers.x);
    let grain = texel.r * 2.0 * (1.0 - texel.a * in.mortar.a) + texel.a * in.mortar.rgb;
    return output_color((in.shaded + in.sunlit * shadow_tap(in.shadow, in.layers.y)) * grain + in.added, in.clip.w);
}
