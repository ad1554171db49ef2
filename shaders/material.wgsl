// How materials take light, for the shaders that light pixels, ornaments and the distance alike.

const MORTAR = vec3f(0.4, 0.37, 0.32);

// How much of a texture's mask is mortar.
fn mortar_share(material: u32) -> f32 {
    return select(0.0, 0.75, any(vec2(material) == vec2(BRICK, TILES)));
}

// Glass and water scatter little.
fn diffuse_share(material: u32) -> f32 {
    return select(1.0, 0.4, any(vec2(material) == vec2(GLASS, WATER)));
}

// What a lamp or a sign gives off, as a multiple of its colour.
fn emission(material: u32) -> f32 {
    return select(f32(material == LAMP) * frame.night * 4.0, 2.0, material == GLOW);
}

fn emitted(surface: Surface) -> vec3f {
    return surface.color * emission(surface.material);
}

// Rain darkens what soaks it up.
fn wetting(weathering: f32) -> f32 {
    return select(1.0, 1.0 - 0.35 * weathering, IS_WET);
}

// Slow stains hide a texture's repeats; on walls they run downwards.
fn stain_place(position: vec3f, normal: vec3f) -> vec2f {
    let place = position.xz + frame.noise_origin;
    return select(vec2f(place.x + place.y, height_above_ground(position) * 0.22) / 20.0, place / 40.0, abs(normal.y) > 0.3);
}

// What stains, and the dirt at the foot of a wall, leave of a colour. `nearness` is one over depth.
fn stain_share(stain: f32, height: f32, normal_y: f32, weathering: f32, nearness: f32) -> f32 {
    let dirt = select(saturate(0.3 - abs(height) * 0.24), 0.0, abs(normal_y) > 0.3);
    return 1.0 + weathering * ((stain * 0.7 - 0.35) * min(nearness * 150.0, 1.0) - dirt);
}

fn stained(place: vec2f, height: f32, normal: vec3f, weathering: f32, nearness: f32) -> f32 {
    return stain_share(cloudy(place).x, height, normal.y, weathering, abs(nearness));
}

// Grass is lusher here and drier there.
fn dryness(place: vec2f) -> vec3f {
    return mix(vec3f(0.8, 0.85, 1.0), vec3f(1.5, 1.1, 1.1), saturate(dot(cloudy(place / 400.0), vec2f(1.3, 1.9)) - 1.2));
}

// From 0, for a face that is seen head on, to 1.
fn grazing(view: vec3f, normal: vec3f) -> f32 {
    let slant = 1.0 - saturate(-dot(view, normal));
    return slant * slant * (slant * slant);
}

// The share of the key light that a face mirrors along `ray`.
fn highlight(ray: vec3f, roughness: f32, fresnel: f32) -> f32 {
    let sharpness = 1.0 / (roughness * roughness * (roughness * roughness) * 2.0 + 0.0012);
    return exp2(1.44 * sharpness * (dot(ray, frame.key) - 1.0)) * (sharpness + 2.0) * (0.015 + 0.125 * fresnel) * (1.0 - roughness);
}

fn mirror_tint(color: vec3f, material: u32) -> vec3f {
    return select(vec3f(1.0), 0.4 + color * (0.6 / max(color.b, color.g + 1e-3)), material == GLASS);
}
