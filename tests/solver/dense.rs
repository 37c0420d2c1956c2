//! Random models in a dense form of the tests' own, which shares no editing code with the solver.

use fastrand::Rng;
use ips_lp::{Bounds, Lines, Model, Sense, Solver};

use crate::INF;

#[derive(Clone, Debug)]
pub struct Column {
    pub cost: f64,
    pub bounds: (f64, f64),
    /// One per row.
    pub coefficients: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct Dense {
    pub sense: Sense,
    pub constant: f64,
    pub rows: Vec<(f64, f64)>,
    pub columns: Vec<Column>,
}

/// Small whole numbers make ties and degenerate vertices common. A few other sizes bring in the scaling.
pub fn number(rng: &mut Rng) -> f64 {
    f64::from(rng.i32(-6..=6)) * [1.0, 1.0, 1.0, 1.0, 0.1, 30.0][rng.usize(..6)]
}

pub fn line(rng: &mut Rng, length: usize) -> Vec<f64> {
    (0..length).map(|_| if rng.f64() < 0.4 { number(rng) } else { 0.0 }).collect()
}

/// Bounds of every shape. Most allow zero, so that most models are feasible.
pub fn bounds(rng: &mut Rng) -> (f64, f64) {
    let (below, above) = (-f64::from(rng.u8(..4)), f64::from(rng.u8(..9)));
    match rng.u8(..20) {
        0 => (-INF, INF),
        1 => (0.0, 0.0),
        2 => (1.0, 1.0 + above),
        3..6 => (below, INF),
        6..9 => (-INF, above),
        _ => (below, above),
    }
}

impl Column {
    pub fn random(rng: &mut Rng, rows: usize) -> Self {
        Self { cost: number(rng), bounds: bounds(rng), coefficients: line(rng, rows) }
    }
}

impl Dense {
    pub fn random(rng: &mut Rng) -> Self {
        let rows: Vec<_> = (0..rng.usize(1..14)).map(|_| bounds(rng)).collect();
        let columns = (0..rng.usize(1..20)).map(|_| Column::random(rng, rows.len())).collect();
        let sense = if rng.bool() { Sense::Minimize } else { Sense::Maximize };
        Self { sense, constant: number(rng), rows, columns }
    }

    pub fn solver(&self) -> Solver {
        let costs: Vec<f64> = self.columns.iter().map(|column| column.cost).collect();
        let (column_lower, column_upper): (Vec<_>, Vec<_>) = self.columns.iter().map(|column| column.bounds).unzip();
        let (row_lower, row_upper): (Vec<_>, Vec<_>) = self.rows.iter().copied().unzip();
        let height = self.rows.len() as u32;
        let starts: Vec<u32> = (0..=costs.len() as u32).map(|column| column * height).collect();
        let indices: Vec<u32> = costs.iter().flat_map(|_| 0..height).collect();
        let values: Vec<f64> = self.columns.iter().flat_map(|column| column.coefficients.clone()).collect();
        let model = Model::from_columns(
            &costs,
            Bounds { lower: &column_lower, upper: &column_upper },
            Bounds { lower: &row_lower, upper: &row_upper },
            Lines { starts: &starts, indices: &indices, values: &values },
        );
        let mut solver = Solver::new(model.unwrap());
        solver.set_sense(self.sense);
        solver.set_constant(self.constant).unwrap();
        solver
    }
}
