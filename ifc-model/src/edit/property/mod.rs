//! Sets and removes properties and quantities.

mod field;
mod record;
mod sets;
#[cfg(feature = "psets")]
pub(crate) mod standard;
mod value;

use record::{Precedent, Record};
use sets::{Attachment, SetKind, attachments, has_one_user};
use value::Form;
pub use value::{NewProperty, NewQuantity};

use super::Writer;
use super::check::{about, expect};
use super::sweep::remove_unused;
use super::writer::refusal;
use crate::CommonEntity;
use crate::any::{IfcObjectDefinition, IfcPhysicalQuantity, IfcProperty};
use crate::{AnyId, Instance, Model, OwnedValue, Result, Store, pset};

impl<S> Model<S> {
    /// Sets a property of an object or a type. The set is created if the object lacks it.
    ///
    /// No other object changes: if the set or the property is shared, this object gets its own.
    /// A property of an occurrence overrides that of its type, which stays as it is.
    ///
    /// A measure is given in SI units, and is stored in the unit of the property or the project.
    /// [`NewProperty`] tells how the value gets its IFC type. Any names are accepted, although
    /// buildingSMART reserves those that start with `Pset_` for its standard sets.
    ///
    /// # Errors
    ///
    /// If the value does not fit the type of a standard property or breaks a rule of the schema,
    /// such as a length that must be positive, or if its unit is damaged. Nothing is changed then.
    pub fn set_property(
        &mut self,
        object: impl Into<AnyId>,
        set: &str,
        name: &str,
        value: impl Into<NewProperty>,
    ) -> Result<()> {
        put(
            self,
            object.into(),
            [set, name],
            Member::Property(value.into()),
        )
    }

    /// Sets a quantity of an object or a type, as [`set_property`](Self::set_property) sets a
    /// property.
    ///
    /// # Errors
    ///
    /// If the value is negative, its kind is unknown or is not that of the standard quantity, or its
    /// unit is damaged. Nothing is changed then.
    pub fn set_quantity(
        &mut self,
        object: impl Into<AnyId>,
        set: &str,
        name: &str,
        value: impl Into<NewQuantity>,
    ) -> Result<()> {
        put(
            self,
            object.into(),
            [set, name],
            Member::Quantity(value.into()),
        )
    }

    /// Removes a property from an object or a type, and returns whether that had it. A set that is
    /// left empty goes too. No other object changes, so a property of the object's type stays.
    ///
    /// # Errors
    ///
    /// If the id is not that of an object or a type of this model.
    pub fn remove_property(
        &mut self,
        object: impl Into<AnyId>,
        set: &str,
        name: &str,
    ) -> Result<bool> {
        take(self, object.into(), [set, name])
    }

    /// Removes a quantity, as [`remove_property`](Self::remove_property) removes a property.
    ///
    /// # Errors
    ///
    /// As for `remove_property`.
    pub fn remove_quantity(
        &mut self,
        object: impl Into<AnyId>,
        set: &str,
        name: &str,
    ) -> Result<bool> {
        take(self, object.into(), [set, name])
    }
}

enum Member {
    Property(NewProperty),
    Quantity(NewQuantity),
}

impl Member {
    #[inline]
    fn kind(&self) -> SetKind {
        match self {
            Self::Property(_) => SetKind::Properties,
            Self::Quantity(_) => SetKind::Quantities,
        }
    }

    /// Makes the value suit the kind of set that has its set's name.
    #[inline]
    fn for_set(self, kinds: &[Option<SetKind>]) -> Result<Self> {
        if kinds.is_empty() || kinds.contains(&Some(self.kind())) {
            return Ok(self);
        }
        match (kinds[0], self) {
            // A quantity is read like a property, so it can be set like one.
            (Some(_), Self::Property(NewProperty(Form::Open(OwnedValue::Real(number))))) => {
                Ok(Self::Quantity(number.into()))
            }
            (Some(_), Self::Property(NewProperty(Form::Open(OwnedValue::Integer(number))))) => {
                Ok(Self::Quantity((number as f64).into()))
            }
            (Some(SetKind::Quantities), _) => {
                Err(refusal("the set holds quantities, which are numbers"))
            }
            (Some(SetKind::Properties), _) => {
                Err(refusal("the set holds properties, and no quantities"))
            }
            (None, _) => Err(refusal(
                "the schema fixes that set; change it with set_attribute",
            )),
        }
    }

    #[inline]
    fn record(&self, writer: &mut Writer<'_>, precedent: Precedent) -> Result<Record> {
        match self {
            Self::Property(value) => Record::of_property(writer, value, precedent),
            Self::Quantity(value) => Record::of_quantity(writer, *value, precedent),
        }
    }
}

#[inline]
fn name_of(member: Instance<'_>) -> Option<&str> {
    let name = member.get(IfcProperty::NAME);
    name.or_else(|| member.get(IfcPhysicalQuantity::NAME))?
        .as_text()
}

