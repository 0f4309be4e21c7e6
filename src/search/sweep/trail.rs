//! The integers of a sweep's paths, as a tree of links back to the root.

use crate::error::Result;
use crate::linalg::scratch::Scratch;

/// The link of a path that has no integers yet.
pub const ROOT: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub struct Link {
    /// Always an earlier link, or the root.
    before: u32,
    z: i32,
    /// Only `compact` uses this.
    moves_to: Option<u32>,
}

pub struct Trail<'s> {
    links: &'s mut [Link],
    len: usize,
}

impl<'s> Trail<'s> {
    pub fn new(capacity: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self { links: scratch.take(capacity.min(ROOT as usize))?, len: 0 })
    }

    pub fn room(&self) -> usize {
        self.links.len() - self.len
    }

    /// There must be room.
    #[inline(always)]
    pub fn extend(&mut self, before: u32, z: i32) -> u32 {
        self.links[self.len] = Link { before, z, moves_to: None };
        self.len += 1;
        self.len as u32 - 1
    }

    /// A path's integers, from the last level back to the first.
    pub fn integers(&self, end: u32) -> impl Iterator<Item = f64> {
        let link = |at: u32| self.links.get(at as usize);
        core::iter::successors(link(end), move |it| link(it.before)).map(|it| it.z.into())
    }

    /// Drops the links that none of the `paths` leads back through. Surviving paths mostly share
    /// their early links, so few stay.
    pub fn compact<P>(&mut self, paths: &mut [P], end_of: impl Fn(&mut P) -> &mut u32) {
        let links = &mut self.links[..self.len];
        for path in paths.iter_mut() {
            let mut at = *end_of(path);
            while let Some(link) = links.get_mut(at as usize).filter(|it| it.moves_to.is_none()) {
                (link.moves_to, at) = (Some(0), link.before);
            }
        }
        let moved = |links: &[Link], at: u32| {
            links.get(at as usize).and_then(|link| link.moves_to).unwrap_or(ROOT)
        };
        self.len = 0;
        for at in 0..links.len() {
            if links[at].moves_to.is_some() {
                links[at].moves_to = Some(self.len as u32);
                links[at].before = moved(links, links[at].before);
                self.len += 1;
            }
        }
        paths.iter_mut().for_each(|path| *end_of(path) = moved(links, *end_of(path)));
        for at in 0..links.len() {
            if let Some(to) = links[at].moves_to.take() {
                links[to as usize] = links[at];
            }
        }
    }
}
