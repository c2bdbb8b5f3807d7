//! What an upgrade gives: the new model, and an account of what was done to it.

use std::collections::BTreeMap;
use std::fmt;

use crate::any::IfcRoot;
use crate::{Error, ErrorKind, Finding, Instance, Model};

/// How many losses an error spells out.
const NAMED_LOSSES: usize = 10;

/// The account as it is kept during the upgrade.
#[derive(Default)]
pub(crate) struct Log {
    /// By the words of each kind of change, which are joined only once, at the end.
    changes: BTreeMap<Vec<&'static str>, usize>,
    pub losses: Vec<Note>,
    pub unmended: Vec<Note>,
    pub warnings: Vec<Note>,
}

impl Log {
    /// Counts one change of the kind that the words describe.
    pub fn count(&mut self, words: &[&'static str]) {
        match self.changes.get_mut(words) {
            Some(count) => *count += 1,
            None => drop(self.changes.insert(words.to_vec(), 1)),
        }
    }
}

/// An upgraded model, with an account of the upgrade.
#[derive(Debug)]
pub struct Upgraded {
    model: Model,
    changes: BTreeMap<String, usize>,
    losses: Vec<Note>,
    unmended: Vec<Note>,
    warnings: Vec<Note>,
}

impl Upgraded {
    pub(super) fn new(model: Model, log: Log) -> Self {
        let sorted = |mut notes: Vec<Note>| {
            tiny_sort::stable::sort_by_key(&mut notes, |note| note.instance);
            notes.dedup();
            notes
        };
        let changes = log.changes.into_iter();
        Self {
            model,
            changes: changes
                .map(|(words, count)| (words.concat(), count))
                .collect(),
            losses: sorted(log.losses),
            unmended: sorted(log.unmended),
            warnings: sorted(log.warnings),
        }
    }

    /// The new model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The new model, without the account.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// How often each kind of change was made, such as `IfcWindowStyle became IfcWindowType`.
    pub fn changes(&self) -> &BTreeMap<String, usize> {
        &self.changes
    }

    /// The instances and values that the new model lacks. There are none unless the upgrade was
    /// [lossy](super::UpgradeOptions::lossy).
    pub fn losses(&self) -> &[Note] {
        &self.losses
    }

    /// The errors that are left for you to fix: rules of the new release that the data breaks, and
    /// text that could not be read, which was copied as it is. A rule that the source broke
    /// already is not listed.
    pub fn unmended(&self) -> &[Note] {
        &self.unmended
    }

    /// What else is worth a look, such as a value that was wrong in the source already, or a
    /// standard property that the new release no longer defines.
    pub fn warnings(&self) -> &[Note] {
        &self.warnings
    }

    pub(super) fn refusal(&self) -> Error {
        let release = self.model.schema().name();
        let mut message =
            format!("only a lossy upgrade to {release} is possible; it would lose this:");
        let named = self.losses.iter().take(NAMED_LOSSES);
        let others = self.losses.len() - named.len();
        message.extend(named.map(|loss| format!("\n  {loss}")));
        if others > 0 {
            message += &format!("\n  and {others} more");
        }
        Error::new(ErrorKind::Lossy, message)
    }
}

/// A remark on one instance, or on the model as a whole.
///
/// `Display` gives one line, with any control characters of the file's text escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Note {
    /// The number of the instance, which is the same in both models.
    pub instance: Option<u64>,
    /// The instance's entity.
    pub entity: Option<String>,
    /// The instance's GlobalId.
    pub global_id: Option<String>,
    /// The [check](Finding::check) of validation that finds the fault, if one does.
    pub check: Option<String>,
    /// What happened, or what is wrong.
    pub message: String,
}

impl Note {
    pub(super) fn on(instance: Instance<'_>, message: String) -> Self {
        let global_id = instance.get(IfcRoot::GLOBAL_ID).and_then(|it| it.as_text());
        Self {
            instance: Some(instance.number()),
            entity: Some(instance.entity_name().to_owned()),
            global_id: global_id.map(str::to_owned),
            check: None,
            message,
        }
    }

    pub(super) fn of_finding(finding: &Finding) -> Self {
        Self {
            instance: finding.instance,
            entity: finding.entity.clone(),
            global_id: finding.global_id.clone(),
            check: Some(finding.check.clone()),
            message: finding.message.clone(),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.instance.map(|number| format!("#{number}"));
        let check = self.check.as_ref().map(|check| format!("[{check}]"));
        let words = [&number, &self.entity, &self.global_id, &check];
        let subject = Vec::from_iter(words.into_iter().flatten().map(String::as_str)).join(" ");
        let line = format!("{subject}: {}", self.message);
        express_runtime::family::Printable(&line).fmt(f)
    }
}
