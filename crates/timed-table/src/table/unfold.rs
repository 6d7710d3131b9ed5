//! Reading a wide table as a long one.

use std::ops::ControlFlow;

use super::head::OwnedRow;
use super::{Row, Visit};
use crate::error::Result;

/// Makes a row for each of the columns `across`: the `kept` cells, that column's name under `part`, and its cell under `value`.
#[derive(Clone)]
pub struct Unfolding {
    /// The last line of the header.
    pub after: u64,
    /// Columns, each with its name.
    pub kept: Vec<(usize, String)>,
    pub across: Vec<(usize, String)>,
    pub part: &'static str,
}

impl Unfolding {
    /// Hands on the rows that one `row` of the table gives, which keep its line.
    pub(super) fn pass(&self, row: Row<'_>, visit: Visit<'_>) -> Result<ControlFlow<()>> {
        let mut long = OwnedRow::default();
        let mut give = |cells: &mut dyn Iterator<Item = &[u8]>| {
            long.start(row.line);
            cells.for_each(|cell| long.push(|text| text.extend(cell)));
            visit(long.view())
        };
        if row.line == self.after {
            return give(
                &mut self.kept.iter().map(|kept| kept.1.as_bytes()).chain([self.part.as_bytes(), b"value"]),
            );
        }
        let is_header = self.across.iter().all(|(column, name)| row.cell(*column) == name.as_bytes());
        for (column, name) in
            self.across.iter().filter(|_| row.line > self.after && row.width() > 0 && !is_header)
        {
            if give(
                &mut self
                    .kept
                    .iter()
                    .map(|kept| row.cell(kept.0))
                    .chain([name.as_bytes(), row.cell(*column)]),
            )?
            .is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
