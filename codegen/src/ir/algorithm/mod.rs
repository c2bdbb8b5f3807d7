//! Expressions and algorithms, with every name resolved and every static type known.
//!
//! [`lower`] turns the syntax trees that [`Schema`] keeps into a [`Program`] and reports what is
//! wrong with them. A faulty expression becomes `?` of any type, so one fault gives one message.

mod body;
mod builtin;
mod call;
mod calls;
mod expr;
mod faults;
mod operator;
mod qualifier;
mod scope;
mod simplify;
mod stmt;
mod tree;
mod ty;
mod type_name;
mod walk;

use std::collections::{BTreeMap, HashMap, HashSet};

use express_parser::{Diagnostic, Severity, ast};

use super::{AttributeId, AttributeKind, Owner, Schema, WhereRule};
use faults::FAULTY;
use scope::{Lowerer, Shared};

pub(crate) use builtin::Builtin;
pub(crate) use faults::SkippedCheck;
pub(crate) use tree::*;
pub(crate) use ty::{Storage, Ty};

/// Every expression and algorithm of a schema. The vectors run parallel to those of [`Schema`].
#[derive(Default)]
pub(crate) struct Program {
    /// The `WHERE` clause of each entity and type that has one, and every global rule.
    pub rules: HashMap<Owner, Rules>,
    pub derived: HashMap<AttributeId, Formula>,
    pub bounds: Vec<Formula>,
    pub constants: Vec<Formula>,
    pub functions: Vec<Algorithm>,
    pub procedures: Vec<Algorithm>,
    /// The attributes behind each [`Attributes::AllNamed`], by upper-case name.
    pub namesakes: BTreeMap<String, Vec<AttributeId>>,
    /// The name of the function for each constructor that is used.
    pub constructors: BTreeMap<Constructor, String>,
    /// `Declaration.Label` of each rule that is skipped because of a fault.
    pub skipped_rules: Vec<String>,
    pub skipped_checks: HashMap<Owner, Vec<SkippedCheck>>,
}

/// An expression that stands on its own.
pub(crate) struct Formula {
    pub variables: Vec<Variable>,
    pub value: Expr,
    /// The expression as our printer writes it.
    pub text: String,
    /// The declared type of the result.
    pub ty: Ty,
}

/// A function or a procedure.
#[derive(Default)]
pub(crate) struct Algorithm {
    pub variables: Vec<Variable>,
    /// The declared parameters, then the variables it takes from the algorithms around it.
    pub parameters: Vec<VariableId>,
    pub result: Option<Ty>,
    pub statements: Vec<Stmt>,
    /// Whether it returns a logical value that is never `?`.
    pub is_determinate: bool,
    /// Whether it can reach a call of itself.
    pub is_recursive: bool,
    /// Whether a call of it must count against the limits.
    pub is_guarded: bool,
}

/// A `WHERE` clause, with the statements before it if it is a global rule's.
pub(crate) struct Rules {
    pub variables: Vec<Variable>,
    pub statements: Vec<Stmt>,
    pub constraints: Vec<Constraint>,
}

/// One constraint of a `WHERE` clause.
pub(crate) struct Constraint {
    pub condition: Expr,
    /// The `when` of each known defect.
    pub excuses: Vec<Option<Expr>>,
}

/// Types every expression of `schema`, whose declarations may have had errors.
pub(crate) fn lower(
    schema: &Schema,
    skips_faulty_rules: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let mut shared = Shared::new(schema);
    let mut program = Program::default();
    for owner in schema.owners() {
        if !schema.where_rules(owner).is_empty() {
            program
                .rules
                .insert(owner, lower_rules(schema, &mut shared, owner));
        }
    }
    for id in schema.attribute_ids() {
        if let AttributeKind::Derived(value) = &schema[id].kind {
            let lowerer = Lowerer::within(schema, &mut shared, Owner::Entity(schema[id].entity));
            let formula = lowerer.derived(id, value);
            program.derived.insert(id, formula);
        }
    }
    for bound in &schema.bounds {
        let lowerer = Lowerer::within(schema, &mut shared, bound.owner);
        program
            .bounds
            .push(lowerer.formula(&bound.expr, |_| Ty::Integer));
    }
    for constant in &schema.constants {
        let (lowerer, syntax) = (
            Lowerer::new(schema, &mut shared, constant.scope),
            &constant.syntax,
        );
        let formula = lowerer.formula(&syntax.value, |it| it.declared_type(&syntax.ty));
        program.constants.push(formula);
    }
    for function in &schema.functions {
        let syntax = &function.syntax;
        let lowerer = Lowerer::new(schema, &mut shared, function.scope);
        let algorithm = lowerer.algorithm(&syntax.parameters, Some(&syntax.result), &syntax.body);
        program.functions.push(algorithm);
    }
    for procedure in &schema.procedures {
        let syntax = &procedure.syntax;
        let lowerer = Lowerer::new(schema, &mut shared, procedure.scope);
        let algorithm = lowerer.algorithm(&syntax.parameters, None, &syntax.body);
        program.procedures.push(algorithm);
    }
    program.namesakes = shared.used_namesakes;
    let errors = diagnostics
        .iter()
        .chain(&shared.diagnostics)
        .filter(|it| it.is_error())
        .count();
    if errors > 0 && errors == shared.skippable.len() {
        if skips_faulty_rules {
            for position in shared.skippable {
                shared.diagnostics[position].severity = Severity::Warning;
            }
            faults::skip(schema, &mut program, &mut shared.diagnostics);
        } else {
            // The error that is shown last gets the hint.
            let errors = shared.diagnostics.iter().filter(|it| it.is_error());
            let place = errors.map(Diagnostic::span).max().flatten();
            for error in shared
                .diagnostics
                .iter_mut()
                .filter(|it| it.is_error() && it.span() == place)
            {
                let help = error.help.iter().map(String::as_str).chain([faults::HINT]);
                error.help = Some(Vec::from_iter(help).join("\n"));
            }
        }
    }
    // `a, b : T := x` lowers `T` and `x` twice.
    let mut seen = HashSet::new();
    let distinct = |it: &Diagnostic| seen.insert((it.span(), it.message.clone()));
    diagnostics.extend(shared.diagnostics.into_iter().filter(distinct));
    program
}

