//! A packet's A and y in the lanes: their products, and the true cost of a point.

use super::packet::Packet;
use super::shape::{Level, Limits, each_level};
use crate::linalg::wide::{Wide, stage};
use crate::problem::batch::Boxes;

/// Below this share of `scale`, the rounding of a plain sum would show in a cost's ninth digit.
const LEAST_PLAIN_COST: f64 = 1e-9;

/// Holds `N` rows at a time, so that a tall A needs no more memory. Rows that A lacks are zero.
pub struct System<'a, W: Wide, L, const N: usize> {
    wide: W,
    root: L,
    boxes: Boxes<'a>,
    columns: [[W::Vector; N]; N],
    y: [W::Vector; N],
    /// Whether `gram` is that of an A that all problems share.
    has_shared_gram: bool,
    /// AᵀA, with both triangles.
    pub gram: [[W::Vector; N]; N],
    /// Aᵀy.
    pub pulls: [W::Vector; N],
    pub trace: W::Vector,
    /// No term of any point's cost is much larger. NaN if the data are not finite or out of range.
    scale: W::Vector,
}

impl<'a, W: Wide, L: Level, const N: usize> System<'a, W, L, N> {
    #[inline(always)]
    pub fn new(wide: W, root: L, boxes: Boxes<'a>) -> Self {
        let zero = wide.zero();
        let (columns, y, gram, pulls) = ([[zero; N]; N], [zero; N], [[zero; N]; N], [zero; N]);
        Self {
            wide,
            root,
            boxes,
            columns,
            y,
            has_shared_gram: false,
            gram,
            pulls,
            trace: zero,
            scale: zero,
        }
    }

    /// Forms the products for the next packet. Returns whether `gram` has changed.
    #[inline(always)]
    pub fn load(&mut self, packet: Packet<W>, limits: &Limits) -> bool {
        stage!(self.wide, self.form_products(packet, limits))
    }

    #[inline(always)]
    fn form_products(&mut self, packet: Packet<W>, limits: &Limits) -> bool {
        let (wide, root, is_new) = (self.wide, self.root, !self.has_shared_gram);
        let mut sq_y = wide.zero();
        for first in (0..self.boxes.a.rows).step_by(N) {
            let (height, so_far) =
                (self.load_rows(packet, first), |sum| if first > 0 { sum } else { wide.zero() });
            sq_y = dot(wide, sq_y, &self.y[..height], &self.y);
            each_level!(i to root, L, N => {
                let column = &self.columns[i][..height];
                self.pulls[i] = dot(wide, so_far(self.pulls[i]), column, &self.y);
                for j in 0..if is_new { i + 1 } else { 0 } {
                    self.gram[i][j] = dot(wide, so_far(self.gram[i][j]), column, &self.columns[j]);
                    self.gram[j][i] = self.gram[i][j];
                }
            });
        }
        self.has_shared_gram = self.boxes.a.is_shared();
        self.trace = wide.zero();
        for i in 0..root.n() {
            self.trace = wide.add(self.trace, self.gram[i][i]);
        }
        let scale = wide.add_product(sq_y, self.trace, wide.splat(limits.sq_reach + 1.0));
        let unless = |is_fine, value| wide.select(is_fine, value, wide.splat(f64::NAN));
        let scale = unless(wide.less(scale, wide.splat(1e100)), scale);
        self.scale = unless(wide.less(wide.splat(1e-100), self.trace), scale);
        is_new
    }

    /// Loads up to `N` rows from `first` on. Returns how many to sum over, which for a fixed size includes
    /// the rows of zeros, so that the loops unroll.
    #[inline(always)]
    fn load_rows(&mut self, packet: Packet<W>, first: usize) -> usize {
        let height = N.min(self.boxes.a.rows - first);
        if L::IS_FIXED && height == N {
            self.gather_rows(packet, first, N);
        } else {
            stage!(self.wide, self.gather_rows(packet, first, height));
        }
        if L::IS_FIXED { N } else { height }
    }

