//! A window that slides over unpacked, decoded text.
//!
//! Whatever the file holds, the window holds UTF-8 with no byte order mark, and its lines end in LF.

use std::io::{self, Chain, Cursor, Read};
use std::ops::ControlFlow;

use encoding_rs::{Decoder, DecoderResult, Encoding};

use super::cause::{Cause, Fault};
use super::preview::PREVIEW_BYTES;
use super::unpack::{Unpacked, head};

/// The bytes unpacked at a time: enough for the fast loop of the inflater, and few enough to stay in cache.
const CHUNK_BYTES: usize = 1 << 16;

/// The length of the longest byte order mark.
const MARK_BYTES: u64 = 4;

/// How [`Cause::Encoding`] names the encoding that has Latin-1 to fall back on.
pub(super) const UTF_8: &str = "UTF-8";

/// White space, and the Ctrl-Z with which DOS ends a file.
#[inline]
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | 0x1a)
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|character| u8::try_from(character).is_ok_and(is_blank))
}

/// The text of one pass over a source.
pub(super) struct Text<'a> {
    bytes: Chain<Cursor<Vec<u8>>, Unpacked<'a>>,
    /// `None` stands for Latin-1.
    decoder: Option<Decoder>,
    chunk: Vec<u8>,
    /// The chunk as UTF-8. The decoder touches all the spare room of its target, and the window may have very much.
    decoded: String,
    window: String,
    /// Where the unread part of the window starts.
    position: usize,
    /// Where the latest preview ends.
    previewed: usize,
    /// The last chunk ended in CR, so an LF that opens the next belongs to the same line end.
    after_return: bool,
    ended: bool,
}

impl<'a> Text<'a> {
    pub fn open(mut bytes: Unpacked<'a>, latin1: bool) -> Result<Self, Fault> {
        let mut start = head(&mut bytes, MARK_BYTES)?;
        if matches!(start[..], [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=0x7f, 0, 0, 0] | [0, 0, 0, 1..=0x7f]) {
            return Err(Cause::Utf32.into());
        }
        let (encoding, mark_length) = Encoding::for_bom(&start).unwrap_or(match start[..] {
            // Every format opens in ASCII, so a zero byte gives away UTF-16 that has no mark.
            [1..=0x7f, 0, ..] => (encoding_rs::UTF_16LE, 0),
            [0, 1..=0x7f, ..] => (encoding_rs::UTF_16BE, 0),
            _ => (encoding_rs::UTF_8, 0),
        });
        start.drain(..mark_length);
        Ok(Self {
            bytes: Cursor::new(start).chain(bytes),
            decoder: (!latin1).then(|| encoding.new_decoder_without_bom_handling()),
            chunk: vec![0; CHUNK_BYTES],
            decoded: String::new(),
            window: String::new(),
            position: 0,
            previewed: 0,
            after_return: false,
            ended: false,
        })
    }

