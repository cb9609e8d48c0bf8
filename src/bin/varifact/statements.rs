//! Answers the statements of the inputs, and reports the answers in their order.

use std::io::{self, IsTerminal};
use std::iter::once;
use std::ops::ControlFlow;
use std::time::Instant;

use varifact::{BatchStatement, CancelToken, ErrorKind, Expression, Options};

use crate::arguments::{Goal, Matrix, Settings};
use crate::decode::Findings;
use crate::failure::{Failure, Status};
use crate::input::Input;
use crate::output::print_line;
use crate::progress::StatusLine;

/// What the work on a statement has to report.
enum Event {
    Warning(String),
    /// The statement is done, and so many bytes of the text with it.
    Done(Result<Outcome, Failure>, u64),
}

enum Outcome {
    Line(String),
    /// One of the polynomials whose GCD is wanted.
    Operand(Expression),
}

/// Answers every statement. It goes on after one that fails, and ends with the exit status of the
/// first failure.
pub fn answer_all(settings: &Settings) -> Result<(), Failure> {
    let (status_line, stop) = (StatusLine::new(), CancelToken::new());
    let options = status_line.attach(settings.options.clone()).cancel_token(&stop);
    let mut run = Run {
        settings,
        options: &options,
        status_line: &status_line,
        stop,
        shares_terminal: io::stdout().is_terminal(),
        operands: Vec::new(),
        first_failure: None,
    };
    let outcome = run.answer_inputs();
    status_line.hold().clear();
    outcome?;
    run.first_failure.map_or(Ok(()), |status| Err(Failure::silent(status)))
}

struct Run<'r> {
    settings: &'r Settings,
    options: &'r Options,
    status_line: &'r StatusLine,
    /// Ends the work in hand once the results cannot be written.
    stop: CancelToken,
    /// Whether a result would be written over the status line.
    shares_terminal: bool,
    operands: Vec<Expression>,
    first_failure: Option<Status>,
}

/// How far one input has come.
struct Reading<'r> {
    input: &'r Input,
    findings: &'r Findings,
    size: Option<u64>,
    is_empty: bool,
    has_warned_of_name: bool,
    written: Result<(), Failure>,
}

impl Run<'_> {
    fn answer_inputs(&mut self) -> Result<(), Failure> {
        let (settings, mut began) = (self.settings, Instant::now());
        for input in settings.earlier_inputs.iter().chain([&settings.input]) {
            if input.names_a_file(settings.matrix.is_some()) {
                let cause = "that is the name of a file; to read it, use --file";
                return Err(Failure::bad_input(cause.into()));
            }
            began = self.answer_input(input)?;
        }
        if settings.goal != Goal::Gcd || self.first_failure.is_some() {
            return Ok(());
        }
        let warn = |warning: &str| {
            self.status_line.hold().clear();
            settings.input.warn(warning);
        };
        let line = answer(&self.operands, settings, &self.time_left(began), &warn);
        self.status_line.hold().clear();
        print_line(line.map_err(|error| describe(&error, None, &settings.input, settings))?)
    }

    /// Returns when the parsing began.
    fn answer_input(&mut self, input: &Input) -> Result<Instant, Failure> {
        let (settings, findings) = (self.settings, &Findings::default());
        let mut reading = Reading {
            input,
            findings,
            size: input.size(),
            is_empty: true,
            has_warned_of_name: false,
            written: Ok(()),
        };
        // A matrix and the operands of a GCD are held all at once in any case.
        let is_held = settings.matrix.is_some() || settings.goal == Goal::Gcd;
        let text = is_held.then(|| input.read(settings.memory_limit, findings)).transpose()?;
        let began = Instant::now();
        match (&text, &settings.matrix) {
            (Some(text), Some(matrix)) => self.answer_matrix(text, matrix, &mut reading),
            (Some(text), None) => {
                self.answer_statements(&mut once(Ok(text.clone())), &mut reading)?
            }
            (None, _) => self.answer_statements(&mut input.pieces(findings)?, &mut reading)?,
        }
        reading.written?;
        if reading.is_empty {
            let cause = "line 1, column 1: the input is empty";
            return Err(Failure::bad_input(input.prefix() + cause));
        }
        if let Some(text) = text.filter(|_| settings.goal == Goal::Gcd && findings.is_guessed()) {
            self.status_line.hold().clear();
            input.warn_of_guessed_name(&text);
        }
        Ok(began)
    }

    fn answer_matrix(&mut self, text: &str, matrix: &Matrix, reading: &mut Reading<'_>) {
        let variable = match matrix {
            Matrix::Determinant => None,
            Matrix::Characteristic(variable) => Some(variable.as_str()),
        };
        let (began, input) = (Instant::now(), reading.input);
        let parsed = Expression::parse_csv(text, variable, self.options);
        let warn = |warning: &str| {
            self.status_line.hold().clear();
            input.warn(warning);
        };
        let outcome = outcome_of(parsed, self.settings, &self.time_left(began), &warn);
        let outcome = outcome.map_err(|error| describe(&error, None, input, self.settings));
        self.report(Event::Done(outcome, text.len() as u64), reading);
    }

    fn answer_statements(
        &mut self,
        pieces: &mut (dyn Iterator<Item = io::Result<String>> + Send),
        reading: &mut Reading<'_>,
    ) -> Result<(), Failure> {
        let (settings, input) = (self.settings, reading.input);
        let work = |statement: BatchStatement, output: &dyn Fn(Event)| {
            let BatchStatement { start, end_offset, expression, options, .. } = statement;
            let warn = |warning: &str| output(Event::Warning(warning.into()));
            let outcome = outcome_of(expression, settings, &options, &warn)
                .map_err(|error| describe(&error, Some(start.line), input, settings));
            output(Event::Done(outcome, end_offset));
        };
        let read = Expression::for_each(pieces, settings.separator, self.options, work, |event| {
            self.report(event, reading);
            if reading.written.is_ok() {
                return ControlFlow::Continue(());
            }
            self.stop.cancel();
            ControlFlow::Break(())
        });
        // Damage that was read ahead is of no interest to a reader who is gone.
        if reading.written.is_ok() {
            read.map_err(|error| input.unreadable(&error))
        } else {
            Ok(())
        }
    }

    fn report(&mut self, event: Event, reading: &mut Reading<'_>) {
        let Reading { input, findings, size, .. } = *reading;
        let mut status_line = self.status_line.hold();
        let (outcome, end_offset) = match event {
            Event::Done(outcome, end_offset) => (outcome, end_offset),
            Event::Warning(warning) => {
                status_line.clear();
                return input.warn(&warning);
            }
        };
        reading.is_empty = false;
        status_line.count_statement(size.map(|size| findings.bytes_for(end_offset) / size as f64));
        let may_warn = findings.is_guessed() && !reading.has_warned_of_name;
        if self.shares_terminal || may_warn || outcome.is_err() {
            status_line.clear();
        }
        match outcome {
            Ok(Outcome::Line(line)) => {
                reading.has_warned_of_name |= may_warn && input.warn_of_guessed_name(&line);
                reading.written = print_line(line);
            }
            Ok(Outcome::Operand(operand)) => self.operands.push(operand),
            Err(failure) => _ = self.first_failure.get_or_insert(failure.report()),
        }
    }

    /// The options, with the time since `began` taken off their limit.
    fn time_left(&self, began: Instant) -> Options {
        match self.settings.timeout {
            Some(limit) => self.options.clone().time_limit(limit.saturating_sub(began.elapsed())),
            None => self.options.clone(),
        }
    }
}

