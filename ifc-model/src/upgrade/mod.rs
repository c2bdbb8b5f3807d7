//! Upgrades a model to a later release of IFC.
//!
//! ```no_run
//! use ifc_model::Release;
//!
//! let model = ifc_model::open("house.ifc")?;
//! let upgraded = model.upgrade("ifc4x3".parse::<Release>()?)?;
//! for note in upgraded.unmended() {
//!     println!("{note}");
//! }
//! upgraded.model().save("house-4x3.ifc")?;
//! # Ok::<(), ifc_model::Error>(())
//! ```
//!
//! Instances keep their numbers, their order and their GlobalIds, and a record that needs no change
//! keeps its text. A value that the new release has no attribute for goes into a property set of its
//! object. What cannot be kept at all is a loss, which [`Model::upgrade`] refuses.

// An upgrade has five stages, each in a module of its own:
// 1. `general` applies the generated `mapping` to every instance.
// 2. The `conversions` that the mapping names deal with what needs thought.
// 3. The `fixes` make the data obey rules that the old release did not have.
// 4. `leftovers` and `removal` keep or report whatever still has no place.
// 5. `verify` reads and validates the result.

/// The names and values of attributes, for `Upgrade::add` and `Upgrade::set`.
macro_rules! fields {
    ($($attribute:expr => $value:expr),* $(,)?) => {
        vec![$(($attribute.name(), $crate::OwnedValue::from($value))),*]
    };
}

pub(crate) mod conversions;
mod fit;
mod fixes;
mod form;
mod general;
#[rustfmt::skip]
#[path = "../generated/upgrade/mod.rs"]
mod generated;
mod leftovers;
pub(crate) mod mapping;
mod outcome;
mod plan;
mod property;
mod read;
mod removal;
mod verify;
mod work;

pub use outcome::{Note, Upgraded};

use crate::{Error, ErrorKind, Header, Model, Release, Result, Store};
use generated::MAPPINGS;
use work::Upgrade;

/// How to upgrade.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct UpgradeOptions {
    lossy: bool,
}

impl UpgradeOptions {
    /// The defaults, which refuse to lose anything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to upgrade although the new release cannot hold everything. [`Upgraded::losses`] then
    /// lists what was left out.
    pub fn lossy(self, lossy: bool) -> Self {
        Self { lossy }
    }
}

impl<S> Model<S> {
    /// A copy of the model in a later release. This model is not changed.
    ///
    /// With the model's own release, it only replaces the deprecated entities that have a successor.
    ///
    /// # Errors
    ///
    /// If the release is earlier than the model's, or cannot hold all that the model has.
    pub fn upgrade(&self, release: Release) -> Result<Upgraded> {
        self.upgrade_with(release, &UpgradeOptions::new())
    }

    /// Like [`upgrade`](Self::upgrade), with options.
    ///
    /// # Errors
    ///
    /// As for `upgrade`, and as the options say.
    pub fn upgrade_with(&self, release: Release, options: &UpgradeOptions) -> Result<Upgraded> {
        let (store, log) = upgrade(self, release)?;
        let container = self.container.for_changed_model();
        let upgraded = Upgraded::new(Model::from_parts(store, container), log);
        if options.lossy || upgraded.losses().is_empty() {
            Ok(upgraded)
        } else {
            Err(upgraded.refusal())
        }
    }
}

fn upgrade(source: &Store, to: Release) -> Result<(Store, outcome::Log)> {
    let refuse = |message: String| Error::new(ErrorKind::Schema, message);
    let name = source.schema().name();
    let from = Release::of(source.schema()).ok_or_else(|| {
        refuse(format!(
            "{name} is not a release of IFC, so it cannot be upgraded"
        ))
    })?;
    let mapping = (MAPPINGS.iter()).find(|it| it.from == name && it.to == to.schema().name());
    let mapping = mapping.ok_or_else(|| {
        let is_later = (MAPPINGS.iter()).any(|it| it.to == name && it.from == to.schema().name());
        refuse(if is_later {
            format!("the model is {from}, which is later than {to}; a model can be upgraded but not downgraded")
        } else {
            format!("there is no upgrade from {from} to {to}")
        })
    })?;
    let mut upgrade = Upgrade::new(source, from, to, mapping);
    upgrade.apply_general_rules();
    for conversion in mapping.conversions {
        conversion(&mut upgrade);
    }
    if from != to {
        fixes::apply(&mut upgrade);
    }
    upgrade.place_leftovers();
    upgrade.lose_instances_without_successor();
    let mut store = upgrade.load_and_verify()?;
    store.edit_header(|header| {
        if header.schema_identifiers != [to.identifier()] {
            header.schema_identifiers = vec![to.identifier().to_owned()];
        }
        if from != to {
            drop_view_definition(header);
        }
    });
    Ok((store, upgrade.into_log()))
}

/// A view definition belongs to one release, and nothing has checked the new model against another.
fn drop_view_definition(header: &mut Header) {
    const KEYWORD: &str = "viewdefinition";
    // Exporters spread the list in brackets over several strings.
    let mut is_open = false;
    header.description.retain_mut(|text| {
        let Some(start) =
            (is_open.then_some(0)).or_else(|| text.to_ascii_lowercase().find(KEYWORD))
        else {
            return true;
        };
        let end = text[start..].find(']').map(|at| start + at + 1);
        is_open = end.is_none() && (is_open || text[start..].contains('['));
        text.replace_range(start..end.unwrap_or(text.len()), "");
        *text = text.trim_matches([' ', ',', ';']).to_owned();
        !text.is_empty()
    });
}
