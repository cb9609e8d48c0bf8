//! One thread's view of a call: its clock, its phase and its random generator.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rand::distr::uniform::{SampleRange, SampleUniform};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::float_state;
use super::instructions::Instructions;
use super::settings::{CancelToken, Phase, Progress, ProgressCallback, Settings};
use super::spare_threads::SpareThreads;
use crate::context::error::{Error, ErrorKind, Result};

/// Work between two looks at the clock; a unit is about one word multiplication.
const WORK_PER_POLL: usize = 1 << 17;
pub(super) const REPORT_INTERVAL: Duration = Duration::from_millis(20);

/// What all threads of a call have in common.
pub(super) struct CallState {
    start: Instant,
    time_limit: Option<Duration>,
    pub(super) memory_limit: Option<usize>,
    pub(super) memory_held: AtomicUsize,
    cancel: Option<CancelToken>,
    /// Set when the progress callback cancels, so that worker threads see it too.
    stopped: AtomicBool,
    instructions: Instructions,
    /// The work that an [attempt](Context::within) has left; `u64::MAX` outside one.
    allowance: AtomicU64,
    /// For a step whose length is known, the number of parts that are done and of all parts.
    parts: [AtomicUsize; 2],
    /// For the entry of a list, the state of the whole call and the entry's index.
    entry_of: Option<(Arc<CallState>, usize)>,
    /// The entries after this one stop. It is `usize::MAX` while none has failed.
    pub(super) first_failed_entry: AtomicUsize,
}

impl CallState {
    /// The state for one entry of a list, which has the clock and the limits of this call.
    pub(super) fn of_entry(self: &Arc<Self>, index: usize) -> Arc<Self> {
        Arc::new(Self {
            memory_held: AtomicUsize::new(self.memory_held.load(Ordering::Relaxed)),
            cancel: self.cancel.clone(),
            stopped: AtomicBool::new(false),
            allowance: AtomicU64::new(u64::MAX),
            parts: Default::default(),
            entry_of: Some((Arc::clone(self), index)),
            first_failed_entry: AtomicUsize::new(usize::MAX),
            ..**self
        })
    }

    fn whole_call(&self) -> &Self {
        self.entry_of.as_ref().map_or(self, |(call, _)| call)
    }

    fn is_cancelled(&self) -> bool {
        let is_unwanted = |(call, index): &(Arc<Self>, usize)| {
            *index > call.first_failed_entry.load(Ordering::Relaxed)
        };
        self.whole_call().stopped.load(Ordering::Relaxed)
            || self.cancel.as_ref().is_some_and(CancelToken::is_cancelled)
            || self.entry_of.as_ref().is_some_and(is_unwanted)
    }
}

/// Only [`Call::run`](super::Call::run) lends one, so whoever holds it has the library's own
/// floating-point state.
pub struct Context {
    pub(super) shared: Arc<CallState>,
    /// Absent if this thread may start no others.
    pub(super) spare: Option<SpareThreads>,
    /// Absent on worker threads: hosts allow their callbacks on the calling thread only.
    pub(super) progress: Option<ProgressCallback>,
    pub(super) next_report: Cell<Duration>,
    pub(super) phase: Cell<Phase>,
    pub(super) fuel: Cell<usize>,
    pub(super) rng: RefCell<SmallRng>,
}

impl Error {
    /// What ends an [attempt](Context::within) that has used up its work.
    pub(crate) fn out_of_work() -> Self {
        Self::new(ErrorKind::OutOfReach, "an attempt ran out of work")
    }
}

impl Context {
    /// Starts the clock. Fails at once if the call is already cancelled.
    pub(super) fn new(settings: &Settings, phase: Phase) -> Result<Self> {
        let shared = Arc::new(CallState {
            start: Instant::now(),
            time_limit: settings.time_limit,
            memory_limit: settings.memory_limit,
            memory_held: AtomicUsize::new(0),
            cancel: settings.cancel.clone(),
            stopped: AtomicBool::new(false),
            instructions: Instructions::choose(settings.portable),
            allowance: AtomicU64::new(u64::MAX),
            parts: Default::default(),
            entry_of: None,
            first_failed_entry: AtomicUsize::new(usize::MAX),
        });
        let spare = settings.spare.clone().or_else(|| {
            let others = settings.thread_count() - 1;
            (others > 0).then(|| SpareThreads::new(others))
        });
        let progress = settings.progress.clone();
        let context = Self { spare, progress, ..Self::worker(shared, phase, settings.seed) };
        context.poll()?;
        Ok(context)
    }

    pub(super) fn worker(shared: Arc<CallState>, phase: Phase, seed: u64) -> Self {
        Self {
            shared,
            spare: None,
            progress: None,
            next_report: Cell::new(Duration::ZERO),
            phase: Cell::new(phase),
            fuel: Cell::new(WORK_PER_POLL),
            rng: RefCell::new(SmallRng::seed_from_u64(seed)),
        }
    }

