//! Which rows a level of a sweep touches, and where a state keeps their sums.

use crate::error::Result;
use crate::linalg::scratch::Scratch;

/// The objective Σᵢ (y(i) − Σₖ entry(i, k)·zₖ)², with k counting the levels of the sweep.
#[derive(Clone, Copy)]
pub struct Equations<'a> {
    pub levels: usize,
    pub y: &'a [f64],
    pub entry: &'a dyn Fn(usize, usize) -> f64,
    /// No more rows than this have entries both up to some level and after it.
    pub most_open: usize,
}

/// A row's part in one level.
#[derive(Clone, Copy, Default)]
pub struct Term {
    /// Where a state has the row's sum over the levels before.
    pub slot: usize,
    pub entry: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Default)]
struct Row {
    /// Slot 0 stays zero, and serves the rows that have not opened.
    slot: u32,
    last_level: u32,
}

pub struct OpenRows<'a, 's> {
    equations: Equations<'a>,
    rows: &'s mut [Row],
    terms: &'s mut [Term],
    spare_slots: &'s mut [u32],
    spares: usize,
}

impl<'a, 's> OpenRows<'a, 's> {
    pub fn new(equations: Equations<'a>, scratch: &mut Scratch<'s>) -> Result<Self> {
        let Equations { levels, y, entry, most_open } = equations;
        let rows: &mut [Row] = scratch.take(y.len())?;
        let mut most_terms = 0;
        for level in 0..levels {
            let touched = (0..y.len()).filter(|&i| entry(i, level) != 0.0);
            most_terms = most_terms.max(touched.map(|i| rows[i].last_level = level as u32).count());
        }
        let spare_slots: &mut [u32] = scratch.take(most_open)?;
        spare_slots.iter_mut().zip(1..).for_each(|(spare, slot)| *spare = slot);
        Ok(Self {
            equations,
            rows,
            terms: scratch.take(most_terms)?,
            spare_slots,
            spares: most_open,
        })
    }

    /// The terms of the rows that the next `level` completes, and those of the rows that stay open.
    pub fn enter(&mut self, level: usize) -> (&[Term], &[Term]) {
        let Equations { y, entry, .. } = self.equations;
        let (mut closing, mut touched) = (0, 0);
        // The rows that close come first, so that those that open can take over their slots.
        for closes in [true, false] {
            for (i, row) in self.rows.iter_mut().enumerate() {
                if (row.last_level as usize == level) != closes || entry(i, level) == 0.0 {
                    continue;
                }
                if closes && row.slot > 0 {
                    (self.spare_slots[self.spares], self.spares) = (row.slot, self.spares + 1);
                } else if !closes && row.slot == 0 {
                    (row.slot, self.spares) = (self.spare_slots[self.spares - 1], self.spares - 1);
                }
                self.terms[touched] =
                    Term { slot: row.slot as usize, entry: entry(i, level), y: y[i] };
                (closing, touched) = (closing + usize::from(closes), touched + 1);
            }
        }
        self.terms[..touched].split_at(closing)
    }
}
