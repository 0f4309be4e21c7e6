//! Merging the points of two searches.

use super::points::Points;
use crate::for_tests::in_call;
use crate::linalg::factor::{Factor, Form};
use crate::search::best::Best;
use crate::search::order::ZigZag;
use crate::search::tree::Tree;
use std::collections::BTreeSet;

/// Each search finds all the corners of a cube around its centre, and rounds their norms its own
/// way. The list has room for more, so a point that is not recognized stays in it twice.
#[test]
fn thousands_of_tied_points_that_are_found_again_are_listed_once() {
    let (n, corners, count) = (12, 1 << 12, 6000);
    in_call(1 << 22, |call, mut scratch| {
        let mut points = Points::new(n, count, &mut scratch).unwrap();
        for weight in [1.0, 1.0, 1.0 - 1e-14, 1.0 + 1e-14] {
            let mut scratch = scratch.nested();
            let mut factor = Factor::new(n, &mut scratch).unwrap();
            factor.fill(|_, _| 0.0, |_| weight);
            let mut best = Best::new(n, count, &mut scratch).unwrap();
            best.reset(n as f64 / 4.0 + 1.0, 0.0);
            let mut scratch = scratch.nested();
            let tree = Tree::new(call.cpu, Form::Standard, &factor, 0..n, |_| 0.5, &mut scratch);
            assert!(tree.unwrap().enumerate(&mut ZigZag, &mut best, u64::MAX));
            best.sort();
            points.merge(&mut best);

            let integers = |rank| points.point(rank).iter().map(|&x| x as i64).collect::<Vec<_>>();
            let distinct: BTreeSet<_> = (0..points.found).map(integers).collect();
            assert_eq!((points.found, distinct.len()), (corners, corners));
        }
    });
}
