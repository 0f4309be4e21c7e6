//! The enums' names: those of the C header, in lower case and without the prefix.

use ilsq::{Decision, Outcome, Reduction, Search, SuccessRate};
use pyo3::PyResult;
use pyo3::exceptions::PyValueError;

fn choose<T: Copy>(argument: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let known: Vec<_> = choices.iter().map(|&(known, _)| known).collect();
        PyValueError::new_err(format!("{argument} must be one of {known:?}, not {name:?}"))
    })
}

pub fn reduction(name: &str) -> PyResult<Reduction> {
    let choices = [
        ("default", Reduction::Default),
        ("none", Reduction::None),
        ("lambda", Reduction::Lambda),
        ("mreduction", Reduction::MReduction),
        ("minreduction", Reduction::MinReduction),
        ("preduction", Reduction::PReduction),
        ("sorted_qr", Reduction::SortedQr),
        ("lll", Reduction::Lll),
        ("plll", Reduction::Plll),
        ("effective_lll", Reduction::EffectiveLll),
        ("korkine_zolotareff", Reduction::KorkineZolotareff),
        ("vblast", Reduction::VBlast),
        ("chang_han", Reduction::ChangHan),
        ("clll", Reduction::Clll),
    ];
    choose("reduction", name, &choices)
}

pub fn search(name: &str) -> PyResult<Search> {
    let choices = [
        ("default", Search::Default),
        ("schnorr_euchner", Search::SchnorrEuchner),
        ("pohst", Search::Pohst),
    ];
    choose("search", name, &choices)
}

pub fn formula(name: &str) -> PyResult<SuccessRate> {
    let choices = [
        ("bootstrapped", SuccessRate::Bootstrapped),
        ("adop_approximation", SuccessRate::AdopApproximation),
        ("adop_upper_bound", SuccessRate::AdopUpperBound),
        ("variance_lower_bound", SuccessRate::VarianceLowerBound),
        ("eigenvalue_lower_bound", SuccessRate::EigenvalueLowerBound),
        ("eigenvalue_upper_bound", SuccessRate::EigenvalueUpperBound),
        ("pull_in_lower_bound", SuccessRate::PullInLowerBound),
        ("pull_in_upper_bound", SuccessRate::PullInUpperBound),
        ("shortest_vectors_upper_bound", SuccessRate::ShortestVectorsUpperBound),
    ];
    choose("formula", name, &choices)
}

/// An outcome that is not known here counts as unproved.
pub fn outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Complete => "ok",
        Outcome::NodeLimit => "node_limit",
        Outcome::FewerPoints => "fewer_points",
        Outcome::CovarianceRepaired => "covariance_repaired",
        _ => "precision_lost",
    }
}

pub fn decision(decision: Decision) -> &'static str {
    match decision {
        Decision::Fixed => "fixed",
        Decision::Partial => "partial",
        Decision::WeakModel => "weak_model",
        Decision::RatioTooLow => "ratio_too_low",
        _ => "unproven",
    }
}
