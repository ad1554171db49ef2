// Makes the ground map from the heights around the eye. A texel is: how much sky its top sees, how high what hides
// the rest is, lamplight, and its own height.

@group(1) @binding(0) var heights: texture_2d<f32>;

// Towards its edge the map fades to a usual street, which is then what lies past it.
const USUAL = vec4f(0.62, sqrt(15.0 / MAP_HEIGHT), 0.118, 0.0);

fn usualness(uv: vec2f) -> f32 {
    return smoothstep(0.4, 0.49, max(abs(uv.x - 0.5), abs(uv.y - 0.5)));
}

fn height_at(uv: vec2f) -> f32 {
    let root = textureSampleLevel(heights, clamping, uv, 0.0).r;
    return root * root * MAP_HEIGHT;
}

@fragment
fn sky_fragment(texel: Pixel) -> @location(0) vec4f {
    const BEARINGS = 7;
    let own = height_at(texel.uv);
    var hidden = 0.0;
    var hider_height = 0.0;
    for (var bearing = 0; bearing < BEARINGS; bearing++) {
        var steepest = 0.0;
        var top = 0.0;
        var reach = 2.5;
        for (var step = 0; step < 5; step++) {
            let angle = (f32(bearing) + 0.38 * f32(step)) * (2.0 * PI / f32(BEARINGS));
            let rise = height_at(texel.uv + vec2f(cos(angle), sin(angle)) * reach * frame.ground_map_scale) - own;
            if rise > steepest * reach {
                steepest = rise / reach;
                top = rise;
            }
            reach *= 2.1;
        }
        // Of a level surface's sky, the share under a horizon of this slope.
        let share = steepest * steepest / (1.0 + steepest * steepest);
        hidden += share;
        hider_height += share * top;
    }
    let roots = sqrt(vec2f(own + hider_height / max(hidden, 0.01), own) / MAP_HEIGHT);
    return mix(vec4f(1.0 - hidden / f32(BEARINGS), roots.x, 0.0, roots.y), USUAL, usualness(texel.uv));
}

@vertex
fn lamp_vertex(@builtin(vertex_index) index: u32, @location(0) lamp: vec4f) -> Pixel {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
    return Pixel(vec4f((lamp.xz + corner * lamp.w) * frame.ground_map_scale * vec2f(2.0, -2.0), 0.0, 1.0), corner);
}

@fragment
fn lamp_fragment(texel: Pixel) -> @location(0) vec4f {
    let spread = dot(texel.uv, texel.uv);
    let falloff = 1.0 / (1.0 + 4.0 * spread);
    return vec4f(0.0, 0.0, 0.6 * falloff * sqrt(falloff) * max(1.0 - spread, 0.0) * (1.0 - usualness(texel.clip.xy / vec2f(textureDimensions(heights)))), 0.0);
}
