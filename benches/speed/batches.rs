//! The batch calls, beside a textbook sphere decoder and beside a loop of single calls.

use crate::support::box_cases::mimo;
use crate::support::c_abi::*;
use crate::support::random::Random;
use crate::support::recorded::load;
use crate::timing::{Timings, geometric_mean, print_heading, seconds_of};
use crate::yardsticks::SphereDecoder;
use std::ptr::null_mut;

const PASSES: usize = 7;

/// Antennas, values on an axis, and the decibels at which 1% of the vectors are wrong.
const LINKS: [(usize, usize, f64); 4] = [(2, 4, 24.2), (4, 4, 21.3), (4, 8, 28.2), (8, 4, 19.7)];

/// The seconds of each of two contestants.
fn race(mut contestants: [&mut dyn FnMut(); 2]) -> [f64; 2] {
    let mut timings = [Timings::default(), Timings::default()];
    for _ in 0..PASSES {
        for (run, timings) in contestants.iter_mut().zip(&mut timings) {
            timings.add_pass([seconds_of(run)].into_iter());
        }
    }
    timings.map(|it| it.mean())
}

struct Link {
    n: usize,
    side: usize,
    a: Vec<f64>,
    y: Vec<f64>,
    /// Of a complex sample.
    noise_variance: f64,
}

impl Link {
    /// With `one_channel`, each run of that many problems has one A.
    fn new(
        (antennas, side, decibels): (usize, usize, f64),
        problems: usize,
        one_channel: usize,
    ) -> Self {
        let (mut random, n, mut a, mut y) = (Random::new(1), 2 * antennas, vec![], vec![]);
        let noise_variance = (n * (side * side - 1)) as f64 / 6.0 / 10_f64.powf(decibels / 10.0);
        for _ in 0..problems / one_channel {
            let channel = mimo(antennas, side, decibels, &mut random).a;
            a.extend(&channel);
            for _ in 0..one_channel {
                let sent = random.vector(n).map(|_| random.size(0, side - 1) as f64);
                y.extend(&(&channel * sent + random.vector(n) * (noise_variance / 2.0).sqrt()));
            }
        }
        Self { n, side, a, y, noise_variance }
    }

    /// Our seconds and the textbook's, for calls of so many problems each.
    fn hard(&self, decoder: &SphereDecoder, problems: usize) -> [f64; 2] {
        let Self { n, side, a, y, .. } = self;
        let (lower, upper, is_shared) =
            (vec![0.0; *n], vec![(side - 1) as f64; *n], a.len() < y.len() * n);
        let calls =
            || y.chunks(problems * n).zip(a.chunks(if is_shared { n * n } else { a.len() }));
        let [(mut ours, mut our_norms), (mut theirs, mut their_norms)] =
            [(); 2].map(|()| (vec![0.0; problems * n], vec![0.0; problems]));
        let textbook = if is_shared { decoder.hard_with_one_channel } else { decoder.hard };
        // SAFETY: every buffer has the size that its function documents.
        let seconds = race([
            &mut || {
                calls().for_each(|(y, a)| unsafe {
                    let (stride, x, sq_norms) = (
                        if is_shared { 0 } else { n * n },
                        ours.as_mut_ptr(),
                        our_norms.as_mut_ptr(),
                    );
                    let status = ilsq_solve_box_batch(
                        null_mut(),
                        *n,
                        *n,
                        problems,
                        a.as_ptr(),
                        *n,
                        stride,
                        y.as_ptr(),
                        *n,
                        lower.as_ptr(),
                        upper.as_ptr(),
                        x,
                        sq_norms,
                        null_mut(),
                    );
                    assert_eq!(status, 0);
                })
            },
            &mut || {
                calls().for_each(|(y, a)| unsafe {
                    textbook(
                        *n as i32,
                        *n as i32,
                        *side as i32,
                        problems,
                        a.as_ptr(),
                        y.as_ptr(),
                        theirs.as_mut_ptr(),
                        their_norms.as_mut_ptr(),
                    )
                })
            },
        ]);
        assert_eq!(ours, theirs);
        seconds
    }

