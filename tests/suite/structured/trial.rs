//! One seeded problem with its settings, solved and judged.

use crate::support::brute_force::points_between;
use crate::support::families::{self, Form, Problem, Structured};
use crate::support::oracle::{self, Claim, Verdict};
use crate::support::plain_search;
use crate::support::random::Random;
use ilsq::{Candidates, Context, Error, Outcome, Reduction, Search};
use std::fmt;

/// Enough for nearly every problem here, and soon spent on the others.
const AMPLE_NODES: u64 = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Small(Form),
    Long,
    SubsetSum,
    /// The weight is ten to this power.
    HeavyRow(i32),
    Portions,
}

impl Family {
    pub fn all() -> impl Iterator<Item = Self> {
        let others = [Self::Long, Self::SubsetSum, Self::Portions];
        Form::ALL.map(Self::Small).into_iter().chain(others).chain((3..=14).map(Self::HeavyRow))
    }

    /// What `ILSQ_FORM` calls it.
    pub fn name(self) -> String {
        match self {
            Self::Small(form) => format!("{form:?}").to_lowercase(),
            Self::Long => "long".into(),
            Self::SubsetSum => "sums".into(),
            Self::HeavyRow(power) => format!("heavy{power}"),
            Self::Portions => "portions".into(),
        }
    }

    fn draw(self, seed: u64) -> Structured {
        match self {
            Self::Small(form) => families::small(form, seed),
            Self::Long => families::long_box(seed),
            Self::SubsetSum => families::subset_sum(seed),
            Self::HeavyRow(power) => families::heavy_row(10_f64.powi(power), seed),
            Self::Portions => families::portions(seed),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub count: usize,
    pub reduction: Reduction,
    pub search: Search,
    pub node_limit: u64,
    pub portable: bool,
}

impl Settings {
    fn draw(family: Family, seed: u64) -> Self {
        let mut random = Random::new(!seed);
        let count = match random.size(0, 19) {
            0 if family != Family::Long => random.size(12, 48),
            0..=9 => 1,
            _ => random.size(2, 6),
        };
        let (reduction, search, portable) =
            (Reduction::Default, Search::Default, random.size(0, 2) == 0);
        let mut settings = Self { count, reduction, search, node_limit: AMPLE_NODES, portable };
        if let Family::Small(form) = family {
            match random.size(0, 19) {
                0..=3 => {
                    let named = named_reductions(form);
                    settings.reduction = named[random.size(0, named.len() - 1)];
                }
                4 => settings.search = Search::SchnorrEuchner,
                _ => {}
            }
        }
        if matches!(family, Family::Small(_) | Family::Long) && random.size(0, 7) == 0 {
            settings.node_limit = 1 << random.size(0, 12);
        }
        settings
    }

    /// Whether the solver has every chance, so that giving up counts against it.
    pub fn are_ample(&self) -> bool {
        (self.reduction, self.search, self.node_limit)
            == (Reduction::Default, Search::Default, AMPLE_NODES)
    }

    pub fn solve(&self, problem: &Problem) -> Result<Candidates, Error> {
        let mut context = Context::new();
        context.set_reduction(self.reduction);
        context.set_search(self.search);
        context.set_portable(self.portable);
        context.set_node_limit(self.node_limit)?;
        solve(&mut context, problem, self.count)
    }
}

pub fn solve(context: &mut Context, problem: &Problem, count: usize) -> Result<Candidates, Error> {
    match problem {
        Problem::Box { a, y, lower, upper } => context.solve_box(a, y, lower, upper, count),
        Problem::Standard { a, y } => context.solve_standard(a, y, count),
        Problem::Quadratic { w, x_hat } => context.solve_quadratic(w, x_hat, count),
        Problem::Ellipsoid { a, y, alpha } => context.solve_ellipsoid(a, y, *alpha, count),
        Problem::Mixed { real, a, y } => {
            context.solve_mixed(real, a, y, count).map(|found| found.integers)
        }
    }
}

fn named_reductions(form: Form) -> &'static [Reduction] {
    use Reduction::*;
    match form {
        Form::Box => &[None, SortedQr, VBlast, ChangHan],
        Form::Quadratic => &[None, Lambda, MReduction, MinReduction, PReduction],
        Form::Ellipsoid => {
            &[None, SortedQr, VBlast, Lll, Plll, EffectiveLll, KorkineZolotareff, Clll]
        }
        Form::Standard | Form::Mixed => {
            &[None, SortedQr, VBlast, Lll, Plll, EffectiveLll, KorkineZolotareff]
        }
    }
}

pub struct Trial {
    pub family: Family,
    pub seed: u64,
    pub drawn: Structured,
    pub settings: Settings,
    /// `None` if the solver panicked.
    pub answer: Option<Result<Candidates, Error>>,
}

impl Trial {
    pub fn run(family: Family, seed: u64) -> Self {
        let (drawn, settings) = (family.draw(seed), Settings::draw(family, seed));
        let answer = std::panic::catch_unwind(|| settings.solve(&drawn.problem)).ok();
        Self { family, seed, drawn, settings, answer }
    }

