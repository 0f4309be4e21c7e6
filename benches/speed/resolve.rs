//! The whole decision beside the solve alone, on real epochs with n ≥ 24 that are fixed whole.

use crate::support::recorded::load;
use crate::support::sky::{Epoch, FloatModel};
use crate::support::{Matrix, Vector, field};
use crate::timing::{Timings, print_heading, seconds_of};
use ilsq::{Context, Decision};

const PASSES: usize = 9;

fn without_position(set: &str) -> Option<Vec<Epoch>> {
    let none = || Matrix::zeros(0, 0);
    let epoch = |w, x_hat| Epoch {
        model: FloatModel { w, q_b: none(), q_bx: none(), joint: none() },
        x_hat,
        b_hat: Vector::zeros(0),
    };
    Some(load(set)?.into_iter().map(|it| epoch(it.w, it.x_hat)).collect())
}

fn with_position(file: &str) -> Option<Vec<Epoch>> {
    Some(field::load(file)?.into_iter().map(|it| it.epoch).collect())
}

pub fn run() {
    print_heading(&[
        "set",
        "real parameters",
        "epochs",
        "resolve µs",
        "solve µs",
        "ratio",
        "worst ratio",
    ]);
    let plain = ["multi_dual", "multi_triple", "multi_triple_filtered", "multi_triple_iono"]
        .map(|set| (set, without_position(set)));
    let placed = ["car_2f_inst", "car_2f_cont", "roof_2f_cont", "urban_3f_inst"]
        .map(|set| (set, with_position(set)));
    let mut context = Context::new();
    for (set, epochs) in plain.into_iter().chain(placed) {
        let Some(mut epochs) = epochs else { continue };
        epochs.retain(|it| {
            it.x_hat.len() >= 24
                && context.resolve(it.float()).expect("resolved").decision == Decision::Fixed
        });
        let Some(parameters) = epochs.first().map(|it| it.b_hat.len()) else { continue };
        let (mut whole, mut alone) = (Timings::default(), Timings::default());
        for _ in 0..PASSES {
            whole.add_pass(epochs.iter().map(|it| seconds_of(|| context.resolve(it.float()))));
            alone.add_pass(
                epochs
                    .iter()
                    .map(|it| seconds_of(|| context.solve_quadratic(&it.model.w, &it.x_hat, 2))),
            );
        }
        let worst =
            whole.typical().iter().zip(alone.typical()).map(|(a, b)| a / b).fold(0.0, f64::max);
        let [whole, alone] = [whole, alone].map(|it| 1e6 * it.mean());
        println!(
            "| {set} | {parameters} | {} | {whole:.1} | {alone:.1} | {:.2} | {worst:.2} |",
            epochs.len(),
            whole / alone
        );
    }
}
