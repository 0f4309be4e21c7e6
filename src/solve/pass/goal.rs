//! What a search looks for.

use super::walks::Walk;
use crate::error::{Argument, Error, Result};
use crate::problem::region::Region;
use crate::settings::Search;

#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub region: Region<'a>,
    pub search: Search,
    /// Only points nearer than this count.
    pub sq_radius: f64,
    /// See `Tolerance::margin`.
    pub margin: f64,
    /// Whether to try `fast::lookahead`, which needs a size-reduced basis and no constraint.
    pub look_ahead: bool,
    pub walk: Walk,
    pub audit: Option<Audit<'a>>,
}

/// The cost that a search should find at a point, from the caller's own data.
type Audit<'a> = &'a dyn Fn(&[f64]) -> f64;

impl<'a> Goal<'a> {
    pub fn new(region: Region<'a>, search: Search, margin: f64) -> Result<Self> {
        if search == Search::Pohst && !matches!(region, Region::All) {
            return Err(Error::Unsupported(Argument(c"search")));
        }
        Ok(Self { region, walk: Walk::IN_REGION, ..Self::unconstrained(search, margin) })
    }

    pub fn unconstrained(search: Search, margin: f64) -> Self {
        Self {
            region: Region::All,
            search,
            sq_radius: f64::INFINITY,
            margin,
            look_ahead: false,
            walk: Walk::FREE,
            audit: None,
        }
    }
}
