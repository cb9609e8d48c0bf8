//! Works through a stream of statements on several threads, with the output in their order.
//!
//! Each thread cuts off the next statement, parses it, waits for its turn to meet the names that
//! the earlier ones have assigned, and works on it. A thread that runs out of statements lends
//! itself to the calls that are still running.

use std::collections::VecDeque;
use std::io;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::{Expression, Options};
use crate::context::error::{Position, Result};
use crate::context::threads::{self, lock};
use crate::context::{Monitor, OrderedOutput, SpareThreads};
use crate::expression::Definitions;
use crate::text::{Separator, StatementStream, StreamedStatement};

/// How far each thread may run ahead of the oldest unfinished statement, in statements and in bytes
/// of text. This bounds the output that waits for its turn.
const STATEMENTS_AHEAD: usize = 1 << 12;
const BYTES_AHEAD: usize = 1 << 24;

/// One statement of [`Expression::for_each`].
#[derive(Debug)]
#[non_exhaustive]
pub struct BatchStatement {
    /// Where it starts.
    pub start: Position,
    /// How many bytes of the text there are up to its end.
    pub end_offset: u64,
    /// What was read.
    pub expression: Result<Expression>,
    /// The options for the work on it. They have the time that parsing has left, and use the
    /// threads that other statements do not.
    pub options: Options,
}

impl Expression {
    /// Like [`parse_each`](Self::parse_each), for a text that comes in `pieces` and may be far larger
    /// than memory. The pieces may end anywhere.
    ///
    /// `work` gets each statement on one of the threads of `options`, with a function that takes
    /// its output. `deliver` gets that output in the order of the statements, as early as possible,
    /// and starts no further statement once it returns [`ControlFlow::Break`]. Both, and the progress
    /// callback, run on any of the threads. The limits of `options` apply to each statement.
    ///
    /// It fails if a piece does, or if the text of one statement outgrows the memory limit.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use varifact::{Expression, Options, Separator};
    ///
    /// let pieces = ["x^2 - 1; x^", "3 + x; 1/0"].map(|piece| Ok(piece.to_string()));
    /// let mut lines = Vec::new();
    /// Expression::for_each(
    ///     pieces,
    ///     Separator::Terminator,
    ///     &Options::new().threads(2),
    ///     |statement, output| match statement.expression.and_then(|e| e.factor(&statement.options)) {
    ///         Ok(result) => output(result.to_string()),
    ///         Err(error) => output(error.message().to_string()),
    ///     },
    ///     |line| {
    ///         lines.push(line);
    ///         ControlFlow::Continue(())
    ///     },
    /// )?;
    /// assert_eq!(lines, ["(x - 1)*(x + 1)", "x*(x^2 + 1)", "division by zero"]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn for_each<T: Send>(
        pieces: impl IntoIterator<Item = io::Result<String>, IntoIter: Send>,
        separator: Separator,
        options: &Options,
        work: impl Fn(BatchStatement, &dyn Fn(T)) + Sync,
        mut deliver: impl FnMut(T) -> ControlFlow<()> + Send,
    ) -> io::Result<()> {
        let mut pieces = pieces.into_iter();
        let mut stream =
            StatementStream::new(&mut pieces, separator, options.settings.memory_limit);
        // A lone statement has all threads for itself from the start.
        let others = options.settings.thread_count() - 1;
        let first = Vec::from_iter(stream.by_ref().take(if others > 0 { 2 } else { 0 }));
        let helpers = if first.len() == 2 { others } else { 0 };
        let (spare, mut options) = (SpareThreads::new(others - helpers), options.clone());
        options.settings.spare = Some(spare.clone());
        let mut statements = first.into_iter().chain(stream.by_ref());
        let crew = Crew {
            statements: Mutex::new(&mut statements),
            turns: Monitor::new(Turns {
                definitions: Definitions::new(options.substitutes),
                next: 0,
                is_abandoned: false,
            }),
            window: Monitor::new(Window {
                output: OrderedOutput::new(&mut deliver),
                sizes: VecDeque::new(),
                bytes: 0,
            }),
            threads: 1 + helpers,
            spare,
            options,
            work: &work,
        };
        threads::beside(
            helpers,
            &|_| crew.drain(),
            &|| crew.drain(),
            Duration::from_secs(1),
            &|| (),
        );
        drop(crew);
        stream.finish()
    }
}

