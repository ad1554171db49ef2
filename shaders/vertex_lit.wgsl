// Shades everything out of doors at low quality. All the light is worked out at the vertices, as two colours that are
// ready for the screen: in shade, and in the sun (after dark, under a lamp). A pixel only chooses between them.

struct Lit {
    @builtin(position) clip: vec4f,
    @location(0) dark: vec3f,
    @location(1) bright: vec3f,
    // In the shadow map by day, and in the ground map by night, where z is how much of a lamp's light is left up there.
    @location(2) map: vec3f,
    @location(3) uv: vec2f,
    @location(4) @interpolate(flat, either) material: u32,
}

// The same, with the windows of a far LOD's wall.
struct LitWall {
    @builtin(position) clip: vec4f,
    @location(0) dark: vec3f,
    @location(1) bright: vec3f,
    @location(2) map: vec3f,
    // In bays and storeys.
    @location(3) uv: vec2f,
    // w: how much of a lit window's glow comes through the haze.
    @location(4) glass: vec4f,
    // The middle of a bay's window and half its size, in bays and storeys.
    @location(5) @interpolate(flat, either) window: vec4f,
    // A window's id, and the number of bays.
    @location(6) @interpolate(flat, either) tags: vec2u,
}

const WINDOW_GLOW = vec3f(0.62, 0.42, 0.2);

// The haze before a point, and how much of the point shows through it. Fog is left to the pixels.
fn plain_haze(position: vec3f) -> vec4f {
    let distance = length(position);
    let edge = saturate((length(position.xz) / frame.view_distance - 0.4) / 0.58);
    let clear = (1.0 - edge * edge * edge * (3.0 - 2.0 * edge)) / (1.0 + distance * 0.0002);
    return vec4f(sky_color(position / distance), select(1.0, clear, HAS_HAZE));
}

fn on_screen(light: vec3f, haze: vec4f) -> vec3f {
    let x = mix(haze.rgb, light, haze.a) * frame.outdoor_gain * 1.2;
    return sqrt(x * (2.51 * x + 0.1) / (x * (2.43 * x + 0.72) + 0.2));
}

// What glass or paint mirrors: the sky, dimmed where there would be buildings.
fn sky_reflection(position: vec3f, normal: vec3f, least: f32) -> vec4f {
    let view = normalize(position);
    let grazing = 1.0 - abs(dot(view, normal));
    let sky = frame.ambient_sunward * mix(0.45, 1.1, saturate(view.y * 2.0 + normal.y + 0.2));
    return vec4f(sky, least + 0.6 * grazing * grazing * grazing);
}

// As in `Lit`, but still linear.
struct Light {
    dark: vec3f,
    bright: vec3f,
    map: vec3f,
}

// `id` is that of a pane's window.
fn light_at(surface: Surface, id: u32) -> Light {
    let position = surface.position;
    let material = surface.material;
    let normal = surface.normal;
    let y = height_above_ground(position);
    let facing = dot(normal, frame.key);
    let albedo = surface.color * diffuse_share(material);
    var dark = albedo * ambient_light(normal, min(0.62 + y * 0.01, 1.0));
    dark += emitted(surface);
    var more = frame.key_color * select(saturate(facing), 0.5 + 0.4 * facing, material == FOLIAGE);
    let fit = frame.cascades[1];
    let first = (frame.shadow_from_eye * vec4f(position + normal * (frame.normal_bias / fit.scale), 1.0)).xyz;
    var map = (first * vec3f(fit.scale, fit.scale, 1.0) + fit.offset) * vec3f(0.5, -0.5, 1.0);
    if IS_DARK {
        dark += albedo * more * 0.6;
        more = LAMP_COLOR * frame.night * 1.3 * f32(HAS_LAMPLIGHT);
        map = vec3f((position.xz + normal.xz * 2.6 - frame.ground_map_centre.xz) * frame.ground_map_scale, 1.15 - y / 11.0);
    }
    more *= albedo;
    if any(vec4(material) == vec4(GLASS, GLOSS, WATER, PANE)) {
        if material == PANE {
            let strength = select(mix(0.04, 0.5, frame.night), mix(0.2, 0.7, frame.night), id >= SHOPFRONT);
            dark = albedo * frame.ambient_up * 0.5 + WINDOW_GLOW * 1.6 * strength * f32(is_lit(id));
            more = vec3f(0.0);
        }
        let mirror = sky_reflection(position, normal, select(0.2, 0.04, material == GLOSS));
        dark = mix(dark, mirror.rgb, mirror.a);
    }
    return Light(dark, dark + more, map + vec3f(0.5, 0.5, 0.0));
}

fn light_vertex(surface: Surface, haze: vec4f, uv: vec2f, id: u32) -> Lit {
    let light = light_at(surface, id);
    return Lit(surface.clip, on_screen(light.dark, haze), on_screen(light.bright, haze), light.map, uv, surface.material);
}

@vertex
fn land_vertex(vertex: Vertex, @builtin(instance_index) placement: u32) -> Lit {
    let surface = tile_surface(vertex, placement);
    return light_vertex(surface, plain_haze(surface.position), surface.uv * frame.materials[surface.material].uv_scale, 0u);
}

fn light_model(vertex: Vertex, bundle: vec4u) -> Lit {
    let instance = instance_of(vertex, bundle);
    let surface = model_surface(vertex, instance);
    let scale = select(frame.materials[surface.material].uv_scale, 1.0, is_card(vertex));
    // Models are drawn only near the eye, where there is no haze.
    return light_vertex(surface, vec4f(1.0), surface.uv * scale, instance.data);
}

