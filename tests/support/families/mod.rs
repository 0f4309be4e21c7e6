//! Seeded problems with the zeros, ties and spreads of scale that dense Gaussian matrices lack.
//!
//! Every problem has an optimum, and is valid input for the default reduction in exact arithmetic.
//! Nothing here names the library, so that its unit tests can include this folder.

mod boxes;
mod draw;
mod lattices;
mod matrices;
mod problem;
mod system;

use super::box_cases::BoxCase;
use super::random::Random;
use super::{Matrix, Vector};
use draw::Draw;

// Each program that includes this module uses a part of it.
#[allow(unused_imports)]
pub use draw::permutation;
pub use problem::{Form, Problem};

pub struct Structured {
    pub problem: Problem,
    /// How the problem was made.
    pub recipe: String,
}

fn drawn(stream: u64, seed: u64, make: impl FnOnce(&mut Draw) -> Problem) -> Structured {
    let mut draw = Draw::new(stream, seed);
    let problem = make(&mut draw);
    draw.finish(problem)
}

/// A problem of any family that has this form, small enough for exact arithmetic.
pub fn small(form: Form, seed: u64) -> Structured {
    drawn(form as u64, seed, |draw| match form {
        Form::Box => match draw.index(12) {
            0 => boxes::subset_sum(draw),
            1 => boxes::portions(draw),
            2 => {
                let weight = 10_f64.powi(draw.random.size(3, 14) as i32);
                boxes::heavy_row(draw, weight)
            }
            _ => boxes::mixture(draw),
        },
        Form::Standard => lattices::standard(draw),
        Form::Quadratic => lattices::quadratic(draw),
        Form::Ellipsoid => lattices::ellipsoid(draw),
        Form::Mixed => lattices::mixed(draw),
    })
}

/// A box of 12 to 30 unknowns whose matrix has full rank and no spread of scales.
pub fn long_box(seed: u64) -> Structured {
    drawn(5, seed, |draw| match draw.one_in(2) {
        true => boxes::bounded_differences(draw),
        false => boxes::long_pattern(draw),
    })
}

/// A box whose one row holds integers up to 2·10⁹.
pub fn subset_sum(seed: u64) -> Structured {
    drawn(6, seed, boxes::subset_sum)
}

/// An easy box with one more row, of this weight, for an equality that can be met.
pub fn heavy_row(weight: f64, seed: u64) -> Structured {
    drawn(7, seed, |draw| boxes::heavy_row(draw, weight))
}

/// A non-negative matrix of any rank, with bounds from 0 to infinity.
pub fn portions(seed: u64) -> Structured {
    drawn(8, seed, boxes::portions)
}
