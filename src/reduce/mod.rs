//! Reductions: short loops over the Gauss transformations and swaps of [`basis::Basis`].
//!
//! Both problem forms reduce the same way, because the thesis's LᵀDL is the Gram–Schmidt form of
//! the dual lattice with its indices reversed. Every reduction tries to make the first entries of D
//! small, and so the last ones large.
//!
//! A swap "pays" if the pair fails Lovász's condition. A reduction ends early once
//! `Basis::may_swap` is false. The basis is then less reduced than the function's comment promises.

pub mod basis;
pub mod block;
pub mod bounded;
pub mod clll;
pub mod journal;
pub mod lll;
pub mod minimal;
pub mod mreduction;
pub mod ordering;
pub mod partial;
pub mod sweep;
pub mod unimodular;
pub mod window;
