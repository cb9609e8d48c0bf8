//! The text as the parser reads it, and the map from its offsets back to lines and columns of the
//! original.

use std::borrow::Cow;
use std::cell::RefCell;

use super::caveats::Caveats;
use super::chars::{BYTE_ORDER_MARK, after_continuation, has_any, is_blank, split_line};
use super::notation::{Anchors, Notation, Translation, translate};
use crate::context::error::{Error, ErrorKind, Position, Result};
use crate::context::limits;
use crate::context::{Context, Reservation};

pub const START: Position = Position { line: 1, column: 1 };

pub struct Source<'t> {
    original: &'t str,
    start: Position,
    /// The text with its continued lines joined, or translated from another notation.
    plain: Cow<'t, str>,
    anchors: Anchors,
    is_translated: bool,
    /// What the translation warns of.
    pub caveats: Caveats,
    /// Whether the commands of other systems, such as `ratsimp`, are carried out.
    pub knows_commands: bool,
    lines: RefCell<Lines>,
    _held: Reservation,
}

/// An index of the original text's lines, built as positions are asked for.
struct Lines {
    /// The start offsets of all lines up to the offset `scanned`.
    starts: Vec<usize>,
    scanned: usize,
    /// The last offset that was asked for, and the characters before it.
    last: (usize, usize),
}

impl<'t> Source<'t> {
    pub fn new(
        text: &'t str,
        start: Position,
        notation: Notation,
        is_expression: bool,
        ctx: &Context,
    ) -> Result<Self> {
        limits::TEXT_BYTES.check(text.len() as u64)?;
        let original = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let translated = translate(original, notation, is_expression, ctx);
        let is_translated = translated.is_some();
        let mut caveats = Caveats::default();
        let (plain, anchors) = match translated {
            Some(Ok(Translation { plain, anchors, caveats: found })) => {
                caveats = found;
                (plain.into(), anchors)
            }
            Some(Err((error, at))) => {
                return Err(error.blaming(&|| Some(position_after(start, &original[..at]))));
            }
            None if has_any(original, [b'\\']) => joined(original, ctx)?,
            None => (original.into(), Vec::new()),
        };
        let copied = if let Cow::Owned(plain) = &plain { plain.len() } else { 0 };
        let _held = ctx.reserve(copied + size_of_val(&anchors[..]))?;
        let lines = RefCell::new(Lines { starts: vec![0], scanned: 0, last: (0, 0) });
        Ok(Self {
            original,
            start,
            plain,
            anchors,
            is_translated,
            caveats,
            knows_commands: true,
            lines,
            _held,
        })
    }

    /// What the parser reads; every offset is into this.
    pub fn text(&self) -> &str {
        &self.plain
    }

    pub fn is_translated(&self) -> bool {
        self.is_translated
    }

    #[cold]
    pub fn syntax_error(&self, offset: usize, cause: impl Into<String>) -> Error {
        self.locate(Error::new(ErrorKind::Syntax, cause), offset)
    }

    /// Gives `error` the position of `offset`, if the text there is to blame for it.
    #[cold]
    pub fn locate(&self, error: Error, offset: usize) -> Error {
        error.blaming(&|| Some(self.position(offset)))
    }

    /// The line and column of `offset`. Costs about the distance from the offset last asked for.
    pub fn position(&self, offset: usize) -> Position {
        let passed = self.anchors.partition_point(|anchor| anchor.0 as usize <= offset);
        let offset = match self.anchors[..passed].last() {
            Some(&(_, original)) if self.is_translated => original as usize,
            Some(&(plain, original)) => offset + (original - plain) as usize,
            None => offset,
        };
        let (text, lines) = (self.original, &mut *self.lines.borrow_mut());
        while lines.scanned < offset {
            let (_, rest) = split_line(&text[lines.scanned..offset]);
            lines.scanned = offset - rest.map_or(0, str::len);
            lines.starts.extend(rest.map(|_| lines.scanned));
        }
        let line = lines.starts.partition_point(|&start| start <= offset) - 1;
        let (line_start, (last, before_last)) = (lines.starts[line], lines.last);
        let count = |from: usize, to: usize| text[from..to].chars().count();
        let is_same_line =
            lines.starts.get(line + 1).is_none_or(|&next| last < next) && last >= line_start;
        let before = match is_same_line {
            false => count(line_start, offset),
            true if last <= offset => before_last + count(last, offset),
            true => before_last - count(offset, last),
        };
        lines.last = (offset, before);
        let first = if line == 0 { self.start.column } else { 1 };
        Position { line: self.start.line + line, column: first + before }
    }
}

/// Where one stands after reading `text` from `position`.
pub fn position_after(mut position: Position, mut text: &str) -> Position {
    while let (_, Some(rest)) = split_line(text) {
        (position, text) = (Position { line: position.line + 1, column: 1 }, rest);
    }
    Position { column: position.column + text.chars().count(), ..position }
}

/// Cuts out each backslash that ends a line outside a comment, with its line break.
fn joined<'t>(text: &str, ctx: &Context) -> Result<(Cow<'t, str>, Anchors)> {
    let _held = ctx.reserve(text.len())?;
    let is_digit = |c: char| c.is_ascii_digit();
    let (mut plain, mut anchors) = (String::with_capacity(text.len()), Vec::new());
    let (mut copied, mut from) = (0, 0);
    while let Some(skipped) = text[from..].bytes().position(|b| b == b'\\' || b == b'#') {
        ctx.tick(8 + skipped)?;
        let (before, here) = text.split_at(from + skipped);
        let Some(mut rest) = after_continuation(here) else {
            from = before.len() + if here.starts_with('#') { split_line(here).0.len() } else { 1 };
            continue;
        };
        // Maple and Mathematica indent the rest of a long number.
        let unindented = rest.trim_start_matches(is_blank);
        if before.ends_with(is_digit) && unindented.starts_with(is_digit) {
            rest = unindented;
        }
        plain.push_str(&before[copied..]);
        from = text.len() - rest.len();
        copied = from;
        anchors.push((plain.len() as u32, from as u32));
    }
    plain.push_str(&text[copied..]);
    Ok((plain.into(), anchors))
}