    #[inline(always)]
    fn gather_rows(&mut self, packet: Packet<W>, first: usize, height: usize) {
        let (Boxes { a, y, .. }, n) = (self.boxes, self.root.n());
        if L::IS_FIXED && height < N && a.rows > N {
            (self.columns, self.y) = ([[self.wide.zero(); N]; N], [self.wide.zero(); N]);
        }
        let (y, y_stride) = y.entries();
        packet.gather(
            &y[first..],
            y_stride,
            height,
            #[inline(always)]
            |i, entries| self.y[i] = entries,
        );
        if self.has_shared_gram && a.rows <= N {
            return;
        }
        if a.is_by_rows {
            for i in 0..height {
                let row = &a.data[(first + i) * a.line_stride..];
                packet.gather(
                    row,
                    a.stride,
                    n,
                    #[inline(always)]
                    |j, entries| self.columns[j][i] = entries,
                );
            }
        } else {
            for (j, column) in self.columns[..n].iter_mut().enumerate() {
                let entries = &a.data[j * a.line_stride + first..];
                packet.gather(
                    entries,
                    a.stride,
                    height,
                    #[inline(always)]
                    |i, entries| column[i] = entries,
                );
            }
        }
    }

    /// Twice a bound on what the walk's rounding can add to the cost of any point in the box. The
    /// products and the factors are backward stable and x is bounded, so A's condition plays no part.
    #[inline(always)]
    pub fn margin(&self) -> W::Vector {
        let steps = (self.boxes.a.rows + 4 * self.root.n() + 16) as f64;
        self.wide.mul(self.scale, self.wide.splat(4.0 * steps * f64::EPSILON))
    }

    /// |y − Ax|², from A and y themselves.
    #[inline(always)]
    pub fn cost_of(&mut self, packet: Packet<W>, x: &[W::Vector; N]) -> W::Vector {
        let (wide, cost) = (self.wide, self.sum_squares::<false>(packet, x));
        if wide.bits(wide.less(cost, wide.mul(self.scale, wide.splat(LEAST_PLAIN_COST)))) == 0 {
            return cost;
        }
        stage!(wide, self.sum_squares::<true>(packet, x))
    }

    #[inline(always)]
    fn sum_squares<const IS_COMPENSATED: bool>(
        &mut self,
        packet: Packet<W>,
        x: &[W::Vector; N],
    ) -> W::Vector {
        let (wide, rows, mut sum) = (self.wide, self.boxes.a.rows, self.wide.zero());
        for first in (0..rows).step_by(N) {
            let height = N.min(rows - first);
            if rows > N {
                stage!(wide, self.gather_rows(packet, first, height));
            }
            for i in 0..if L::IS_FIXED && !IS_COMPENSATED { N } else { height } {
                let (mut residual, mut lost) = (self.y[i], wide.zero());
                for (column, &x) in self.columns[..self.root.n()].iter().zip(x) {
                    if IS_COMPENSATED {
                        (residual, lost) = subtract_exactly(wide, (residual, lost), column[i], x);
                    } else {
                        residual = wide.sub_product(residual, column[i], x);
                    }
                }
                let residual = if IS_COMPENSATED { wide.add(residual, lost) } else { residual };
                sum = wide.add_product(sum, residual, residual);
            }
        }
        sum
    }
}

/// `sum` plus the products of `a` and as many of `b`.
#[inline(always)]
fn dot<W: Wide>(wide: W, mut sum: W::Vector, a: &[W::Vector], b: &[W::Vector]) -> W::Vector {
    for (&a, &b) in a.iter().zip(b) {
        sum = wide.add_product(sum, a, b);
    }
    sum
}

/// Subtracts a·b from a sum, and adds what rounding loses to `lost` (Ogita, Rump and Oishi).
#[inline(always)]
fn subtract_exactly<W: Wide>(
    wide: W,
    (sum, lost): (W::Vector, W::Vector),
    a: W::Vector,
    b: W::Vector,
) -> (W::Vector, W::Vector) {
    let product = wide.mul(a, b);
    let difference = wide.sub(sum, product);
    let subtracted = wide.sub(sum, difference);
    let of_difference =
        wide.add(wide.sub(sum, wide.add(difference, subtracted)), wide.sub(subtracted, product));
    (difference, wide.add(lost, wide.add(of_difference, wide.sub_product(product, a, b))))
}
