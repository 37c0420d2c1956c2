//! Cuts LP text into tokens, one at a time.
//!
//! The current token stays at the start of the window, so its text is borrowed and a line is never held whole.

use memchr::{memchr, memchr_iter, memmem};

use super::comments::Comments;
use super::grammar::{self, Comparison, Keyword};
use crate::io::cause::{Cause, Fault};
use crate::io::limits::MAX_TOKEN_BYTES;
use crate::io::number;
use crate::io::text::{Text, is_blank};
use crate::io::warning::{WarningKind, Warnings};

/// The text in view when a token is cut: the longest token, and room to see what follows it.
const LOOKAHEAD_BYTES: usize = MAX_TOKEN_BYTES + 1024;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    Name,
    /// A name and its colon.
    Label,
    Number(f64),
    /// Plus or minus one.
    Sign(f64),
    Comparison(Comparison),
    Keyword(Keyword),
    /// A colon with no name before it.
    Colon,
    EndOfFile,
}

pub(super) struct Lexer<'a> {
    pub token: Token,
    pub line: u64,
    /// The line of the token before this one, or 0.
    pub previous_line: u64,
    pub comments: Comments,
    text: Text<'a>,
    /// The bytes of the token, without the colon of a label.
    length: usize,
    /// The bytes to pass on the way to the next token.
    extent: usize,
    /// The line that the window starts in.
    window_line: u64,
    /// The line in which a keyword may stand anywhere, or 0.
    pub joined_line: u64,
}

impl<'a> Lexer<'a> {
    /// A lexer that stands before the first token.
    pub fn new(text: Text<'a>) -> Self {
        let (token, comments) = (Token::EndOfFile, Comments::default());
        Self { token, line: 0, previous_line: 0, comments, text, length: 0, extent: 0, window_line: 1, joined_line: 0 }
    }

    /// The text of the token.
    #[inline]
    pub fn text(&self) -> &str {
        &self.text.rest()[..self.length]
    }

    /// Some of the text after the token.
    pub fn following(&self) -> &[u8] {
        &self.text.rest_bytes()[self.extent..]
    }

    /// Now and then, a stretch of the text from the token on.
    #[inline]
    pub fn preview(&mut self) -> Option<&[u8]> {
        self.text.preview()
    }

    pub fn opens_line(&self) -> bool {
        self.line > self.previous_line
    }

    /// Whether the token is a name that would be a keyword if it opened its line.
    pub fn is_misplaced_keyword(&self) -> bool {
        self.token == Token::Name && grammar::keyword(self.text.rest_bytes()).is_some()
    }

    /// Lets keywords stand anywhere in the rest of this line, beginning with the token.
    pub fn join_line(&mut self) -> Result<(), Fault> {
        self.joined_line = self.line;
        self.cut().map_err(|cause| cause.at(self.line))
    }

    /// Whether the comment that joins two rows stands before the token, on a line of its own.
    pub fn follows_range_comment(&self) -> bool {
        self.comments.range_line > self.previous_line
    }

    #[inline]
    pub fn advance(&mut self, warnings: &mut Warnings) -> Result<(), Fault> {
        self.previous_line = self.line;
        self.skip_to_token(warnings)?;
        self.line = self.window_line;
        self.cut().map_err(|cause| cause.at(self.line))
    }

    /// Passes `End` and all that follows it. Returns the line of any text there.
    pub fn close(&mut self, warnings: &mut Warnings) -> Result<Option<u64>, Fault> {
        self.skip_to_token(warnings)?;
        let line = (!self.text.rest_bytes().is_empty()).then_some(self.window_line);
        self.text.drain()?;
        Ok(line)
    }

    /// Passes the current token, blanks and comments.
    #[inline]
    fn skip_to_token(&mut self, warnings: &mut Warnings) -> Result<(), Fault> {
        self.text.consume(std::mem::take(&mut self.extent));
        loop {
            self.text.ensure(LOOKAHEAD_BYTES)?;
            match *self.text.rest_bytes() {
                [first, ..] if is_blank(first) => {
                    self.window_line += u64::from(first == b'\n');
                    self.text.consume(1);
                }
                [b'\\', ..] => self.skip_line_comment(warnings)?,
                [b'/', b'*', ..] => self.skip_block_comment(warnings)?,
                [0x80..=0xff, ..] => match self.text.rest().chars().next().filter(|first| first.is_whitespace()) {
                    Some(space) => self.text.consume(space.len_utf8()),
                    None => return Ok(()),
                },
                _ => return Ok(()),
            }
        }
    }

