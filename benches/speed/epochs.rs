//! Whole `lambda()` calls for two candidates, ours beside RTKLIB's.

use crate::support::c_abi::{Lambda, ilsq_lambda, two_candidates};
use crate::support::peers::Rtklib;
use crate::support::plot::{Panel, draw};
use crate::support::random::Random;
use crate::support::recorded::{REAL_SETS, load};
use crate::support::sky::Sky;
use crate::support::{Matrix, Vector, field};
use crate::timing::{Timings, geometric_mean, seconds_of};
use crate::yardsticks::band_prototype;
use std::collections::BTreeMap;

const PASSES: usize = 9;

struct Set {
    name: String,
    is_real: bool,
    problems: Vec<(Matrix, Vector)>,
    ours: Timings,
    theirs: Timings,
    /// Empty unless the prototype of the band path solves every problem of the set.
    prototype: Timings,
}

impl Set {
    fn new(name: String, is_real: bool, problems: Vec<(Matrix, Vector)>) -> Self {
        let [ours, theirs, prototype] = [(); 3].map(|()| Timings::default());
        Self { name, is_real, problems, ours, theirs, prototype }
    }

    fn sizes(&self) -> (usize, usize) {
        let sizes = self.problems.iter().map(|(w, _)| w.nrows());
        (sizes.clone().min().unwrap_or(0), sizes.max().unwrap_or(0))
    }

    fn over_prototype(&self) -> Option<f64> {
        Some(self.ours.mean() / self.prototype.mean()).filter(|ratio| ratio.is_finite())
    }

    fn ratio(&self) -> f64 {
        self.theirs.mean() / self.ours.mean()
    }
}

fn sets() -> Vec<Set> {
    let real = REAL_SETS.into_iter().filter_map(|name| {
        Some(Set::new(
            name.into(),
            true,
            load(name)?.into_iter().map(|it| (it.w, it.x_hat)).collect(),
        ))
    });
    let urban = ["urban_3f_inst", "urban_3f_cont"].into_iter().filter_map(|name| {
        let epochs = field::load(name)?.into_iter().map(|it| (it.epoch.model.w, it.epoch.x_hat));
        Some(Set::new(name.into(), true, epochs.collect()))
    });
    let mut random = Random::new(1);
    let skies = [(8, 1, 0.0), (11, 2, 0.0), (16, 2, 0.0), (14, 3, 0.02), (21, 3, 0.0)];
    let simulated = skies.map(|(satellites, frequencies, ionosphere_sigma)| {
        let sky = Sky { ionosphere_sigma, ..Sky::typical(satellites, frequencies) };
        let name = format!("simulated_{satellites}x{frequencies}");
        Set::new(name, false, (0..200).map(|_| sky.epoch(&mut random)).collect())
    });
    real.chain(urban).chain(simulated).collect()
}

fn pass(lambda: Lambda, problems: &[(Matrix, Vector)]) -> impl Iterator<Item = f64> {
    let (mut points, mut sq_norms) = ([0.0; 2 * 64], [0.0; 2]);
    problems.iter().map(move |(w, x_hat)| {
        let n = x_hat.len();
        assert!(2 * n <= points.len());
        // SAFETY: every buffer is as large as lambda() documents.
        seconds_of(|| unsafe {
            lambda(
                n as i32,
                2,
                x_hat.as_ptr(),
                w.as_ptr(),
                points.as_mut_ptr(),
                sq_norms.as_mut_ptr(),
            )
        })
    })
}

/// The mean time of the real problems of each size.
fn plot(sets: &[Set]) {
    let line = |timings: fn(&Set) -> &Timings| {
        let mut by_size: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for set in sets.iter().filter(|set| set.is_real) {
            for ((w, _), seconds) in set.problems.iter().zip(timings(set).typical()) {
                by_size.entry(w.nrows()).or_default().push(seconds * 1e6);
            }
        }
        by_size
            .iter()
            .map(|(&n, times)| (n as f64, times.iter().sum::<f64>() / times.len() as f64))
            .collect()
    };
    let series =
        vec![("RTKLIB".into(), line(|set| &set.theirs)), ("ilsq".into(), line(|set| &set.ours))];
    let title = "One lambda() call for two candidates, on real epochs".into();
    draw(
        "speed",
        1,
        &[Panel { title, x_label: "ambiguities".into(), y_label: "mean µs".into(), series }],
    );
}

pub fn run() {
    let Some(rtklib) = Rtklib::load() else { return };
    let mut sets = sets();
    for (w, x_hat) in sets.iter().flat_map(|set| &set.problems) {
        let (ours, _) = two_candidates(ilsq_lambda, w, x_hat).expect("proved optimal");
        if let Ok((theirs, _)) = two_candidates(rtklib.lambda, w, x_hat) {
            assert_eq!(ours, theirs.map(f64::round));
        }
    }
    let prototypes: Vec<Option<Lambda>> = {
        let prototype = band_prototype();
        let solves = |set: &Set, it: Lambda| {
            set.problems.iter().all(|(w, x_hat)| two_candidates(it, w, x_hat).is_ok())
        };
        sets.iter().map(|set| prototype.filter(|&it| solves(set, it))).collect()
    };
    for _ in 0..PASSES {
        for (set, prototype) in sets.iter_mut().zip(&prototypes) {
            set.theirs.add_pass(pass(rtklib.lambda, &set.problems));
            set.ours.add_pass(pass(ilsq_lambda, &set.problems));
            if let Some(prototype) = *prototype {
                // The peer runs in between again, so that both start from a cold cache and predictor.
                set.theirs.add_pass(pass(rtklib.lambda, &set.problems));
                set.prototype.add_pass(pass(prototype, &set.problems));
            }
        }
    }

    println!(
        "\n| set | n | ilsq mean µs | median | worst | RTKLIB mean µs | median | worst | ratio | ilsq / prototype |"
    );
    println!("{}|", "| --- ".repeat(10));
    for set in &sets {
        let ((least, most), [ours, theirs]) =
            (set.sizes(), [&set.ours, &set.theirs].map(|times| times.cells(1e-6)));
        let beside = set.over_prototype().map_or("".into(), |ratio| format!("{ratio:.2}"));
        println!(
            "| {} | {least}–{most} | {ours} | {theirs} | {:.1} | {beside} |",
            set.name,
            set.ratio()
        );
    }
    if std::env::args().any(|word| word == "plot") {
        plot(&sets);
    }
    let ratios = |from_n: usize| -> Vec<f64> {
        sets.iter().filter(|set| set.is_real && set.sizes().0 >= from_n).map(Set::ratio).collect()
    };
    if ratios(0).is_empty() {
        return;
    }
    let [all, large] = [0, 34].map(|from_n| geometric_mean(&ratios(from_n)));
    println!("\nGeometric mean of the real sets: {all:.1}; of those with n ≥ 34: {large:.1}");
    let first = &sets[..REAL_SETS.len()];
    let beside: Vec<f64> = first.iter().filter_map(Set::over_prototype).collect();
    let ratios: Vec<f64> = first.iter().map(Set::ratio).collect();
    println!(
        "Of the first seven: {:.1}, and {:.2} of the prototype's time",
        geometric_mean(&ratios),
        geometric_mean(&beside)
    );
}
