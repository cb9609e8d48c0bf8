//! A statement as drafts, and the names that earlier statements have given values.

use std::collections::HashMap;
use std::sync::Arc;

use num_bigint::BigInt;

use super::build::build;
use super::draft::Draft;
use super::normal_form::normal_form;
use crate::context::error::{Error, ErrorKind, Position, Result};
use crate::context::{Context, unlimited};
use crate::poly::Symbol;
use crate::text::{self, Language, Mark, Notation, ParsedText, Program, START};

/// A value with or without a name, an equation, or a list of those.
#[derive(Clone, Debug)]
pub struct Statement {
    pub marks: Vec<Mark>,
    pub values: Vec<Draft>,
    pub warnings: Vec<String>,
    /// The modulus that the text asks for, as `Factor[p, Modulus -> 2]` does.
    pub modulus: Option<BigInt>,
    /// Whether the text is a name and nothing else.
    pub is_lone_name: bool,
    /// The names that the text uses.
    pub names: Vec<String>,
}

/// The statements of one text that have given a name a value, by that name.
#[derive(Default)]
pub struct Definitions {
    /// Whether a later use of such a name stands for its value. If not, it is a variable, and gets
    /// a warning.
    substitutes: bool,
    known: HashMap<String, Definition>,
}

struct Definition {
    line: usize,
    /// Kept only if it is to be substituted, and is one value.
    value: Option<Arc<Statement>>,
}

impl Statement {
    /// Reads `text`, whose first character is at `start` of some file.
    pub fn read(
        text: &str,
        start: Position,
        notation: Notation,
        definitions: &Definitions,
        ctx: &Context,
    ) -> Result<Self> {
        let text = text::narrowed(text, ctx)?;
        Self::of(
            ParsedText::of(&text, start, notation, Language::Expression, ctx)?,
            definitions,
            ctx,
        )
    }

    fn of(reading: ParsedText<'_>, definitions: &Definitions, ctx: &Context) -> Result<Self> {
        let ParsedText { source, program, mut warnings } = reading;
        let (mut values, mut has_warned) = (Vec::new(), false);
        for (name, &at) in program.names.iter().zip(&program.first_uses) {
            let definition = definitions.known.get(name);
            values.push(definition.and_then(|known| Some(&known.value.as_ref()?.values[0])));
            match definition {
                Some(Definition { value: None, line }) if definitions.substitutes => {
                    let cause = format!(
                        "line {line} does not give {name} one value that can be substituted"
                    );
                    return Err(source.syntax_error(at as usize, cause));
                }
                Some(Definition { value: None, line: defined }) if !has_warned => {
                    let doubt = format!(
                        "'{name}' was read as a variable, though line {defined} gives it a value; to put \
                         that value in its place use --substitute"
                    );
                    warnings.push(text::placed(source.position(at as usize), &doubt));
                    has_warned = true;
                }
                _ => {}
            }
        }
        let values = build(&program, &source, &values, ctx)?;
        let is_lone_name = matches!(&program.names[..], [name] if name == source.text().trim());
        let Program { marks, modulus, names, .. } = program;
        Ok(Self { marks, values, warnings, modulus, is_lone_name, names })
    }
}

impl Definitions {
    pub fn new(substitutes: bool) -> Self {
        Self { substitutes, known: HashMap::new() }
    }

    /// Whether the statement uses a name that has been assigned.
    pub fn concern(&self, statement: &Statement) -> bool {
        statement.names.iter().any(|name| self.known.contains_key(name))
    }

    /// Remembers the statement that starts on `line`, if it is an assignment.
    pub fn note(&mut self, statement: &Arc<Statement>, line: usize) {
        if let [Mark::Name(name, "=" | ":="), rest @ ..] = &statement.marks[..] {
            let is_one_value = rest == [Mark::Value] && statement.modulus.is_none();
            let value = (self.substitutes && is_one_value).then(|| statement.clone());
            self.known.insert(name.clone(), Definition { line, value });
        }
    }

    /// Takes account of a statement that could not be read. If it is an assignment, its name has no
    /// value from here on, and is no variable either.
    pub fn note_failure(&mut self, text: &str, line: usize, notation: Notation) {
        const LONGEST_NAME: usize = 256;
        let Some(sign) = text.find(['=', ':']).filter(|&sign| sign <= LONGEST_NAME) else { return };
        if text[sign..].starts_with("==") || text[..sign].contains(['(', '^', '*']) {
            return;
        }
        let assignment = [&text[..sign], "= 0"].concat();
        if let Ok(statement) =
            unlimited(|ctx| Statement::read(&assignment, START, notation, &Self::default(), ctx))
            && let [Mark::Name(name, _), ..] = &statement.marks[..]
        {
            self.known.insert(name.clone(), Definition { line, value: None });
        }
    }
}

/// The symbol that a name stands for, if it is that of an atom and reads back as itself.
pub fn read_atom(name: &str, ctx: &Context) -> Result<Option<Symbol>> {
    let read = || {
        let reading = ParsedText::of(name, START, Notation::default(), Language::AtomName, ctx)?;
        let statement = Statement::of(reading, &Definitions::default(), ctx)?;
        let [value] = &statement.values[..] else { return Ok(None) };
        let value = normal_form(&value.items, &mut Vec::new(), ctx)?;
        Ok((value.is_symbol() && value.symbols[0] == name).then(|| value.symbols.symbol(0)))
    };
    read().or_else(
        |error: Error| if error.kind() == ErrorKind::Syntax { Ok(None) } else { Err(error) },
    )
}
