//! The parts of a matrix against a transitive closure, and the orders of shuffled bands.

use super::pattern::{Parts, narrow_order};
use crate::for_tests::families::permutation;
use crate::for_tests::random::Random;
use crate::for_tests::viterbi::band;
use crate::for_tests::{AMPLE_BYTES, Matrix, in_call, view_of};

#[test]
fn columns_are_in_one_part_exactly_if_a_chain_of_rows_joins_them() {
    for seed in 0..500 {
        let mut random = Random::new(seed);
        let (m, n, rarity) = (random.size(1, 16), random.size(1, 16), random.size(2, 14));
        let a = Matrix::from_fn(m, n, |_, _| f64::from(random.size(0, rarity) == 0));
        let chains = (a.tr_mul(&a) + Matrix::identity(n, n)).pow(n as u32);
        let first_joined = |j: usize| (0..n).find(|&k| chains[(k, j)] > 0.0).unwrap();
        let of_column: Vec<usize> = (0..n).map(first_joined).collect();
        let of_row: Vec<Option<usize>> =
            (0..m).map(|i| (0..n).find(|&j| a[(i, j)] != 0.0).map(first_joined)).collect();
        in_call(AMPLE_BYTES, |_, mut scratch| {
            let parts = Parts::new(view_of(&a), &mut scratch).unwrap();
            assert_eq!((parts.of_column, parts.of_row), (&of_column[..], &of_row[..]), "{a}");
            let (mut columns, mut rows) = (0, 0);
            for part in parts.names() {
                assert!(parts.columns(part).all(|j| of_column[j] == part));
                assert!(parts.rows(part).all(|i| of_row[i] == Some(part)));
                columns += parts.columns(part).count();
                rows += parts.rows(part).count();
            }
            assert_eq!((columns, rows), (n, of_row.iter().flatten().count()));
        });
    }
}

/// The most rows that are open at once in the order that `narrow_order` gives.
fn narrowed_width(a: &Matrix) -> usize {
    let mut order = vec![0; a.ncols()];
    let width =
        in_call(AMPLE_BYTES, |_, scratch| narrow_order(view_of(a), &mut order, scratch)).unwrap();
    assert!((0..a.ncols() as u32).all(|j| order.contains(&j)));
    let touches = |i: usize, columns: &[u32]| columns.iter().any(|&j| a[(i, j as usize)] != 0.0);
    let open_after = |k: usize| {
        (0..a.nrows()).filter(|&i| touches(i, &order[..k]) && touches(i, &order[k..])).count()
    };
    // The sweep has only this many places for open rows, so it must be the true number.
    assert_eq!((0..a.ncols()).map(open_after).max(), Some(width));
    width
}

#[test]
fn a_shuffled_band_gets_an_order_about_as_narrow_as_its_own() {
    let channels: [&[f64]; 7] = [
        &[1.0, -1.0],
        &[1.0, 2.0, 1.0],
        &[1.0; 5],
        &[1.0, 0.0, 1.0],
        &[1.0, 1.0, 0.0, 1.0],
        &[1.0, 0.0, 1.0, 0.0, 0.0, 1.0],
        &[1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
    ];
    for taps in channels {
        let mut widths = Vec::new();
        for seed in 0..20 {
            let mut random = Random::new(seed);
            let a = band(taps, random.size(30, 120));
            assert!(narrowed_width(&a) < taps.len());
            let a = a.select_rows(&permutation(a.nrows(), &mut random));
            widths.push(narrowed_width(&a.select_columns(&permutation(a.ncols(), &mut random))));
        }
        // With gaps between the taps, a column's neighbours say less about its place.
        let own = taps.len() - 1;
        let most = if taps.contains(&0.0) { own + own / 2 } else { own };
        assert!(widths.iter().all(|&width| width <= most), "{taps:?}: {widths:?}");
    }
}
