//! Decodes the bytes of the input piece by piece, as UTF-8, UTF-16 with or without a byte-order mark,
//! or Windows-1252.

use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// The characters 0x80 to 0x9F of Windows-1252. The others have the codes of Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];
/// How many bytes are searched for the zeros that give UTF-16 away.
const SNIFFED_BYTES: usize = 4096;
/// How many bytes, from the first one beyond ASCII, decide between UTF-8 and Windows-1252.
const DECIDING_BYTES: usize = 1 << 20;
const BLOCK_BYTES: usize = 1 << 16;

/// What a decoder has found so far. Other threads read it while the decoder runs.
#[derive(Default)]
pub struct Findings {
    is_guessed: AtomicBool,
    bytes_read: AtomicU64,
    bytes_of_text: AtomicU64,
}

impl Findings {
    /// Whether the text was read as Windows-1252 only because it is no Unicode.
    pub fn is_guessed(&self) -> bool {
        self.is_guessed.load(Ordering::Relaxed)
    }

    /// About how many bytes of the input have given so many bytes of text.
    pub fn bytes_for(&self, bytes_of_text: u64) -> f64 {
        let [read, text] =
            [&self.bytes_read, &self.bytes_of_text].map(|n| n.load(Ordering::Relaxed));
        bytes_of_text as f64 * read as f64 / text.max(1) as f64
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Unknown,
    /// Every byte so far has been ASCII.
    Ascii,
    Utf8,
    Windows1252,
    Utf16(fn([u8; 2]) -> u16),
}

/// Yields the text in pieces. A byte-order mark stays in it, for the parser to skip. Damage is an
/// error of the kind `InvalidData`, which comes after all the text before it.
pub struct Decoder<'d> {
    source: Box<dyn Read + Send + 'd>,
    findings: &'d Findings,
    encoding: Encoding,
    /// The bytes that are read but not yet decoded.
    pending: Vec<u8>,
    is_at_end: bool,
    place: Place,
    damage: Option<&'static str>,
}

/// The text of the first `len` pending bytes, and what is wrong with the next ones.
struct Decoded {
    text: String,
    len: usize,
    damage: Option<&'static str>,
}

impl<'d> Decoder<'d> {
    pub fn new(source: Box<dyn Read + Send + 'd>, findings: &'d Findings) -> Self {
        let (encoding, pending, place) = (Encoding::Unknown, Vec::new(), Place::default());
        Self { source, findings, encoding, pending, is_at_end: false, place, damage: None }
    }

    fn piece(&mut self) -> io::Result<Option<String>> {
        if let Some(cause) = self.damage {
            let Place { breaks, column, .. } = self.place;
            return Err(damaged(format!("line {}, column {}: {cause}", breaks + 1, column + 1)));
        }
        self.read_block()?;
        if self.is_at_end && self.pending.is_empty() {
            return Ok(None);
        }
        self.choose_encoding()?;
        let (bytes, is_last) = (&self.pending[..], self.is_at_end);
        let Decoded { text, len, damage } = match self.encoding {
            Encoding::Unknown | Encoding::Ascii => utf8(&bytes[..ascii_len(bytes)]),
            Encoding::Utf8 => utf8(whole_characters(bytes, is_last)),
            Encoding::Windows1252 => windows_1252(whole_characters(bytes, is_last)),
            Encoding::Utf16(unit) => utf16(bytes, unit, is_last),
        };
        self.pending.drain(..len);
        self.damage = damage;
        self.place.pass(&text);
        self.findings.bytes_read.fetch_add(len as u64, Ordering::Relaxed);
        self.findings.bytes_of_text.fetch_add(text.len() as u64, Ordering::Relaxed);
        Ok(Some(text))
    }

