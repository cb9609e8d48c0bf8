//! Groups the roots by the near null space of Ruppert's matrix (Gao, Kaltofen, May, Yang and Zhi, 2004).
//!
//! The closed forms `(g dx/x + h dy/y) / f`, with `g` and `h` in the Newton polygon of `f`, are the
//! combinations of the factors' logarithmic derivatives. On each component, `g / f_x` is a constant.
//! This stands the most noise, and its second singular value shows that no product is near. The Gram
//! matrix comes from six autocorrelations of `f`, so the cost is one Cholesky decomposition: `d^6 / 6`
//! products at the degree `d`.

use num_complex::Complex64;

use super::super::fit::upper_envelope;
use super::circle_fit::RESOLUTION;
use super::plane::{ComponentRoots, Plane, RootsByLine};
use crate::arith::float::vector::{inner_product, norm_log, normalise, scale, subtract_multiple};
use crate::arith::float::{Cholesky, SingularVector};
use crate::arith::sorting;
use crate::context::error::Result;

/// How many dimensions of the null space are offered, by the gaps that follow them.
const MOST_GUESSES: usize = 3;

/// A term of `g` or of `h`.
#[derive(Clone, Copy)]
struct Column {
    is_of_g: bool,
    exponents: [i32; 2],
}

pub struct RuppertMatrix<'a> {
    plane: &'a Plane<'a>,
    /// Those of `g` come first.
    columns: Vec<Column>,
}

pub struct NullSpace {
    vectors: Vec<SingularVector<f64>>,
    /// The likely numbers of factors, the likeliest first. It is empty if no product is near.
    pub dimensions: Vec<usize>,
}

impl<'a> RuppertMatrix<'a> {
    pub fn new(plane: &'a Plane<'a>) -> Self {
        let is_present = |c: &Complex64| c.norm_sqr() > 0.0;
        let height =
            |place: Option<usize>, sign: f64| place.map_or(f64::NEG_INFINITY, |p| sign * p as f64);
        let tops = plane.rows().map(|row| height(row.iter().rposition(is_present), 1.0));
        let bottoms = plane.rows().map(|row| height(row.iter().position(is_present), -1.0));
        let (tops, bottoms) =
            (upper_envelope(&Vec::from_iter(tops)), upper_envelope(&Vec::from_iter(bottoms)));
        let mut columns = Vec::new();
        for is_of_g in [true, false] {
            for ((top, bottom), row) in
                tops.iter().zip(&bottoms).zip(0..).filter(|row| row.0.0.is_finite())
            {
                let inside = (-bottom - 1e-6).ceil() as i32..=(top + 1e-6) as i32;
                let divisible = inside.filter(|&column| if is_of_g { row > 0 } else { column > 0 });
                columns
                    .extend(divisible.map(|column| Column { is_of_g, exponents: [row, column] }));
            }
        }
        Self { plane, columns }
    }

    /// The real products of its decomposition.
    pub fn work(&self) -> f64 {
        (self.columns.len() as f64).powi(3) / if self.plane.poly.is_real() { 6.0 } else { 1.5 }
    }

    pub fn null_space(&self) -> Result<NullSpace> {
        let Plane { degrees, tolerance, ctx, .. } = *self.plane;
        let gram = self.gram()?;
        // The columns have about this norm, and so has the noise's own matrix over the tolerance.
        let size = degrees[0].max(degrees[1]) as f64;
        let limit = (size * (2.0 * tolerance).max(RESOLUTION)).log2();
        let mut vectors = Vec::<SingularVector<f64>>::new();
        while vectors.last().is_none_or(|last| last.value_log <= limit)
            && vectors.len() < self.columns.len().min(degrees[0] + degrees[1] + 1)
        {
            vectors.push(gram.least_singular_vector(
                &vectors,
                if tolerance < 1e-4 { 3 } else { 8 },
                ctx,
            )?);
        }
        let gap = |count: &usize| vectors[*count].value_log - vectors[count - 1].value_log;
        let mut dimensions = Vec::from_iter(2..vectors.len());
        sorting::sort_by(&mut dimensions, |a, b| gap(b).total_cmp(&gap(a)));
        dimensions.truncate(MOST_GUESSES);
        Ok(NullSpace { vectors, dimensions })
    }

