//! Factoring in the background, for hosts that can pass only numbers and strings and that cannot
//! see an interrupt during a call.

use std::ffi::{CString, c_char};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::factors::vf_factors;
use super::guard::{Failure, Outcome, attempt};
use super::lease::Lease;
use super::options::{or_default, vf_options};
use super::pointers::{required, text};
use super::poly::{syntax_of, vf_poly, vf_syntax};
use super::status::{VF_ERROR_ARGUMENT, VF_ERROR_MEMORY_LIMIT, VF_OK, VF_PENDING, vf_status};
use crate::context::error::Result;
use crate::context::panics;
use crate::context::threads::{self, lock};
use crate::{CancelToken, Options, Polynomial};

/// A computation that runs on a thread of its own. Its functions need no out-pointers and no
/// callbacks. The thread takes no signals. In a child of `fork`, a job that was still running has
/// failed with `VF_ERROR_ARGUMENT`; the child may free it, and the parent's goes on.
#[derive(Default)]
pub struct vf_job {
    process: Process,
    cancel: CancelToken,
    lease: Arc<Mutex<Option<Lease>>>,
    mailbox: Arc<Mailbox>,
    thread: Mutex<Option<JoinHandle<()>>>,
    /// What has been lent to the caller.
    texts: Mutex<Vec<((TextKind, vf_syntax), CString)>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TextKind {
    List,
    Statement,
    Warnings,
}

/// The process that has the job's thread. A child of `fork` has neither that thread nor any way to
/// release a lock that it held.
struct Process(u32);

impl Default for Process {
    fn default() -> Self {
        Self(std::process::id())
    }
}

impl Process {
    fn is_current(&self) -> bool {
        self.0 == std::process::id()
    }
}

/// It is read without a lock, so that a child of `fork` can read it too.
#[derive(Default)]
struct Mailbox {
    outcome: OnceLock<Outcome<Answer>>,
    /// The complement of the bits of a double, which leaves 0 for none.
    share: AtomicU64,
    waiting: Mutex<()>,
    filled: Condvar,
}

impl Mailbox {
    fn fill(&self, outcome: Outcome<Answer>) {
        _ = self.outcome.set(outcome);
        let _waiting = lock(&self.waiting);
        self.filled.notify_all();
    }

    fn wait(&self, patience: Duration) {
        let is_empty = |_: &mut ()| self.outcome.get().is_none();
        drop(self.filled.wait_timeout_while(lock(&self.waiting), patience, is_empty));
    }

    fn set_share(&self, share: Option<f64>) {
        self.share.store(share.map_or(0, |share| !share.to_bits()), Ordering::Relaxed);
    }

    fn share(&self) -> Option<f64> {
        let bits = self.share.load(Ordering::Relaxed);
        (bits != 0).then(|| f64::from_bits(!bits))
    }
}

impl vf_job {
    /// Runs `work` on `input`. A job that cannot start is one that has already failed.
    pub(super) fn start<T: Send + 'static>(
        input: Outcome<T>,
        options: Option<&vf_options>,
        work: fn(T, &Options) -> Result<Answer>,
    ) -> Box<Self> {
        let job = Box::<Self>::default();
        let (mailbox, options) = (Arc::clone(&job.mailbox), job.options(&or_default(options)));
        let started = input.and_then(|input| {
            spawn(move || {
                let result = panics::contain(|| work(input, &options)).and_then(|result| result);
                mailbox.fill(result.map_err(Failure::from));
            })
        });
        match started {
            Ok(thread) => *lock(&job.thread) = Some(thread),
            Err(failure) => job.mailbox.fill(Err(failure)),
        }
        job
    }

