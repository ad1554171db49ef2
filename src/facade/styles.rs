//! The shipped styles and a user's own, compiled, with the models that they name.

use std::sync::OnceLock;

use glam::{Affine3A, Vec3, vec3};
use serde::{Deserialize, Serialize};

use super::Look;
use super::models::{self, BUILT_IN, FIRST_CUSTOM, FITTED_FRAME, LEAF, PLACEHOLDER};
use crate::chunk::Chunk;
use crate::mesh::{Family, Lod, Material, Mesh, Model, ModelError, ModelId, Paint, read_glb_counted, read_obj};
use crate::shape_grammar::{Diagnostic, Grammar, ModelUse, Problem, Program, StyleFile, suggestion};
use crate::tile::Lot;

macro_rules! shipped {
    ($($name:literal)*) => {
        &[$((concat!($name, ".style"), include_str!(concat!("../../assets/styles/", $name, ".style"))),)*]
    };
}

pub(super) const SHIPPED: &[(&str, &str)] = shipped! {
    "base" "shopfronts" "masonry" "modern" "house" "art_deco" "curtain_wall" "international" "brutalist" "chicago"
    "haussmann" "brownstone" "tenement" "canal_house" "mediterranean" "half_timbered" "brick_warehouse" "shed"
    "clapboard" "brick_cottage" "villa" "civic"
};

/// The class for buildings whose style is unknown, or whose derivation passes a limit.
const FALLBACK: &str = "Building";

/// The index of the first of [`Styles::objects`] among the models.
const FIRST_OBJECT: u16 = LEAF - 256;

/// The largest model file, in bytes.
pub const MAX_MODEL_BYTES: usize = 16 << 20;

/// The most triangles in all the models that styles name, counting a model for each element that has it, and not
/// the backfaces that are added to it.
const MAX_ALL_TRIANGLES: usize = 1_000_000;

/// How far each of an element's levels of detail is drawn, in metres. The last that it has takes the last reach.
const LOD_RANGES: [f32; 4] = [30.0, 60.0, 100.0, models::ALWAYS];

/// What [`Styles::pack`] made of the shipped styles when the site was built.
pub static PACKED_STYLES: OnceLock<Vec<u8>> = OnceLock::new();

/// The files in `assets/styles`.
pub fn shipped_files() -> Vec<StyleFile> {
    SHIPPED.iter().map(|(name, text)| StyleFile::new(name, text)).collect()
}

/// Why a style cannot have a model that it names.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("it is neither built in nor opened")]
    NotOpened,
    #[error("it is neither built in nor a file")]
    NoFile,
    #[cfg(not(target_arch = "wasm32"))]
    #[error(transparent)]
    Unreadable(#[from] std::io::Error),
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error("the models before it reach the limit of {MAX_ALL_TRIANGLES} triangles in all")]
    PastLimit,
}

/// Gives the bytes of the model file that a style file names, or says why it cannot.
pub type ModelSource<'a> = &'a mut dyn FnMut(&StyleFile, &str) -> Result<Vec<u8>, LoadError>;

/// A user's styles, models and house rules where there are no folders, as in the page.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OwnFiles {
    pub styles: Vec<StyleFile>,
    pub rules: Vec<StyleFile>,
    /// Names and contents.
    pub models: Vec<(String, Vec<u8>)>,
}

impl OwnFiles {
    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        if [".glb", ".obj"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending)) {
            self.models.push((name, bytes));
        } else if name.to_ascii_lowercase().trim_end_matches(".txt").ends_with(".rules") {
            self.rules.push(StyleFile::decode(&name, &bytes));
        } else {
            self.styles.push(StyleFile::decode(&name, &bytes));
        }
    }

    /// The shipped styles stand in if these have an error.
    pub fn styles(&self) -> Styles {
        let own = (!self.styles.is_empty()).then(|| Chunk::Tools.run(|| self.compile().styles).ok()?);
        own.flatten().unwrap_or_else(Styles::shipped)
    }

    /// A model is found by its file's name, in any case and whatever folder the style gives.
    pub fn compile(&self) -> Compiled {
        Styles::compile(&self.styles, &mut |_, path| {
            let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
            let found = self.models.iter().find(|model| model.0.eq_ignore_ascii_case(name));
            found.map(|model| model.1.clone()).ok_or(LoadError::NotOpened)
        })
    }
}

