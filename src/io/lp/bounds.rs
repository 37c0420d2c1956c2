//! The `Bounds` section.

use super::lexer::Token;
use super::reader::Reader;
use crate::io::cause::Fault;
use crate::io::warning::WarningKind;

impl Reader<'_> {
    /// Reads `x op number`, `x free`, `number op x` or `number op x op number`.
    pub fn bound(&mut self) -> Result<(), Fault> {
        let line = self.lexer.line;
        let (column, (lower, upper)) = if self.lexer.token == Token::Name && !self.opens_with_infinity() {
            let column = self.column()?;
            (column, self.limits_after_column(column)?)
        } else {
            if !matches!(self.lexer.token, Token::Name | Token::Number(_) | Token::Sign(_)) {
                return Err(self.unexpected("a bound such as `x <= 4`"));
            }
            let left = self.limit()?;
            let first = self.comparison()?.ok_or_else(|| self.unfinished("a comparison, as a bound has no terms"))?;
            if matches!(self.lexer.token, Token::Keyword(_) | Token::EndOfFile) {
                return Err(self.unfinished("a column name"));
            }
            (self.column()?, self.limits_around(left, first)?)
        };
        self.just_capped = lower.is_none().then_some(column);
        self.draft.bound(column, lower, upper, line)?;
        Ok(())
    }

    fn limits_after_column(&mut self, column: usize) -> Result<(Option<f64>, Option<f64>), Fault> {
        if self.lexer.token == Token::Name && self.lexer.text().eq_ignore_ascii_case("free") {
            // CBC and Clp write `x <= 4` and then `x Free`, in this spelling, for a column with no lower bound.
            let keeps_upper = self.just_capped == Some(column) && self.lexer.text() == "Free";
            if keeps_upper {
                self.draft.warn_of_column(WarningKind::FreeKeepsUpper, self.lexer.line, column);
            }
            self.advance()?;
            return Ok((Some(f64::NEG_INFINITY), (!keeps_upper).then_some(f64::INFINITY)));
        }
        let comparison =
            self.comparison()?.ok_or_else(|| self.unfinished("a comparison or `free` after one column"))?;
        Ok(comparison.sides(self.limit()?))
    }
}
