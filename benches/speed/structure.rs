//! Boxes with structure, at a limit of a million nodes.

use crate::support::random::Random;
use crate::support::structure_cases::STRUCTURED_KINDS;
use crate::timing::{Timings, print_heading, seconds_of};
use ilsq::{Context, Outcome};

const SEEDS: u64 = 10;

pub fn run() {
    print_heading(&["kind", "proved of 10", "most nodes", "mean ms", "median", "worst"]);
    let mut context = Context::new();
    context.set_node_limit(1_000_000).expect("positive");
    for (name, kind) in STRUCTURED_KINDS {
        let (mut timings, mut proved, mut nodes) = (Timings::default(), 0, 0);
        timings.add_pass((0..SEEDS).map(|seed| {
            let case = kind(&mut Random::new(seed));
            let seconds = seconds_of(|| {
                proved += u32::from(case.solve(&mut context, 1).outcome == Outcome::Complete)
            });
            nodes = nodes.max(context.report().nodes);
            seconds
        }));
        println!("| {name} | {proved} | {nodes} | {} |", timings.cells(1e-3));
    }
}