fn lower_rules(schema: &Schema, shared: &mut Shared, owner: Owner) -> Rules {
    let mut lowerer = Lowerer::within(schema, shared, owner);
    let statements = match owner {
        Owner::Rule(id) => (lowerer.checked(|it| it.body(&schema[id].syntax.body)))
            .unwrap_or_else(|| vec![Stmt::Fault]),
        Owner::Entity(_) | Owner::Type(_) => Vec::new(),
    };
    let constraints = (schema.where_rules(owner).iter())
        .map(|rule| lowerer.constraint(rule))
        .collect();
    Rules {
        variables: lowerer.variables,
        statements,
        constraints,
    }
}

impl Lowerer<'_> {
    fn derived(mut self, id: AttributeId, value: &ast::Expr) -> Formula {
        let ty = Ty::from(&self.schema[id].ty);
        let lowered = self.checked(|it| it.derived_value(id, value, &ty));
        self.finish(value, lowered, ty)
    }

    /// A fault in a formula that every instance has a replacement for is only worth a warning.
    fn derived_value(&mut self, id: AttributeId, value: &ast::Expr, ty: &Ty) -> Expr {
        let (schema, known) = (self.schema, self.shared.diagnostics.len());
        let attribute = &schema[id];
        let mut lowered = self.allowing_left_out(|it| it.value_for(value, ty));
        let faults = &mut self.shared.diagnostics[known..];
        if faults.iter().any(Diagnostic::is_error)
            && let Some(replacements) = replacements(schema, id)
        {
            for fault in faults {
                fault.severity = Severity::Warning;
                fault.help = Some(format!(
                    "every subtype has its own `{}`, which is used instead",
                    attribute.name
                ));
            }
            let this = Box::new(Expr::new(
                ExprKind::This,
                Ty::Entity(Some(attribute.entity)),
            ));
            lowered = Expr::new(
                ExprKind::Attribute(this, Attributes::Among(replacements)),
                ty.clone(),
            );
        }
        lowered
    }

    fn formula(mut self, value: &ast::Expr, declared: impl FnOnce(&mut Self) -> Ty) -> Formula {
        let mut ty = Ty::Any;
        let lowered = self.checked(|it| {
            ty = declared(it);
            it.value_for(value, &ty)
        });
        self.finish(value, lowered, ty)
    }

    fn finish(self, syntax: &ast::Expr, lowered: Option<Expr>, ty: Ty) -> Formula {
        Formula {
            variables: self.variables,
            value: lowered.unwrap_or(FAULTY),
            text: syntax.to_string(),
            ty,
        }
    }

    fn constraint(&mut self, rule: &WhereRule) -> Constraint {
        Constraint {
            condition: self
                .checked(|it| it.condition(&rule.expr))
                .unwrap_or(FAULTY),
            excuses: (rule.defects.iter())
                .map(|defect| {
                    defect
                        .when
                        .as_ref()
                        .map(|when| self.allowing_left_out(|it| it.condition(when)))
                })
                .collect(),
        }
    }
}

/// The attributes of the same name in the subtypes, if the entity is abstract and each has one.
fn replacements(schema: &Schema, id: AttributeId) -> Option<Vec<AttributeId>> {
    let entity = &schema[schema[id].entity];
    let own = |&subtype| {
        let member = schema.member(subtype, &schema[id].name)?;
        (member.current != id).then_some(member.current)
    };
    (entity.is_abstract && !entity.subtypes.is_empty())
        .then(|| entity.subtypes.iter().map(own).collect())?
}
