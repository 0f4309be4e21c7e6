//! One search of a basis as it stands.

mod goal;
mod keep;
mod pace;
mod run;
mod walks;

pub use goal::Goal;
pub use run::{AUDITED_ABOVE, scratch_size, search, try_search};
