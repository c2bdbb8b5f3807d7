use super::Ident;
use crate::Span;

/// An expression. Brackets leave no node; the printer puts back those that matter.
#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    /// Which expression.
    pub kind: ExprKind,
    /// Where it is written.
    pub span: Span,
}

/// The forms of an [`Expr`].
#[derive(Debug, Clone, PartialEq)]
pub enum ExprKind {
    /// `12`; never negative.
    Integer(i64),
    /// `1.5E3`; finite and never negative.
    Real(f64),
    /// `'it''s'` or `"00000041"`, decoded.
    String(String),
    /// `%0101`, as its digits.
    Binary(String),
    /// `TRUE`, `FALSE`, or `None` for `UNKNOWN`.
    Logical(Option<bool>),
    /// `?`
    Indeterminate,
    /// `SELF`
    SelfValue,
    /// `PI`
    Pi,
    /// `CONST_E`
    ConstE,
    /// A variable, attribute, constant, enumeration item, type, population or function without
    /// arguments.
    Name(Ident),
    /// A call of a function, built-in ones included, or an entity constructor.
    Call {
        /// The function or entity.
        name: Ident,
        /// Its arguments.
        arguments: Vec<Expr>,
    },
    /// `base.a[1]\b`. `Enum.Item` has this form too.
    Qualified {
        /// What the first qualifier applies to.
        base: Box<Expr>,
        /// One or more, applied from left to right.
        qualifiers: Vec<Qualifier>,
    },
    /// `NOT a`, `-a`, `+a`
    Unary {
        /// The operator.
        op: UnaryOp,
        /// Its operand.
        operand: Box<Expr>,
    },
    /// `a + b - c`: operators of one [`Precedence`], applied from left to right.
    Chain {
        /// The leftmost operand.
        first: Box<Expr>,
        /// One or more; exactly one for comparisons and `**`, unless the parser reported an error.
        rest: Vec<(BinaryOp, Expr)>,
    },
    /// `[a, b:3]`
    Aggregate(Vec<Element>),
    /// `{low <= item < high}`
    Interval(Box<Interval>),
    /// `QUERY(variable <* source | condition)`
    Query(Box<Query>),
}

/// One step into a value.
#[derive(Debug, Clone, PartialEq)]
pub enum Qualifier {
    /// `.name`
    Attribute(Ident),
    /// `\entity`
    Group(Ident),
    /// `[index]`
    Index(Expr),
    /// `[first:last]`
    Range(Expr, Expr),
}

/// `value` or `value : count` in an aggregate initializer.
#[derive(Debug, Clone, PartialEq)]
pub struct Element {
    /// The element.
    pub value: Expr,
    /// How many times it occurs.
    pub repetition: Option<Expr>,
}

/// `{low <= item < high}`
#[derive(Debug, Clone, PartialEq)]
pub struct Interval {
    /// The lower end.
    pub low: Expr,
    /// `<=` rather than `<` after `low`.
    pub low_inclusive: bool,
    /// The value tested.
    pub item: Expr,
    /// `<=` rather than `<` before `high`.
    pub high_inclusive: bool,
    /// The upper end.
    pub high: Expr,
}

/// `QUERY(variable <* source | condition)`
#[derive(Debug, Clone, PartialEq)]
pub struct Query {
    /// The name of each element in turn.
    pub variable: Ident,
    /// The aggregate filtered.
    pub source: Expr,
    /// Keeps an element when TRUE.
    pub condition: Expr,
}

/// An operator with one operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `NOT`
    Not,
}

/// How tightly a [`BinaryOp`] binds, loosest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Precedence {
    /// Comparisons, `IN` and `LIKE`.
    Comparison,
    /// `+`, `-`, `OR` and `XOR`.
    Addition,
    /// `*`, `/`, `DIV`, `MOD`, `AND` and `||`.
    Multiplication,
    /// `**`
    Power,
}

macro_rules! binary_operators {
    ($($name:ident $symbol:literal $precedence:ident,)*) => {
        /// An operator with two operands.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum BinaryOp {
            $(#[doc = concat!("`", $symbol, "`")] $name,)*
        }

        impl BinaryOp {
            /// Every operator.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// How EXPRESS writes it.
            pub fn symbol(self) -> &'static str {
                match self {
                    $(Self::$name => $symbol,)*
                }
            }

            /// How tightly it binds.
            pub fn precedence(self) -> Precedence {
                match self {
                    $(Self::$name => Precedence::$precedence,)*
                }
            }
        }
    };
}

binary_operators! {
    Equal "=" Comparison,
    NotEqual "<>" Comparison,
    Less "<" Comparison,
    LessEqual "<=" Comparison,
    Greater ">" Comparison,
    GreaterEqual ">=" Comparison,
    InstanceEqual ":=:" Comparison,
    InstanceNotEqual ":<>:" Comparison,
    In "IN" Comparison,
    Like "LIKE" Comparison,
    Add "+" Addition,
    Subtract "-" Addition,
    Or "OR" Addition,
    Xor "XOR" Addition,
    Multiply "*" Multiplication,
    Divide "/" Multiplication,
    Div "DIV" Multiplication,
    Mod "MOD" Multiplication,
    And "AND" Multiplication,
    Combine "||" Multiplication,
    Power "**" Power,
}
