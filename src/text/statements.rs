//! Cuts a text into the texts of its polynomials.

use std::ops::Range;

use super::chars::{
    BYTE_ORDER_MARK, CharClass, after_continuation, after_line_break, classify, find_byte, has_any,
    is_blank, is_line_break, narrow, split_line,
};
use super::source::{START, position_after};
use super::two_dimensional::{PlanarLayout, layout_below};
use crate::context::error::Position;

/// What ends each polynomial of a text that holds several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// `;`, `$`, or a `:` that is last on its line or follows `:=`. A polynomial may span lines.
    Terminator,
    /// A line break that no backslash precedes.
    Line,
}

/// The text of each polynomial, with the position of its first character. Linear.
pub fn statements(text: &str, separator: Separator) -> impl Iterator<Item = (Position, &str)> {
    let mut cutter = Cutter::new(separator);
    std::iter::from_fn(move || cutter.cut(text, true).map(|(start, range)| (start, &text[range])))
}

/// Finds one statement after another in a text, of which only the beginning need be known.
pub struct Cutter {
    separator: Separator,
    /// How many bytes of the text are cut off, and where the rest begins.
    offset: usize,
    position: Position,
    is_after_statement: bool,
    /// Whether the next line holds the bases of exponents that were refused.
    is_under_exponents: bool,
}

/// A statement that may be an expression.
pub struct Cut {
    pub start: Position,
    pub range: Range<usize>,
    /// Present if the statement seems to float over the line below it.
    pub layout: Option<PlanarLayout>,
}

impl Cutter {
    pub fn new(separator: Separator) -> Self {
        let (is_after_statement, is_under_exponents) = (false, false);
        Self { separator, offset: 0, position: START, is_after_statement, is_under_exponents }
    }

    /// Returns how many bytes are cut off, and expects the text without them from now on.
    pub fn forget(&mut self) -> usize {
        std::mem::take(&mut self.offset)
    }

    /// The next statement. Unless `text` is whole, there is none where more text could change it.
    pub fn next_statement(&mut self, text: &str, is_whole: bool) -> Option<Cut> {
        loop {
            let (start, range) = self.cut(text, is_whole)?;
            // A lone `$` opens a formula of LaTeX.
            if std::mem::take(&mut self.is_under_exponents) || &text[range.clone()] == "$" {
                continue;
            }
            let layout = layout_below(&text[range.start..], range.len(), start);
            self.is_under_exponents = self.separator == Separator::Line
                && layout.as_ref().is_some_and(PlanarLayout::is_certain);
            return Some(Cut { start, range, layout });
        }
    }

    fn cut(&mut self, text: &str, is_whole: bool) -> Option<(Position, Range<usize>)> {
        let mut rest = &text[self.offset..];
        if !self.is_after_statement {
            rest = rest.strip_prefix(BYTE_ORDER_MARK).unwrap_or(rest);
        }
        let next = Some(skip_filler(rest, self.is_after_statement)).filter(|t| !t.is_empty())?;
        let len =
            statement_len(next, self.separator, is_whole).or(is_whole.then_some(next.len()))?;
        let (statement, after) = next.split_at(len);
        let is_closed = self.separator == Separator::Terminator && statement.ends_with([';', '$']);
        if !(is_whole || is_closed || settles(after)) {
            return None;
        }
        let start = position_after(self.position, &rest[..rest.len() - next.len()]);
        self.position = position_after(start, statement);
        (self.offset, self.is_after_statement) = (text.len() - after.len(), true);
        Some((start, self.offset - len..self.offset))
    }
}

/// Whether this much text after a statement decides if a colon ends its line, and if it floats over
/// the next line. A fraction bar on that line has its denominator on the one after.
fn settles(after: &str) -> bool {
    let mut own_line = after.chars().take_while(|&c| !is_line_break(c)).skip(2);
    own_line.any(|c| !is_blank(c)) || (0..3).try_fold(after, |rest, _| split_line(rest).1).is_some()
}

