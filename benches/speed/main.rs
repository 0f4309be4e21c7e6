//! `cargo bench`: ilsq beside its peers, as ratios within one run. Name sections to run only those:
//! `cargo bench -- epochs hard cases scaling matlab`. The word `plot` redraws `docs/plots/speed.svg`.

#[path = "../../tests/support/mod.rs"]
mod support;

mod cases;
mod epochs;
mod hard;
mod matlab;
mod scaling;
mod timing;

/// One line of the closing table.
pub struct Verdict {
    work: &'static str,
    target: &'static str,
    measured: String,
    met: bool,
}

type Section = fn() -> Vec<Verdict>;

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let sections: [(&str, Section); 5] = [
        ("epochs", epochs::run),
        ("hard", hard::run),
        ("cases", cases::run),
        ("scaling", scaling::run),
        ("matlab", matlab::run),
    ];
    let verdicts: Vec<Verdict> = sections
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
        .flat_map(|(_, run)| run())
        .collect();
    println!("\n| work | target | measured | |\n| --- | --- | --- | --- |");
    for Verdict { work, target, measured, met } in verdicts {
        println!("| {work} | {target} | {measured} | {} |", if met { "met" } else { "MISSED" });
    }
}