    /// The unread part of the window.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.window[self.position..]
    }

    /// As [`Self::rest`], without the test for a character boundary.
    #[inline]
    pub fn rest_bytes(&self) -> &[u8] {
        &self.window.as_bytes()[self.position..]
    }

    #[inline]
    pub fn consume(&mut self, bytes: usize) {
        self.position += bytes;
    }

    /// The next stretch of the unread part, once the one before it has been read.
    #[inline]
    pub fn preview(&mut self) -> Option<&[u8]> {
        if self.position < self.previewed {
            return None;
        }
        self.previewed = self.window.len().min(self.position + PREVIEW_BYTES);
        Some(&self.window.as_bytes()[self.position..self.previewed])
    }

    /// Makes the unread part at least `bytes` long, unless the text ends before that.
    #[inline]
    pub fn ensure(&mut self, bytes: usize) -> Result<(), Fault> {
        while self.window.len() - self.position < bytes && !self.ended {
            self.extend()?;
        }
        Ok(())
    }

    /// Takes all the whole lines in the window, each with its LF if it has one. Empty at the end of the text.
    pub fn take_lines(&mut self) -> Result<&str, Fault> {
        let mut searched = 0;
        let length = loop {
            let rest = self.rest_bytes();
            match memchr::memrchr(b'\n', &rest[searched..]) {
                Some(last) => break searched + last + 1,
                None if self.ended => break rest.len(),
                None => searched = rest.len(),
            }
            self.extend()?;
        };
        self.position += length;
        Ok(&self.window[self.position - length..self.position])
    }

    /// Gives `read` each line, without its LF, and its number, until it breaks. Returns the number of the last.
    #[inline]
    pub fn for_each_line(
        &mut self,
        mut read: impl FnMut(&str, u64) -> Result<ControlFlow<()>, Cause>,
    ) -> Result<u64, Fault> {
        self.for_each_line_with_preview(|line, number, _| read(line, number))
    }

    /// As [`Self::for_each_line`]. Now and then `read` also gets a stretch of text that opens with its line.
    #[inline]
    pub fn for_each_line_with_preview(
        &mut self,
        mut read: impl FnMut(&str, u64, Option<&[u8]>) -> Result<ControlFlow<()>, Cause>,
    ) -> Result<u64, Fault> {
        let mut number = 0;
        loop {
            let lines = self.take_lines()?;
            if lines.is_empty() {
                return Ok(number);
            }
            let (mut start, mut previewed) = (0, 0);
            let unended = (!lines.ends_with('\n')).then_some(lines.len());
            for end in memchr::memchr_iter(b'\n', lines.as_bytes()).chain(unended) {
                number += 1;
                let preview = (start >= previewed).then(|| {
                    previewed = lines.len().min(start + PREVIEW_BYTES);
                    &lines.as_bytes()[start..previewed]
                });
                if read(&lines[start..end], number, preview).map_err(|cause| cause.at(number))?.is_break() {
                    return self.drain().map(|()| number);
                }
                start = end + 1;
            }
        }
    }

    /// Skips to the end, so that the checksum of packed data is tested and a pipe is not broken.
    pub fn drain(&mut self) -> Result<(), Fault> {
        if !self.ended {
            io::copy(&mut self.bytes, &mut io::sink())?;
        }
        Ok(())
    }

    /// Drops the part of the window that was read, and appends one chunk.
    fn extend(&mut self) -> Result<(), Fault> {
        self.window.drain(..self.position);
        self.previewed = self.previewed.saturating_sub(self.position);
        self.position = 0;
        let count = self.bytes.read(&mut self.chunk)?;
        self.ended = count == 0;
        self.decode(count)?;
        self.window.try_reserve(self.decoded.len())?;
        self.append_with_line_feeds();
        Ok(())
    }

    fn decode(&mut self, count: usize) -> Result<(), Cause> {
        let chunk = &self.chunk[..count];
        self.decoded.clear();
        let Some(decoder) = &mut self.decoder else {
            self.decoded.try_reserve(2 * count)?;
            self.decoded.extend(chunk.iter().copied().map(char::from));
            return Ok(());
        };
        self.decoded.try_reserve(decoder.max_utf8_buffer_length_without_replacement(count).unwrap_or(count))?;
        match decoder.decode_to_string_without_replacement(chunk, &mut self.decoded, self.ended).0 {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(Cause::Encoding(decoder.encoding().name())),
        }
    }

    fn append_with_line_feeds(&mut self) {
        if self.decoded.is_empty() {
            return;
        }
        let mut start = 0;
        for end in memchr::memchr_iter(b'\r', self.decoded.as_bytes()).chain([self.decoded.len()]) {
            let piece = &self.decoded[start..end];
            let follows_return = start > 0 || self.after_return;
            self.window.push_str(piece.strip_prefix('\n').filter(|_| follows_return).unwrap_or(piece));
            if end < self.decoded.len() {
                self.window.push('\n');
            }
            start = end + 1;
        }
        self.after_return = self.decoded.ends_with('\r');
    }
}
