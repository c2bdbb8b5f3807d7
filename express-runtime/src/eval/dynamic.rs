//! A value of any type.

use super::aggregate::{Aggregate, Members};
use super::heap::Sharing;
use super::object::Handle;
use super::text::Text;
use super::type_names::Name;
use super::{Context, Cx, Integer, Item, Object, Real};
use crate::Logical;
use crate::segment::{Cell, Content, Rare, Segment};
use crate::tables::{AttributeId, EntityId, ItemId, Type, TypeId};

/// Any EXPRESS value, or `?`. An operation on a value of the wrong type gives `?`.
#[derive(Clone, Copy)]
pub struct Dynamic<'e> {
    pub(super) data: Data<'e>,
    pub(super) tag: Tag,
}

#[derive(Clone, Copy)]
pub(super) enum Data<'e> {
    Unset,
    Logical(Logical),
    Integer(i64),
    Real(f64),
    Item(ItemId),
    /// An enumeration item that the schema does not have.
    ForeignItem(&'e str),
    Text(Text<'e>),
    /// The digits that Part 21 writes.
    Binary(Cx<'e>, Text<'e>),
    /// A string that `TYPEOF` or `ROLESOF` gave, which equals every spelling of the name.
    Name(Cx<'e>, Name),
    Instance(Handle<'e>),
    Aggregate(Aggregate<'e>),
}

/// The declared type that a value is of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    None,
    /// Known from where the value came.
    Declared(TypeId),
    /// Written beside it, to say which member of a `SELECT` it is.
    Selected(TypeId),
}

impl Tag {
    #[inline]
    pub fn ty(self) -> Option<TypeId> {
        match self {
            Self::None => None,
            Self::Declared(ty) | Self::Selected(ty) => Some(ty),
        }
    }
}

impl<'e> Dynamic<'e> {
    /// `?`
    pub const UNSET: Self = Self::of(Data::Unset);

    #[inline]
    pub(super) const fn of(data: Data<'e>) -> Self {
        Self {
            data,
            tag: Tag::None,
        }
    }

    /// `EXISTS`
    #[inline]
    pub fn exists(self) -> bool {
        !matches!(self.data, Data::Unset)
    }

    /// `NVL`
    #[inline]
    pub fn or(self, substitute: Self) -> Self {
        if self.exists() { self } else { substitute }
    }

    /// `NVL` with a substitute that is costly.
    #[inline]
    pub fn or_else(self, substitute: impl FnOnce() -> Self) -> Self {
        if self.exists() { self } else { substitute() }
    }

    /// The value as one of the defined type, unless it already has one.
    #[inline]
    pub fn typed(self, ty: TypeId) -> Self {
        match (self.data, self.tag) {
            (Data::Unset | Data::Instance(_), _) | (_, Tag::Declared(_) | Tag::Selected(_)) => self,
            (data, Tag::None) => Self {
                data,
                tag: Tag::Declared(ty),
            },
        }
    }

    /// The value as something declared with that type holds it.
    #[inline]
    pub(super) fn declared_as(self, ty: &Type) -> Self {
        if let Type::Named(id) = *ty {
            self.typed(id)
        } else {
            self
        }
    }

    /// The member of a `SELECT` that the file says it is.
    #[inline]
    pub(crate) fn selected_type(self) -> Option<TypeId> {
        if let Tag::Selected(ty) = self.tag {
            Some(ty)
        } else {
            None
        }
    }

    /// The logical value, unless it is `?`.
    #[inline]
    pub fn optional_logical(self) -> Option<Logical> {
        if let Data::Logical(value) = self.data {
            Some(value)
        } else {
            None
        }
    }

    /// The logical value, with UNKNOWN for `?`.
    #[inline]
    pub fn logical(self) -> Logical {
        self.optional_logical().unwrap_or(Logical::Unknown)
    }

    /// The number, if it has no fraction.
    #[inline]
    pub fn integer(self) -> Integer {
        match self.data {
            Data::Integer(value) => Integer::new(value),
            Data::Real(value) => Real::new(value).integer(),
            _ => Integer::UNSET,
        }
    }

    /// The number without its fraction.
    pub fn truncated(self) -> Integer {
        match self.data {
            Data::Real(value) => Real::new(value.trunc()).integer(),
            _ => self.integer(),
        }
    }

    /// The number.
    #[inline]
    pub fn real(self) -> Real {
        match self.data {
            Data::Integer(value) => Real::new(value as f64),
            Data::Real(value) => Real::new(value),
            _ => Real::UNSET,
        }
    }

    /// The enumeration item.
    #[inline]
    pub fn item(self) -> Item {
        match self.data {
            Data::Unset => Item::Unset,
            Data::Item(item) => Item::Known(item),
            _ => Item::Other,
        }
    }

    /// The instance.
    #[inline]
    pub fn object(self) -> Object<'e> {
        if let Data::Instance(handle) = self.data {
            handle.into()
        } else {
            Object::UNSET
        }
    }

    /// See [`Object::get`].
    #[inline]
    pub fn get(self, attribute: AttributeId) -> Self {
        self.object().get(attribute)
    }

    /// See [`Object::get_any`].
    #[inline]
    pub fn get_any(self, attributes: &[AttributeId]) -> Self {
        self.object().get_any(attributes)
    }

    /// See [`Object::group`].
    #[inline]
    pub fn group(self, entity: EntityId) -> Object<'e> {
        self.object().group(entity)
    }

    /// See [`Object::is_a`].
    #[inline]
    pub fn is_a(self, entity: EntityId) -> bool {
        self.object().is_a(entity)
    }

    /// See [`Object::count_entities`].
    #[inline]
    pub fn count_entities(self, entities: &[EntityId]) -> Integer {
        self.object().count_entities(entities)
    }

    /// Keeps the value as it is from now on, and tells whether it lives in the heap.
    #[inline]
    pub(super) fn freeze(self) -> bool {
        match self.data {
            Data::Aggregate(Aggregate {
                cx,
                members: Members::Built { buffer, .. },
                ..
            }) => {
                cx.heap.borrow_mut().buffer(buffer).sharing = Sharing::Frozen;
                true
            }
            Data::Instance(handle) => handle.stored().is_none(),
            Data::Text(text) | Data::Binary(_, text) => matches!(text, Text::Built(..)),
            _ => false,
        }
    }
}

impl<'e> Context<'e> {
    /// A value of the store, declared with type `ty` in the instance at index `holder`.
    #[inline]
    pub(super) fn decode(
        &'e self,
        segment: &'e Segment,
        cell: Cell,
        ty: &Type,
        holder: u32,
    ) -> Dynamic<'e> {
        let data = match segment.content(cell) {
            Content::Reference(index) => return self.object(index).into(),
            Content::Unset | Content::Derived | Content::Number(_) => return Dynamic::UNSET,
            Content::Integer(value) => Data::Integer(value),
            Content::Real(value) => Data::Real(value),
            Content::Logical(value) => Data::Logical(value),
            Content::Item(item) => Data::Item(item),
            Content::Text(run) => Data::Text(Text::Borrowed(segment.str(run))),
            Content::List(run) => {
                Data::Aggregate(Aggregate::stored(self, segment, run, ty, holder))
            }
            content @ (Content::Typed(..) | Content::Rare(_)) => {
                return self.decode_wrapped(segment, content, ty, holder);
            }
        };
        let tag = if let Type::Named(id) = *ty {
            Tag::Declared(id)
        } else {
            Tag::None
        };
        Dynamic { data, tag }
    }

    /// A value that does not fit its attribute is taken as the file gives it.
    #[inline(never)]
    fn decode_wrapped(
        &'e self,
        segment: &'e Segment,
        content: Content,
        ty: &Type,
        holder: u32,
    ) -> Dynamic<'e> {
        match content {
            Content::Typed(named, inner) => {
                let value = self.decode(
                    segment,
                    segment.cells[inner as usize],
                    &Type::Named(named),
                    holder,
                );
                match value.tag {
                    Tag::Declared(_) => Dynamic {
                        tag: Tag::Selected(named),
                        ..value
                    },
                    Tag::None | Tag::Selected(_) => value,
                }
            }
            Content::Rare(position) => match &segment.rare[position as usize] {
                Rare::Binary(run) => {
                    Dynamic::of(Data::Binary(self, Text::Borrowed(segment.str(*run))))
                        .declared_as(ty)
                }
                Rare::UnknownItem(run) => {
                    Dynamic::of(Data::ForeignItem(segment.str(*run))).declared_as(ty)
                }
                Rare::UnknownTyped(_, inner) => {
                    self.decode(segment, *inner, &Type::Generic, holder)
                }
                Rare::Unfit(unfit) => self.decode(segment, unfit.original, ty, holder),
                Rare::Members(list) => {
                    let (segment, run) = list.as_run();
                    let members = Aggregate::stored(self, segment, run, ty, holder);
                    Dynamic::of(Data::Aggregate(members)).declared_as(ty)
                }
                _ => Dynamic::UNSET,
            },
            _ => Dynamic::UNSET,
        }
    }
}

macro_rules! conversions {
    ($($from:ty => |$value:ident| $data:expr,)*) => {$(
        impl<'e> From<$from> for Dynamic<'e> {
            #[inline]
            fn from($value: $from) -> Self {
                Self::of($data)
            }
        }
    )*};
}

conversions! {
    bool => |value| Data::Logical(value.into()),
    Logical => |value| Data::Logical(value),
    Option<Logical> => |value| value.map_or(Data::Unset, Data::Logical),
    i64 => |value| Data::Integer(value),
    Integer => |value| value.known().map_or(Data::Unset, Data::Integer),
    f64 => |value| Real::new(value).known().map_or(Data::Unset, Data::Real),
    Real => |value| value.known().map_or(Data::Unset, Data::Real),
    ItemId => |value| Data::Item(value),
    &'static str => |value| Data::Text(Text::Borrowed(value)),
    Object<'e> => |value| value.0.map_or(Data::Unset, Data::Instance),
}
