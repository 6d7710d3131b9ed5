//! Answers each JSON request on standard input with the likelihood's peak of extra memory.
//!
//! Counting slows every allocation, so this is kept apart from the timer.

use anyhow::Result;
use serde_json::json;
use sslcarma_benches::{log_likelihood, serve};

fn main() -> Result<()> {
    serve(|model, values| {
        Ok(json!({"bytes": allocation_counter::measure(|| drop(log_likelihood(model, values))).bytes_max}))
    })
}
