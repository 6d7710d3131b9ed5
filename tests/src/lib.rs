//! Tests that span the numerical crates, in one binary so that they link once.
//!
//! Every random test is seeded. The statistical ones allow 4.5 standard errors unless they say otherwise, so a
//! new seed would raise a false alarm about once in 100,000 checks.

#[cfg(test)]
mod choosing;
#[cfg(test)]
mod components;
#[cfg(test)]
mod corrections;
#[cfg(test)]
mod density;
#[cfg(test)]
mod drivers;
#[cfg(test)]
mod estimators;
#[cfg(test)]
mod extensions;
#[cfg(test)]
mod full_likelihood;
#[cfg(test)]
mod honesty;
#[cfg(test)]
mod identities;
#[cfg(test)]
mod layers;
#[cfg(test)]
mod moments;
#[cfg(test)]
mod posterior;
#[cfg(test)]
mod reference;
#[cfg(test)]
mod step_means;
#[cfg(test)]
mod support;

#[cfg(doctest)]
#[doc = include_str!("../../docs/one-crate.md")]
struct OneCrateGuide;
