//! The determinant modulo one prime, by evaluation and interpolation on a full grid.
//!
//! The grid has one axis for each variable, one node longer than the bound on its degree. For each
//! choice of the other variables, the polynomial along the first axis comes from a pencil or from
//! batches of points. The cost is that of such a line times their number.

use super::echelon::{DenseMatrix, PanelEchelon};
use super::newton;
use super::pencil::{self, KERNEL_WORK};
use crate::arith::field::batch::{PointBatch, Scalars, WIDTH};
use crate::arith::field::{CodedField, PrimeField, invert_all, is_zero, powers};
use crate::arith::{IntRef, IntVec, sorting};
use crate::context::error::Result;
use crate::context::{Context, limits};
use crate::matrix::assignment::Assignment;
use crate::matrix::batch::BatchDeterminant;
use crate::matrix::sparse::SparseMatrix;
use crate::poly::{Poly, PolyBuilder};

/// The entries are evaluated at so many points at once.
const CHUNK: usize = 4 * WIDTH;
/// From this size on, a pencil that gains nothing from sparse elimination at points has much fill.
const LEAST_FILLED_PENCIL: usize = 100;
const MOST_POINTS: f64 = (1u64 << 26) as f64;
/// The work of one update for one point of a batch.
const UPDATE_WORK: f64 = 0.3;

struct Axis {
    variable: usize,
    nodes: usize,
    /// The largest exponent in an entry.
    entry_degree: usize,
}

/// How the polynomial along the first axis is found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineMethod {
    /// There is no axis, and the matrix is dense.
    Echelon,
    Pencil,
    Points,
}

pub struct EvaluationGrid<'m> {
    matrix: &'m SparseMatrix<Poly>,
    /// Along the first, the index of a point changes fastest.
    axes: Vec<Axis>,
    /// On a line, each cell has a dense polynomial. This is where each starts, and where the last ends.
    starts: Vec<usize>,
    /// For each term of each entry: its coefficient's place on a line, and its other exponents.
    places: Vec<u32>,
    outer_exponents: Vec<u32>,
    coefficients: IntVec,
    /// The same coefficients, if each fits a word.
    short_coefficients: Option<Vec<i64>>,
    /// For a pencil, the place on a line of each coefficient of the first power.
    slopes: SparseMatrix<usize>,
    batch: BatchDeterminant,
    method: LineMethod,
    line_work: f64,
}

