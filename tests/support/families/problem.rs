//! A problem of any form, as data.

use super::{BoxCase, Matrix, Vector};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Box,
    Standard,
    Quadratic,
    Ellipsoid,
    Mixed,
}

impl Form {
    pub const ALL: [Self; 5] =
        [Self::Box, Self::Standard, Self::Quadratic, Self::Ellipsoid, Self::Mixed];
}

/// In every form `a` holds the columns of the integer unknowns.
#[derive(Clone, Debug)]
pub enum Problem {
    Box { a: Matrix, y: Vector, lower: Vector, upper: Vector },
    Standard { a: Matrix, y: Vector },
    Quadratic { w: Matrix, x_hat: Vector },
    Ellipsoid { a: Matrix, y: Vector, alpha: f64 },
    Mixed { real: Matrix, a: Matrix, y: Vector },
}

impl Problem {
    pub fn form(&self) -> Form {
        match self {
            Self::Box { .. } => Form::Box,
            Self::Standard { .. } => Form::Standard,
            Self::Quadratic { .. } => Form::Quadratic,
            Self::Ellipsoid { .. } => Form::Ellipsoid,
            Self::Mixed { .. } => Form::Mixed,
        }
    }

    /// A and y, which every form but the quadratic one has.
    pub fn design(&self) -> Option<(&Matrix, &Vector)> {
        match self {
            Self::Box { a, y, .. }
            | Self::Standard { a, y }
            | Self::Ellipsoid { a, y, .. }
            | Self::Mixed { a, y, .. } => Some((a, y)),
            Self::Quadratic { .. } => None,
        }
    }

    /// The number of integer unknowns.
    pub fn unknowns(&self) -> usize {
        match self {
            Self::Quadratic { w, .. } => w.ncols(),
            _ => self.design().map_or(0, |(a, _)| a.ncols()),
        }
    }

    pub fn into_box_case(self) -> BoxCase {
        let Self::Box { a, y, lower, upper } = self else { panic!("not a box") };
        BoxCase { a, y, lower, upper }
    }
}

impl From<&BoxCase> for Problem {
    fn from(BoxCase { a, y, lower, upper }: &BoxCase) -> Self {
        Self::Box { a: a.clone(), y: y.clone(), lower: lower.clone(), upper: upper.clone() }
    }
}

/// Matrices by rows, with the digits that give each double back.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((a, y)) = self.design() {
            write_rows(f, "a", a)?;
            writeln!(f, "y = {:?}", y.as_slice())?;
        }
        match self {
            Self::Box { lower, upper, .. } => {
                writeln!(f, "lower = {:?}\nupper = {:?}", lower.as_slice(), upper.as_slice())
            }
            Self::Standard { .. } => Ok(()),
            Self::Quadratic { w, x_hat } => {
                write_rows(f, "w", w)?;
                writeln!(f, "x_hat = {:?}", x_hat.as_slice())
            }
            Self::Ellipsoid { alpha, .. } => writeln!(f, "alpha = {alpha:?}"),
            Self::Mixed { real, .. } => write_rows(f, "real", real),
        }
    }
}

fn write_rows(f: &mut fmt::Formatter<'_>, name: &str, matrix: &Matrix) -> fmt::Result {
    writeln!(f, "{name} = [")?;
    for row in matrix.row_iter() {
        writeln!(f, "    {:?},", row.transpose().as_slice())?;
    }
    writeln!(f, "]")
}