    /// Takes what there is, so that a slow writer's statements need not wait for a full block.
    fn read_block(&mut self) -> io::Result<()> {
        let mut block = [0; BLOCK_BYTES];
        while !self.is_at_end {
            match self.source.read(&mut block) {
                Ok(0) => self.is_at_end = true,
                Ok(len) => {
                    self.pending.extend(&block[..len]);
                    break;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// The next `len` bytes, or all that are left.
    fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        while self.pending.len() < len && !self.is_at_end {
            self.read_block()?;
        }
        Ok(&self.pending[..len.min(self.pending.len())])
    }

    fn choose_encoding(&mut self) -> io::Result<()> {
        if let Encoding::Unknown = self.encoding {
            let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
            let are_lines = self.pending.ends_with(b"\n") && self.pending.iter().all(is_text);
            self.encoding =
                if are_lines { Encoding::Ascii } else { sniff(self.peek(SNIFFED_BYTES)?)? };
        }
        if matches!(self.encoding, Encoding::Ascii) && !self.pending[0].is_ascii() {
            let bytes = self.peek(DECIDING_BYTES)?;
            let bytes = whole_characters(bytes, bytes.len() < DECIDING_BYTES);
            let is_utf8 = str::from_utf8(bytes).is_ok() || first_sign_of_utf8(bytes).is_some();
            self.encoding = if is_utf8 { Encoding::Utf8 } else { Encoding::Windows1252 };
            self.findings.is_guessed.store(!is_utf8, Ordering::Relaxed);
        }
        Ok(())
    }
}

impl Iterator for Decoder<'_> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.piece().transpose()
    }
}

fn damaged(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

fn sniff(bytes: &[u8]) -> io::Result<Encoding> {
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    // Operators and digits are ASCII, so in UTF-16 a good share of the high bytes is zero.
    let is_high_byte = |parity| zeros(parity) > zeros(1 - parity) + bytes.len() / 16;
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(damaged(
            "this is a workbook, a document or an archive; save it as CSV or text".into(),
        )),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(damaged("the text is in UTF-32; save it as UTF-8".into()))
        }
        [0xff, 0xfe, ..] => Ok(Encoding::Utf16(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => Ok(Encoding::Utf16(u16::from_be_bytes)),
        _ if is_high_byte(1) => Ok(Encoding::Utf16(u16::from_le_bytes)),
        _ if is_high_byte(0) => Ok(Encoding::Utf16(u16::from_be_bytes)),
        _ => Ok(Encoding::Ascii),
    }
}

fn ascii_len(bytes: &[u8]) -> usize {
    if bytes.is_ascii() { bytes.len() } else { bytes.iter().take_while(|b| b.is_ascii()).count() }
}

/// Leaves out the last sequence of UTF-8 if the next block may continue it.
fn whole_characters(bytes: &[u8], is_last: bool) -> &[u8] {
    let tail = bytes.iter().rev().take(3).take_while(|byte| !byte.is_ascii());
    let open = tail.zip(1..).find(|&(&byte, _)| byte >= 0xc0 && !is_last).map_or(0, |(_, len)| len);
    &bytes[..bytes.len() - open]
}

fn utf8(bytes: &[u8]) -> Decoded {
    let (text, damage) = match str::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(_) => (
            bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
            Some("invalid UTF-8 in a text that is otherwise UTF-8"),
        ),
    };
    Decoded { text: text.into(), len: text.len(), damage }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, is_last: bool) -> Decoded {
    let (mut pairs, odd_byte) = bytes.as_chunks();
    let is_high_surrogate = |&pair| (0xd800..0xdc00).contains(&unit(pair));
    if !is_last && pairs.last().is_some_and(is_high_surrogate) {
        pairs = &pairs[..pairs.len() - 1];
    }
    let mut text = String::with_capacity(pairs.len());
    let mut damage = (is_last && !odd_byte.is_empty()).then_some("the UTF-16 text is cut off");
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(character) = decoded else {
            damage = Some("invalid UTF-16");
            break;
        };
        text.push(character);
    }
    Decoded { text, len: 2 * pairs.len(), damage }
}

