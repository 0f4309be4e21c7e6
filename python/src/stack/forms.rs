//! How a stack of each problem form is cut into pieces, and how one piece is solved.

use super::answers::Sheet;
use super::operand::Operand;
use crate::arrays::check_symmetry;
use crate::errors::Fault;
use ilsq::nalgebra::DMatrixView;
use ilsq::{Context, Stack};
use std::ops::Range;

/// Fewer problems than this gain nothing from a batch call that shares a matrix.
const LEAST_SHARING: usize = 16;
/// The library cuts a batch into parts of this size anyway.
const MOST_IN_PIECE: usize = 8192;
/// A piece's matrices may have to be copied, and this many doubles stay in the cache.
const MOST_DOUBLES_IN_PIECE: usize = 1 << 16;

pub enum Form<'a> {
    Quadratic { w: Operand<'a>, x_hat: Operand<'a> },
    Standard { a: Operand<'a>, y: Operand<'a> },
    Ellipsoid { a: Operand<'a>, y: Operand<'a>, alpha: Operand<'a> },
    Mixed { a: Operand<'a>, b: Operand<'a>, y: Operand<'a> },
    Box(Boxes<'a>),
    Costs { boxes: Boxes<'a>, sets: &'a [u32], clip: f64 },
}

#[derive(Clone, Copy)]
pub struct Boxes<'a> {
    pub a: Operand<'a>,
    pub y: Operand<'a>,
    pub lower: Operand<'a>,
    pub upper: Operand<'a>,
}

/// A piece has at most `most` problems, and does not cross a multiple of `run`.
pub struct Cut {
    pub run: usize,
    pub most: usize,
}

/// Memory that is kept from piece to piece.
#[derive(Default)]
pub struct Buffers {
    matrices: Vec<f64>,
    vectors: Vec<f64>,
}

fn as_columns<'b>(
    vectors: Operand<'b>,
    piece: &Range<usize>,
    buffer: &'b mut Vec<f64>,
) -> DMatrixView<'b, f64> {
    DMatrixView::from_slice(vectors.items(piece.clone(), buffer), vectors.rows, piece.len())
}

impl Boxes<'_> {
    fn shares_a(self) -> bool {
        self.a.run() >= LEAST_SHARING
    }

    fn cut(self) -> Cut {
        let run = self.lower.run().min(self.upper.run());
        if self.shares_a() {
            return Cut { run: run.min(self.a.run()), most: MOST_IN_PIECE };
        }
        // A multiple of 64 leaves no vector lane empty.
        let most = (MOST_DOUBLES_IN_PIECE / (self.a.rows * self.a.columns)).min(MOST_IN_PIECE);
        Cut { run, most: if most < 64 { most.max(1) } else { most / 64 * 64 } }
    }

    /// Gives `batch` the matrices and right-hand sides of a piece.
    fn lend<T>(
        self,
        piece: &Range<usize>,
        Buffers { matrices, vectors }: &mut Buffers,
        batch: impl FnOnce(Stack, DMatrixView<f64>) -> T,
    ) -> T {
        let (a, y) = (self.a, as_columns(self.y, piece, vectors));
        if self.shares_a() {
            batch(Stack::shared(&a.matrix(piece.start)), y)
        } else {
            batch(Stack::by_rows(a.items(piece.clone(), matrices), a.rows, a.columns), y)
        }
    }
}

impl Form<'_> {
    pub fn cut(&self, count: usize) -> Cut {
        match *self {
            Self::Quadratic { w, .. } if w.run() >= LEAST_SHARING => {
                Cut { run: w.run(), most: MOST_IN_PIECE }
            }
            Self::Box(boxes) if count == 1 => boxes.cut(),
            Self::Costs { boxes, .. } => boxes.cut(),
            _ => Cut { run: 1, most: 1 },
        }
    }

    /// Solves a piece that `cut` allows. A fault is that of all its problems.
    pub fn solve(
        &self,
        context: &mut Context,
        (piece, count): (&Range<usize>, usize),
        buffers: &mut Buffers,
        sheet: &mut Sheet,
    ) -> Result<(), Fault> {
        let first = piece.start;
        let bounds = |boxes: Boxes| (boxes.lower.vector(first), boxes.upper.vector(first));
        let mut write_batch = |it: ilsq::BatchPoints| {
            sheet.write_points(piece, it.points.as_slice(), it.sq_norms.as_slice());
            sheet.note_batch(first, &it.outcomes);
            Ok(())
        };
        let best = match *self {
            Self::Quadratic { w, x_hat } => {
                let w = w.matrix(first);
                check_symmetry(&w)?;
                if piece.len() > 1 {
                    let x_hat = as_columns(x_hat, piece, &mut buffers.vectors);
                    return write_batch(context.solve_quadratic_batch(&w, x_hat, count)?);
                }
                context.solve_quadratic(&w, &x_hat.vector(first), count)?
            }
            Self::Standard { a, y } => {
                context.solve_standard(&a.matrix(first), &y.vector(first), count)?
            }
            Self::Ellipsoid { a, y, alpha } => {
                let alpha = alpha.item(first)[0];
                context.solve_ellipsoid(&a.matrix(first), &y.vector(first), alpha, count)?
            }
            Self::Mixed { a, b, y } => {
                let (a, b, y) = (a.matrix(first), b.matrix(first), y.vector(first));
                let best = context.solve_mixed(&a, &b, &y, count)?;
                sheet.write_reals(piece, best.reals.as_slice());
                best.integers
            }
            Self::Box(boxes) => {
                let (lower, upper) = bounds(boxes);
                if piece.len() > 1 {
                    return write_batch(boxes.lend(piece, buffers, |a, y| {
                        context.solve_box_batch(a, y, &lower, &upper)
                    })?);
                }
                let (a, y) = (boxes.a.matrix(first), boxes.y.vector(first));
                context.solve_box(&a, &y, &lower, &upper, count)?
            }
            Self::Costs { boxes, sets, clip } => {
                let (lower, upper) = bounds(boxes);
                let soft = boxes.lend(piece, buffers, |a, y| {
                    context.box_costs_batch(a, y, &lower, &upper, sets, clip)
                })?;
                sheet.write_reals(piece, soft.costs.as_slice());
                sheet.note_batch(first, &soft.outcomes);
                return Ok(());
            }
        };
        sheet.write_one(first, &best);
        Ok(())
    }
}
