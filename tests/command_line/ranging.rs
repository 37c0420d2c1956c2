//! `--ranging`.

use crate::{Desk, is_close};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("plan.lp", "Maximize\n 3 x + 2 y\nSubject To\n cap: x + y <= 4\nBounds\n x <= 3\nEnd\n");
    desk
}

#[test]
fn the_extension_picks_the_format() {
    let desk = desk();
    for file in ["r.json", "r.csv", "r.txt"] {
        assert_eq!(desk.run(&format!("plan.lp --ranging {file}")).code, Some(0));
    }
    let json = desk.json("r.json");
    let (x, cap) = (&json["columns"][0], &json["rows"][0]);
    assert!(x["name"] == "x" && is_close(&x["lower"], 2.0) && x["upper"].is_null(), "{json}");
    assert!(is_close(&cap["lower"], 3.0) && is_close(&cap["objective_at_lower"], 9.0), "{json}");
    assert_eq!(
        desk.text("r.csv"),
        "kind,name,value,lower,upper,objective_at_lower,objective_at_upper\n\
         column,x,3,2,inf,8,inf\ncolumn,y,2,0,3,9,12\nrow,cap,4,3,inf,9,inf\n"
    );
    let table = desk.text("r.txt");
    assert!(table.lines().any(|line| line.split_whitespace().eq(["y", "2", "0", "3", "9", "12"])), "{table}");
}

#[test]
fn without_an_optimum_there_is_a_warning_and_no_file() {
    let desk = desk();
    desk.put("none.lp", "Minimize\n x\nSubject To\n x <= -1\nEnd\n");
    let run = desk.run("none.lp --ranging r.json");
    assert!(run.code == Some(0) && run.stderr.contains("r.json: not written"), "{run:?}");
    assert!(!desk.path("r.json").exists());
}

#[test]
fn it_may_not_overwrite_the_model() {
    desk().run("plan.lp --ranging plan.lp").assert_refused("would overwrite the model");
}
