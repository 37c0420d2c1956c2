//! The names of the model, its columns and its rows.

use ips_lp::{Error, Names};
use libc::c_char;

use crate::failure::{Code, Failure, IPS_ERROR_INDEX, Outcome};
use crate::handle::{Handle, enter};
use crate::pointers::{Room, give_text, index, text};

/// Names the model. This name alone may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_set_model_name(solver: *mut Handle, name: *const c_char) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe { enter(solver, |state| Ok(state.solver.set_model_name(text(name, "name")?)?)) }
}

/// Names a column, which until then has a name such as C12. A name has 1 to 65536 bytes and no control character, and
/// no other column may have it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_set_column_name(solver: *mut Handle, column: i32, name: *const c_char) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe { enter(solver, |state| Ok(state.solver.set_column_name(index(column)?, text(name, "name")?)?)) }
}

/// Names a row, by the rules for a column. A row and a column may share a name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_set_row_name(solver: *mut Handle, row: i32, name: *const c_char) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe { enter(solver, |state| Ok(state.solver.set_row_name(index(row)?, text(name, "name")?)?)) }
}

/// Copies the model's name into `buffer`, which has `capacity` bytes. A buffer too small is an error.
///
/// `size` may be null; otherwise it is set to the bytes needed, the closing zero included. To learn the size alone,
/// pass a capacity of 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_get_model_name(
    solver: *const Handle,
    buffer: *mut c_char,
    capacity: i32,
    size: *mut i32,
) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe { enter(solver, |state| give_text(state.solver.model().name(), buffer, capacity, size)) }
}

/// Copies a column's name, as ips_get_model_name does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_get_column_name(
    solver: *const Handle,
    column: i32,
    buffer: *mut c_char,
    capacity: i32,
    size: *mut i32,
) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe {
        enter(solver, |state| {
            give_text(name_at(state.solver.model().column_names(), "column", column)?, buffer, capacity, size)
        })
    }
}

/// Copies a row's name, as ips_get_model_name does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_get_row_name(
    solver: *const Handle,
    row: i32,
    buffer: *mut c_char,
    capacity: i32,
    size: *mut i32,
) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe {
        enter(solver, |state| give_text(name_at(state.solver.model().row_names(), "row", row)?, buffer, capacity, size))
    }
}

/// Gives the index of the column with this name, or fails with IPS_ERROR_INDEX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_find_column(solver: *const Handle, name: *const c_char, column: *mut i32) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe {
        enter(solver, |state| {
            Room::one(column, "column")?.put(find(state.solver.model().column_names(), "column", text(name, "name")?)?)
        })
    }
}

/// Gives the index of the row with this name, or fails with IPS_ERROR_INDEX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_find_row(solver: *const Handle, name: *const c_char, row: *mut i32) -> Code {
    // SAFETY: the contract covers each pointer.
    unsafe {
        enter(solver, |state| {
            Room::one(row, "row")?.put(find(state.solver.model().row_names(), "row", text(name, "name")?)?)
        })
    }
}

fn name_at<'a>(names: &'a Names, what: &'static str, place: i32) -> Outcome<&'a str> {
    let index = index(place)?;
    Ok(names.get(index).ok_or(Error::OutOfRange { what, index, count: names.len() })?)
}

fn find(names: &Names, what: &str, name: &str) -> Outcome<i32> {
    let missing = || Failure::new(IPS_ERROR_INDEX, format_args!("there is no {what} '{name}'"));
    names.position(name).map(|index| index as i32).ok_or_else(missing)
}
