//! The typed tree of expressions and statements.

use express_parser::ast::BinaryOp;

use super::{Builtin, Ty};
use crate::ir::{AttributeId, ConstantId, EntityId, FunctionId, ItemId, ProcedureId, TypeId};

/// A position in the variables of a formula, an algorithm or a `WHERE` clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VariableId(pub usize);

/// A parameter, a local, or the variable of a loop or a query.
#[derive(Debug)]
pub(crate) struct Variable {
    /// In snake case, and unlike that of any other variable in reach.
    pub name: String,
    pub ty: Ty,
    pub role: Role,
    /// Whether its members change in place, so that handing it on must end that.
    pub edited: bool,
    /// Whether it is a logical value that is never `?`.
    pub is_determinate: bool,
}

impl Variable {
    /// The names that generated code has uses of its own for.
    pub const RESERVED: &[&str] = &["cx", "this", "clause"];

    pub fn new(name: String, ty: Ty, role: Role) -> Self {
        Self {
            name,
            ty,
            role,
            edited: false,
            is_determinate: false,
        }
    }
}

/// How a variable comes to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A local, or a parameter passed by value.
    Own,
    /// A `VAR` parameter.
    Reference,
    /// A variable of an enclosing algorithm, seen from a function.
    Captured,
    /// The counter of a `REPEAT`.
    Counter,
    /// The variable of a `QUERY`.
    Member,
    /// Holds an attribute path that is read more than once, with its static type or as it is.
    Path(Option<Scalar>),
}

/// A static type that a value can be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Integer,
    Real,
    Item,
}

/// An expression and its static type.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub ty: Ty,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

/// The forms of an [`Expr`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ExprKind {
    Unset,
    /// A rule or formula with an error. Evaluating it fails.
    Faulty,
    Integer(i64),
    Real(f64),
    String(String),
    Binary(String),
    Logical(Option<bool>),
    Item(ItemId),
    Pi,
    E,
    This,
    Variable(VariableId),
    Constant(ConstantId),
    /// Every instance of the entity.
    Population(EntityId),
    Attribute(Box<Expr>, Attributes),
    Group(Box<Expr>, EntityId),
    Index(Box<[Expr; 2]>),
    Range(Box<[Expr; 3]>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    /// Any other operator.
    Operation(BinaryOp, Box<[Expr; 2]>),
    /// `+` or `-` with one member on the right, even if that is an aggregate.
    MemberOperation(BinaryOp, Box<[Expr; 2]>),
    /// Low end, item and high end, and whether each end is included.
    Interval(Box<[Expr; 3]>, [bool; 2]),
    /// Where an item stands in the enumeration, for comparing by order.
    Position(Box<Expr>, TypeId),
    /// Members, each with its repetition.
    Aggregate(Vec<(Expr, Option<Expr>)>),
    /// The aggregate as one of the kind that the type of this expression has.
    Convert(Box<Expr>),
    /// An array of `?` between two indexes.
    BlankArray(Box<[Expr; 2]>),
    /// Entity constructors joined by `||`: the entities, less supertypes of others, and the values.
    Construct(Vec<EntityId>, Vec<(AttributeId, Expr)>),
    /// Source and condition.
    Query(QueryUse, VariableId, Box<[Expr; 2]>),
    Call(FunctionId, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    /// `'name' IN TYPEOF(value)`
    IsOfType(Box<Expr>, TypeName),
    /// `SIZEOF(['name', ...] * TYPEOF(value))`
    CountTypes(Box<Expr>, Vec<TypeName>),
    /// `USEDIN` with a role that is known.
    UsedIn(Box<Expr>, EntityId, AttributeId),
    /// The value as one of its static type.
    Read(Scalar, Box<Expr>),
    /// TRUE if the condition is, and else FALSE.
    Holds(Box<Expr>),
    /// A variable's value, and the expression that uses it. It only stands at the top of a rule, a
    /// formula or the condition of a query.
    Let(VariableId, Box<[Expr; 2]>),
}

/// One combination of entities and attributes that constructors build.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Constructor {
    pub entities: Vec<EntityId>,
    pub attributes: Vec<AttributeId>,
}

impl Constructor {
    /// That of an [`ExprKind::Construct`].
    pub fn new(entities: &[EntityId], values: &[(AttributeId, Expr)]) -> Self {
        Self {
            entities: entities.to_vec(),
            attributes: values.iter().map(|(id, _)| *id).collect(),
        }
    }
}

/// What an attribute's name may stand for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Attributes {
    /// The first of these that the instance has.
    Among(Vec<AttributeId>),
    /// Any attribute of this upper-case name, when too many could be meant to list them in place.
    AllNamed(String),
}

/// What is wanted of a `QUERY`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum QueryUse {
    Members,
    Count,
    Any,
    None,
}

/// What a string in a `TYPEOF` test names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeName {
    Entity(EntityId),
    Type(TypeId),
    /// The keyword of a simple type or of a kind of aggregate.
    Keyword(&'static str),
}

/// A statement.
#[derive(Debug)]
pub(crate) enum Stmt {
    Let(VariableId, Expr),
    /// A variable that later statements give its value.
    Declare(VariableId),
    /// The target is a variable with any qualifiers.
    Assign(Expr, Expr),
    Call(Callee, Vec<Argument>),
    Block(Vec<Stmt>),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// A `CASE` whose labels are distinct literals of one kind.
    Match(Expr, Vec<(Vec<Expr>, Vec<Stmt>)>, Vec<Stmt>),
    Repeat(Box<Repeat>),
    Return(Option<Expr>),
    Escape,
    Skip,
    /// The body of an algorithm with an error. Running it fails.
    Fault,
}

/// What a call statement runs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee {
    Procedure(ProcedureId),
    Insert,
    Remove,
}

/// An argument of a procedure.
#[derive(Debug)]
pub(crate) enum Argument {
    Value(Expr),
    /// For a `VAR` parameter.
    Reference(VariableId),
}

/// A loop.
#[derive(Debug)]
pub(crate) struct Repeat {
    pub counter: Option<Counter>,
    pub while_condition: Option<Expr>,
    pub until_condition: Option<Expr>,
    pub body: Vec<Stmt>,
}

/// `variable := from TO to BY step`
#[derive(Debug)]
pub(crate) struct Counter {
    pub variable: VariableId,
    pub from: Expr,
    pub to: Expr,
    pub step: Expr,
}

impl Expr {
    /// `?`, which is also what stands for an expression with a fault.
    pub const UNSET: Self = Self::new(ExprKind::Unset, Ty::Any);

    pub const fn new(kind: ExprKind, ty: Ty) -> Self {
        Self { kind, ty }
    }

    pub fn integer(value: i64) -> Self {
        Self::new(ExprKind::Integer(value), Ty::Integer)
    }

    /// The expression without a [`ExprKind::Read`] around it.
    pub fn untyped(&self) -> &Self {
        if let ExprKind::Read(_, value) = &self.kind {
            value
        } else {
            self
        }
    }

    pub fn operation(op: BinaryOp, left: Self, right: Self, ty: Ty) -> Self {
        Self::new(ExprKind::Operation(op, Box::new([left, right])), ty)
    }
}
