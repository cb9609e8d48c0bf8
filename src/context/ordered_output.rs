//! Passes on what numbered jobs produce on several threads, in the order of the jobs.

use std::collections::VecDeque;
use std::ops::ControlFlow;

/// What the oldest unfinished job produces passes at once. That of later jobs waits here.
pub struct OrderedOutput<'d, T> {
    deliver: &'d mut (dyn FnMut(T) -> ControlFlow<()> + Send),
    is_stopped: bool,
    /// The number of the oldest job that is not finished.
    oldest: usize,
    /// The jobs from that one on.
    jobs: VecDeque<Job<T>>,
}

struct Job<T> {
    items: Vec<T>,
    is_finished: bool,
}

impl<'d, T> OrderedOutput<'d, T> {
    pub fn new(deliver: &'d mut (dyn FnMut(T) -> ControlFlow<()> + Send)) -> Self {
        Self { deliver, is_stopped: false, oldest: 0, jobs: VecDeque::new() }
    }

    /// Whether nothing more is wanted.
    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    pub fn stop(&mut self) {
        self.is_stopped = true;
    }

    pub fn oldest(&self) -> usize {
        self.oldest
    }

    pub fn push(&mut self, job: usize, item: T) {
        if job == self.oldest { self.pass(item) } else { self.job(job).items.push(item) }
    }

    pub fn finish(&mut self, job: usize) {
        self.job(job).is_finished = true;
        while self.job(self.oldest).is_finished {
            self.jobs.pop_front();
            self.oldest += 1;
            for item in std::mem::take(&mut self.job(self.oldest).items) {
                self.pass(item);
            }
        }
    }

    fn job(&mut self, job: usize) -> &mut Job<T> {
        while self.jobs.len() <= job - self.oldest {
            self.jobs.push_back(Job { items: Vec::new(), is_finished: false });
        }
        &mut self.jobs[job - self.oldest]
    }

    fn pass(&mut self, item: T) {
        self.is_stopped = self.is_stopped || (self.deliver)(item).is_break();
    }
}