    /// The points, if the solver says that they are optimal.
    pub fn proved(&self) -> Option<&Candidates> {
        let found = self.answer.as_ref()?.as_ref().ok()?;
        matches!(found.outcome, Outcome::Complete | Outcome::FewerPoints).then_some(found)
    }

    /// Whether more points are asked for than meet a heavy row's equality. The others share a huge
    /// constant, beside which a tie may rightly end in `PrecisionLost`.
    pub fn reaches_beyond_its_equality(&self) -> bool {
        let (Family::HeavyRow(power), Problem::Box { a, y, lower, upper }) =
            (self.family, &self.drawn.problem)
        else {
            return false;
        };
        let mut meeting = points_between(lower, upper);
        meeting.retain(|x| (y - a * x).amax() < 10_f64.powi(power) / 2.0);
        meeting.len() < self.settings.count
    }

    pub fn status(&self) -> String {
        match &self.answer {
            Some(Ok(found)) => format!("{:?}", found.outcome),
            Some(Err(error)) => format!("{error:?}").chars().take_while(|&it| it != '(').collect(),
            None => "Panic".into(),
        }
    }

    pub fn judge(&self) -> Result<Verdict, String> {
        let found = match self.answer.as_ref().ok_or("panic: see above")? {
            Ok(found) => found,
            Err(
                Error::RankDeficient(_)
                | Error::Underdetermined
                | Error::NotPositiveDefinite(_)
                | Error::NotRepresentable,
            ) => return Ok(Verdict::Right),
            Err(error) => return Err(format!("valid input refused: {error}")),
        };
        let (problem, points, sq_norms) =
            (&self.drawn.problem, &found.points, found.sq_norms.as_slice());
        let claim = match found.outcome {
            Outcome::Complete => Claim::Best(self.settings.count),
            Outcome::FewerPoints => Claim::FewerThan(self.settings.count),
            _ => Claim::Unproved,
        };
        if self.family == Family::Long && claim == Claim::Best(points.ncols()) {
            oracle::check(problem, points, sq_norms, Claim::Unproved)?;
            return plain_search::judge(problem, points);
        }
        oracle::judge(problem, points, sq_norms, claim)
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "ILSQ_FORM={} ILSQ_SEED={} ILSQ_PROBLEMS=1", self.family.name(), self.seed)?;
        writeln!(
            f,
            "{}\n{:?}\n{}{}",
            self.drawn.recipe,
            self.settings,
            self.drawn.problem,
            self.status()
        )?;
        if let Some(Ok(found)) = &self.answer {
            for (x, sq_norm) in found.points.column_iter().zip(&found.sq_norms) {
                writeln!(f, "    {:?} at {sq_norm:?}", x.as_slice())?;
            }
        }
        Ok(())
    }
}
