//! Writes a piece as binary glTF or as OBJ, a few surfaces at a time.

mod block;
mod document;
mod glb;
mod material;
mod obj;

use std::io;

use serde::Serialize;

use super::{Fault, Piece, Watch};

/// The most bytes in a GLB file, whose header counts them in 32 bits.
pub const MAX_FILE_BYTES: u64 = u32::MAX as u64;

/// Takes files one after another. It must keep none of them unless the whole export succeeds.
pub trait Sink {
    /// Starts a file whose name ends in `ending`, such as `.glb` or `-2.glb`, and leaves room for its head.
    fn open(&mut self, ending: &str, head_length: usize) -> io::Result<()>;

    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Ends the file. Its head comes last because it states the extent of what follows it.
    fn close(&mut self, head: &[u8]) -> io::Result<()>;
}

/// Files in memory: their endings, and their bytes.
impl Sink for Vec<(String, Vec<u8>)> {
    fn open(&mut self, ending: &str, head_length: usize) -> io::Result<()> {
        self.push((ending.into(), vec![0; head_length]));
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.last_mut().into_iter().for_each(|file| file.1.extend_from_slice(bytes));
        Ok(())
    }

    fn close(&mut self, head: &[u8]) -> io::Result<()> {
        self.last_mut().into_iter().for_each(|file| file.1[..head.len()].copy_from_slice(head));
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub enum Format {
    Glb {
        /// Whether a shape that is used twice is written once. If not, each named node is one mesh.
        instancing: bool,
        /// A longer file is split.
        file_bytes: u64,
    },
    /// `stem` is the file's name without its ending, by which it names its file of materials.
    Obj { stem: String },
}

impl Format {
    pub const GLB: Self = Self::Glb { instancing: true, file_bytes: MAX_FILE_BYTES };
}

/// With every instance counted.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Written {
    pub triangles: u64,
    pub vertices: u64,
}

pub fn write(piece: &Piece, format: &Format, sink: &mut dyn Sink, watch: &dyn Watch) -> Result<Written, Fault> {
    if piece.is_empty() {
        return Err("there is nothing to write: the result has no triangles".into());
    }
    match format {
        Format::Glb { instancing, file_bytes } => glb::write(piece, *instancing, *file_bytes, sink, watch)?,
        Format::Obj { stem } => obj::write(piece, stem, sink, watch)?,
    }
    Ok(Written { triangles: piece.totals().triangles, vertices: piece.totals().vertices })
}

fn unwritten(error: io::Error) -> Fault {
    format!("cannot write the file: {error}").into()
}
