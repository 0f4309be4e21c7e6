//! The sweeps of a large basis, one window of neighbouring vectors at a time (after Koy and Schnorr's
//! segments, and Ducas, Pulles and Stevens).
//!
//! An exchange changes two rows and two columns of U, so in a large factor each one is a pass over
//! memory. Here the window's own triangle is reduced first, in cache. Its exchanges are then replayed
//! on the rest of its rows and columns, one small tile at a time. Replaying takes fewer operations
//! than multiplying by their product would, because a window seldom makes even size²/8 of them.

use super::basis::{Basis, exchange, swap_pays};
use super::lll::{SWEEPS_BETWEEN_CHECKS, TOLERATED_GROWTH};
use crate::error::Result;
use crate::linalg::factor::{Factor, Form, Rotation};
use crate::linalg::isa::{Isa, Portable, Quad, dispatch};
use crate::linalg::kernels::{max_abs, quads, quads_mut};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size};
use core::ops::Range;

/// The number of vectors in a window. Half of it is a whole number of quads.
const SIZE: usize = 128;

/// Smaller factors fit the caches well enough without windows.
const LEAST_ORDER: usize = 4 * SIZE;

/// A microcontroller has no cache to gain from, and little flash.
#[inline(always)]
pub fn applies(n: usize) -> bool {
    cfg!(all(feature = "std", not(ilsq_without = "windows"))) && n >= LEAST_ORDER
}

/// A visit to a window stops after this many exchanges.
const MOST_EXCHANGES: usize = SIZE * SIZE / 2;

/// A tile holds this many quads of each of the window's rows or columns.
const TILE_QUADS: usize = 4;
type TileLine = [Quad; TILE_QUADS];

#[derive(Clone, Copy, Default)]
struct Exchange {
    k: usize,
    multiple: f64,
    rotation: Rotation,
}

/// Subtracts `multiple` times one line of a tile from another.
#[derive(Clone, Copy, Default)]
struct Subtraction {
    target: u32,
    source: u32,
    multiple: f64,
}

pub fn scratch_size(n: usize) -> ScratchSize {
    let lists = array_size::<Exchange>(MOST_EXCHANGES) + array_size::<Subtraction>(MOST_EXCHANGES);
    let tile = array_size::<TileLine>(SIZE) + array_size::<usize>(SIZE);
    if applies(n) { lists + tile + Factor::scratch_size(SIZE) } else { 0 }
}

/// Visits every window once, with the first boundary at half a window if `shifted`. The exchanges go
/// to the journal. Returns the largest entry of U that they have changed, or zero if there were none.
pub fn visit_all(
    basis: &mut Basis,
    delta: f64,
    shifted: bool,
    mut scratch: Scratch,
) -> Result<f64> {
    let (exchanges, n) = (scratch.take(MOST_EXCHANGES)?, basis.n());
    let mut tile = Tile {
        lines: scratch.take(SIZE)?,
        line_of: scratch.take(SIZE)?,
        subtractions: scratch.take(MOST_EXCHANGES)?,
    };
    let (mut start, mut largest) = (0, 0.0);
    while start < n && basis.may_swap() {
        let window = start..n.min(if shifted && start == 0 { SIZE / 2 } else { start + SIZE });
        start = window.end;
        if !(window.start + 1..window.end).any(|k| basis.swap_pays(Portable, k, delta)) {
            continue;
        }
        let mut triangle = Factor::new(window.len(), &mut scratch.nested())?;
        let changed = dispatch!(basis.cpu, |isa| {
            copy_out(&basis.factor, window.start, &mut triangle);
            let count = reduce(
                isa,
                basis.form,
                &mut triangle,
                &mut basis.target[window.clone()],
                delta,
                exchanges,
            );
            copy_back(&triangle, window.start, &mut basis.factor);
            for exchange in &exchanges[..count] {
                basis.record_exchange(isa, window.start + exchange.k, exchange.multiple);
            }
            basis.pulse.work(count * n);
            let above =
                tile.replay_on_columns(isa, &mut basis.factor, window.clone(), &exchanges[..count]);
            let beside =
                tile.replay_on_rows(isa, &mut basis.factor, window.clone(), &exchanges[..count]);
            above.max(beside).max(max_abs(triangle.rows())).max(f64::MIN_POSITIVE)
        });
        largest = changed.max(largest);
    }
    Ok(largest)
}

fn copy_out(factor: &Factor, start: usize, triangle: &mut Factor) {
    triangle.fill(|i, j| factor.above(start + i, start + j), |k| factor.d()[start + k]);
}

fn copy_back(triangle: &Factor, start: usize, factor: &mut Factor) {
    let (size, stride, (u, d)) = (triangle.n(), factor.stride(), factor.parts_mut());
    d[start..][..size].copy_from_slice(triangle.d());
    (0..size).for_each(|i| {
        u[(start + i) * stride + start..][..size].copy_from_slice(&triangle.row(i)[..size])
    });
}

