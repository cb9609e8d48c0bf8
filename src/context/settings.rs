//! How a caller limits, watches and stops a call.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::spare_threads::SpareThreads;

const MOST_THREADS: usize = 256;

/// The part of the options that holds for every kind of call.
#[derive(Clone)]
pub struct Settings {
    pub threads: usize,
    /// In a batch, the threads that its calls share. They replace `threads`.
    pub spare: Option<SpareThreads>,
    pub seed: u64,
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<usize>,
    pub cancel: Option<CancelToken>,
    pub progress: Option<ProgressCallback>,
    pub portable: bool,
}

impl Settings {
    pub const UNLIMITED: Self = Self {
        threads: 1,
        spare: None,
        seed: 0,
        time_limit: None,
        memory_limit: None,
        cancel: None,
        progress: None,
        portable: false,
    };

    pub fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            count => count.min(MOST_THREADS),
        }
    }
}

/// What a running call is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Reading and expanding text.
    Parsing,
    /// Products, divisions, contents, GCDs and square-free parts.
    Arithmetic,
    /// Factoring in one variable.
    Univariate,
    /// Sampling the variety and fitting factors.
    Interpolating,
    /// Lifting factors from an image in fewer variables.
    Lifting,
    /// Proving the result.
    Proving,
    /// Splitting a rational factor over R, C or a number field.
    Splitting,
}

/// What the progress callback is told.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The current phase.
    pub phase: Phase,
    /// The time since the call began.
    pub elapsed: Duration,
    /// How much of the current step is done, from 0 to 1, if its length is known. It is for the
    /// entries of a list, and for the long steps of an input that is not expanded.
    pub share: Option<f64>,
}

pub type ProgressCallback = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// Stops the calls whose options hold a clone of it.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for the stop. One atomic store, so safe from any thread and from a signal handler.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Makes the token usable again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether a stop was asked for.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