impl<'m> EvaluationGrid<'m> {
    /// `None` if the number of points alone rules out that it takes at most `most` work.
    pub fn new(
        matrix: &'m SparseMatrix<Poly>,
        used: &[usize],
        most: f64,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let (mut axes, mut points) = (Vec::new(), 1.0);
        let degree = |entry: &Poly, v| if entry.is_constant() { 0 } else { entry.degree(v) };
        for &variable in used {
            let costs = matrix.entries.iter().map(|entry| -i64::from(degree(entry, variable)));
            let costs = Vec::from_iter(costs);
            let highest = Assignment::cheapest(&matrix.pattern, &costs, ctx)?;
            let nodes = 1 - highest.expect("a block has a term").cost();
            points *= nodes as f64;
            if points > MOST_POINTS.min(most / (UPDATE_WORK * costs.len() as f64))
                || nodes as u64 > limits::DENSE_DEGREE.most
            {
                return Ok(None);
            }
            let entry_degree = -costs.into_iter().min().unwrap_or(0) as usize;
            axes.push(Axis { variable, nodes: nodes as usize, entry_degree });
        }
        let sample = |field: PrimeField| {
            let point = (0..matrix.entries[0].variables()).map(|_| field.random_unit(ctx));
            let point = Vec::from_iter(point);
            matrix.entries.iter().map(|entry| entry.value_at(&point, field, ctx)).collect()
        };
        let (size, cells) = (matrix.size(), matrix.entries.len());
        let slopes_in = |variable| {
            let sloped = matrix.pattern.places().zip(0..cells);
            SparseMatrix::new(size, sloped.filter(|s| degree(&matrix.entries[s.1], variable) > 0))
        };
        let by_pencil = |axis: &Axis| {
            (axis.entry_degree == 1).then(|| pencil::work(cells, &slopes_in(axis.variable)))
        };
        let by_update = |nodes: usize| UPDATE_WORK * nodes.next_multiple_of(WIDTH) as f64;
        // On a lone pencil, the search for an order of elimination stops where it has lost.
        let most_updates = match &axes[..] {
            [only] => by_pencil(only).map(|work| (work / by_update(only.nodes)) as usize),
            _ => None,
        };
        let batch = BatchDeterminant::new(matrix, sample, most_updates, ctx)?;
        let by_points = |nodes: usize| batch.updates() as f64 * by_update(nodes);
        let choice = |axis: &Axis| match by_pencil(axis) {
            Some(work) if work < by_points(axis.nodes) => (work, LineMethod::Pencil),
            _ => (by_points(axis.nodes), LineMethod::Points),
        };
        let by_echelon = pencil::dense_work(size) / 6.0;
        let mut choices = Vec::from_iter(axes.into_iter().map(|axis| (choice(&axis), axis)));
        sorting::sort_by_key(&mut choices, |((work, _), axis)| {
            ((work / axis.nodes as f64) as u64, usize::MAX - axis.nodes)
        });
        let (line_work, method) = match choices.first() {
            Some(&(first, _)) => first,
            None if by_echelon < by_points(1) => (by_echelon, LineMethod::Echelon),
            None => (by_points(1), LineMethod::Points),
        };
        let axes = Vec::from_iter(choices.into_iter().map(|(_, axis)| axis));
        let (mut starts, mut places, mut outer_exponents) = (vec![0], Vec::new(), Vec::new());
        let mut coefficients = IntVec::default();
        for entry in &matrix.entries {
            ctx.tick(8 * entry.len() * (axes.len() + 1))?;
            let start = starts[starts.len() - 1];
            for (monomial, _) in entry.terms() {
                let mut exponents =
                    axes.iter().map(|a| entry.layout().slot(a.variable).get(monomial));
                places.push(start as u32 + exponents.next().unwrap_or(0));
                outer_exponents.extend(exponents);
            }
            coefficients.append(entry.coefficients());
            let end = start + 1 + axes.first().map_or(0, |a| degree(entry, a.variable) as usize);
            if end as f64 > MOST_POINTS {
                return Ok(None);
            }
            starts.push(end);
        }
        let mut slopes = match method {
            LineMethod::Pencil => slopes_in(axes[0].variable),
            _ => SparseMatrix::new(size, []),
        };
        slopes.entries.iter_mut().for_each(|cell| *cell = starts[*cell] + 1);
        Ok(Some(Self {
            short_coefficients: coefficients.iter().map(IntRef::to_i64).collect(),
            slopes,
            matrix,
            axes,
            starts,
            places,
            outer_exponents,
            coefficients,
            batch,
            method,
            line_work,
        }))
    }

    /// The number of points, and so of coefficients.
    pub fn len(&self) -> usize {
        self.axes.iter().map(|axis| axis.nodes).product()
    }

    fn line_nodes(&self) -> usize {
        self.axes.first().map_or(1, |axis| axis.nodes)
    }

