//! A list of distinct monomials in which one is found in constant time.
//!
//! Each has a key of one word that is linear in its exponents, so the key of a product is a sum. Two
//! monomials with one key would be taken for each other, which could only spoil a proposal.

use crate::arith::SCATTER;

const EMPTY: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Monomials {
    variables: usize,
    exponents: Vec<u32>,
    keys: Vec<u64>,
    /// A hash table with linear probing, which is at most half full.
    slots: Vec<u32>,
}

impl Monomials {
    pub fn new(variables: usize) -> Self {
        Self { variables, exponents: Vec::new(), keys: Vec::new(), slots: vec![EMPTY; 8] }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn get(&self, index: usize) -> &[u32] {
        &self.exponents[index * self.variables..][..self.variables]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn key(&self, index: usize) -> u64 {
        self.keys[index]
    }

    pub fn find(&self, key: u64) -> Option<usize> {
        Some(self.slots[self.slot(key)]).filter(|&index| index != EMPTY).map(|index| index as usize)
    }

    /// The index of a monomial, which is appended if it is new.
    pub fn insert(&mut self, exponents: &[u32]) -> usize {
        let share = |(&exponent, variable): (&u32, u64)| {
            // The rounds and their offsets leave no small linear relation among the variables' keys.
            let round = |word: u64| (word ^ word >> 29).wrapping_add(SCATTER).wrapping_mul(SCATTER);
            round(round(round(variable))).wrapping_mul(exponent.into())
        };
        let key = exponents.iter().zip(1..).map(share).fold(0, u64::wrapping_add);
        self.find(key).unwrap_or_else(|| {
            self.exponents.extend_from_slice(exponents);
            self.append_key(key)
        })
    }

    /// Inserts the product of one monomial of `a` with each of `b`, and appends their indices.
    pub fn insert_products(&mut self, a: &Self, row: usize, b: &Self, places: &mut Vec<u32>) {
        for (exponents, key) in b.iter().zip(&b.keys) {
            let key = key.wrapping_add(a.keys[row]);
            let place = self.find(key).unwrap_or_else(|| {
                self.exponents.extend(a.get(row).iter().zip(exponents).map(|(x, y)| x + y));
                self.append_key(key)
            });
            places.push(place as u32);
        }
    }

    pub fn degrees(&self) -> Vec<u32> {
        self.extremes(0, u32::max)
    }

    pub fn lowest_degrees(&self) -> Vec<u32> {
        self.extremes(u32::MAX, u32::min)
    }

    pub fn total_degree(&self) -> u64 {
        self.iter().map(Self::degree_of).max().unwrap_or(0)
    }

    pub fn degree_of(monomial: &[u32]) -> u64 {
        monomial.iter().copied().map(u64::from).sum()
    }

    pub fn bytes(&self) -> usize {
        self.len() * (4 * self.variables + 24)
    }

    fn extremes(&self, start: u32, pick: fn(u32, u32) -> u32) -> Vec<u32> {
        let mut extremes = vec![start; self.variables];
        for monomial in self.iter() {
            extremes.iter_mut().zip(monomial).for_each(|(known, &own)| *known = pick(*known, own));
        }
        extremes
    }

    fn slot(&self, key: u64) -> usize {
        let (mut slot, mask) = ((key.wrapping_mul(SCATTER) >> 32) as usize, self.slots.len() - 1);
        while self.keys.get(self.slots[slot & mask] as usize).is_some_and(|&known| known != key) {
            slot += 1;
        }
        slot & mask
    }

    fn append_key(&mut self, key: u64) -> usize {
        let (index, is_full) = (self.len(), 2 * self.len() >= self.slots.len());
        self.keys.push(key);
        if is_full {
            self.slots = vec![EMPTY; 4 * self.slots.len()];
        }
        for entered in if is_full { 0 } else { index }..=index {
            let slot = self.slot(self.keys[entered]);
            self.slots[slot] = entered as u32;
        }
        index
    }
}

/// The least concave function above the values, of which the first and the last are finite.
pub fn upper_envelope(values: &[f64]) -> Vec<f64> {
    let slope = |from: usize, to: usize| (values[to] - values[from]) / (to - from) as f64;
    let mut corners = Vec::new();
    for next in (0..values.len()).filter(|&place| values[place].is_finite()) {
        while matches!(corners[..], [.., a, b] if slope(a, b) <= slope(b, next)) {
            corners.pop();
        }
        corners.push(next);
    }
    let mut envelope = values.to_vec();
    for edge in corners.windows(2) {
        for (step, value) in envelope[edge[0]..edge[1]].iter_mut().enumerate() {
            *value = values[edge[0]] + slope(edge[0], edge[1]) * step as f64;
        }
    }
    envelope
}