/// UTF-8 among these bytes is refused: its `x²` would become the square of a variable `xÂ`.
fn windows_1252(bytes: &[u8]) -> Decoded {
    let sign = first_sign_of_utf8(bytes);
    let len = sign.unwrap_or(bytes.len());
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    let damage = sign.map(|_| "UTF-8 in a text that is otherwise Windows-1252");
    Decoded { text: bytes[..len].iter().map(character).collect(), len, damage }
}

/// The offset of the first valid sequence for Latin-1, Greek, a mathematical sign or the byte-order
/// mark. Other sequences occur by chance.
fn first_sign_of_utf8(bytes: &[u8]) -> Option<usize> {
    let marks_utf8 = |byte| matches!(byte, 0xc2 | 0xc3 | 0xce | 0xcf | 0xe2 | 0xef);
    let mut offset = 0;
    bytes.utf8_chunks().find_map(|chunk| {
        let found = chunk.valid().bytes().position(marks_utf8).map(|at| offset + at);
        offset += chunk.valid().len() + chunk.invalid().len();
        found
    })
}

/// How far the text has come, for the message about damage.
#[derive(Clone, Copy, Default)]
struct Place {
    breaks: usize,
    column: usize,
    is_after_return: bool,
}

impl Place {
    fn pass(&mut self, text: &str) {
        // Counters of one byte compile to the widest SIMD.
        let count = |wanted: u8| -> usize {
            let in_block = |block: &[u8]| block.iter().map(|&b| u8::from(b == wanted)).sum::<u8>();
            text.as_bytes().chunks(128).map(in_block).map(usize::from).sum()
        };
        let returns = count(b'\r');
        let breaks = returns + count(b'\n');
        let pairs = if returns > 0 { text.matches("\r\n").count() } else { 0 };
        self.breaks += breaks - pairs - usize::from(self.is_after_return && text.starts_with('\n'));
        let last_break = if breaks > 0 { text.rfind(['\n', '\r']) } else { None };
        self.column = match last_break {
            Some(at) => text[at + 1..].chars().count(),
            None => self.column + text.chars().count(),
        };
        self.is_after_return = text.bytes().last().map_or(self.is_after_return, |b| b == b'\r');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives the last 200 bytes in steps of this size.
    struct Trickle<'t>(&'t [u8], usize);

    impl Read for Trickle<'_> {
        fn read(&mut self, block: &mut [u8]) -> io::Result<usize> {
            let len = self.1.max(self.0.len().saturating_sub(200)).min(block.len());
            self.0.read(&mut block[..len])
        }
    }

    /// The text, followed by the message about damage.
    fn decoded(bytes: &[u8], step: usize) -> String {
        let (findings, mut text) = (Findings::default(), String::new());
        for piece in Decoder::new(Box::new(Trickle(bytes, step)), &findings) {
            match piece {
                Ok(piece) => text += &piece,
                Err(error) => return format!("{text}|{error}"),
            }
        }
        text
    }

    #[test]
    fn blocks_may_end_anywhere() {
        let (head, tail) =
            (format!("é{}", " ".repeat(DECIDING_BYTES + 200)), "x²\r\n−𝑥\r\n".repeat(5));
        let text = format!("{head}{tail}");
        let wide = Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
        let legacy = [b"\xe9", &head.as_bytes()[2..], b"\xe9\xb2\r\n\xc2\xb2"].concat();
        for step in [1, 2, 3, 7, BLOCK_BYTES] {
            assert!(decoded(text.as_bytes(), step) == text && decoded(&wide, step) == text);
            let damaged = decoded(&[text.as_bytes(), b"y\xe9"].concat(), step);
            let cause = "y|line 11, column 2: invalid UTF-8 in a text that is otherwise UTF-8";
            assert_eq!(damaged.strip_prefix(&text), Some(cause));
            let cause = "é²\r\n|line 2, column 1: UTF-8 in a text that is otherwise Windows-1252";
            assert_eq!(decoded(&legacy, step).strip_prefix(&head), Some(cause));
        }
    }
}
