//! Polynomials and expressions from and to text. `docs/syntax.md` describes the language.
//!
//! Reading has two steps: [`parse`] checks the whole text and turns it into a flat program, and
//! a [`StackMachine`] runs that program. So a typing error is reported before any arithmetic
//! is done, and the variables are known when the first monomial is packed. No step recurses.

pub mod approximate;
mod caveats;
mod chars;
mod decimal;
mod expand;
mod functions;
pub mod matrix_table;
mod notation;
mod parse;
pub mod print;
mod program;
mod reading;
mod source;
mod statements;
mod stream;
mod two_dimensional;
mod verbs;
mod warnings;

use crate::context::Context;
use crate::context::error::{Position, Result};
use crate::poly::NamedPoly;

pub use chars::is_letter;
pub use decimal::parse_integer;
pub use expand::{StackMachine, ValueStack};
pub use functions::{Builtin, CommonFunction};
pub use notation::Notation;
pub use parse::check_name;
pub use print::Syntax;
pub use program::{FunctionCall, Mark, Program, ProgramStep};
pub use reading::{Language, ParsedText, narrowed};
pub use source::{START, Source};
pub use statements::{Cut, Cutter, Separator, statements};
pub use stream::{StatementStream, StreamedStatement};
pub use warnings::{is_about_i, placed};

/// A polynomial that was read, and the warnings about its text.
pub struct WarnedPoly {
    pub poly: NamedPoly,
    pub warnings: Vec<String>,
}

/// The one polynomial in `text`, whose first character is at `start` of some file, and warnings.
pub fn read(text: &str, start: Position, notation: Notation, ctx: &Context) -> Result<WarnedPoly> {
    let text = narrowed(text, ctx)?;
    let ParsedText { source, program, warnings } =
        ParsedText::of(&text, start, notation, Language::Polynomial, ctx)?;
    Ok(WarnedPoly { poly: expand::expand(&program, &source, ctx)?, warnings })
}
