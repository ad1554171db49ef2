//! Ajar's paints as materials that other programs know.

use serde_json::{Value, json};

use crate::mesh::texture::{self, Grain};
use crate::mesh::{Material, Paint};
use crate::modeller::surface::hex;

pub fn linear(channel: u8) -> f32 {
    libm::powf(f32::from(channel) / 255.0, 2.2)
}

/// `mesh::read_glb` knows Ajar's own materials by these names.
pub fn name(paint: Paint) -> String {
    format!("{} {}", paint.material.name(), hex(paint.color))
}

pub fn gltf(paint: Paint, is_card: bool) -> Value {
    let rounded = |number: f32| (f64::from(number) * 1e5).round() / 1e5;
    let bare = if paint.material == Material::Inherit { 0.65 } else { 1.0 };
    let [red, green, blue] = paint.color.0.map(|channel| rounded(linear(channel) * bare));
    let mut material = json!({
        "name": name(paint),
        "pbrMetallicRoughness": {
            "baseColorFactor": [red, green, blue, if paint.material == Material::Pane { 0.25 } else { 1.0 }],
            "metallicFactor": if paint.material == Material::Metal { 0.6 } else { 0.0 },
            "roughnessFactor": rounded(texture::finish(paint.material).roughness.max(0.08)),
        },
    });
    if is_card {
        material["pbrMetallicRoughness"]["baseColorTexture"] = json!({ "index": 0 });
        (material["alphaMode"], material["doubleSided"]) = (json!("MASK"), json!(true));
    } else if paint.material == Material::Pane {
        (material["alphaMode"], material["doubleSided"]) = (json!("BLEND"), json!(true));
    } else if matches!(paint.material, Material::Lamp | Material::Glow) {
        material["emissiveFactor"] = json!([red, green, blue]);
    }
    material
}

/// The spray of leaves that cuts out cards, as a PNG file.
pub fn leaves() -> Result<Vec<u8>, png::EncodingError> {
    let texels = Grain::default().texture(Material::Foliage).swap_remove(0);
    let pixels = Vec::from_iter(texels.chunks_exact(4).flat_map(|texel| [texel[0].saturating_add(112), texel[3]]));
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, texture::SIZE as u32, texture::SIZE as u32);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish().map(|()| file)
}
