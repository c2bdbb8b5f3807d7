//! Refuses an edit that would break the schema, by validating the few instances that it concerns.

use super::Writer;
use super::writer::refusal;
pub(super) use crate::element::access::is;
use crate::{AnyId, CommonEntity, Error, ErrorKind, Finding, Result, Severity, Store};

/// The view of an instance that the caller of an edit named.
pub(super) fn expect<T: CommonEntity>(model: &Store, id: AnyId) -> Result<T::View<'_>> {
    let instance = model.instance(id)?;
    let message = || format!("{instance} is no {}", T::name());
    (instance.downcast::<T>()).ok_or_else(|| Error::new(ErrorKind::InvalidId, message()))
}

/// Puts what the edit was about in front of an error's message.
pub(super) fn about(subject: impl std::fmt::Display, error: &Error) -> Error {
    Error::new(error.kind(), format!("{subject}: {error}"))
}

impl Writer<'_> {
    /// Fails if a new instance has an error.
    pub(super) fn check(&self, id: impl Into<AnyId>) -> Result<()> {
        self.check_against(id.into(), &[])
    }

    /// Runs `edit`, and fails if the instance has an error afterwards that it did not have before.
    pub(super) fn checking(
        &mut self,
        id: AnyId,
        edit: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let before = self.model.instance(id)?.validate_locally();
        edit(self)?;
        self.check_against(id, before.findings())
    }

    #[inline]
    fn check_against(&self, id: AnyId, known: &[Finding]) -> Result<()> {
        let instance = self.model.instance(id)?;
        let report = instance.validate_locally();
        let is_known = |new: &Finding| {
            (known.iter()).any(|old| (&old.check, &old.attribute) == (&new.check, &new.attribute))
        };
        let mut errors = report.findings().iter();
        let Some(error) = errors.find(|it| it.severity == Severity::Error && !is_known(it)) else {
            return Ok(());
        };
        let (entity, check, message) = (instance.entity_name(), &error.check, &error.message);
        Err(refusal(format!(
            "the {entity} would fail the check {check}: {message}"
        )))
    }
}
