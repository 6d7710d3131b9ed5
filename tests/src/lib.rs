//! Tests that span the numerical crates, in one binary so that they link once.
//!
//! Every random test is seeded. The statistical ones allow 4.5 standard errors unless they say otherwise, so a
//! new seed would raise a false alarm about once in 100,000 checks.
#![cfg(test)]

mod choosing;
mod corrections;
mod estimators;
mod identities;
mod moments;
mod reference;
mod support;
