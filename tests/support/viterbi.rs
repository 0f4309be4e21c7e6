//! A reference for bands that shares nothing with the library: Viterbi's algorithm on a full table.

use super::Matrix;

/// The matrix that convolves `n` unknowns with the `taps`.
pub fn band(taps: &[f64], n: usize) -> Matrix {
    let tap = |i: usize, j: usize| i.checked_sub(j).and_then(|delay| taps.get(delay));
    Matrix::from_fn(n + taps.len() - 1, n, |i, j| tap(i, j).copied().unwrap_or(0.0))
}

/// The `count` least values of |y − band·x|² over the x in 0 to `largest`.
///
/// A state's digits are the latest unknowns, the newest lowest. Those before the first and after
/// the last are zero, so every path starts and ends in state 0.
pub fn least_costs(taps: &[f64], y: &[f64], largest: usize, count: usize) -> Vec<f64> {
    let (base, memory) = (largest + 1, taps.len() - 1);
    let states = base.pow(memory as u32);
    let digit = |state: usize, place: usize| (state / base.pow(place as u32) % base) as f64;
    let echoes: Vec<f64> =
        (0..states).map(|state| (0..memory).map(|k| taps[k + 1] * digit(state, k)).sum()).collect();
    let mut costs = vec![f64::INFINITY; states * count];
    costs[0] = 0.0;
    for (i, sample) in y.iter().enumerate() {
        let values = if i + memory < y.len() { base } else { 1 };
        let mut next = vec![f64::INFINITY; costs.len()];
        for (state, paths) in costs.chunks(count).enumerate() {
            let successors = next[state * base % states * count..].chunks_mut(count);
            for (value, kept) in successors.take(values).enumerate() {
                let step = (sample - echoes[state] - taps[0] * value as f64).powi(2);
                for cost in paths.iter().map(|cost| cost + step) {
                    if cost < kept[count - 1] {
                        kept[count - 1] = cost;
                        kept.sort_by(f64::total_cmp);
                    }
                }
            }
        }
        costs = next;
    }
    costs[..count].to_vec()
}
