//! Tests of the public API, on files of their own making.

mod clocks;
mod containers;
mod damage;
mod dirt;
mod formats;
mod inference;
mod measures;
mod observations;
mod remedies;
mod rule;
mod series;
mod support;