/// Skips blanks, line breaks and comments, and after a polynomial any spare semicolons.
fn skip_filler(mut text: &str, after_statement: bool) -> &str {
    while let Some(c) = text.chars().next() {
        text = match (classify(narrow(c)), after_continuation(text)) {
            (_, Some(rest)) => rest,
            (CharClass::Blank | CharClass::LineBreak, _) => &text[c.len_utf8()..],
            (CharClass::Comment, _) => &text[split_line(text).0.len()..],
            _ if narrow(c) == ';' && after_statement => &text[c.len_utf8()..],
            _ => break,
        };
    }
    text
}

/// The length of the first polynomial of `text`, with its terminator; `None` if it does not end in
/// `text`.
fn statement_len(text: &str, separator: Separator, is_whole: bool) -> Option<usize> {
    // Every character that matters here, with the first bytes of the line breaks and the full-width
    // forms beyond ASCII.
    let is_notable = |byte| {
        b"#$:;\\\n\r\xc2\xe2\xef".iter().fold(false, |any, &notable| any | (byte == notable))
    };
    let (mut rest, mut is_assignment, mut after_matrix) = (text, false, 0);
    while let Some(skipped) = find_byte(rest, is_notable) {
        let here = &rest[skipped..];
        let mut chars = here.chars();
        let first = chars.next().map(narrow);
        rest = chars.as_str();
        match (first, separator) {
            (Some('#'), _) => rest = &here[split_line(here).0.len()..],
            // LaTeX's `\;`, `\:` and `\\` end nothing.
            (Some('\\'), _) if rest.starts_with([';', ':', '\\']) => rest = &rest[1..],
            (Some('\\'), _) => rest = after_continuation(here).unwrap_or(rest),
            (Some(':'), _) if rest.starts_with(['=', '＝']) => is_assignment = true,
            (Some(';' | '$'), Separator::Terminator) => {
                let end = text.len() - rest.len();
                let len = match rest_of_matrix(&text[after_matrix..end], rest) {
                    RestOfMatrix::Length(len) => len,
                    RestOfMatrix::Unclosed if !is_whole => return None,
                    _ => return Some(end),
                };
                (rest, after_matrix) = (&rest[len..], end + len);
            }
            // Elsewhere a colon is Maxima's assignment, Maple's `:-` or a ratio.
            (Some(':'), Separator::Terminator)
                if ends_line(rest) || is_assignment && !rest.starts_with('-') =>
            {
                return Some(text.len() - rest.len());
            }
            (_, Separator::Line) if after_line_break(here).is_some() => {
                return Some(text.len() - here.len());
            }
            _ => {}
        }
    }
    None
}

enum RestOfMatrix {
    None,
    Length(usize),
    Unclosed,
}

/// If a semicolon ends a row of `[a, b; c, d]`, the length of the rest of that matrix.
fn rest_of_matrix(before: &str, after: &str) -> RestOfMatrix {
    /// Giving up at this depth keeps the time linear when brackets are never closed.
    const MOST_DEPTH: usize = 8;
    let count = |bracket: u8| before.bytes().filter(|&byte| byte == bracket).count();
    let is_open = |[opener, closer]: [u8; 2]| count(opener) > count(closer);
    if !(before.ends_with(';')
        && has_any(before, [b'['])
        && is_open(*b"[]")
        && before.contains('('))
    {
        return RestOfMatrix::None;
    }
    let mut depth = 1;
    let end = after.bytes().position(|byte| {
        depth = depth + usize::from(byte == b'[') - usize::from(byte == b']');
        depth == 0 || depth > MOST_DEPTH
    });
    match end {
        Some(end) if depth == 0 => RestOfMatrix::Length(end + 1),
        Some(_) => RestOfMatrix::None,
        None => RestOfMatrix::Unclosed,
    }
}

fn ends_line(text: &str) -> bool {
    let next = text.chars().find(|&c| !is_blank(c));
    next.is_none_or(|c| matches!(classify(c), CharClass::LineBreak | CharClass::Comment))
}