type Work<'b, T> = dyn Fn(BatchStatement, &dyn Fn(T)) + Sync + 'b;

/// What the threads share.
struct Crew<'b, T> {
    statements: Mutex<&'b mut (dyn Iterator<Item = StreamedStatement> + Send)>,
    turns: Monitor<Turns>,
    window: Monitor<Window<'b, T>>,
    threads: usize,
    spare: SpareThreads,
    options: Options,
    work: &'b Work<'b, T>,
}

struct Turns {
    definitions: Definitions,
    /// The number of the first statement that has not met the definitions.
    next: usize,
    /// Whether a thread has panicked, so that some turn may never come.
    is_abandoned: bool,
}

struct Window<'b, T> {
    output: OrderedOutput<'b, T>,
    /// The bytes of each statement from the oldest unfinished one on, and their sum.
    sizes: VecDeque<usize>,
    bytes: usize,
}

impl<T> Crew<'_, T> {
    fn drain(&self) {
        let _leaving = Leaving(self);
        while let Some((number, streamed)) = self.take() {
            let Some(statement) = self.parse(number, streamed) else { return };
            (self.work)(statement, &|item| self.window.lock().output.push(number, item));
            self.window.update(|Window { output, sizes, bytes }| {
                let oldest = output.oldest();
                output.finish(number);
                *bytes -= sizes.drain(..output.oldest() - oldest).sum::<usize>();
            });
        }
    }

    /// The next statement with its number, once there is room for it.
    fn take(&self) -> Option<(usize, StreamedStatement)> {
        let is_full = |window: &Window<'_, T>| {
            let (count, threads) = (window.sizes.len(), self.threads);
            !window.output.is_stopped()
                && count > threads
                && (count / threads >= STATEMENTS_AHEAD || window.bytes / threads >= BYTES_AHEAD)
        };
        if is_full(&self.window.lock()) {
            self.spare.give(1);
            drop(self.window.wait_while(is_full));
            self.spare.reclaim();
        }
        // The lock is held until the statement has its number.
        let mut statements = lock(&self.statements);
        if self.window.lock().output.is_stopped() {
            return None;
        }
        let streamed = statements.next()?;
        let window = &mut *self.window.lock();
        window.sizes.push_back(streamed.cut.range.len());
        window.bytes += streamed.cut.range.len();
        Some((window.output.oldest() + window.sizes.len() - 1, streamed))
    }

    fn parse(&self, number: usize, streamed: StreamedStatement) -> Option<BatchStatement> {
        let (StreamedStatement { text, cut, end_offset }, options) = (streamed, &self.options);
        let timed = |definitions: &Definitions| {
            let began = Instant::now();
            (Expression::parse_cut(&text, &cut, definitions, options), began.elapsed())
        };
        // Without substitution, an earlier assignment only adds a warning, and seldom does.
        let early =
            (!options.substitutes && self.threads > 1).then(|| timed(&Definitions::default()));
        if self.turns.wait_while(|turns| turns.next < number && !turns.is_abandoned).is_abandoned {
            return None;
        }
        let (expression, spent) = self.turns.update(|Turns { definitions, next, .. }| {
            let is_stale = |read: &Expression| definitions.concern(&read.statement);
            let early = early.filter(|(read, _)| !read.as_ref().is_ok_and(is_stale));
            let (read, spent) = early.unwrap_or_else(|| timed(definitions));
            Expression::note(&read, &text, &cut, definitions, options);
            *next += 1;
            (read, spent)
        });
        let mut options = options.clone();
        options.settings.time_limit =
            options.settings.time_limit.map(|limit| limit.saturating_sub(spent));
        Some(BatchStatement { start: cut.start, end_offset, expression, options })
    }
}

/// Gives its thread to the other statements, and after a panic leaves none of them waiting.
struct Leaving<'l, 'b, T>(&'l Crew<'b, T>);

impl<T> Drop for Leaving<'_, '_, T> {
    fn drop(&mut self) {
        self.0.spare.give(1);
        if std::thread::panicking() {
            self.0.window.update(|window| window.output.stop());
            self.0.turns.update(|turns| turns.is_abandoned = true);
        }
    }
}
