//! Square matrices in compressed sparse rows.
//!
//! A *cell* is the index of a stored entry. Cells run row by row, and within a row by column.

use std::cmp::Ordering;
use std::ops::Range;

use crate::poly::Poly;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MatrixPlace {
    pub row: u32,
    pub column: u32,
}

/// The places of the stored entries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparsityPattern {
    /// The first cell of each row, and then the number of cells.
    starts: Vec<usize>,
    columns: Vec<u32>,
}

impl SparsityPattern {
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn cell_count(&self) -> usize {
        self.columns.len()
    }

    #[inline]
    pub fn row(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    #[inline]
    pub fn column(&self, cell: usize) -> usize {
        self.columns[cell] as usize
    }

    #[inline]
    pub fn columns(&self, row: usize) -> &[u32] {
        &self.columns[self.row(row)]
    }

    pub fn columns_of(&self, row: usize) -> impl Iterator<Item = usize> {
        self.row(row).map(|cell| self.column(cell))
    }

    pub fn cell_at(&self, row: usize, column: usize) -> Option<usize> {
        let offset = self.columns(row).binary_search(&(column as u32)).ok()?;
        Some(self.starts[row] + offset)
    }

    /// The place of each cell.
    pub fn places(&self) -> impl Iterator<Item = MatrixPlace> {
        (0..self.size()).flat_map(|row| {
            self.columns(row).iter().map(move |&column| MatrixPlace { row: row as u32, column })
        })
    }

    /// For each column, the rows that have an entry in it.
    pub fn rows_by_column(&self) -> Vec<Vec<usize>> {
        let mut rows = vec![Vec::new(); self.size()];
        self.places().for_each(|place| rows[place.column as usize].push(place.row as usize));
        rows
    }

    /// Whether the entries are those of the whole diagonal.
    pub fn is_diagonal(&self) -> bool {
        (0..self.size()).all(|row| self.columns(row) == [row as u32])
    }

    /// Whether more than half of all places hold an entry.
    pub fn is_dense(&self) -> bool {
        2 * self.cell_count() > self.size() * self.size()
    }
}

#[derive(Clone, Debug)]
pub struct SparseMatrix<T> {
    pub pattern: SparsityPattern,
    /// The entry of each cell.
    pub entries: Vec<T>,
}

impl<T> SparseMatrix<T> {
    /// The places of the entries must ascend.
    pub fn new(size: usize, placed: impl IntoIterator<Item = (MatrixPlace, T)>) -> Self {
        let placed = placed.into_iter();
        let (mut starts, mut columns) = (Vec::with_capacity(size + 1), Vec::new());
        let mut entries = Vec::with_capacity(placed.size_hint().1.unwrap_or(0));
        for (MatrixPlace { row, column }, entry) in placed {
            debug_assert!(starts.len() <= row as usize + 1 && row.max(column) < size as u32);
            starts.resize(row as usize + 1, columns.len());
            columns.push(column);
            entries.push(entry);
        }
        starts.resize(size + 1, columns.len());
        Self { pattern: SparsityPattern { starts, columns }, entries }
    }

    pub fn size(&self) -> usize {
        self.pattern.size()
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.entries[self.pattern.row(row)]
    }

    /// A row with its zeros.
    pub fn dense_row(&self, row: usize) -> Vec<T>
    where
        T: Copy + Default,
    {
        let mut dense = vec![T::default(); self.size()];
        self.pattern.columns_of(row).zip(self.row(row)).for_each(|(c, &entry)| dense[c] = entry);
        dense
    }

    /// The matrix with each entry converted, unless one cannot be.
    pub fn converted<U>(&self, convert: impl Fn(&T) -> Option<U>) -> Option<SparseMatrix<U>> {
        let entries = self.entries.iter().map(convert).collect::<Option<_>>()?;
        Some(SparseMatrix { pattern: self.pattern.clone(), entries })
    }

    /// The matrix without the entries that are zero.
    pub fn without(self, is_zero: impl Fn(&T) -> bool) -> Self {
        if !self.entries.iter().any(&is_zero) {
            return self;
        }
        let placed = self.pattern.places().zip(self.entries);
        Self::new(self.pattern.size(), placed.filter(|(_, entry)| !is_zero(entry)))
    }

    pub fn is_symmetric(&self) -> bool
    where
        T: PartialEq,
    {
        self.pattern.places().zip(&self.entries).all(|(MatrixPlace { row, column }, entry)| {
            let mirror = self.pattern.cell_at(column as usize, row as usize);
            mirror.is_some_and(|cell| self.entries[cell] == *entry)
        })
    }

    /// Each row as a list of its own, for an elimination to change.
    pub(super) fn into_rows(self) -> Vec<SparseRow<T>> {
        let (pattern, mut entries) = (self.pattern, self.entries.into_iter());
        (0..pattern.size()).map(|row| pattern.columns_of(row).zip(&mut entries).collect()).collect()
    }
}

impl SparseMatrix<Poly> {
    /// The same matrix, if every entry is an integer of one word.
    pub(super) fn short_integers(&self) -> Option<SparseMatrix<i64>> {
        self.converted(|entry| entry.coefficient(0).to_i64().filter(|_| entry.is_constant()))
    }

    /// The variables that occur in some entry, ascending.
    pub fn used_variables(&self) -> Vec<usize> {
        let mut is_used = vec![false; self.entries.first().map_or(0, Poly::variables)];
        for entry in self.entries.iter().filter(|entry| !entry.is_constant()) {
            is_used.iter_mut().zip(entry.degrees()).for_each(|(used, &degree)| *used |= degree > 0);
        }
        (0..is_used.len()).filter(|&variable| is_used[variable]).collect()
    }
}

/// The memory that a list of polynomials takes.
pub fn bytes(polys: &[Poly]) -> usize {
    size_of_val(polys) + polys.iter().map(Poly::bytes).sum::<usize>()
}

/// Entries with their columns, ascending.
pub(super) type SparseRow<T> = Vec<(usize, T)>;

/// The index of the row's entry in this column.
pub(super) fn find_column<T>(row: &SparseRow<T>, column: usize) -> Option<usize> {
    row.binary_search_by_key(&column, |entry| entry.0).ok()
}

/// Each column that either row has, with the entry of each.
pub(super) fn merge_rows<'r, T>(
    mut rows: [&'r [(usize, T)]; 2],
) -> impl Iterator<Item = (usize, [Option<&'r T>; 2])> {
    std::iter::from_fn(move || {
        let column = rows.iter().filter_map(|row| Some(row.first()?.0)).min()?;
        let take = |row: &mut &'r [(usize, T)]| match row.first()?.0.cmp(&column) {
            Ordering::Equal => row.split_off_first().map(|entry| &entry.1),
            _ => None,
        };
        Some((column, rows.each_mut().map(take)))
    })
}

/// Whether a permutation of `0..len` is odd.
pub(super) fn is_odd(mut permutation: Vec<usize>) -> bool {
    let mut is_odd = false;
    for index in 0..permutation.len() {
        while permutation[index] != index {
            let target = permutation[index];
            permutation.swap(index, target);
            is_odd = !is_odd;
        }
    }
    is_odd
}
