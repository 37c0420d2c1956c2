//! Text from a file, made fit to show.

/// The characters of a name or token that a message shows. More would bury the cause.
const QUOTED_CHARACTERS: usize = 60;

/// A name or token in quotes, for one line of a terminal.
pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", shortened(text, QUOTED_CHARACTERS))
}

/// Up to `count` characters, printable, and dots if there are more.
pub(super) fn shortened(text: &str, count: usize) -> String {
    printable(text.chars().take(count)) + if text.chars().nth(count).is_some() { "..." } else { "" }
}

/// The characters, with those that a terminal would obey or hide spelled as escapes.
pub(super) fn printable(characters: impl Iterator<Item = char>) -> String {
    let mut shown = String::new();
    for character in characters {
        // Joiners and marks of direction, and the byte order mark, have no width.
        let is_hidden = matches!(character, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{feff}');
        if is_hidden || character.is_control() || (character.is_whitespace() && character != ' ') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
