//! Reruns the experiments of Al Borno's thesis: `cargo run --release --example experiments`.
//! It draws the plots in `docs/plots` and prints the tables of `docs/experiments.md`.

#[path = "../../tests/support/mod.rs"]
mod support;

mod ellipsoid;
mod quadratic;

fn main() {
    quadratic::run();
    ellipsoid::run();
}
