//! The public signatures of each generated module, one on a line.
//!
//! They are what a reviewer reads in place of the generated code, and what a release must keep.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::Path;
use std::process::Command;

use quote::ToTokens;
use syn::{Fields, ImplItem, Item, Visibility};

use crate::project;

const GENERATED: &str = "ifc-model/src/generated";

/// Tokens as a person would space them, without the paths that only some files need.
fn text(tokens: &impl ToTokens) -> String {
    let mut text = tokens.to_token_stream().to_string();
    for (spaced, tight) in [
        (" :: ", "::"),
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ,", ","),
        (" :", ":"),
        ("& ", "&"),
        (" (", "("),
        (",)", ")"),
        (",>", ">"),
        ("super::", ""),
        ("express_runtime::", ""),
    ] {
        text = text.replace(spaced, tight);
    }
    text
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// The lines of one module. A struct's line gives only the fields that its supertype's lacks.
#[derive(Default)]
struct Outline {
    lines: Vec<String>,
    structs: Vec<(usize, String, Vec<String>)>,
    subtypes: Vec<(usize, String)>,
    /// The supertype that leads to its own, if one is named so, and the others.
    supertypes: HashMap<String, (Option<String>, Vec<String>)>,
}

impl Outline {
    fn of(module: &Path) -> Vec<String> {
        let mut outline = Self::default();
        for folder in ["entities", "types", "rules"] {
            let Ok(entries) = fs::read_dir(module.join(folder)) else {
                continue;
            };
            for path in BTreeSet::from_iter(entries.map(|entry| entry.unwrap().path())) {
                let stem = path.file_stem().unwrap().to_str().unwrap();
                if stem != "mod" {
                    let file = syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap();
                    file.items.iter().for_each(|item| outline.add(item, stem));
                }
            }
        }
        outline.finish()
    }

    fn add(&mut self, item: &Item, file: &str) {
        match item {
            Item::Struct(item) if is_public(&item.vis) => {
                let fields = item
                    .fields
                    .iter()
                    .filter(|it| is_public(&it.vis))
                    .map(|field| match &field.ident {
                        Some(name) => format!("{name}: {}", text(&field.ty)),
                        None => text(&field.ty),
                    });
                let fields = Vec::from_iter(fields);
                if matches!(item.fields, Fields::Named(_)) {
                    self.structs
                        .push((self.lines.len(), item.ident.to_string(), fields));
                    self.lines.push(String::new());
                } else if !fields.is_empty() {
                    self.lines
                        .push(format!("struct {}({})", item.ident, fields.join(", ")));
                }
            }
            Item::Enum(item) if is_public(&item.vis) => {
                let variants = item
                    .variants
                    .iter()
                    .map(|it| format!("{}{}", it.ident, text(&it.fields)));
                let variants = Vec::from_iter(variants).join(", ");
                self.lines
                    .push(format!("enum {} {{ {variants} }}", item.ident).replace("{  }", "{}"));
            }
            Item::Type(item) if is_public(&item.vis) => {
                self.lines
                    .push(format!("type {} = {}", item.ident, text(&item.ty)));
            }
            Item::Fn(item) if is_public(&item.vis) => {
                self.lines
                    .push(text(&item.sig).replacen("fn ", &format!("rules::{file}::"), 1));
            }
            Item::Impl(item) => self.add_impl(item),
            Item::Macro(call) if text(&call.mac.path).ends_with("impl_subtype") => {
                let arguments = text(&call.mac.tokens);
                let (name, supertypes) = arguments.split_once(", ").unwrap();
                let (first, others) = supertypes.split_once('[').unwrap_or((supertypes, ""));
                let names = |list: &str| {
                    let names = list.split([',', ' ', ']']).filter(|it| !it.is_empty());
                    Vec::from_iter(names.map(str::to_owned))
                };
                let named = (names(first).pop(), names(others));
                self.supertypes.insert(name.into(), named);
                self.subtypes.push((self.lines.len(), name.into()));
                self.lines.push(String::new());
            }
            _ => {}
        }
    }

    fn add_impl(&mut self, item: &syn::ItemImpl) {
        let owner = text(&item.self_ty).replace("<'m>", "");
        if let Some((path, _)) = &item.trait_ {
            if !text(path).starts_with("rt::") {
                self.lines.push(format!("impl {} for {owner}", text(path)));
            }
            return;
        }
        for member in &item.items {
            let line = match member {
                ImplItem::Fn(it) if is_public(&it.vis) => text(&it.sig).replacen("fn ", "", 1),
                ImplItem::Const(it) if is_public(&it.vis) => {
                    format!("{}: {}", it.ident, text(&it.ty))
                }
                _ => continue,
            };
            // Every view has the first, and every enumeration the second.
            if !line.starts_with("id(&self) -> Id<") && !line.starts_with("ALL:") {
                self.lines.push(format!("{owner}::{line}"));
            }
        }
    }

    fn supertypes_of(&self, name: &str) -> Vec<String> {
        let (first, mut all) = self.supertypes.get(name).cloned().unwrap_or_default();
        all.extend(first.clone());
        all.extend(first.iter().flat_map(|it| self.supertypes_of(it)));
        all
    }

    fn finish(mut self) -> Vec<String> {
        for (line, name) in &self.subtypes {
            let supertypes = self.supertypes_of(name).join(", ");
            self.lines[*line] = format!("{name} is a subtype of {supertypes}");
        }
        let fields: HashMap<_, _> = self
            .structs
            .iter()
            .map(|(_, name, fields)| (name, fields))
            .collect();
        for (line, name, own) in &self.structs {
            let supertypes = self.supertypes_of(name);
            let supertype = supertypes.first().filter(|it| own.starts_with(fields[it]));
            let inherited = supertype.map_or(0, |it| fields[it].len());
            let parts = supertype
                .map(|it| format!("..{it}"))
                .into_iter()
                .chain(own[inherited..].iter().cloned());
            self.lines[*line] = format!("struct {name} {{ {} }}", Vec::from_iter(parts).join(", "));
        }
        self.lines
    }
}

#[test]
fn public_signatures() {
    for module in ["any", "ifc2x3", "ifc4", "ifc4x3", "window_subset"] {
        let lines = Outline::of(&project(GENERATED).join(module));
        insta::assert_snapshot!(module, lines.join("\n"));
    }
}

#[test]
#[ignore = "needs the repository's history; .ci/run runs it"]
fn every_released_signature_is_still_there() {
    let releases = fs::read_to_string(project("tests/released/commits.txt")).unwrap();
    for commit in releases.lines() {
        let folder = tempfile::tempdir().unwrap();
        let archive = folder.path().join("generated.tar");
        let run =
            |command: &mut Command| assert!(command.status().unwrap().success(), "{command:?}");
        run(Command::new("git")
            .current_dir(project(""))
            .args(["archive", "-o"])
            .arg(&archive)
            .args([commit, GENERATED]));
        run(Command::new("tar")
            .current_dir(&folder)
            .arg("-xf")
            .arg(&archive));

        let mut compared = 0;
        for module in fs::read_dir(folder.path().join(GENERATED))
            .unwrap()
            .map(Result::unwrap)
        {
            let now =
                BTreeSet::from_iter(Outline::of(&project(GENERATED).join(module.file_name())));
            let then = Outline::of(&module.path());
            let lost = Vec::from_iter(then.iter().filter(|&line| !now.contains(line)));
            assert!(
                lost.is_empty(),
                "{:?} of {commit} had these: {lost:#?}",
                module.file_name()
            );
            compared += then.len();
        }
        println!("{compared} signatures of {commit} are still there");
        assert!(compared > 0);
    }
}
