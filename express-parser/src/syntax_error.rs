//! Turns pest's failures into messages that a person can act on.

use crate::grammar::{self, Rule};
use crate::scan::Prepared;
use crate::{Diagnostic, FileId, Span};

/// The grammar stopped at `at`, in the item that starts at `item`.
pub(crate) struct Failure {
    pub item: usize,
    pub at: usize,
    pub expected: Vec<Rule>,
}

impl Failure {
    pub(crate) fn new(item: usize, error: pest::error::Error<Rule>) -> Self {
        use pest::error::{ErrorVariant, InputLocation};
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let expected = match error.variant {
            ErrorVariant::ParsingError { positives, .. } => positives,
            ErrorVariant::CustomError { .. } => Vec::new(),
        };
        Self {
            item,
            at: item + at,
            expected,
        }
    }

    pub(crate) fn explain(&self, source: &str, prepared: &Prepared, file: FileId) -> Diagnostic {
        let text = &prepared.text;
        let at = text.len() - text[self.at..].trim_start_matches(' ').len();
        let previous_end = text[..at].trim_end_matches(' ').len();
        let found = &source[at..at + token_length(&text[at..])];
        let expected = self.expected_in_words();
        let mut diagnostic = if found.is_empty() {
            Diagnostic::error(format!("expected {expected}, but the file ends"))
                .with_label(Span::new(file, previous_end..previous_end), "")
        } else {
            Diagnostic::error(format!("expected {expected}, found {}", quoted(found)))
                .with_label(Span::new(file, at..at + found.len()), "")
        };

        let on_new_line = source[previous_end..at].contains('\n');
        let long_string = prepared
            .long_strings
            .iter()
            .find(|string| (self.item..at).contains(&string.range().start));
        if let Some(string) = long_string {
            let quote = Span {
                end: string.start + 1,
                ..*string
            };
            diagnostic =
                diagnostic.with_label(quote, "this string runs past its line: is a quote missing?");
        } else if on_new_line && !found.is_empty() && self.expected.contains(&Rule::semicolon) {
            diagnostic = diagnostic.with_label(
                Span::new(file, previous_end..previous_end),
                "a `;` may be missing here",
            );
        }
        match self.advice(found, &source[at..], &text[at + found.len()..]) {
            Some(help) => diagnostic.with_help(help),
            None => diagnostic,
        }
    }

    fn expected_in_words(&self) -> String {
        // What could merely continue a finished phrase would bury what is missing.
        let continues = |rule: &Rule| {
            matches!(
                rule,
                Rule::operator
                    | Rule::qualifier
                    | Rule::arguments
                    | Rule::width
                    | Rule::type_label
                    | Rule::label
                    | Rule::inner_declaration
            )
        };
        let mut rules: Vec<Rule> = self
            .expected
            .iter()
            .copied()
            .filter(|rule| !continues(rule))
            .collect();
        if rules.is_empty() {
            rules.clone_from(&self.expected);
        }
        if rules.contains(&Rule::built_in_constant) {
            return "an expression".into();
        }
        let mut words: Vec<String> = Vec::new();
        for word in rules.into_iter().map(describe) {
            if !words.contains(&word) {
                words.push(word);
            }
        }
        match words.split_last() {
            None => "something else".into(),
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        }
    }

    fn advice(&self, found: &str, from_here: &str, after: &str) -> Option<String> {
        let wants_name = self.expected.iter().any(|rule| {
            matches!(
                rule,
                Rule::name | Rule::attribute_name | Rule::explicit_attribute
            )
        });
        let next_is_colon = after.trim_start_matches(' ').starts_with(':');
        let is_reserved = grammar::reserved(found.to_ascii_uppercase().as_bytes()).is_some();
        Some(match found {
            _ if is_reserved && wants_name && (next_is_colon || self.expected.len() == 1) => {
                format!("`{found}` is a reserved word and cannot be a name")
            }
            _ if from_here.starts_with("ISO-10303-21") => {
                "this is a Part 21 data file, not an EXPRESS schema".into()
            }
            "<" if self.expected.contains(&Rule::top_level) => {
                "this looks like HTML or XML, not an EXPRESS schema".into()
            }
            "=" if self.expected.contains(&Rule::assign) => "assignment is written `:=`".into(),
            "=" if self.expected.contains(&Rule::operand) => {
                "equality is written with one `=`".into()
            }
            "!" if from_here.starts_with("!=") => "inequality is written `<>`".into(),
            "/" | "#"
                if from_here.starts_with("//") || from_here.starts_with("/*") || found == "#" =>
            {
                "remarks are written `-- to the end of the line` or `(* enclosed *)`".into()
            }
            "‘" | "’" | "“" | "”" => {
                "strings are written in straight quotes: 'text'".into()
            }
            _ if !found.is_ascii() && !found.starts_with('\'') => {
                "outside strings and remarks, EXPRESS allows ASCII only".into()
            }
            _ => return None,
        })
    }
}

fn token_length(text: &str) -> usize {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    match text.chars().next() {
        None => 0,
        Some(first) if is_word(first) => text.find(|c| !is_word(c)).unwrap_or(text.len()),
        Some(quote @ ('\'' | '"')) => text[1..].find(quote).map_or(1, |length| length + 2),
        Some(_) if text.starts_with(":=") => 2,
        Some(other) => other.len_utf8(),
    }
}

fn quoted(token: &str) -> String {
    match token.chars().next() {
        Some('\'' | '"') => "a string".into(),
        Some(c) if c.is_control() => format!("the character U+{:04X}", u32::from(c)),
        Some(c) if !c.is_ascii() => format!("`{c}` (U+{:04X})", u32::from(c)),
        _ if token.len() > 60 => format!("`{}...`", &token[..60]),
        _ => format!("`{token}`"),
    }
}

fn describe(rule: Rule) -> String {
    match rule {
        Rule::EOI => "nothing more",
        Rule::top_level => "`SCHEMA` or a declaration",
        Rule::name | Rule::interface_item => "a name",
        Rule::data_type | Rule::underlying => "a type",
        Rule::bounds => "bounds",
        Rule::attribute_name
        | Rule::explicit_attribute
        | Rule::unique_attribute
        | Rule::unique_rule => "an attribute",
        Rule::supertype_expression | Rule::supertype_factor | Rule::one_of => "a subtype",
        Rule::where_rule => "a rule",
        Rule::statement | Rule::block | Rule::body => "a statement",
        Rule::expression | Rule::operand | Rule::element => "an expression",
        Rule::operator => "an operator",
        Rule::string | Rule::encoded_string => "a string",
        Rule::semicolon => "`;`",
        Rule::comma => "`,`",
        Rule::colon => "`:`",
        Rule::assign => "`:=`",
        Rule::equals => "`=`",
        Rule::open => "`(`",
        Rule::close => "`)`",
        Rule::close_bracket => "`]`",
        Rule::close_brace => "`}`",
        Rule::dot => "`.`",
        Rule::backslash => "`\\`",
        Rule::member_of => "`<*`",
        Rule::bar => "`|`",
        keyword if keyword.is_token() => {
            return format!("`{}`", format!("{keyword:?}").trim_end_matches('_'));
        }
        other => return format!("{other:?}").replace('_', " "),
    }
    .into()
}
