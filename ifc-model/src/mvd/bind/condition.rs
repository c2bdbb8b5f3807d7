//! An expression with its RuleIDs, types and patterns looked up.

use std::rc::Rc;

use regex_automata::meta::{self, Regex};

use super::Binder;
use super::schema::Conforming;
use super::tree::{ColumnId, Columns, Gap};
use crate::mvd::limits;
use crate::mvd::load::Text;
use crate::mvd::parameters::{self, Comparison, Expression, Metric, Operand, Relation, Right};
use crate::mvd::problem::{Place, Problem, brief, some_of};
use crate::{Logical, Value};

pub struct Condition {
    /// No other condition of the run has it.
    pub id: usize,
    /// Over positions in `terms`.
    pub expression: Expression<usize>,
    pub terms: Vec<Term>,
    /// All that it reads, each once.
    pub columns: Vec<ColumnId>,
    /// Those that it asks `[Unique]` of.
    pub unique: Vec<ColumnId>,
}

pub struct Term {
    pub left: Measure,
    pub relation: Relation,
    pub right: Target,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Measure {
    pub column: ColumnId,
    pub metric: Metric,
}

pub enum Target {
    Measure(Measure),
    Literal(Literal),
    Pattern(Rc<Regex>),
}

impl Term {
    pub fn measures(&self) -> impl Iterator<Item = Measure> {
        let right = match self.right {
            Target::Measure(measure) => Some(measure),
            _ => None,
        };
        std::iter::once(self.left).chain(right)
    }
}

/// A value in every reading that it has: views quote numbers, and leave strings unquoted.
pub struct Literal {
    pub text: String,
    pub number: Option<Value<'static>>,
    pub logical: Option<Logical>,
    /// If it is the name of an entity or a type.
    pub conforming: Option<Rc<Conforming>>,
}

pub fn number(text: &str) -> Option<Value<'static>> {
    let text = text.trim();
    let real = || text.parse().ok().filter(|real: &f64| real.is_finite());
    let integer = text.parse().ok().map(Value::Integer);
    integer.or_else(|| real().map(Value::Real))
}

fn logical(text: &str) -> Option<Logical> {
    match text.to_ascii_uppercase().as_str() {
        "TRUE" | ".T." => Some(Logical::True),
        "FALSE" | ".F." => Some(Logical::False),
        "UNKNOWN" | ".U." => Some(Logical::Unknown),
        _ => None,
    }
}

/// The names that an expression may use.
pub struct Scope<'s> {
    pub template: &'s str,
    pub columns: &'s Columns,
    pub gaps: &'s [Gap],
    /// Of the reference that brought a constraint in.
    pub prefix: &'s str,
    /// What `SELF` and a metric on its own stand for.
    pub own: ColumnId,
}

impl Scope<'_> {
    fn find(&self, name: &str) -> Option<ColumnId> {
        let prefixed = self.columns.find(&format!("{}{name}", self.prefix));
        let found = prefixed.or_else(|| self.columns.find(name));
        found.or((name == "SELF").then_some(self.own))
    }

    fn measure(&self, operand: Operand<'_>) -> Result<Measure, Fault> {
        let metric = operand.metric.unwrap_or(Metric::Value);
        let column = match operand.name {
            Some(name) => self.find(name).ok_or_else(|| self.unknown(name))?,
            None => self.own,
        };
        match self.columns.all[column].why_never_filled() {
            Some(problem) => Err(Fault::Reported(problem.clone())),
            None => Ok(Measure { column, metric }),
        }
    }

    fn unknown(&self, name: &str) -> Fault {
        if let Some(gap) = self.gaps.iter().find(|gap| name.starts_with(&gap.prefix)) {
            return Fault::Reported(gap.problem.clone());
        }
        let names = || self.columns.rule_ids().map(|(_, name)| name);
        let hint = match names().find(|known| known.eq_ignore_ascii_case(name)) {
            Some(near) => format!("it has {}", brief(near)),
            None if names().next().is_none() => "it has none".to_owned(),
            None => format!("it has {}", some_of(names().map(brief), ", ")),
        };
        let (template, name) = (brief(self.template), brief(name));
        format!("template \"{template}\" has no RuleID {name}; {hint}").into()
    }
}

enum Fault {
    New(String),
    /// The fault is the template's.
    Reported(Problem),
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self::New(cause)
    }
}

