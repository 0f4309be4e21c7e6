//! Owned copies of what the solvers and reductions leave in scratch memory.

use super::views::vector;
use crate::error::Outcome;
use crate::problem::points::Points;
use crate::steps::quadratic::Reduced;
use nalgebra::{DMatrix, DVector};

/// The points of a search, best first.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use = "the points are optimal only if the outcome is `Complete`"]
pub struct Candidates {
    /// One column for each point found.
    pub points: DMatrix<f64>,
    /// Their objective values, ascending.
    pub sq_norms: DVector<f64>,
    /// What the search proved.
    pub outcome: Outcome,
}

impl Candidates {
    pub(super) fn new(found: &Points) -> Self {
        Self {
            points: DMatrix::from_fn(found.n, found.found, |i, rank| found.point(rank)[i]),
            sq_norms: vector(found.found, |rank| found.sq_norms[rank]),
            outcome: found.outcome,
        }
    }
}

/// The solutions of a problem with real and integer unknowns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MixedCandidates {
    /// The integer unknowns.
    pub integers: Candidates,
    /// The real unknowns that go with each of them, as columns.
    pub reals: DMatrix<f64>,
}

/// ZᵀWZ = LᵀDL, with Z unimodular.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReducedQuadratic {
    /// Z.
    pub z: DMatrix<f64>,
    /// Z⁻¹, exactly.
    pub z_inverse: DMatrix<f64>,
    /// Unit lower triangular.
    pub l: DMatrix<f64>,
    /// The conditional variances.
    pub d: DVector<f64>,
    /// Zᵀx̂; zero if there was no x̂.
    pub z_hat: DVector<f64>,
    /// Whether the reduction was stopped, or lost so much precision that the factors disagree with W.
    pub outcome: Outcome,
}

impl ReducedQuadratic {
    pub(super) fn new(reduced: &Reduced) -> Self {
        let n = reduced.n();
        Self {
            z: DMatrix::from_fn(n, n, |i, j| reduced.z(i, j)),
            z_inverse: DMatrix::from_fn(n, n, |i, j| reduced.z_inverse(i, j)),
            l: DMatrix::from_fn(n, n, |i, j| reduced.l(i, j)),
            d: vector(n, |k| reduced.d(k)),
            z_hat: vector(n, |k| reduced.z_hat(k)),
            outcome: reduced.outcome,
        }
    }
}

/// AZ = QR, with Z unimodular.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReducedStandard {
    /// m by n, with orthonormal columns.
    pub q: DMatrix<f64>,
    /// Upper triangular, with a positive diagonal.
    pub r: DMatrix<f64>,
    /// Z.
    pub z: DMatrix<f64>,
    /// Z⁻¹, exactly.
    pub z_inverse: DMatrix<f64>,
    /// Qᵀy; zero if there was no y.
    pub y_bar: DVector<f64>,
    /// The lower bounds on z; −∞ without a box.
    pub z_lower: DVector<f64>,
    /// The upper bounds on z; +∞ without a box.
    pub z_upper: DVector<f64>,
    /// Whether the reduction reached the node limit, was stopped or lost precision.
    pub outcome: Outcome,
}

/// The objective (x − x̂)ᵀW⁻¹(x − x̂) + `sq_residual`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuadraticForm {
    /// (AᵀA)⁻¹.
    pub w: DMatrix<f64>,
    /// The real least-squares solution.
    pub x_hat: DVector<f64>,
    /// |y − Ax̂|².
    pub sq_residual: f64,
}

/// The objective |y − Ax|².
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StandardForm {
    /// Upper triangular, with AᵀA = W⁻¹.
    pub a: DMatrix<f64>,
    /// Ax̂.
    pub y: DVector<f64>,
}

/// A·P = Q·R, with Q square and orthogonal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PivotedQr {
    /// min(m, n) by n, and zero below the diagonal. Its rows have either sign.
    pub r: DMatrix<f64>,
    /// Position k of R holds column `pivots[k]` of A.
    pub pivots: std::vec::Vec<usize>,
    /// All of Qᵀy.
    pub rotated: DVector<f64>,
}
