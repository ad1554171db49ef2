// The passes between the scene and the canvas. See `src/render/post_process.rs`.

// The scene, or a level of the bloom chain.
@group(1) @binding(0) var scene: texture_2d<f32>;
// A smaller level. In the last pass it holds the bloom, and SSAO in its alpha.
@group(1) @binding(1) var smaller: texture_2d<f32>;

// In metres.
const SSAO_RADIUS = 1.1;
const BLOOM_STRENGTH = 0.16;

fn scene_at(uv: vec2f) -> vec4f {
    return textureSampleLevel(scene, clamping, uv, 0.0);
}

// The light that `output_color` compressed.
fn decompress(texel: vec4f) -> vec3f {
    return texel.rgb / max(1.0 - max(texel.r, max(texel.g, texel.b)), 0.03);
}

// How much of the sky and the room nearer things hide from a pixel. One over depth is linear across a plane, so two
// opposite taps cancel on a flat surface, however it slants, and no normal is needed.
fn ssao(uv: vec2f, nearness: f32, turn: f32) -> f32 {
    const PAIRS = 5;
    let pixels = clamp(SSAO_RADIUS * nearness / frame.pixel_angle, 5.0, 0.12 / frame.pixel_size.y);
    let reach = pixels * frame.pixel_angle / nearness;
    var hidden = 0.0;
    for (var pair = 0; pair < PAIRS; pair++) {
        let share = (f32(pair) + fract(turn * 7.0) + 0.3) / f32(PAIRS);
        let angle = (f32(pair) * 2.0 + turn) * (PI / f32(PAIRS));
        let tap = vec2f(cos(angle), sin(angle)) * pixels * share * frame.pixel_size;
        let mean = 0.5 * (abs(scene_at(uv + tap).a) + abs(scene_at(uv - tap).a));
        let rise = (0.998 / nearness - 1.0 / max(mean, 1e-5)) / reach;
        let is_on_screen = all(abs(uv - 0.5) + abs(tap) < vec2f(0.5));
        // Something far in front is no neighbour.
        hidden += saturate(rise / share * 1.7) * saturate(2.0 - rise * 1.3) * f32(is_on_screen);
    }
    return hidden / f32(PAIRS) * saturate(nearness * 170.0 - 0.6);
}

// At half size: what is bright enough to bloom, and SSAO.
@fragment
fn prefilter_fragment(pixel: Pixel) -> @location(0) vec4f {
    let texel = scene_at(pixel.uv);
    let light = decompress(texel);
    let peak = max(light.r, max(light.g, light.b));
    var shade = 0.0;
    if HAS_SSAO && abs(texel.a) > 0.0036 {
        // Every four by four pixels take sixteen turns, which the next pass averages.
        let cell = vec2u(pixel.clip.xy) & vec2u(3u);
        shade = ssao(pixel.uv, abs(texel.a), f32((cell.x * 5u + cell.y * 4u + (cell.y & 1u) * 8u) & 15u) / 16.0);
    }
    let threshold = mix(0.9, 0.3, frame.night);
    return vec4f(light * smoothstep(threshold * 0.5, threshold * 2.0, peak), shade);
}

// The mean of four taps, each `step` texels away or a quarter turn from that.
fn ring(image: texture_2d<f32>, uv: vec2f, step: vec2f) -> vec4f {
    let texel = 1.0 / vec2f(textureDimensions(image));
    let along = step * texel;
    let across = vec2f(-step.y, step.x) * texel;
    return 0.25 * (textureSampleLevel(image, clamping, uv + along, 0.0)
        + textureSampleLevel(image, clamping, uv - along, 0.0)
        + textureSampleLevel(image, clamping, uv + across, 0.0)
        + textureSampleLevel(image, clamping, uv - across, 0.0));
}

// The mean of four by four texels.
@fragment
fn blur_fragment(pixel: Pixel) -> @location(0) vec4f {
    return ring(scene, pixel.uv, vec2f(1.0));
}

// The wide part of the bloom.
@fragment
fn spread_fragment(pixel: Pixel) -> @location(0) vec4f {
    let wide = ring(smaller, pixel.uv, vec2f(0.75)) * 1.2 + ring(smaller, pixel.uv, vec2f(2.2, 0.0)) * 0.4 + ring(smaller, pixel.uv, vec2f(1.6)) * 0.4;
    return vec4f((ring(scene, pixel.uv, vec2f(0.9)) + wide).rgb, 0.0);
}

// Where a point is in the picture, and one over its depth.
fn projected(position: vec3f) -> vec3f {
    let clip = projection.clip_from_eye * vec4f(position, 1.0);
    return vec3f(clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5, 1.0 / clip.w);
}

