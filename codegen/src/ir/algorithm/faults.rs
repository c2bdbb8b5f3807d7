//! Going on in spite of faulty rules and functions.
//!
//! A rule is skipped if it has an error, or can reach anything that has one. Its body then tells
//! validation so, which reports it as unevaluated.

use std::collections::HashMap;

use express_parser::{Diagnostic, Span};

use super::{Attributes, Callee, Expr, ExprKind, Program, Stmt, Ty};
use crate::ir::{AttributeId, ConstantId, FunctionId, Owner, ProcedureId, Schema};

pub(super) const HINT: &str = "to generate the rest and leave the affected rules unevaluated, \
    pass `--skip-faulty-rules`, or call `Generator::skip_faulty_rules`";

/// Something that rules can use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Used {
    Function(FunctionId),
    Procedure(ProcedureId),
    Constant(ConstantId),
    /// By its first declaration, so that it stands for the formulas of all subtypes.
    Attribute(AttributeId),
}

/// A `UNIQUE` rule or a computed bound that is skipped. Validation reports it like a `WHERE` rule.
pub(crate) struct SkippedCheck {
    pub label: String,
    pub text: String,
    /// Its position among the `UNIQUE` rules of its entity.
    pub unique: Option<usize>,
}

/// What stands for an expression with an error.
pub(super) const FAULTY: Expr = Expr::new(ExprKind::Faulty, Ty::Any);

/// For all that cannot be relied on, the declaration with the error.
struct Causes<'a> {
    schema: &'a Schema,
    program: &'a Program,
    of: HashMap<Used, String>,
}

impl<'a> Causes<'a> {
    fn new(schema: &'a Schema, program: &'a Program) -> Self {
        let mut causes = Self {
            schema,
            program,
            of: HashMap::new(),
        };
        loop {
            let known = causes.of.len();
            for id in schema.function_ids() {
                let cause = causes.in_block(&program.functions[id.0].statements, &schema[id].name);
                causes.note(Used::Function(id), cause);
            }
            for id in schema.procedure_ids() {
                let cause = causes.in_block(&program.procedures[id.0].statements, &schema[id].name);
                causes.note(Used::Procedure(id), cause);
            }
            for id in schema.constant_ids() {
                let cause = causes.in_value(&program.constants[id.0].value, &schema[id].name);
                causes.note(Used::Constant(id), cause);
            }
            for id in schema.attribute_ids() {
                if let Some(formula) = program.derived.get(&id) {
                    let name = format!("{}.{}", schema[schema[id].entity].name, schema[id].name);
                    let cause = causes.in_value(&formula.value, &name);
                    causes.note(causes.attribute(id), cause);
                }
            }
            if causes.of.len() == known {
                return causes;
            }
        }
    }

    fn note(&mut self, used: Used, cause: Option<String>) {
        if let Some(cause) = cause {
            self.of.entry(used).or_insert(cause);
        }
    }

    fn attribute(&self, id: AttributeId) -> Used {
        Used::Attribute(self.schema[id].redeclares.unwrap_or(id))
    }

    fn of_attributes(&self, ids: &[AttributeId]) -> Option<&String> {
        ids.iter().find_map(|&id| self.of.get(&self.attribute(id)))
    }

    /// `name` is that of the declaration that holds the expression.
    fn of_kind(&self, kind: &ExprKind, name: &str) -> Option<String> {
        let cause = match kind {
            ExprKind::Faulty => return Some(name.to_owned()),
            ExprKind::Call(id, _) => self.of.get(&Used::Function(*id)),
            ExprKind::Constant(id) => self.of.get(&Used::Constant(*id)),
            ExprKind::Attribute(_, Attributes::Among(ids)) => self.of_attributes(ids),
            ExprKind::Attribute(_, Attributes::AllNamed(name)) => {
                self.of_attributes(&self.program.namesakes[name])
            }
            _ => None,
        };
        cause.cloned()
    }

    fn in_value(&self, value: &Expr, name: &str) -> Option<String> {
        let mut cause = None;
        value.walk(&mut |kind| cause = cause.take().or_else(|| self.of_kind(kind, name)));
        cause
    }

    fn in_block(&self, block: &[Stmt], name: &str) -> Option<String> {
        let mut cause = None;
        Stmt::walk(block, &mut |statement| {
            cause = cause.take().or_else(|| match statement {
                Stmt::Fault => Some(name.to_owned()),
                Stmt::Call(Callee::Procedure(id), _) => self.of.get(&Used::Procedure(*id)).cloned(),
                _ => None,
            });
        });
        Stmt::walk_expressions(block, &mut |kind| {
            cause = cause.take().or_else(|| self.of_kind(kind, name));
        });
        cause
    }
}

/// Marks every check that a fault can affect as skipped, and gives a warning for each.
pub(super) fn skip(schema: &Schema, program: &mut Program, warnings: &mut Vec<Diagnostic>) {
    let causes = Causes::new(schema, program);
    let (mut names, mut constraints, mut others) = (Vec::new(), Vec::new(), Vec::new());
    let mut list = |name: String, cause: String, span: Span| {
        let why = if cause == name {
            "it has a fault".to_owned()
        } else {
            format!("it depends on `{cause}`, which has a fault")
        };
        let warning = Diagnostic::warning(format!("the rule `{name}` is skipped: {why}"));
        warnings.push(warning.with_label(span, "validation reports it as unevaluated"));
        names.push(name);
    };
    for owner in schema.owners() {
        let owner_name = schema.owner_name(owner);
        let named = |label: &str| format!("{owner_name}.{label}");
        if let Some(rules) = program.rules.get(&owner) {
            let declared = schema.where_rules(owner).iter().zip(&rules.constraints);
            for (index, (rule, constraint)) in declared.enumerate() {
                let name = named(&rule.label);
                let cause = causes.in_block(&rules.statements, &name);
                if let Some(cause) = cause.or_else(|| causes.in_value(&constraint.condition, &name))
                {
                    list(name, cause, rule.expr.span);
                    constraints.push((owner, index));
                }
            }
        }
        if let Owner::Entity(id) = owner {
            for (index, rule) in schema[id].unique.iter().enumerate() {
                if let Some(cause) = causes.of_attributes(&rule.attributes) {
                    list(
                        named(&rule.label),
                        cause.clone(),
                        schema[rule.attributes[0]].span,
                    );
                    let attributes = rule.attributes.iter().map(|&it| &*schema[it].name);
                    let text = format!("UNIQUE {}", Vec::from_iter(attributes).join(", "));
                    let (label, unique) = (rule.label.clone(), Some(index));
                    others.push((
                        owner,
                        SkippedCheck {
                            label,
                            text,
                            unique,
                        },
                    ));
                }
            }
        }
        let bounds = schema.bounds.iter().zip(&program.bounds);
        for (number, (bound, formula)) in (1..).zip(bounds.filter(|it| it.0.owner == owner)) {
            let label = format!("bound{number}");
            if let Some(cause) = causes.in_value(&formula.value, &named(&label)) {
                list(named(&label), cause, bound.expr.span);
                let (text, unique) = (formula.text.clone(), None);
                others.push((
                    owner,
                    SkippedCheck {
                        label,
                        text,
                        unique,
                    },
                ));
            }
        }
    }
    for (owner, index) in constraints {
        if let Some(rules) = program.rules.get_mut(&owner) {
            rules.constraints[index].condition = FAULTY;
        }
    }
    for (owner, check) in others {
        program.skipped_checks.entry(owner).or_default().push(check);
    }
    program.skipped_rules = names;
}
