//! Reads the input from an argument, a file or standard input, and words the warnings about it.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use varifact::Polynomial;

use crate::decode::{Decoder, Findings};
use crate::failure::{Failure, Status, tell};

const END_OF_INPUT: &str = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };

#[derive(Default)]
pub enum Input {
    Argument(OsString),
    File(PathBuf),
    #[default]
    Standard,
}

impl Input {
    /// The text in pieces.
    pub fn pieces<'i>(&'i self, findings: &'i Findings) -> Result<Decoder<'i>, Failure> {
        let source: Box<dyn Read + Send> = match self {
            Self::Argument(text) => Box::new(text.as_encoded_bytes()),
            Self::File(path) => {
                Box::new(File::open(path).map_err(|error| self.unreadable(&error))?)
            }
            Self::Standard => {
                if io::stdin().is_terminal() {
                    tell(&format!(
                        "varifact: type the input, then {END_OF_INPUT} (--help lists the options)\n"
                    ));
                }
                Box::new(io::stdin())
            }
        };
        Ok(Decoder::new(source, findings))
    }

    /// The whole text, of which no more is read than `memory_limit` allows.
    pub fn read(
        &self,
        memory_limit: Option<usize>,
        findings: &Findings,
    ) -> Result<String, Failure> {
        let (mut text, most) = (String::new(), memory_limit.unwrap_or(usize::MAX));
        for piece in self.pieces(findings)? {
            let piece = piece.map_err(|error| self.unreadable(&error))?;
            if text.len() + piece.len() > most {
                let cause = format!("the input is larger than the memory limit of {most} bytes");
                return Err(Failure::new(Status::Limit, self.prefix() + &cause));
            }
            text.try_reserve(piece.len()).map_err(|error| self.unreadable(&error.into()))?;
            text += &piece;
        }
        Ok(text)
    }

    pub fn unreadable(&self, error: &io::Error) -> Failure {
        let (status, cause) = match error.kind() {
            io::ErrorKind::InvalidData => (Status::BadInput, error.to_string()),
            io::ErrorKind::OutOfMemory => (Status::Limit, format!("cannot read: {error}")),
            _ => (Status::BadInput, format!("cannot read: {error}")),
        };
        Failure::new(status, self.prefix() + &cause)
    }

    /// The number of bytes, unless they come from a pipe or a terminal.
    pub fn size(&self) -> Option<u64> {
        let path = match self {
            Self::Argument(text) => return Some(text.len() as u64),
            Self::File(path) => path,
            Self::Standard => Path::new("/dev/stdin"),
        };
        path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
    }

    pub fn warn(&self, warning: &str) {
        tell(&format!("varifact: {}warning: {warning}\n", self.prefix()));
    }

    /// Warns of the first name in `shown` that another code page than the guessed one would spell
    /// otherwise, and says whether there is one.
    pub fn warn_of_guessed_name(&self, shown: &str) -> bool {
        let mut names =
            shown.split(|c: char| !c.is_alphabetic() && !c.is_ascii_digit() && c != '_');
        let doubtful = names.find(|name| !name.is_ascii());
        if let Some(name) = doubtful {
            self.warn(&format!(
                "the text is not UTF-8, so the name '{name}' was read as Windows-1252; if that is \
                 wrong, save the text as UTF-8"
            ));
        }
        doubtful.is_some()
    }

    /// What a message about this input starts with.
    pub fn prefix(&self) -> String {
        match self {
            Self::File(path) => format!("{}: ", path.display()),
            _ => String::new(),
        }
    }

    /// Whether a file's name was given in place of an expression. `data/p.txt` would be read as a
    /// quotient, while a file that is called like a polynomial does not count, unless a matrix is
    /// expected.
    pub fn names_a_file(&self, is_matrix: bool) -> bool {
        let Self::Argument(text) = self else { return false };
        let is_polynomial = || text.to_string_lossy().parse::<Polynomial>().is_ok();
        // A misspelt `m.csv` would otherwise be a matrix whose one entry is a variable.
        let is_csv = Path::new(text).extension().is_some_and(|e| e.eq_ignore_ascii_case("csv"));
        is_matrix && is_csv || Path::new(text).is_file() && (is_matrix || !is_polynomial())
    }
}