    fn line_coefficients(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// Whether there is one axis at most, the entries have a fair share of their possible terms, and
    /// an elimination would fill the matrix.
    pub fn is_one_filled_line(&self) -> bool {
        let is_filled = self.matrix.pattern.is_dense()
            || self.method == LineMethod::Pencil && self.matrix.size() >= LEAST_FILLED_PENCIL;
        is_filled && self.axes.len() <= 1 && self.line_coefficients() <= 4 * self.places.len()
    }

    /// The work for one prime that fits a SIMD lane.
    pub fn work(&self) -> f64 {
        let mut line = self.line_work + (3 * self.places.len() * self.axes.len()) as f64 + 1000.0;
        if self.method == LineMethod::Points {
            let evaluation =
                KERNEL_WORK * (self.line_coefficients() + 8 * self.starts.len()) as f64;
            line += self.line_nodes().next_multiple_of(CHUNK) as f64 * (evaluation + 10.0);
        }
        let interpolation = self.axes.iter().map(|axis| axis.nodes as f64 / 2.0).sum::<f64>();
        (line / self.line_nodes() as f64 + interpolation) * self.len() as f64
    }

    /// Whether a field of this size has the nodes of every axis.
    pub fn may_suit_all(&self, size: u64) -> bool {
        self.axes.iter().all(|axis| axis.nodes as u64 <= size)
    }

    /// The same, but a pencil needs no nodes unless it is singular.
    pub fn may_suit(&self, size: u64) -> bool {
        let skipped = usize::from(self.method == LineMethod::Pencil);
        self.axes[skipped..].iter().all(|axis| axis.nodes as u64 <= size)
    }

    /// The residues of the coefficients. `None` if the field has too few elements.
    pub fn image<F: Scalars>(
        &self,
        field: F,
        words: PrimeField,
        ctx: &Context,
    ) -> Result<Option<Vec<u64>>> {
        let zero = F::Element::default();
        let residues = if let Some(short) = &self.short_coefficients {
            field.of_integers(short)
        } else {
            let mut residues = vec![0; self.coefficients.len()];
            words.decode_all(&self.coefficients, &mut residues, ctx)?;
            residues.into_iter().map(|word| field.of_word(word)).collect()
        };
        // Small integers would often be zeros of a pivot.
        let nodes_of = |axis: &Axis| {
            let first = ctx.random_word() >> 20;
            Vec::from_iter((first..).take(axis.nodes).map(|node| field.integer(node)))
        };
        let nodes = Vec::from_iter(self.axes.iter().map(nodes_of));
        let (mut table, mut entries) =
            (ctx.table(self.len(), zero)?, ctx.table(self.line_coefficients(), zero)?);
        let outer = self.axes.len().saturating_sub(1);
        for (index, line) in table.chunks_exact_mut(self.line_nodes()).enumerate() {
            ctx.tick(2 * residues.len() * (outer + 1))?;
            let (mut digits, mut outer_powers) = (index, Vec::new());
            for (axis, nodes) in self.axes.iter().zip(&nodes).skip(1) {
                outer_powers.push(powers(
                    &nodes[digits % axis.nodes],
                    axis.entry_degree + 1,
                    field,
                ));
                digits /= axis.nodes;
            }
            entries.fill(zero);
            let terms = self.places.iter().zip(&residues);
            if outer == 0 {
                terms.for_each(|(&place, &residue)| entries[place as usize] = residue);
            } else {
                for ((&place, &residue), exponents) in terms.zip(self.outer_exponents.chunks(outer))
                {
                    let factors = exponents.iter().zip(&outer_powers).map(|(&e, p)| &p[e as usize]);
                    let value = factors.fold(residue, |value, power| field.times(&value, power));
                    entries[place as usize] = field.plus(&entries[place as usize], &value);
                }
            }
            if !self.by_dense_kernels(&entries, line, field, ctx)? {
                if line.len() as u64 > words.modulus() {
                    return Ok(None);
                }
                self.by_points(
                    &entries,
                    nodes.first().map_or(&[zero], |first_axis| first_axis),
                    line,
                    field,
                    ctx,
                )?;
            }
        }
        let mut slab = self.line_nodes();
        for nodes in nodes.iter().skip(1) {
            slab *= nodes.len();
            for part in table.chunks_exact_mut(slab) {
                newton::interpolate(part, nodes, field, ctx)?;
            }
        }
        Ok(Some(table.iter().map(|&value| field.word(value)).collect()))
    }

    /// Finds the coefficients of the line without points. False if that is not the plan, or fails.
    fn by_dense_kernels<F: Scalars>(
        &self,
        entries: &[F::Element],
        line: &mut [F::Element],
        field: F,
        ctx: &Context,
    ) -> Result<bool> {
        if self.method == LineMethod::Points {
            return Ok(false);
        }
        let pattern = &self.matrix.pattern;
        let constants = self.starts[..pattern.cell_count()].iter().map(|&start| entries[start]);
        let constants = Vec::from_iter(constants);
        if self.method == LineMethod::Echelon {
            let dense = DenseMatrix::of(pattern, &constants, ctx)?;
            let echelon = PanelEchelon::of(&dense, false, field, ctx)?;
            line[0] = echelon.map_or_else(F::Element::default, |found| found.determinant);
            return Ok(true);
        }
        let constant = SparseMatrix { pattern: pattern.clone(), entries: constants };
        let slope = self.slopes.converted(|&place| Some(entries[place])).expect("each has a place");
        let found = pencil::determinant(constant, &slope.without(is_zero), field, ctx)?;
        Ok(found.map(|poly| line.iter_mut().zip(poly).for_each(|(c, found)| *c = found)).is_some())
    }

    fn by_points<F: Scalars>(
        &self,
        entries: &[F::Element],
        nodes: &[F::Element],
        line: &mut [F::Element],
        field: F,
        ctx: &Context,
    ) -> Result<()> {
        let (zero, one) = (F::Element::default(), field.integer(1));
        let degree = self.axes.first().map_or(0, |axis| axis.entry_degree);
        let mut node_powers = ctx.table(degree + 1, [one; CHUNK])?;
        let mut values = ctx.table(self.starts.len() - 1, [zero; CHUNK])?;
        let _held = ctx.reserve(self.batch.scratch_len() * size_of::<PointBatch<F>>())?;
        let (mut scratch, mut divisors) = (Vec::new(), Vec::with_capacity(nodes.len()));
        for (chunk, results) in nodes.chunks(CHUNK).zip(line.chunks_mut(CHUNK)) {
            ctx.tick(2 * entries.len() + CHUNK * degree)?;
            // The last node fills up its chunk.
            let bases: [_; CHUNK] = std::array::from_fn(|lane| chunk[lane.min(chunk.len() - 1)]);
            for power in 1..=degree {
                let lower = node_powers[power - 1];
                node_powers[power] = std::array::from_fn(|i| field.times(&lower[i], &bases[i]));
            }
            for (value, ends) in values.iter_mut().zip(self.starts.windows(2)) {
                *value = [entries[ends[0]]; CHUNK];
                if let weights @ [_, ..] = &entries[ends[0] + 1..ends[1]] {
                    field.add_rows(value, weights, node_powers[1..].as_flattened(), CHUNK);
                }
            }
            for (part, results) in results.chunks_mut(WIDTH).enumerate() {
                ctx.tick(self.batch.updates())?;
                let entry = |cell: usize| values[cell].as_chunks::<WIDTH>().0[part];
                let fraction = self.batch.at(entry, &mut scratch, field, ctx)?;
                results.copy_from_slice(&fraction.above[..results.len()]);
                divisors.extend_from_slice(&fraction.below[..results.len()]);
            }
        }
        assert!(invert_all(&mut divisors, field), "no denominator is zero");
        line.iter_mut().zip(divisors).for_each(|(own, inverse)| *own = field.times(own, &inverse));
        newton::interpolate(line, nodes, field, ctx)
    }

    /// The polynomial that has these coefficients.
    pub fn polynomial(&self, coefficients: &IntVec, ctx: &Context) -> Result<Poly> {
        let variables = self.matrix.entries[0].variables();
        let (mut builder, mut exponents) = (PolyBuilder::new(variables), vec![0; variables]);
        let _held = ctx.reserve(2 * coefficients.bytes())?;
        for (mut index, value) in coefficients.iter().enumerate().rev().filter(|c| !c.1.is_zero()) {
            ctx.tick(16 + variables)?;
            for axis in &self.axes {
                exponents[axis.variable] = (index % axis.nodes) as u32;
                index /= axis.nodes;
            }
            builder.push(&exponents, value);
        }
        builder.finish(ctx)
    }
}
