//! Reading, editing, saving and structural validation, through the interface of `ifc-model`.

mod archives;
mod editing;
mod files;
mod fixing;
mod limits;
mod properties;
mod recovery;
mod saving;
mod structure;
mod support;
mod threads;
mod values;
