//! The private folder in which the driver keeps its journal, and reading it back.

use super::format::{self, Attempt, FrameHeader, Record};
use serde::de::DeserializeOwned;
use std::fs::{self, DirBuilder, File};
use std::io::{self, Read};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// Removed when dropped.
pub struct Journal(PathBuf);

/// What one process wrote.
pub struct ProcessLog {
    pub records: Vec<Record>,
    pub counts: Vec<u64>,
}

pub struct Frame {
    pub header: FrameHeader,
    pixels: Vec<u8>,
}

impl Journal {
    pub fn create(with_frames: bool) -> io::Result<Self> {
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        // Absolute, since the program may change its folder.
        let folder = std::path::absolute(std::env::temp_dir())?.join(format!("glassbox-{}-{time}", std::process::id()));
        DirBuilder::new().mode(0o700).create(&folder)?;
        let journal = Self(folder);
        fs::create_dir(journal.0.join(format::EVENTS))?;
        if with_frames {
            fs::create_dir(journal.0.join(format::FRAMES))?;
        }
        Ok(journal)
    }

    pub fn variable(&self) -> (&'static str, &Path) {
        (format::VARIABLE, &self.0)
    }

    /// In the order in which the processes first used OpenGL.
    pub fn processes(&self) -> io::Result<Vec<ProcessLog>> {
        let entries = fs::read_dir(self.0.join(format::EVENTS))?.map(|entry| Ok(entry?.path()));
        let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == format::RECORDS_EXTENSION));
        paths.sort();
        let read = |path: &PathBuf| {
            let records = whole_records(&fs::read(path)?);
            let mut counts = bytemuck::pod_collect_to_vec(&fs::read(path.with_extension(format::COUNTS_EXTENSION))?);
            counts.truncate(counts.iter().rposition(|&count| count != 0).map_or(0, |last| last + 1));
            counts.shrink_to_fit();
            Ok(ProcessLog { records, counts })
        };
        paths.iter().map(read).collect()
    }

    pub fn attempts(&self) -> Vec<Attempt> {
        whole_records(&fs::read(self.0.join(format::ATTEMPTS)).unwrap_or_default())
    }

    /// Copies the events to the journal of a run that this one is inside. That run may have ended.
    pub fn hand_on(&self) {
        let Some(outer) = std::env::var_os(format::VARIABLE) else { return };
        let mut files = Vec::from_iter(fs::read_dir(self.0.join(format::EVENTS)).into_iter().flatten().flatten());
        // A process's counts must be there before its records.
        files.sort_by_key(|file| file.path().extension().is_some_and(|it| it == format::RECORDS_EXTENSION));
        for file in files {
            let _ = fs::copy(file.path(), Path::new(&outer).join(format::EVENTS).join(file.file_name()));
        }
    }

    pub fn last_frame(&self) -> Option<Frame> {
        let files = format::FRAME_FILES.map(|name| File::open(self.0.join(format::FRAMES).join(name)).ok());
        // A process left in the background may still be drawing. A stopped one may hold the lock for ever.
        for _ in 0..200 {
            if files[0].as_ref()?.try_lock().is_ok() {
                break;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        files.iter().flatten().filter_map(Frame::read).max_by_key(|frame| frame.header.number)
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// A record that a crash or a full disk cut short does not parse, and is left out.
fn whole_records<T: DeserializeOwned>(bytes: &[u8]) -> Vec<T> {
    bytes.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok()).collect()
}

impl Frame {
    fn read(mut file: &File) -> Option<Self> {
        let (mut header, mut pixels) = (FrameHeader::default(), Vec::new());
        file.read_exact(bytemuck::bytes_of_mut(&mut header)).ok()?;
        let length = u64::from(header.width) * u64::from(header.height) * 4;
        file.take(length).read_to_end(&mut pixels).ok()?;
        (header.number != 0 && pixels.len() as u64 == length).then_some(Self { header, pixels })
    }

    /// Without alpha, as a window shows it.
    pub fn png(&self) -> io::Result<Vec<u8>> {
        let colors = Vec::from_iter(self.pixels.chunks_exact(4).flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]));
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.header.width, self.header.height);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&colors)?;
        writer.finish()?;
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_torn_record_loses_only_itself() {
        let line = |id| format!("\n{}", serde_json::json!(Record::Process { id, command: vec!["é\n".into()] }));
        let torn = line(2).into_bytes();
        for length in 0..torn.len() {
            let bytes = [line(1).as_bytes(), &torn[..length], line(3).as_bytes(), &torn[..length]].concat();
            let records: Vec<Record> = whole_records(&bytes);
            assert!(matches!(records[..], [Record::Process { id: 1, .. }, Record::Process { id: 3, .. }]), "{length}");
        }
    }
}
