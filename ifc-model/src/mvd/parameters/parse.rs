//! From text to an [`Expression`].
//!
//! ```text
//! parameters = either {";"}
//! either     = both {WEAK both}
//! both       = unary {STRONG unary}
//! unary      = "NOT" unary | "(" either [";"] ")" | comparison
//! comparison = operand [RELATION (["reg"] QUOTED | operand)]
//! operand    = WORDS [metric] | metric
//! metric     = "[" WORD "]"
//! ```
//!
//! It is parsed by hand, because a parser generator would add a tenth to the build of `ifc`.

use super::{Comparison, Expression, Metric, Operand, Relation, Right};
use crate::mvd::limits;
use crate::mvd::operator::Operator;
use crate::mvd::problem::brief;

// In each list, a sign comes before any shorter one that it starts with.
const WEAK: &[&str] = &["||", "|", "or", "xor", "nor", "nxor"];
const STRONG: &[&str] = &["&&", "&", ";", "and", "nand"];
const RELATIONS: &[&str] = &["!=", "<>", "<=", ">=", "==", "=", "<", ">"];
const NOT: &[&str] = &["not"];

const SPACES: [char; 5] = [' ', '\t', '\r', '\n', '\u{A0}'];
const QUOTES: [char; 2] = ['\'', '"'];

/// The error is the cause, without the text itself.
type Parsed<T> = Result<T, String>;
type Tree<'t> = Expression<Comparison<'t>>;

pub fn parse(text: &str) -> Parsed<Tree<'_>> {
    let mut parser = Parser {
        text,
        rest: text,
        depth: 0,
        may_compare: false,
    };
    parser.advance(0);
    let expression = parser.either()?;
    while parser.take(&[";"]).is_some() {}
    match parser.rest {
        "" => Ok(expression),
        _ => Err(parser.expected_more()),
    }
}

struct Parser<'t> {
    text: &'t str,
    /// What is not read yet. It never starts with a space.
    rest: &'t str,
    depth: usize,
    /// The last thing that was read is an operand that a relation could follow.
    may_compare: bool,
}

