//! Work on several threads. They are scoped, so none outlives the call or is missed after a fork.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::panics;
use super::spare_threads::SpareThreads;
use super::state::{Context, REPORT_INTERVAL};
use super::threads::{self, lock};
use crate::context::error::Result;

/// The least work, in the units of [`Context::tick`], that pays for starting a thread.
const WORK_PER_THREAD: usize = 1 << 18;

/// Cuts `0..len` into at most `shares` runs, none of them empty.
pub fn ranges(len: usize, shares: usize) -> Vec<Range<usize>> {
    let share = len.div_ceil(shares).max(1);
    (0..len).step_by(share).map(|first| first..len.min(first + share)).collect()
}

impl Context {
    /// Into how many jobs to cut `work` units: 1 if threads are not allowed or would not pay. In
    /// a list or a batch the answer changes as threads come free.
    pub fn shares(&self, work: usize) -> usize {
        (work / WORK_PER_THREAD).clamp(1, 1 + self.spare.as_ref().map_or(0, SpareThreads::count))
    }

    /// As [`shares`](Self::shares), for jobs that cost nothing to set up: several for each thread,
    /// so that one that starts late or runs slowly holds no other up.
    pub fn small_shares(&self, work: usize) -> usize {
        match self.shares(work) {
            1 => 1,
            shares => 6 * shares,
        }
    }

    /// `work` on every job, on as many threads as allowed. The jobs are started in their order,
    /// and the results are in that order too.
    pub fn parallel<J: Send, R: Send>(
        &self,
        jobs: Vec<J>,
        work: impl Fn(J, &Context) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        self.parallel_if_worth(jobs, usize::MAX, work)
    }

    /// The same, on no more threads than jobs of `cost` units each pay for.
    pub fn parallel_if_worth<J: Send, R: Send>(
        &self,
        jobs: Vec<J>,
        cost: usize,
        work: impl Fn(J, &Context) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let count = jobs.len();
        let state = Mutex::new((jobs.into_iter(), Vec::with_capacity(count)));
        self.repeat(count, self.shares(cost.saturating_mul(count)), &|ctx| {
            let mut queue = lock(&state);
            let (Some(job), index) = (queue.0.next(), queue.1.len()) else { return Ok(()) };
            queue.1.push(None);
            drop(queue);
            let result = work(job, ctx)?;
            lock(&state).1[index] = Some(result);
            Ok(())
        })?;
        let mut results = Vec::with_capacity(count);
        for result in &mut lock(&state).1 {
            results.push(result.take().expect("every job has run"));
        }
        Ok(results)
    }

    /// Runs `step` so many times, or until it fails.
    fn repeat(
        &self,
        times: usize,
        threads: usize,
        step: &(dyn Fn(&Context) -> Result<()> + Sync),
    ) -> Result<()> {
        let wanted = threads.min(times).saturating_sub(1);
        let spare = self.spare.as_ref().filter(|_| wanted > 0);
        let Some((spare, helpers @ 1..)) = spare.map(|spare| (spare, spare.take(wanted))) else {
            return (0..times).try_for_each(|_| step(self));
        };
        let (started, outcome) = (AtomicUsize::new(0), Mutex::new(Ok(())));
        let drain = |context: &Context| {
            while started.fetch_add(1, Ordering::Relaxed) < times {
                step(context)?;
            }
            Ok(())
        };
        let record = |result: Result<()>| {
            if result.is_err() {
                started.store(times, Ordering::Relaxed);
                *lock(&outcome) = result;
            }
        };
        let (phase, contained) = (self.phase.get(), panics::are_contained());
        let (shared, seed) = (&self.shared, self.random_word());
        let helper = |index: usize| {
            let seed = seed.wrapping_add(index as u64);
            let work = || drain(&Context::worker(Arc::clone(shared), phase, seed));
            record(if contained { panics::contain(work).flatten() } else { work() });
        };
        // Keeps the callback running. The workers see a stop themselves and report it.
        let idle = || _ = self.poll();
        // If the system refuses a thread, the others take its jobs.
        let own_share = || record(drain(&self.on_one_thread()));
        threads::beside(helpers, &helper, &own_share, REPORT_INTERVAL, &idle);
        spare.give(helpers);
        lock(&outcome).clone()
    }

    /// This context for the calling thread's share of a parallel step, which must not fan out again.
    fn on_one_thread(&self) -> Self {
        Self {
            progress: self.progress.clone(),
            next_report: self.next_report.clone(),
            ..Self::worker(Arc::clone(&self.shared), self.phase.get(), self.random_word())
        }
    }
}
