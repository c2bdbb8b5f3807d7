//! Reads numbers and enumeration items with their static types.
//!
//! A file may hold a value of any type anywhere, so this is only done where the wrong type leads to
//! the same verdict either way. An integer from a file stays dynamic, since a real in its place is
//! compared as the number that it is. So does a real under `=`, since a string is unequal to it.

use std::collections::{BTreeMap, HashMap, HashSet};

use express_parser::ast::BinaryOp;

use super::take;
use crate::ir::algorithm::{Attributes, Builtin, Expr, ExprKind, Formula, Scalar, Ty};
use crate::ir::{AttributeId, Schema};

/// What is known of the attributes that expressions read.
pub(super) struct Reads<'a> {
    pub schema: &'a Schema,
    namesakes: &'a BTreeMap<String, Vec<AttributeId>>,
    /// The attributes that some subtype derives.
    overridden: HashSet<AttributeId>,
    /// The derived attributes that do no more than read stored ones.
    simple: HashSet<AttributeId>,
}

impl<'a> Reads<'a> {
    pub fn new(
        schema: &'a Schema,
        namesakes: &'a BTreeMap<String, Vec<AttributeId>>,
        formulas: &HashMap<AttributeId, Formula>,
    ) -> Self {
        let derived = schema.attributes.iter().filter(|it| it.is_derived());
        let mut reads = Self {
            schema,
            namesakes,
            overridden: derived.filter_map(|it| it.redeclares).collect(),
            simple: HashSet::new(),
        };
        let is_complex = |kind: &ExprKind| match kind {
            ExprKind::Attribute(_, attributes) => !reads.is_cheap(attributes),
            ExprKind::Builtin(builtin, _) => !matches!(builtin, Builtin::HiIndex | Builtin::SizeOf),
            kind => !matches!(kind, ExprKind::This | ExprKind::Integer(_)),
        };
        let simple = formulas
            .iter()
            .filter(|(_, it)| !it.value.contains(&is_complex));
        reads.simple = simple.map(|(&id, _)| id).collect();
        reads
    }

    /// The attributes that a name may stand for.
    pub fn candidates<'s>(&'s self, attributes: &'s Attributes) -> &'s [AttributeId] {
        match attributes {
            Attributes::Among(ids) => ids,
            Attributes::AllNamed(name) => &self.namesakes[name],
        }
    }

    /// Whether reading it takes next to no time, and cannot pass a limit.
    pub fn is_cheap(&self, attributes: &Attributes) -> bool {
        self.candidates(attributes).iter().all(|id| {
            (self.schema[*id].is_explicit() || self.simple.contains(id))
                && !self.overridden.contains(id)
        })
    }

    pub fn give_types(&self, expr: &mut Expr) {
        use BinaryOp::*;
        for child in expr.children_mut() {
            self.give_types(child);
        }
        match &mut expr.kind {
            ExprKind::Operation(Less | LessEqual | Greater | GreaterEqual, operands) => {
                self.read_numbers(operands, &[Scalar::Integer, Scalar::Real]);
            }
            ExprKind::Operation(Equal | NotEqual, operands) => {
                self.read_numbers(operands, &[Scalar::Integer]);
                if operands
                    .iter()
                    .any(|it| matches!(it.kind, ExprKind::Item(_)))
                {
                    operands
                        .iter_mut()
                        .for_each(|it| self.read_as(it, Scalar::Item));
                }
            }
            ExprKind::Operation(Add | Subtract | Multiply | Divide, operands)
                if matches!(expr.ty, Ty::Real) =>
            {
                operands
                    .iter_mut()
                    .for_each(|it| self.read_as(it, Scalar::Real));
            }
            ExprKind::Builtin(Builtin::Exists, arguments) => {
                self.read_as(&mut arguments[0], Scalar::Item);
            }
            _ => {}
        }
    }

    /// Types both operands of a comparison, or neither.
    fn read_numbers(&self, operands: &mut [Expr; 2], allowed: &[Scalar]) {
        let can_be_typed = |it: &Expr| match self.scalar(it) {
            Some(scalar) => allowed.contains(&scalar),
            None => !is_read(it) && matches!(it.ty.shape(self.schema), Ty::Integer | Ty::Real),
        };
        if operands.iter().all(can_be_typed) {
            for operand in operands {
                allowed.iter().for_each(|&it| self.read_as(operand, it));
            }
        }
    }

    fn read_as(&self, expr: &mut Expr, scalar: Scalar) {
        if self.scalar(expr) == Some(scalar) {
            let ty = expr.ty.clone();
            *expr = Expr::new(ExprKind::Read(scalar, Box::new(take(expr))), ty);
        }
    }

    /// The type that the expression can be read as.
    fn scalar(&self, expr: &Expr) -> Option<Scalar> {
        let is_derived = |&id: &AttributeId| self.schema[id].is_derived();
        match (&expr.kind, expr.ty.shape(self.schema)) {
            _ if !is_read(expr) => None,
            (_, Ty::Real) => Some(Scalar::Real),
            (ExprKind::Attribute(_, attributes), Ty::Integer) => {
                (self.candidates(attributes).iter().all(is_derived)).then_some(Scalar::Integer)
            }
            _ => expr.ty.enumeration(self.schema).map(|_| Scalar::Item),
        }
    }
}

fn is_read(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Attribute(..) | ExprKind::Index(_) | ExprKind::This
    )
}
