//! A Rust expression with its type, and the conversions between those types.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::ir::algorithm::{Scalar, Storage};
use crate::names::ident;

/// The Rust type of an expression. A literal has none yet, and takes the one that is asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Repr {
    Bool,
    Logical,
    /// `Option<Logical>`, for what can be `?` as well as UNKNOWN.
    OptionalLogical,
    Integer,
    Real,
    Item,
    Object,
    Dynamic,
    UnsetLiteral,
    LogicalLiteral(Option<bool>),
    IntegerLiteral(i64),
    RealLiteral,
    TextLiteral,
    ItemLiteral,
}

impl From<Storage> for Repr {
    fn from(storage: Storage) -> Self {
        match storage {
            Storage::Logical => Self::OptionalLogical,
            Storage::Integer => Self::Integer,
            Storage::Real => Self::Real,
            Storage::Instance => Self::Object,
            Storage::Dynamic => Self::Dynamic,
        }
    }
}

impl From<Scalar> for Repr {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Integer => Self::Integer,
            Scalar::Real => Self::Real,
            Scalar::Item => Self::Item,
        }
    }
}

impl Repr {
    pub fn is_literal(self) -> bool {
        use Repr::*;
        !matches!(
            self,
            Bool | Logical | OptionalLogical | Integer | Real | Item | Object | Dynamic
        )
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Integer | Self::IntegerLiteral(_))
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || matches!(self, Self::Real | Self::RealLiteral)
    }

    pub fn has_lifetime(self) -> bool {
        matches!(self, Self::Object | Self::Dynamic)
    }

    /// The type as a signature writes it.
    pub fn rust_type(self) -> TokenStream {
        self.rust_type_in(quote!('e))
    }

    pub fn rust_type_in(self, lifetime: TokenStream) -> TokenStream {
        match self {
            Self::Logical => quote!(express_runtime::Logical),
            Self::OptionalLogical => quote!(Option<express_runtime::Logical>),
            Self::Integer => quote!(rt::Integer),
            Self::Real => quote!(rt::Real),
            Self::Object => quote!(rt::Object<#lifetime>),
            _ => quote!(rt::Dynamic<#lifetime>),
        }
    }
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    LazyOr,
    LazyAnd,
    Comparison,
    Or,
    Xor,
    And,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// A Rust expression.
#[derive(Clone)]
pub(super) struct Code {
    pub tokens: TokenStream,
    pub repr: Repr,
    pub binding: Binding,
    form: Form,
}

/// What an expression is, if some use of it has a shorter spelling.
#[derive(Clone)]
enum Form {
    Other,
    /// `receiver.get(attribute)`
    Attribute(TokenStream, TokenStream),
    /// `receiver.at(index)`
    Member(TokenStream, TokenStream),
    /// A comparison, with the Rust comparison that tells whether it is TRUE.
    Comparison(TokenStream),
}

/// Methods of `Dynamic`, each with the method that applies it to an attribute in one step.
const ON_ATTRIBUTES: &[(&str, &str)] = &[
    ("exists", "has"),
    ("high_index", "high_index_of"),
    ("integer", "get_integer"),
    ("item", "get_item"),
    ("object", "get_object"),
    ("real", "get_real"),
    ("size", "size_of"),
];

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Code {
    pub fn atom(tokens: TokenStream, repr: Repr) -> Self {
        Self {
            tokens,
            repr,
            binding: Binding::Atom,
            form: Form::Other,
        }
    }

    pub fn unset() -> Self {
        Self::atom(quote!(rt::Dynamic::UNSET), Repr::UnsetLiteral)
    }

    pub fn logical(value: Option<bool>) -> Self {
        let variant = ident(value.map_or("Unknown", |value| if value { "True" } else { "False" }));
        Self::atom(
            quote!(express_runtime::Logical::#variant),
            Repr::LogicalLiteral(value),
        )
    }

    pub fn integer(value: i64) -> Self {
        let digits = Literal::u64_unsuffixed(value.unsigned_abs());
        Self::atom(quote!(#digits), Repr::IntegerLiteral(value)).negated_if(value < 0)
    }

    pub fn real(value: f64) -> Self {
        // `Literal::f64_unsuffixed` never writes an exponent.
        let digits = format!("{:?}", value.abs()).parse().unwrap_or_default();
        Self::atom(digits, Repr::RealLiteral).negated_if(value < 0.0)
    }

    fn negated_if(self, negative: bool) -> Self {
        if negative {
            self.prefixed(quote!(-))
        } else {
            self
        }
    }

    pub fn prefixed(self, operator: TokenStream) -> Self {
        let operand = self.at_least(Binding::Atom);
        Self {
            tokens: quote!(#operator #operand),
            repr: self.repr,
            binding: Binding::Prefix,
            form: Form::Other,
        }
    }

    /// The tokens, in brackets unless they hold together at least as tightly as `binding`.
    pub fn at_least(&self, binding: Binding) -> TokenStream {
        if self.binding < binding {
            quote!((#self))
        } else {
            quote!(#self)
        }
    }

    /// `self operator right`, of the type of `self`.
    pub fn infix(self, operator: TokenStream, binding: Binding, right: &Self) -> Self {
        // Few readers know how the logical operators rank, so those always get brackets.
        let bracketed = |code: &Self| match code.binding {
            Binding::Comparison => binding >= Binding::Comparison,
            inner => inner <= binding.max(Binding::And),
        };
        let left = if self.binding != binding && bracketed(&self) {
            quote!((#self))
        } else {
            quote!(#self)
        };
        let right = if bracketed(right) {
            quote!((#right))
        } else {
            quote!(#right)
        };
        Self {
            tokens: quote!(#left #operator #right),
            repr: self.repr,
            binding,
            form: Form::Other,
        }
    }

    /// `self.method(arguments)`
    pub fn call(self, method: &str, arguments: TokenStream, repr: Repr) -> Self {
        let in_one_step = match &self.form {
            Form::Attribute(receiver, attribute) => (ON_ATTRIBUTES.iter())
                .find(|it| it.0 == method)
                .map(|it| (receiver, it.1, attribute)),
            Form::Member(receiver, index) if method == "real" => Some((receiver, "real_at", index)),
            _ => None,
        };
        if let Some((receiver, method, argument)) = in_one_step {
            let method = ident(method);
            return Self::atom(quote!(#receiver.#method(#argument)), repr);
        }
        let (receiver, name) = (self.at_least(Binding::Atom), ident(method));
        let code = Self::atom(quote!(#receiver.#name(#arguments)), repr);
        let form = match method {
            "get" => Form::Attribute(receiver, arguments),
            "at" => Form::Member(receiver, arguments),
            _ => Form::Other,
        };
        Self { form, ..code }
    }

    /// `self.method(right)`, for which `self operator right` tells whether it is TRUE.
    pub fn compare(self, method: &str, operator: Option<TokenStream>, right: &Self) -> Self {
        let form = operator.map_or(Form::Other, |it| Form::Comparison(quote!(#self #it #right)));
        Self {
            form,
            ..self.call(method, quote!(#right), Repr::Logical)
        }
    }

    /// The value as an `Object` or a `Dynamic`, which both have the methods of an instance.
    pub fn subject(self) -> Self {
        if self.repr == Repr::Object {
            self
        } else {
            self.to(Repr::Dynamic)
        }
    }

    /// The value where a `Dynamic` is known to be wanted.
    pub fn into_dynamic(self) -> TokenStream {
        match self.repr {
            Repr::Dynamic | Repr::UnsetLiteral => self.tokens,
            _ if self.binding < Binding::Atom => self.to(Repr::Dynamic).tokens,
            _ => quote!(#self.into()),
        }
    }

    /// The value as a `Real`, or as a literal where a method takes either.
    pub fn real_operand(self) -> Self {
        match self.repr {
            Repr::IntegerLiteral(value) => Self::real(value as f64),
            Repr::RealLiteral | Repr::Integer => self,
            _ => self.to(Repr::Real),
        }
    }

    /// The value as an `Integer`, or as a literal where a method takes either.
    pub fn integer_operand(self) -> Self {
        if self.repr.is_integer() {
            self
        } else {
            self.to(Repr::Integer)
        }
    }

    /// The value as one of type `repr`: `?` if it is no such value, and for `bool`, whether TRUE.
    pub fn to(self, repr: Repr) -> Self {
        use Repr::*;
        let tokens = match (self.repr, repr) {
            (from, to) if from == to => return self,
            (UnsetLiteral, Dynamic) | (LogicalLiteral(_), Logical) => self.tokens,
            (UnsetLiteral, Integer) => quote!(rt::Integer::UNSET),
            (UnsetLiteral, Real) => quote!(rt::Real::UNSET),
            (UnsetLiteral, Object) => quote!(rt::Object::UNSET),
            (UnsetLiteral, OptionalLogical) => quote!(None),
            (UnsetLiteral, Item) => quote!(rt::Item::Unset),
            (UnsetLiteral, _) => return Self::logical(None).to(repr),
            (LogicalLiteral(value), Bool) => (value == Some(true)).to_token_stream(),
            (Bool, Logical) => quote!(express_runtime::Logical::from(#self)),
            (Bool, OptionalLogical) => return self.to(Logical).to(repr),
            (Logical | LogicalLiteral(_), OptionalLogical) => quote!(Some(#self)),
            (Logical, Bool) if let Form::Comparison(tokens) = &self.form => {
                return Self {
                    binding: Binding::Comparison,
                    ..Self::atom(tokens.clone(), Bool)
                };
            }
            (Logical, Bool) => return self.call("is_true", quote!(), Bool),
            (OptionalLogical, Bool) => {
                return self.call(
                    "is_some_and",
                    quote!(express_runtime::Logical::is_true),
                    Bool,
                );
            }
            (OptionalLogical, Logical) => {
                return self.call("unwrap_or", Self::logical(None).tokens, Logical);
            }
            (IntegerLiteral(_), Integer) => quote!(rt::Integer::new(#self)),
            (IntegerLiteral(value), Real) => return Self::real(value as f64).to(Real),
            (RealLiteral, Real) => quote!(rt::Real::new(#self)),
            (Dynamic | Real, Integer) => return self.call("integer", quote!(), repr),
            (Dynamic | Integer, Real) => return self.call("real", quote!(), repr),
            (Dynamic, Item) => return self.call("item", quote!(), repr),
            (Dynamic, Object) => return self.call("object", quote!(), repr),
            (Dynamic, OptionalLogical) => return self.call("optional_logical", quote!(), repr),
            (Dynamic, Logical) => return self.call("logical", quote!(), repr),
            (Dynamic, _) => return self.to(Logical).to(repr),
            (_, Dynamic) => quote!(rt::Dynamic::from(#self)),
            _ => return self.to(Dynamic).to(repr),
        };
        Self::atom(tokens, repr)
    }
}
