// The sky behind everything: the sky map, then sun or moon, stars and clouds.

struct Ray {
    @builtin(position) clip: vec4f,
    @location(0) direction: vec3f,
}

@vertex
fn sky_vertex(@builtin(vertex_index) index: u32) -> Ray {
    let corner = cover(index);
    return Ray(vec4f(corner, 0.0, 1.0), frame.forward.xyz + frame.right.xyz * corner.x + frame.up.xyz * corner.y);
}

fn stars(ray: vec3f) -> f32 {
    let at = ray.xz / (1.0 + ray.y) * 60.0;
    let cell = vec2u(vec2i(floor(at)) + 512);
    let star = units(hash(hash(cell.x) ^ cell.y));
    let distance = length(fract(at) - 0.2 - 0.6 * star.xy) / (frame.up.w * 40.0);
    return saturate(1.0 - distance) * pow(star.z, 14.0) * 0.9;
}

fn cloud_density(at: vec2f) -> f32 {
    return cloudy(at).x * 0.72 + cloudy(at * 4.3).y * 0.28;
}

@fragment
fn sky_fragment(in: Ray) -> @location(0) vec4f {
    let ray = normalize(in.direction);
    var color = sky_color(ray);
    if ray.y > 0.0 {
        let from_key = distance(ray, frame.key.xyz);
        let is_moon = frame.sun.y < -0.02;
        let disc = 1.0 - smoothstep(0.012, 0.012 + frame.up.w * 1.5, select(distance(ray, frame.sun.xyz), from_key, is_moon));
        let face = select(40.0, 40.0 * cloudy((ray.xz - frame.key.xz) * 14.0).x, is_moon);
        color += frame.key_color.rgb * (disc * face + 0.5 / (1.0 + from_key * from_key * 1500.0));
        color += stars(ray) * saturate(-frame.sun.y * 7.0 - 0.6) * saturate(ray.y * 3.0);

        let at = ray.xz / (ray.y + 0.14) * 0.13 + frame.key_color.w * vec2f(0.03, 0.011);
        let density = cloud_density(at);
        let sunward = cloud_density(at + frame.key.xz * 0.014);
        let silver = 1.0 + 1.2 / (1.0 + from_key * from_key * 14.0);
        let lit = saturate(0.62 + (density - sunward) * 9.0 - (density - 0.56) * 2.2);
        let cloud = frame.ambient[0].rgb * 0.75 + sky_color(vec3f(ray.x, 0.1, ray.z)) * 0.3 + frame.key_color.rgb * lit * 0.55 * silver;
        color = mix(color, cloud, smoothstep(0.53, 0.66, density) * smoothstep(0.03, 0.2, ray.y) * 0.95);
    }
    // A little noise keeps the gradient from showing bands.
    let dither = fract(52.98 * fract(dot(in.clip.xy, vec2f(0.0671, 0.00584)))) - 0.5;
    return vec4f(displayed(color).rgb + dither / 255.0, 1.0);
}
