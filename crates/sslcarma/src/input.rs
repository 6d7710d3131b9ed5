//! Reading model files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use carma_statespace::Model;

/// Well above the largest model, whose 100,000 slot means take 3 MB.
const MAX_BYTES: u64 = 32 << 20;

/// Reads a model file, or the `model` inside the output of `fit --json`. `-` is standard input.
pub(crate) fn model(path: &Path) -> Result<Model> {
    read(path).with_context(|| format!("cannot use the model in {}", path.display()))
}

fn read(path: &Path) -> Result<Model> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MAX_BYTES, "it is past the limit of {} MB", MAX_BYTES >> 20);
    // A byte-order mark overrides UTF-8. PowerShell's `>` writes UTF-16.
    let text = encoding_rs::UTF_8.decode(&bytes).0;

    #[derive(serde::Deserialize)]
    struct Wrapped {
        model: serde_json::Map<String, serde_json::Value>,
        format: Option<serde::de::IgnoredAny>,
    }
    Ok(match serde_json::from_str(&text) {
        Ok(Wrapped { model, format: None }) => Model::from_json(&serde_json::to_string(&model)?)?,
        _ => Model::from_json(&text)?,
    })
}
