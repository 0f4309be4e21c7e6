//! `cargo bench`: ilsq beside its peers, as ratios within one run. Name sections to run only those, as
//! in `cargo bench -- epochs hard`. The word `plot` redraws their plots in `docs/plots`.

#[path = "../../tests/support/mod.rs"]
mod support;

mod batches;
mod boxes;
mod cases;
mod epochs;
mod hard;
mod matlab;
mod methods;
mod networks;
mod paths;
mod resolve;
mod structure;
mod timing;
mod yardsticks;

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-') && word != "plot").collect();
    let sections: [(&str, fn()); _] = [
        ("epochs", epochs::run),
        ("resolve", resolve::run),
        ("hard", hard::run),
        ("cases", cases::run),
        ("networks", networks::run),
        ("paths", paths::run),
        ("methods", methods::run),
        ("matlab", matlab::run),
        ("boxes", boxes::run),
        ("structure", structure::run),
        ("batches", batches::run),
    ];
    for (name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            run();
        }
    }
}
