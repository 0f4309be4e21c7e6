//! Section 5.3: LLL against CLLL under an ellipsoid constraint, with ilsq's default beside them.

use crate::support::plot::{Panel, draw};
use crate::support::random::Random;
use crate::support::thesis_cases::{EllipsoidCase, ellipsoid_case};
use ilsq::{Context, Outcome, Reduction, Region, Search};

const RUNS: usize = 20;
const NODE_LIMIT: u64 = 20_000_000;
const SIGMAS: [f64; 5] = [0.5, 1.0, 2.0, 4.0, 10.0];

/// The reduction and the search, with SEARCH-EILS as printed for the first two.
const METHODS: [(&str, Reduction, Search); 3] = [
    ("LLL", Reduction::Lll, Search::SchnorrEuchner),
    ("CLLL", Reduction::Clll, Search::SchnorrEuchner),
    ("default", Reduction::Default, Search::Default),
];

fn problems(n: usize, range: i32, sigma: f64) -> impl Iterator<Item = EllipsoidCase> {
    let mut random = Random::new(n as u64);
    (0..RUNS).map(move |_| ellipsoid_case(n, range, sigma, &mut random))
}

/// Each run's nodes.
fn nodes(method: usize, n: usize, range: i32, sigma: f64) -> Vec<f64> {
    let (mut context, (_, reduction, search)) = (Context::new(), METHODS[method]);
    context.set_reduction(reduction);
    context.set_search(search);
    context.set_node_limit(NODE_LIMIT).expect("positive");
    let solve = |EllipsoidCase { a, y, alpha }| {
        let outcome = context.solve_ellipsoid(&a, &y, alpha, 1).expect("solved").outcome;
        assert!(matches!(outcome, Outcome::Complete | Outcome::NodeLimit));
        context.report().nodes as f64
    };
    problems(n, range, sigma).map(solve).collect()
}

fn mean(nodes: &[f64]) -> f64 {
    nodes.iter().sum::<f64>() / RUNS as f64
}

/// The mean, marked if the limit cut a run short.
fn describe(nodes: &[f64]) -> String {
    let cut_short = nodes.iter().any(|&nodes| nodes >= NODE_LIMIT as f64);
    format!("{}{:.0}", if cut_short { "over " } else { "" }, mean(nodes))
}

/// The mean of β at the first feasible point over β at the solution, for n = 5.
fn babai_ratio(reduction: Reduction, sigma: f64) -> f64 {
    let mut context = Context::new();
    let ratios = problems(5, 5, sigma).map(|EllipsoidCase { a, y, alpha }| {
        let region = Region::Ellipsoid { alpha };
        let reduced = context.reduce_standard(reduction, &a, Some(&y), region).expect("reduced");
        let mut search = |limit| {
            context.set_node_limit(limit).expect("positive");
            context
                .search_standard(Search::SchnorrEuchner, &reduced.r, &reduced.y_bar, region, 1)
                .expect("searched")
        };
        // Until the search meets a feasible point it returns the origin.
        let first = (1..)
            .map(&mut search)
            .find(|it| it.points.amax() > 0.0 || it.outcome == Outcome::Complete);
        first.expect("found").sq_norms[0] / search(NODE_LIMIT).sq_norms[0]
    });
    ratios.sum::<f64>() / RUNS as f64
}

pub fn run() {
    let sizes: [&[usize]; 5] = [
        &[5, 10, 15, 20, 25, 30],
        &[5, 10, 15, 20, 25],
        &[5, 7, 9, 11, 13, 15],
        &[5, 6, 7, 8, 9, 10],
        &[4, 5, 6, 7, 8],
    ];
    let mut panels: Vec<Panel> = (SIGMAS.into_iter().zip(sizes))
        .map(|(sigma, sizes)| Panel {
            title: format!("σ = {sigma}"),
            x_label: "n".into(),
            y_label: "mean nodes".into(),
            series: (0..3)
                .map(|k| {
                    (
                        METHODS[k].0.into(),
                        sizes.iter().map(|&n| (n as f64, mean(&nodes(k, n, 5, sigma)))).collect(),
                    )
                })
                .collect(),
        })
        .collect();
    let ratios = |&(name, reduction, _): &(&str, Reduction, Search)| {
        (name.into(), SIGMAS.map(|sigma| (sigma, babai_ratio(reduction, sigma))).into())
    };
    let (title, x_label, y_label) =
        ("Babai ratio, n = 5".into(), "σ".into(), "first over best".into());
    panels.push(Panel {
        title,
        x_label,
        y_label,
        series: METHODS[..2].iter().map(ratios).collect(),
    });
    draw("ellipsoid", 3, &panels);

    println!(
        "\n| n | σ | x within | LLL nodes | CLLL nodes | LLL / CLLL | in the best run | default nodes |\n{}|",
        "| --- ".repeat(8)
    );
    let ranges = [1, 2, 5, 20, 100].map(|range| (7, 10.0, range));
    for (n, sigma, range) in ranges.into_iter().chain([
        (8, 10.0, 5),
        (10, 4.0, 1),
        (10, 4.0, 5),
        (15, 2.0, 1),
        (15, 2.0, 5),
    ]) {
        let counts = [0, 1, 2].map(|method| nodes(method, n, range, sigma));
        let [lll, clll, default] = counts.each_ref().map(|nodes| describe(nodes));
        let best_run =
            counts[0].iter().zip(&counts[1]).map(|(lll, clll)| lll / clll).fold(0.0, f64::max);
        let gain = mean(&counts[0]) / mean(&counts[1]);
        println!(
            "| {n} | {sigma} | ±{range} | {lll} | {clll} | {gain:.1} | {best_run:.0} | {default} |"
        );
    }
    println!("\nThe default at n = 30, σ = 10: {} nodes.", describe(&nodes(2, 30, 5, 10.0)));
}
