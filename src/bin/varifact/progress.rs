//! Shows on one line of the terminal how far a file has come, and which phase a long call is in.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use varifact::{Options, Phase, Progress};

use crate::failure::tell;

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

pub struct StatusLine {
    began: Instant,
    state: Mutex<State>,
}

#[derive(Default)]
pub struct State {
    /// How many columns are in use. Blanks erase them, which every terminal understands.
    width: usize,
    last_drawn: Duration,
    /// The statements that are done, and their share of the input if its size is known.
    done: u64,
    share: Option<f64>,
}

impl StatusLine {
    pub fn new() -> Arc<Self> {
        Arc::new(Self { began: Instant::now(), state: Mutex::default() })
    }

    /// The options with this line as their progress callback, if standard error is a terminal.
    pub fn attach(self: &Arc<Self>, options: Options) -> Options {
        if !io::stderr().is_terminal() {
            return options;
        }
        let line = Arc::clone(self);
        options.progress(move |progress| {
            line.show(progress);
            ControlFlow::Continue(())
        })
    }

    /// The line is not drawn while this is held.
    pub fn hold(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn show(&self, Progress { phase, elapsed, share, .. }: Progress) {
        let (mut state, now, is_long) = (self.hold(), self.began.elapsed(), elapsed >= DELAY);
        if now < DELAY.max(state.last_drawn + REDRAW_INTERVAL) || !is_long && state.done == 0 {
            return;
        }
        let mut text = String::from("varifact: ");
        if state.done > 0 {
            let whole =
                state.share.map_or_else(String::new, |share| format!(",{}", percent(share)));
            text += &format!("{} done{whole}, ", state.done);
        }
        if is_long {
            text += &format!("{}{}, ", activity(phase), share.map_or_else(String::new, percent));
        }
        text += &format!("{:.1} s ", now.as_secs_f64());
        (state.width, state.last_drawn) = (state.width.max(text.len()), now);
        tell(&format!("\r{text:0$}", state.width));
    }
}

impl State {
    pub fn count_statement(&mut self, share: Option<f64>) {
        (self.done, self.share) = (self.done + 1, share);
    }

    pub fn clear(&mut self) {
        let width = std::mem::take(&mut self.width);
        if width > 0 {
            tell(&format!("\r{:width$}\r", ""));
        }
    }
}

fn percent(share: f64) -> String {
    format!(" {:.0}%", (100.0 * share).floor().min(100.0))
}

fn activity(phase: Phase) -> &'static str {
    match phase {
        Phase::Parsing => "expanding",
        Phase::Univariate => "factoring in one variable",
        Phase::Interpolating => "interpolating",
        Phase::Lifting => "lifting",
        Phase::Splitting => "splitting",
        Phase::Proving => "proving",
        _ => "computing",
    }
}