/// Sweeps the window's triangle in odd–even order, until it is reduced or needs a size reduction.
/// Returns the number of `exchanges` made.
#[inline(always)]
fn reduce<I: Isa>(
    isa: I,
    form: Form,
    triangle: &mut Factor,
    target: &mut [f64],
    delta: f64,
    exchanges: &mut [Exchange],
) -> usize {
    let mut count = 0;
    for round in 1.. {
        let (before, size) = (count, triangle.n());
        for k in (1..size).step_by(2).chain((2..size).step_by(2)) {
            let (d, u) = triangle.neighbours(k);
            if swap_pays(isa, d, u, delta) && count < exchanges.len() {
                let multiple = isa.round(u);
                exchanges[count] = Exchange {
                    k,
                    multiple,
                    rotation: exchange(isa, form, triangle, target, k, multiple),
                };
                count += 1;
            }
        }
        // Without size reduction, a column of U that is swapped many times grows until rounding
        // errors swamp it.
        let is_due = 2 * round % SWEEPS_BETWEEN_CHECKS == 0;
        if count == before || (is_due && max_abs(triangle.rows()) > TOLERATED_GROWTH) {
            break;
        }
    }
    count
}

/// The positions in the window that the exchanges touch.
fn touched(exchanges: &[Exchange]) -> Range<usize> {
    let positions = exchanges.iter().map(|exchange| exchange.k);
    positions.clone().min().map_or(0, |k| k - 1)..positions.max().map_or(0, |k| k + 1)
}

struct Tile<'s> {
    lines: &'s mut [TileLine],
    /// Where each column of the window is in `lines`.
    line_of: &'s mut [usize],
    subtractions: &'s mut [Subtraction],
}

impl Tile<'_> {
    /// Updates the window's columns in the rows above it, and returns their largest entry. The swaps
    /// only rename lines, so all that is left to compute is the subtractions.
    #[inline(always)]
    fn replay_on_columns<I: Isa>(
        &mut self,
        isa: I,
        factor: &mut Factor,
        window: Range<usize>,
        exchanges: &[Exchange],
    ) -> f64 {
        self.line_of.iter_mut().enumerate().for_each(|(column, line)| *line = column);
        let mut count = 0;
        for &Exchange { k, multiple, .. } in exchanges {
            let (target, source) = (self.line_of[k] as u32, self.line_of[k - 1] as u32);
            self.subtractions[count] = Subtraction { target, source, multiple };
            count += usize::from(multiple != 0.0);
            self.line_of.swap(k - 1, k);
        }
        let (stride, columns, mut largest) = (factor.stride(), touched(exchanges), 0.0);
        let within_row = window.start + columns.start..window.start + columns.end;
        for rows in
            factor.parts_mut().0[..window.start * stride].chunks_exact_mut(4 * TILE_QUADS * stride)
        {
            for (i, row) in rows.chunks_exact(stride).enumerate() {
                for (line, &entry) in
                    self.lines[columns.clone()].iter_mut().zip(&row[within_row.clone()])
                {
                    line.as_flattened_mut()[i % (4 * TILE_QUADS)] = entry;
                }
            }
            for &Subtraction { target, source, multiple } in &self.subtractions[..count] {
                let source = self.lines[source as usize];
                for (sum, source) in self.lines[target as usize].iter_mut().zip(source) {
                    *sum = isa.store(isa.add_product(
                        isa.load(*sum),
                        isa.splat(-multiple),
                        isa.load(source),
                    ));
                }
            }
            for (i, row) in rows.chunks_exact_mut(stride).enumerate() {
                for (entry, &line) in
                    row[within_row.clone()].iter_mut().zip(&self.line_of[columns.clone()])
                {
                    *entry = self.lines[line].as_flattened()[i % (4 * TILE_QUADS)];
                }
            }
            largest =
                max_abs(self.lines[columns.clone()].as_flattened().as_flattened()).max(largest);
        }
        largest
    }

    /// Updates the window's rows in the columns after it, and returns their largest entry.
    #[inline(always)]
    fn replay_on_rows<I: Isa>(
        &mut self,
        isa: I,
        factor: &mut Factor,
        window: Range<usize>,
        exchanges: &[Exchange],
    ) -> f64 {
        let (stride, lines, mut largest) = (factor.stride(), touched(exchanges), 0.0);
        let rows = &mut factor.parts_mut().0[(window.start + lines.start) * stride..]
            [..lines.len() * stride];
        for first in (window.end.next_multiple_of(4)..stride).step_by(4 * TILE_QUADS) {
            for (line, row) in self.lines[lines.clone()].iter_mut().zip(rows.chunks_exact(stride)) {
                let entries = quads(&row[first..]);
                *line = core::array::from_fn(|quad| entries.get(quad).copied().unwrap_or_default());
            }
            for &Exchange { k, rotation, .. } in exchanges {
                if let [upper, lower] = &mut self.lines[k - 1..=k] {
                    rotation.apply_to_rows(isa, upper, lower);
                }
            }
            for (line, row) in self.lines[lines.clone()].iter().zip(rows.chunks_exact_mut(stride)) {
                quads_mut(&mut row[first..])
                    .iter_mut()
                    .zip(line)
                    .for_each(|(entries, quad)| *entries = *quad);
            }
            largest = max_abs(self.lines[lines.clone()].as_flattened().as_flattened()).max(largest);
        }
        largest
    }
}
