//! Periodic (semi-Lévy) Poisson and compound Poisson processes, with exact paths.
