// What is known of a point of a tile or of an instance, before it is lit.

// How far each layer is drawn nearer, as a share of its distance. That allows for the depth buffer's rounding.
const LAYER_STEP = 0.00025;
// The rasteriser rounds corners too. So a layer of level ground also takes the depth that it has this many pixels lower.
const LAYER_PIXELS = 0.08;
// See `facade::models::SEALED`.
const SEALED = -8;
const OVERLAP = 0.08;

struct Surface {
    clip: vec4f,
    position: vec3f,
    normal: vec3f,
    // In metres; on a far LOD's wall, in bays and storeys; on a card, from 0 to 1.
    uv: vec2f,
    color: vec3f,
    material: u32,
}

fn tile_surface(vertex: Vertex, placement: u32) -> Surface {
    let position = vertex.position + tile_origin(placement);
    let layer = f32(vertex.normal.w);
    var clip = projection.clip_from_eye * vec4f(position * (1.0 - layer * LAYER_STEP), 1.0);
    clip.z *= 1.0 + select(0.0, layer * LAYER_PIXELS * frame.pixel_angle * clip.w / max(frame.camera_height, 0.6), vertex.position.y - frame.ground_y < 0.2);
    return Surface(clip, position, normalize(vec3f(vertex.normal.xyz)), vertex.uv, linear(vertex.paint.rgb), vertex.paint.a);
}

// The same, where a near LOD may take its place.
fn building_surface(vertex: Vertex, placement: u32) -> Surface {
    var surface = tile_surface(vertex, placement);
    surface.clip = select(surface.clip, NOWHERE, is_replaced_by_near_lod(vertex, placement));
    return surface;
}

// The colour of someone's skin, hair or trousers, from 16 bits of chance.
fn complexion(role: i32, looks: u32) -> vec3f {
    let random = vec4f(vec4i((vec4u(looks) >> vec4u(0u, 4u, 8u, 12u)) & vec4u(15u))) * (1.0 / 15.0);
    let squares = random.xy * random.xy;
    let skin = mix(vec3f(0.7, 0.44, 0.32), vec3f(0.13, 0.06, 0.035), squares.x);
    let hair = mix(vec3f(0.012), vec3f(0.4, 0.26, 0.11), squares.y * squares.y * (1.0 - random.x));
    let trousers = select(vec3f(0.04, 0.07, 0.15), vec3f(0.3, 0.25, 0.18), random.z > 0.7) * (0.15 + random.w);
    return select(select(trousers, hair, role == 2), skin, role == 1);
}

// How far a corner of a piece of wall moves out along x and y, for its edges to move `OVERLAP` pixels on the screen.
// Neighbours share no corners, so without that a sample could fall between two and show what is behind the building.
fn overlap(vertex: Vertex, instance: Instance) -> vec3f {
    let corner = turned(instance.origin + instance.position, instance.axis * vec2f(1.0, -1.0)) + vertex.position * instance.scale;
    let slant = vec2f(length(corner.xz), length(corner.yz)) / max(abs(corner.z), 0.02 * length(corner));
    return vec3f((vertex.position.xy * 2.0 - 1.0) * slant * (OVERLAP * frame.pixel_angle * length(corner)), 0.0);
}

fn model_surface(vertex: Vertex, instance: Instance) -> Surface {
    let axis = instance.axis;
    var local = stretched(vertex, instance);
    if vertex.extra.w == SEALED {
        local += overlap(vertex, instance);
    }
    let in_tile = instance.position + turned(local, axis);
    let position = instance.origin + in_tile;
    let normal = normalize(turned(vec3f(vertex.normal.xyz) / max(abs(instance.scale), vec3f(0.001)), axis));

    let inherits = vertex.paint.a == INHERIT;
    var material = select(vertex.paint.a, instance.paint.a, inherits);
    var color = linear(vertex.paint.rgb) * select(vec3f(1.0), linear(instance.paint.rgb), inherits);
    // See `street::people::Role`.
    let role = vertex.extra.w & 7;
    if all(vec2(role >= 4, instance.data != 0u)) {
        material = select(LAMP, GLOW, all(vec2(role == 5, instance.data > 1u)));
        color *= select(0.7, 1.3, role == 4);
    } else if u32(role - 1) < 3u {
        color *= complexion(role, instance.data >> 16u);
    }

    // Bright bars of metal would glitter once they are thinner than a pixel. The far LOD has them dark, too.
    color *= 1.0 - select(0.0, 0.65 * saturate(length(position) * frame.pixel_angle * 9.0 - 0.4), all(vec2(inherits, material == METAL)));

    // Textures run along the model's own axes, measured from the tile's origin, so that neighbours line up.
    let along = turned(in_tile, vec2f(axis.x, -axis.y));
    let facing = abs(vertex.normal.xyz);
    var uv = select(select(along.xy, along.zy, facing.x > facing.z), along.xz, facing.y > max(facing.x, facing.z));
    uv = select(select(uv, local.xy, material == PANE), vertex.uv, is_card(vertex));
    return Surface(projection.clip_from_eye * vec4f(position, 1.0), position, normal, uv, color, max(material, PLAIN));
}

// A point of a model that has cards.
struct Leaf {
    @builtin(position) clip: vec4f,
    @location(0) light: vec3f,
    @location(1) uv: vec2f,
    // The material, and 1 on a card.
    @location(2) @interpolate(flat, either) tags: vec2u,
}

// Drops a pixel that is between leaves, and gives the texture's brightness at any other.
fn cut_out(leaf: Leaf) -> f32 {
    let texel = textureSample(material_textures, repeating, leaf.uv, leaf.tags.x);
    // Small mipmaps blur the leaves' mask, which would thin distant trees away.
    if all(vec2(leaf.tags.y == 1u, texel.a < 0.22 + min(leaf.clip.w * 4.0, 0.28))) {
        discard;
    }
    return texel.r;
}
