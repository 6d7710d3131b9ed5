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
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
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
