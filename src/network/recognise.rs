//! The recognition of a network in a model.
//!
//! A model is a network if some rows can be negated so that each column has at most one `+1`, at most one `-1`, and
//! nothing else. Bounds, row limits, costs and the sense play no part.

use crate::model::Model;

/// A model seen as a circulation.
///
/// Each row is a node, and one more node, the ground, stands for the rest of the world. Each column is an arc that
/// leaves the row of its `+1` and enters the row of its `-1`, with the ground in the place of a missing one. Each row's
/// activity is an arc too, between its node and the ground. So a basis is a spanning tree.
#[derive(Clone, Debug)]
pub(crate) struct Network<'a> {
    pub model: &'a Model,
    /// Per row, whether it is negated. The first row of each connected part is not.
    is_flipped: Vec<bool>,
}

impl<'a> Network<'a> {
    /// The network of `model`, or else the reason why it is none. Most other models fail at one of their first columns.
    pub fn recognise(model: &'a Model) -> Result<Self, String> {
        let name = |column| model.column_names.get(column).unwrap_or_default();
        let mut needs_flips = false;
        for column in 0..model.column_count() {
            let values = model.matrix.line(column).1;
            if values.len() > 2 {
                let count = values.len();
                return Err(format!("column '{}' has {count} coefficients, and an arc has at most 2", name(column)));
            }
            if let Some(value) = values.iter().find(|value| value.abs() != 1.0) {
                return Err(format!("column '{}' has the coefficient {value}, and an arc only 1 and -1", name(column)));
            }
            needs_flips |= matches!(values, [first, second] if first == second);
        }
        if !needs_flips {
            return Ok(Self { model, is_flipped: vec![false; model.row_count()] });
        }
        let mut parts = Parts::new(model.row_count());
        for column in 0..model.column_count() {
            if let (&[first, second], values) = model.matrix.line(column)
                && !parts.join(first as usize, second as usize, values[0] == values[1])
            {
                return Err(format!("no change of the rows' signs gives column '{}' one 1 and one -1", name(column)));
            }
        }
        Ok(Self { model, is_flipped: (0..model.row_count()).map(|row| parts.find(row).1).collect() })
    }

    /// The node after those of the rows.
    pub fn ground(&self) -> usize {
        self.is_flipped.len()
    }

    /// -1 for a negated row, and 1 for any other.
    pub fn sign(&self, row: usize) -> f64 {
        if self.is_flipped[row] { -1.0 } else { 1.0 }
    }

    /// The tail and the head of a variable: a column, or after the columns a row's activity.
    #[inline]
    pub fn ends(&self, variable: usize) -> (usize, usize) {
        let mut ends = [self.ground(); 2];
        match variable.checked_sub(self.model.column_count()) {
            Some(row) => ends[usize::from(!self.is_flipped[row])] = row,
            None => {
                for (row, value) in self.model.matrix.entries(variable) {
                    ends[usize::from((value < 0.0) != self.is_flipped[row])] = row;
                }
            }
        }
        ends.into()
    }
}

/// Disjoint sets of nodes. Each is led by its least node, and a member knows whether its sign differs from the leader's.
struct Parts(Vec<(u32, bool)>);

impl Parts {
    fn new(nodes: usize) -> Self {
        Self((0..nodes as u32).map(|node| (node, false)).collect())
    }

    /// The leader of `node`, and whether their signs differ. The way there is halved for the next time.
    fn find(&mut self, mut node: usize) -> (usize, bool) {
        let mut differs = false;
        while self.0[node].0 as usize != node {
            let (parent, from_parent) = self.0[node];
            let (grandparent, from_grandparent) = self.0[parent as usize];
            self.0[node] = (grandparent, from_parent != from_grandparent);
            differs ^= self.0[node].1;
            node = grandparent as usize;
        }
        (node, differs)
    }

    /// Links two nodes whose signs must differ, or must not. False if earlier links say otherwise.
    fn join(&mut self, first: usize, second: usize, must_differ: bool) -> bool {
        let ((first, first_differs), (second, second_differs)) = (self.find(first), self.find(second));
        let leaders_differ = must_differ ^ first_differs ^ second_differs;
        if first != second {
            self.0[first.max(second)] = (first.min(second) as u32, leaders_differ);
        }
        first != second || !leaders_differ
    }
}
