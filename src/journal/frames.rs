//! The last frame, kept where it outlives the process.

use super::format::{FRAME_FILES, FrameHeader};
use std::fs::{File, TryLockError};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::Path;

const BAND_PIXELS: usize = 1 << 16;

/// Fills a row of RGBA pixels, numbered from the top.
pub type Rows<'a> = &'a dyn Fn(u32, &mut [[u8; 4]]);

pub fn write(folder: &Path, size: (u32, u32), rows: Rows) -> io::Result<()> {
    let open = |name| File::options().read(true).write(true).create(true).truncate(false).open(folder.join(name));
    let files = [open(FRAME_FILES[0])?, open(FRAME_FILES[1])?];
    match files[0].try_lock() {
        // Another frame is being written at this moment, and has as good a claim to be the last.
        Err(TryLockError::WouldBlock) => return Ok(()),
        other => other?,
    }
    let numbers = files.each_ref().map(number_in);
    let older = usize::from(numbers[1] < numbers[0]);
    let header = FrameHeader { number: numbers[1 - older] + 1, width: size.0, height: size.1 };
    let outcome = replace(&files[older], header, rows);
    // Closing would not release the lock if another thread has forked meanwhile.
    outcome.and(files[0].unlock())
}

fn number_in(file: &File) -> u64 {
    let mut header = FrameHeader::default();
    file.read_exact_at(bytemuck::bytes_of_mut(&mut header), 0).map_or(0, |()| header.number)
}

fn replace(file: &File, header: FrameHeader, rows: Rows) -> io::Result<()> {
    file.write_all_at(bytemuck::bytes_of(&FrameHeader::default()), 0)?;
    let width = header.width as usize;
    let band_height = (BAND_PIXELS / width).max(1);
    let mut band = Vec::new();
    for top in (0..header.height).step_by(band_height) {
        band.resize(width * band_height.min((header.height - top) as usize), [0; 4]);
        band.chunks_mut(width).zip(top..).for_each(|(row, y)| rows(y, row));
        let start = size_of::<FrameHeader>() + top as usize * width * 4;
        file.write_all_at(band.as_flattened(), start as u64)?;
    }
    file.write_all_at(bytemuck::bytes_of(&header), 0)
}
