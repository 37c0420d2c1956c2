//! A rough look at the text that a reader comes to next, so that it can prefetch the names there.
//!
//! Nothing is read from a preview, so a wrong guess at its words costs only time.

use std::ops::Range;

/// The text of one preview. The table entries of its names fit in the cache together.
pub(super) const PREVIEW_BYTES: usize = 1 << 12;

/// The words of a preview. One that it cuts short is left out.
pub(super) struct Words<'a> {
    text: &'a [u8],
    /// The start and the end of each, in turn.
    edges: [u16; PREVIEW_BYTES],
    edge_count: usize,
}

impl<'a> Words<'a> {
    /// The runs of bytes that pass `is_inside`, within the first [`PREVIEW_BYTES`] of `text`.
    #[inline]
    pub fn new(text: &'a [u8], is_inside: impl Fn(u8) -> bool) -> Self {
        let classes: [bool; 256] = std::array::from_fn(|byte| is_inside(byte as u8));
        let (mut edges, mut edge_count, mut was_inside) = ([0; PREVIEW_BYTES], 0, false);
        // This loop has no branch to mispredict, which makes it several times as fast as a reader's own.
        for (place, &byte) in text[..text.len().min(PREVIEW_BYTES)].iter().enumerate() {
            let is_inside = classes[usize::from(byte)];
            edges[edge_count % PREVIEW_BYTES] = place as u16;
            edge_count += usize::from(is_inside != std::mem::replace(&mut was_inside, is_inside));
        }
        Self { text, edges, edge_count }
    }

    #[inline]
    fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.edges[..self.edge_count].chunks_exact(2).map(|pair| pair[0].into()..pair[1].into())
    }

    /// Each word, with the byte after it.
    #[inline]
    pub fn with_next_byte(&self) -> impl Iterator<Item = (&'a [u8], u8)> {
        self.spans().map(|span| (&self.text[span.clone()], self.text[span.end]))
    }

    /// The words whose place in their line, from 0, is wanted. The preview must open a line.
    #[inline]
    pub fn at_places(&self, is_wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = &'a [u8]> {
        let (mut passed, mut next_place) = (0, 0);
        self.spans().filter_map(move |span| {
            let opens_line = self.text[passed..span.start].contains(&b'\n');
            let place = if opens_line { 0 } else { next_place };
            (passed, next_place) = (span.end, place + 1);
            is_wanted(place).then(|| &self.text[span])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::text::is_blank;

    #[test]
    fn words_are_found_by_their_place_in_the_line() {
        let words = Words::new(b" x r1 1  r2 2  \n\n y\tr3 3\n z r4", |byte| !is_blank(byte));
        assert_eq!(words.at_places(|place| place % 2 == 1).collect::<Vec<_>>(), [b"r1", b"r2", b"r3"]);
        assert_eq!(words.at_places(|place| place == 0).collect::<Vec<_>>(), [b"x", b"y", b"z"]);
    }

    #[test]
    fn an_edge_at_every_byte_fits() {
        let text = b"a:".repeat(PREVIEW_BYTES);
        let words = Words::new(&text, |byte| byte == b'a');
        assert_eq!(words.with_next_byte().collect::<Vec<_>>(), [(&b"a"[..], b':'); PREVIEW_BYTES / 2]);
    }
}