// What a ray from `start` meets in the picture, and how sure that is. `blur` smears it upwards, as ripples do.
fn ssr(start: vec3f, ray: vec3f, blur: f32, jitter: f32) -> vec4f {
    const STEPS = 12;
    let near = projected(start);
    let far = projected(start + ray * 600.0);
    let span = (far - near) * min(1.0, near.y / max(near.y - far.y, 1e-4));
    var low = 0.0;
    var high = -1.0;
    for (var step = 0; step < STEPS && high < 0.0; step++) {
        let share = f32(step + 1) / f32(STEPS);
        let at = near + span * share;
        let ratio = abs(scene_at(at.xy).a) / at.z;
        // A ray that passes far behind something has not met it.
        if ratio > 1.01 && ratio * at.z < (near.z + span.z * low) * 1.25 {
            high = share;
        } else {
            low = share;
        }
    }
    if high < 0.0 || far.z < 0.0 {
        return vec4f(0.0);
    }
    for (var step = 0; step < 4; step++) {
        let share = 0.5 * (low + high);
        let at = near + span * share;
        if abs(scene_at(at.xy).a) > at.z { high = share; } else { low = share; }
    }
    let uv = near.xy + span.xy * high;
    let smear = vec2f(0.0, blur * (near.y - uv.y + 0.02));
    // The mean is of compressed light, so that one lamp among the taps does not sparkle.
    var sum = vec4f(0.0);
    for (var tap = 0; tap < 4; tap++) {
        sum += scene_at(uv + smear * ((f32(tap) + jitter) * 0.5 - 1.0));
    }
    return vec4f(decompress(sum * 0.25), saturate(uv.y * 12.0) * saturate((0.5 - abs(uv.x - 0.5)) * 60.0));
}

// Four samples leave what is thinner than a pixel to come and go. So where pixels are wider than a glazing bar, one that
// stands far out from its neighbours is drawn towards them. What is near, and all that has little contrast, stays sharp.
fn antialias_filter(texel: vec4f, uv: vec2f) -> vec4f {
    let step = frame.pixel_size * 0.55;
    let mean = 0.5 * (scene_at(uv + step) + scene_at(uv - step));
    let metres = frame.pixel_angle / max(max(abs(texel.a), abs(mean.a)), 1e-6);
    // Near enough what the eye sees.
    let difference = abs(texel.g - mean.g) * inverseSqrt(2.0 * (texel.g + mean.g) + 1e-4);
    return mix(texel, mean, saturate(1.0 - 0.022 / (difference + 1e-4)) * saturate(metres * 9.0 - 0.4));
}

fn composite(pixel: Pixel, has_ssr: bool) -> vec4f {
    let texel = textureLoad(scene, vec2i(pixel.clip.xy), 0);
    let blurred = textureSampleLevel(smaller, clamping, pixel.uv, 0.0);
    var light = decompress(select(texel, antialias_filter(texel, pixel.uv), HAS_ANTIALIAS));
    let noise = interleaved_gradient_noise(pixel.clip.xy);
    // It is the sky's light that corners lose, so what the sun or a lamp lights loses less.
    light *= 1.0 - select(0.0, blurred.a * 0.95 / (1.0 + 0.9 * light.g), abs(texel.a) > 0.0036);
    if has_ssr && texel.a > 0.001 {
        let corner = (pixel.uv - 0.5) * vec2f(2.0, -2.0);
        let position = (frame.forward + frame.right * corner.x + frame.up * corner.y) / texel.a;
        let y = height_above_ground(position);
        let is_river = abs(y - frame.water_height) < 0.25 + 0.002 * frame.camera_height;
        let is_street = IS_WET && (abs(y) < 0.02 || abs(y - frame.pavement_height) < 0.02);
        if is_river || is_street {
            let place = position.xz + frame.noise_origin;
            let still = select(puddle(place), 1.0, is_river);
            let ripple = textureSampleLevel(material_textures, repeating, place / 8.0 + frame.clock * 0.02, WATER, 0.5).gb - 0.502;
            let view = normalize(position);
            let ray = reflect(view, normalize(vec3f(ripple.x, select(22.0, 4.0, is_river), ripple.y)));
            let found = ssr(position, vec3f(ray.x, abs(ray.y), ray.z), mix(0.22, 0.03, still), noise);
            let grazing = 1.0 - abs(view.y);
            let share = mix(0.1, 0.8, grazing * grazing * grazing * grazing) * mix(0.55, 1.0, still);
            light = mix(light, found.rgb * 0.9, found.a * select(share, 0.3 + 0.7 * share, is_river));
        }
    }
    if HAS_BLOOM {
        light += blurred.rgb * (BLOOM_STRENGTH * mix(0.35, 1.0, frame.night));
    }
    let edge = pixel.uv - 0.5;
    return vec4f(tonemap(light * (1.04 - 0.4 * dot(edge, edge))) + (noise - 0.5) / 255.0, 1.0);
}

@fragment
fn composite_fragment(pixel: Pixel) -> @location(0) vec4f {
    return composite(pixel, false);
}

@fragment
fn ssr_composite_fragment(pixel: Pixel) -> @location(0) vec4f {
    return composite(pixel, true);
}
