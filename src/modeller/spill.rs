//! Secondary memory (the paper's section 5.1): one long run of bytes, laid over a sequence of files of fixed size.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;

/// Numbered scratch files, which are gone once this is dropped.
pub trait Files: Send {
    /// The most bytes that each is given.
    fn file_size(&self) -> u64;

    fn write(&mut self, file: usize, offset: u64, bytes: &[u8]) -> io::Result<()>;

    fn read(&mut self, file: usize, offset: u64, bytes: &mut [u8]) -> io::Result<()>;
}

pub(super) struct Spill {
    files: Box<dyn Files>,
    end: u64,
    /// The start and end of each gap. No two touch.
    gaps: BTreeMap<u64, u64>,
}

/// A search for a gap gives up after this many.
const GAPS_TRIED: usize = 64;

impl Spill {
    pub fn new(files: Box<dyn Files>) -> Self {
        Self { files, end: 0, gaps: BTreeMap::new() }
    }

    /// The file, the offset in it and the bytes of the record, for each file that `extent` touches.
    fn stretches(&self, extent: Range<u64>) -> impl Iterator<Item = (usize, u64, Range<usize>)> + use<> {
        let size = self.files.file_size();
        (extent.start / size..extent.end.div_ceil(size)).map(move |file| {
            let (from, to) = (extent.start.max(file * size), extent.end.min((file + 1) * size));
            (file as usize, from - file * size, (from - extent.start) as usize..(to - extent.start) as usize)
        })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<Range<u64>> {
        let length = bytes.len() as u64;
        let gap = self
            .gaps
            .iter()
            .take(GAPS_TRIED)
            .map(|(&start, &end)| start..end)
            .find(|gap| gap.end - gap.start >= length);
        let start = gap.as_ref().map_or(self.end, |gap| gap.start);
        let extent = start..start + length;
        for (file, offset, part) in self.stretches(extent.clone()) {
            self.files.write(file, offset, &bytes[part])?;
        }
        self.gaps.remove(&start);
        self.gaps.extend(gap.filter(|gap| gap.end > extent.end).map(|gap| (extent.end, gap.end)));
        self.end = self.end.max(extent.end);
        Ok(extent)
    }

    pub fn read(&mut self, extent: Range<u64>) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; (extent.end - extent.start) as usize];
        for (file, offset, part) in self.stretches(extent) {
            self.files.read(file, offset, &mut bytes[part])?;
        }
        Ok(bytes)
    }

    pub fn free(&mut self, extent: Range<u64>) {
        let before = self.gaps.range(..extent.start).next_back().filter(|gap| *gap.1 == extent.start);
        let start = before.map_or(extent.start, |gap| *gap.0);
        let end = self.gaps.remove(&extent.end).unwrap_or(extent.end);
        if end == self.end {
            self.gaps.remove(&start);
            self.end = start;
        } else {
            self.gaps.insert(start, end);
        }
    }
}
