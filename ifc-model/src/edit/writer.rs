//! Adds instances within a transaction, with the GlobalId and the owner history that they need.

use std::time::{SystemTime, UNIX_EPOCH};

use express_runtime::family::by_identifier;

use crate::any::{
    IfcApplication, IfcChangeActionEnum, IfcObjectDefinition, IfcOrganization, IfcOwnerHistory,
    IfcPerson, IfcPersonAndOrganization, IfcProject, IfcProjectView, IfcRoot,
};
use crate::element::Units;
use crate::{
    AnyId, CommonEntity, Draft, Error, ErrorKind, Guid, Id, Instance, Result, Store, SubtypeOf,
};

/// How this library names itself in the files that it writes.
pub(super) const APPLICATION: &str = "ifc-model";
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) struct Writer<'a> {
    pub model: &'a mut Store,
    near: Option<AnyId>,
    units: Option<Units>,
    /// The outer `None` means that it was not looked for yet.
    owner_history: Option<Option<Id<IfcOwnerHistory>>>,
    /// Without one, GlobalIds are random.
    seed: Option<u128>,
}

impl Writer<'_> {
    /// Runs `write`, and undoes all that it did if it fails.
    pub fn run<T>(
        model: &mut Store,
        write: impl FnOnce(&mut Writer<'_>) -> Result<T>,
    ) -> Result<T> {
        model.transaction(|model| {
            write(&mut Writer {
                model,
                near: None,
                units: None,
                owner_history: None,
                seed: None,
            })
        })
    }

    /// Names the object that the edit is about. The project, its units and the owner history are
    /// found from there, which saves a search of the model.
    pub fn near(&mut self, object: impl Into<AnyId>) {
        (self.near, self.units) = (Some(object.into()), None);
    }

    #[inline]
    fn nearby(&self) -> Option<Instance<'_>> {
        self.model.instance(self.near?).ok()
    }

    #[inline]
    pub fn units(&mut self) -> &Units {
        let units = self.units.take().unwrap_or_else(|| match self.nearby() {
            Some(object) => Units::at(object),
            None => Units::of(self.model),
        });
        self.units.insert(units)
    }

    #[inline]
    pub fn project(&self) -> Result<IfcProjectView<'_>> {
        let object = (self.nearby()).and_then(|it| it.downcast::<IfcObjectDefinition>());
        let above = object.and_then(|it| it.ancestors().find_map(|it| it.downcast::<IfcProject>()));
        let project = above.or_else(|| self.model.all::<IfcProject>().next());
        project.ok_or_else(|| refusal(format!("the model has no {}", IfcProject::name())))
    }

    pub fn add<T: CommonEntity>(&mut self, draft: Draft<T>) -> Result<Id<T>> {
        self.model.add(draft)
    }

    /// Adds an object, a relationship or a set, with the next GlobalId.
    pub fn add_root<T: CommonEntity + SubtypeOf<IfcRoot>>(
        &mut self,
        draft: Draft<T>,
    ) -> Result<Id<T>> {
        let guid = self.guid();
        self.add_root_as(guid, draft)
    }

    pub fn add_root_as<T: CommonEntity + SubtypeOf<IfcRoot>>(
        &mut self,
        guid: Guid,
        draft: Draft<T>,
    ) -> Result<Id<T>> {
        let draft = draft.with(IfcRoot::GLOBAL_ID, guid.to_string());
        let history = self.owner_history()?;
        self.model.add(draft.with(IfcRoot::OWNER_HISTORY, history))
    }

    /// The given GlobalId, or a random one. Those that [`guid`](Self::guid) gives next follow from
    /// a given one, so that the same calls write the same file.
    #[inline]
    pub fn seed(&mut self, given: Option<Guid>) -> Guid {
        self.seed = given.map(u128::from);
        given.unwrap_or_else(Guid::random)
    }

    /// A GlobalId that the model does not have yet. One that follows from a seed is a version 8 UUID.
    #[inline]
    pub fn guid(&mut self) -> Guid {
        const MULTIPLIER: u128 = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
        const VERSION_AND_VARIANT: (u128, u128) = (0xF << 76 | 0b11 << 62, 8 << 76 | 0b10 << 62);
        let Some(seed) = &mut self.seed else {
            return Guid::random();
        };
        loop {
            for _ in 0..3 {
                *seed = (*seed ^ *seed >> 61)
                    .wrapping_mul(MULTIPLIER)
                    .wrapping_add(1);
            }
            let (mask, bits) = VERSION_AND_VARIANT;
            let guid = Guid::from(*seed & !mask | bits);
            if by_identifier(self.model, &guid.to_string()).is_none() {
                return guid;
            }
        }
    }

    /// The owner history for new instances, if the release requires one.
    #[inline]
    pub fn owner_history(&mut self) -> Result<Option<Id<IfcOwnerHistory>>> {
        if let Some(known) = self.owner_history {
            return Ok(known);
        }
        let nearby = self.nearby().and_then(|it| it.downcast::<IfcRoot>());
        let declared = match nearby {
            Some(root) => root.attribute(IfcRoot::OWNER_HISTORY),
            None => IfcRoot::info(self.model.schema())
                .and_then(|root| root.attribute(IfcRoot::OWNER_HISTORY.name())),
        };
        let history = if declared.is_none_or(|it| it.is_optional()) {
            None
        } else {
            let known = nearby.and_then(|root| root.owner_history());
            let known = known.or_else(|| self.model.all::<IfcOwnerHistory>().next());
            Some(match known.map(|it| it.id()) {
                Some(known) => known,
                None => self.add_owner_history()?,
            })
        };
        Ok(*self.owner_history.insert(history))
    }

    #[inline]
    fn add_owner_history(&mut self) -> Result<Id<IfcOwnerHistory>> {
        const UNKNOWN: &str = "Unknown";
        let person = self.add(Draft::<IfcPerson>::new().with(IfcPerson::FAMILY_NAME, UNKNOWN))?;
        let organization = Draft::<IfcOrganization>::new().with(IfcOrganization::NAME, UNKNOWN);
        let organization = self.add(organization)?;
        let user = Draft::<IfcPersonAndOrganization>::new()
            .with(IfcPersonAndOrganization::THE_PERSON, person)
            .with(IfcPersonAndOrganization::THE_ORGANIZATION, organization);
        let user = self.add(user)?;
        // No two applications may have the same identifier.
        let known = (self.model.all::<IfcApplication>()).find(|it| {
            it.application_identifier()
                .is_ok_and(|it| it == APPLICATION)
        });
        let application = match known.map(|it| it.id()) {
            Some(known) => known,
            None => {
                let developer =
                    Draft::<IfcOrganization>::new().with(IfcOrganization::NAME, APPLICATION);
                let application = Draft::<IfcApplication>::new()
                    .with(IfcApplication::APPLICATION_DEVELOPER, self.add(developer)?)
                    .with(IfcApplication::VERSION, VERSION)
                    .with(IfcApplication::APPLICATION_FULL_NAME, APPLICATION)
                    .with(IfcApplication::APPLICATION_IDENTIFIER, APPLICATION);
                self.add(application)?
            }
        };
        let now = SystemTime::now().duration_since(UNIX_EPOCH);
        let history = Draft::<IfcOwnerHistory>::new()
            .with(IfcOwnerHistory::OWNING_USER, user)
            .with(IfcOwnerHistory::OWNING_APPLICATION, application)
            .with(
                IfcOwnerHistory::CHANGE_ACTION,
                IfcChangeActionEnum::NoChange,
            )
            .with(
                IfcOwnerHistory::CREATION_DATE,
                now.map_or(0, |it| it.as_secs() as i64),
            );
        self.add(history)
    }
}

/// The error of an edit that cannot be done as it was asked for.
pub(super) fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidValue, message)
}
