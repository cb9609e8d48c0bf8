//! Classifies characters for the scanner, including those that word processors and web pages
//! substitute for ASCII, and provides helpers for lines, words and Greek letters.

/// The role of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharClass {
    /// A digit or a decimal point.
    Number,
    Name,
    Quote,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Superscript,
    Open,
    Close,
    Terminator,
    Blank,
    LineBreak,
    Comment,
    Other,
    /// No character is left.
    End,
}

pub const BYTE_ORDER_MARK: char = '\u{feff}';
/// Separates two operands that touch in a translated text. The scanner treats it as a blank.
pub const JOINER: &str = "\u{2060}";
/// Unicode's invisible sign between a function and its bracket.
pub const APPLICATION: &str = "\u{2061}";
const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The role of every ASCII character, by its code.
pub const ASCII_SYMBOLS: [CharClass; 128] = {
    let mut symbols = [CharClass::Other; 128];
    let mut code = 0;
    while code < symbols.len() {
        symbols[code] = match code as u8 {
            b'0'..=b'9' | b'.' => CharClass::Number,
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'\\' => CharClass::Name,
            b'"' | b'`' => CharClass::Quote,
            b'+' => CharClass::Plus,
            b'-' => CharClass::Minus,
            b'*' => CharClass::Times,
            b'/' => CharClass::Divide,
            b'^' => CharClass::Power,
            b'(' => CharClass::Open,
            b')' => CharClass::Close,
            b';' | b':' | b'$' => CharClass::Terminator,
            b' ' | b'\t' | 0x0b | 0x0c => CharClass::Blank,
            b'\n' | b'\r' => CharClass::LineBreak,
            b'#' => CharClass::Comment,
            _ => CharClass::Other,
        };
        code += 1;
    }
    symbols
};

#[inline]
pub fn classify(c: char) -> CharClass {
    match c {
        '\0'..='\x7f' => ASCII_SYMBOLS[c as usize],
        '−' | '–' | '‐' | '‑' | '‒' | '﹣' | '－' => CharClass::Minus,
        '＋' => CharClass::Plus,
        '×' | '·' | '⋅' | '∙' | '•' | '∗' | '\u{2062}' => CharClass::Times,
        '÷' | '∕' | '⁄' => CharClass::Divide,
        '⁺' | '⁻' => CharClass::Superscript,
        '\u{85}' | '\u{2028}' | '\u{2029}' => CharClass::LineBreak,
        // Zero-width characters: a space, the marks of writing direction and a word joiner.
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | BYTE_ORDER_MARK => CharClass::Blank,
        _ if superscript_digit(c).is_some() => CharClass::Superscript,
        _ if c.is_whitespace() => CharClass::Blank,
        _ if is_letter(c) => CharClass::Name,
        _ => CharClass::Other,
    }
}

#[inline]
pub fn is_line_break(c: char) -> bool {
    classify(c) == CharClass::LineBreak
}

pub fn is_blank(c: char) -> bool {
    classify(c) == CharClass::Blank
}

/// The first line of `text`, and what follows its line break if it has one.
pub fn split_line(text: &str) -> (&str, Option<&str>) {
    let from = find_byte(text, |byte| (byte == b'\n') | (byte == b'\r') | (byte >= 0x80));
    let end = from.and_then(|from| Some(from + text[from..].find(is_line_break)?));
    let (line, rest) = text.split_at(end.unwrap_or(text.len()));
    (line, after_line_break(rest))
}

/// What follows the line break with which `text` starts.
pub fn after_line_break(text: &str) -> Option<&str> {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(is_line_break))
}

/// What follows the backslash and line break with which `text` starts.
pub fn after_continuation(text: &str) -> Option<&str> {
    after_line_break(text.strip_prefix('\\')?.trim_start_matches(is_blank))
}

pub fn superscript_digit(c: char) -> Option<u64> {
    SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == c).map(|value| value as u64)
}

/// Whether a name can start with `c`. Unicode counts raised letters as letters, but `xⁿ` is a
/// power.
pub fn is_letter(c: char) -> bool {
    let raised = matches!(c, 'ª' | 'º' | 'ⁱ' | 'ⁿ' | 'ʰ'..='˿' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ');
    c == '_' || c.is_alphabetic() && !raised
}

pub fn continues_name(c: char) -> bool {
    is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉')
}

/// The letters and digits with which `text` starts, and the rest.
pub fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !continues_name(c)).unwrap_or(text.len()))
}

