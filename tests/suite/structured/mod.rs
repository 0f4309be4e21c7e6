//! Structured problems of every form, judged in exact arithmetic.
//!
//! `cargo test --release --test suite long_run -- --ignored --nocapture` runs a million of them.
//! `ILSQ_PROBLEMS` changes that number, `ILSQ_SEED` is the first seed, and `ILSQ_FORM` keeps to one
//! family. A run of one problem prints it with every digit.

mod invariance;
mod judges;
mod tally;
mod trial;

use crate::support::families::Form;
use tally::Tally;
use trial::{Family, Trial};

#[test]
fn boxes_are_solved_exactly() {
    Tally::of(Family::Small(Form::Box), 6000).assert_sound(0.016, 0.006);
}

#[test]
fn standard_problems_are_solved_exactly() {
    Tally::of(Family::Small(Form::Standard), 2500).assert_sound(0.038, 0.002);
}

#[test]
fn quadratic_problems_are_solved_exactly() {
    Tally::of(Family::Small(Form::Quadratic), 2000).assert_sound(0.004, 0.002);
}

#[test]
fn ellipsoids_are_solved_exactly() {
    Tally::of(Family::Small(Form::Ellipsoid), 1500).assert_sound(0.11, 0.02);
}

#[test]
fn mixed_problems_are_solved_exactly() {
    Tally::of(Family::Small(Form::Mixed), 2000).assert_sound(0.048, 0.002);
}

#[test]
fn long_boxes_agree_with_a_plain_search() {
    Tally::of(Family::Long, 2000).assert_sound(0.002, 0.03);
}

#[test]
fn subset_sums_are_always_solved() {
    Tally::of(Family::SubsetSum, 1000).assert_sound(0.0, 0.0);
}

#[test]
fn equalities_held_by_rows_up_to_1e10_are_always_solved() {
    for power in 3..=10 {
        Tally::of(Family::HeavyRow(power), 200).assert_sound(0.0, 0.0);
    }
}

#[test]
fn equalities_held_by_rows_up_to_1e14_are_nearly_always_solved() {
    for power in 11..=14 {
        Tally::of(Family::HeavyRow(power), 300).assert_sound(0.01, 0.0);
    }
}

#[test]
fn rows_without_negative_entries_stand_in_for_upper_bounds() {
    Tally::of(Family::Portions, 500).assert_sound(0.004, 0.05);
}

fn number_from_environment(name: &str, default: u64) -> u64 {
    let parse =
        |text: String| text.parse().unwrap_or_else(|_| panic!("{name} is not a whole number"));
    std::env::var(name).map_or(default, parse)
}

/// The families that the seeds of a long run take in turn.
fn rota() -> Vec<Family> {
    let Ok(name) = std::env::var("ILSQ_FORM") else {
        let turns = |family| match family {
            Family::Small(Form::Box) => 40,
            Family::Small(Form::Ellipsoid) | Family::Long => 6,
            Family::Small(_) => 10,
            Family::SubsetSum | Family::Portions => 3,
            Family::HeavyRow(_) => 1,
        };
        return Family::all().flat_map(|family| vec![family; turns(family)]).collect();
    };
    let names = || Family::all().map(Family::name).collect::<Vec<_>>();
    let family = Family::all().find(|family| family.name() == name);
    vec![family.unwrap_or_else(|| panic!("ILSQ_FORM is none of {:?}", names()))]
}

#[test]
#[ignore = "takes minutes"]
fn long_run() {
    let problems = number_from_environment("ILSQ_PROBLEMS", 1_000_000);
    let (first, rota, mut tally) =
        (number_from_environment("ILSQ_SEED", 0), rota(), Tally::default());
    for seed in first..first + problems {
        let trial = Trial::run(rota[(seed % rota.len() as u64) as usize], seed);
        tally.add(&trial);
        if problems == 1 && tally.is_faultless() {
            println!("{trial}");
        }
    }
    println!("{tally}");
    assert!(tally.is_faultless(), "some answers are wrong");
}
