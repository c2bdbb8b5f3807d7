//! Writes a module of typed keys for each set, and the enums, for all releases at once.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};

use super::model::{DataType, Kind, Member, Release, Set};
use super::names;
use super::text::{filled, header, listed, runs};
use crate::tree::Files;

/// The modules that `ifc_model::pset` has beside those of the sets.
const RESERVED: [&str; 6] = [
    "applies",
    "definition",
    "enums",
    "generated",
    "table",
    "typed",
];
const SET_NAME: &str = "SET_NAME";

/// One thing as each release has it, oldest first.
type Versions<'a, T> = Vec<(&'a Release, &'a T)>;

/// The files of the folder `keys`.
pub fn files(releases: &[Release]) -> Result<Files> {
    let mut sets: BTreeMap<&str, Versions<Set>> = BTreeMap::new();
    for release in releases {
        for set in &release.sets {
            sets.entry(&set.name).or_default().push((release, set));
        }
    }
    let (mut files, mut enums) = (Files::new(), Enums::default());
    let mut modules = BTreeSet::new();
    for (name, versions) in &sets {
        let module = names::module(name);
        ensure!(
            !RESERVED.contains(&module.as_str()) && modules.insert(module.clone()),
            "{name} would get the module `{module}`, which is taken"
        );
        files.insert(
            format!("{module}.rs"),
            set_file(name, versions, &mut enums)?,
        );
    }
    let modules = String::from_iter(modules.iter().map(|it| format!("pub mod {it};\n")));
    let root = format!("{}\npub mod enums;\n\n{modules}", header(releases));
    files.insert("mod.rs".into(), root);
    files.insert("enums.rs".into(), enums.file(releases)?);
    Ok(files)
}

fn set_file<'a>(name: &str, versions: &Versions<'a, Set>, enums: &mut Enums<'a>) -> Result<String> {
    let noun = if name.starts_with("Qto_") {
        "quantity"
    } else {
        "property"
    };
    let mut text = header(versions.iter().map(|(release, _)| *release));
    text += &format!("\n//! The {noun} set `{name}`.\n//!\n");
    let applicability = versions
        .iter()
        .map(|(release, set)| (&*release.label, &set.applicability));
    for (labels, entries) in runs(applicability) {
        let entries = listed(entries.iter().map(|it| format!("`{it}`")));
        let sentence = format!("In {} it applies to {entries}.", listed(labels));
        text += &filled("//! ", sentence.split(' '));
    }
    let members = versions
        .iter()
        .map(|(release, set)| (*release, &*set.members));
    let mut module = Module {
        set: name,
        complex: None,
        imports: BTreeSet::new(),
        taken: BTreeSet::from([SET_NAME.to_owned()]),
    };
    let keys = module.keys(members.collect(), enums)?;
    Ok(format!(
        "{text}\n{}\n/// The name of the set in a file.\npub const {SET_NAME}: &str = {name:?};\n{keys}",
        module.imports()
    ))
}

/// The module of a set, or of a complex property in it.
struct Module<'s> {
    set: &'s str,
    complex: Option<&'s str>,
    imports: BTreeSet<String>,
    taken: BTreeSet<String>,
}

