//! The commands of the style editor.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::explorer::Explorer;
use super::protocol::Bytes;
use crate::facade::{Compiled, Inspection, OwnFiles, Styles, diagnose, inspect, shipped_files};
use crate::house::{Traditions, shipped_rules};
use crate::shape_grammar::{Diagnostic, StyleFile};
use crate::tile::{Kind, LotId};
use crate::world::Setup;

/// A style, a model or house rules, which its name tells apart.
#[derive(Deserialize, Tsify)]
pub struct OwnFile(String, Bytes);

#[derive(Serialize, Tsify)]
pub struct Picked {
    lot: String,
    /// On a map, its keys and values.
    tags: Vec<(String, String)>,
}

impl Explorer {
    pub(super) fn shipped_styles(&self) -> Vec<StyleFile> {
        [shipped_files(), shipped_rules()].concat()
    }

    pub(super) fn decode_style(&self, Bytes(bytes): Bytes) -> String {
        StyleFile::decode("", &bytes).text
    }

    pub(super) fn restyle(&mut self, files: Vec<OwnFile>) -> Vec<Diagnostic> {
        let mut own = OwnFiles::default();
        for OwnFile(name, Bytes(bytes)) in files {
            own.add(name, bytes);
        }
        let Compiled { styles, mut diagnostics } = own.compile();
        let is_good = styles.is_some_and(|styles| diagnose(&styles, &mut diagnostics).is_some());
        let world = &mut self.visit.world;
        let has_new_rules = own.rules != world.setup().own.rules;
        let error = has_new_rules.then(|| Traditions::with(&own.rules)?.try_out()).and_then(Result::err);
        let is_good = is_good && error.is_none();
        diagnostics.extend(error);
        if is_good && own != world.setup().own {
            world.restyle(Setup { own, ..world.setup().clone() });
            self.epoch += 1;
            self.revision += 1;
            if has_new_rules && self.visit.world.indoors.room_at(&mut self.visit.world.nearby, self.visit.eye).is_some()
            {
                // A wall may now stand where the visitor does.
                self.visit.teleport(self.visit.eye);
            }
        }
        diagnostics
    }

    pub(super) fn pick(&mut self, [right, up]: [f32; 2], aspect: f32, range: f32) -> Option<Picked> {
        let camera = self.visit.camera(aspect);
        let half = camera.half_size();
        let ray =
            (camera.look.forward() + camera.look.right() * right * half.x + camera.up() * up * half.y).normalize();
        let nearby = &mut self.visit.world.nearby;
        let id = nearby.lot_along(camera.eye, ray, range)?;
        let tile = nearby.tile(id.tile);
        let tags =
            tile.lots[usize::from(id.index)].tags.iter().map(|(key, value)| (key.to_string(), value.to_string()));
        Some(Picked { lot: id.to_string(), tags: tags.collect() })
    }

    pub(super) fn inspect(&mut self, lot: String) -> Option<(Inspection, Option<String>)> {
        let id: LotId = lot.parse().ok()?;
        let world = &mut self.visit.world;
        let tile = world.nearby.tile(id.tile);
        let lot = tile.lots.get(usize::from(id.index))?;
        let traditions = (lot.kind == Kind::House).then(|| world.indoors.traditions().for_lot(lot));
        let rules = traditions.and_then(|traditions| Some(traditions.first()?.file.name.clone()));
        let compiled = world.styles.files.is_empty().then(Styles::compile_shipped);
        Some((inspect(compiled.as_ref().unwrap_or(&world.styles), lot), rules))
    }
}
