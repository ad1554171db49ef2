//! A world's [`ledger`], for the page. It is an object of its own, since it goes on saving after its explorer has gone.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::protocol::{Bytes, commands};
use crate::chunk::Chunk;
use crate::interior::Entry;
use crate::ledger::{self, Address, Batch, Change, ChangedPlace, FileError, Loaded, Merged, Reads, RecordKey, Scope};
use crate::ledger::{Selection, SourceLayer, StoredRecord, Supply, read_file};

#[wasm_bindgen]
pub struct Ledger(ledger::Ledger);

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Step {
    /// From the explorer's event.
    Edit(Vec<(Address, Bytes)>),
    /// A file's text.
    Import(String),
    KeepShared,
    Reset(Selection),
    Undo,
    Redo,
}

#[derive(Serialize, Tsify)]
pub struct BegunStep {
    reads: Reads,
    /// How many changes it was given.
    count: usize,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct LedgerState {
    can_undo: bool,
    can_redo: bool,
    has_shared: bool,
}

commands! {
    Ledger as LedgerCommands; "export interface Ledger { send: Send<LedgerCommands> }";
    "state" state() -> LedgerState, in Tools;
    /// Replaces a layer with a file's changes, or with none. Throws why a file is refused.
    "lay" lay(SourceLayer, Option<String>) -> (), in Tools;
    /// Takes all the records of a building, or of the world. Replies with the indices of those to write again.
    "load" load(Option<String>, Vec<StoredRecord>) -> Loaded, in Tools;
    /// Has some buildings, or all, read and supplied again.
    "forget" forget(Option<Vec<String>>) -> (), in Tools;
    /// Of the open buildings, those that must be supplied again. One that is not among them counts as closed.
    "stale" stale(Vec<String>) -> Vec<String>, in Tools;
    /// There is no reply until the building has been loaded.
    "supply" supply(Address) -> Option<Supply>, in Tools;
    /// Throws why a file is refused.
    "begin" begin(Step) -> BegunStep, in Tools;
    /// Makes that step, once what it reads has been loaded. Replies with the buildings that it has changed.
    "commit" commit() -> Vec<String>, in Tools;
    /// Of what has been loaded. There is no file for a building without changes.
    "export" export(Selection) -> Option<String>, in Tools;
    /// The first so many, and how many there are.
    "places" places(usize) -> (Vec<ChangedPlace>, usize), in Tools;
    "deeds" deeds(String) -> Vec<u32>, in Tools;
    "addDeeds" add_deeds(String, [f64; 2], Vec<u32>) -> (), in Tools;
    /// There is no reply if all is saved.
    "beginWrite" begin_write() -> Option<Batch>, in Tools;
    /// What a record becomes: its key, its index in the batch if it has one, and its bytes if it exists.
    "merge" merge(RecordKey, Option<usize>, Option<Bytes>) -> Merged, in Tools;
    "endWrite" end_write() -> (), in Tools;
}

/// In seconds since 1970.
fn now() -> u32 {
    (js_sys::Date::now() / 1000.0) as u32
}

#[wasm_bindgen]
impl Ledger {
    #[wasm_bindgen(constructor)]
    pub fn new(world: String, version: u32) -> Result<Self, JsError> {
        Ok(Chunk::Tools.run(|| Self(ledger::Ledger::new(Scope { world, version })))?)
    }
}

impl Ledger {
    fn state(&self) -> LedgerState {
        let [can_undo, can_redo] = self.0.history();
        LedgerState { can_undo, can_redo, has_shared: self.0.has_shared() }
    }

    fn lay(&mut self, layer: SourceLayer, file: Option<String>) -> Result<(), FileError> {
        self.0.lay(layer, file.as_deref())
    }

    fn load(&mut self, building: Option<String>, records: Vec<StoredRecord>) -> Loaded {
        self.0.load(building.as_deref(), &records, now())
    }

    fn forget(&mut self, buildings: Option<Vec<String>>) {
        self.0.forget(buildings.as_deref());
    }

    fn stale(&mut self, open: Vec<String>) -> Vec<String> {
        self.0.stale(&open)
    }

    fn supply(&mut self, building: Address) -> Option<Supply> {
        self.0.supply(&building, now())
    }

    fn begin(&mut self, step: Step) -> Result<BegunStep, FileError> {
        let step = match step {
            Step::Edit(edits) => {
                let mut changes = Vec::new();
                for (building, Bytes(entries)) in edits {
                    let building = Rc::new(building);
                    changes.extend(Entry::all(&entries).map(|entry| Change::of(&building, entry)));
                }
                ledger::Step::Edit(changes)
            }
            Step::Import(text) => ledger::Step::Import(read_file(&text, self.0.scope())?),
            Step::KeepShared => ledger::Step::KeepShared,
            Step::Reset(selection) => ledger::Step::Reset(selection),
            Step::Undo => ledger::Step::Undo,
            Step::Redo => ledger::Step::Redo,
        };
        let count =
            if let ledger::Step::Edit(changes) | ledger::Step::Import(changes) = &step { changes.len() } else { 0 };
        Ok(BegunStep { reads: self.0.begin(step, now()), count })
    }

    fn commit(&mut self) -> Vec<String> {
        self.0.commit(now())
    }

    fn export(&self, selection: Selection) -> Option<String> {
        self.0.export(&selection, now())
    }

    fn places(&self, count: usize) -> (Vec<ChangedPlace>, usize) {
        self.0.places(count, now())
    }

    fn deeds(&self, building: String) -> Vec<u32> {
        self.0.deeds(&building)
    }

    fn add_deeds(&mut self, building: String, at: [f64; 2], deeds: Vec<u32>) {
        self.0.add_deeds(&building, at, &deeds, now());
    }

    fn begin_write(&mut self) -> Option<Batch> {
        self.0.begin_write()
    }

    fn merge(&self, key: RecordKey, index: Option<usize>, old: Option<Bytes>) -> Merged {
        self.0.merge(&key, index, old.as_ref().map(|Bytes(bytes)| &bytes[..]), now())
    }

    fn end_write(&mut self) {
        self.0.end_write();
    }
}