/// Whether `word` is in a blank-separated list.
pub fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The primes of a derivative, and the text after them.
pub struct Primes<'t> {
    pub order: usize,
    pub rest: &'t str,
}

pub fn split_primes(text: &str) -> Primes<'_> {
    let order_of = |c| match c {
        '\'' | '′' | '’' => 1,
        '″' => 2,
        '‴' => 3,
        _ => 0,
    };
    let rest = text.trim_start_matches(|c| order_of(c) > 0);
    Primes { order: text[..text.len() - rest.len()].chars().map(order_of).sum(), rest }
}

/// The ASCII character of which `c` is the full-width form, or else `c`.
pub fn ascii_form(c: char) -> char {
    match c {
        '！'..='～' => char::from((u32::from(c) - u32::from('！')) as u8 + b'!'),
        _ => c,
    }
}

/// Replaces a full-width digit or sign. A full-width letter is a letter of its own.
pub fn narrow(c: char) -> char {
    if c.is_alphabetic() || c == '＼' { c } else { ascii_form(c) }
}

/// The start of `text`, short enough for a message.
pub fn excerpt(text: &str) -> String {
    const MOST_CHARS: usize = 40;
    match text.char_indices().nth(MOST_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// A Greek letter with its names in Wolfram Language and LaTeX.
pub struct Greek {
    pub letter: char,
    pub wolfram: &'static str,
    pub latex: &'static str,
}

/// The small Greek letters, and the capitals that do not look like Latin ones.
pub fn greek_letters() -> impl Iterator<Item = Greek> {
    const LETTERS: &str = "α Alpha alpha,β Beta beta,γ Gamma gamma,δ Delta delta,\
        ϵ Epsilon epsilon,ε CurlyEpsilon varepsilon,ζ Zeta zeta,η Eta eta,θ Theta theta,\
        ϑ CurlyTheta vartheta,ι Iota iota,κ Kappa kappa,λ Lambda lambda,μ Mu mu,ν Nu nu,ξ Xi xi,\
        π Pi pi,ρ Rho rho,σ Sigma sigma,τ Tau tau,υ Upsilon upsilon,ϕ Phi phi,φ CurlyPhi varphi,\
        χ Chi chi,ψ Psi psi,ω Omega omega,Γ CapitalGamma Gamma,Δ CapitalDelta Delta,\
        Θ CapitalTheta Theta,Λ CapitalLambda Lambda,Ξ CapitalXi Xi,Π CapitalPi Pi,\
        Σ CapitalSigma Sigma,Υ CapitalUpsilon Upsilon,Φ CapitalPhi Phi,Ψ CapitalPsi Psi,\
        Ω CapitalOmega Omega";
    LETTERS.split(',').filter_map(|entry| {
        let mut fields = entry.split(' ');
        let letter = fields.next()?.chars().next()?;
        Some(Greek { letter, wolfram: fields.next()?, latex: fields.next()? })
    })
}

/// The offset of the first byte that is wanted. Blocks are skipped in SIMD, provided that the test has
/// no branches.
pub fn find_byte(text: &str, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let (blocks, _) = text.as_bytes().as_chunks::<32>();
    let has = |block: &[u8; 32]| block.iter().fold(0, |any, &b| any | u8::from(is_wanted(b))) != 0;
    let skipped = 32 * blocks.iter().position(has).unwrap_or(blocks.len());
    text.as_bytes()[skipped..].iter().position(|&byte| is_wanted(byte)).map(|at| skipped + at)
}

/// Whether a long text has one of these bytes. A block is searched without an early exit, so that
/// the loop compiles to SIMD, and is still in the cache for the next byte.
pub fn has_any<const N: usize>(text: &str, bytes: [u8; N]) -> bool {
    let has = |block: &[u8], wanted: u8| {
        block.iter().fold(0, |found, &byte| found | u8::from(byte == wanted)) != 0
    };
    text.as_bytes().chunks(1024).any(|block| bytes.iter().any(|&wanted| has(block, wanted)))
}
