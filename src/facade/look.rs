use crate::mesh::{Color, Material, Paint};
use crate::shape_grammar::{Program, ROOF_SHAPES, Setting, color_of, material_of};
use crate::tile::{Lot, RoofShape};

/// What a building looks like from far away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub wall: Paint,
    pub roof: Paint,
    /// Cornices and copings.
    pub trim: Paint,
    pub frame: Paint,
    pub glass: Color,
    pub(super) top: Top,
}

/// How the end wall of a pitched roof is finished.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Gable {
    Blank,
    /// With an attic window.
    Boarded,
    Timbered,
    Stepped,
    Bell,
}

/// What a style asks of its roofs. Lengths are metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Top {
    /// In place of the parts' own.
    pub shape: Option<RoofShape>,
    pub height: Option<f32>,
    pub eaves: f32,
    pub parapet: f32,
    pub cornice: f32,
    pub spire: f32,
    pub gable: Gable,
    /// One every so many bays, or none if zero.
    pub dormers: u8,
    pub chimneys: u8,
    pub tanks: u8,
    pub plant: u8,
}

impl Look {
    /// For a building that has no style. Its parts keep their own roofs.
    pub fn plain(wall: Paint, roof: Paint, trim: Paint, chimneys: u8, dormers: u8) -> Self {
        let (shape, height, gable, tanks, plant) = (None, None, Gable::Blank, 0, 2);
        let (eaves, parapet, cornice, spire) = (0.45, 0.9, 0.45, 0.0);
        let top = Top { shape, height, eaves, parapet, cornice, spire, gable, dormers, chimneys, tanks, plant };
        Self { wall, roof, trim, frame: trim, glass: Color::hex(0x4a6272), top }
    }

    /// Whether its walls are of something that a chimney or a spire could be built of too.
    pub(super) fn is_masonry(&self) -> bool {
        matches!(self.wall.material, Material::Brick | Material::Stone | Material::Plaster)
    }

    pub(super) fn new(program: &Program, lot: &Lot) -> Self {
        let values = program.settings(lot);
        let color = |setting| color_of(values.setting(setting));
        let paint = |material, tint| material_of(values.setting(material)).colored(color(tint));
        let up_to = |setting, most: f32| values.setting(setting).clamp(0.0, most);
        let given = lot.highest_part().map(|part| part.roof);
        let shape = ROOF_SHAPES[up_to(Setting::RoofShape, 7.0) as usize].1;
        let height = up_to(Setting::RoofHeight, 200.0);
        let gables = [Gable::Blank, Gable::Boarded, Gable::Timbered, Gable::Stepped, Gable::Bell];
        Self {
            wall: paint(Setting::WallMaterial, Setting::WallColor),
            roof: paint(Setting::RoofMaterial, Setting::RoofColor),
            trim: paint(Setting::TrimMaterial, Setting::TrimColor),
            frame: Material::Plain.colored(color(Setting::FrameColor)),
            glass: color(Setting::GlassColor),
            top: Top {
                shape: given.is_none_or(|roof| roof.shape != shape).then_some(shape),
                height: given.is_none_or(|roof| roof.height != height).then_some(height),
                eaves: up_to(Setting::Eaves, 1.5),
                parapet: up_to(Setting::Parapet, 6.0),
                cornice: up_to(Setting::Cornice, 1.5),
                spire: up_to(Setting::Spire, 80.0),
                gable: gables[up_to(Setting::Gable, 4.0) as usize],
                dormers: up_to(Setting::Dormers, 16.0) as u8,
                chimneys: up_to(Setting::Chimneys, 8.0) as u8,
                tanks: up_to(Setting::Tanks, 8.0) as u8,
                plant: up_to(Setting::Plant, 16.0) as u8,
            },
        }
    }
}
