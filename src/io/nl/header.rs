//! The ten lines of text that open every `.nl` file.

use super::scanner::{Form, Scanner};
use crate::io::cause::Cause;

/// The format allows at most nine options.
const OPTIONS_END: usize = 10;

/// If the second option has this value, a tolerance follows the options.
const TOLERANCE_FOLLOWS: i32 = 3;

/// What the header of an `.nl` file says, as far as a `.sol` file must repeat it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NlHeader {
    /// The options on the first line, without their count.
    pub options: Vec<i32>,
    /// The tolerance that AMPL calls `vbtol`, if one follows the options.
    pub bound_tolerance: Option<f64>,
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    pub(super) objectives: usize,
    /// The line that counts the objectives.
    pub(super) sizes_line: u64,
    pub(super) integer_columns: usize,
    /// The entries of all `J` segments, and of all `G` segments.
    pub(super) row_entries: usize,
    pub(super) cost_entries: usize,
}

impl NlHeader {
    /// Reads the header, and leaves the scanner set to the form of the segments.
    ///
    /// The counts of nonlinear parts are passed over: JuMP declares a nonlinear objective for every model.
    pub(super) fn parse(scanner: &mut Scanner) -> Result<Self, Cause> {
        scanner.record()?;
        let is_binary = match scanner.letter()? {
            b'g' => false,
            b'b' => true,
            other => return Err(Cause::unexpected_letter("g or b, which open an .nl file", other)),
        };
        let count = if scanner.has_field() { scanner.index(OPTIONS_END, "at most 9 options")? } else { 0 };
        let options: Vec<i32> = (0..count).map(|_| scanner.integer()).collect::<Result<_, _>>()?;
        let has_tolerance = options.get(1) == Some(&TOLERANCE_FOLLOWS);
        let bound_tolerance = has_tolerance.then(|| scanner.real()).transpose()?;
        scanner.skip_fields();

        let [columns, rows, objectives] = counts(scanner, 3)?;
        let sizes_line = scanner.line_number();
        for _nonlinear_and_network_parts in 0..3 {
            counts::<2>(scanner, 2)?;
        }
        let [_, _, arithmetic] = counts(scanner, 2)?;
        let form = match (is_binary, arithmetic) {
            (false, _) => Form::Text,
            (true, 0) if cfg!(target_endian = "big") => Form::BigEndian,
            (true, 0 | 1) => Form::LittleEndian,
            (true, 2) => Form::BigEndian,
            _ => return Err(Cause::syntax("IEEE arithmetic, of kind 0, 1 or 2", &arithmetic.to_string())),
        };
        let integer_columns = counts::<5>(scanner, 2)?.into_iter().fold(0, usize::saturating_add).min(columns);
        let [row_entries, cost_entries] = counts(scanner, 2)?;
        for _name_lengths_and_shared_expressions in 0..2 {
            counts::<2>(scanner, 2)?;
        }
        scanner.form = form;
        Ok(Self {
            options,
            bound_tolerance,
            rows,
            columns,
            objectives,
            sizes_line,
            integer_columns,
            row_entries,
            cost_entries,
        })
    }
}

/// The first counts of the next line. Older writers give only the `required` ones, and the others are then 0.
fn counts<const N: usize>(scanner: &mut Scanner, required: usize) -> Result<[usize; N], Cause> {
    scanner.record()?;
    let mut counts = [0; N];
    for (place, count) in counts.iter_mut().enumerate() {
        if place < required || scanner.has_field() {
            *count = scanner.count()?;
        }
    }
    scanner.skip_fields();
    Ok(counts)
}
