//! The letters and numbers of an `.nl` file, whichever form it has.
//!
//! In text a record is a line, and its fields stand between blanks. In binary they follow one another with no mark.

use std::io::{self, BufRead, BufReader, Read};

use crate::io::cause::Cause;
use crate::io::limits::MAX_TOKEN_BYTES;
use crate::io::text::is_blank;
use crate::io::unpack::Unpacked;
use crate::io::{ReadError, number};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Form {
    #[default]
    Text,
    LittleEndian,
    BigEndian,
}

pub(super) struct Scanner<'a> {
    pub form: Form,
    bytes: BufReader<Unpacked<'a>>,
    /// The latest line, without its comment.
    line: Vec<u8>,
    line_number: u64,
    /// Where the unread part of the line starts.
    position: usize,
    /// The bytes taken so far, and where the latest binary field starts among them.
    offset: u64,
    field_offset: u64,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: Unpacked<'a>) -> Self {
        let (form, bytes, line) = (Form::Text, BufReader::new(bytes), Vec::new());
        Self { form, bytes, line, line_number: 0, position: 0, offset: 0, field_offset: 0 }
    }

    pub fn line_number(&self) -> u64 {
        self.line_number
    }

    /// The error for `cause` at the latest line, or at the latest binary field.
    pub fn locate(&self, cause: Cause, file: &str) -> ReadError {
        let is_text = self.form == Form::Text;
        let (line, byte) = (is_text.then_some(self.line_number.max(1)), (!is_text).then_some(self.field_offset));
        ReadError { file: file.to_owned(), line, byte, cause }
    }

    /// Starts a segment and returns its letter, unless the file is at its end.
    pub fn segment(&mut self) -> Result<Option<u8>, Cause> {
        while !self.bytes.fill_buf()?.is_empty() {
            self.record()?;
            if self.form != Form::Text || self.has_field() {
                return self.letter().map(Some);
            }
        }
        self.field_offset = self.offset;
        Ok(None)
    }

    /// Starts a record. A line must have its line end, or its last number might have been cut.
    pub fn record(&mut self) -> Result<(), Cause> {
        if self.form != Form::Text {
            return Ok(());
        }
        if self.has_field() {
            return Err(Cause::syntax("the end of the line", &String::from_utf8_lossy(self.word())));
        }
        self.line.clear();
        self.position = 0;
        self.line_number += 1;
        let mut length = (&mut self.bytes).take(MAX_TOKEN_BYTES as u64).read_until(b'\n', &mut self.line)?;
        let comment = memchr::memchr(b'#', &self.line);
        match (self.line.last(), comment) {
            (Some(b'\n'), _) => {}
            (_, Some(_)) => length += self.bytes.skip_until(b'\n')?,
            _ if length == MAX_TOKEN_BYTES => return Err(Cause::TooLong),
            _ => return Err(Cause::EndsEarly("a complete line here")),
        }
        self.offset += length as u64;
        self.line.truncate(comment.unwrap_or(length));
        Ok(())
    }

    /// Whether the line has more to read.
    pub fn has_field(&mut self) -> bool {
        self.position += self.line[self.position..].iter().take_while(|&&byte| is_blank(byte)).count();
        self.position < self.line.len()
    }

    pub fn skip_fields(&mut self) {
        self.position = self.line.len();
    }

    pub fn letter(&mut self) -> Result<u8, Cause> {
        if self.form != Form::Text {
            return self.field().map(u8::from_le_bytes);
        }
        if !self.has_field() {
            return Err(Cause::syntax("a record", ""));
        }
        self.position += 1;
        Ok(self.line[self.position - 1])
    }

    pub fn integer(&mut self) -> Result<i32, Cause> {
        if self.form != Form::Text {
            return self.field().map(i32::from_le_bytes);
        }
        let word = String::from_utf8_lossy(self.word());
        word.parse().map_err(|_| Cause::syntax("a whole number of 32 bits", &word))
    }

    /// An integer that takes two bytes in binary.
    pub fn short_integer(&mut self) -> Result<i32, Cause> {
        if self.form == Form::Text { self.integer() } else { Ok(self.field().map(i16::from_le_bytes)?.into()) }
    }

    pub fn count(&mut self) -> Result<usize, Cause> {
        self.index(usize::MAX, "a count of 0 or more")
    }

    /// An integer from 0 up to, but without, `end`.
    pub fn index(&mut self, end: usize, expected: &'static str) -> Result<usize, Cause> {
        let found = self.integer()?;
        usize::try_from(found)
            .ok()
            .filter(|&index| index < end)
            .ok_or_else(|| Cause::syntax(expected, &found.to_string()))
    }

    /// A number, which may be infinite but is not NaN.
    pub fn real(&mut self) -> Result<f64, Cause> {
        if self.form == Form::Text {
            return number::parse(&String::from_utf8_lossy(self.word()));
        }
        let value = self.field().map(f64::from_le_bytes)?;
        if value.is_nan() { Err(Cause::Number(value.to_string())) } else { Ok(value) }
    }

    pub fn name(&mut self) -> Result<Vec<u8>, Cause> {
        if self.form == Form::Text {
            return Ok(self.word().to_vec());
        }
        let length = self.index(MAX_TOKEN_BYTES, "the length of a name, under 64 kB")?;
        (0..length).map(|_| self.letter()).collect()
    }

    fn word(&mut self) -> &[u8] {
        let start = if self.has_field() { self.position } else { self.line.len() };
        self.position += self.line[start..].iter().take_while(|&&byte| !is_blank(byte)).count();
        &self.line[start..self.position]
    }

    /// The bytes of a binary field, the least significant first.
    fn field<const N: usize>(&mut self) -> Result<[u8; N], Cause> {
        let mut bytes = [0; N];
        self.field_offset = self.offset;
        self.offset += N as u64;
        self.bytes.read_exact(&mut bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Cause::EndsEarly("the rest of its last segment"),
            _ => error.into(),
        })?;
        if self.form == Form::BigEndian {
            bytes.reverse();
        }
        Ok(bytes)
    }
}
