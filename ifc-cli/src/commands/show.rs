//! `ifc show`

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use ifc_model::any::IfcRoot;
use ifc_model::reflect::{AttributeInfo, AttributeRole, EntityInfo};
use ifc_model::{Instance, Value};
use serde::Serialize;

use crate::input::{Input, find_instance};
use crate::output::{Format, Object, Out, Shown, Table, grouped, write_json};
use crate::status::Status;

/// How many referring instances, and how many characters of a value, the text shows without `--all`.
const FIRST_INSTANCES: usize = 10;
const FIRST_CHARACTERS: usize = 400;

/// Print one instance: its attributes, and what refers to it
#[derive(clap::Args)]
pub struct Args {
    /// The file, or - for standard input
    file: PathBuf,
    /// The instance's number, with or without #, or its GlobalId
    #[arg(value_name = "ID")]
    instance: String,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Do not shorten long values and lists; JSON is never shortened
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Json<'m> {
    id: u64,
    entity: &'m str,
    line: Option<u64>,
    attributes: Object<Cow<'m, str>, Shown<'m>>,
    derived: Object<&'m str, Shown<'m>>,
    /// The derived attributes that have no value, each with the reason.
    unevaluated: Object<&'m str, String>,
    inverses: Object<&'m str, Vec<u64>>,
    referrers: Vec<u64>,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let model = self.input.open(&self.file)?;
        let instance = find_instance(&model, &self.file, &self.instance)?;
        let mut out = Out::stdout();
        match self.format {
            Format::Json => write_json(&mut out, &json(instance))?,
            Format::Text => self.write_text(&mut out, instance)?,
        }
        out.flush()?;
        Ok(Status::Fine)
    }

    fn write_text(&self, out: &mut Out, instance: Instance<'_>) -> io::Result<()> {
        let mut table = Table::default().indent(2);
        let line = instance.line().map(|line| format!(", line {line}"));
        table.section(format_args!("{instance}{}", line.unwrap_or_default()));
        for (name, value) in explicit(instance) {
            table.row([&*name, &self.describe(value)]);
        }
        let derived = in_role(instance, AttributeRole::Derived);
        if !derived.is_empty() {
            table.section("Derived");
        }
        for attribute in derived {
            let value = match instance.evaluate(attribute) {
                Ok(value) => self.describe(value),
                Err(error) => format!("not evaluated: {error}"),
            };
            table.row([attribute.name(), &value]);
        }
        let mut others = Vec::from_iter(instance.referrers());
        if !others.is_empty() {
            table.section("Referred to by");
        }
        for attribute in in_role(instance, AttributeRole::Inverse) {
            let members = Vec::from_iter(instance.inverse(attribute));
            let listed: std::collections::HashSet<_> = members.iter().map(Instance::id).collect();
            others.retain(|other| !listed.contains(&other.id()));
            self.add_instances(&mut table, attribute.name(), &members);
        }
        self.add_instances(&mut table, "(no inverse)", &others);
        table.write(out)
    }

    fn describe(&self, value: Value<'_>) -> String {
        let mut text = match value {
            Value::Reference(target) if target.line().is_some() => named(target),
            _ => Shown(value).to_string(),
        };
        if let Some((end, _)) = text
            .char_indices()
            .nth(FIRST_CHARACTERS)
            .filter(|_| !self.all)
        {
            text.replace_range(end.., "… (--all shows the rest)");
        }
        text
    }

    fn add_instances(&self, table: &mut Table, mut label: &str, instances: &[Instance<'_>]) {
        let most = if self.all {
            usize::MAX
        } else {
            FIRST_INSTANCES
        };
        for &instance in instances.iter().take(most) {
            table.row([
                std::mem::take(&mut label),
                &self.describe(Value::Reference(instance)),
            ]);
        }
        if instances.len() > most {
            let more = grouped(instances.len() - most);
            table.row(["", &format!("and {more} more; --all lists them")]);
        }
    }
}

/// `#12 IfcWindow 'Roof light'`
fn named(instance: Instance<'_>) -> String {
    match instance.get(IfcRoot::NAME.name()) {
        Some(name @ Value::Text(_)) => format!("{instance} {name}"),
        _ => instance.to_string(),
    }
}

/// The values of the record by attribute. Those that no attribute is for go by position, from 1.
fn explicit(instance: Instance<'_>) -> impl Iterator<Item = (Cow<'_, str>, Value<'_>)> {
    let named = instance.attributes();
    let surplus = (1_usize..).zip(instance.values()).skip(named.len());
    let named = named.map(|(attribute, value)| (attribute.name().into(), value));
    named.chain(surplus.map(|(position, value)| (position.to_string().into(), value)))
}

fn in_role(instance: Instance<'_>, role: AttributeRole) -> Vec<AttributeInfo> {
    let mut found = Vec::new();
    // The entities of a complex instance share the attributes of their supertypes.
    for attribute in instance.entities().flat_map(EntityInfo::attributes) {
        let in_force = instance.attribute(attribute);
        found.extend(
            in_force.filter(|in_force| in_force.role() == role && !found.contains(in_force)),
        );
    }
    found
}

fn json(instance: Instance<'_>) -> Json<'_> {
    let (mut derived, mut unevaluated) = (Vec::new(), Vec::new());
    for attribute in in_role(instance, AttributeRole::Derived) {
        match instance.evaluate(attribute) {
            Ok(value) => derived.push((attribute.name(), Shown(value))),
            Err(error) => unevaluated.push((attribute.name(), error.to_string())),
        }
    }
    let inverse = |attribute: AttributeInfo| {
        let members = instance.inverse(attribute).map(|member| member.number());
        (attribute.name(), members.collect())
    };
    Json {
        id: instance.number(),
        entity: instance.entity_name(),
        line: instance.line(),
        attributes: explicit(instance)
            .map(|(name, value)| (name, Shown(value)))
            .collect(),
        derived: Object(derived),
        unevaluated: Object(unevaluated),
        inverses: in_role(instance, AttributeRole::Inverse)
            .into_iter()
            .map(inverse)
            .collect(),
        referrers: instance
            .referrers()
            .map(|referrer| referrer.number())
            .collect(),
    }
}
