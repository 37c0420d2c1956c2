//! The three formats of solution files.

use ips_lp::Model;
use ips_lp::io::{self, SolutionFormat};
use serde_json::{Value, json};

use crate::{model, solve};

const SMALL: &str = "max 3 x + 2 y\nst\n cap: x + y <= 4\nbounds\n x <= 3\nend";

/// Columns whose names are formulas, numbers or need quoting.
const HOSTILE: &str = "ROWS\n N c\nCOLUMNS\n =A1 c 1\n +1 c 1\n -x c 1\n @b c 1\n a,\"b\\ c 1\n 007 c 1\nENDATA";

fn written(model: &Model, format: SolutionFormat) -> String {
    let mut bytes = Vec::new();
    io::write_solution(model, &solve(model), format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn as_json(text: &str) -> Value {
    serde_json::from_str(&written(&model(text), SolutionFormat::Json)).unwrap()
}

#[test]
fn an_optimum_has_every_field() {
    let expected = json!({"format_version": 1, "status": "optimal", "objective": 11.0,
        "columns": [{"name": "x", "value": 3.0, "reduced_cost": 1.0, "basis": "upper"},
                    {"name": "y", "value": 1.0, "reduced_cost": 0.0, "basis": "basic"}],
        "rows": [{"name": "cap", "activity": 4.0, "dual": 2.0, "basis": "upper"}]});
    assert_eq!(as_json(SMALL), expected);
}

#[test]
fn other_verdicts_carry_their_rays() {
    let infeasible = as_json("min x\nst\n x + y >= 2\n x + y <= 1\nend");
    let ray = |row: usize| infeasible["rows"][row]["ray"].as_f64().unwrap();
    assert!(ray(0) != 0.0 && ray(0) == -ray(1) && infeasible["objective"].is_null());
    assert!(infeasible["columns"][0].get("value").is_none());
    let unbounded = &as_json("max x\nst\n x >= 2\nend")["columns"][0];
    assert!(unbounded["ray"].as_f64().unwrap() > 0.0 && unbounded["value"].as_f64().unwrap() >= 2.0);
}

#[test]
fn csv_and_table_hold_the_same_answer() {
    let csv = "kind,name,value,dual,ray,basis\nstatus,optimal,,,,\nobjective,obj,11,,,\n\
               column,x,3,1,,upper\ncolumn,y,1,0,,basic\nrow,cap,4,2,,upper\n";
    assert_eq!(written(&model(SMALL), SolutionFormat::Csv), csv);
    let table = written(&model(SMALL), SolutionFormat::Table).split_whitespace().collect::<Vec<_>>().join(" ");
    let words = "status optimal objective 11 column value reduced cost basis x 3 1 upper y 1 0 basic \
                 row activity dual basis cap 4 2 upper";
    assert_eq!(table, words);
}

#[test]
fn names_stay_text() {
    let columns = as_json(HOSTILE)["columns"].as_array().unwrap().clone();
    assert!(columns.iter().map(|column| column["name"].as_str().unwrap()).eq(model(HOSTILE).column_names().iter()));
    let text = written(&model(HOSTILE), SolutionFormat::Csv);
    let names: Vec<_> =
        csv::Reader::from_reader(text.as_bytes()).records().map(|row| row.unwrap()[1].to_owned()).collect();
    assert_eq!(names[2..], ["'=A1", "'+1", "'-x", "'@b", "a,\"b\\", "007"]);
}