/// Runs an edit of one member, and names it in an error.
fn edit<T>(
    model: &mut Store,
    object: AnyId,
    [set, name]: [&str; 2],
    edit: impl FnOnce(&mut Writer<'_>) -> Result<T>,
) -> Result<T> {
    expect::<IfcObjectDefinition>(model, object)?;
    let result = Writer::run(model, |writer| {
        writer.near(object);
        edit(writer)
    });
    result.or_else(|error| {
        let object = model.instance(object)?;
        Err(about(
            format_args!("{name:?} in {set:?} of {object}"),
            &error,
        ))
    })
}

#[inline]
fn put(model: &mut Store, object: AnyId, [set, name]: [&str; 2], member: Member) -> Result<()> {
    edit(model, object, [set, name], |writer| {
        let view = expect::<IfcObjectDefinition>(writer.model, object)?;
        let (own, standard) = (
            attachments(view.instance(), set),
            pset::in_schema(writer.model.schema(), set),
        );
        let mut kinds = Vec::from_iter(own.iter().map(|it| it.kind));
        if let Some(standard) = standard.filter(|_| own.is_empty()) {
            let is_of_quantities = standard.is_quantity_set();
            kinds.push(Some(if is_of_quantities {
                SetKind::Quantities
            } else {
                SetKind::Properties
            }));
        }
        // A predefined set without a name is read under the name of its entity.
        let schema = writer.model.schema();
        let of_sets = crate::any::IfcPropertySetDefinition::info(schema);
        if kinds.is_empty()
            && schema
                .entity(set)
                .zip(of_sets)
                .is_some_and(|(entity, of_sets)| entity.is_a(of_sets))
        {
            kinds.push(None);
        }
        let member = member.for_set(&kinds)?;
        let kind = member.kind();
        let precedent = Precedent {
            standard: standard.and_then(|it| it.member(name)).map(|it| it.kind()),
            current: view.property(set, name).map(|it| it.instance().id()),
        };

        let mut done = Vec::new();
        let is_open =
            |it: &Attachment, done: &[AnyId]| it.kind == Some(kind) && !done.contains(&it.set);
        let holder = |writer: &Writer<'_>, done: &[AnyId]| {
            writer.holder(object, [set, name], &|it| is_open(it, done))
        };
        let mut next = holder(writer, &done)?.or(own.into_iter().find(|it| is_open(it, &done)));
        if next.is_none() {
            let new = member
                .record(writer, precedent)?
                .write(writer, name, None, false)?;
            return writer.add_set(object, kind, set, new);
        }
        while let Some(attachment) = next {
            let attachment = writer.unshare(attachment, kind)?;
            let mut old = writer.members_named(attachment, name)?;
            let last = old.last().copied();
            let is_own = last.is_some_and(|id| writer.model.instance(id).is_ok_and(has_one_user));
            let new = member
                .record(writer, precedent.of(last))?
                .write(writer, name, last, is_own)?;
            writer
                .model
                .add_member(attachment.set, kind.members(), new)?;
            old.retain(|&it| it != new);
            writer.remove_members(attachment, kind, &old)?;
            done.push(attachment.set);
            next = holder(writer, &done)?;
        }
        Ok(())
    })
}

#[inline]
fn take(model: &mut Store, object: AnyId, [set, name]: [&str; 2]) -> Result<bool> {
    edit(model, object, [set, name], |writer| {
        let mut was_there = false;
        while let Some(attachment) = writer.holder(object, [set, name], &|_| true)?
            && let Some(kind) = attachment.kind
        {
            let attachment = writer.unshare(attachment, kind)?;
            let old = writer.members_named(attachment, name)?;
            writer.remove_members(attachment, kind, &old)?;
            if writer
                .model
                .instance(attachment.set)?
                .member_count(kind.members())
                == 0
            {
                writer.detach(attachment)?;
            }
            was_there = true;
        }
        Ok(was_there)
    })
}

impl Writer<'_> {
    /// The first wanted set of the object that has a member of that name.
    #[inline]
    fn holder(
        &self,
        object: AnyId,
        [set, name]: [&str; 2],
        is_wanted: &dyn Fn(&Attachment) -> bool,
    ) -> Result<Option<Attachment>> {
        for attachment in attachments(self.model.instance(object)?, set) {
            if is_wanted(&attachment) && !self.members_named(attachment, name)?.is_empty() {
                return Ok(Some(attachment));
            }
        }
        Ok(None)
    }

    #[inline]
    fn members_named(&self, attachment: Attachment, name: &str) -> Result<Vec<AnyId>> {
        let members = self.members(attachment)?.into_iter();
        Ok(members
            .filter(|&it| name_of(it) == Some(name))
            .map(AnyId::from)
            .collect())
    }

    #[inline]
    fn remove_members(
        &mut self,
        attachment: Attachment,
        kind: SetKind,
        members: &[AnyId],
    ) -> Result<()> {
        for &member in members {
            self.model
                .remove_member(attachment.set, kind.members(), member)?;
        }
        remove_unused(self.model, members)
    }
}
