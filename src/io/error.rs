//! Why a file is refused.

use std::{fmt, io};

/// The characters of a name or token that a message shows. More would bury the cause.
const QUOTED_CHARACTERS: usize = 60;

/// A file that cannot be read. It prints as `FILE:LINE: cause`, or as `FILE: byte OFFSET: cause`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    /// The path, or the name given to the stream.
    pub file: String,
    /// The line, from 1, unless the fault lies with the file as a whole or in binary data.
    pub line: Option<u64>,
    /// The offset, from 0 and after unpacking, of a fault in binary data.
    pub byte: Option<u64>,
    /// What is wrong.
    pub cause: Cause,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.line, self.byte) {
            (Some(line), _) => write!(f, "{}:{line}: {}", self.file, self.cause),
            (None, Some(byte)) => write!(f, "{}: byte {byte}: {}", self.file, self.cause),
            (None, None) => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The bytes could not be fetched.
    #[error("cannot read: {0}")]
    Io(io::Error),
    /// The gzip or bzip2 data is broken.
    #[error("the compressed data is damaged or cut short: {0}")]
    Damaged(io::Error),
    /// The file is compressed in the way named, which is neither gzip nor bzip2.
    #[error("this is a {0} file; unpack it first, as only gzip and bzip2 are read")]
    Packing(&'static str),
    /// The bytes are not text in the encoding named.
    #[error("the text is not valid {0}")]
    Encoding(&'static str),
    /// The file holds nothing but blanks and comments.
    #[error("the file is empty, or holds only comments")]
    Empty,
    /// Neither the first word nor the extension tells the format.
    #[error("not a model: MPS opens with NAME or ROWS, LP with Minimize or Maximize, DIMACS with p, .nl with g3 or b3")]
    UnknownFormat,
    /// The file is in Netlib's packed form of MPS.
    #[error("this is Netlib's packed MPS; build emps.c from Netlib's lp/data and run `emps FILE > FILE.mps`")]
    Emps,
    /// The file is in lp_solve's own format.
    #[error("this is lp_solve's LP format, not CPLEX's; convert it with `lp_solve -parse FILE -wfmps FILE.mps`")]
    LpSolve,
    /// The model has a part, named here, that is not linear.
    #[error("the model is not linear: it has {0}")]
    NotLinear(&'static str),
    /// The file ends before `ENDATA`.
    #[error("the file ends without ENDATA, so it was probably cut short")]
    Truncated,
    /// An `.nl` or DIMACS file ends without the part named here.
    #[error("the file ends without {0}, so it was probably cut short")]
    EndsEarly(&'static str),
    /// A name or number is over 64 kB long.
    #[error("a name or number is longer than 64 kB")]
    TooLong,
    /// The model has more rows, columns or nonzeros than an index can count.
    #[error("the model has more than 2147483647 {0}")]
    TooLarge(&'static str),
    /// This token should be a number.
    #[error("{} is not a number", quoted(.0))]
    Number(String),
    /// A coefficient or constant counts as infinite.
    #[error("a coefficient or constant must be under 1e20 in magnitude, not {0:e}")]
    Infinite(f64),
    /// No row has this name.
    #[error("there is no row {}", quoted(.0))]
    UnknownRow(String),
    /// `OBJNAME` gives this name, and no `N` row has it.
    #[error("OBJNAME asks for {}, but there is no such N row", quoted(.0))]
    UnknownObjective(String),
    /// No column has this name.
    #[error("there is no column {}", quoted(.0))]
    UnknownColumn(String),
    /// A DIMACS line names a node outside those declared.
    #[error("there is no node {node}: the p line declares {nodes}, numbered from 1")]
    UnknownNode {
        /// The node named.
        node: usize,
        /// The number of nodes.
        nodes: usize,
    },
    /// A DIMACS file has more arcs than this, the number that it declares.
    #[error("there are more arcs than the {0} that the p line declares")]
    ExtraArc(usize),
    /// A DIMACS file has fewer arcs than it declares.
    #[error("the file ends after {found} of its {declared} arcs, so it was probably cut short")]
    MissingArcs {
        /// The number on the `p` line.
        declared: usize,
        /// The number of `a` lines.
        found: usize,
    },
    /// A DIMACS file declares this many nodes, which is out of proportion to its lines.
    #[error("{0} nodes are declared, and over a million of them are on no line of the file")]
    IdleNodes(usize),
    /// This name may appear only once.
    #[error("{} is listed twice", quoted(.0))]
    Repeated(String),
    /// The entries of this column do not stand together.
    #[error("column {} resumes after another column; its entries must stand together", quoted(.0))]
    SplitColumn(String),
    /// A start gives no value for this column.
    #[error("there is no value for column {}", quoted(.0))]
    MissingValue(String),
    /// The grammar wants something else here.
    #[error("expected {expected}, found {}", if .found.is_empty() { "nothing".to_owned() } else { quoted(.found) })]
    Syntax {
        /// What would fit.
        expected: &'static str,
        /// The text that stands there, which is empty at the end of a record or file.
        found: String,
    },
    /// The text is not the JSON of a solution.
    #[error("not a solution in JSON: {0}")]
    Json(String),
}

impl Cause {
    #[cold]
    pub(super) fn syntax(expected: &'static str, found: &str) -> Self {
        Self::Syntax { expected, found: found.to_owned() }
    }

    #[cold]
    pub(super) fn unexpected_letter(expected: &'static str, found: u8) -> Self {
        Self::syntax(expected, &found.escape_ascii().to_string())
    }

    #[cold]
    pub(super) fn at(self, line: u64) -> Fault {
        Fault { line: Some(line), cause: Box::new(self) }
    }
}

/// A [`ReadError`] that does not know its file yet. It is small, as every step of a reader may return one.
#[derive(Debug)]
pub(super) struct Fault {
    pub line: Option<u64>,
    pub cause: Box<Cause>,
}

impl Fault {
    pub fn in_file(self, file: &str) -> ReadError {
        ReadError { file: file.to_owned(), line: self.line, byte: None, cause: *self.cause }
    }
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self { line: None, cause: Box::new(cause) }
    }
}

/// A model that cannot be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The bytes could not be stored.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The limits of this row cross or lie 1e20 apart, which no MPS range can say.
    #[error("MPS cannot express the limits of row {}; write the model as LP", quoted(.0))]
    Range(String),
}

/// Text from a file, made fit for one line of a terminal.
pub(super) fn quoted(text: &str) -> String {
    let more = if text.chars().nth(QUOTED_CHARACTERS).is_some() { "..." } else { "" };
    format!("'{}{more}'", printable(text.chars().take(QUOTED_CHARACTERS)))
}

/// The characters, with those that a terminal would obey or hide spelled as escapes.
pub(super) fn printable(characters: impl Iterator<Item = char>) -> String {
    let mut shown = String::new();
    for character in characters {
        if character.is_control() || (character.is_whitespace() && character != ' ') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
