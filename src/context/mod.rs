//! What travels with one call, and what keeps it apart from its host: limits, cancellation,
//! threads, the random generator and the floating-point state.

mod call;
mod entries;
mod erased;
pub mod error;
pub mod float_state;
mod instructions;
pub mod limits;
mod memory;
mod monitor;
mod ordered_output;
pub mod panics;
mod parallel;
#[cfg(target_os = "linux")]
mod placement;
mod settings;
#[cfg(unix)]
mod signals;
mod spare_threads;
mod state;
pub mod threads;

pub use call::{Call, unlimited};
pub use instructions::Instructions;
pub use memory::{Reservation, Table};
pub use monitor::Monitor;
pub use ordered_output::OrderedOutput;
pub use parallel::ranges;
pub use settings::{CancelToken, Phase, Progress, ProgressCallback, Settings};
pub use spare_threads::SpareThreads;
pub use state::Context;
