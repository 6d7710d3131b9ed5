//! Where input comes from.

use std::io::Read;
use std::path::{Path, PathBuf};

/// A file or standard input. Paths convert into it, and the path `-` is standard input.
#[derive(Clone, Debug)]
pub struct Source(PathBuf);

impl Source {
    /// The name used in messages.
    pub fn name(&self) -> String {
        self.0.display().to_string()
    }

    pub(crate) fn text(&self) -> std::io::Result<String> {
        let mut text = String::new();
        if self.0 == Path::new("-") {
            std::io::stdin().read_to_string(&mut text)?;
        } else {
            std::fs::File::open(&self.0)?.read_to_string(&mut text)?;
        }
        Ok(text)
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        Self(path.as_ref().to_owned())
    }
}
