//! Counts the outcomes of many trials, and keeps the first failures.

use super::trial::{Family, Trial};
use crate::support::oracle::Verdict;
use std::collections::BTreeMap;
use std::fmt;

/// Of each kind of fault in each family, this many seeds are listed and the first is shown whole.
const SEEDS_LISTED: usize = 8;

#[derive(Default)]
pub struct Tally {
    /// By family, by whether the settings were other than ample, and by status.
    statuses: BTreeMap<(Family, bool), BTreeMap<String, usize>>,
    faults: BTreeMap<(Family, String), Fault>,
    /// Trials with ample settings, and those of them that ended without a proof that was due.
    ample: usize,
    given_up: usize,
    /// Claims of optimality, and those of them that were too large to check.
    claims: usize,
    unchecked: usize,
}

struct Fault {
    seeds: Vec<u64>,
    first: String,
}

impl Tally {
    pub fn of(family: Family, problems: u64) -> Self {
        let mut tally = Self::default();
        (0..problems).for_each(|seed| tally.add(&Trial::run(family, seed)));
        tally
    }

    pub fn add(&mut self, trial: &Trial) {
        let (is_ample, is_proved) = (trial.settings.are_ample(), trial.proved().is_some());
        self.ample += usize::from(is_ample);
        self.given_up +=
            usize::from(is_ample && !is_proved && !trial.reaches_beyond_its_equality());
        self.claims += usize::from(is_proved);
        let mut status = trial.status();
        match trial.judge() {
            Ok(Verdict::Right) => {}
            Ok(Verdict::TooLarge) => {
                self.unchecked += 1;
                status += " (unchecked)";
            }
            Err(fault) => {
                let kind = format!("{status}, {}", fault.split(':').next().unwrap_or_default());
                let first = || Fault { seeds: Vec::new(), first: format!("{trial}{fault}") };
                self.faults
                    .entry((trial.family, kind))
                    .or_insert_with(first)
                    .seeds
                    .push(trial.seed);
            }
        }
        *self.statuses.entry((trial.family, !is_ample)).or_default().entry(status).or_default() +=
            1;
    }

    pub fn is_faultless(&self) -> bool {
        self.faults.is_empty()
    }

    /// Neither the solver nor its judge may pass by giving up, so each has a largest share.
    #[track_caller]
    pub fn assert_sound(&self, given_up: f64, unchecked: f64) {
        println!("{self}");
        assert!(self.is_faultless(), "some answers are wrong");
        let is_within = |part: usize, share: f64, whole: usize| part as f64 <= share * whole as f64;
        assert!(is_within(self.given_up, given_up, self.ample), "the solver gave up too often");
        assert!(is_within(self.unchecked, unchecked, self.claims), "too few proofs were checked");
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for fault in self.faults.values() {
            writeln!(f, "{}\n", fault.first)?;
        }
        for ((family, is_other), statuses) in &self.statuses {
            let settings = if *is_other { "other settings" } else { "default" };
            writeln!(f, "{}, {settings}: {statuses:?}", family.name())?;
        }
        for ((family, kind), Fault { seeds, .. }) in &self.faults {
            let listed = &seeds[..seeds.len().min(SEEDS_LISTED)];
            writeln!(
                f,
                "WRONG {}, {kind}: {} times, seeds {listed:?}",
                family.name(),
                seeds.len()
            )?;
        }
        let Self { given_up, ample, unchecked, claims, .. } = self;
        write!(
            f,
            "{given_up} of {ample} default solves unproved, {unchecked} of {claims} proofs unchecked"
        )
    }
}
