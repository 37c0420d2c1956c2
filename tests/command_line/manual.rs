//! The man page, the completions and the manual know every option.

use crate::{Desk, Run, project_path};

/// The long options of the help, without their dashes.
fn options(desk: &Desk) -> Vec<String> {
    let help = desk.run("--help").stdout;
    let flags = help.lines().filter_map(|line| line.trim_start().strip_prefix("--")?.split(' ').next());
    let options: Vec<_> = flags.map(str::to_owned).collect();
    assert!(options.iter().any(|option| option == "end-phase"), "{help}");
    options
}

#[test]
fn each_generated_text_has_every_option_and_the_algorithms() {
    let desk = Desk::new();
    let options = options(&desk);
    for kind in ["man", "bash", "fish", "zsh"] {
        let run = desk.run(&format!("--generate {kind}"));
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
        let text = run.stdout.replace("\\-", "-");
        for word in options.iter().map(String::as_str).chain(["cancel-and-tighten"]) {
            assert!(text.contains(word), "{kind} lacks {word}");
        }
    }
    desk.run("crew.mps --generate man").assert_refused("--generate");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (_, closed) = std::io::pipe().unwrap();
    let run = Run::of(Desk::new().command("--generate bash").stdout(closed));
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn the_page_of_the_command_line_has_every_option() {
    let page = std::fs::read_to_string(project_path("docs/command-line.md")).unwrap();
    for option in options(&Desk::new()) {
        assert!(page.contains(&format!("`--{option}")), "{option}");
    }
}

#[test]
fn every_value_that_the_help_offers_is_taken() {
    let desk = Desk::new();
    let (help, mut option, mut tried) = (desk.run("--help").stdout, "", 0);
    for line in help.lines().map(str::trim) {
        option = line.strip_prefix("--").and_then(|rest| rest.split(' ').next()).unwrap_or(option);
        let Some(values) = line.strip_prefix("[possible values: ").filter(|_| option != "generate") else { continue };
        for value in values.trim_end_matches(']').split(", ") {
            desk.run(&format!("missing.mps --{option} {value}")).assert_refused("missing.mps: cannot read");
            tried += 1;
        }
    }
    assert!(tried > 20, "{help}");
}
