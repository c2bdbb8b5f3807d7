//! The Rust names of sets, members, enumerations and items.

use std::collections::BTreeMap;

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

/// What is the same in the spellings that releases have for one name: `AirFlow` and `AIR_FLOW`.
pub fn folded(name: &str) -> String {
    name.replace(['_', '-'], "").to_ascii_uppercase()
}

/// The module of a set or a complex property: `window_common` for `Pset_WindowCommon`.
pub fn module(name: &str) -> String {
    let stem = ["Pset_", "Qto_"]
        .iter()
        .find_map(|it| name.strip_prefix(it));
    let name = starting_with_letter(stem.unwrap_or(name).to_snake_case(), "n");
    let is_keyword = syn::parse_str::<syn::Ident>(&name).is_err();
    if is_keyword { name + "_" } else { name }
}

pub fn constant(name: &str) -> String {
    name.to_shouty_snake_case()
}

/// `ElementStatus` for `PEnum_ElementStatus`.
pub fn enumeration(name: &str) -> String {
    let stem = name.strip_prefix("PEnum_").unwrap_or(name);
    starting_with_letter(stem.to_upper_camel_case(), "N")
}

/// The variant for `item`: from the entry in `words` for all of it, or else for its parts.
pub fn variant(item: &str, words: &BTreeMap<String, String>) -> String {
    let entry = |word: &str| words.get(&word.to_ascii_uppercase()).cloned();
    let name = entry(item).unwrap_or_else(|| {
        let parts = item.split(['_', '-']);
        parts
            .map(|part| entry(part).unwrap_or_else(|| part.to_upper_camel_case()))
            .collect()
    });
    match starting_with_letter(name, "N") {
        name if name == "Self" => name + "_",
        name => name,
    }
}

fn starting_with_letter(name: String, prefix: &str) -> String {
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name
    } else {
        format!("{prefix}{name}")
    }
}