/// A model as the builder places it.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub index: u16,
    /// From back to front before scaling, in metres.
    pub depth: f32,
}

/// The compiled styles.
pub struct Styles {
    pub grammar: Grammar,
    /// What the grammar's spans refer to: the shipped files, then the user's. Unpacked styles have neither.
    pub files: Vec<StyleFile>,
    /// One for each of the grammar's models.
    pub(super) placed: Vec<Placed>,
    custom: Vec<Model>,
    /// What `custom` counts towards [`MAX_ALL_TRIANGLES`].
    custom_triangles: usize,
    /// The studio's models that the visitor has placed, at their own size.
    pub objects: Vec<Mesh>,
    fallback: usize,
}

pub struct Compiled {
    /// `None` if there are errors.
    pub styles: Option<Styles>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Styles {
    /// For what has no paint of its own in a model from the studio.
    pub const BARE: Paint = Material::Plain.hex(0xcfccc4);

    /// The styles that come with Ajar.
    pub fn shipped() -> Self {
        match PACKED_STYLES.get() {
            Some(packed) => Self::unpack(packed),
            None => Chunk::Tools.run(Self::compile_shipped).expect("a split program has its styles packed"),
        }
    }

    /// The same, with their files and all else that an editor shows.
    pub fn compile_shipped() -> Self {
        let Compiled { styles, diagnostics } = Self::compile(&[], &mut |_, _| Err(LoadError::NotOpened));
        styles.unwrap_or_else(|| panic!("a shipped style is broken: {}", diagnostics[0]))
    }

    /// All that draws buildings, as bytes. The styles may name only built-in models, with one level of detail each.
    pub fn pack(&self) -> Vec<u8> {
        assert!(self.custom.is_empty(), "styles with models of their own cannot be packed");
        let head = [self.fallback as u16, self.placed.len() as u16];
        let numbers = head.into_iter().chain(self.placed.iter().map(|placed| placed.index));
        numbers.flat_map(u16::to_le_bytes).chain(self.grammar.pack()).collect()
    }

    pub fn unpack(bytes: &[u8]) -> Self {
        let number = |index: usize| u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]);
        let end = 2 + usize::from(number(1));
        let placed = (2..end).map(|index| Placed { index: number(index), depth: 1.0 }).collect();
        Self { placed, ..Self::new(Grammar::unpack(&bytes[2 * end..]), number(0).into()) }
    }

    fn new(grammar: Grammar, fallback: usize) -> Self {
        Self {
            grammar,
            files: Vec::new(),
            placed: Vec::new(),
            custom: Vec::new(),
            custom_triangles: 0,
            objects: Vec::new(),
            fallback,
        }
    }

    /// Compiles a user's files together with the shipped ones. A class replaces a shipped one of the same name.
    pub fn compile(own: &[StyleFile], source: ModelSource) -> Compiled {
        let mut files = shipped_files();
        let library = files.len();
        files.extend_from_slice(own);
        let mut problems = Vec::new();
        let grammar = Grammar::compile(&files, library, &mut problems);
        let mut styles = grammar.and_then(|grammar| {
            let fallback = grammar.programs.iter().position(|program| program.name == FALLBACK);
            let fallback = fallback.or((!grammar.programs.is_empty()).then_some(0));
            if fallback.is_none() {
                let span = crate::shape_grammar::Span { file: library as u32, start: 0, end: 0 };
                problems.push(span.error("no class has a FOOTPRINT rule"));
            }
            Some(Self::new(grammar, fallback?))
        });
        if let Some(styles) = &mut styles {
            for used in styles.grammar.models.clone() {
                let placed = styles.load(&used, &files, source, &mut problems);
                styles.placed.push(placed);
            }
        }
        let diagnostics = problems.iter().map(|problem| problem.located(&files)).collect();
        Compiled { styles: styles.map(|styles| Self { files, ..styles }), diagnostics }
    }

    fn load(
        &mut self,
        used: &ModelUse,
        files: &[StyleFile],
        source: ModelSource,
        problems: &mut Vec<Problem>,
    ) -> Placed {
        let built_in = |name: &str| BUILT_IN.iter().position(|known| known.0 == name).map(|index| index as u16);
        if let [(name, _)] = &used.lods[..]
            && let Some(index) = if name == "frame" { Some(FITTED_FRAME) } else { built_in(name) }
        {
            return Placed { index, depth: 1.0 };
        }
        let (mut model, mut fit) = (Model::default(), None);
        let triangles = self.custom_triangles;
        for (name, span) in &used.lods {
            let mesh = match built_in(name) {
                Some(index) => Ok(counted(models::build(index).lods.swap_remove(0).mesh)),
                None if triangles >= MAX_ALL_TRIANGLES => Err(LoadError::PastLimit),
                None => source(&files[span.file as usize], name).and_then(|bytes| Ok(read(name, &bytes)?)).map(
                    |(mesh, count)| {
                        // All levels take the first one's fit, so that they line up.
                        let mut fitted = Mesh::default();
                        fitted.append(&mesh, fit.get_or_insert_with(|| fitting(&mesh)).0);
                        (fitted, count)
                    },
                ),
            };
            match mesh {
                Ok((mesh, count)) => {
                    self.custom_triangles += count;
                    model.lods.push(Lod { mesh, range: LOD_RANGES[model.lods.len()] });
                }
                Err(cause) => {
                    let hint = suggestion(name, &mut BUILT_IN.iter().map(|known| known.0));
                    problems
                        .push(span.warning(format!("a plain stand-in replaces the model \"{name}\": {cause}{hint}")));
                }
            }
        }
        let Some(last) = model.lods.last_mut() else { return Placed { index: PLACEHOLDER, depth: 1.0 } };
        last.range = models::ALWAYS;
        self.custom.push(model);
        Placed { index: FIRST_CUSTOM + self.custom.len() as u16 - 1, depth: fit.map_or(1.0, |fit| fit.1) }
    }

    /// The class that draws a lot.
    pub fn program(&self, lot: &Lot) -> &Program {
        self.grammar.style(&lot.style).unwrap_or(self.fallback())
    }

    pub(super) fn fallback(&self) -> &Program {
        &self.grammar.programs[self.fallback]
    }

    pub fn look(&self, lot: &Lot) -> Look {
        Look::new(self.program(lot), lot)
    }

    /// The model of one of [`Self::objects`].
    pub const fn object(index: u8) -> ModelId {
        ModelId::new(Family::Facade, FIRST_OBJECT + index as u16)
    }

    pub fn is_object(model: ModelId) -> bool {
        (Self::object(0)..=Self::object(u8::MAX)).contains(&model)
    }

    /// Builds a model of `Family::Facade`. It has no levels if there is none of that index.
    pub fn model(&self, index: u16) -> Model {
        if let Some(mesh) = self.objects.get(usize::from(index.wrapping_sub(FIRST_OBJECT))) {
            return Model { lods: vec![Lod { mesh: mesh.clone(), range: models::ALWAYS }] };
        }
        match (index & !LEAF).checked_sub(FIRST_CUSTOM) {
            Some(custom) => self.custom.get(usize::from(custom)).cloned().unwrap_or_default(),
            None => models::build(index & !LEAF),
        }
    }
}

fn counted(mesh: Mesh) -> (Mesh, usize) {
    let count = mesh.triangle_count();
    (mesh, count)
}

/// A model, and how many triangles its file has.
fn read(name: &str, bytes: &[u8]) -> Result<(Mesh, usize), ModelError> {
    match name.rsplit('.').next().unwrap_or("").to_ascii_lowercase().as_str() {
        _ if bytes.len() > MAX_MODEL_BYTES => Err(ModelError::TooLarge { limit_bytes: MAX_MODEL_BYTES }),
        "glb" => read_glb_counted(bytes),
        "obj" => read_obj(&StyleFile::decode(name, bytes).text).map(counted),
        _ => Err(ModelError::UnknownEnding),
    }
}

/// What makes a mesh one unit wide and high, with its back at zero, and the depth that it keeps.
fn fitting(mesh: &Mesh) -> (Affine3A, f32) {
    let bounds = mesh.bounds();
    let size = (bounds.max - bounds.min).max(Vec3::splat(0.001));
    let lift = Affine3A::from_translation(Vec3::Z * 0.004);
    (
        lift * Affine3A::from_scale(vec3(1.0 / size.x, 1.0 / size.y, 1.0)) * Affine3A::from_translation(-bounds.min),
        size.z,
    )
}
