//! Visits the parts of expressions and statements.

use super::{Argument, Expr, ExprKind, Stmt, Ty, VariableId};

/// Writes each method once for shared and once for mutable references.
macro_rules! parts {
    ($children:ident $operands:ident $conditions:ident $blocks:ident $iter:ident $($mut:tt)?) => {
        impl Expr {
            /// The expressions directly within it, in the order in which they are evaluated.
            pub fn $children(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                use ExprKind::*;
                match &$($mut)? self.kind {
                    Unset | Faulty | Integer(_) | Real(_) | String(_) | Binary(_) | Logical(_)
                    | Item(_) | Pi | E | This | Variable(_) | Constant(_) | Population(_) => vec![],
                    Attribute(it, _) | Group(it, _) | Not(it) | Negate(it) | Position(it, _)
                    | Convert(it) | IsOfType(it, _) | CountTypes(it, _) | UsedIn(it, ..)
                    | Read(_, it) | Holds(it) => vec![&$($mut)? **it],
                    Index(two) | Operation(_, two) | MemberOperation(_, two) | BlankArray(two)
                    | Query(_, _, two) | Let(_, two) => two.$iter().collect(),
                    Range(three) | Interval(three, _) => three.$iter().collect(),
                    And(parts) | Or(parts) | Call(_, parts) | Builtin(_, parts) => {
                        parts.$iter().collect()
                    }
                    Aggregate(members) => (members.$iter())
                        .flat_map(|(member, times)| std::iter::once(member).chain(times))
                        .collect(),
                    Construct(_, values) => values.$iter().map(|(_, value)| value).collect(),
                }
            }
        }

        impl Stmt {
            /// What it evaluates once, before it does anything else. The target of an assignment
            /// is not among them.
            pub fn $operands(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                match self {
                    Self::Let(_, it) | Self::Assign(_, it) | Self::Return(Some(it))
                    | Self::If(it, ..) | Self::Match(it, ..) => vec![it],
                    Self::Call(_, arguments) => (arguments.$iter())
                        .filter_map(|argument| match argument {
                            Argument::Value(value) => Some(value),
                            Argument::Reference(_) => None,
                        })
                        .collect(),
                    Self::Repeat(repeat) => (repeat.counter.$iter())
                        .flat_map(|it| [&$($mut)? it.from, &$($mut)? it.to, &$($mut)? it.step])
                        .collect(),
                    _ => vec![],
                }
            }

            /// The `WHILE` and `UNTIL` of a loop.
            pub fn $conditions(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                match self {
                    Self::Repeat(it) => {
                        it.while_condition.$iter().chain(it.until_condition.$iter()).collect()
                    }
                    _ => vec![],
                }
            }

            /// The blocks directly within it. Exactly one of them runs, unless it is a loop.
            pub fn $blocks(&$($mut)? self) -> Vec<&$($mut)? Vec<Stmt>> {
                match self {
                    Self::Block(block) => vec![block],
                    Self::If(_, then, otherwise) => vec![then, otherwise],
                    Self::Match(_, arms, otherwise) => {
                        arms.$iter().map(|(_, arm)| arm).chain([otherwise]).collect()
                    }
                    Self::Repeat(repeat) => vec![&$($mut)? repeat.body],
                    _ => vec![],
                }
            }
        }
    };
}

parts!(children operands loop_conditions blocks iter);
parts!(children_mut operands_mut loop_conditions_mut blocks_mut iter_mut mut);

impl Expr {
    /// Calls `visit` on this expression and on all within it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a ExprKind)) {
        visit(&self.kind);
        self.children().into_iter().for_each(|it| it.walk(visit));
        // A conversion to an array evaluates the lower bound of its type.
        if let (ExprKind::Convert(_), Ty::Aggregate(array)) = (&self.kind, &self.ty) {
            array.lower.iter().for_each(|it| it.walk(visit));
        }
    }

    /// Whether `test` holds for this expression or one within it.
    pub fn contains(&self, test: &impl Fn(&ExprKind) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |kind| found = found || test(kind));
        found
    }

    pub fn mentions(&self, variable: VariableId) -> bool {
        self.contains(&|kind| *kind == ExprKind::Variable(variable))
    }

    /// The variable that this is, or is a part of.
    pub fn root(&self) -> Option<VariableId> {
        match &self.kind {
            ExprKind::Variable(id) => Some(*id),
            ExprKind::Attribute(base, _) | ExprKind::Group(base, _) => base.root(),
            ExprKind::Read(_, base) => base.root(),
            ExprKind::Index(parts) => parts[0].root(),
            ExprKind::Range(parts) => parts[0].root(),
            _ => None,
        }
    }
}

