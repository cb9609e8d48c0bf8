//! Writes the results to standard output.

use std::io::{self, Write};

use crate::failure::{Failure, Status};

/// Each line is flushed, so that Ctrl-C loses none.
pub fn print_line(mut line: String) -> Result<(), Failure> {
    line.push('\n');
    let mut out = io::stdout().lock();
    out.write_all(line.as_bytes()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::silent(Status::Other),
        _ => Failure::new(Status::Other, format!("cannot write the result: {error}")),
    })
}
