//! The caller's data: a covariance or a design matrix with its factors, a region, and the points.

pub mod covariance;
pub mod design;
pub mod origin;
pub mod points;
pub mod region;
pub mod tolerance;
