//! A value that threads change under a lock, and for whose changes they wait.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::threads::lock;

/// Most waits end within microseconds, which is sooner than a thread can sleep and wake.
const LOOKS_BEFORE_SLEEP: usize = 20;

pub struct Monitor<T> {
    value: Mutex<T>,
    changed: Condvar,
    /// Waking costs a system call even if nobody sleeps. This changes only under the lock.
    sleepers: AtomicUsize,
}

impl<T> Monitor<T> {
    pub fn new(value: T) -> Self {
        Self { value: Mutex::new(value), changed: Condvar::new(), sleepers: AtomicUsize::new(0) }
    }

    /// For a look, or a change that nobody waits for.
    pub fn lock(&self) -> MutexGuard<'_, T> {
        lock(&self.value)
    }

    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let mut value = self.lock();
        let result = change(&mut value);
        if self.sleepers.load(Ordering::Relaxed) > 0 {
            self.changed.notify_all();
        }
        result
    }

    pub fn wait_while(&self, must_wait: impl Fn(&T) -> bool) -> MutexGuard<'_, T> {
        let mut value = self.lock();
        for _ in 0..LOOKS_BEFORE_SLEEP {
            if !must_wait(&value) {
                return value;
            }
            drop(value);
            std::thread::yield_now();
            value = self.lock();
        }
        self.sleepers.fetch_add(1, Ordering::Relaxed);
        while must_wait(&value) {
            value = self.changed.wait(value).unwrap_or_else(PoisonError::into_inner);
        }
        self.sleepers.fetch_sub(1, Ordering::Relaxed);
        value
    }
}
