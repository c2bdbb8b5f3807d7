//! From EXPRESS names to Rust identifiers.

use std::collections::HashSet;

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// `name` in snake case, with an underscore after a keyword.
pub(crate) fn snake(name: &str) -> String {
    let name = starting_with_letter(name.to_snake_case(), "n");
    if KEYWORDS.contains(&name.as_str()) {
        name + "_"
    } else {
        name
    }
}

/// `name` in upper camel case, with an underscore after `Self`.
pub(crate) fn camel(name: &str) -> String {
    let mut result = String::new();
    for word in name.split('_') {
        // Without it `A_1_12` and `A_11_2` would be one name.
        if result.ends_with(|c: char| c.is_ascii_digit())
            && word.starts_with(|c: char| c.is_ascii_digit())
        {
            result.push('_');
        }
        result += &word.to_upper_camel_case();
    }
    let result = starting_with_letter(result, "N");
    if result == "Self" {
        result + "_"
    } else {
        result
    }
}

/// `name` in upper snake case.
pub(crate) fn shouty(name: &str) -> String {
    starting_with_letter(name.to_shouty_snake_case(), "N")
}

fn starting_with_letter(name: String, prefix: &str) -> String {
    if name.starts_with(char::is_alphabetic) {
        name
    } else {
        format!("{prefix}{name}")
    }
}

/// Hands out each identifier once.
#[derive(Clone, Default)]
pub(crate) struct Namespace(HashSet<String>);

impl Namespace {
    /// A namespace in which `reserved` are taken.
    pub fn reserving(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|&name| name.to_owned()).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Takes the name for the view of the type `owned`.
    pub fn claim_view(&mut self, owned: &str) -> String {
        let stem = owned.trim_end_matches('_');
        let suffix = if self.has(&format!("{stem}View")) {
            "Ref"
        } else {
            "View"
        };
        self.claim(format!("{stem}{suffix}"))
    }

    /// Takes `name`, or if that is gone the first free one of `name2`, `name3` and so on.
    pub fn claim(&mut self, name: String) -> String {
        let mut candidate = name.clone();
        let joint = if name.ends_with(|c: char| c.is_ascii_digit()) {
            "_"
        } else {
            ""
        };
        let mut number = 1;
        while !self.0.insert(candidate.clone()) {
            number += 1;
            candidate = format!("{name}{joint}{number}");
        }
        candidate
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_and_digits_stay_identifiers() {
        assert_eq!(snake("Type"), "type_");
        assert_eq!(camel("SELF"), "Self_");
        assert_eq!(camel("Axis2Placement3D"), "Axis2Placement3D");
        assert_eq!(camel("si_unit"), "SiUnit");
        assert_ne!(camel("A_1_12"), camel("A_11_2"));
    }

    #[test]
    fn a_name_is_handed_out_once() {
        let mut names = Namespace::reserving(&["a"]);
        let claimed = ["a", "a", "wr1", "wr1"].map(|name| names.claim(name.into()));
        assert_eq!(claimed, ["a2", "a3", "wr1", "wr1_2"]);
    }
}
