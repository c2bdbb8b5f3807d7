//! The outcome of a generation.

use std::collections::BTreeMap;

use crate::Diagnostics;

/// The source of one Rust module.
#[derive(Clone)]
pub struct Generated {
    pub(crate) schema_name: String,
    pub(crate) files: BTreeMap<String, String>,
    pub(crate) skipped_rules: Vec<String>,
    pub(crate) warnings: Diagnostics,
}

impl Generated {
    /// The name after `SCHEMA`.
    pub fn schema_name(&self) -> &str {
        &self.schema_name
    }

    /// The path and text of each file, sorted by path. Paths are relative to the module's folder,
    /// with `/` between their parts, and the root is `mod.rs`.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files
            .iter()
            .map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// What is doubtful in the schema but did not stop the generation.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// `Declaration.Label` of each rule that [`skip_faulty_rules`](crate::Generator::skip_faulty_rules)
    /// left unevaluated.
    pub fn skipped_rules(&self) -> impl Iterator<Item = &str> {
        self.skipped_rules.iter().map(String::as_str)
    }

    /// The whole module as one text, for `include!`.
    pub fn to_single_file(&self) -> String {
        // `include!` takes no inner attributes, so the root becomes a module of its own.
        let reason = r#"reason = "few programs use all of a schema""#;
        let mut text =
            format!("mod generated {{\n#![allow(dead_code, unused_imports, {reason})]\n");
        self.inline(&self.files["mod.rs"], "", &mut text);
        text + &format!("}}\n#[allow(unused_imports, {reason})]\npub use self::generated::*;\n")
    }

    /// Copies `source`, with the text of each `mod name;` in its place.
    fn inline(&self, source: &str, folder: &str, text: &mut String) {
        for line in source.lines() {
            let module = line.strip_suffix(';').and_then(|head| {
                let (visibility, name) = head.split_once("mod ")?;
                let file = [
                    format!("{folder}{name}.rs"),
                    format!("{folder}{name}/mod.rs"),
                ];
                let source = file.iter().find_map(|path| self.files.get(path))?;
                matches!(visibility, "" | "pub " | "pub(super) " | "pub(crate) ")
                    .then_some((head, name, source))
            });
            match module {
                Some((head, name, source)) => {
                    text.extend([head, " {\n"]);
                    self.inline(source, &format!("{folder}{name}/"), text);
                    text.push_str("}\n");
                }
                None => text.extend([line, "\n"]),
            }
        }
    }
}

impl std::fmt::Debug for Generated {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Generated")
            .field("schema_name", &self.schema_name)
            .field("files", &self.files.keys())
            .finish_non_exhaustive()
    }
}
