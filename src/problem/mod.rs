//! The caller's data: a covariance or a design matrix with its factors, a region, and the points.

pub mod covariance;
pub mod design;
pub mod factored_design;
pub mod mapped_box;
pub mod origin;
pub mod points;
pub mod region;
pub mod relaxation;
pub mod residuals;
pub mod tolerance;
