//! A sparse matrix packed for products with dense vectors (sliced ELLPACK; Kreutzer et al. 2014).
//!
//! Lines are sorted by length and interleaved in slices, so the loops have no jump that is hard to predict, and
//! the sums of a slice are independent. A slice whose values are all 1 stores none.

use super::kernels::vectorised;
use crate::model::SparseMatrix;

/// The lines of a slice.
const WIDTH: usize = 4;

/// Lines are sorted among this many neighbours only, so that a pass goes through its vectors once, nearly in order.
const WINDOW: usize = 2048;

#[derive(Clone, Copy, Debug)]
struct Slice {
    lines: [u32; WIDTH],
    length: u32,
    all_ones: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Sliced {
    slices: Vec<Slice>,
    /// A short line is padded with the index after the last, where every operand holds zero.
    indices: Vec<[u32; WIDTH]>,
    values: Vec<[f64; WIDTH]>,
    /// The operands, padded to a power of two so that a mask can stand in for the bounds check.
    single: Vec<[f64; 1]>,
    pair: Vec<[f64; 2]>,
}

impl Sliced {
    /// Packs the given lines of a matrix whose indices are under `width`.
    pub fn new(matrix: &SparseMatrix, width: usize, lines: impl Iterator<Item = usize>) -> Self {
        let all_ones = |line: usize| matrix.line(line).1.iter().all(|&value| value == 1.0);
        let mut order: Vec<(bool, u32, u32)> =
            lines.map(|line| (all_ones(line), matrix.span(line).len() as u32, line as u32)).collect();
        for window in order.chunks_mut(WINDOW) {
            window.sort_by_key(|&(all_ones, length, _)| (all_ones, length));
        }
        let padded = (width + 1).next_power_of_two();
        let mut packed = Self { single: vec![[0.0]; padded], pair: vec![[0.0; 2]; padded], ..Self::default() };
        for members in order.chunks(WIDTH) {
            let slice = Slice {
                lines: std::array::from_fn(|lane| members[lane.min(members.len() - 1)].2),
                length: members.iter().map(|member| member.1).max().unwrap_or(0),
                all_ones: members.iter().all(|member| member.0),
            };
            let lines = slice.lines.map(|line| matrix.line(line as usize));
            for depth in 0..slice.length as usize {
                packed.indices.push(lines.map(|line| line.0.get(depth).copied().unwrap_or(width as u32)));
                if !slice.all_ones {
                    packed.values.push(lines.map(|line| line.1.get(depth).copied().unwrap_or(0.0)));
                }
            }
            packed.slices.push(slice);
        }
        packed
    }

    /// The counted work of one pass.
    pub fn work(&self) -> usize {
        (self.indices.len() + self.values.len() / 2 + 2 * self.slices.len()) * WIDTH / 3
    }

    /// Each line's product with `operand`.
    pub fn multiply(&mut self, operand: &[f64], products: &mut [f64]) {
        self.operand_mut()[..operand.len()].copy_from_slice(operand);
        self.multiply_in_place(products);
    }

    /// The operand of [`Self::multiply_in_place`], and then its padding, which must stay zero.
    pub fn operand_mut(&mut self) -> &mut [f64] {
        self.single.as_flattened_mut()
    }

    pub fn multiply_in_place(&self, products: &mut [f64]) {
        multiply_single(self, products);
    }

    /// Each line's products with two operands, in one pass.
    pub fn multiply_pair(&mut self, operands: [&[f64]; 2], products: [&mut [f64]; 2]) {
        for ((pair, &first), &second) in self.pair.iter_mut().zip(operands[0]).zip(operands[1]) {
            *pair = [first, second];
        }
        let [first, second] = products;
        multiply_both(self, first, second);
    }

    #[inline(always)]
    fn for_each_product<const N: usize>(&self, operand: &[[f64; N]], mut store: impl FnMut(usize, [f64; N])) {
        let mask = operand.len() - 1;
        let operand = &operand[..=mask];
        let (mut indices, mut values) = (self.indices.as_slice(), self.values.as_slice());
        for slice in &self.slices {
            let mut sums = [[0.0; N]; WIDTH];
            let slice_indices;
            (slice_indices, indices) = indices.split_at(slice.length as usize);
            if slice.all_ones {
                for indices in slice_indices {
                    for lane in 0..WIDTH {
                        let entry = operand[indices[lane] as usize & mask];
                        (0..N).for_each(|part| sums[lane][part] += entry[part]);
                    }
                }
            } else {
                let slice_values;
                (slice_values, values) = values.split_at(slice.length as usize);
                for (indices, values) in slice_indices.iter().zip(slice_values) {
                    for lane in 0..WIDTH {
                        let entry = operand[indices[lane] as usize & mask];
                        (0..N).for_each(|part| sums[lane][part] += values[lane] * entry[part]);
                    }
                }
            }
            (0..WIDTH).for_each(|lane| store(slice.lines[lane] as usize, sums[lane]));
        }
    }
}

vectorised! {
    fn multiply_single(matrix: &Sliced, products: &mut [f64]) {
        matrix.for_each_product(&matrix.single, |line, [product]| products[line] = product);
    }
}

vectorised! {
    fn multiply_both(matrix: &Sliced, first: &mut [f64], second: &mut [f64]) {
        matrix.for_each_product(&matrix.pair, |line, sums| [first[line], second[line]] = sums);
    }
}
