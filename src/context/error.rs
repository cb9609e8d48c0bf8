//! The one error type of the library.

use std::fmt;

/// The result of any operation that can fail or be stopped.
pub type Result<T> = std::result::Result<T, Error>;

/// What kind of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a polynomial, or not an expression.
    Syntax,
    /// An argument is outside what the function accepts.
    InvalidArgument,
    /// The method that was asked for cannot finish this input.
    OutOfReach,
    /// The input or its result is past one of the library's fixed limits.
    SizeLimit,
    /// The time limit ran out.
    TimeLimit,
    /// The memory limit was reached, or the system refused an allocation.
    MemoryLimit,
    /// The cancel token or the progress callback stopped the call.
    Cancelled,
    /// The approximations do not determine an answer, or no answer fits them.
    Undetermined,
    /// A fault in the library.
    Internal,
}

/// A place in a text, counted in characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

/// A failure, with a message for the user.
// Boxed so that `Result<()>` fits a register in hot loops.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    position: Option<Position>,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), position: None }))
    }

    #[cold]
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// Gives the error a place, if the text is to blame for it and it has none yet.
    #[cold]
    pub(crate) fn blaming(mut self, place: &dyn Fn() -> Option<Position>) -> Self {
        if matches!(self.kind(), ErrorKind::Syntax | ErrorKind::SizeLimit) {
            self.0.position = self.0.position.or_else(place);
        }
        self
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the parsed text the failure lies.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.position() {
            write!(out, "line {line}, column {column}: ")?;
        }
        out.write_str(self.message())
    }
}

impl std::error::Error for Error {}
