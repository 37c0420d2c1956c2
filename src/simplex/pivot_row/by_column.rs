//! The matrix by column, packed for products with dense vectors (sliced ELLPACK; Kreutzer et al. 2014).
//!
//! Columns are sorted by length and interleaved in slices, so the loops have no jump that is hard to predict, and
//! the sums of a slice are independent. A slice whose values are all 1 stores none.

use crate::linalg::kernels::vectorised;
use crate::simplex::Problem;

/// The columns of a slice.
const WIDTH: usize = 4;

#[derive(Clone, Copy, Debug)]
struct Slice {
    variables: [u32; WIDTH],
    length: u32,
    all_ones: bool,
}

/// Fixed variables are left out, as they never enter the basis.
#[derive(Clone, Debug, Default)]
pub(super) struct ByColumn {
    slices: Vec<Slice>,
    /// A short column is padded with the row after the last, where every operand holds zero.
    rows: Vec<[u32; WIDTH]>,
    values: Vec<[f64; WIDTH]>,
    /// The operands, padded to a power of two so that a mask can stand in for the bounds check.
    single: Vec<[f64; 1]>,
    pair: Vec<[f64; 2]>,
}

impl ByColumn {
    pub fn new(problem: &Problem) -> Self {
        let columns = &problem.columns;
        let all_ones = |variable: usize| columns.line(variable).1.iter().all(|&value| value == 1.0);
        let mut order: Vec<(bool, u32, u32)> = (0..problem.variables())
            .filter(|&variable| !problem.is_fixed(variable))
            .map(|variable| (all_ones(variable), columns.span(variable).len() as u32, variable as u32))
            .collect();
        order.sort_by_key(|&(all_ones, length, _)| (all_ones, length));
        let padded = (problem.rows + 1).next_power_of_two();
        let mut packed = Self { single: vec![[0.0]; padded], pair: vec![[0.0; 2]; padded], ..Self::default() };
        for members in order.chunks(WIDTH) {
            let slice = Slice {
                variables: std::array::from_fn(|lane| members[lane.min(members.len() - 1)].2),
                length: members.iter().map(|member| member.1).max().unwrap_or(0),
                all_ones: members.iter().all(|member| member.0),
            };
            let lines = slice.variables.map(|variable| columns.line(variable as usize));
            for depth in 0..slice.length as usize {
                packed.rows.push(lines.map(|line| line.0.get(depth).copied().unwrap_or(problem.rows as u32)));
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
        (self.rows.len() + self.values.len() / 2 + 2 * self.slices.len()) * WIDTH / 3
    }

    /// Each column's product with `operand`.
    pub fn multiply(&mut self, operand: &[f64], products: &mut [f64]) {
        self.single.as_flattened_mut()[..operand.len()].copy_from_slice(operand);
        multiply_single(self, products);
    }

    /// Each column's products with two operands, in one pass.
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
        let (mut rows, mut values) = (self.rows.as_slice(), self.values.as_slice());
        for slice in &self.slices {
            let mut sums = [[0.0; N]; WIDTH];
            let slice_rows;
            (slice_rows, rows) = rows.split_at(slice.length as usize);
            if slice.all_ones {
                for rows in slice_rows {
                    for lane in 0..WIDTH {
                        let entry = operand[rows[lane] as usize & mask];
                        (0..N).for_each(|part| sums[lane][part] += entry[part]);
                    }
                }
            } else {
                let slice_values;
                (slice_values, values) = values.split_at(slice.length as usize);
                for (rows, values) in slice_rows.iter().zip(slice_values) {
                    for lane in 0..WIDTH {
                        let entry = operand[rows[lane] as usize & mask];
                        (0..N).for_each(|part| sums[lane][part] += values[lane] * entry[part]);
                    }
                }
            }
            (0..WIDTH).for_each(|lane| store(slice.variables[lane] as usize, sums[lane]));
        }
    }
}

vectorised! {
    fn multiply_single(matrix: &ByColumn, products: &mut [f64]) {
        matrix.for_each_product(&matrix.single, |variable, [product]| products[variable] = product);
    }
}

vectorised! {
    fn multiply_both(matrix: &ByColumn, first: &mut [f64], second: &mut [f64]) {
        matrix.for_each_product(&matrix.pair, |variable, sums| [first[variable], second[variable]] = sums);
    }
}