    /// The caller's callback may not run on another thread, which frees its place to watch the
    /// caller's token and the lease.
    fn options(&self, given: &Options) -> Options {
        let token = given.settings.cancel.clone().unwrap_or_default();
        let (lease, mailbox) = (Arc::clone(&self.lease), Arc::clone(&self.mailbox));
        given.clone().cancel_token(&self.cancel).progress(move |progress| {
            mailbox.set_share(progress.share);
            let lapsed = lock(&lease).as_mut().is_some_and(|l| l.has_run_out(Instant::now()));
            if lapsed || token.is_cancelled() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    }

    /// The result, or `None` if there is none within `patience`.
    fn wait(&self, patience: Duration) -> Outcome<Option<Answer>> {
        if !self.process.is_current() {
            let cause = "the job was running at a fork, and goes on only in the parent process";
            let lost = || Err(Failure::new(VF_ERROR_ARGUMENT, cause));
            return self.mailbox.outcome.get().cloned().unwrap_or_else(lost).map(Some);
        }
        self.mailbox.wait(patience);
        let outcome = self.mailbox.outcome.get().cloned();
        if outcome.is_some() {
            self.join();
        }
        outcome.transpose()
    }

    pub(super) fn finished(&self) -> Outcome<Answer> {
        let running = || Failure::new(VF_ERROR_ARGUMENT, "the job is still running");
        self.wait(Duration::ZERO)?.ok_or_else(running)
    }

    fn join(&self) {
        if let Some(thread) = lock(&self.thread).take() {
            // The thread contains its panics, so this has nothing to report.
            let _ = thread.join();
        }
    }
}

impl Drop for vf_job {
    fn drop(&mut self) {
        if self.process.is_current() {
            self.cancel.cancel();
            self.join();
        } else {
            // Even to drop the handle would touch a thread that this process does not have.
            std::mem::forget(std::mem::take(&mut self.thread));
        }
    }
}

fn spawn(run: impl FnOnce() + Send + 'static) -> Outcome<JoinHandle<()>> {
    threads::spawn(Box::new(run)).map_err(|error| {
        Failure::new(VF_ERROR_MEMORY_LIMIT, format!("the system refused a thread: {error}"))
    })
}

pub fn other_kind() -> Failure {
    Failure::new(VF_ERROR_ARGUMENT, "the job has a result of another kind")
}

/// Starts to parse and factor `utf8`; the time limit covers both, and a progress callback is not
/// called. Never NULL: any failure comes from `vf_job_wait`. The arguments may be freed at once.
/// The caller frees the job with `vf_job_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_job_start(
    utf8: *const c_char,
    options: Option<&vf_options>,
) -> Box<vf_job> {
    // SAFETY: the header asks for a terminated string.
    let source = unsafe { text(utf8, "utf8") }.and_then(copy_of);
    vf_job::start(source, options, |source, options| {
        Polynomial::parse_then(&source, options, |poly, ctx| poly.factor_in(options, ctx))
            .map(Answer::Factors)
    })
}

pub fn copy_of(source: &str) -> Outcome<String> {
    let mut copy = String::new();
    let refused = |_| Failure::new(VF_ERROR_MEMORY_LIMIT, "out of memory for a copy of the text");
    copy.try_reserve_exact(source.len()).map_err(refused)?;
    Ok(copy + source)
}

/// Like `vf_job_start`, from a polynomial. The caller frees the job with `vf_job_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_start_poly(
    poly: Option<&vf_poly>,
    options: Option<&vf_options>,
) -> Box<vf_job> {
    let poly = required(poly, "poly").map(|poly| poly.0.clone());
    vf_job::start(poly, options, |poly, options| poly.factor(options).map(Answer::Factors))
}

/// Waits until the job has ended, but at most this long. `VF_PENDING` if it is still running.
/// Otherwise its thread is gone, and this is its status, with a failure's message in this thread's
/// `vf_last_error`. Borrows `job`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_wait(job: Option<&vf_job>, milliseconds: u32) -> vf_status {
    match attempt(|| required(job, "job")?.wait(Duration::from_millis(milliseconds.into()))) {
        Ok(Some(_)) => VF_OK,
        Ok(None) => VF_PENDING,
        Err(status) => status,
    }
}

/// Like `vf_progress_share`, as the job last reported it. Borrows `job`; NULL gives -1.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_share(job: Option<&vf_job>) -> f64 {
    job.and_then(|job| job.mailbox.share()).unwrap_or(-1.0)
}

/// Cancels the job unless this is called again before the job has run this much longer. It is for
/// a host whose interrupt leaves no chance to clean up. Borrows `job`; NULL does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_keep_alive(job: Option<&vf_job>, milliseconds: u32) {
    if let Some(job) = job.filter(|job| job.process.is_current()) {
        let length = Duration::from_millis(milliseconds.into());
        *lock(&job.lease) = Some(Lease::new(length, Instant::now()));
    }
}

/// Asks the job to stop, from any thread or a signal handler. Borrows `job`; NULL does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_cancel(job: Option<&vf_job>) {
    if let Some(job) = job {
        job.cancel.cancel();
    }
}

/// The result of a job that has succeeded, as `[unit, [[factor, multiplicity], ...]]`, or as the
/// function that started it says, with braces in Wolfram syntax. Otherwise "", with the cause in
/// `vf_last_error`; never NULL. Borrowed until the job is freed.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_result(job: Option<&vf_job>, syntax: vf_syntax) -> *const c_char {
    lend(job, TextKind::List, syntax)
}

pub(super) fn lend(job: Option<&vf_job>, kind: TextKind, syntax: vf_syntax) -> *const c_char {
    let lend = || {
        let job = required(job, "job")?;
        let mut texts = lock(&job.texts);
        if let Some((_, text)) = texts.iter().find(|(printed, _)| *printed == (kind, syntax)) {
            return Ok(text.as_ptr());
        }
        let text = match (kind, job.finished()?) {
            (TextKind::List, answer) => answer.format(syntax_of(syntax)?)?,
            (TextKind::Statement, Answer::Factored(result)) => result.format(syntax_of(syntax)?)?,
            (TextKind::Warnings, Answer::Factored(result)) => result.warnings().join("\n"),
            (TextKind::Statement, Answer::Splitting(result)) => {
                result.format(syntax_of(syntax)?)?
            }
            (TextKind::Warnings, Answer::Splitting(result)) => result.warnings().join("\n"),
            _ => return Err(other_kind()),
        };
        texts.push(((kind, syntax), CString::new(text).expect("no name holds a NUL")));
        Ok(texts[texts.len() - 1].1.as_ptr())
    };
    attempt(lend).unwrap_or(c"".as_ptr())
}

/// The result of a job that has succeeded. Otherwise NULL, with the cause in `vf_last_error`. The
/// caller frees it with `vf_factors_free`, before or after the job.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_factors(job: Option<&vf_job>) -> Option<Box<vf_factors>> {
    let take = || match required(job, "job")?.finished()? {
        Answer::Factors(result) => Ok(Box::new(vf_factors(result))),
        _ => Err(other_kind()),
    };
    attempt(take).ok()
}

/// Cancels the job if it is running, waits for its thread to end, and frees it.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_free(job: Option<Box<vf_job>>) {
    drop(job);
}
