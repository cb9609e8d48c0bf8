//! SIMD kernels on slices of doubles: inner products, combinations of rows, and blocks of a
//! convolution.

use super::lanes::{Lanes, WIDTH};

/// Adding this to a number below `2^51` rounds it to an integer, which is then its low bits.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// The nearest integer to `value`, which is below `2^51` in size.
#[inline(always)]
pub fn nearest(value: f64) -> f64 {
    (value + ROUNDER) - ROUNDER
}

/// The length that holds `len` numbers in whole vectors.
#[inline(always)]
pub fn padded(len: usize) -> usize {
    len.next_multiple_of(WIDTH)
}

#[inline(always)]
pub fn load<V: Lanes>(values: &[f64], at: usize) -> V {
    let lanes = &values[at..at + WIDTH];
    V::new([lanes[0], lanes[1], lanes[2], lanes[3]])
}

#[inline(always)]
pub fn store<V: Lanes>(values: &mut [f64], at: usize, lanes: V) {
    values[at..at + WIDTH].copy_from_slice(&lanes.values());
}

/// `target += factor * source`, on the whole vectors that both have.
#[inline(always)]
pub fn add_multiple<V: Lanes>(target: &mut [f64], factor: f64, source: &[f64]) {
    let factor = V::splat(factor);
    for (sum, other) in target.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0) {
        *sum = V::new(*other).mul_add(factor, V::new(*sum)).values();
    }
}

/// The scalar product of two slices of one padded length.
#[inline(always)]
pub fn dot<V: Lanes>(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<16>(), b.as_chunks::<16>());
    let mut sums = [V::splat(0.0); 4];
    for (x, y) in a_blocks.iter().zip(b_blocks) {
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = load::<V>(x, WIDTH * i).mul_add(load(y, WIDTH * i), *sum);
        }
    }
    let mut sum = sums[0].add(sums[1]).add(sums[2].add(sums[3]));
    for (x, y) in a_rest.as_chunks().0.iter().zip(b_rest.as_chunks().0) {
        sum = V::new(*x).mul_add(V::new(*y), sum);
    }
    let [s0, s1, s2, s3] = sum.values();
    (s0 + s1) + (s2 + s3)
}

/// The largest absolute value in a slice of padded length.
#[inline(always)]
pub fn largest(values: &[f64]) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    let mut most = [0.0; WIDTH];
    for lanes in values.as_chunks::<WIDTH>().0 {
        for (most, value) in most.iter_mut().zip(lanes) {
            *most = larger(*most, value.abs());
        }
    }
    larger(larger(most[0], most[1]), larger(most[2], most[3]))
}

/// `target += sum of weights[i] * row i`, for rows that start every `stride` numbers. The target
/// has a padded length.
#[inline(always)]
pub fn add_rows<V: Lanes>(target: &mut [f64], weights: &[f64], rows: &[f64], stride: usize) {
    let mut at = 0;
    while at < target.len() && !weights.is_empty() {
        let (target, rows) = (&mut target[at..], &rows[at..]);
        at += match target.len() / WIDTH {
            8.. => add_strip::<V, 8>(target, weights, rows, stride),
            4.. => add_strip::<V, 4>(target, weights, rows, stride),
            3 => add_strip::<V, 3>(target, weights, rows, stride),
            2 => add_strip::<V, 2>(target, weights, rows, stride),
            _ => add_strip::<V, 1>(target, weights, rows, stride),
        };
    }
}

/// For each `i` below four, adds `sign * weights[k][i] * rows[k]` over the first `count` values of `k` to
/// quarter `i` of the targets. Weights and rows start every `stride` numbers.
#[inline(always)]
pub fn add_panel<V: Lanes>(
    targets: &mut [f64],
    sign: f64,
    weights: &[f64],
    rows: &[f64],
    count: usize,
    stride: usize,
) {
    #[inline(always)]
    fn strip<V: Lanes, const N: usize>(
        weights: &[f64],
        rows: &[f64],
        count: usize,
        stride: usize,
    ) -> [[V; N]; WIDTH] {
        let mut sums = [[V::splat(0.0); N]; WIDTH];
        for (weights, row) in weights.chunks(stride).zip(rows.chunks(stride)).take(count) {
            let (weights, row) = (&weights[..WIDTH], &row[..WIDTH * N]);
            for (sums, &weight) in sums.iter_mut().zip(weights) {
                accumulate(sums, weight, row);
            }
        }
        sums
    }
    let (len, mut at) = (targets.len() / WIDTH, 0);
    while at < len {
        let quarters = targets.chunks_mut(len).map(|quarter| &mut quarter[at..]);
        if at + 3 * WIDTH <= len {
            for (target, sums) in quarters.zip(strip::<V, 3>(weights, &rows[at..], count, stride)) {
                add_to(
                    target,
                    [
                        sums[0].mul(V::splat(sign)),
                        sums[1].mul(V::splat(sign)),
                        sums[2].mul(V::splat(sign)),
                    ],
                );
            }
            at += 3 * WIDTH;
        } else {
            for (target, [sum]) in quarters.zip(strip::<V, 1>(weights, &rows[at..], count, stride))
            {
                add_to(target, [sum.mul(V::splat(sign))]);
            }
            at += WIDTH;
        }
    }
}

/// [`add_rows`] on the first `N` vectors, which stay in registers; returns their length.
#[inline(always)]
fn add_strip<V: Lanes, const N: usize>(
    target: &mut [f64],
    weights: &[f64],
    rows: &[f64],
    stride: usize,
) -> usize {
    let mut sums = [V::splat(0.0); N];
    for (index, &weight) in weights.iter().enumerate() {
        accumulate(&mut sums, weight, &rows[index * stride..][..WIDTH * N]);
    }
    add_to(target, sums);
    WIDTH * N
}

#[inline(always)]
fn accumulate<V: Lanes, const N: usize>(sums: &mut [V; N], weight: f64, row: &[f64]) {
    for (i, sum) in sums.iter_mut().enumerate() {
        *sum = load::<V>(row, WIDTH * i).mul_add(V::splat(weight), *sum);
    }
}

#[inline(always)]
pub fn add_to<V: Lanes, const N: usize>(target: &mut [f64], sums: [V; N]) {
    for (i, sum) in sums.into_iter().enumerate() {
        store(target, WIDTH * i, sum.add(load(target, WIDTH * i)));
    }
}

/// `N` vectors of the coefficients of a product of polynomials, from that of `x^power` on.
/// `framed` is the second polynomial with `WIDTH * N - 1` zeros on either side.
#[inline(always)]
pub fn product_block<V: Lanes, const N: usize>(a: &[f64], framed: &[f64], power: usize) -> [V; N] {
    let block = WIDTH * N;
    let (first, end) =
        ((power + 2 * block - 1).saturating_sub(framed.len()), a.len().min(power + block));
    let mut sums = [V::splat(0.0); N];
    if first < end {
        let partners = &framed[power + block - end..power + 2 * block - 1 - first];
        for (&weight, row) in a[first..end].iter().rev().zip(partners.windows(block)) {
            accumulate(&mut sums, weight, row);
        }
    }
    sums
}
