//! Spreads the entries of a list over threads. Unlike the jobs of one step, each is a whole
//! computation, with attempts and parallel steps of its own.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::error::{Error, Result};
use super::panics;
use super::settings::ProgressCallback;
use super::state::{Context, REPORT_INTERVAL};
use super::threads::{self, lock};

impl Context {
    /// Runs `work` for each index below `count`. The error is that of the first entry that fails,
    /// and later entries are stopped, so the outcome does not depend on the threads. Under a memory
    /// limit the entries run one after another, because the limit is for all of them together.
    pub fn for_each_entry(
        &self,
        count: usize,
        work: &(dyn Fn(usize, &Context) -> Result<()> + Sync),
    ) -> Result<()> {
        if count < 2 {
            return (0..count).try_for_each(|index| work(index, self));
        }
        let (next, failure) = (AtomicUsize::new(0), Mutex::new(None::<Error>));
        let (call, spare, phase) = (&self.shared, &self.spare, self.phase.get());
        let (seed, contained) = (self.random_word(), panics::are_contained());
        // Does one entry, and says whether there was one left.
        let step = |progress: Option<ProgressCallback>| {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= count.min(call.first_failed_entry.load(Ordering::Relaxed)) {
                return false;
            }
            let mut ctx = Self::worker(call.of_entry(index), phase, seed ^ index as u64);
            (ctx.spare, ctx.progress) = (spare.clone(), progress);
            // The loops below report between entries.
            ctx.next_report.set(ctx.elapsed() + REPORT_INTERVAL);
            let run = || ctx.poll().and_then(|()| work(index, &ctx));
            if let Err(error) = if contained { panics::contain(run).flatten() } else { run() } {
                let mut failure = lock(&failure);
                if index < call.first_failed_entry.fetch_min(index, Ordering::Relaxed) {
                    *failure = Some(error);
                }
            }
            ctx.finish_entry();
            true
        };
        // The entries see a stop themselves and report it.
        let report = || _ = self.poll();
        let own_step = || {
            report();
            step(self.progress.clone())
        };
        self.expect_parts(count);
        let may_spread = spare.as_ref().filter(|_| call.memory_limit.is_none());
        loop {
            // In a batch of statements, threads can come free at any time.
            let others = count.saturating_sub(next.load(Ordering::Relaxed) + 1);
            let helpers = may_spread.map_or(0, |spare| spare.take(others));
            if let Some(spare) = may_spread.filter(|_| helpers > 0) {
                let helper = |_| {
                    while step(None) {}
                    spare.give(1);
                };
                let own_share = || {
                    while own_step() {}
                    spare.give(1);
                };
                threads::beside(helpers, &helper, &own_share, REPORT_INTERVAL, &report);
                spare.reclaim();
                break;
            } else if !own_step() {
                break;
            }
        }
        self.expect_parts(0);
        call.first_failed_entry.store(usize::MAX, Ordering::Relaxed);
        lock(&failure).take().map_or(Ok(()), Err)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;
    use crate::api::Options;
    use crate::context::error::ErrorKind;
    use crate::testing::context_of;

    fn endless(ctx: &Context) -> Result<()> {
        std::iter::repeat(()).try_for_each(|()| ctx.tick(1000))
    }

    #[test]
    fn the_first_failure_counts_and_stops_only_the_later_entries() {
        let (ctx, all) = (context_of(Options::new().threads(3)), Barrier::new(3));
        let stopped = Barrier::new(2);
        let work = |index: usize, ctx: &Context| {
            all.wait();
            match index {
                0 => _ = stopped.wait(),
                1 => {}
                _ => return endless(ctx).inspect_err(|_| _ = stopped.wait()),
            }
            ctx.poll()?;
            Err(Error::new(ErrorKind::Syntax, index.to_string()))
        };
        assert_eq!(ctx.for_each_entry(9, &work).unwrap_err().message(), "0");
        assert_eq!(ctx.shares(usize::MAX), 3);
    }

    #[test]
    fn an_attempt_of_one_entry_does_not_limit_another() {
        let (ctx, both) = (context_of(Options::new().threads(2)), Barrier::new(2));
        let work = |index: usize, ctx: &Context| {
            let meet = || {
                both.wait();
                assert_eq!(ctx.allowance().is_finite(), index == 0);
                both.wait();
                Ok(())
            };
            ctx.within([1e9, f64::INFINITY][index], meet).map(drop)
        };
        ctx.for_each_entry(2, &work).unwrap();
    }

    #[test]
    fn the_last_entry_gets_the_threads_that_have_come_free() {
        let ctx = context_of(Options::new().threads(2).time_limit(REPORT_INTERVAL * 3000));
        let work = |index: usize, ctx: &Context| {
            while index == 1 && ctx.shares(usize::MAX) < 2 {
                ctx.poll()?;
            }
            Ok(())
        };
        ctx.for_each_entry(2, &work).unwrap();
    }
}
