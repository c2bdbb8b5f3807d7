//! The names that an expression can refer to.

use std::collections::{BTreeMap, HashMap};

use express_parser::{Diagnostic, Severity, Span, ast};

use super::body::Capture;
use super::{Expr, ExprKind, Role, Ty, Variable, VariableId};
use crate::ir::{AttributeId, Declaration, EntityId, Owner, Schema, ScopeId};
use crate::names::{Namespace, snake};
use crate::suggest::with_suggestion;

/// What the lowering of all expressions has in common.
pub(super) struct Shared {
    pub diagnostics: Vec<Diagnostic>,
    /// The positions of the errors among them that skipping rules gets around.
    pub skippable: Vec<usize>,
    /// The declarations that introduce each upper-case attribute name.
    pub namesakes: HashMap<String, Vec<AttributeId>>,
    pub used_namesakes: BTreeMap<String, Vec<AttributeId>>,
}

impl Shared {
    pub fn new(schema: &Schema) -> Self {
        let mut namesakes: HashMap<String, Vec<AttributeId>> = HashMap::new();
        for id in schema.attribute_ids() {
            let name = &schema[id].name;
            let renames = |first: AttributeId| !schema[first].name.eq_ignore_ascii_case(name);
            if schema[id].redeclares.is_none_or(renames) {
                namesakes
                    .entry(name.to_ascii_uppercase())
                    .or_default()
                    .push(id);
            }
        }
        Self {
            diagnostics: Vec::new(),
            skippable: Vec::new(),
            namesakes,
            used_namesakes: BTreeMap::new(),
        }
    }
}

/// Lowers one formula, algorithm or `WHERE` clause.
pub(super) struct Lowerer<'a> {
    pub schema: &'a Schema,
    pub shared: &'a mut Shared,
    pub scope: ScopeId,
    /// The type of `SELF`, where there is one.
    pub this: Option<Ty>,
    /// The type that `RETURN` gives, in a function.
    pub result: Option<Ty>,
    pub variables: Vec<Variable>,
    /// Variables and aliases, innermost last.
    pub bindings: Vec<(String, Expr)>,
    /// The parameters and locals, own and captured, that nested algorithms may ask for.
    pub capturable: Vec<(Capture, VariableId)>,
    /// Whether the rule or algorithm at hand tests for a type that the schema does not have.
    pub tests_absent_type: bool,
    /// The positions of the errors that such a test would explain.
    pub perhaps_left_out: Vec<usize>,
    /// How many loops are around the statement at hand.
    pub loops: usize,
    /// How many operators and qualifiers are around the expression at hand.
    pub depth: usize,
}

impl<'a> Lowerer<'a> {
    pub fn new(schema: &'a Schema, shared: &'a mut Shared, scope: ScopeId) -> Self {
        Self {
            schema,
            shared,
            scope,
            this: None,
            result: None,
            variables: Vec::new(),
            bindings: Vec::new(),
            capturable: Vec::new(),
            tests_absent_type: false,
            perhaps_left_out: Vec::new(),
            loops: 0,
            depth: 0,
        }
    }

    /// For an expression in the declaration of `owner`.
    pub fn within(schema: &'a Schema, shared: &'a mut Shared, owner: Owner) -> Self {
        let this = match owner {
            Owner::Entity(id) => Some(Ty::Entity(Some(id))),
            Owner::Type(id) => Some(Ty::Named(id)),
            Owner::Rule(_) => None,
        };
        Self {
            this,
            ..Self::new(schema, shared, schema.owner_scope(owner))
        }
    }

    /// Records a diagnostic about `span` and gives what stands for a faulty expression.
    pub fn report(&mut self, diagnostic: Diagnostic, span: Span) -> Expr {
        self.shared
            .diagnostics
            .push(diagnostic.with_label(span, ""));
        Expr::UNSET
    }

    pub fn error(&mut self, message: impl Into<String>, span: Span) -> Expr {
        self.report(Diagnostic::error(message), span)
    }

