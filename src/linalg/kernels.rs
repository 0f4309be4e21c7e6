//! Vector kernels. They work on whole quads, so their arguments are padded with zeros.

use super::isa::{Isa, Quad};

#[inline(always)]
pub fn quads(values: &[f64]) -> &[Quad] {
    values.as_chunks().0
}

#[inline(always)]
pub fn quads_mut(values: &mut [f64]) -> &mut [Quad] {
    values.as_chunks_mut().0
}

/// `sum += scale * x`, over the shorter of the two.
#[cfg_attr(feature = "std", inline(always))]
pub fn add_scaled<I: Isa>(isa: I, sum: &mut [f64], scale: f64, x: &[f64]) {
    let scale = isa.splat(scale);
    for (sum, &x) in quads_mut(sum).iter_mut().zip(quads(x)) {
        *sum = isa.store(isa.add_product(isa.load(*sum), scale, isa.load(x)));
    }
}

#[inline(always)]
pub fn dot<I: Isa>(isa: I, x: &[f64], y: &[f64]) -> f64 {
    let mut sum = isa.splat(0.0);
    for (&x, &y) in quads(x).iter().zip(quads(y)) {
        sum = isa.add_product(sum, isa.load(x), isa.load(y));
    }
    let sum = isa.store(sum);
    (sum[0] + sum[2]) + (sum[1] + sum[3])
}

/// The largest magnitude, ignoring NaN.
#[inline(always)]
pub fn max_abs(values: &[f64]) -> f64 {
    let larger = |a: f64, b: f64| if b > a { b } else { a };
    let mut max = [0.0; 4];
    for quad in quads(values) {
        max = core::array::from_fn(|lane| larger(max[lane], quad[lane].abs()));
    }
    larger(larger(max[0], max[2]), larger(max[1], max[3]))
}

/// Columns `written` and `read` of a matrix, which must differ.
#[inline(always)]
pub fn column_pair(
    data: &mut [f64],
    stride: usize,
    written: usize,
    read: usize,
) -> (&mut [f64], &mut [f64]) {
    let (head, tail) = data.split_at_mut(written.max(read) * stride);
    let (low, high) = (&mut head[written.min(read) * stride..][..stride], &mut tail[..stride]);
    if written < read { (low, high) } else { (high, low) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::isa::{Cpu, dispatch};
    use crate::linalg::scratch::padded;
    use std::vec::Vec;

    #[test]
    fn every_instruction_set_matches_plain_loops_at_every_size() {
        for len in 0..=64 {
            let wave = |rate: f64| -> Vec<f64> {
                (0..padded(len))
                    .map(|i| if i < len { (rate * i as f64).cos() } else { 0.0 })
                    .collect()
            };
            let (x, y) = (wave(0.7), wave(1.9));
            let [portable, native] = [Cpu::Portable, Cpu::detect()].map(|cpu| {
                let mut sum = y.clone();
                dispatch!(cpu, |isa| add_scaled(isa, &mut sum, 0.3, &x));
                let error = dispatch!(cpu, |isa| isa.product_error(0.1 * len as f64, 0.3));
                (sum, dispatch!(cpu, |isa| dot(isa, &x, &y)), error)
            });
            assert_eq!(portable, native);
            assert!(portable.0.iter().zip(&x).zip(&y).all(|((s, x), y)| *s == y + 0.3 * x));
            let plain: f64 = x.iter().zip(&y).map(|(x, y)| x * y).sum();
            assert!((portable.1 - plain).abs() < 1e-13);
        }
    }
}
