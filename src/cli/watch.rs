//! The watch for Ctrl-C, SIGTERM and the time limit.
//!
//! A solve stops itself when asked. Reading cannot, as it may be waiting on a pipe, so until the solver exists a
//! second thread ends the run in its place. A lock on the stage lets only one of the two threads write outputs.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use ips_lp::{Interrupter, Solver, Status};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::EXIT_STOPPED;

/// The time between two looks: too short for a person to notice, and too long to cost anything.
const TICK: Duration = Duration::from_millis(50);

/// A signal this long after the first ends the process at once. Sooner ones are echoes, as `timeout` sends.
const PATIENCE: Duration = Duration::from_secs(1);

/// How long the writing of a model, a ranging or a decomposition may go on after a stop. Most finish in it.
const GRACE: Duration = Duration::from_millis(500);

/// A running watch.
#[derive(Clone)]
pub struct Watch {
    started: Instant,
    time_limit: Option<f64>,
    /// The solver's interrupter, once reading is over.
    stage: Arc<Mutex<Option<Interrupter>>>,
    /// When a signal or the time limit was first seen.
    stopped: Arc<OnceLock<Instant>>,
}

impl Watch {
    /// If the run must stop while reading, `stop_early` writes its outputs and gives the code to exit with.
    pub fn start(
        started: Instant,
        time_limit: Option<f64>,
        stop_early: impl FnOnce(Status) -> u8 + Send + 'static,
    ) -> io::Result<Self> {
        let signalled = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&signalled))?;
        }
        let watch = Self { started, time_limit, stage: Arc::default(), stopped: Arc::default() };
        let Self { stage, stopped, .. } = watch.clone();
        std::thread::Builder::new().spawn(move || {
            let interrupter = loop {
                std::thread::sleep(TICK);
                let stage = stage.lock().unwrap_or_else(PoisonError::into_inner);
                let is_late = time_limit.is_some_and(|limit| started.elapsed().as_secs_f64() >= limit);
                let is_signalled = signalled.load(Ordering::Relaxed);
                if is_late || is_signalled {
                    stopped.get_or_init(Instant::now);
                }
                match (&*stage, is_signalled) {
                    (Some(interrupter), true) => break interrupter.clone(),
                    (None, true) => exit_after(stop_early, Status::Interrupted, signalled),
                    (None, false) if is_late => exit_after(stop_early, Status::TimeLimit, signalled),
                    _ => {}
                }
            };
            exit_on_further_signal(&signalled, &interrupter)
        })?;
        Ok(watch)
    }

    /// Ends the reading stage. If the watch is already ending the run, this never returns.
    pub fn hand_over(&self, interrupter: Interrupter) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = Some(interrupter);
    }

    /// `out`, made to fail with `TimedOut` soon after a stop.
    pub fn guard<W: Write>(&self, out: W) -> Guarded<'_, W> {
        Guarded { out, stopped: &self.stopped }
    }

    /// Gives the solver what is left of the time limit, which counts from the start of the program.
    pub fn grant_time_left(&self, solver: &mut Solver) -> Result<(), ips_lp::Error> {
        let Some(limit) = self.time_limit else { return Ok(()) };
        solver.options_mut().set("time-limit", &(limit - self.started.elapsed().as_secs_f64()).max(0.0).to_string())
    }
}

/// A stream under a [`Watch`].
pub struct Guarded<'a, W> {
    out: W,
    stopped: &'a OnceLock<Instant>,
}

impl<W: Write> Write for Guarded<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stopped.get().is_some_and(|stopped| stopped.elapsed() > GRACE) {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn exit_after(stop_early: impl FnOnce(Status) -> u8, status: Status, signalled: Arc<AtomicBool>) -> ! {
    // An output may be a pipe that nobody reads, and the user must still be able to leave.
    _ = std::thread::Builder::new().spawn(move || exit_on_further_signal(&signalled, &Interrupter::default()));
    std::process::exit(stop_early(status).into())
}

/// Until then the interruption is renewed: the solve uses it up, and must not leave a ranging or a decomposition to run.
fn exit_on_further_signal(signalled: &AtomicBool, interrupter: &Interrupter) -> ! {
    let since = Instant::now();
    while !signalled.swap(false, Ordering::Relaxed) || since.elapsed() < PATIENCE {
        interrupter.interrupt();
        std::thread::sleep(TICK);
    }
    std::process::exit(EXIT_STOPPED.into())
}
