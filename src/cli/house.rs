use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use glam::DVec2;

use super::{Outcome, obj, style};
use crate::house::{AREAS, Tradition, shipped_rules};
use crate::random::mix_text;
use crate::shape_grammar::{Diagnostic, MAX_FILE_BYTES, StyleFile};

/// Make one house without a city, as JSON, a drawing or a model
#[derive(Args)]
#[command(after_help = "Example:\n  ajar house --seed rose --area 140 --rules english --format svg > house.svg")]
pub struct Arguments {
    /// The text that the house grows from
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    seed: String,
    /// The floor area of all storeys, walls and garage included: 50 to 350 [default: chosen by the seed]
    #[arg(long, value_name = "M2", allow_negative_numbers = true, value_parser = number)]
    area: Option<f32>,
    /// A rule file, or one of the shipped ones: american, english, japanese
    #[arg(long, value_name = "FILE", default_value = "american")]
    rules: PathBuf,
    #[arg(long, value_enum, default_value = "json", ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Json,
    Svg,
    Obj,
}

fn number(text: &str) -> Result<f32, &'static str> {
    text.trim().replace(',', ".").parse().map_err(|_| "expected a number of square metres")
}

/// A diagnostic without the word that the command puts before every error.
pub fn placed(Diagnostic { file, line, column, message, .. }: Diagnostic) -> String {
    format!("{file}:{line}:{column}: {message}")
}

/// The rule file at a path, or else the shipped one of that name.
pub fn rule_file(path: &Path) -> Result<StyleFile, Box<dyn Error>> {
    let name = path.to_string_lossy();
    let is_named = |file: &StyleFile| file.name.trim_end_matches(".rules").eq_ignore_ascii_case(&name);
    match shipped_rules().into_iter().find(is_named).filter(|_| !path.is_file()) {
        Some(shipped) => Ok(shipped),
        None => Ok(StyleFile::decode(
            &name,
            &style::read(path, MAX_FILE_BYTES).map_err(|cause| format!("{name}: {cause}"))?,
        )),
    }
}

pub fn run(arguments: &Arguments, output: &mut dyn Write) -> Outcome {
    let [least, most] = AREAS;
    if let Some(area) = arguments.area.filter(|area| !(least..=most).contains(area)) {
        return Err(format!("--area is {area}, but a house has from {least} to {most} m²").into());
    }
    let tradition = Tradition::read(rule_file(&arguments.rules)?).map_err(placed)?;
    let (lot, mut interior) = tradition.lone_house(mix_text(0, &arguments.seed), arguments.area).map_err(placed)?;
    match arguments.format {
        Format::Json => {
            serde_json::to_writer(&mut *output, &interior.plan_json(DVec2::ZERO, None)?)?;
            Ok(writeln!(output)?)
        }
        Format::Svg => Ok(output.write_all(interior.plan_svg(None)?.as_bytes())?),
        Format::Obj => Ok(obj::write(&lot, &mut interior, output)?),
    }
}