impl Module<'_> {
    fn imports(&self) -> String {
        self.imports
            .iter()
            .map(|it| format!("use {it};\n"))
            .collect()
    }

    fn claim(&mut self, name: &str) -> Result<()> {
        let is_free = self.taken.insert(name.to_owned());
        ensure!(
            is_free,
            "two members of {} would be named `{name}`",
            self.set
        );
        Ok(())
    }

    /// The newest release gives the order and the names. Where an older one has a member of another
    /// Rust type or unit, that gets a key of its own, with the release in its name.
    fn keys<'a>(
        &mut self,
        lists: Vec<(&'a Release, &'a [Member])>,
        enums: &mut Enums<'a>,
    ) -> Result<String> {
        let mut members: Vec<Versions<Member>> = Vec::new();
        for (release, list) in lists.into_iter().rev() {
            for member in list {
                let mut known = members.iter_mut();
                match known.find(|it| it[0].1.name.eq_ignore_ascii_case(&member.name)) {
                    Some(versions) => versions.insert(0, (release, member)),
                    None => members.push(vec![(release, member)]),
                }
            }
        }
        let mut text = String::new();
        for versions in members {
            let mut forms: Vec<Versions<Member>> = Vec::new();
            for version in versions.into_iter().rev() {
                match forms
                    .iter_mut()
                    .find(|it| same_form(&it[0].1.kind, &version.1.kind))
                {
                    Some(form) => form.insert(0, version),
                    None => forms.push(vec![version]),
                }
            }
            for (index, form) in forms.iter().enumerate() {
                let (release, newest) = form[form.len() - 1];
                let suffix = if index == 0 {
                    String::new()
                } else {
                    format!("_{}", release.module)
                };
                text += "\n";
                text += &documentation(form);
                text += &match newest.kind {
                    Kind::Complex(..) => self.complex(form, &suffix, enums)?,
                    _ => self.key(form, &suffix, forms.len() > 1, enums)?,
                };
            }
        }
        Ok(text)
    }

    fn key<'a>(
        &mut self,
        form: &Versions<'a, Member>,
        suffix: &str,
        is_one_of_several: bool,
        enums: &mut Enums<'a>,
    ) -> Result<String> {
        let newest = form[form.len() - 1].1;
        let constant = names::constant(&newest.name) + &suffix.to_ascii_uppercase();
        self.claim(&constant)?;
        let ty = match &newest.kind {
            Kind::Single(ty) | Kind::Quantity(_, ty) => self.scalar(ty).to_owned(),
            Kind::Bounded(ty) => {
                format!("{}<{}>", self.import("pset::", "Bounded"), self.scalar(ty))
            }
            Kind::List(ty) => format!("Vec<{}>", self.scalar(ty)),
            Kind::Table(from, to) => format!("Vec<({}, {})>", self.scalar(from), self.scalar(to)),
            Kind::Enumerated(enumeration) => {
                let name = enums.add(&enumeration.name, form);
                self.import("pset::enums::", &name).to_owned()
            }
            Kind::Reference(_) | Kind::Complex(..) => self.import("", "AnyId").to_owned(),
        };
        let mut value = format!(
            "{}::new({SET_NAME}, {:?})",
            self.import("pset::", "Key"),
            newest.name
        );
        if let Some(complex) = self.complex {
            value += &format!(".inside({complex:?})");
        }
        if is_one_of_several {
            let modules = Vec::from_iter(form.iter().map(|(release, _)| &release.module));
            value += &format!(".only_in(&{modules:?})");
        }
        let head = format!("pub const {constant}: Key<{ty}> =");
        let joint = if head.len() + value.len() + 2 > 96 {
            "\n    "
        } else {
            " "
        };
        Ok(format!("{head}{joint}{value};\n"))
    }

    fn complex<'a>(
        &mut self,
        form: &Versions<'a, Member>,
        suffix: &str,
        enums: &mut Enums<'a>,
    ) -> Result<String> {
        let newest = form[form.len() - 1].1;
        let name = names::module(&newest.name) + suffix;
        self.claim(&name)?;
        let parts = form
            .iter()
            .filter_map(|(release, member)| match &member.kind {
                Kind::Complex(_, parts) => Some((*release, parts.as_slice())),
                _ => None,
            });
        let mut inner = Module {
            set: self.set,
            complex: Some(&newest.name),
            imports: BTreeSet::from([format!("super::{SET_NAME}")]),
            taken: BTreeSet::from([SET_NAME.to_owned()]),
        };
        let keys = inner.keys(parts.collect(), enums)?;
        let body = inner.imports() + &keys;
        let indented = body
            .lines()
            .map(|line| format!("    {line}").trim_end().to_owned() + "\n");
        Ok(format!(
            "pub mod {name} {{\n{}}}\n",
            String::from_iter(indented)
        ))
    }

    fn scalar(&mut self, ty: &DataType) -> &'static str {
        match ty.rust {
            "Logical" => self.import("", ty.rust),
            "PropertyValue" => self.import("element::", ty.rust),
            other => other,
        }
    }

    fn import<'n>(&mut self, path: &str, name: &'n str) -> &'n str {
        self.imports.insert(format!("crate::{path}{name}"));
        name
    }
}