@vertex
fn model_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Lit {
    return light_model(vertex, bundle);
}

struct Thin {
    @builtin(position) clip: vec4f,
    @location(0) color: vec3f,
}

// What is too thin to show a texture or the edge of a shadow has one colour at each vertex.
@vertex
fn matt_ornament_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Thin {
    let instance = instance_of(vertex, bundle);
    let surface = model_surface(vertex, instance);
    let light = light_at(surface, instance.data);
    return Thin(surface.clip, on_screen(chosen(light.dark, light.bright, light.map), vec4f(1.0)));
}

@fragment
fn ornament_fragment(in: Thin) -> @location(0) vec4f {
    return fogged(in.color, in.clip.w);
}

// Cards are small and lie many deep, so they find their shadows at their corners.
@vertex
fn leaf_vertex(vertex: Vertex, @location(5) bundle: vec4u) -> Leaf {
    let model = light_model(vertex, bundle);
    return Leaf(model.clip, mix(chosen(model.dark, model.bright, model.map), model.bright, 0.15), model.uv, vec2u(model.material, u32(is_card(vertex))));
}

@vertex
fn wall_vertex(vertex: Vertex, @builtin(instance_index) placement: u32) -> LitWall {
    let surface = building_surface(vertex, placement);
    let haze = plain_haze(surface.position);
    let lit = light_vertex(surface, haze, surface.uv, 0u);
    let wall = far_wall(vertex);
    let window = vec4f(wall.window.zw + wall.window.xy, wall.window.zw - wall.window.xy) * 0.5;
    let mirror = sky_reflection(surface.position, surface.normal, 0.2);
    let glass = vec4f(on_screen(mirror.rgb * mirror.a + frame.ambient_up * 0.05, haze), haze.a * frame.night);
    return LitWall(lit.clip, lit.dark, lit.bright, lit.map, lit.uv, glass, window, vec2u(wall.id, wall.bays));
}

fn chosen(dark: vec3f, bright: vec3f, map: vec3f) -> vec3f {
    var share = 1.0;
    if IS_DARK {
        share = saturate(textureSampleLevel(ground_map, clamping, map.xy, 0.0).b * 2.0 * map.z);
    } else {
        share = select(1.0, shadow_tap(map, 1u), max(abs(map.x - 0.5), abs(map.y - 0.5)) < 0.5);
    }
    return mix(dark, bright, share);
}

// `nearness` is one over depth.
fn fogged(color: vec3f, nearness: f32) -> vec4f {
    if IS_FOGGY {
        let air = on_screen(frame.ambient_up * 0.85, vec4f(1.0));
        return vec4f(mix(air, color, exp(-frame.fog_density / nearness)), 1.0);
    }
    return vec4f(color, 1.0);
}

@fragment
fn matt_fragment(in: Lit) -> @location(0) vec4f {
    let grain = textureSample(material_textures, repeating, in.uv, in.material).r + 0.5;
    return fogged(chosen(in.dark, in.bright, in.map) * grain, in.clip.w);
}

@fragment
fn cutout_fragment(leaf: Leaf) -> @location(0) vec4f {
    return fogged(leaf.light * (cut_out(leaf) + 0.5), leaf.clip.w);
}

@fragment
fn wall_fragment(in: LitWall) -> @location(0) vec4f {
    let blur = fwidth(in.uv);
    let inside = (in.window.zw - abs(fract(in.uv) - in.window.xy)) / blur + 0.5;
    // Where a pixel spans a bay, the wall has its mean.
    let cover = mix(saturate(inside), in.window.zw * 2.0, saturate(blur * 2.5 - 0.5));
    let glass = cover.x * cover.y * f32(u32(in.uv.x + 1.0) - 1u < in.tags.y);
    let cell = vec2u(in.uv) & vec2u(255u);
    let glow = f32(is_lit(in.tags.x | (cell.x << 8u) | cell.y)) * in.glass.w;
    return fogged(mix(chosen(in.dark, in.bright, in.map), in.glass.rgb + WINDOW_GLOW * glow, glass), in.clip.w);
}

struct LitSky {
    @builtin(position) clip: vec4f,
    @location(0) color: vec3f,
    // w: how much clouds show.
    @location(1) cloud: vec4f,
    // Divide xy by z for the place in the clouds.
    @location(2) place: vec3f,
}

@vertex
fn sky_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) sector: u32) -> LitSky {
    let ray = dome_corner(index, sector);
    let sky = sky_color(ray);
    let cloud = mix(frame.ambient_up * 1.3, sky * 0.85, frame.overcast) + frame.key_color * 0.7;
    let depth = max(ray.y, 0.0) + 0.16;
    let place = vec3f(ray.xz * 0.13 + cloud_drift() * depth, depth);
    let shows = smoothstep(0.02, 0.2, ray.y) * f32(HAS_CLOUDS);
    return LitSky(dome_clip(ray), on_screen(sky, vec4f(1.0)), vec4f(on_screen(cloud, vec4f(1.0)), shows), place);
}

@fragment
fn sky_fragment(in: LitSky) -> @location(0) vec4f {
    let at = in.place.xy / in.place.z;
    let density = cloudy(at).x * 0.72 + cloudy(at * 4.0).y * 0.28 + frame.overcast * 0.24;
    let cloud = in.cloud.rgb * (1.0 - 0.17 * saturate(density * 7.0 - 4.4));
    return vec4f(mix(in.color, cloud, saturate(density * 10.0 - 5.5) * in.cloud.w), 1.0);
}
