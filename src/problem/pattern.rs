//! Where A's zeros lie: its independent parts, and an order of its columns that keeps few rows open.
//!
//! A row is open from the first of its unknowns in the order up to the last.

use crate::error::{Error, Result};
use crate::linalg::scratch::Scratch;
use crate::linalg::view::Matrix;
use crate::search::heap::{sift_up, unwind};

/// Rounds of moving each column to the middle of its neighbours.
const SMOOTHING_ROUNDS: usize = 12;

/// Whether every column has a zero, as those of a band or of blocks do.
pub fn is_sparse(a: Matrix) -> bool {
    (0..a.columns()).all(|j| a.column(j).contains(&0.0))
}

/// Columns that share a row are in one part, which is named after its first column.
pub struct Parts<'s> {
    pub of_column: &'s [usize],
    /// A row of zeros is in no part.
    pub of_row: &'s [Option<usize>],
}

impl<'s> Parts<'s> {
    pub fn new(a: Matrix, scratch: &mut Scratch<'s>) -> Result<Self> {
        let of_column: &mut [usize] = scratch.take(a.columns())?;
        let of_row: &mut [Option<usize>] = scratch.take(a.rows())?;
        // Until the end, each column names an earlier one of its part, or itself.
        let first_of = |of_column: &mut [usize], mut j: usize| {
            while of_column[j] != j {
                (of_column[j], j) = (of_column[of_column[j]], of_column[j]);
            }
            j
        };
        for j in 0..a.columns() {
            of_column[j] = j;
            for (_, part) in a.column(j).iter().zip(&mut *of_row).filter(|it| *it.0 != 0.0) {
                let firsts = [*part.get_or_insert(j), j].map(|it| first_of(of_column, it));
                of_column[firsts[0].max(firsts[1])] = firsts[0].min(firsts[1]);
            }
        }
        (0..a.columns()).for_each(|j| of_column[j] = of_column[of_column[j]]);
        of_row.iter_mut().flatten().for_each(|part| *part = of_column[*part]);
        Ok(Self { of_column, of_row })
    }

    pub fn names(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.of_column.len()).filter(|&j| self.of_column[j] == j)
    }

    pub fn columns(&self, part: usize) -> impl Iterator<Item = usize> + Clone {
        (part..self.of_column.len()).filter(move |&j| self.of_column[j] == part)
    }

    pub fn rows(&self, part: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.of_row.len()).filter(move |&i| self.of_row[i] == Some(part))
    }
}

/// Writes to `order` the caller's order or a narrower one, and returns the most rows that are open
/// at once in it.
///
/// The other orders start from a breadth-first search from one end, after Cuthill and McKee. That
/// leaves neighbours in any order, and the barycentre rule of Sugiyama, Tagawa and Toda sorts them.
pub fn narrow_order(a: Matrix, order: &mut [u32], mut scratch: Scratch) -> Result<usize> {
    let graph = Graph::new(a, &mut scratch)?;
    order.iter_mut().enumerate().for_each(|(k, column)| *column = k as u32);
    let mut least = graph.width(order, scratch.nested())?;
    let trial: &mut [u32] = scratch.take(order.len())?;
    trial.copy_from_slice(order);
    // The last column that a search reaches is at an end, and the next search starts there.
    for _ in 0..2 {
        trial.reverse();
        graph.spread(trial, scratch.nested())?;
    }
    let mut previous = None;
    for _ in 0..SMOOTHING_ROUNDS {
        let width = graph.width(trial, scratch.nested())?;
        if previous.replace(width) == Some(width) {
            break;
        }
        if width < least {
            least = width;
            order.copy_from_slice(trial);
        }
        graph.smooth(trial, scratch.nested())?;
    }
    Ok(least.0)
}

/// Lists of indices, stored end to end as in a compressed sparse matrix.
struct Lists<'s> {
    starts: &'s mut [u32],
    items: &'s mut [u32],
}

