//! The man page and the shell completions, made from the definition of the arguments.

use std::io::{self, Write};
use std::path::Path;

use clap::builder::EnumValueParser;
use clap::{Arg, ArgMatches, Command, ValueEnum};
use clap_complete::Shell;

use super::failure::Failure;
use super::target::Target;

const FLAG: &str = "generate";

#[derive(Clone, Copy, ValueEnum)]
pub enum Document {
    Man,
    Bash,
    Fish,
    Zsh,
}

impl Document {
    /// The argument that asks for one, in place of a solve.
    pub fn argument() -> Arg {
        let help = "Print the man page, or the completions for a shell";
        Arg::new(FLAG)
            .long(FLAG)
            .value_name("WHAT")
            .value_parser(EnumValueParser::<Self>::new())
            .exclusive(true)
            .help(help)
    }

    pub fn asked_for(matches: &ArgMatches) -> Option<Self> {
        matches.get_one(FLAG).copied()
    }

    pub fn print(self, command: Command) -> Result<(), Failure> {
        Target::new("--generate", Path::new("-")).write(|out| out.write_all(&self.text(command)?))
    }

    /// The text is gathered first, since `clap_complete` panics if its stream fails.
    fn text(self, mut command: Command) -> io::Result<Vec<u8>> {
        let (mut text, name) = (Vec::new(), command.get_name().to_owned());
        match self {
            Self::Man => clap_mangen::Man::new(command).render(&mut text)?,
            Self::Bash => clap_complete::generate(Shell::Bash, &mut command, name, &mut text),
            Self::Fish => clap_complete::generate(Shell::Fish, &mut command, name, &mut text),
            Self::Zsh => clap_complete::generate(Shell::Zsh, &mut command, name, &mut text),
        }
        Ok(text)
    }
}
