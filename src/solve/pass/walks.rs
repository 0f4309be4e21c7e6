//! Which order of integers a walk takes, for each region and named search.

use super::pace::Pace;
use crate::error::Result;
use crate::linalg::scratch::Scratch;
use crate::problem::region::{Region, with_boundary};
use crate::reduce::basis::Basis;
use crate::search::best::Best;
use crate::search::constraint::Constrained;
use crate::search::in_ellipsoid::InEllipsoid;
use crate::search::order::{Ascending, ZigZag};
use crate::search::tree::Tree;
use crate::settings::Search;
use crate::solve::fence::Fence;

#[derive(Clone, Copy)]
pub struct Course<'a> {
    pub region: Region<'a>,
    pub search: Search,
}

/// The function that walks a tree, and returns whether the walk was complete. It is a pointer that
/// is set where the problem's form is known, so that the linker can leave the constrained searches
/// out of a program that has no use for them.
#[derive(Clone, Copy)]
pub struct Walk(fn(&mut Tree, &Basis, Course, Pace, &mut Best, Scratch) -> Result<bool>);

impl Walk {
    pub const FREE: Self = Self(walk_freely);
    pub const IN_REGION: Self = Self(walk_region);
}

/// Returns whether the walk was complete, and its nodes.
pub fn walk_tree(
    basis: &Basis,
    (walk, course): (Walk, Course),
    pace: Pace,
    best: &mut Best,
    mut scratch: Scratch,
) -> Result<(bool, u64)> {
    let (n, mut scratch) = (basis.n(), scratch.nested());
    let mut tree =
        Tree::new(basis.cpu, basis.form, &basis.factor, 0..n, |i| basis.target[i], &mut scratch)?;
    tree.first_points = pace.owed;
    let complete = walk.0(&mut tree, basis, course, pace, best, scratch.nested())?;
    Ok((complete, tree.nodes))
}

#[inline(never)]
fn walk_freely(
    tree: &mut Tree,
    _: &Basis,
    course: Course,
    pace: Pace,
    best: &mut Best,
    _: Scratch,
) -> Result<bool> {
    if course.search == Search::Pohst {
        return Ok(pace.enumerate(tree, &mut Ascending, best));
    }
    tree.set_floors(Tree::isolated_cost);
    Ok(pace.enumerate(tree, &mut ZigZag, best))
}

fn walk_region(
    tree: &mut Tree,
    basis: &Basis,
    course: Course,
    pace: Pace,
    best: &mut Best,
    mut scratch: Scratch,
) -> Result<bool> {
    let (n, mut scratch) = (basis.n(), scratch.nested());
    Ok(match course.region {
        Region::All => walk_freely(tree, basis, course, pace, best, scratch)?,
        Region::Box { .. } => {
            Fence::ByLevel.walk(tree, (basis, 0..n), course.region, best, pace.limit, scratch)?
        }
        Region::Ellipsoid { alpha } => {
            let relaxed = course.search == Search::Default;
            let inside =
                InEllipsoid::new(tree, with_boundary(alpha * alpha), relaxed, &mut scratch)?;
            pace.enumerate(tree, &mut Constrained::new(inside, n, &mut scratch)?, best)
        }
    })
}