impl Stmt {
    /// Calls `visit` on each statement of `block`, however deep.
    pub fn walk<'a>(block: &'a [Self], visit: &mut dyn FnMut(&'a Self)) {
        for statement in block {
            visit(statement);
            for inner in statement.blocks() {
                Self::walk(inner, visit);
            }
        }
    }

    /// Calls `visit` on each expression of `block`, however deep.
    pub fn walk_expressions<'a>(block: &'a [Self], visit: &mut dyn FnMut(&'a ExprKind)) {
        Self::walk(block, &mut |statement| {
            statement.expressions().for_each(|it| it.walk(visit));
        });
    }

    /// Calls `visit` on each whole value that this statement or one within it reads.
    pub fn for_each_value(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.operands_mut().into_iter().for_each(&mut *visit);
        self.loop_conditions_mut().into_iter().for_each(&mut *visit);
        for statement in self.blocks_mut().into_iter().flatten() {
            statement.for_each_value(visit);
        }
    }

    /// Its own expressions, without those of its blocks.
    fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let target = match self {
            Self::Assign(place, _) => Some(place),
            _ => None,
        };
        (self.operands().into_iter().chain(self.loop_conditions())).chain(target)
    }

    /// Whether the variable occurs in it outside its blocks.
    pub fn mentions_directly(&self, id: VariableId) -> bool {
        self.lends(id) || self.expressions().any(|it| it.mentions(id))
    }

    pub fn mentions(&self, id: VariableId) -> bool {
        self.mentions_directly(id)
            || self
                .blocks()
                .into_iter()
                .flatten()
                .any(|it| it.mentions(id))
    }

    fn lends(&self, id: VariableId) -> bool {
        let is_lent = |it: &Argument| matches!(it, Argument::Reference(it) if *it == id);
        matches!(self, Self::Call(_, arguments) if arguments.iter().any(is_lent))
    }

    /// The value, if this assigns one to the whole of the variable.
    pub fn value_given_to(&self, id: VariableId) -> Option<&Expr> {
        match self {
            Self::Assign(place, value) if place.kind == ExprKind::Variable(id) => Some(value),
            _ => None,
        }
    }

    /// How often one run of `block` can change the variable. Any more than once counts as 2.
    pub fn changes(block: &[Self], id: VariableId) -> usize {
        let changes = block.iter().map(|statement| match statement {
            Self::Assign(place, _) => usize::from(place.root() == Some(id)),
            Self::Call(..) => usize::from(statement.lends(id)),
            Self::Repeat(repeat) => 2 * Self::changes(&repeat.body, id),
            _ => (statement.blocks().into_iter())
                .map(|it| Self::changes(it, id))
                .max()
                .unwrap_or(0),
        });
        changes.sum::<usize>().min(2)
    }

    /// Whether every way out of `block` passes a last statement for which `test` holds, or jumps.
    pub fn ends_with(block: &[Self], test: &dyn Fn(&Self) -> bool) -> bool {
        match block.last() {
            Some(Self::Return(_) | Self::Escape | Self::Skip) => true,
            Some(last @ (Self::Block(_) | Self::If(..) | Self::Match(..))) => {
                last.blocks().iter().all(|it| Self::ends_with(it, test))
            }
            Some(last) => test(last),
            None => false,
        }
    }

    /// Whether the statement after `block` can never be reached from it.
    pub fn diverges(block: &[Self]) -> bool {
        Self::ends_with(block, &|_| false)
    }
}