    /// The column of a term `m` of `g` is the sum of `f_u (m_y - u_y)` at `m + u`, and for `h` it is
    /// that of `f_u (u_x - m_x)`.
    fn gram(&self) -> Result<Cholesky> {
        let Plane { ref poly, variables, degrees, ctx, .. } = *self.plane;
        let place = |[x, y]: [i32; 2]| {
            (x + degrees[0] as i32) as usize * (2 * degrees[1] + 1)
                + (y + degrees[1] as i32) as usize
        };
        // For each shift, the sums of `conj(f_u) f_(u + shift)` times 1, x, y, x^2, x y and y^2 of `u`.
        let mut moments =
            ctx.table((2 * degrees[0] + 1) * (2 * degrees[1] + 1), [Complex64::ZERO; 6])?;
        let terms = Vec::from_iter(poly.terms().map(|(e, &c)| (variables.map(|v| e[v] as i32), c)));
        for &([x, y], own) in &terms {
            ctx.tick(8 * terms.len())?;
            let weights = [1, x, y, x * x, x * y, y * y].map(f64::from);
            for &([other_x, other_y], other) in &terms {
                let (sums, product) =
                    (&mut moments[place([other_x - x, other_y - y])], own.conj() * other);
                sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += product * weight);
            }
        }
        let mut fill = |row: usize, entries: &mut [Complex64]| {
            let own = self.columns[row];
            for (entry, other) in entries.iter_mut().zip(&self.columns[row..]) {
                let shift = [0, 1].map(|axis| own.exponents[axis] - other.exponents[axis]);
                let (a, b) = (usize::from(own.is_of_g), usize::from(other.is_of_g));
                let (first, second) =
                    (f64::from(own.exponents[a]), f64::from(other.exponents[b] - shift[b]));
                let sums = &moments[place(shift)];
                let sum = sums[0] * (first * second) - sums[1 + b] * first - sums[1 + a] * second
                    + sums[3 + a + b];
                *entry = if a == b { sum } else { -sum };
            }
            ctx.tick(8 * entries.len())
        };
        Cholesky::new(self.columns.len(), poly.is_real(), &mut fill, ctx)
    }

    /// The groups that the first `dimension` vectors tell apart.
    pub fn groups(
        &self,
        space: &NullSpace,
        dimension: usize,
        roots: &RootsByLine,
    ) -> Result<Vec<ComponentRoots>> {
        let labels = self.labels(&space.vectors[..dimension], roots)?;
        let labels = whitened(labels, 0.03 * roots.iter().flatten().count() as f64);
        let centres = self.centres(&labels)?;
        let empty = |_| ComponentRoots { degree: 0, power: 1, roots: vec![None; roots.len()] };
        let (mut groups, mut labels) = (Vec::from_iter(centres.iter().map(empty)), labels.iter());
        for (line, roots) in roots.iter().enumerate() {
            for (&root, label) in roots.iter().flatten().zip(&mut labels) {
                let affinities =
                    centres.iter().map(|centre| inner_product(centre, label).norm_sqr());
                if let Some((nearest, _)) =
                    affinities.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
                {
                    groups[nearest].roots[line].get_or_insert_default().push(root);
                }
            }
        }
        for group in &mut groups {
            let lengths = Vec::from_iter(
                group
                    .roots
                    .iter()
                    .zip(roots)
                    .filter(|line| line.1.is_some())
                    .map(|line| line.0.as_ref().map_or(0, Vec::len)),
            );
            let votes = |length: &usize| lengths.iter().filter(|other| *other == length).count();
            group.degree = lengths.iter().copied().max_by_key(votes).unwrap_or(0);
            group.roots.iter_mut().for_each(|own| _ = own.take_if(|own| own.len() != group.degree));
        }
        groups.retain(|group| group.degree > 0);
        Ok(groups)
    }

    /// For each root, the values there of each `g`, scaled together to the norm 1.
    fn labels(
        &self,
        vectors: &[SingularVector<f64>],
        roots: &RootsByLine,
    ) -> Result<Vec<Vec<Complex64>>> {
        let Plane { degrees, ref nodes, ctx, .. } = *self.plane;
        let mut labels = Vec::new();
        for (node, roots) in nodes.iter().zip(roots).filter(|line| line.1.is_some()) {
            ctx.tick(8 * vectors.len() * (self.columns.len() + degrees[0] * degrees[0]))?;
            let powers = Vec::from_iter((0..=degrees[1] as u32).map(|power| node.powu(power)));
            let mut lines = vec![vec![Complex64::ZERO; degrees[0]]; vectors.len()];
            for (line, vector) in lines.iter_mut().zip(vectors) {
                for (column, c) in
                    self.columns.iter().zip(&vector.entries).take_while(|c| c.0.is_of_g)
                {
                    line[column.exponents[0] as usize - 1] +=
                        c * powers[column.exponents[1] as usize];
                }
            }
            for &root in roots.iter().flatten() {
                let value = |line: &Vec<Complex64>| match root.norm_sqr() > 1.0 {
                    true => {
                        line.iter()
                            .fold((Complex64::ZERO, root.inv()), |(sum, w), c| (sum * w + c, w))
                            .0
                    }
                    false => line.iter().rev().fold(Complex64::ZERO, |sum, c| sum * root + c),
                };
                labels.push(unit_or_zero(lines.iter().map(value).collect()));
            }
        }
        Ok(labels)
    }

    /// The orthogonal lines on which the labels lie, by the tensor power method with deflation.
    fn centres(&self, labels: &[Vec<Complex64>]) -> Result<Vec<Vec<Complex64>>> {
        let (ctx, mut centres) = (self.plane.ctx, Vec::<Vec<Complex64>>::new());
        let mut rests = labels.to_vec();
        for _ in 0..labels.first().map_or(0, Vec::len) {
            let squares = |rest: &Vec<Complex64>| rest.iter().map(Complex64::norm_sqr).sum::<f64>();
            let open = Vec::from_iter(rests.iter().filter(|rest| squares(rest) > 0.5));
            if open.is_empty() {
                break;
            }
            let mut centre = unit_or_zero(open[ctx.random_range(0..open.len())].clone());
            for _ in 0..4 {
                ctx.tick(8 * open.len() * centre.len())?;
                let mut sum = vec![Complex64::ZERO; centre.len()];
                for rest in &open {
                    let overlap = inner_product(rest, &centre);
                    subtract_multiple(&mut sum, &(overlap * overlap.norm_sqr().powi(2)), rest);
                }
                centre = unit_or_zero(sum);
            }
            for rest in &mut rests {
                let overlap = inner_product(&centre, rest);
                subtract_multiple(rest, &overlap, &centre);
            }
            centres.push(centre);
        }
        Ok(centres)
    }
}

