//! The determinant or the characteristic polynomial of a matrix, given by its entries or as CSV.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::builder::symbols_of;
use super::expression::warnings_of;
use super::{Expression, Options};
use crate::context::error::{Error, ErrorKind, Result};
use crate::context::{Context, Phase, limits, unlimited};
use crate::expression::{Definitions, Draft, Statement};
use crate::poly::{NamedPoly, Poly, Symbols};
use crate::text::Mark;
use crate::text::matrix_table::{Cell, MatrixTable};

/// About what the draft of a short entry takes, with its place in the table of known entries.
const BYTES_PER_DRAFT: usize = 512;

impl Expression {
    /// The determinant of a square matrix of one row or more, whose entries come row by row.
    ///
    /// ```
    /// use varifact::{Expression, Options};
    ///
    /// let (x, y): (Expression, Expression) = ("x".parse()?, "1/y".parse()?);
    /// let det = Expression::determinant(&[x.clone(), y.clone(), y, x])?;
    /// assert_eq!(det.factor(&Options::new())?.to_string(), "(x*y - 1)*(x*y + 1)/y^2");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn determinant(entries: &[Self]) -> Result<Self> {
        Self::of_matrix(entries, None)
    }

    /// The characteristic polynomial `det(variable*eye(n) - M)` of such a matrix.
    ///
    /// ```
    /// use varifact::{Expression, Options};
    ///
    /// let (two, one): (Expression, Expression) = ("2".parse()?, "1".parse()?);
    /// let charpoly = Expression::charpoly(&[two.clone(), one.clone(), one, two], "t")?;
    /// assert_eq!(charpoly.factor(&Options::new())?.to_string(), "(t - 3)*(t - 1)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn charpoly(entries: &[Self], variable: &str) -> Result<Self> {
        Self::of_matrix(entries, Some(&unlimited(|ctx| variable_draft(variable, ctx))?))
    }

    fn of_matrix(entries: &[Self], variable: Option<&Draft>) -> Result<Self> {
        let size = entries.len().isqrt();
        limits::MATRIX_ROWS.check(size as u64)?;
        if size == 0 || size * size != entries.len() {
            return Err(Error::invalid("the entries do not fill a square matrix"));
        }
        let mut drafts = Vec::new();
        for entry in entries {
            if entry.statement.modulus.is_some() {
                return Err(Error::invalid(
                    "an entry of a matrix cannot have a modulus of its own",
                ));
            }
            drafts.push(entry.only_value()?);
        }
        Ok(Self::of(Draft::determinant(&drafts, variable), warnings_of(entries, &Options::new())))
    }

    /// Reads a square matrix from CSV, and gives its determinant, or with a `variable` its
    /// characteristic polynomial `det(variable*eye(n) - M)`.
    ///
    /// Commas, semicolons, tabs or blanks separate the cells, each of which holds one expression. A header
    /// row and a column of row names are left out, with a warning, if only that leaves a square matrix.
    ///
    /// ```
    /// use varifact::{Expression, Options};
    ///
    /// let options = Options::new().main_variable("x");
    /// let charpoly = Expression::parse_csv("a;0,5\r\n2;a\r\n", Some("x"), &options)?;
    /// assert_eq!(charpoly.factor(&options)?.to_string(), "(x - a - 1)*(x - a + 1)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn parse_csv(text: &str, variable: Option<&str>, options: &Options) -> Result<Self> {
        options.call(Phase::Parsing, |ctx| {
            let variable = variable.map(|name| variable_draft(name, ctx)).transpose()?;
            let table = MatrixTable::read(text, ctx)?;
            let (mut warnings, mut held) = (table.warnings.clone(), ctx.reserve(0)?);
            // Most matrices repeat a few entries, so each distinct text is read once.
            let (mut known, mut drafts, mut indices) = (HashMap::new(), Vec::new(), Vec::new());
            for cell in table.cells() {
                ctx.tick(64 + cell.text.len())?;
                indices.push(match known.entry(cell.text) {
                    Entry::Occupied(seen) => *seen.get(),
                    Entry::Vacant(new) => {
                        drafts.push(entry_draft(&table, cell, &mut warnings, options, ctx)?);
                        *new.insert(drafts.len() - 1)
                    }
                });
                held.grow_to(BYTES_PER_DRAFT * drafts.len() + 2 * size_of_val(&indices[..]))?;
            }
            let entries = Vec::from_iter(indices.iter().map(|&index| &drafts[index]));
            options.field.sift(&mut warnings);
            Ok(Self::of(Draft::determinant(&entries, variable.as_ref()), warnings))
        })
    }
}

fn variable_draft(name: &str, ctx: &Context) -> Result<Draft> {
    let names = Symbols::from_iter(symbols_of(&[name], ctx)?);
    Ok(Draft::leaf(Arc::new(NamedPoly::new(names, Poly::variable(1, 0), 1.into()))))
}

/// A short integer does not go through the parser.
fn entry_draft<'t>(
    table: &MatrixTable<'t>,
    cell: &Cell<'t>,
    warnings: &mut Vec<String>,
    options: &Options,
    ctx: &Context,
) -> Result<Draft> {
    if let Ok(integer) = cell.text.parse::<i64>() {
        let number = Poly::constant(0, &integer.into());
        return Ok(Draft::leaf(Arc::new(NamedPoly::new(Symbols::default(), number, 1.into()))));
    }
    let (text, definitions) = (table.entry(cell)?, Definitions::default());
    let mut statement = Statement::read(&text, cell.place, options.notation, &definitions, ctx)?;
    if statement.marks != [Mark::Value] || statement.modulus.is_some() {
        let cause = "a cell must hold one expression, without a name, a list or a modulus";
        return Err(Error::new(ErrorKind::Syntax, cause).at(cell.place));
    }
    // A warning ends in its advice, which is given only once for the whole table.
    let advice = |warning: &str| warning.split_once("' ").map(|(_, advice)| advice.to_owned());
    for warning in statement.warnings {
        if !warnings.iter().any(|known| advice(known) == advice(&warning)) {
            warnings.push(warning);
        }
    }
    Ok(statement.values.swap_remove(0))
}
