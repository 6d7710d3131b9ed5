//! The encoding and delimiter of a text file.

use std::fmt;
use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, IBM866, KOI8_R, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250,
    WINDOWS_1251, WINDOWS_1252,
};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::text::{Splitter, read_chunk};
use super::{Delimiter, TableFormat};
use crate::cell::{self, Decimal, Name};
use crate::error::{Error, Result};
use crate::limits;

const SAMPLE_BYTES: usize = 128 << 10;

pub(super) struct Dialect {
    encoding: &'static Encoding,
    pub(super) delimiter: Delimiter,
    pub(super) is_json: bool,
}

impl Dialect {
    pub(super) fn detect(mut bytes: &mut dyn Read, format: &TableFormat) -> Result<Self> {
        let mut sample = Vec::new();
        let ended = read_chunk(&mut bytes, &mut sample, SAMPLE_BYTES)?;
        let encoding = match Encoding::for_bom(&sample) {
            Some(_) if sample.starts_with(&[0xff, 0xfe, 0, 0]) => {
                return Err(Error::data("this is UTF-32 text; save it as UTF-8"));
            }
            Some((marked, _)) => marked,
            None => format.encoding.map_or_else(|| guess_encoding(&sample), |chosen| chosen.0),
        };
        let text = encoding.decode(&sample).0;
        refuse_other_formats(&text)?;
        if is_json(&text) {
            return Ok(Self { encoding, delimiter: Delimiter::Tab, is_json: true });
        }
        let mut lines: Vec<&str> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
        if !ended && lines.len() > 1 {
            lines.pop();
        }
        lines.truncate(limits::HEAD_ROWS);
        let delimiter = format.delimiter.unwrap_or_else(|| guess_delimiter(&lines, format.decimal));
        Ok(Self { encoding, delimiter, is_json: false })
    }

    /// The text as UTF-8. Stray bytes in a UTF-8 file pass through, since they seldom stand in a number.
    pub(super) fn decode<'a>(&self, bytes: &'a mut dyn Read) -> impl Read + 'a {
        let legacy = Some(self.encoding).filter(|&encoding| encoding != UTF_8);
        DecodeReaderBytesBuilder::new().encoding(legacy).utf8_passthru(true).strip_bom(true).build(bytes)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} text, delimiter {}", self.encoding.name(), self.delimiter)
    }
}

fn guess_encoding(sample: &[u8]) -> &'static Encoding {
    // Digits in UTF-16 have a zero in every second byte.
    let zeros = |offset| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > sample.len() / 4 && even < odd / 8 => return UTF_16LE,
        (even, odd) if even > sample.len() / 4 && odd < even / 8 => return UTF_16BE,
        _ => {}
    }
    if std::str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none()) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    // A header is too short for the detector to be sure, so the encoding that spells known names wins.
    let top = &sample[..sample.len().min(4096)];
    let known_names = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(top).0;
        let words = text.split([',', ';', '\t', '|', ' ', '\n', '\r']);
        words
            .filter(|word| !word.is_ascii() && !word.contains('\u{fffd}') && Name::of(word).is_some())
            .count()
    };
    let common =
        [KOI8_R, IBM866, EUC_KR, BIG5, SHIFT_JIS, GBK, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, UTF_8];
    common
        .into_iter()
        .chain([detector.guess(None, Utf8Detection::Deny)])
        .max_by_key(known_names)
        .unwrap_or(UTF_8)
}

/// A header such as `[Date],[Close]` is not JSON.
fn is_json(text: &str) -> bool {
    let mut marks = text.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != 0x1e);
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), _) | (Some(b'['), Some(b'{' | b'[' | b']' | b'"' | b'0'..=b'9'))
    )
}

fn refuse_other_formats(text: &str) -> Result<()> {
    let start = text.trim_start().chars().take(16).collect::<String>().to_ascii_lowercase();
    let controls = text.chars().filter(|letter| letter.is_control() && !letter.is_whitespace()).count();
    let what = if ["<!doctype", "<html", "<?xml", "<table"].iter().any(|open| start.starts_with(open)) {
        "a web page or XML"
    } else if controls > 8 && controls > text.len() / 32 {
        "binary data"
    } else {
        return Ok(());
    };
    Err(Error::data(format!(
        "this is {what}, not a table; give delimited text, JSON, xlsx, Parquet or Arrow"
    )))
}

fn guess_delimiter(lines: &[&str], decimal: Option<Decimal>) -> Delimiter {
    use Delimiter::{Aligned, Comma, Pipe, Semicolon, Space, Tab};
    let declared = lines.first().and_then(|line| line.trim_matches([' ', '"']).strip_prefix("sep="));
    if let Some(delimiter) = declared.and_then(|mark| mark.get(..1)?.parse().ok()) {
        return delimiter;
    }
    // Titles stand at the top, so the lower half of the lines with digits speaks for the table.
    let data: Vec<&str> = (lines.iter().copied())
        .filter(|line| line.contains(|c: char| c.is_ascii_digit()) && !line.starts_with('#'))
        .collect();
    let body = &data[data.len() / 2..data.len().min(data.len() / 2 + 100)];
    let most =
        |holds: &mut dyn FnMut(&str) -> bool| 2 * body.iter().filter(|line| holds(line)).count() > body.len();
    let splits = |delimiter, cleanly: bool| {
        let mut splitter = Splitter::new(delimiter);
        most(&mut |line| {
            let row = splitter.row(line.as_bytes());
            row.len() > 1 && !(cleanly && row.cells().any(holds_several_values))
        })
    };
    let one_number = most(&mut |line| cell::number(line.trim().as_bytes(), Decimal::Comma).is_some());
    let mut titles = lines.iter().take_while(|line| !cell::is_value(line.trim().as_bytes()));
    let one_name = titles.by_ref().last().is_some_and(|header| !header.contains(','));
    if one_number && (one_name || decimal == Some(Decimal::Comma)) && !splits(Space, true) {
        // A lone column of numbers with decimal commas.
        return Semicolon;
    }
    let found = [Tab, Semicolon, Pipe, Comma].into_iter().find(|&mark| splits(mark, true)).or_else(|| {
        let mut splitter = Splitter::new(Aligned);
        let mut widths = data.iter().skip(data.len() / 10).map(|line| splitter.row(line.as_bytes()).len());
        let first = widths.next();
        let even = widths.filter(|&width| Some(width) != first).count() <= data.len() / 50;
        [Aligned, Space].into_iter().find(|&blank| (even || blank == Space) && splits(blank, true))
    });
    found.or_else(|| [Tab, Semicolon, Pipe].into_iter().find(|&mark| splits(mark, false))).unwrap_or(Comma)
}

/// Whether a cell looks like several that a better delimiter would part.
fn holds_several_values(cell: &[u8]) -> bool {
    let starts_number = |word: &&[u8]| matches!(word, [b'0'..=b'9', ..] | [b'-' | b'"', b'0'..=b'9', ..]);
    let parts = cell.split(|byte| b" \t;|".contains(byte)).filter(starts_number).count();
    let commas = cell.iter().filter(|&&byte| byte == b',').count();
    (parts > 1 || (parts == 1 && commas > 1)) && !cell::is_value(cell) && !is_prose(cell)
}

fn is_prose(cell: &[u8]) -> bool {
    2 * cell.iter().filter(|byte| byte.is_ascii_alphabetic()).count() > cell.len()
}
