//! The caller's data: a covariance or a design matrix with its factors, a region, and the points.

pub mod aim;
pub mod batch;
pub mod blur;
pub mod contest;
pub mod covariance;
pub mod design;
pub mod factored_design;
pub mod floor;
pub mod mapped_box;
pub mod objective;
pub mod origin;
pub mod pattern;
pub mod points;
pub mod region;
pub mod relaxation;
pub mod residuals;
pub mod scales;
pub mod shortlist;
pub mod ties;
pub mod tolerance;

#[cfg(test)]
mod pattern_tests;
#[cfg(test)]
mod points_tests;
#[cfg(test)]
mod shortlist_tests;
