//! From pest's pairs to the syntax tree.

mod algorithm;
mod entity;
mod expr;
mod literal;
mod types;

use crate::ast::*;
use crate::grammar::Rule as R;
use crate::{Diagnostic, FileId, Span};

type Pair<'i> = pest::iterators::Pair<'i, R>;
type Built<T> = Result<T, Diagnostic>;

/// What can stand at the top of a file.
pub(crate) enum Item {
    SchemaHead(Schema),
    SchemaEnd(Span),
    Interface(Interface),
    Declarations(Vec<Declaration>),
}

/// The children of a pair, read from left to right. Keywords and punctuation are passed over
/// unless they are asked for.
struct Children<'i> {
    /// The next child is the last.
    rest: Vec<Pair<'i>>,
}

impl<'i> Children<'i> {
    fn of(pair: Pair<'i>) -> Self {
        Self {
            rest: pair.into_inner().rev().collect(),
        }
    }

    /// The next child if it is a `rule`.
    fn next_if(&mut self, rule: R) -> Option<Pair<'i>> {
        let at = self
            .rest
            .iter()
            .rposition(|pair| pair.as_rule() == rule || !pair.as_rule().is_token())?;
        if self.rest[at].as_rule() != rule {
            return None;
        }
        self.rest.truncate(at + 1);
        self.rest.pop()
    }

    fn has(&mut self, rule: R) -> bool {
        self.next_if(rule).is_some()
    }

    /// The run of children that are a `rule`.
    fn next_while(&mut self, rule: R) -> impl Iterator<Item = Pair<'i>> {
        std::iter::from_fn(move || self.next_if(rule))
    }

    /// A child that the grammar guarantees.
    fn required(&mut self) -> Pair<'i> {
        self.next().expect("the grammar requires this child")
    }

    /// What the next child is, keywords included.
    fn leading_rule(&self) -> Option<R> {
        self.rest.last().map(Pair::as_rule)
    }
}

impl<'i> Iterator for Children<'i> {
    type Item = Pair<'i>;

    fn next(&mut self) -> Option<Pair<'i>> {
        std::iter::from_fn(|| self.rest.pop()).find(|pair| !pair.as_rule().is_token())
    }
}

pub(crate) struct Builder<'a> {
    source: &'a str,
    file: FileId,
    /// Where in the source pest's input starts.
    offset: usize,
    pub warnings: Vec<Diagnostic>,
    /// The errors that leave the tree complete.
    pub faults: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(source: &'a str, file: FileId, offset: usize) -> Self {
        Self {
            source,
            file,
            offset,
            warnings: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// pest counts the blanks before an absent optional part to the pair; a span does not.
    fn span(&self, pair: &Pair) -> Span {
        let start = self.offset + pair.as_span().start();
        Span::new(
            self.file,
            start..start + pair.as_str().trim_end_matches(' ').len(),
        )
    }

    fn ident(&self, pair: Pair) -> Ident {
        let span = self.span(&pair);
        Ident {
            text: self.source[span.range()].to_owned(),
            span,
        }
    }

    fn idents(&self, names: Option<Pair>) -> Vec<Ident> {
        names
            .into_iter()
            .flat_map(Children::of)
            .map(|name| self.ident(name))
            .collect()
    }

    fn label(&self, children: &mut Children) -> Option<Ident> {
        let label = children.next_if(R::label)?;
        let start = self.span(&label).range().start;
        let word = start..start + label.as_str().trim_end_matches([':', ' ']).len();
        Some(Ident {
            text: self.source[word.clone()].to_owned(),
            span: Span::new(self.file, word),
        })
    }

    pub(crate) fn item(&mut self, top_level: Pair) -> Built<Item> {
        let pair = Children::of(top_level).required();
        let span = self.span(&pair);
        Ok(match pair.as_rule() {
            R::schema_head => {
                let mut children = Children::of(pair);
                Item::SchemaHead(Schema {
                    name: self.ident(children.required()),
                    version: children
                        .next()
                        .map(|version| self.string(version))
                        .transpose()?,
                    interfaces: Vec::new(),
                    declarations: Vec::new(),
                    span,
                })
            }
            R::schema_end => Item::SchemaEnd(span),
            R::interface => Item::Interface(self.interface(pair)),
            R::language_version => Item::Declarations(Vec::new()),
            _ => Item::Declarations(self.declarations(pair)?),
        })
    }

    fn interface(&self, pair: Pair) -> Interface {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        let kind = if children.has(R::USE) {
            InterfaceKind::Use
        } else {
            InterfaceKind::Reference
        };
        let schema = self.ident(children.required());
        let items = children.map(Children::of).map(|mut item| InterfaceItem {
            name: self.ident(item.required()),
            alias: item.next().map(|alias| self.ident(alias)),
        });
        Interface {
            kind,
            schema,
            items: items.collect(),
            span,
        }
    }

    /// One declaration, or each line of a `CONSTANT` block.
    fn declarations(&mut self, pair: Pair) -> Built<Vec<Declaration>> {
        Ok(vec![match pair.as_rule() {
            R::constants => return Children::of(pair).map(|line| self.constant(line)).collect(),
            R::entity => Declaration::Entity(self.entity(pair)?),
            R::type_declaration => Declaration::Type(self.type_declaration(pair)?),
            R::subtype_constraint => Declaration::SubtypeConstraint(self.subtype_constraint(pair)),
            R::function => Declaration::Function(self.function(pair)?),
            R::procedure => Declaration::Procedure(self.procedure(pair)?),
            R::global_rule => Declaration::Rule(self.rule(pair)?),
            other => unreachable!("{other:?} is not a declaration"),
        }])
    }

    fn constant(&mut self, pair: Pair) -> Built<Declaration> {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        Ok(Declaration::Constant(Constant {
            name: self.ident(children.required()),
            ty: self.data_type(children.required())?,
            value: self.expression(children.required())?,
            span,
        }))
    }

    fn where_rules(&mut self, parent: &mut Children) -> Built<Vec<WhereRule>> {
        let rules = parent
            .next_if(R::where_clause)
            .into_iter()
            .flat_map(Children::of);
        rules
            .map(|pair| {
                let span = self.span(&pair);
                let mut children = Children::of(pair);
                Ok(WhereRule {
                    label: self.label(&mut children),
                    expr: self.expression(children.required())?,
                    span,
                })
            })
            .collect()
    }
}