    /// Lowers one rule, formula or algorithm, and gives `None` if it has an error.
    pub fn checked<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let known = self.shared.diagnostics.len();
        let lowered = self.allowing_left_out(lower);
        let Shared {
            diagnostics,
            skippable,
            ..
        } = &mut *self.shared;
        let sound = skippable.len();
        skippable.extend((known..diagnostics.len()).filter(|&it| diagnostics[it].is_error()));
        (skippable.len() == sound).then_some(lowered)
    }

    /// A long form leaves out the entities that it does not need, but keeps the code that tests for
    /// them and reads their attributes. Where there is such a test, those reads are no errors.
    pub fn allowing_left_out<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let lowered = lower(self);
        let errors = std::mem::take(&mut self.perhaps_left_out);
        if std::mem::take(&mut self.tests_absent_type) {
            for position in errors {
                excuse_as_left_out(&mut self.shared.diagnostics[position]);
            }
        }
        lowered
    }

    /// Adds a variable that `name` stands for until the bindings are cut back.
    pub fn declare(&mut self, name: &str, ty: Ty, role: Role) -> VariableId {
        let id = self.temporary(name, ty, role);
        self.bindings.last_mut().expect("it was just bound").0 = name.to_owned();
        id
    }

    /// Adds a variable that the schema cannot name.
    pub fn temporary(&mut self, name: &str, ty: Ty, role: Role) -> VariableId {
        let mut taken = Variable::RESERVED.to_vec();
        let in_reach = self.bindings.iter().filter_map(|(_, value)| value.root());
        taken.extend(in_reach.map(|id| self.variables[id.0].name.as_str()));
        let name = Namespace::reserving(&taken).claim(snake(name));
        let id = VariableId(self.variables.len());
        self.variables.push(Variable::new(name, ty, role));
        self.bindings.push((String::new(), self.read(id)));
        id
    }

    pub fn read(&self, id: VariableId) -> Expr {
        Expr::new(ExprKind::Variable(id), self.variables[id.0].ty.clone())
    }

    /// Runs `lower` and forgets the names that it declares.
    pub fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let bound = self.bindings.len();
        let result = lower(self);
        self.bindings.truncate(bound);
        result
    }

    /// The names of the declarations in reach that pass `wanted`.
    pub fn declared(&self, wanted: fn(Declaration) -> bool) -> Vec<&'a str> {
        let visible = self.schema.visible(self.scope);
        visible
            .filter(|(_, it)| wanted(*it))
            .map(|(name, _)| name)
            .collect()
    }

    pub fn bound(&self, name: &ast::Ident) -> Option<&Expr> {
        let binding = self.bindings.iter().rfind(|(bound, _)| name.is(bound));
        binding.map(|(_, value)| value)
    }

    fn own_entity(&self) -> Option<EntityId> {
        match self.this {
            Some(Ty::Entity(id)) => id,
            _ => None,
        }
    }

    /// The populations of the global rule that this is, or is declared in.
    fn populations(&self) -> &'a [(ast::Ident, EntityId)] {
        let schema = self.schema;
        std::iter::successors(Some(self.scope), |&scope| schema[scope].parent)
            .find_map(|scope| match schema[scope].owner {
                Some(Declaration::Rule(id)) => Some(&schema[id].populations[..]),
                _ => None,
            })
            .unwrap_or_default()
    }

    /// A name on its own.
    pub fn name(&mut self, name: &ast::Ident) -> Expr {
        let schema = self.schema;
        match self.bound(name) {
            // The variable's type has got its bounds since it was bound.
            Some(&Expr {
                kind: ExprKind::Variable(id),
                ..
            }) => return self.read(id),
            Some(alias) => return alias.clone(),
            None => {}
        }
        if let Some(entity) = self.own_entity()
            && schema.member(entity, &name.text).is_some()
        {
            return self.attribute(Expr::new(ExprKind::This, Ty::Entity(Some(entity))), name);
        }
        if let Some((_, entity)) = self.populations().iter().find(|it| name.is(&it.0.text)) {
            return population(*entity);
        }
        match (
            schema.lookup(self.scope, &name.text),
            schema.item_named(&name.text),
        ) {
            (Some(Declaration::Constant(id)), _) => {
                let ty = Ty::outline(schema, schema[id].scope, &schema[id].syntax.ty);
                Expr::new(ExprKind::Constant(id), ty)
            }
            (Some(Declaration::Function(id)), item)
                if item.is_none() || schema[id].syntax.parameters.is_empty() =>
            {
                self.call(name, &[], name.span)
            }
            (_, Some(item)) => match schema[item].enumerations[..] {
                [only] => Expr::new(ExprKind::Item(item), Ty::Named(only)),
                _ => Expr::new(ExprKind::Item(item), Ty::Any),
            },
            (Some(Declaration::Entity(id)), _) if !self.populations().is_empty() => {
                let warning = Diagnostic::warning(format!("`{name}` is not listed after FOR"))
                    .with_help("it is taken to stand for every instance of the entity");
                self.report(warning, name.span);
                population(id)
            }
            (Some(other), _) => self.error(
                format!("`{name}` is {}, not a value", other.noun()),
                name.span,
            ),
            (None, None) => self.unknown_name(name),
        }
    }

    fn unknown_name(&mut self, name: &ast::Ident) -> Expr {
        let schema = self.schema;
        let members = self
            .own_entity()
            .into_iter()
            .flat_map(|id| &schema[id].members);
        let candidates = (self.bindings.iter().map(|(name, _)| name.as_str()))
            .chain(members.map(|member| schema[member.current].name.as_str()))
            .chain(
                self.populations()
                    .iter()
                    .map(|(name, _)| name.text.as_str()),
            )
            .chain(self.declared(|it| matches!(it, Declaration::Constant(_))))
            .chain(schema.items.iter().map(|item| item.name.as_str()));
        let error = Diagnostic::error(format!("unknown name `{name}`"));
        self.report(with_suggestion(error, &name.text, candidates), name.span)
    }
}

/// Turns the error about an unknown attribute or entity into a warning.
pub(super) fn excuse_as_left_out(diagnostic: &mut Diagnostic) {
    diagnostic.severity = Severity::Warning;
    diagnostic.labels[0].message = "this gives `?`".into();
    let help = "the schema seems to leave out the entity that this needs";
    diagnostic.help.get_or_insert_with(|| help.into());
}

fn population(entity: EntityId) -> Expr {
    let ty = Ty::aggregate(Some(ast::AggregateKind::Set), Ty::Entity(Some(entity)));
    Expr::new(ExprKind::Population(entity), ty)
}
