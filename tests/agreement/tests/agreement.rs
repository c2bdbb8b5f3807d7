//! For every instance and attribute of many models, `any` gives what the untyped access gives.
//!
//! The models are our samples, and those under `$IFC_SHARED/corpus` if that is set.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use ifc_model::any::*;
use ifc_model::reflect::{AttributeInfo, AttributeRole};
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
    [] Instance<'_>: it => Plain::of(Value::Reference(it));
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

/// How the instances of one entity are compared.
struct Plan {
    lineage: Vec<Entity>,
    /// Each attribute, with the positions of the readings that claim it.
    attributes: Vec<(AttributeInfo, Vec<usize>)>,
    /// The positions of the readings that claim none.
    absent: Vec<usize>,
}

impl Plan {
    fn of(instance: Instance<'_>) -> Self {
        let lineage = Vec::from_iter(
            ENTITIES
                .iter()
                .copied()
                .filter(|read| read(instance).is_some()),
        );
        let readings = Vec::from_iter(lineage.iter().flat_map(|read| read(instance).unwrap()));
        let release = instance.store().schema().name();
        let attributes = instance.entities().flat_map(|entity| entity.attributes());
        let attributes = Vec::from_iter(attributes.map(|attribute| {
            let claim = format!("{release}:{}", attribute.name());
            let claims = |&at: &usize| readings[at].1.contains(&claim.as_str());
            (
                attribute,
                Vec::from_iter((0..readings.len()).filter(claims)),
            )
        }));
        let is_absent = |at: &usize| !attributes.iter().any(|(_, claims)| claims.contains(at));
        let absent = (0..readings.len()).filter(is_absent).collect();
        Self {
            lineage,
            attributes,
            absent,
        }
    }
}

fn inverse_agrees(instance: Instance<'_>, attribute: AttributeInfo, ours: &[&Plain]) -> bool {
    let mut theirs = BTreeSet::from_iter(instance.inverse(attribute).map(|it| it.number()));
    let mut referrers = BTreeSet::new();
    for &plain in ours {
        let members = match plain {
            Plain::List(members) => &members[..],
            // A single inverse with several referrers is an error.
            Plain::Nothing if theirs.len() > 1 => return true,
            single => std::slice::from_ref(single),
        };
        referrers.extend(members.iter().filter_map(|it| match it {
            Plain::Instance(number) => Some(*number),
            _ => None,
        }));
    }
    theirs.retain(|&number| !referrers.remove(&number));
    theirs.is_empty() && referrers.is_empty()
}

fn check(model: &Model, tally: &mut Tally) {
    let unfit = LazyCell::new(|| {
        let report = model.validate_with(&ValidateOptions::new().max_findings(usize::MAX));
        let findings = report.findings().iter().filter(|it| it.rule.is_none());
        HashSet::<_>::from_iter(
            findings.filter_map(|it| Some((it.instance?, it.attribute.clone()?))),
        )
    });
    let mut plans = HashMap::new();
    for instance in model.instances() {
        let plan = plans
            .entry(instance.entity_name())
            .or_insert_with(|| Plan::of(instance));
        let readings = Vec::from_iter(plan.lineage.iter().flat_map(|read| read(instance).unwrap()));
        for (attribute, claims) in &plan.attributes {
            let (name, ours) = (
                attribute.name(),
                Vec::from_iter(claims.iter().map(|&at| &readings[at].2)),
            );
            let theirs = match attribute.role() {
                AttributeRole::Inverse => None,
                _ => Some(
                    instance
                        .evaluate(*attribute)
                        .map_or(Plain::Nothing, Plain::of),
                ),
            };
            let agrees = match &theirs {
                Some(theirs) => ours.iter().all(|it| it.agrees_with(theirs)),
                None => inverse_agrees(instance, *attribute, &ours),
            };
            let is_unfit = || match &theirs {
                Some(Plain::List(members)) if attribute.role() == AttributeRole::Derived => {
                    members.contains(&Plain::Nothing)
                        && ours.iter().all(|it| **it == Plain::Nothing)
                }
                _ => unfit.contains(&(instance.number(), name.to_owned())),
            };
            tally.values += 1;
            if !ours.is_empty() && !agrees && is_unfit() {
                tally.unfit += 1;
            } else if ours.is_empty() || !agrees {
                tally
                    .differences
                    .push(format!("{instance}.{name}: {ours:?}, and not {theirs:?}"));
            }
        }
        for (method, _, value) in plan.absent.iter().map(|&at| &readings[at]) {
            if *value != Plain::Nothing && *value != Plain::List(Vec::new()) {
                tally.differences.push(format!(
                    "{instance}: {method} gives {value:?} out of nothing"
                ));
            }
        }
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
