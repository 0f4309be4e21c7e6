//! One stage a call: named reductions, searches on given factors, conversions and measures.

pub mod convert;
pub mod factors;
pub mod measures;
pub mod quadratic;
pub mod search;
pub mod standard;