    fn soft(&self, decoder: &SphereDecoder, problems: usize, clip: f64) -> [f64; 2] {
        let (Self { n, side, a, y, .. }, bits) = (self, self.side.ilog2() as usize);
        let (lower, upper) = (vec![0.0; *n], vec![(side - 1) as f64; *n]);
        let with_bit =
            |bit: usize| (0..*side as u32).map(|x| ((x ^ x >> 1) >> bit & 1) << x).sum::<u32>();
        let sets: Vec<u32> = (0..bits).flat_map(|bit| [!with_bit(bit), with_bit(bit)]).collect();
        let (mut costs, mut ratios) =
            (vec![0.0; problems * n * 2 * bits], vec![0.0; problems * n * bits]);
        // SAFETY: every buffer has the size that its function documents.
        let seconds = race([
            &mut || unsafe {
                let status = ilsq_box_costs_batch(
                    null_mut(),
                    *n,
                    *n,
                    problems,
                    a.as_ptr(),
                    *n,
                    n * n,
                    y.as_ptr(),
                    *n,
                    lower.as_ptr(),
                    upper.as_ptr(),
                    sets.len(),
                    sets.as_ptr(),
                    clip,
                    costs.as_mut_ptr(),
                    null_mut(),
                );
                assert_eq!(status, 0);
            },
            &mut || unsafe {
                (decoder.soft)(
                    *n as i32,
                    *n as i32,
                    bits as i32,
                    problems,
                    a.as_ptr(),
                    0,
                    y.as_ptr(),
                    clip,
                    ratios.as_mut_ptr(),
                )
            },
        ]);
        assert!(
            costs
                .chunks(2)
                .zip(ratios)
                .all(|(costs, ratio)| (costs[1] - costs[0] - ratio).abs() < 1e-8)
        );
        seconds
    }
}

fn beside_the_textbook(decoder: &SphereDecoder) {
    print_heading(&[
        "link",
        "dB",
        "hard, an H each",
        "hard, one H",
        "soft, clip 8 N₀",
        "soft, no clip",
    ]);
    let mut ratios = Vec::new();
    for link @ (antennas, side, decibels) in LINKS {
        let (problems, few) = if antennas < 8 { (16384, 4096) } else { (4096, 256) };
        let (each, shared) = (Link::new(link, problems, 1), Link::new(link, 4 * problems, 256));
        let cells = [
            (each.hard(decoder, problems), problems),
            (shared.hard(decoder, 256), 4 * problems),
            (each.soft(decoder, 4 * few, 8.0 * each.noise_variance), 4 * few),
            (each.soft(decoder, few, f64::INFINITY), few),
        ];
        ratios.extend(cells.map(|([ours, theirs], _)| theirs / ours));
        let cells = cells.map(|([ours, theirs], problems)| {
            format!("{:.3} µs, {:.1}×", 1e6 * ours / problems as f64, theirs / ours)
        });
        println!(
            "| {antennas}×{antennas} {}-QAM | {decibels} | {} |",
            side * side,
            cells.join(" | ")
        );
    }
    println!("\nGeometric mean: {:.1}", geometric_mean(&ratios));
}

fn beside_a_loop() {
    const PROBLEMS: usize = 4096;
    print_heading(&["one W of", "n", "batch µs", "loop µs", "ratio"]);
    for set in ["gps_l1", "gps_dual", "multi_l1", "multi_dual", "multi_triple"] {
        let Some(epochs) = load(set) else { continue };
        let w = &epochs.iter().max_by_key(|it| it.w.nrows()).expect("some").w;
        let (n, mut random, mut context) = (w.nrows(), Random::new(1), null_mut());
        let x_hat: Vec<f64> =
            (0..PROBLEMS).flat_map(|_| random.noise(w).as_slice().to_vec()).collect();
        let [(mut all, mut all_norms), (mut each, mut each_norms)] =
            [(); 2].map(|()| (vec![0.0; 2 * n * PROBLEMS], vec![0.0; 2 * PROBLEMS]));
        // SAFETY: every buffer has the size that its function documents.
        let [batch, single] = unsafe {
            assert_eq!(ilsq_context_create(0, &mut context), 0);
            race([
                &mut || {
                    assert_eq!(
                        ilsq_solve_quadratic_batch(
                            context,
                            n,
                            PROBLEMS,
                            w.as_ptr(),
                            n,
                            x_hat.as_ptr(),
                            n,
                            2,
                            all.as_mut_ptr(),
                            all_norms.as_mut_ptr(),
                            null_mut()
                        ),
                        0
                    )
                },
                &mut || {
                    for (x_hat, x) in x_hat.chunks(n).zip(each.chunks_mut(2 * n)) {
                        assert_eq!(
                            ilsq_solve_quadratic(
                                context,
                                n,
                                w.as_ptr(),
                                n,
                                x_hat.as_ptr(),
                                2,
                                x.as_mut_ptr(),
                                each_norms.as_mut_ptr()
                            ),
                            0
                        );
                    }
                },
            ])
        };
        // SAFETY: the context was made above.
        unsafe { ilsq_context_free(context) };
        assert_eq!(all, each);
        let [ours, theirs] = [batch, single].map(|seconds| 1e6 * seconds / PROBLEMS as f64);
        println!("| {set} | {n} | {ours:.2} | {theirs:.2} | {:.1} |", single / batch);
    }
}

pub fn run() {
    if let Some(decoder) = SphereDecoder::load() {
        beside_the_textbook(&decoder);
    }
    beside_a_loop();
}
