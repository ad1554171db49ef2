use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::Outcome;
use crate::facade::{Compiled, MAX_MODEL_BYTES, Styles, check};
use crate::shape_grammar::{MAX_FILE_BYTES, StyleFile};

/// Work with style files
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ajar style check mine.style")]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Compile the files together with the shipped styles, and derive each class on sample lots
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

pub fn run(arguments: &Arguments, output: &mut dyn Write) -> Outcome {
    let Command::Check { files } = &arguments.command;
    let open = |path: &PathBuf| match read(path, MAX_FILE_BYTES) {
        Ok(bytes) => Ok(StyleFile::decode(&path.to_string_lossy(), &bytes)),
        Err(cause) => Err(format!("{}: {cause}", path.display())),
    };
    let files = files.iter().map(open).collect::<Result<Vec<_>, _>>()?;
    let Compiled { styles, mut diagnostics } = Styles::compile(&files, &mut model_beside);
    let classes = styles.and_then(|styles| check(&styles).map_err(|error| diagnostics.push(error)).ok());
    for diagnostic in &diagnostics {
        eprintln!("{diagnostic}");
    }
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error).count();
    let classes =
        classes.ok_or_else(|| format!("{errors} {} in the styles", if errors == 1 { "error" } else { "errors" }))?;
    if classes.is_empty() {
        eprintln!("note: no class in these files has a FOOTPRINT rule, so none was derived");
    }
    serde_json::to_writer(&mut *output, &serde_json::json!({ "classes": classes, "warnings": diagnostics.len() }))?;
    Ok(writeln!(output)?)
}

/// A model's name is a path from the folder of the style file.
fn model_beside(style: &StyleFile, name: &str) -> Result<Vec<u8>, String> {
    let path = Path::new(&style.name).with_file_name("").join(name.replace('\\', "/"));
    if !path.is_file() {
        return Err("it is neither built in nor a file".to_owned());
    }
    read(&path, MAX_MODEL_BYTES).map_err(|cause| cause.to_string())
}

pub fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        return Err(io::Error::other(format!("the file is larger than the limit of {} MB", limit >> 20)));
    }
    Ok(bytes)
}
