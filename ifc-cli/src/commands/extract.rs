//! `ifc extract`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use ifc_model::mvd::{self, Row};
use ifc_model::reflect::did_you_mean;
use ifc_model::{ErrorKind, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::input::Input;
use crate::output::{self, Csv, Field, Out, Shown, Table, write_json};
use crate::status::Status;
use crate::views::Views;

/// The columns before those of the template.
const LEADING: [&str; 2] = ["instance", "entity"];

/// Print the rows that an mvdXML template finds in a model
#[derive(clap::Args)]
#[command(override_usage = "ifc extract <FILE> --mvd <VIEW>... --template <NAME> [OPTIONS]")]
pub struct Args {
    /// The model, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    views: Views,
    /// The template's name or uuid
    #[arg(long, value_name = "NAME")]
    template: String,
    /// How to print the table
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Csv,
    Json,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let view = self.views.load()?;
        let model = self.input.open(&self.file)?;
        let table = view.extract(&model, &self.template, &self.views.options(&model)?);
        let table = table.map_err(|error| {
            let is_known = |name: &str| name.eq_ignore_ascii_case(&self.template);
            if error.kind() != ErrorKind::NotFound || view.template_names().any(is_known) {
                return error.into();
            }
            let hint = did_you_mean(&self.template, view.template_names());
            anyhow!("{error}{hint}")
        })?;
        table.problems().iter().for_each(output::warning);

        let (headings, mut out) = (headings(&table), Out::stdout());
        match self.format {
            Format::Text => write_text(&mut out, &headings, &table)?,
            Format::Csv => write_csv(&mut out, &headings, &table)?,
            Format::Json => {
                let rows = table.rows().map(|row| Record(&headings, row));
                write_json(&mut out, &Vec::from_iter(rows))?;
            }
        }
        out.flush()?;
        Ok(Status::Fine)
    }
}

/// A RuleID that is the name of a leading column gets underscores after it.
fn headings(table: &mvd::Table<'_>) -> Vec<String> {
    let own = table.columns().iter().map(|rule_id| {
        let mut heading = rule_id.clone();
        if LEADING.contains(&rule_id.as_str()) {
            while table.columns().contains(&heading) {
                heading.push('_');
            }
        }
        heading
    });
    LEADING.map(str::to_owned).into_iter().chain(own).collect()
}

fn as_text(value: Value<'_>) -> String {
    match value.untyped() {
        Value::Unset => String::new(),
        Value::Text(text) | Value::Enumeration(text) => text.to_owned(),
        Value::Real(real) => real.to_string(),
        Value::Logical(logical) => logical.to_string(),
        other => Shown(other).to_string(),
    }
}

fn write_text(out: &mut Out, headings: &[String], table: &mvd::Table<'_>) -> io::Result<()> {
    let mut text = Table::new(headings);
    for row in table.rows() {
        let instance = row.instance();
        let leading = [
            format!("#{}", instance.number()),
            instance.entity_name().to_owned(),
        ];
        text.row(leading.into_iter().chain(row.values().map(as_text)));
    }
    text.write(out)
}

fn write_csv(out: &mut Out, headings: &[String], table: &mvd::Table<'_>) -> io::Result<()> {
    let field = |value: Value<'_>| match value.untyped() {
        Value::Real(real) => Field::Number(real),
        Value::Integer(integer) if integer as f64 as i64 == integer => (integer as f64).into(),
        other => Field::Text(as_text(other)),
    };
    let mut csv = Csv::new(out, headings.iter().map(String::as_str))?;
    for row in table.rows() {
        let instance = row.instance();
        let leading = [
            instance.number().to_string().into(),
            instance.entity_name().into(),
        ];
        csv.row(leading.into_iter().chain(row.values().map(field)))?;
    }
    csv.finish()
}

/// A row as an object, by the headings.
struct Record<'t, 'm>(&'t [String], Row<'t, 'm>);

impl Serialize for Record<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(headings, row) = self;
        let mut object = serializer.serialize_map(Some(headings.len()))?;
        object.serialize_entry(&headings[0], &row.instance().number())?;
        object.serialize_entry(&headings[1], row.instance().entity_name())?;
        for (heading, value) in headings[LEADING.len()..].iter().zip(row.values()) {
            object.serialize_entry(heading, &Shown(value.untyped()))?;
        }
        object.end()
    }
}
