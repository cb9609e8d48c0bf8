//! Counts the threads that may still be started, so that statements, the entries of a list and the
//! steps of one computation all draw on one allowance.

use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering};

/// Clones share the count. It is negative while a thread that was lent is in use twice.
#[derive(Clone)]
pub struct SpareThreads(Arc<AtomicIsize>);

impl SpareThreads {
    pub fn new(count: usize) -> Self {
        Self(Arc::new(AtomicIsize::new(count as isize)))
    }

    pub fn count(&self) -> usize {
        self.0.load(Ordering::Relaxed).max(0) as usize
    }

    /// Takes as many as there are, up to `most`.
    pub fn take(&self, most: usize) -> usize {
        let taken = |spare: isize| most.min(spare.max(0) as usize);
        let rest = |spare| Some(spare - taken(spare) as isize);
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, rest).map_or(0, taken)
    }

    pub fn give(&self, count: usize) {
        self.0.fetch_add(count as isize, Ordering::Relaxed);
    }

    /// Ends the loan that a waiting thread has made of itself with [`give`](Self::give).
    pub fn reclaim(&self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}
