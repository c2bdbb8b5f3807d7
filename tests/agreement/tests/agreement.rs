//! For every instance and attribute of many models, `any` gives what the untyped access gives.
//!
//! The models are our samples, and those under `$IFC_SHARED/corpus` if that is set.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use ifc_model::any::*;
use ifc_model::reflect::AttributeRole;
use ifc_model::{BinaryView, Instance, Inverse, List, Logical, ValidateOptions, Value};

/// A value with nothing that differs between typed and untyped access.
#[derive(Debug, PartialEq)]
enum Plain {
    Nothing,
    Number(f64),
    Logical(Logical),
    /// A string, a binary's digits or an item.
    Text(String),
    Instance(u64),
    /// An instance that a formula constructed.
    Constructed(String),
    List(Vec<Plain>),
    Tagged(String, Box<Plain>),
}

impl Plain {
    fn of(value: Value<'_>) -> Self {
        match value {
            Value::Unset => Self::Nothing,
            Value::Integer(_) | Value::Real(_) => Self::Number(value.as_real().unwrap()),
            Value::Logical(logical) => Self::Logical(logical),
            Value::Binary(digits) => Self::Text(digits.to_ascii_uppercase()),
            // The one item that a release renamed.
            Value::Enumeration("COMISSIONINGENGINEER") => {
                Self::Text("COMMISSIONINGENGINEER".into())
            }
            Value::Text(text) | Value::Enumeration(text) => Self::Text(text.into()),
            Value::Reference(it) if it.number() == 0 => Self::Constructed(format!("{it:?}")),
            Value::Reference(instance) => Self::Instance(instance.number()),
            Value::List(members) => Self::List(members.iter().map(Self::of).collect()),
            Value::Typed(typed) => {
                Self::Tagged(typed.type_name().into(), Box::new(Self::of(typed.value())))
            }
            other => Self::Text(format!("no value: {other}")),
        }
    }

    /// A `SELECT` of `any` may name the type of a value that a release declares directly.
    fn agrees_with(&self, untyped: &Self) -> bool {
        match (self, untyped) {
            (Self::List(ours), Self::List(theirs)) => {
                ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a.agrees_with(b))
            }
            (Self::Tagged(a, ours), Self::Tagged(b, theirs)) => a == b && ours.agrees_with(theirs),
            (Self::Tagged(_, ours), _) => ours.agrees_with(untyped),
            _ => self == untyped,
        }
    }
}

trait ToPlain {
    fn plain(self) -> Plain;
}

macro_rules! to_plain {
    ($([$($generics:tt)*] $ty:ty: $it:ident => $plain:expr;)*) => {$(
        impl<$($generics)*> ToPlain for $ty {
            fn plain(self) -> Plain {
                let $it = self;
                $plain
            }
        }
    )*};
}

to_plain! {
    [] i64: it => Plain::Number(it as f64);
    [] f64: it => Plain::Number(it);
    [] bool: it => Plain::Logical(it.into());
    [] Logical: it => Plain::Logical(it);
    [] &str: it => Plain::Text(it.into());
    [] BinaryView<'_>: it => Plain::Text(it.to_string());
    [] Value<'_>: it => Plain::of(it);
    [T: ToPlain] Option<T>: it => it.map_or(Plain::Nothing, T::plain);
    [T: ToPlain] ifc_model::Result<T>: it => it.ok().plain();
}

impl<T> ToPlain for List<'_, T>
where
    Self: IntoIterator<Item: ToPlain>,
{
    fn plain(self) -> Plain {
        Plain::List(self.into_iter().map(ToPlain::plain).collect())
    }
}

impl<T> ToPlain for Inverse<'_, T>
where
    Self: Iterator<Item: ToPlain>,
{
    fn plain(self) -> Plain {
        Plain::List(self.map(ToPlain::plain).collect())
    }
}

