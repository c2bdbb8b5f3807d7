//! CSV that a spreadsheet opens as it was meant.

use std::io::{self, Write};

use csv::{ErrorKind, Terminator, Writer, WriterBuilder};

use super::text::steers;

/// One cell. The two are told apart so that `-1.5` stays a number and `=1+1` stays text.
pub enum Field {
    Text(String),
    Number(f64),
    Empty,
}

impl From<String> for Field {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Field {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Field {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl<T: Into<Field>> From<Option<T>> for Field {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Field {
    fn into_cell(self) -> String {
        let text = match self {
            Self::Text(text) => text,
            Self::Number(number) => return number.to_string(),
            Self::Empty => return String::new(),
        };
        let text = text.replace("\r\n", "\n");
        let (mut cell, mut may_start_cell) = (String::new(), true);
        for (at, c) in text.char_indices() {
            if may_start_cell && is_formula(&text[at..]) {
                cell.push('\'');
            }
            // A spreadsheet that splits at semicolons or tabs does not see the quotes around a cell
            // that follows a comma, so a cell may start after one of those or after a line break.
            may_start_cell = matches!(c, ';' | '\t' | '\n');
            if steers(c) && !matches!(c, '\n' | '\t') {
                cell.extend(c.escape_default());
            } else {
                cell.push(c);
            }
        }
        cell
    }
}

/// Whether a spreadsheet would compute a cell that starts with this text.
fn is_formula(text: &str) -> bool {
    let is_ignored = |c: char| c == '"' || (c.is_whitespace() && !matches!(c, '\t' | '\n'));
    text.trim_start_matches(is_ignored)
        .starts_with(['=', '+', '-', '@'])
}

/// Writes RFC 4180 after a byte-order mark, without which Excel takes UTF-8 for a code page.
pub struct Csv<W: Write>(Writer<W>);

impl<W: Write> Csv<W> {
    pub fn new(
        mut out: W,
        headings: impl IntoIterator<Item = impl Into<Field>>,
    ) -> io::Result<Self> {
        out.write_all("\u{FEFF}".as_bytes())?;
        let mut csv = Self(
            WriterBuilder::new()
                .terminator(Terminator::CRLF)
                .from_writer(out),
        );
        csv.row(headings)?;
        Ok(csv)
    }

    pub fn row(&mut self, fields: impl IntoIterator<Item = impl Into<Field>>) -> io::Result<()> {
        let cells = fields.into_iter().map(|field| field.into().into_cell());
        self.0
            .write_record(cells)
            .map_err(|error| match error.kind() {
                // The kind tells a closed pipe.
                ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
                _ => error.into(),
            })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::{Csv, Field};

    #[test]
    fn a_formula_after_another_separator_stays_text() {
        let cell = Field::from("x;=1+1; @a;\"+b\t-c\n=d;e-f").into_cell();
        assert_eq!(cell, "x;'=1+1;' @a;'\"+b\t'-c\n'=d;e-f");
    }

    #[test]
    fn formulas_stay_text_and_numbers_stay_numbers() {
        let mut bytes = Vec::new();
        let mut csv = Csv::new(&mut bytes, ["Tür", "b", "c"]).unwrap();
        csv.row(["=1+1", " @a", "-1"]).unwrap();
        csv.row([Field::from(-1.5), Field::Empty, "a,\"b\"\n\x1B".into()])
            .unwrap();
        csv.finish().unwrap();
        let expected = "\u{FEFF}Tür,b,c\r\n'=1+1,' @a,'-1\r\n-1.5,,\"a,\"\"b\"\"\n\\u{1b}\"\r\n";
        assert_eq!(String::from_utf8(bytes).unwrap(), expected);
    }
}
