//! The caller's callbacks, and the observer that feeds them.

use ips_lp::{Interrupter, Observer};
use libc::{c_char, c_void};

use crate::failure::Code;
use crate::handle::{Handle, enter};
use crate::pointers::c_string;

/// The state of a running solve. Later versions may add fields at the end.
#[repr(C)]
pub struct Progress {
    /// The time since the solve began.
    pub seconds: f64,
    /// The iterations of every sub-problem so far.
    pub iterations: u64,
    /// Those of them that made no progress.
    pub degenerate_iterations: u64,
    /// The objective at the current point, which may be infeasible.
    pub objective: f64,
    /// The sum of the current point's bound violations, on the scaled model.
    pub infeasibility: f64,
    /// What is running, such as "phase I".
    pub phase: *const c_char,
}

/// Takes a line of the log, without its line end. Returns 0 to go on, or anything else to interrupt the solve.
///
/// A callback runs on the thread that called the library, and its first argument is valid until it returns. It must
/// return: no exception or longjmp may leave it.
pub type LogCallback = Option<unsafe extern "C" fn(line: *const c_char, user_data: *mut c_void) -> i32>;

/// Takes the state of the solve, about once a second. The rules of ips_log_callback apply.
pub type ProgressCallback = Option<unsafe extern "C" fn(progress: *const Progress, user_data: *mut c_void) -> i32>;

/// Each callback with its user data.
#[derive(Default)]
pub(crate) struct Callbacks {
    log: (LogCallback, *mut c_void),
    progress: (ProgressCallback, *mut c_void),
}

impl Callbacks {
    /// Returns whether the caller asks for a stop.
    pub fn log(&self, line: &str) -> bool {
        let (Some(callback), user_data) = self.log else { return false };
        let line = c_string(line);
        // SAFETY: the caller registered the function with this data, and the line outlives the call.
        unsafe { callback(line.as_ptr(), user_data) != 0 }
    }

    fn progress(&self, progress: &ips_lp::Progress) -> bool {
        let (Some(callback), user_data) = self.progress else { return false };
        let &ips_lp::Progress { seconds, iterations, degenerate_iterations, objective, infeasibility, .. } = progress;
        let phase = c_string(progress.phase);
        let report =
            Progress { seconds, iterations, degenerate_iterations, objective, infeasibility, phase: phase.as_ptr() };
        // SAFETY: the caller registered the function with this data, and the report and its phase outlive the call.
        unsafe { callback(&report, user_data) != 0 }
    }
}

/// Passes the reports of one solve on, and a request to stop back.
pub(crate) struct Relay<'a> {
    pub callbacks: &'a Callbacks,
    pub interrupter: Interrupter,
}

impl Observer for Relay<'_> {
    fn log(&mut self, line: &str) {
        if self.callbacks.log(line) {
            self.interrupter.interrupt();
        }
    }

    fn progress(&mut self, progress: &ips_lp::Progress) {
        if self.callbacks.progress(progress) {
            self.interrupter.interrupt();
        }
    }
}

/// Sets the function that takes the log, or with null removes it. Without one the library is silent. `user_data` is
/// only passed on, and may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_set_log_callback(
    solver: *mut Handle,
    callback: LogCallback,
    user_data: *mut c_void,
) -> Code {
    // SAFETY: the contract covers the handle.
    unsafe {
        enter(solver, |state| {
            state.callbacks.log = (callback, user_data);
            Ok(())
        })
    }
}

/// Sets the function that takes progress reports, or with null removes it. `user_data` is only passed on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ips_set_progress_callback(
    solver: *mut Handle,
    callback: ProgressCallback,
    user_data: *mut c_void,
) -> Code {
    // SAFETY: the contract covers the handle.
    unsafe {
        enter(solver, |state| {
            state.callbacks.progress = (callback, user_data);
            Ok(())
        })
    }
}