impl<'t> Parser<'t> {
    fn either(&mut self) -> Parsed<Tree<'t>> {
        self.chain(WEAK, Self::both)
    }

    fn both(&mut self) -> Parsed<Tree<'t>> {
        self.chain(STRONG, Self::unary)
    }

    fn chain(
        &mut self,
        connectives: &[&str],
        link: fn(&mut Self) -> Parsed<Tree<'t>>,
    ) -> Parsed<Tree<'t>> {
        let (first, mut rest) = (link(self)?, Vec::new());
        while !self.is_at_last_semicolon()
            && let Some(operator) = self.take(connectives).and_then(Operator::named)
        {
            rest.push((operator, link(self)?));
        }
        Ok(match rest.is_empty() {
            true => first,
            false => Expression::Chain(Box::new(first), rest),
        })
    }

    /// A semicolon means AND, but it may also end a group or the text.
    fn is_at_last_semicolon(&self) -> bool {
        self.rest.strip_prefix(';').is_some_and(|after| {
            let after = after.trim_start_matches(SPACES);
            after.starts_with(')') || after.chars().all(|c| c == ';' || SPACES.contains(&c))
        })
    }

    fn unary(&mut self) -> Parsed<Tree<'t>> {
        if self.take(NOT).is_some() {
            return Ok(Expression::Not(Box::new(self.nested(Self::unary)?)));
        }
        if self.take(&["("]).is_none() {
            return self.comparison().map(Expression::Term);
        }
        let group = self.nested(Self::either)?;
        self.take(&[";"]);
        match (self.take(&[")"]), self.rest) {
            (Some(_), _) => Ok(group),
            (None, "") => Err("a parenthesis is never closed".to_owned()),
            (None, _) => Err(self.expected_more()),
        }
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Parsed<Tree<'t>>) -> Parsed<Tree<'t>> {
        let limit = limits::EXPRESSION_DEPTH;
        if self.depth == limit {
            return Err(format!("it nests deeper than the limit of {limit}"));
        }
        self.depth += 1;
        let expression = inner(self);
        self.depth -= 1;
        expression
    }

    /// A name on its own asks whether it exists.
    fn comparison(&mut self) -> Parsed<Comparison<'t>> {
        let left = self.operand("a RuleID")?;
        self.may_compare = true;
        let right = match self.take(RELATIONS) {
            Some(sign) => Some((relation(sign), self.right()?)),
            None => None,
        };
        Ok(Comparison { left, right })
    }

    fn right(&mut self) -> Parsed<Right<'t>> {
        let pattern = without_prefix(self.rest, "reg").map(|it| it.trim_start_matches(' '));
        if let Some(quoted) = pattern.filter(|it| it.starts_with(QUOTES)) {
            self.rest = quoted;
            Ok(Right::Pattern(unquote(self.quoted()?, true)))
        } else if self.rest.starts_with(QUOTES) {
            Ok(Right::Quoted(unquote(self.quoted()?, false)))
        } else {
            self.operand("a value").map(Right::Operand)
        }
    }

    /// The text at the start, with its quotes.
    fn quoted(&mut self) -> Parsed<&'t str> {
        let (bytes, mut at) = (self.rest.as_bytes(), 1);
        while let Some(&byte) = bytes.get(at) {
            if byte == bytes[0] {
                return Ok(self.advance(at + 1));
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        Err("a quote is never closed".to_owned())
    }

    fn operand(&mut self, wanted: &str) -> Parsed<Operand<'t>> {
        match (self.words(), self.metric()?) {
            (None, None) => Err(self.expected(wanted)),
            (name, metric) => Ok(Operand { name, metric }),
        }
    }

    /// Published views leave values unquoted, and put spaces in RuleIDs.
    fn words(&mut self) -> Option<&'t str> {
        let (mut next, mut len) = (self.rest, 0);
        let is_keyword = |text| ([WEAK, STRONG, NOT].iter()).any(|it| sign(text, it).is_some());
        while word_len(next) > 0 && !is_keyword(next) {
            len = self.rest.len() - next.len() + word_len(next);
            next = self.rest[len..].trim_start_matches(' ');
        }
        (len > 0).then(|| self.advance(len))
    }

    fn metric(&mut self) -> Parsed<Option<Metric>> {
        if self.take(&["["]).is_none() {
            return Ok(None);
        }
        let word = self.advance(word_len(self.rest));
        let metric = match word.to_ascii_lowercase().as_str() {
            "value" => Metric::Value,
            "size" => Metric::Size,
            "type" => Metric::Type,
            "unique" => Metric::Unique,
            "exists" => Metric::Exists,
            "" => return Err(self.expected("a metric such as [Value]")),
            _ => {
                let word = brief(word);
                return Err(format!(
                    "the metric [{word}] is not Value, Size, Type, Unique or Exists"
                ));
            }
        };
        match self.take(&["]"]) {
            Some(_) => Ok(Some(metric)),
            None => Err(self.expected("a closing bracket")),
        }
    }

    /// Reads the first of the signs and keywords that is next.
    fn take(&mut self, signs: &[&str]) -> Option<&'t str> {
        sign(self.rest, signs).map(|len| self.advance(len))
    }

    /// Reads that many bytes, and skips the spaces after them.
    fn advance(&mut self, len: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest.trim_start_matches(SPACES);
        self.may_compare = false;
        taken
    }

    fn expected_more(&self) -> String {
        self.expected(match self.may_compare {
            true => "a comparison such as = or a connective such as AND",
            false => "a connective such as AND",
        })
    }

    fn expected(&self, wanted: &str) -> String {
        if self.rest.is_empty() {
            return format!("expected {wanted} at the end");
        }
        let read = &self.text[..self.text.len() - self.rest.len()];
        let (character, rest) = (read.chars().count() + 1, brief(self.rest));
        format!("expected {wanted} at character {character}, before `{rest}`")
    }
}

/// The length of the first of the signs that the text starts with. A keyword must be a whole word.
fn sign(text: &str, signs: &[&str]) -> Option<usize> {
    let is_next = |sign: &str| {
        let after = without_prefix(text, sign);
        after.is_some_and(|after| !sign.starts_with(is_letter) || !after.starts_with(is_letter))
    };
    signs.iter().find(|it| is_next(it)).map(|it| it.len())
}

/// What follows the prefix, which may be in any case.
fn without_prefix<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

fn word_len(text: &str) -> usize {
    text.find(|c| !is_letter(c)).unwrap_or(text.len())
}

/// A word may hold anything that has no other meaning.
fn is_letter(c: char) -> bool {
    !SPACES.contains(&c) && !"=!<>()[]'\";&|".contains(c)
}

fn relation(sign: &str) -> Relation {
    match sign {
        "!=" | "<>" => Relation::Unequal,
        "<" => Relation::Less,
        "<=" => Relation::AtMost,
        ">" => Relation::Greater,
        ">=" => Relation::AtLeast,
        _ => Relation::Equal,
    }
}

/// A pattern keeps its backslashes, but for those before quotes.
fn unquote(quoted: &str, is_pattern: bool) -> String {
    let mut characters = quoted[1..quoted.len() - 1].chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        match characters.next().unwrap_or('\\') {
            quote @ ('\'' | '"') => text.push(quote),
            other if is_pattern => text.extend(['\\', other]),
            '\\' => text.push('\\'),
            'n' => text.push('\n'),
            'r' => text.push('\r'),
            't' => text.push('\t'),
            other => text.extend(['\\', other]),
        }
    }
    text
}
