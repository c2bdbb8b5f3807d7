//! Stands in for ifcXML while the `xml` feature is off.

use express_runtime::family::Opening;

use crate::io::Encoded;
use crate::reflect::SchemaInfo;
use crate::{Error, ErrorKind, ReadOptions, Report, Result, Store};

pub(crate) fn open(_: &[u8], _: &ReadOptions, _: Option<SchemaInfo>) -> Result<Opening> {
    let message = "the input is XML or HTML; reading ifcXML needs the `xml` feature of ifc-model";
    Err(Error::new(ErrorKind::Format, message))
}

pub(crate) fn encode(_: &Store) -> Result<Encoded<'_>> {
    let message = "writing ifcXML needs the `xml` feature of ifc-model";
    Err(Error::new(ErrorKind::Format, message))
}

pub(crate) fn losses_of_reading(_: &Store) -> Report {
    Report::default()
}
