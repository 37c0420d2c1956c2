//! Every case of `tests/formats/expected.tsv`, and the examples.

use crate::{CREW_OPTIMUM, Desk, Run, is_close, project_path};

#[test]
fn every_case_gets_its_expected_result() {
    let desk = Desk::new();
    let table = std::fs::read_to_string(project_path("tests/formats/expected.tsv")).unwrap();
    let mut wrong = Vec::new();
    for case in table.lines().skip(1) {
        let [file, status, objective, line, what] = case.split('\t').collect::<Vec<_>>()[..] else { panic!("{case}") };
        let run = Run::of(desk.command("--quiet --json -").arg(project_path("tests/formats").join(file)));
        let is_right = if status == "error" {
            run.code == Some(2) && run.stderr.starts_with("error: ") && run.stderr.contains(&format!("{file}:{line}: "))
        } else {
            run.code == Some(0)
                && run.summary()["status"] == status
                && (objective.is_empty() || is_close(&run.summary()["objective"], objective.parse().unwrap()))
                && run.stderr.contains("warning: ") == what.starts_with("ambiguous:")
        };
        if !is_right {
            wrong.push(format!("{file} ({what}): {run:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(table.lines().count() > 165);
}

#[test]
fn every_algorithm_solves_the_examples() {
    let desk = Desk::new();
    for algorithm in ["ips", "primal", "positive-edge", "dual"] {
        for (file, optimum) in
            [("crew.mps", Some(CREW_OPTIMUM)), ("bakery.lp", Some(1254.093023)), ("shortage.lp", None)]
        {
            let mut command = desk.command(&format!("--json - --algorithm {algorithm}"));
            let run = Run::of(command.arg(project_path("examples").join(file)));
            let summary = run.summary();
            assert!(run.code == Some(0) && summary["algorithm"] == algorithm, "{run:?}");
            match optimum {
                Some(optimum) => assert!(is_close(&summary["objective"], optimum), "{run:?}"),
                None => assert!(summary["status"] == "infeasible" && summary["objective"].is_null(), "{run:?}"),
            }
        }
    }
}
