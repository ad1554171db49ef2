//! One visit, and the renderer that shows it. `commands` lists what it can be asked.

use wasm_bindgen::prelude::*;

use super::report_panics;
use super::worker::Textures;
use crate::play::{FrameBuilder, FrameRequest, LinkState, QualityPreset, Visit, Weather};
use crate::render::{Counts, Gpu, Renderer};

/// A canvas's link to the GPU, on its way to an [`Explorer`].
#[wasm_bindgen]
pub struct Connection(Gpu);

#[wasm_bindgen]
impl Connection {
    pub async fn open(canvas: web_sys::HtmlCanvasElement, has_anisotropy: bool) -> Result<Connection, JsError> {
        Ok(Self(Gpu::connect(canvas, has_anisotropy).await?))
    }
}

/// All that decides a picture. While it stays the same, there is nothing to draw.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Picture {
    pub request: FrameRequest,
    pub preset: QualityPreset,
    pub sky: (f32, Weather),
    /// Counts the other changes.
    pub revision: u32,
    /// These two change by themselves, and need nothing new to be made.
    pub clock: f64,
    pub adaptation: f32,
}

#[wasm_bindgen]
pub struct Explorer {
    pub(super) visit: Visit,
    pub(super) renderer: Option<Renderer>,
    pub(super) builder: FrameBuilder,
    pub(super) epoch: u32,
    /// Add one to have the picture drawn again.
    pub(super) revision: u32,
    pub(super) wanted: Option<Picture>,
    pub(super) drawn: Option<Picture>,
    pub(super) counts: Counts,
    /// What the link last held, and how often that has changed.
    pub(super) link: (Option<LinkState>, u32),
}

#[wasm_bindgen]
impl Explorer {
    /// Starts in the city of the key `seed`. `own_seed` stands in whenever that is unset.
    #[wasm_bindgen(constructor)]
    pub fn new(own_seed: &str, seed: Option<String>) -> Self {
        report_panics();
        let mut visit = Visit::with_seed(own_seed, seed.as_deref());
        visit.world.indoors.changes.awaits_records = true;
        Self {
            visit,
            renderer: None,
            builder: FrameBuilder::default(),
            epoch: 0,
            revision: 0,
            wanted: None,
            drawn: None,
            counts: Counts::default(),
            link: (None, 0),
        }
    }

    /// Draws on `connection` from now on, or with none lets go of the GPU. What an earlier one held is made again.
    pub fn attach(&mut self, connection: Option<Connection>) {
        self.renderer = None;
        self.visit.world.forget_meshes();
        self.forget_world();
        self.renderer = connection.map(|connection| Renderer::new(connection.0));
    }
}

impl Explorer {
    /// Frees what belongs to a world whose place another has taken.
    pub(super) fn forget_world(&mut self) {
        self.renderer.iter_mut().for_each(Renderer::forget_world);
        self.builder = FrameBuilder::default();
        (self.wanted, self.drawn) = (None, None);
        self.epoch += 1;
    }

    pub(super) fn supply_textures(&mut self, textures: Textures) {
        if let Some(renderer) = &mut self.renderer {
            renderer.supply_textures(&mut |material| textures.of(material).to_vec());
        }
    }

    pub(super) fn gpu(&self) -> Option<&Gpu> {
        self.renderer.as_ref().map(|renderer| &renderer.gpu)
    }
}