/// Changes coordinates so that the labels of different components become orthogonal. A direction in
/// which their squares sum to less than `least` is dropped: it belongs to a factor that no line meets.
fn whitened(labels: Vec<Vec<Complex64>>, least: f64) -> Vec<Vec<Complex64>> {
    let coordinate = |index| Vec::from_iter(labels.iter().map(|label| label[index]));
    let mut open = Vec::from_iter((0..labels.first().map_or(0, Vec::len)).map(coordinate));
    let mut basis = Vec::new();
    loop {
        let sizes = open.iter().map(|column| norm_log(column)).enumerate();
        let largest = sizes.max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((index, _)) = largest.filter(|column| 2.0 * column.1 > least.log2()) else {
            break;
        };
        let mut pivot = open.swap_remove(index);
        normalise(&mut pivot);
        for column in &mut open {
            let overlap = inner_product(&pivot, column);
            subtract_multiple(column, &overlap, &pivot);
        }
        basis.push(pivot);
    }
    (0..labels.len())
        .map(|root| unit_or_zero(basis.iter().map(|column| column[root]).collect()))
        .collect()
}

fn unit_or_zero(mut vector: Vec<Complex64>) -> Vec<Complex64> {
    let inverse = vector.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt().recip();
    if inverse.is_finite() && inverse > 0.0 {
        scale(&mut vector, &inverse.into());
    } else {
        vector.fill(Complex64::ZERO);
    }
    vector
}