fn outcome_of(
    parsed: varifact::Result<Expression>,
    settings: &Settings,
    options: &Options,
    warn: &dyn Fn(&str),
) -> varifact::Result<Outcome> {
    let expression = parsed?;
    expression.warnings().iter().for_each(|warning| warn(warning));
    match settings.goal {
        Goal::Gcd => Ok(Outcome::Operand(expression)),
        _ => answer(&[expression], settings, options, warn).map(Outcome::Line),
    }
}

/// Computes the text to print.
fn answer(
    expressions: &[Expression],
    settings: &Settings,
    options: &Options,
    warn: &dyn Fn(&str),
) -> varifact::Result<String> {
    let (first, syntax) = (&expressions[0], settings.syntax);
    let told = expressions.iter().map(|expression| expression.warnings().len()).sum();
    if let Some(over) = settings.over {
        let result = match settings.goal {
            Goal::Factor => first.zeros_and_poles(over, options),
            Goal::Cancel => first.cancel_over(over, options),
            Goal::SquareFree => first.square_free_over(over, options),
            Goal::Gcd => Expression::gcd_over(expressions, over, options),
        }?;
        result.warnings().iter().skip(told).for_each(|warning| warn(warning));
        return if settings.json { result.to_json(syntax) } else { result.format(syntax) };
    }
    let result = match settings.goal {
        Goal::Factor => first.factor(options),
        Goal::Cancel => first.cancel(options),
        Goal::SquareFree => first.square_free(options),
        Goal::Gcd => Expression::gcd(expressions, options),
    }?;
    result.warnings().iter().skip(told).for_each(|warning| warn(warning));
    if settings.json { result.to_json(syntax) } else { result.format(syntax) }
}

/// The failure of the statement that starts on `line`.
fn describe(
    error: &varifact::Error,
    line: Option<usize>,
    input: &Input,
    settings: &Settings,
) -> Failure {
    let line = line.filter(|_| error.position().is_none());
    let place = line.map_or_else(String::new, |line| format!("line {line}: "));
    let cause = match (error.kind(), settings.timeout) {
        (ErrorKind::TimeLimit, Some(limit)) => {
            format!("the time limit of {} s ran out", limit.as_secs_f64())
        }
        _ => error.to_string(),
    };
    Failure::new(error.kind().into(), format!("{}{place}{cause}", input.prefix()))
}