    /// Accounts for `work` units of about one word multiplication each, and stops the call if it
    /// must stop. Every loop that can run for a millisecond calls this.
    #[inline]
    pub fn tick(&self, work: usize) -> Result<()> {
        match self.fuel.get().checked_sub(work) {
            Some(left) => {
                self.fuel.set(left);
                Ok(())
            }
            None => self.settle(work),
        }
    }

    #[cold]
    fn settle(&self, work: usize) -> Result<()> {
        let spent = (work as u64).saturating_add((WORK_PER_POLL - self.fuel.get()) as u64);
        let spend = |left: u64| (left != u64::MAX).then(|| left.saturating_sub(spent));
        match self.shared.allowance.fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend) {
            Ok(left) if left <= spent => Err(Error::out_of_work()),
            _ => self.poll(),
        }
    }

    /// Gives `attempt` up after about `work` units, or if it proves too large. An attempt within
    /// another gets no more than that one has left, and is charged to it.
    pub fn within<T>(&self, work: f64, attempt: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        if work == f64::INFINITY {
            return attempt().map(Some);
        }
        self.poll()?;
        let allowance = &self.shared.allowance;
        let outer = allowance.load(Ordering::Relaxed);
        let granted = (work as u64).min(outer).min(u64::MAX - 1);
        allowance.store(granted, Ordering::Relaxed);
        let outcome = attempt();
        let spent = if outer == u64::MAX { 0 } else { granted - allowance.load(Ordering::Relaxed) };
        allowance.store(outer - spent, Ordering::Relaxed);
        match outcome.as_ref().map_err(Error::kind) {
            Err(ErrorKind::OutOfReach | ErrorKind::SizeLimit | ErrorKind::MemoryLimit) => Ok(None),
            _ => outcome.map(Some),
        }
    }

    /// Gives such an attempt up now, if it expects more `work` than it has left.
    pub fn foresee(&self, work: f64) -> Result<()> {
        if work > self.allowance() { Err(Error::out_of_work()) } else { Ok(()) }
    }

    /// The work that the current attempt has left, which is infinite outside one.
    pub fn allowance(&self) -> f64 {
        match self.shared.allowance.load(Ordering::Relaxed) {
            u64::MAX => f64::INFINITY,
            left => left as f64,
        }
    }

    /// Starts a step of so many parts, whose share the progress callback is told; 0 ends it.
    pub fn expect_parts(&self, count: usize) {
        self.shared.parts[0].store(0, Ordering::Relaxed);
        self.shared.parts[1].store(count, Ordering::Relaxed);
    }

    pub fn finish_parts(&self, count: usize) {
        self.shared.parts[0].fetch_add(count, Ordering::Relaxed);
    }

    pub(super) fn finish_entry(&self) {
        self.shared.whole_call().parts[0].fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.shared.start.elapsed()
    }

    #[cold]
    pub(super) fn poll(&self) -> Result<()> {
        self.fuel.set(WORK_PER_POLL);
        let shared = &*self.shared;
        let elapsed = self.elapsed();
        if elapsed >= self.next_report.get() {
            self.report(elapsed);
        }
        if shared.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled"));
        }
        match shared.time_limit {
            Some(limit) if elapsed >= limit => {
                let message = format!("the time limit of {} s ran out", limit.as_secs_f64());
                Err(Error::new(ErrorKind::TimeLimit, message))
            }
            _ => Ok(()),
        }
    }

    /// Runs `work` with `phase` as what the progress callback is told.
    pub fn during<T>(&self, phase: Phase, work: impl FnOnce() -> T) -> T {
        let outer = self.enter(phase);
        let result = work();
        self.enter(outer);
        result
    }

    fn enter(&self, phase: Phase) -> Phase {
        let outer = self.phase.replace(phase);
        if self.progress.is_some() && phase != outer {
            self.report(self.elapsed());
        }
        outer
    }

    /// A callback that has cancelled is not called again.
    fn report(&self, elapsed: Duration) {
        let CallState { stopped, parts, .. } = self.shared.whole_call();
        if let Some(callback) = self.progress.as_ref().filter(|_| !stopped.load(Ordering::Relaxed))
        {
            self.next_report.set(elapsed + REPORT_INTERVAL);
            let [done, all] = parts.each_ref().map(|parts| parts.load(Ordering::Relaxed));
            let share = (all > 0).then(|| done.min(all) as f64 / all as f64);
            let progress = Progress { phase: self.phase.get(), elapsed, share };
            if float_state::of_host(|| callback(progress)).is_break() {
                stopped.store(true, Ordering::Relaxed);
                self.fuel.set(0);
            }
        }
    }

    pub fn instructions(&self) -> Instructions {
        self.shared.instructions
    }

    pub fn random_word(&self) -> u64 {
        self.rng.borrow_mut().random()
    }

    pub fn random_range<T: SampleUniform>(&self, range: impl SampleRange<T>) -> T {
        self.rng.borrow_mut().random_range(range)
    }
}
