// The sky behind everything: the sky map, then sun or moon, stars and clouds.

struct Ray {
    @builtin(position) clip: vec4f,
    @location(0) direction: vec3f,
}

@vertex
fn sky_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) sector: u32) -> Ray {
    let ray = dome_corner(index, sector);
    return Ray(dome_clip(ray), ray);
}

fn stars(ray: vec3f) -> f32 {
    let at = ray.xz / (1.0 + ray.y) * 60.0;
    let cell = vec2u(vec2i(floor(at)) + 512);
    let star = units(hash(hash(cell.x) ^ cell.y));
    let distance = length(fract(at) - 0.2 - 0.6 * star.xy) / (frame.pixel_angle * 40.0);
    return saturate(1.0 - distance) * pow(star.z, 14.0) * 0.9;
}

// `detail` frays the edges of the large shapes.
fn cloud_density(at: vec2f, detail: f32) -> f32 {
    return cloudy(at).x * 0.72 + cloudy(at * 4.0).y * 0.28 + detail + frame.overcast * 0.24;
}

fn clouded(sky: vec3f, ray: vec3f, from_key: f32) -> vec3f {
    let at = ray.xz / (ray.y + 0.16) * 0.13 + cloud_drift();
    var color = sky;
    let detail = (cloudy(at * 15.0).x - 0.5) * 0.11;
    // High, thin streaks.
    let wisp = smoothstep(0.55, 0.9, cloudy(vec2f(at.x + at.y, (at.x - at.y) * 5.0)).y + detail);
    color += (frame.key_color * 0.16 + frame.ambient_sunward * 0.2) * (wisp * saturate(ray.y * 4.0) * (1.0 - frame.overcast));
    let density = cloud_density(at, detail);
    let sunward = cloud_density(at + frame.key.xz * 0.012, detail * 0.5);
    let silver = 1.0 + 1.2 / (1.0 + from_key * from_key * 14.0);
    let lit = 0.22 + 0.78 * saturate(0.8 + (density - sunward) * 7.0 - (density - 0.56) * 2.6);
    let horizon = sky_color(vec3f(ray.x, 0.1, ray.z));
    let body = mix(frame.ambient_up * 0.8 + horizon * 0.4, sky * (1.5 + lit * 0.3 - density), frame.overcast);
    let cloud = body + frame.key_color * lit * 0.62 * silver;
    // Fog and rain hide clouds as they hide all else.
    let cover = smoothstep(0.55, 0.63, density) * smoothstep(0.02, 0.16, ray.y) * exp(-frame.fog_density * 160.0 / ray.y);
    return mix(color, cloud, cover * 0.97);
}

@fragment
fn sky_fragment(in: Ray) -> @location(0) vec4f {
    let ray = normalize(in.direction);
    var color = sky_color(ray);
    if ray.y > 0.0 {
        let from_key = distance(ray, frame.key);
        let is_moon = frame.sun.y < -0.02;
        let clear = saturate(1.0 - frame.overcast * 1.1);
        var disc = 1.0 - smoothstep(0.012, 0.012 + frame.pixel_angle * 1.5, select(distance(ray, frame.sun), from_key, is_moon));
        if is_moon && disc > 0.0 {
            disc *= cloudy((ray.xz - frame.key.xz) * 14.0).x * 0.6;
        }
        color += frame.key_color * (disc * 40.0 * clear + 0.5 / (1.0 + from_key * from_key * 1500.0));
        if HAS_STARS && is_moon {
            color += stars(ray) * saturate(-frame.sun.y * 7.0 - 0.6) * saturate(ray.y * 3.0) * clear;
        }
        if HAS_CLOUDS {
            color = clouded(color, ray, from_key);
        }
    }
    // A little noise keeps the gradient from showing bands.
    let dither = (interleaved_gradient_noise(in.clip.xy) - 0.5) / 255.0 * f32(!HAS_POST_PROCESS);
    return output_color(color * frame.outdoor_gain, 0.0) + vec4f(vec3f(dither), 0.0);
}
