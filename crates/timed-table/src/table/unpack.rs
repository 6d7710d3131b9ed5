//! Gzip, zip and Zstandard, with a guard against decompression bombs.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;
use sslcarma_advice::words::{list, quoted};
use zip::ZipArchive;

use crate::error::{Error, Result};
use crate::limits;
use crate::source::Input;

/// How a text file is compressed.
pub(super) enum Packing {
    None,
    Gzip,
    #[cfg(feature = "arrow")]
    Zstd,
    /// The member of a zip archive with this index and name.
    Zip(usize, String),
}

impl Packing {
    pub(super) fn prefix(&self) -> &'static str {
        match self {
            Self::None => "",
            Self::Gzip => "gzip, ",
            #[cfg(feature = "arrow")]
            Self::Zstd => "zstd, ",
            Self::Zip(..) => "zip, ",
        }
    }

    /// Hands the unpacked bytes to `read`.
    pub(super) fn unpack<T>(
        &self,
        input: &mut Input,
        read: impl FnOnce(&mut dyn Read) -> Result<T>,
    ) -> Result<T> {
        match *self {
            Self::None => read(&mut input.bytes()?),
            Self::Gzip => {
                let packed = Cell::new(0);
                let inner = Members(Some(GzDecoder::new(BufReader::new(Counted {
                    inner: input.bytes()?,
                    count: &packed,
                }))));
                read(&mut Guarded { inner, packed: &packed, unpacked: 0 })
            }
            #[cfg(feature = "arrow")]
            Self::Zstd => {
                let packed = Cell::new(0);
                let inner = zstd::Decoder::new(Counted { inner: input.bytes()?, count: &packed })?;
                read(&mut Guarded { inner, packed: &packed, unpacked: 0 })
            }
            Self::Zip(member, _) => {
                let file = input.file()?;
                let packed = Cell::new(file.metadata()?.len());
                let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
                let inner = archive.by_index(member).map_err(damaged)?;
                read(&mut Guarded { inner, packed: &packed, unpacked: 0 })
            }
        }
    }
}

/// The member of a zip archive that holds the table, or `None` if the archive is a workbook.
pub(super) fn look_into_zip(input: &mut Input) -> Result<Option<Packing>> {
    let file = input.file()?;
    let packed = Cell::new(file.metadata()?.len());
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    let names: Vec<String> =
        archive.file_names_raw().map(|name| String::from_utf8_lossy(name).into()).collect();
    if names.iter().any(|name| name == "[Content_Types].xml") {
        // The workbook reader has no limit of its own, and an archive can lie about its sizes.
        let mut unpacked = 0;
        for member in 0..archive.len() {
            let inner = archive.by_index(member).map_err(damaged)?;
            unpacked += io::copy(&mut Guarded { inner, packed: &packed, unpacked }, &mut io::sink())?;
        }
        return Ok(None);
    }
    if names.iter().any(|name| name == "mimetype") {
        return Err(Error::data("this is an OpenDocument file; save it as xlsx or CSV"));
    }
    let mut members: Vec<usize> =
        (0..names.len()).filter(|&i| !names[i].ends_with('/') && !names[i].starts_with("__MACOSX")).collect();
    let is_csv = |member: &usize| names[*member].to_ascii_lowercase().ends_with(".csv");
    if members.iter().any(is_csv) {
        members.retain(is_csv);
    }
    match members[..] {
        [only] => Ok(Some(Packing::Zip(only, names[only].clone()))),
        _ => Err(Error::ambiguous(format!(
            "the archive holds {}; unpack it and name the files to read",
            list(members.iter().map(|&member| quoted(&names[member])), "and"),
        ))),
    }
}

/// Refuses data that grow from `packed` to `unpacked` bytes, if that is past the limit.
pub(super) fn check_expansion(packed: u64, unpacked: u64) -> Result<()> {
    if unpacked <= limits::FREE_EXPANSION.max(packed.saturating_mul(limits::EXPANSION_RATIO)) {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the file expands to more than {} times its size, which no price file does; if it is genuine, save it \
         as plain CSV",
        limits::EXPANSION_RATIO
    )))
}

/// Reports a fault that a decoder found.
pub(super) fn damaged(cause: impl Display) -> Error {
    let cause = cause.to_string();
    let cause: String = cause.chars().take_while(|letter| !letter.is_control()).take(200).collect();
    Error::data(format!("the file is damaged or cut short ({cause}); download or export it again"))
}

/// The members of a gzip file, one after another. Zeros may pad them, as they do on a tape.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let read = member.read(buffer)?;
            if read > 0 || buffer.is_empty() {
                return Ok(read);
            }
            while member.get_mut().fill_buf()?.first() == Some(&0) {
                member.get_mut().consume(1);
            }
            let has_ended = member.get_mut().fill_buf()?.is_empty();
            self.0 = self.0.take().filter(|_| !has_ended).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

struct Counted<'a, R> {
    inner: R,
    count: &'a Cell<u64>,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.inner.read(buffer)?;
        self.count.set(self.count.get() + read as u64);
        Ok(read)
    }
}

struct Guarded<'a, R> {
    inner: R,
    packed: &'a Cell<u64>,
    unpacked: u64,
}

impl<R: Read> Read for Guarded<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        let read = self.inner.read(buffer).map_err(|error| match error.kind() {
            InvalidData | InvalidInput | UnexpectedEof => io::Error::other(damaged(error)),
            _ => error,
        })?;
        self.unpacked += read as u64;
        check_expansion(self.packed.get(), self.unpacked).map_err(io::Error::other)?;
        Ok(read)
    }
}

/// Runs another library's decoder, which may panic on a damaged file.
#[cfg(any(feature = "arrow", feature = "xlsx"))]
pub(super) fn contain<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(decode))
        .unwrap_or_else(|_| Err(damaged("its structure is inconsistent")))
}