    fn skip_line_comment(&mut self, warnings: &mut Warnings) -> Result<(), Fault> {
        self.comments.note(self.text.rest(), self.window_line, self.line == 0, warnings);
        loop {
            let rest = self.text.rest_bytes();
            let end = memchr(b'\n', rest).or(rest.is_empty().then_some(0));
            self.text.consume(end.unwrap_or(rest.len()));
            if end.is_some() {
                return Ok(());
            }
            self.text.ensure(1)?;
        }
    }

    fn skip_block_comment(&mut self, warnings: &mut Warnings) -> Result<(), Fault> {
        let first_line = self.window_line;
        warnings.add(WarningKind::BlockComment, first_line, "");
        self.text.consume("/*".len());
        loop {
            self.text.ensure("*/".len())?;
            let rest = self.text.rest_bytes();
            if rest.len() < "*/".len() {
                return Err(Cause::syntax("a */ to close the comment", "").at(first_line));
            }
            let end = memmem::find(rest, b"*/").map(|found| found + "*/".len());
            // A star at the edge of the window may be half of the closing mark.
            let passed = end.unwrap_or(rest.len() - usize::from(rest.ends_with(b"*")));
            self.window_line += memchr_iter(b'\n', &rest[..passed]).count() as u64;
            self.text.consume(passed);
            if end.is_some() {
                return Ok(());
            }
        }
    }

    #[inline]
    fn cut(&mut self) -> Result<(), Cause> {
        let rest = self.text.rest_bytes();
        let (token, length) = match *rest {
            [] => (Token::EndOfFile, 0),
            [b'-', b'>', ..] => return Err(Cause::NotLinear("an indicator constraint")),
            [b'+', ..] => (Token::Sign(1.0), 1),
            [b'-', ..] => (Token::Sign(-1.0), 1),
            [b':', ..] => (Token::Colon, 1),
            [b'0'..=b'9' | b'.', ..] => self.number()?,
            [b'[' | b'^', ..] => return Err(Cause::NotLinear("a quadratic term")),
            [b'*', ..] if self.token == Token::Name => return Err(Cause::NotLinear("a product of columns")),
            [b'*', ..] => return Err(Cause::syntax("a term such as `3 x`, or a comment after `\\`", "*")),
            [first, ..] if grammar::may_open_name(first) => return self.cut_word(),
            _ => {
                let (after, comparison) = grammar::comparison(rest)
                    .map_err(|_| Cause::syntax("text without control characters", &self.text.rest()[..1]))?;
                (Token::Comparison(comparison), rest.len() - after.len())
            }
        };
        (self.token, self.length, self.extent) = (token, length, length);
        Ok(())
    }

    #[inline]
    fn number(&self) -> Result<(Token, usize), Cause> {
        let rest = self.text.rest();
        match number::unsigned(rest.as_bytes()) {
            Ok((after, digits)) if !matches!(after, [b'.' | b',', ..]) => {
                Ok((Token::Number(number::parse(&rest[..digits.len()])?), digits.len()))
            }
            _ => Err(Cause::Number(rest[..self.word_length()].to_owned())),
        }
    }

    #[inline]
    fn word_length(&self) -> usize {
        let Ok((after, word)) = grammar::word(self.text.rest_bytes()) else { return 0 };
        let opens_comment = word.len() > 1 && word.ends_with(b"/") && after.starts_with(b"*");
        let length = word.len() - usize::from(opens_comment);
        if word.is_ascii() { length } else { self.text.rest()[..length].find(char::is_whitespace).unwrap_or(length) }
    }

    #[inline]
    fn cut_word(&mut self) -> Result<(), Cause> {
        let rest = self.text.rest_bytes();
        let length = self.word_length();
        if length > MAX_TOKEN_BYTES {
            return Err(Cause::TooLong);
        }
        let may_be_keyword = self.opens_line() || self.line == self.joined_line;
        (self.token, self.length, self.extent) = if let Ok((after, _)) = grammar::label_colon(&rest[length..]) {
            let extent = rest.len() - after.len();
            self.window_line += rest[length..extent].iter().filter(|&&byte| byte == b'\n').count() as u64;
            (Token::Label, length, extent)
        } else if let Some((after, keyword)) = may_be_keyword.then(|| grammar::keyword(rest)).flatten() {
            (Token::Keyword(keyword), rest.len() - after.len(), rest.len() - after.len())
        } else {
            (Token::Name, length, length)
        };
        Ok(())
    }
}