/// Whether one key can serve for both.
fn same_form(a: &Kind, b: &Kind) -> bool {
    let same = |a: &DataType, b: &DataType| a.rust == b.rust && a.measure == b.measure;
    match (a, b) {
        (Kind::Single(a), Kind::Single(b))
        | (Kind::Bounded(a), Kind::Bounded(b))
        | (Kind::List(a), Kind::List(b))
        | (Kind::Quantity(_, a), Kind::Quantity(_, b)) => same(a, b),
        (Kind::Table(a, x), Kind::Table(b, y)) => same(a, b) && same(x, y),
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    }
}

fn documentation(form: &Versions<Member>) -> String {
    let facts = form.iter().map(|(release, member)| {
        (
            &*release.label,
            format!("`{}` is {}", member.name, member.kind),
        )
    });
    let sentence = |(labels, fact)| {
        filled(
            "/// ",
            format!("In {}, {fact}.", listed::<&str>(labels)).split(' '),
        )
    };
    runs(facts).into_iter().map(sentence).collect()
}

/// The enums by their Rust names. Each has the items of every property and release that uses it.
#[derive(Default)]
struct Enums<'a>(BTreeMap<String, Enum<'a>>);

struct Enum<'a> {
    name: &'a str,
    /// In the spelling of the newest release that has them, with the labels of all that do.
    items: Vec<(&'a str, BTreeSet<&'a str>)>,
}

impl<'a> Enums<'a> {
    fn add(&mut self, name: &'a str, form: &Versions<'a, Member>) -> String {
        let rust = names::enumeration(name);
        let entry = self.0.entry(rust.clone());
        let items = &mut entry
            .or_insert(Enum {
                name,
                items: Vec::new(),
            })
            .items;
        for (release, member) in form.iter().rev() {
            let Kind::Enumerated(enumeration) = &member.kind else {
                continue;
            };
            for item in &enumeration.items {
                let folded = names::folded(item);
                match items
                    .iter_mut()
                    .find(|(known, _)| names::folded(known) == folded)
                {
                    Some((_, labels)) => drop(labels.insert(&release.label)),
                    None => items.push((item, BTreeSet::from([&*release.label]))),
                }
            }
        }
        rust
    }

    fn file(&self, releases: &[Release]) -> Result<String> {
        let words = BTreeMap::from_iter(releases.iter().flat_map(|it| it.words.clone()));
        let in_order = |labels: &BTreeSet<&str>| {
            listed(
                releases
                    .iter()
                    .map(|it| &*it.label)
                    .filter(|it| labels.contains(it)),
            )
        };
        let mut text = header(releases);
        text += "\n//! The values of enumerated properties.\n";
        if !self.0.is_empty() {
            text += "\nuse crate::pset::typed::enumeration;\n";
        }
        for (rust, Enum { name, items }) in &self.0 {
            let all = BTreeSet::from_iter(items.iter().flat_map(|(_, it)| it).copied());
            text += &format!(
                "\nenumeration! {{\n    /// `{name}`, in {}.\n    {rust} {{\n",
                in_order(&all)
            );
            let mut taken = BTreeSet::new();
            for (item, labels) in items {
                let variant = names::variant(item, &words);
                ensure!(
                    taken.insert(variant.clone()),
                    "two items of {name} would be `{variant}`"
                );
                if *labels != all {
                    text += &format!("        /// Only in {}.\n", in_order(labels));
                }
                text += &format!("        {variant} = {item:?},\n");
            }
            text += "    }\n}\n";
        }
        Ok(text)
    }
}
