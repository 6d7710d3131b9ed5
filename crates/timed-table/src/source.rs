//! Where input comes from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::SpooledTempFile;

use crate::error::{Error, Result};
use crate::limits;
use crate::part::Part;

/// A file, standard input, or bytes in memory.
///
/// Paths convert into it, and the path `-` is standard input. What a file holds is told from its first bytes,
/// never from its name.
#[derive(Clone, Debug)]
pub struct Source(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Path(PathBuf),
    Stdin,
    Memory(String, Arc<[u8]>),
    Part(Arc<Part>),
}

impl Source {
    /// The contents of a file, with a name for messages.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self(Origin::Memory(name.into(), bytes.into().into()))
    }

    /// The name used in messages.
    pub fn name(&self) -> String {
        match &self.0 {
            Origin::Path(path) => path.display().to_string(),
            Origin::Stdin => "standard input".to_owned(),
            Origin::Memory(name, _) => name.clone(),
            Origin::Part(part) => part.name.clone(),
        }
    }

    /// The files of a folder in the order of their names, less the hidden ones. Anything else stands for itself.
    #[doc(hidden)]
    pub fn files(self) -> Result<Vec<Self>> {
        let Some(folder) = self.path().filter(|path| path.is_dir()) else { return Ok(vec![self]) };
        let entries =
            std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = entries.map_err(|error| Error::from(error).at(self.name()))?;
        let is_hidden =
            |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        paths.retain(|path| !path.is_dir() && !is_hidden(path));
        paths.sort();
        match paths.is_empty() {
            true => Err(Error::data("the folder holds no files").at(self.name())),
            false => Ok(paths.into_iter().map(|path| Self(Origin::Path(path))).collect()),
        }
    }

    /// The path, unless it is a stream or in memory.
    #[doc(hidden)]
    pub fn path(&self) -> Option<&Path> {
        match &self.0 {
            Origin::Path(path) if path.is_file() || path.is_dir() || !path.exists() => Some(path),
            _ => None,
        }
    }

    /// A part of a table, as bytes for another process.
    #[doc(hidden)]
    pub fn packed(&self) -> Result<Vec<u8>> {
        self.part()
            .ok_or_else(|| Error::options("only a file or a part of a table can be sent elsewhere"))?
            .packed()
    }

    #[doc(hidden)]
    pub fn unpacked(packed: &[u8]) -> Result<Self> {
        Part::unpacked(packed).map(Self::of_part)
    }

    pub(crate) fn of_part(part: Part) -> Self {
        Self(Origin::Part(part.into()))
    }

    pub(crate) fn part(&self) -> Option<&Arc<Part>> {
        if let Origin::Part(part) = &self.0 { Some(part) } else { None }
    }

    pub(crate) fn open(&self) -> Result<Input> {
        Ok(match &self.0 {
            Origin::Path(path) if path.is_dir() => {
                return Err(Error::data("this is a folder; name the files in it"));
            }
            Origin::Path(path) if path.is_file() => Input::File(path.clone()),
            Origin::Path(path) => Input::Stream(Replay::new(Box::new(File::open(path)?))),
            Origin::Stdin => Input::Stream(Replay::new(Box::new(io::stdin()))),
            Origin::Memory(_, bytes) => Input::Memory(bytes.clone()),
            Origin::Part(part) => Input::Memory(part.bytes()?.into()),
        })
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        let path = path.as_ref();
        Self(if path == Path::new("-") { Origin::Stdin } else { Origin::Path(path.to_owned()) })
    }
}

/// Input that can be read from its start any number of times.
pub(crate) enum Input {
    File(PathBuf),
    Memory(Arc<[u8]>),
    Stream(Replay),
}

impl Input {
    /// The bytes from the start.
    pub(crate) fn bytes(&mut self) -> Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::File(path) => Box::new(File::open(path)?),
            Self::Memory(bytes) => Box::new(&bytes[..]),
            Self::Stream(replay) => {
                replay.record.rewind()?;
                Box::new(replay)
            }
        })
    }

    /// The bytes, if they are in memory.
    pub(crate) fn in_memory(&self) -> &[u8] {
        if let Self::Memory(bytes) = self { bytes } else { &[] }
    }

    /// The input as a file, for formats whose index is at the end.
    pub(crate) fn file(&mut self) -> Result<File> {
        if let Self::File(path) = self {
            return Ok(File::open(path)?);
        }
        let mut copy = tempfile::tempfile().map_err(no_scratch)?;
        io::copy(&mut self.bytes()?, &mut copy)?;
        copy.rewind()?;
        Ok(copy)
    }

    /// Declares that the next reading is the last, so a stream need not be recorded any further.
    pub(crate) fn last_reading(&mut self) {
        if let Self::Stream(replay) = self {
            replay.recording = false;
        }
    }
}

/// A stream that records what it gives, so that it can give it again.
pub(crate) struct Replay {
    record: SpooledTempFile,
    rest: Box<dyn Read>,
    recording: bool,
    ended: bool,
}

impl Replay {
    fn new(rest: Box<dyn Read>) -> Self {
        Self { record: SpooledTempFile::new(8 << 20), rest, recording: true, ended: false }
    }
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let replayed = self.record.read(buffer)?;
        if replayed > 0 || self.ended || buffer.is_empty() {
            return Ok(replayed);
        }
        let fresh = self.rest.read(buffer)?;
        self.ended = fresh == 0;
        if self.recording {
            self.record.write_all(&buffer[..fresh]).map_err(no_scratch)?;
            if self.record.seek(SeekFrom::End(0))? > limits::STREAM_BYTES {
                let size = limits::STREAM_BYTES >> 30;
                let message = format!("more than {size} GiB would have to be kept; save it as a file first");
                return Err(io::Error::other(Error::limit(message)));
            }
        }
        Ok(fresh)
    }
}

/// Explains a failure to use a temporary file.
pub fn no_scratch(error: io::Error) -> io::Error {
    let message = format!("cannot use a temporary file ({error}); point TMPDIR at a folder with free space");
    io::Error::new(error.kind(), message)
}