impl Binder<'_> {
    pub(super) fn condition(&mut self, source: &Text, scope: &Scope) -> Result<Condition, Problem> {
        let mut terms = Vec::new();
        let parsed = parameters::parse(&source.text).map_err(Fault::New);
        let expression = parsed.and_then(|parsed| {
            parsed.try_map(&mut |comparison| {
                terms.push(self.term(comparison, scope, &source.place)?);
                Ok(terms.len() - 1)
            })
        });
        let expression = expression.map_err(|fault| match fault {
            Fault::Reported(problem) => problem,
            Fault::New(cause) => {
                let message = format!("in \"{}\": {cause}", brief(&source.text));
                self.problems.add(&source.place, message)
            }
        })?;
        let columns_with = |has: fn(Metric) -> bool| {
            let measures = terms.iter().flat_map(Term::measures);
            let mut columns = Vec::from_iter(measures.filter(|m| has(m.metric)).map(|m| m.column));
            tiny_sort::stable::sort(&mut columns);
            columns.dedup();
            columns
        };
        self.conditions += 1;
        Ok(Condition {
            id: self.conditions,
            expression,
            columns: columns_with(|_| true),
            unique: columns_with(|metric| metric == Metric::Unique),
            terms,
        })
    }

    fn term(&mut self, source: Comparison, scope: &Scope, place: &Place) -> Result<Term, Fault> {
        let mut left = scope.measure(source.left)?;
        let (relation, right) = match source.right {
            Some(given) => given,
            None => {
                left.metric = source.left.metric.unwrap_or(Metric::Exists);
                if !matches!(left.metric, Metric::Exists | Metric::Unique) {
                    return Err(format!("[{:?}] is compared with nothing", left.metric).into());
                }
                (Relation::Equal, Right::Quoted("TRUE".to_owned()))
            }
        };
        let right = match right {
            Right::Pattern(pattern) => Target::Pattern(self.pattern(pattern)?),
            Right::Quoted(text) => Target::Literal(self.literal(text)),
            Right::Operand(Operand {
                name: Some(word),
                metric: None,
            }) if scope.find(word).is_none() => {
                if relation.needs_order() && number(word).is_none() && logical(word).is_none() {
                    let word = brief(word);
                    return Err(format!(
                        "{word} is no number and no RuleID; quote it if it is text"
                    )
                    .into());
                }
                Target::Literal(self.literal(word.to_owned()))
            }
            Right::Operand(operand) => Target::Measure(scope.measure(operand)?),
        };
        // The release at hand has no instances of it, and the rest of the expression still counts.
        if let (Metric::Type, Target::Literal(literal)) = (left.metric, &right)
            && literal.conforming.is_none()
        {
            let message = self.unknown("entity or type", &literal.text);
            self.problems.add(place, message);
        }
        let term = Term {
            left,
            relation,
            right,
        };
        match mismatch(&term) {
            Some(cause) => Err(format!("[{:?}] {cause}", left.metric).into()),
            None => Ok(term),
        }
    }

    fn literal(&mut self, text: String) -> Literal {
        Literal {
            number: number(&text),
            logical: logical(&text),
            conforming: self.lookup.conforming(&text),
            text,
        }
    }

    fn pattern(&mut self, pattern: String) -> Result<Rc<Regex>, String> {
        if let Some(known) = self.patterns.get(&pattern) {
            return known.clone();
        }
        let compiled = if self.pattern_bytes > limits::ALL_PATTERNS_SIZE {
            let limit = limits::ALL_PATTERNS_SIZE >> 20;
            Err(format!(
                "the regular expressions together are past the limit of {limit} MiB"
            ))
        } else {
            compile(&pattern, &mut self.pattern_bytes).map(Rc::new)
        };
        self.patterns.insert(pattern, compiled.clone());
        compiled
    }
}

/// Why the comparison can never be true.
fn mismatch(term: &Term) -> Option<&'static str> {
    let (metric, needs_order) = (term.left.metric, term.relation.needs_order());
    let is_truth = matches!(metric, Metric::Exists | Metric::Unique);
    Some(match &term.right {
        Target::Literal(literal) if is_truth && literal.logical.is_none() => "is TRUE or FALSE",
        Target::Literal(literal) if metric == Metric::Size && literal.number.is_none() => {
            "is a number"
        }
        Target::Pattern(_) if is_truth || metric == Metric::Size => {
            "cannot be compared with a regular expression"
        }
        Target::Measure(right) if (right.metric == Metric::Type) != (metric == Metric::Type) => {
            "cannot be compared with that metric"
        }
        _ if !needs_order => return None,
        _ if is_truth || metric == Metric::Type => "allows only = and !=",
        Target::Pattern(_) => "allows only = and != with a regular expression",
        Target::Literal(literal) if literal.logical.is_some() => {
            "allows only = and != with a truth value"
        }
        _ => return None,
    })
}

/// A pattern that must match the whole text. Adds what it cost to `bytes`.
fn compile(pattern: &str, bytes: &mut usize) -> Result<Regex, String> {
    let invalid = |cause: &dyn std::fmt::Display| {
        // The last line has the cause; those before it draw the pattern.
        let cause = cause.to_string();
        let cause = cause.lines().last().unwrap_or_default();
        let cause = cause.trim_start_matches("error: ");
        format!("the regular expression is not valid: {cause}")
    };
    // On its own first, since the group around it would make `a)(b` valid.
    regex_automata::util::syntax::parse(pattern).map_err(|error| invalid(&error))?;
    let config = meta::Config::new().nfa_size_limit(Some(limits::PATTERN_SIZE));
    let built = (Regex::builder().configure(config)).build(&format!(r"\A(?s:{pattern})\z"));
    *bytes += (built.as_ref()).map_or(limits::PATTERN_SIZE, Regex::memory_usage);
    built.map_err(|error| match error.syntax_error() {
        Some(cause) => invalid(cause),
        None => format!(
            "the regular expression is past the limit of {} MiB once compiled",
            limits::PATTERN_SIZE >> 20
        ),
    })
}
