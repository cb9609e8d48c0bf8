//! Cuts statements from a text that arrives in pieces, and keeps only what is not cut off yet.

use std::io;
use std::sync::Arc;

use super::statements::{Cut, Cutter, Separator};

/// An unfinished statement of this many bytes is searched again only when it has doubled, which
/// keeps the time linear.
const LONG_STATEMENT: usize = 1 << 16;

pub struct StatementStream<'p> {
    pieces: &'p mut (dyn Iterator<Item = io::Result<String>> + Send),
    cutter: Cutter,
    /// The most bytes that may wait for the end of their statement.
    most_bytes: usize,
    buffer: Arc<String>,
    /// How many bytes of the text come before the buffer.
    dropped: u64,
    /// Present once the pieces have ended or failed.
    end: Option<io::Result<()>>,
}

pub struct StreamedStatement {
    /// The range of the cut refers to this.
    pub text: Arc<String>,
    pub cut: Cut,
    /// How many bytes of the whole text there are up to its end.
    pub end_offset: u64,
}

impl<'p> StatementStream<'p> {
    pub fn new(
        pieces: &'p mut (dyn Iterator<Item = io::Result<String>> + Send),
        separator: Separator,
        memory_limit: Option<usize>,
    ) -> Self {
        let (cutter, most_bytes) = (Cutter::new(separator), memory_limit.unwrap_or(usize::MAX));
        Self { pieces, cutter, most_bytes, buffer: Arc::default(), dropped: 0, end: None }
    }

    /// The failure that has cut the text short, if there was one.
    pub fn finish(self) -> io::Result<()> {
        self.end.unwrap_or(Ok(()))
    }

    /// Appends pieces to what is left of the buffer, and says whether the text goes on.
    fn refill(&mut self) -> io::Result<bool> {
        let cut_off = self.cutter.forget();
        if cut_off > 0 {
            self.buffer = Arc::new(self.buffer[cut_off..].into());
            self.dropped += cut_off as u64;
        }
        let (buffer, most) = (Arc::make_mut(&mut self.buffer), self.most_bytes);
        if buffer.len() > most {
            let cause = format!("a statement is larger than the memory limit of {most} bytes");
            return Err(io::Error::new(io::ErrorKind::OutOfMemory, cause));
        }
        let wanted = if buffer.len() < LONG_STATEMENT { 0 } else { most.min(2 * buffer.len()) };
        loop {
            let Some(piece) = self.pieces.next().transpose()? else { return Ok(false) };
            buffer.try_reserve(piece.len())?;
            buffer.push_str(&piece);
            if buffer.len() > wanted {
                return Ok(true);
            }
        }
    }
}

impl Iterator for StatementStream<'_> {
    type Item = StreamedStatement;

    fn next(&mut self) -> Option<StreamedStatement> {
        loop {
            let is_whole = matches!(self.end, Some(Ok(())));
            if let Some(cut) = self.cutter.next_statement(&self.buffer, is_whole) {
                let end_offset = self.dropped + cut.range.end as u64;
                return Some(StreamedStatement { text: self.buffer.clone(), cut, end_offset });
            } else if self.end.is_some() {
                return None;
            }
            self.end = self.refill().map(|goes_on| (!goes_on).then_some(())).transpose();
        }
    }
}
