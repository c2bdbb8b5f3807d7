//! ifcXML: which release a document is of, and which mapping a model is written by.

pub(crate) use express_runtime::family::xml::losses_of_reading;
use express_runtime::family::xml::{Document, Mapping, Transcript, Writer};
use express_runtime::family::{Opening, schema_override};

use crate::generated::{RELEASES, XML_MAPPINGS};
use crate::io::Encoded;
use crate::reflect::SchemaInfo;
use crate::{Error, ErrorKind, ReadOptions, Release, Result, Store};

const ROOT: &str = "ifcXML";
/// The roots of IFC2X3 and earlier.
const OLD_ROOTS: [&str; 2] = ["iso_10303_28", "uos"];

pub(crate) fn open(
    bytes: &[u8],
    options: &ReadOptions,
    wanted: Option<SchemaInfo>,
) -> Result<Opening> {
    let document = Document::new(bytes, options)?;
    let root = document.root();
    if !root.eq_ignore_ascii_case(ROOT) && !OLD_ROOTS.contains(&root) {
        let root = &root[..root.floor_char_boundary(80)];
        let message =
            format!("the input is XML or HTML, but not ifcXML: its root element is {root:?}");
        return Err(Error::new(ErrorKind::Format, message));
    }
    let by_address = schema_by_address(&document);
    // Revit writes IFC4 under the namespace of IFC2x2, and says so in `schema_name`.
    let by_name = document
        .schema_name()
        .filter(|name| name.parse::<Release>().is_ok());
    let by_name = by_name.map(str::to_ascii_uppercase);
    let release_of = |name: &String| name.parse::<Release>().ok();
    let stale = by_address.clone().filter(|it| {
        by_name
            .as_ref()
            .is_some_and(|name| release_of(name) != release_of(it))
    });
    let declared = if stale.is_some() {
        by_name
    } else {
        by_address.or(by_name)
    };
    let (schema, mut transcript) = match (wanted, schema_override(options).or(declared.as_deref()))
    {
        (Some(schema), name) if name.is_none() || Release::of(schema).is_none() => {
            (schema, document.transcribe(schema)?)
        }
        (_, Some(name)) => {
            let schema = Release::named_in_file(name)?.schema();
            (schema, document.transcribe(schema)?)
        }
        (_, None) => best_fit(&document)?,
    };
    if let (Some(stale), Some(declared), None) = (stale, &declared, schema_override(options)) {
        let message = format!(
            "the namespace is that of {stale}, but the document declares {declared}; it is read as {declared}"
        );
        transcript.note_on_root(crate::checks::SCHEMA_NAME, message);
    }
    let name = declared.unwrap_or_else(|| {
        let name = Release::of(schema).map_or(schema.name(), Release::identifier);
        if schema_override(options).is_none() {
            let message =
                format!("no namespace names a release of IFC; the file is read as {name}");
            transcript.note_on_root(crate::checks::SCHEMA_NAME, message);
        }
        name.to_owned()
    });
    // The header of the Part 21 original may have had another name for the same release.
    let original = transcript.schema_identifiers();
    let is_same = |other: &String| {
        other
            .parse::<Release>()
            .is_ok_and(|other| Some(other) == name.parse().ok())
    };
    let identifiers = if original.iter().any(is_same) {
        original.to_vec()
    } else {
        vec![name]
    };
    transcript.open(identifiers, options)
}

/// The name that a Part 21 header would give the schema of the document's namespace.
fn schema_by_address(document: &Document<'_>) -> Option<String> {
    document
        .namespace()
        .into_iter()
        .chain(document.hints())
        .find_map(|address| {
            let has_it = |(_, mapping): &&(&str, &Mapping)| mapping.namespaces.contains(&address);
            let known = XML_MAPPINGS.iter().find(has_it);
            let entry = known
                .and_then(|(feature, _)| RELEASES.iter().find(|entry| entry.feature == *feature));
            entry
                .map(|entry| entry.identifiers[0].to_owned())
                .or_else(|| version_in(address))
        })
}

/// Addresses spell a version as `IFC4`, `IFC2x3`, `IFC4_3` or `IFC4/3`.
fn version_in(address: &str) -> Option<String> {
    let upper = address.to_ascii_uppercase();
    let versions = upper.split("IFC").skip(1).filter_map(|rest| {
        let version = match *rest.as_bytes() {
            [
                major @ b'1'..=b'9',
                b'X' | b'_' | b'/' | b'.',
                minor @ b'1'..=b'9',
                ref after @ ..,
            ] if !after.first().is_some_and(u8::is_ascii_digit) => {
                format!("IFC{}X{}", char::from(major), char::from(minor))
            }
            [major @ b'1'..=b'9', ..] => format!("IFC{}", char::from(major)),
            _ => return None,
        };
        // The address may have the whole name, addendum and all.
        let mut names = RELEASES.iter().flat_map(|entry| entry.identifiers);
        let whole = names
            .find(|name| name.len() > version.len() && format!("IFC{rest}").starts_with(**name));
        Some(whole.map_or(version, |name| (*name).to_owned()))
    });
    versions.max_by_key(String::len)
}

/// The first release that has a place for all of the document, or else for most of it.
fn best_fit(document: &Document<'_>) -> Result<(SchemaInfo, Transcript)> {
    let is_old =
        |release: &Release| mapping(*release).is_some_and(|mapping| mapping.root.is_none());
    let mut releases = Vec::from_iter(Release::all());
    tiny_sort::stable::sort_by_key(&mut releases, |release| {
        is_old(release) != OLD_ROOTS.contains(&document.root())
    });
    let mut best: Option<(SchemaInfo, Transcript)> = None;
    for release in releases {
        let fewest = best
            .as_ref()
            .map_or(usize::MAX, |(_, transcript)| transcript.losses());
        if fewest == 0 {
            break;
        }
        let transcript = document.transcribe(release.schema())?;
        if transcript.losses() < fewest {
            best = Some((release.schema(), transcript));
        }
    }
    best.ok_or_else(|| {
        Error::new(
            ErrorKind::Schema,
            "every release is switched off in this build of ifc-model",
        )
    })
}

fn mapping(release: Release) -> Option<&'static Mapping> {
    let found = XML_MAPPINGS
        .iter()
        .find(|(feature, _)| *feature == release.name());
    found.map(|(_, mapping)| *mapping)
}

pub(crate) fn encode(store: &Store) -> Result<Encoded<'_>> {
    let writer = |release: Release| Writer::new(store, mapping(release)?, release.identifier());
    let writer = Release::of(store.schema())
        .and_then(writer)
        .ok_or_else(|| {
            let has_root = |feature: &str| {
                XML_MAPPINGS
                    .iter()
                    .any(|(it, mapping)| *it == feature && mapping.root.is_some())
            };
            let written = RELEASES.iter().filter(|entry| has_root(entry.feature));
            let message = format!(
                "{} cannot be written as ifcXML, only {}; save it as .ifc",
                store.schema().name(),
                Vec::from_iter(written.map(|entry| entry.identifiers[0])).join(" and ")
            );
            Error::new(ErrorKind::Format, message)
        })?;
    Ok(Encoded {
        losses: writer.losses(),
        write: Box::new(move |out| writer.write(out)),
    })
}
