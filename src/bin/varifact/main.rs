//! The `varifact` command: reads expressions and prints their factorizations.

mod approximate;
mod arguments;
mod decode;
mod failure;
mod input;
mod output;
mod progress;
mod statements;

use std::process::ExitCode;

use arguments::Request;
use failure::{Failure, Status};
use output::print_line;

const HELP: &str = include_str!("help.txt");

// Ctrl-C keeps its default action: it ends the process at once, and shells see that it did.
fn main() -> ExitCode {
    // A panic has printed its message, but its own exit status is not one of the documented ones.
    let outcome = std::panic::catch_unwind(run).unwrap_or(Err(Failure::silent(Status::Other)));
    outcome.map_or_else(|failure| ExitCode::from(failure.report() as u8), |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Failure> {
    match arguments::parse(std::env::args_os().skip(1))? {
        Request::Help => print_line(HELP.trim_end().into()),
        Request::Version => print_line(concat!("varifact ", env!("CARGO_PKG_VERSION")).into()),
        Request::Factor(settings) => statements::answer_all(&settings),
        Request::Recover(settings, bound) => print_line(approximate::recover(&settings, &bound)?),
        Request::Fit(settings, pattern) => print_line(approximate::fit(&settings, &pattern)?),
    }
}