impl<'s> Lists<'s> {
    /// `pairs` gives each list's index with each of its items, in the same order every time.
    fn new(
        lists: usize,
        pairs: impl Iterator<Item = (usize, usize)> + Clone,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let (starts, mut total): (&mut [u32], u32) = (scratch.take(lists + 1)?, 0);
        pairs.clone().for_each(|(list, _)| starts[list] += 1);
        for start in starts.iter_mut() {
            total = total.checked_add(*start).ok_or(Error::SizeOverflow)?;
            *start = total;
        }
        // Each list is filled from its end, which leaves its start.
        let items: &mut [u32] = scratch.take(total as usize)?;
        pairs.for_each(|(list, item)| {
            starts[list] -= 1;
            items[starts[list] as usize] = item as u32;
        });
        Ok(Self { starts, items })
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn of(&self, list: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        let items = &self.items[self.starts[list] as usize..self.starts[list + 1] as usize];
        items.iter().map(|&item| item as usize)
    }
}

struct Graph<'s> {
    rows: Lists<'s>,
    columns: Lists<'s>,
}

impl<'s> Graph<'s> {
    fn new(a: Matrix, scratch: &mut Scratch<'s>) -> Result<Self> {
        u32::try_from(a.rows()).map_err(|_| Error::SizeOverflow)?;
        let entries = (0..a.columns()).flat_map(|j| {
            a.column(j).iter().enumerate().filter(|it| *it.1 != 0.0).map(move |(i, _)| (j, i))
        });
        let rows = Lists::new(a.columns(), entries, scratch)?;
        let entries = (0..a.columns()).flat_map(|j| rows.of(j).map(move |i| (i, j)));
        Ok(Self { columns: Lists::new(a.rows(), entries, scratch)?, rows })
    }

    /// The most rows that are open after any column, and their sum over the columns.
    fn width(&self, order: &[u32], mut scratch: Scratch) -> Result<(usize, u64)> {
        let placed: &mut [usize] = scratch.take(self.columns.len())?;
        let (mut open, mut most, mut total) = (0, 0, 0);
        for &j in order {
            for i in self.rows.of(j as usize) {
                placed[i] += 1;
                open += usize::from(placed[i] == 1);
                open -= usize::from(placed[i] == self.columns.of(i).len());
            }
            (most, total) = (most.max(open), total + open as u64);
        }
        Ok((most, total))
    }

    /// Reorders the columns by breadth-first searches, each from the first column not yet reached.
    fn spread(&self, order: &mut [u32], mut scratch: Scratch) -> Result<()> {
        let (starts, is_reached): (&mut [u32], &mut [bool]) =
            (scratch.take(order.len())?, scratch.take(order.len())?);
        let row_is_done: &mut [bool] = scratch.take(self.columns.len())?;
        starts.copy_from_slice(order);
        let (mut reached, mut expanded) = (0, 0);
        for &start in &*starts {
            if !core::mem::replace(&mut is_reached[start as usize], true) {
                (order[reached], reached) = (start, reached + 1);
            }
            while expanded < reached {
                let rows = self.rows.of(order[expanded] as usize);
                for i in rows.filter(|&i| !core::mem::replace(&mut row_is_done[i], true)) {
                    for j in self.columns.of(i) {
                        if !core::mem::replace(&mut is_reached[j], true) {
                            (order[reached], reached) = (j as u32, reached + 1);
                        }
                    }
                }
                expanded += 1;
            }
        }
        Ok(())
    }

    /// Sorts the columns by the mean position of their rows, a row's being that of its columns.
    fn smooth(&self, order: &mut [u32], mut scratch: Scratch) -> Result<()> {
        let (of_column, of_row): (&mut [f64], &mut [f64]) =
            (scratch.take(order.len())?, scratch.take(self.columns.len())?);
        order.iter().enumerate().for_each(|(k, &j)| of_column[j as usize] = k as f64);
        let mean = |lists: &Lists, list: usize, positions: &[f64]| {
            lists.of(list).map(|it| positions[it]).sum::<f64>() / lists.of(list).len().max(1) as f64
        };
        (0..of_row.len()).for_each(|i| of_row[i] = mean(&self.columns, i, of_column));
        (0..order.len()).for_each(|j| of_column[j] = mean(&self.rows, j, of_row));
        let is_later = |a: &u32, b: &u32| of_column[*a as usize] > of_column[*b as usize];
        (1..=order.len()).for_each(|end| sift_up(&mut order[..end], is_later));
        unwind(order, is_later);
        Ok(())
    }
}
