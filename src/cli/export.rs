use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use glam::{DVec2, Vec3Swizzles};

use super::import::at;
use super::output::OutputArguments;
use super::world::{WorldArguments, parse_point, rounded};
use super::{Outcome, style};
use crate::facade::{MAX_MODEL_BYTES, Styles};
use crate::geometry::WORLD_REACH;
use crate::house::Traditions;
use crate::modeller::{MAX_RADIUS, Scenery};
use crate::shape_grammar::{MAX_FILE_BYTES, StyleFile};

/// Write a piece of a city, or one building with its interior, as a model
#[derive(Args)]
#[command(after_help = "Examples:\n  ajar export --seed harbour --at=120,-40 --radius 200 -o harbour.glb\n  \
    ajar export --seed harbour --lot=0_-1_3 -o building.glb")]
pub struct Arguments {
    #[command(flatten)]
    world: WorldArguments,
    /// The centre, in metres east and south, which becomes the model's origin [default: where a visit starts]
    #[arg(long, value_name = "X,Z", allow_hyphen_values = true, value_parser = parse_point)]
    at: Option<DVec2>,
    /// How far from the centre a building's centroid may lie, in metres
    #[arg(long, value_name = "M", default_value_t = 150.0, allow_negative_numbers = true)]
    radius: f64,
    /// One building, as `ajar lots` names it, with its rooms and furniture
    #[arg(long, value_name = "ID", allow_hyphen_values = true, conflicts_with_all = ["at", "radius"])]
    lot: Option<String>,
    /// A style file of your own; repeat it for several
    #[arg(long = "style", value_name = "FILE")]
    styles: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArguments,
}

fn styles(paths: &[PathBuf]) -> Result<Styles, String> {
    let read = |path: &PathBuf| {
        let bytes = style::read(path, MAX_FILE_BYTES).map_err(|cause| at(path, cause))?;
        Ok(StyleFile::decode(&path.to_string_lossy(), &bytes))
    };
    let files = paths.iter().map(read).collect::<Result<Vec<_>, String>>()?;
    let beside = &mut |file: &StyleFile, name: &str| {
        style::read(&PathBuf::from(&file.name).with_file_name(name), MAX_MODEL_BYTES).map_err(|error| error.to_string())
    };
    let compiled = Styles::compile(&files, beside);
    compiled.diagnostics.iter().for_each(|diagnostic| eprintln!("{diagnostic}"));
    compiled.styles.ok_or_else(|| "the styles have errors".into())
}

pub fn run(arguments: &Arguments, output: &mut dyn Write) -> Outcome {
    let radius = arguments.radius;
    if !(0.0..=MAX_RADIUS).contains(&radius) {
        return Err(format!("--radius is {radius}, but must be from 0 to {MAX_RADIUS} metres").into());
    } else if arguments.at.is_some_and(|centre| !centre.abs().cmple(DVec2::splat(WORLD_REACH)).all()) {
        return Err(format!("--at must lie within {WORLD_REACH:e} metres of the origin").into());
    }
    let (styles, mut source) = (styles(&arguments.styles)?, arguments.world.open()?);
    let job = arguments.output.start()?;
    let (piece, origin) = {
        let scenery = Scenery::new(&job.store, &styles);
        if let Some(id) = arguments.lot.as_deref().map(str::trim) {
            let unknown = || format!("there is no lot {id} in this world; `ajar lots` lists the ids");
            let lot = source.lot(id).ok_or_else(|| source.fault().map_or_else(unknown, String::from))?;
            let mut interior = Traditions::with(&[]).map_err(super::house::placed)?.interior(&lot);
            let (piece, centre) = scenery.building(&lot, &mut interior, &job.progress)?;
            (piece, lot.id.tile.origin().metres().xz() + centre.as_dvec2())
        } else {
            let centre = arguments.at.unwrap_or_else(|| source.start().position.metres().xz());
            (scenery.district(source.as_mut(), centre, radius as f32, &job.progress)?, centre)
        }
    };
    source.fault().map_or(Ok(()), Err)?;
    let mut report = job.finish(&piece)?;
    report["origin"] = origin.to_array().map(rounded).to_vec().into();
    Ok(writeln!(output, "{report}")?)
}
