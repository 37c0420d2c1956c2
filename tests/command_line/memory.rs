//! Runs under `ulimit -v`, on a small model whose factors take several hundred megabytes.

use crate::stopping::{HARD_SIZE, hard_model};
use crate::{Desk, Run};

const AMPLE_FOR_THE_MODEL: &str = "-v 150000";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("hard.lp", &hard_model());
    let records: String = (0..HARD_SIZE).map(|index| format!(" XU x{index} r{index}\n")).collect();
    desk.put("dense.bas", &format!("NAME\n{records}ENDATA\n"));
    desk
}

#[test]
fn an_lu_that_does_not_fit_is_a_stop_with_its_outputs() {
    let desk = desk();
    let run = desk.run_under(AMPLE_FOR_THE_MODEL, "hard.lp --read-basis dense.bas --quiet --json - --solution s.json");
    assert!(run.code == Some(1) && run.summary()["status"] == "out_of_memory", "{run:?}");
    assert!(run.stderr.starts_with("warning: out of memory"), "{run:?}");
    assert_eq!(desk.json("s.json")["status"], "out_of_memory");
}

#[test]
fn a_cholesky_factor_that_does_not_fit_leaves_the_model_to_pdhg() {
    let arguments = "hard.lp --algorithm interior --interior barrier --iteration-limit 5 --json -";
    let run = desk().run_under(AMPLE_FOR_THE_MODEL, arguments);
    assert!(run.stderr.contains("not enough memory") && run.summary()["phase_seconds"]["pdhg"].is_f64(), "{run:?}");
}

#[test]
fn no_limit_ends_in_a_signal_or_leaves_a_stray_file() {
    let desk = desk();
    let limits = (10..70).step_by(4).map(|megabytes| format!("-v {megabytes}000"));
    let startable = limits.filter(|limit| desk.run_under(limit, "crew.mps --quiet").code == Some(0));
    let runs: Vec<Run> =
        startable.map(|limit| desk.run_under(&limit, "hard.lp --iteration-limit 5 --threads 2 --trace t")).collect();
    assert!(runs.iter().any(|run| run.stderr.contains("memory")), "{runs:?}");
    for run in runs {
        assert!(run.code == Some(1) || (run.code == Some(2) && run.stderr.contains("memory")), "{run:?}");
    }
    assert_eq!(desk.files(), ["crew.mps", "dense.bas", "hard.lp", "t"]);
}
