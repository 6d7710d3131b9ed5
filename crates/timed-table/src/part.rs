//! One series' rows, cut from a table of many.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// The rows as `table::split` stores them, with what the whole table said about itself.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) delimiter: Option<String>,
    pub(crate) starts_in_1904: Option<bool>,
    pub(crate) zones: Vec<Option<String>>,
    /// The earlier rows, as stretches of a temporary file that all parts share, and then the later ones.
    #[serde(skip)]
    pub(crate) spilled: Vec<(Arc<Mutex<File>>, u64, usize)>,
    #[serde(skip)]
    pub(crate) held: Vec<u8>,
}

impl Part {
    pub(crate) fn bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for (file, offset, length) in &self.spilled {
            let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
            file.seek(SeekFrom::Start(*offset))?;
            let start = bytes.len();
            bytes.resize(start + length, 0);
            file.read_exact(&mut bytes[start..])?;
        }
        bytes.extend(&self.held);
        Ok(bytes)
    }

    /// A line of JSON, and then the rows.
    pub(crate) fn packed(&self) -> Result<Vec<u8>> {
        Ok([serde_json::to_vec(self).map_err(std::io::Error::from)?, vec![b'\n'], self.bytes()?].concat())
    }

    pub(crate) fn unpacked(packed: &[u8]) -> Result<Self> {
        let mut pieces = packed.splitn(2, |&byte| byte == b'\n');
        let facts = pieces.next().and_then(|line| serde_json::from_slice(line).ok());
        let part = facts.zip(pieces.next()).map(|(facts, rows)| Self { held: rows.to_vec(), ..facts });
        part.ok_or_else(|| Error::data("this is no part of a table"))
    }
}
