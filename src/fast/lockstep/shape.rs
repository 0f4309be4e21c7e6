//! The number of unknowns, known when compiling for the commonest sizes and at run time for the others.

use crate::problem::region::Region;

/// The most unknowns of a box that the lanes take.
pub const LARGEST: usize = 16;

/// A level of the tree. The root has index n − 1 and the leaves index 0, so the root also gives the
/// size of the problem.
pub trait Level: Copy {
    /// Whether the index is a constant, so that the loops and the levels below can be unrolled.
    const IS_FIXED: bool;
    /// Whether it is known when compiling that there is no level below.
    const IS_LEAF: bool;
    type Below: Level;

    fn index(self) -> usize;
    fn below_if_any(self) -> Option<Self::Below>;

    /// The number of unknowns, if this is the root.
    #[inline(always)]
    fn n(self) -> usize {
        self.index() + 1
    }
}

impl Level for usize {
    const IS_FIXED: bool = false;
    const IS_LEAF: bool = false;
    type Below = Self;

    /// The remainder changes nothing, but lets the compiler drop bounds checks.
    #[inline(always)]
    fn index(self) -> usize {
        self % LARGEST
    }

    #[inline(always)]
    fn below_if_any(self) -> Option<Self> {
        self.checked_sub(1)
    }
}

#[derive(Clone, Copy)]
pub struct Fixed<const INDEX: usize>;

macro_rules! fixed_levels {
    ($($index:literal above $below:ty),*) => {$(
        impl Level for Fixed<$index> {
            const IS_FIXED: bool = true;
            const IS_LEAF: bool = $index == 0;
            type Below = $below;

            #[inline(always)]
            fn index(self) -> usize {
                $index
            }

            #[inline(always)]
            fn below_if_any(self) -> Option<$below> {
                (!Self::IS_LEAF).then_some(Fixed)
            }
        }
    )*};
}
fixed_levels!(
    0 above Fixed<0>, 1 above Fixed<0>, 2 above Fixed<1>, 3 above Fixed<2>,
    4 above Fixed<3>, 5 above Fixed<4>, 6 above Fixed<5>, 7 above Fixed<6>
);

/// Evaluates `body` with the `root` of n levels, and a constant `N` of at least n. Does nothing if the
/// lanes cannot take so many.
macro_rules! with_root {
    ($n:expr, |$root:ident, $capacity:ident| $body:expr) => {{
        use $crate::fast::lockstep::shape::{Fixed, LARGEST};
        match $n {
            4 => $crate::fast::lockstep::shape::with_root!(@ $root = Fixed::<3>, $capacity = 4, $body),
            8 => $crate::fast::lockstep::shape::with_root!(@ $root = Fixed::<7>, $capacity = 8, $body),
            n @ 1..=LARGEST => $crate::fast::lockstep::shape::with_root!(@ $root = n - 1, $capacity = LARGEST, $body),
            _ => {}
        }
    }};
    (@ $root:ident = $level:expr, $capacity:ident = $size:expr, $body:expr) => {{
        const $capacity: usize = $size;
        let $root = $level;
        $body
    }};
}
pub(super) use with_root;

/// Runs `body` for each level up to the `root`, whose type is `L`, unrolled if that is fixed. The
/// compiler unrolls loops within it, but not a whole triangle of them.
macro_rules! each_level {
    ($k:ident to $root:expr, $L:ty, $N:expr => $body:block) => {
        if <$L>::IS_FIXED {
            $crate::linalg::wide::unroll!($k in 0..(if <$L>::IS_FIXED { $N } else { 0 }) => $body)
        } else {
            for $k in 0..$root.n() $body
        }
    };
}
pub(super) use each_level;

/// A box whose bounds are finite.
#[derive(Clone, Copy)]
pub struct Limits {
    pub lower: [f64; LARGEST],
    pub upper: [f64; LARGEST],
    /// Whether all unknowns have the same bounds.
    pub are_alike: bool,
    /// The largest number of values that any unknown can take.
    pub most_values: f64,
    /// The largest |x|² in the box.
    pub sq_reach: f64,
}

impl Limits {
    /// Returns nothing for a box so wide or far that rounding would blur the search.
    pub fn new(region: Region, n: usize) -> Option<Self> {
        let (lower, upper) = ([0.0; _], [0.0; _]);
        let mut it = Self { lower, upper, are_alike: true, most_values: 1.0, sq_reach: 0.0 };
        for j in 0..n.min(LARGEST) {
            let (lower, upper) = region.limits(j);
            (it.lower[j], it.upper[j]) = (lower, upper);
            it.are_alike &= (lower, upper) == region.limits(0);
            it.most_values = it.most_values.max(upper - lower + 1.0);
            it.sq_reach += (lower * lower).max(upper * upper);
        }
        (it.sq_reach < 1e7).then_some(it)
    }

    #[inline(always)]
    pub fn values(&self, unknown: usize) -> usize {
        (self.upper[unknown] - self.lower[unknown]) as usize + 1
    }
}
