//! `--decompose`.

use serde_json::json;

use crate::Desk;

/// Two units go from the first node by way of `b` to `c`, and three more circle between those two.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.put(
        "net.mps",
        "ROWS\n N z\n E =a\n E b\n E c\nCOLUMNS\n ab z 1 =a 1\n ab b -1\n bc z 2 b 1\n bc c -1\n cb z -5 c 1\n cb b -1\n\
         RHS\n rhs =a 2 c -2\nBOUNDS\n UP bound cb 3\nENDATA\n",
    );
    desk
}

#[test]
fn a_network_is_written_as_node_sequences_in_each_format() {
    let desk = desk();
    for file in ["d.json", "d.csv", "d.txt"] {
        assert_eq!(desk.run(&format!("net.mps --decompose {file}")).code, Some(0));
    }
    let rate = |name, rate| json!({"name": name, "rate": rate});
    let flows = json!([
        {"kind": "path", "weight": 2.0, "cost": 3.0, "nodes": ["=a", "b", "c"],
         "columns": [rate("ab", 1.0), rate("bc", 1.0)], "rows": [rate("=a", 1.0), rate("c", -1.0)]},
        {"kind": "cycle", "weight": 3.0, "cost": -3.0, "nodes": ["b", "c", "b"],
         "columns": [rate("bc", 1.0), rate("cb", 1.0)], "rows": []},
    ]);
    assert_eq!(desk.json("d.json"), json!({"format_version": 1, "flows": flows}));
    let (csv, table) = (desk.text("d.csv"), desk.text("d.txt"));
    assert!(csv.starts_with("flow,kind,weight,cost,entry,name,rate\n1,path,2,3,node,'=a,\n"), "{csv}");
    assert!(csv.ends_with("2,cycle,3,-3,column,cb,1\n"), "{csv}");
    assert!(table.contains("cycle 2  weight 3  cost -3\n  nodes   b -> c -> b\n"), "{table}");
}

#[test]
fn without_a_feasible_point_there_is_a_warning_and_no_file() {
    let desk = desk();
    desk.put("none.lp", "Minimize\n x\nSubject To\n x <= -1\nEnd\n");
    let run = desk.run("none.lp --decompose d.json");
    assert!(run.code == Some(0) && run.stderr.contains("d.json: not written"), "{run:?}");
    assert!(!desk.path("d.json").exists());
}

#[test]
fn it_may_not_overwrite_the_model() {
    desk().run("net.mps --decompose net.mps").assert_refused("would overwrite the model");
}
