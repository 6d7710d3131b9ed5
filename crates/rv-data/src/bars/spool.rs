//! Bars in time order, in bounded memory: an external merge sort.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::io::{Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;
use timed_table::{Result, no_scratch};

use super::Bar;

/// Bars are sorted in runs of this many.
const RUN: usize = 1 << 15;
/// Runs are written and read in blocks of this many bars.
const BLOCK: usize = 1 << 10;
const MEMORY_BYTES: usize = 16 << 20;

pub(super) struct Spool {
    store: SpooledTempFile,
    /// The bytes of a stored bar: three numbers, or five with the high and the low.
    record: usize,
    runs: Vec<Run>,
    pending: Vec<Bar>,
    /// Of the current input: its number, and its direction once that is known.
    input: usize,
    newest_first: Option<bool>,
    /// The steps back in time, as each input is meant to run.
    pub(super) out_of_order: u64,
    /// Prices that come back as absent. A bar with such a close does not come back.
    pub(super) marks: Vec<f64>,
    /// Whether the opens come back as absent.
    pub(super) ignores_opens: bool,
}

struct Run {
    offset: u64,
    bars: usize,
    first: i64,
    /// Among equal stamps, the run with the greater rank holds the later row.
    rank: (usize, isize),
}

impl Spool {
    pub(super) fn new(with_ranges: bool) -> Self {
        Self {
            store: SpooledTempFile::new(MEMORY_BYTES),
            record: if with_ranges { 40 } else { 24 },
            runs: Vec::new(),
            pending: Vec::new(),
            input: 0,
            newest_first: None,
            out_of_order: 0,
            marks: Vec::new(),
            ignores_opens: false,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub(super) fn begin_input(&mut self, newest_first: Option<bool>) {
        self.input += 1;
        self.newest_first = newest_first;
    }

    /// Stores the rest of the current input, and says whether it ran from newest to oldest.
    pub(super) fn end_input(&mut self) -> Result<bool> {
        self.store_run()?;
        Ok(self.newest_first == Some(true))
    }

    #[inline]
    pub(super) fn push(&mut self, bar: Bar) -> Result<()> {
        self.pending.push(bar);
        if self.pending.len() == RUN { self.store_run() } else { Ok(()) }
    }

    #[inline(never)]
    fn store_run(&mut self) -> Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let steps =
            |wanted| self.pending.windows(2).filter(|pair| pair[1].time.cmp(&pair[0].time) == wanted).count();
        let mut against = steps(Ordering::Less);
        let is_plainly_forward = against == 0 && self.newest_first != Some(true);
        let along = if is_plainly_forward { 0 } else { steps(Ordering::Greater) };
        let mut position = self.runs.len() as isize;
        if *self.newest_first.get_or_insert(against > 3 * along) {
            self.pending.reverse();
            (against, position) = (along, -position);
        }
        if against > 0 {
            self.out_of_order += against as u64;
            self.pending.sort_by_key(|bar| bar.time);
        }
        let offset = self.store.seek(SeekFrom::End(0))?;
        self.runs.push(Run {
            offset,
            bars: self.pending.len(),
            first: self.pending[0].time,
            rank: (self.input, position),
        });
        let mut bytes = Vec::new();
        for block in self.pending.chunks(4 * BLOCK) {
            bytes.resize(block.len() * self.record, 0);
            bytes.chunks_exact_mut(self.record).zip(block).for_each(|(record, bar)| encode(bar, record));
            self.store.write_all(&bytes).map_err(no_scratch)?;
        }
        self.pending.clear();
        Ok(())
    }

    /// Goes through the bars in time order. Among equal stamps only the latest row is given; `repeated` is told
    /// of each earlier one, and of the row that replaces it.
    pub(super) fn replay(
        &mut self,
        mut repeated: impl FnMut(&Bar, &Bar),
        mut visit: impl FnMut(&Bar),
    ) -> Result<()> {
        let mut held: Option<Bar> = None;
        let (marks, ignores_opens, mut cleaned) = (self.marks.clone(), self.ignores_opens, Vec::new());
        let clean = |bar: &Bar| {
            let [open, high, low] =
                [bar.open, bar.high, bar.low].map(|x| if marks.contains(&x) { f64::NAN } else { x });
            Bar { open: if ignores_opens { f64::NAN } else { open }, high, low, ..*bar }
        };
        self.merge(|bars| {
            let bars = if marks.is_empty() && !ignores_opens {
                bars
            } else {
                cleaned.clear();
                cleaned.extend(bars.iter().filter(|bar| !marks.contains(&bar.close)).map(clean));
                &cleaned[..]
            };
            let mut previous = held.as_ref();
            for bar in bars {
                match previous.replace(bar) {
                    Some(earlier) if earlier.time == bar.time => repeated(earlier, bar),
                    Some(earlier) => visit(earlier),
                    None => {}
                }
            }
            held = previous.copied();
        })?;
        held.iter().for_each(visit);
        Ok(())
    }

    /// Gives all bars in order, as slices. A run has a buffer only while it is being read.
    fn merge(&mut self, mut emit: impl FnMut(&[Bar])) -> Result<()> {
        let heads = self.runs.iter().enumerate().map(|(index, run)| Reverse((run.first, run.rank, index)));
        let mut heads: BinaryHeap<_> = heads.collect();
        // For each run: the bars loaded so far, its current block, and how much of that is used.
        let mut cursors = vec![(0, Vec::new(), 0); self.runs.len()];
        let mut bytes = Vec::new();
        while let Some(Reverse((_, rank, index))) = heads.pop() {
            let (run, (loaded, block, used)) = (&self.runs[index], &mut cursors[index]);
            let limit = heads.peek().map(|Reverse((time, rank, _))| (*time, *rank));
            loop {
                let rest: &[Bar] = &block[*used..];
                let due =
                    limit.map_or(rest.len(), |limit| rest.partition_point(|bar| (bar.time, rank) < limit));
                emit(&rest[..due]);
                *used += due;
                if let Some(next) = block.get(*used) {
                    heads.push(Reverse((next.time, rank, index)));
                    break;
                }
                if *loaded == run.bars {
                    (*block, *used) = (Vec::new(), 0);
                    break;
                }
                bytes.resize(BLOCK.min(run.bars - *loaded) * self.record, 0);
                self.store.seek(SeekFrom::Start(run.offset + (*loaded * self.record) as u64))?;
                self.store.read_exact(&mut bytes).map_err(no_scratch)?;
                block.clear();
                block.extend(bytes.chunks_exact(self.record).map(decode));
                (*loaded, *used) = (*loaded + block.len(), 0);
            }
        }
        Ok(())
    }
}

#[inline]
fn encode(bar: &Bar, record: &mut [u8]) {
    let (words, _) = record.as_chunks_mut::<8>();
    words[..3].copy_from_slice(&[bar.time.to_ne_bytes(), bar.open.to_ne_bytes(), bar.close.to_ne_bytes()]);
    if let [_, _, _, high, low] = words {
        (*high, *low) = (bar.high.to_ne_bytes(), bar.low.to_ne_bytes());
    }
}

#[inline]
fn decode(record: &[u8]) -> Bar {
    let (words, _) = record.as_chunks::<8>();
    let price = |index: usize| words.get(index).map_or(f64::NAN, |word| f64::from_ne_bytes(*word));
    Bar { time: i64::from_ne_bytes(words[0]), open: price(1), close: price(2), high: price(3), low: price(4) }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// Spools rows whose close is their position, and returns the (time, close) that come back.
    fn sorted(times: &[i64]) -> Vec<(i64, f64)> {
        let mut spool = Spool::new(true);
        spool.begin_input(None);
        for (row, &time) in times.iter().enumerate() {
            spool.push(Bar { time, open: 1.0, high: 2.0, low: 3.0, close: row as f64 }).unwrap();
        }
        spool.end_input().unwrap();
        let mut bars = Vec::new();
        spool.replay(|_, _| {}, |bar| bars.push((bar.time, bar.close))).unwrap();
        bars
    }

    #[test]
    fn merges_shuffled_runs_and_keeps_the_latest_row() {
        let times: Vec<i64> = (0..4 * RUN as i64).map(|row| row * 48_271 % 200_003).collect();
        let expected: BTreeMap<i64, f64> =
            times.iter().enumerate().map(|(row, &time)| (time, row as f64)).collect();
        assert!(sorted(&times).into_iter().eq(expected));
    }

    #[test]
    fn the_latest_row_of_a_newest_first_file_is_the_upper_one() {
        let times: Vec<i64> = (0..3 * RUN as i64).map(|row| -(row / 3)).collect();
        assert!(sorted(&times).iter().all(|&(time, close)| close == (-3 * time) as f64));
    }
}
