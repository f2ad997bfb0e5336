//! A file that is written after the program has ended.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

pub struct Output(PathBuf);

impl Output {
    /// Checks that the file can be written, and leaves it as it is.
    pub fn new(path: &Path) -> Result<Self, String> {
        let output = Self(path.to_owned());
        let probe = match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            _ if output.is_special() => Ok(()),
            _ => File::create_new(output.draft()).and_then(|_| fs::remove_file(output.draft())),
        };
        output.explain(probe).map(|()| output)
    }

    /// An earlier file of this name stays whole until the new one is.
    pub fn write(&self, bytes: &[u8]) -> Result<(), String> {
        if self.is_special() {
            return self.explain(fs::write(&self.0, bytes));
        }
        let draft = self.draft();
        let outcome = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, &self.0));
        self.explain(outcome.inspect_err(|_| drop(fs::remove_file(&draft))))
    }

    /// A link, a pipe or a device, which must be written to and not replaced.
    fn is_special(&self) -> bool {
        fs::symlink_metadata(&self.0).is_ok_and(|found| !found.is_file())
    }

    fn draft(&self) -> PathBuf {
        self.0.with_file_name(format!(".glassbox-{}.part", std::process::id()))
    }

    fn explain(&self, outcome: io::Result<()>) -> Result<(), String> {
        outcome.map_err(|error| format!("cannot write {}: {error}", self.0.display()))
    }
}
