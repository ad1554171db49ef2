//! All that the page can ask of an explorer.

use wasm_bindgen::prelude::*;

use super::changes::{Action, Aim, Catalogue, OpenBuilding, RoomContents};
use super::explorer::Explorer;
use super::frames::{DeviceState, FrameStats, GpuCommand, Loading, WorldJob};
use super::maps::{MapEntry, Supplies, WorldInfo};
use super::protocol::{Bytes, Floats, commands};
use super::studio::{ExportScene, Spot, StudioObject};
use super::styles::{OwnFile, Picked};
use super::visitor::{Indoors, LinkKeyName, LinkValues, Movement, Pose, RoomInfo, Shapes};
use super::worker::Textures;
use crate::facade::Inspection;
use crate::ledger::Address;
use crate::shape_grammar::{Diagnostic, StyleFile};
use crate::world::Job;

/// What has happened since the page last asked.
#[derive(serde::Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub enum ExplorerEvent {
    /// The visitor has changed something. It holds entries, for a `Ledger`.
    Edits(Vec<(Address, Bytes)>),
    /// A validation error, which is a bug.
    GpuError(String),
}

impl Explorer {
    pub fn take_events(&mut self) -> Vec<ExplorerEvent> {
        let journal = self.visit.world.indoors.changes.journal.drain(..);
        let edits: Vec<_> = journal.map(|(building, entries)| (building, Bytes(entries))).collect();
        let edits = (!edits.is_empty()).then_some(ExplorerEvent::Edits(edits));
        let errors = self.gpu().into_iter().flat_map(|gpu| gpu.take_errors());
        errors.map(ExplorerEvent::GpuError).chain(edits).collect()
    }
}

commands! {
    Explorer as ExplorerCommands; "export interface Explorer { send: Send<ExplorerCommands> }";
    "events" take_events() -> Vec<ExplorerEvent>;

    /// Sets a link's key, or with no value gives it its default. Replies with a notice if the value is bad.
    "set" set(LinkKeyName, Option<String>) -> Option<String>;
    "link" link() -> LinkValues;
    /// Changes when that reply may have, and is far cheaper to ask for.
    "linkRevision" link_revision() -> u32;
    /// Replies whether it could.
    "move" go(Movement) -> bool, in Interiors;
    /// The visitor is there, so the streets go on, unless this asks for less motion.
    "stir" stir(bool) -> ();
    /// Whether the eye may be in a building, so that there is no picture without the chunk of interiors.
    "needsInteriors" needs_interiors() -> bool;
    /// Once that chunk is there: puts the visitor on their feet, and has the rooms shown.
    "takeInteriors" take_interiors() -> (), in Interiors;
    "pose" pose() -> Pose;
    /// The room that the eye is in, if any. Asking opens its building.
    "room" room() -> Option<RoomInfo>;
    "indoors" indoors() -> Indoors, in Interiors;
    "streetName" street_name() -> Option<String>, in Interiors;
    "shapes" shapes(Shapes) -> Floats, in Interiors;
    /// The building at a point of the picture: right and up from -1 to 1, the picture's aspect, and a range in metres.
    "pick" pick([f32; 2], f32, f32) -> Option<Picked>, in Tools;

    /// Works out what a canvas of this many pixels needs. Replies whether that differs from what was last drawn.
    "update" update(u32, u32) -> bool;
    /// Draws that, and replies whether it could. A frame that no other follows at once must be complete.
    "draw" draw(bool) -> bool;
    /// Replies whether it did anything.
    "gpu" command_gpu(GpuCommand) -> bool;
    "device" device() -> DeviceState;
    "loading" loading() -> Loading;
    "stats" stats() -> FrameStats;

    /// Counts the world's setups. A result that was made for an earlier one is of no use.
    "epoch" epoch() -> u32;
    /// What a `TileGenerator` needs for this epoch.
    "setup" setup() -> Bytes;
    /// The most urgent job that nobody has taken.
    "takeJob" take_job() -> Option<WorldJob>;
    /// Uploads the result of a job of this epoch. With none, the job is handed out again.
    "endJob" end_job(Job, Option<Bytes>) -> ();

    "world" world() -> WorldInfo;
    /// Goes to the start of a baked city or a quest, or with none back to the endless city.
    "openMap" open_map(Option<MapEntry>) -> (), in Interiors;
    /// Takes what `makeTextures` has returned in a worker.
    "textures" supply_textures(Textures) -> ();

    /// The x and z of each tile around the visitor that the main thread has yet to be given.
    "lackingTiles" lacking_tiles() -> Vec<[i32; 2]>;
    /// Replies with a notice if they are damaged.
    "supply" supply(Supplies) -> Option<String>, in Tools;

    /// Does something to the room, or to a thing in it. Replies whether it could, and throws if a name is unknown.
    "act" act(Action) -> bool, in Interiors;
    "aim" aim() -> Option<Aim>, in Interiors;
    "roomContents" room_contents() -> Option<RoomContents>, in Interiors;
    "catalogue" catalogue() -> Catalogue, in Interiors;
    "buildings" buildings() -> Vec<OpenBuilding>, in Interiors;
    /// Gives a building all its entries.
    "loadRecords" load_records(String, Bytes) -> (), in Interiors;
    /// When a change next fades, in seconds since 1970.
    "nextRemoval" next_removal() -> Option<u32>, in Interiors;

    "shippedStyles" shipped_styles() -> Vec<StyleFile>, in Tools;
    /// The text of a style file, however it was saved.
    "decodeStyle" decode_style(Bytes) -> String, in Tools;
    /// Takes the user's styles, models and house rules, unless they have an error.
    "restyle" restyle(Vec<OwnFile>) -> Vec<Diagnostic>, in Tools;
    /// A lot's class and variables, and the rule file that plans it if it is a house.
    "inspect" inspect(String) -> Option<(Inspection, Option<String>)>, in Tools;

    /// Replaces the studio's models and takes away their objects. Replies with why each is refused, if it is.
    "setModels" set_models(Vec<Bytes>) -> Vec<Option<String>>, in Tools;
    /// Replaces the objects, if any are given, and adds them to what has since been loaded. Replies whether that shows.
    "showObjects" show_objects(Option<Vec<StudioObject>>) -> bool, in Interiors;
    /// The ground or the floor so many metres ahead, or a margin short of a room's wall.
    "spotAhead" spot_ahead(f32, f32) -> Spot, in Tools;
    /// What the exporter needs of the tiles around the visitor, and of a lot if one is named.
    "exportScene" export_scene(Option<String>) -> ExportScene, in Tools;
}
