//! The periodic partition of the time axis.

use crate::error::{Error, positive, require};

/// Past this many periods from 0, a time no longer resolves its place in the period.
const MAX_PERIODS: f64 = 1e12;

/// The least share of the period that a piece may have. Its edges then still give its length to seven digits.
const MIN_SHARE: f64 = 1e-9;

/// Pieces B_j = (s_{j-1}, s_j] that fill one period (0, T] and repeat over the whole real line.
///
/// ```
/// let partition = semilevy_process::Partition::new(&[10.0, 2.0, 1.0])?;
/// assert_eq!(partition.period(), 13.0);
/// assert_eq!(partition.piece_at(10.0), 0); // a piece holds its right end
/// assert_eq!(partition.piece_at(-0.5), 2);
/// # Ok::<(), semilevy_process::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Partition {
    lengths: Vec<f64>,
    edges: Vec<f64>,
}

/// The part (`start`, `end`] of an interval that lies in one piece.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Overlap {
    /// The piece, counted from 0.
    pub piece: usize,
    /// The open left end.
    pub start: f64,
    /// The closed right end.
    pub end: f64,
}

impl Partition {
    /// The partition whose pieces have these lengths |B_j|.
    ///
    /// # Errors
    /// If there is no length, or one is not finite or is under 1e-9 of the period.
    pub fn new(lengths: &[f64]) -> Result<Self, Error> {
        if lengths.is_empty() {
            return Err(Error::NoPieces);
        }
        let mut edges = vec![0.0];
        for (j, &length) in lengths.iter().enumerate() {
            edges.push(edges[j] + positive(format_args!("length {}", j + 1), length)?);
        }
        let period = positive("the sum of the lengths", edges[lengths.len()])?;
        let shortest = lengths.iter().copied().fold(period, f64::min);
        require(
            "the shortest length",
            shortest,
            shortest >= MIN_SHARE * period,
            "at least 1e-9 of the period",
        )?;
        Ok(Self { lengths: lengths.to_vec(), edges })
    }

    /// The lengths |B_j|.
    pub fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    /// The boundaries s_0 = 0, s_1, ..., s_r = T.
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// The number of pieces, r.
    pub fn pieces(&self) -> usize {
        self.lengths.len()
    }

    /// The period T.
    pub fn period(&self) -> f64 {
        self.edges[self.pieces()]
    }

    /// The piece that holds `time`, counted from 0.
    pub fn piece_at(&self, time: f64) -> usize {
        self.locate(time).1
    }

    /// The parts of (`from`, `to`] that lie in successive pieces.
    ///
    /// # Errors
    /// If the times are out of order, not finite, or more than 1e12 periods from 0.
    pub fn overlaps(&self, from: f64, to: f64) -> Result<impl Iterator<Item = Overlap>, Error> {
        self.check_interval(from, to)?;
        let (first_period, first_piece, _) = self.locate(from);
        let mut reached = from;
        let parts = (first_piece..).map_while(move |index| {
            let (periods, piece) = (index / self.pieces(), index % self.pieces());
            let edge = (first_period + periods as f64) * self.period() + self.edges[piece + 1];
            let start = reached;
            reached = edge.clamp(start, to);
            (start < to).then_some(Overlap { piece, start, end: reached })
        });
        Ok(parts.filter(|part| part.start < part.end))
    }

    /// Splits `time` into whole periods, its piece, and how far into that piece it lies.
    pub(crate) fn locate(&self, time: f64) -> (f64, usize, f64) {
        let periods = (time / self.period()).ceil() - 1.0;
        let phase = time - periods * self.period();
        let piece = self.edges[1..self.pieces()].partition_point(|&edge| edge < phase);
        (periods, piece, phase - self.edges[piece])
    }

    pub(crate) fn check_interval(&self, from: f64, to: f64) -> Result<(), Error> {
        let reach = (MAX_PERIODS * self.period()).min(f64::MAX);
        if -reach <= from && from <= to && to <= reach { Ok(()) } else { Err(Error::Interval { from, to }) }
    }
}
