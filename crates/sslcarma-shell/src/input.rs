//! Reading model files and other text. `-` is standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use carma_statespace::Model;

/// Well above the largest model, whose 100,000 slot means take 3 MB.
const MAX_MODEL_BYTES: u64 = 32 << 20;

/// Reads a model file, or the `model` inside the output of `fit --json`.
pub fn model(path: &Path) -> Result<Model> {
    let model = read(path, MAX_MODEL_BYTES).and_then(|text| parse_model(&text));
    model.with_context(|| format!("cannot use the model in {}", path.display()))
}

/// Reads a text file of at most `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= limit, "it is past the limit of {} MiB", limit >> 20);
    // A byte-order mark overrides UTF-8. PowerShell's `>` writes UTF-16.
    Ok(match bytes.as_slice() {
        [0xFF, 0xFE, text @ ..] => utf16(text, u16::from_le_bytes),
        [0xFE, 0xFF, text @ ..] => utf16(text, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, text @ ..] | text => String::from_utf8_lossy(text).into_owned(),
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

fn parse_model(text: &str) -> Result<Model> {
    #[derive(serde::Deserialize)]
    struct Wrapped {
        model: serde_json::Map<String, serde_json::Value>,
        format: Option<serde::de::IgnoredAny>,
    }
    Ok(match serde_json::from_str(text) {
        Ok(Wrapped { model, format: None }) => Model::from_json(&serde_json::to_string(&model)?)?,
        _ => Model::from_json(text)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_order_mark_names_the_encoding() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for bytes in
            [&b"a\xCE\xBB"[..], b"\xEF\xBB\xBFa\xCE\xBB", b"\xFF\xFEa\0\xBB\x03", b"\xFE\xFF\0a\x03\xBB"]
        {
            std::fs::write(&file, bytes).unwrap();
            assert_eq!(read(file.path(), 100).unwrap(), "aλ");
        }
    }
}
