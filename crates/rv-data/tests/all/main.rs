//! Tests of the public API, on files of their own making.

mod calendars;
mod clocks;
mod containers;
mod contradictions;
mod damage;
mod dirt;
mod formats;
mod guesses;
mod inference;
mod layouts;
mod measures;
mod observations;
mod remedies;
mod rule;
mod series;
mod support;
mod ticks;
