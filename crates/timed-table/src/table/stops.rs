//! Finds the bytes that end a cell, for a whole chunk of text at once.

use wide::u8x16;

/// The bytes that one `u64` describes.
pub(super) const BLOCK: usize = 64;

/// For each block, one bit for each mark between cells, and one for each line end or quotation mark.
#[derive(Default)]
pub(super) struct Stops(Vec<[u64; 2]>);

impl Stops {
    /// Describes the whole blocks of `text`.
    pub(super) fn find(&mut self, text: &[u8], mark: u8) {
        let describe = |block: &[u8; BLOCK]| {
            block.as_chunks().0.iter().rfold([0; 2], |[marks, ends], &bytes| {
                let is = |byte: u8| u8x16::from_array(bytes).simd_eq(u8x16::splat(byte));
                let join = |bits: u64, found: u8x16| bits << 16 | u64::from(found.to_bitmask());
                [join(marks, is(mark)), join(ends, is(b'\n') | is(b'\r') | is(b'"'))]
            })
        };
        self.0.clear();
        self.0.extend(text.as_chunks().0.iter().map(describe));
    }

    /// Both sets of bits for the [`BLOCK`] bytes from `at`, unless those are near the end.
    #[inline(always)]
    pub(super) fn from(&self, at: usize) -> Option<[u64; 2]> {
        let [low, high] = self.0.get(at / BLOCK..)?.first_chunk()?;
        let shifted = |k: usize| ((u128::from(high[k]) << BLOCK | u128::from(low[k])) >> (at % BLOCK)) as u64;
        Some([shifted(0), shifted(1)])
    }
}