macro_rules! views {
    ($view:ident) => {
        to_plain!([] $view<'_>: it => Plain::of(Value::Reference(it.instance())););
    };
}

macro_rules! enumerations {
    ($name:ty) => {
        to_plain!([] $name: it => it.as_str().plain(););
    };
}

macro_rules! selects {
    ($view:ident $(<$m:lifetime>)?) => {
        to_plain!([$($m)?] $view$(<$m>)?: it => selected(it.type_name(), it.value()););
    };
}

fn selected(type_name: &str, value: Value<'_>) -> Plain {
    match value {
        Value::Reference(_) => Plain::of(value),
        _ => Plain::Tagged(type_name.into(), Box::new(Plain::of(value))),
    }
}

/// What an accessor gave, with its name and the `RELEASE:Attribute`s that it claims to read.
type Reading = (&'static str, &'static [&'static str], Plain);

/// Reads an instance through the accessors of one entity; `None` if it is not of that entity.
type Entity = fn(Instance<'_>) -> Option<Vec<Reading>>;

macro_rules! entity {
    ($name:ident, $view:ident, [$($method:ident $claims:tt,)*]) => {
        |instance| {
            let _view: $view = instance.downcast::<$name>()?;
            Some(vec![$((stringify!($method), &$claims[..], _view.$method().plain())),*])
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/accessors.rs"));

#[derive(Default)]
struct Tally {
    values: usize,
    /// Values that do not fit their types, which typed access does not give as they are.
    unfit: usize,
    differences: Vec<String>,
}

fn compare(
    instance: Instance<'_>,
    readings: &[Reading],
    unfit: &HashSet<(u64, String)>,
    tally: &mut Tally,
) {
    let release = instance.store().schema().name();
    let claims = |reading: &Reading, name: &str| {
        (reading.1.iter()).any(|claim| claim.split_once(':') == Some((release, name)))
    };
    let attributes = Vec::from_iter(instance.entities().flat_map(|entity| entity.attributes()));
    for attribute in &attributes {
        let name = attribute.name();
        let mut ours = readings
            .iter()
            .filter(|it| claims(it, name))
            .map(|it| &it.2)
            .peekable();
        let is_read = ours.peek().is_some();
        let agrees = if attribute.role() == AttributeRole::Inverse {
            let theirs = Vec::from_iter(instance.inverse(name).map(|it| it.number()));
            let number = |plain: &Plain| {
                if let Plain::Instance(it) = plain {
                    Some(*it)
                } else {
                    None
                }
            };
            let is_single = ours.clone().any(|it| !matches!(it, Plain::List(_)));
            let ours = ours.flat_map(|plain| match plain {
                Plain::List(members) => Vec::from_iter(members.iter().filter_map(number)),
                single => Vec::from_iter(number(single)),
            });
            // A single inverse with several referrers is an error.
            let theirs = if is_single && theirs.len() > 1 {
                Vec::new()
            } else {
                theirs
            };
            BTreeSet::from_iter(ours) == BTreeSet::from_iter(theirs)
        } else {
            let theirs = instance.evaluate(name).map_or(Plain::Nothing, Plain::of);
            ours.all(|it| it.agrees_with(&theirs))
        };
        tally.values += 1;
        if is_read && !agrees && unfit.contains(&(instance.number(), name.to_owned())) {
            tally.unfit += 1;
        } else if !(is_read && agrees) {
            let ours = Vec::from_iter(readings.iter().filter(|it| claims(it, name)));
            let theirs = instance.evaluate(name).map(|it| it.to_string());
            tally
                .differences
                .push(format!("{instance}.{name}: {ours:?}, and not {theirs:?}"));
        }
    }
    for reading @ (method, _, value) in readings {
        let is_blank = *value == Plain::Nothing || *value == Plain::List(Vec::new());
        if !is_blank && !attributes.iter().any(|it| claims(reading, it.name())) {
            tally.differences.push(format!(
                "{instance}: {method} gives {value:?} out of nothing"
            ));
        }
    }
}

fn check(model: &Model, tally: &mut Tally) {
    let report = model.validate_with(&ValidateOptions::new().max_findings(usize::MAX));
    let unfit = report
        .findings()
        .iter()
        .filter(|it| it.rule.is_none())
        .filter_map(|it| Some((it.instance?, it.attribute.as_deref()?.to_owned())));
    let unfit = HashSet::from_iter(unfit);
    let mut lineages: HashMap<&str, Vec<Entity>> = HashMap::new();
    for instance in model.instances() {
        let is_its = |read: &Entity| read(instance).is_some();
        let lineage = lineages.entry(instance.entity_name());
        let lineage = lineage.or_insert_with(|| ENTITIES.iter().copied().filter(is_its).collect());
        let readings = Vec::from_iter(lineage.iter().flat_map(|read| read(instance).unwrap()));
        compare(instance, &readings, &unfit, tally);
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| {
        if path.is_dir() {
            files(&path)
        } else {
            vec![path]
        }
    });
    paths
        .filter(|path| {
            path.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("ifc"))
        })
        .collect()
}

#[test]
fn any_gives_what_the_untyped_access_gives() {
    let mut paths = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ifc-model/samples"));
    paths.extend(
        std::env::var_os("IFC_SHARED")
            .into_iter()
            .flat_map(|it| files(&Path::new(&it).join("corpus"))),
    );
    let (mut tally, mut models) = (Tally::default(), 0);
    for path in &paths {
        let Ok(model) = Model::open(path) else {
            continue;
        };
        let known = tally.differences.len();
        check(&model, &mut tally);
        tally.differences.truncate(known + 8);
        tally.differences[known..]
            .iter_mut()
            .for_each(|it| *it = format!("{}: {it}", path.display()));
        models += 1;
    }
    let Tally {
        values,
        unfit,
        differences,
    } = tally;
    println!(
        "{values} values in {models} of {} files; {unfit} do not fit their types",
        paths.len()
    );
    assert!(values > 0);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
