//! `ifc list`

mod column;
pub(super) mod filter;
mod row;

use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use ifc_model::any::IfcObjectDefinitionView;

use self::column::{Column, Names};
use self::filter::Filter;
use self::row::{Reader, Row};
use crate::input::Input;
use crate::output::{Csv, Field, Out, Table, counted, write_json_array};
use crate::status::Status;

/// List the elements of a model with their types, containers, materials and properties
#[derive(clap::Args)]
pub struct Args {
    /// The model, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    filter: filter::Args,

    /// The columns, separated by commas: fields such as name or storey, attributes such as Tag, and
    /// properties such as Pset_WallCommon.FireRating, where * stands for any set or any property
    #[arg(
        long,
        visible_alias = "column",
        value_name = "NAMES",
        value_delimiter = ','
    )]
    columns: Vec<String>,

    /// The units of numbers, in the output and in --where
    #[arg(long, value_enum, default_value_t)]
    units: UnitChoice,

    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum UnitChoice {
    /// Metres, kilograms, seconds, kelvin, radians, and what derives from them
    #[default]
    Si,
    /// As the file gives them
    File,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// One line an element
    #[default]
    #[value(alias = "text")]
    Table,
    /// One row an element, for a spreadsheet
    Csv,
    /// An array with one object an element; without --columns, with all its properties
    Json,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let model = self.input.open(&self.file)?;
        let reader = Reader::new(&model, self.units == UnitChoice::Si);
        let names = Names::new(&model);
        let objects = Filter::new(&self.filter, &model, &names)?.select(&model, &reader);
        let mut columns = Vec::new();
        for name in &self.columns {
            columns.extend(names.column(name.trim())?.expand(&objects));
        }
        if self.columns.is_empty() {
            columns = match self.format {
                Format::Table => Column::OF_TABLE.to_vec(),
                Format::Csv => Column::OF_CSV.to_vec(),
                Format::Json => Column::OF_JSON.to_vec(),
            };
        }
        let mut seen = HashSet::new();
        columns.retain(|column| seen.insert(column.to_string()));

        let listing = Listing {
            objects,
            columns,
            reader,
        };
        let mut out = Out::stdout();
        match self.format {
            Format::Table => listing.write_table(&mut out)?,
            Format::Csv => listing.write_csv(&mut out)?,
            Format::Json => listing.write_json(&mut out)?,
        }
        out.flush()?;
        listing.reader.print_warnings(&self.file);
        Ok(Status::Fine)
    }
}

struct Listing<'m> {
    objects: Vec<IfcObjectDefinitionView<'m>>,
    columns: Vec<Column>,
    reader: Reader,
}

impl<'m> Listing<'m> {
    fn rows(&self) -> impl Iterator<Item = Row<'_, 'm>> {
        self.objects.iter().map(|object| self.reader.row(*object))
    }

    fn write_table(&self, out: &mut Out) -> Result<()> {
        if self.objects.is_empty() {
            return Ok(writeln!(out, "No element matches.")?);
        }
        let mut table = Table::new(&self.columns);
        for row in self.rows() {
            table.row(self.columns.iter().map(|column| {
                match (column, row.value(column).to_string()) {
                    (Column::Id, _) => format!("#{}", row.number()),
                    (_, text) if text.is_empty() => "-".to_owned(),
                    (_, text) => text,
                }
            }));
        }
        table.write(out)?;
        Ok(writeln!(
            out,
            "\n{}",
            counted(self.objects.len(), "element")
        )?)
    }

    fn write_json(&self, out: &mut Out) -> Result<()> {
        let member = |object: &IfcObjectDefinitionView<'m>| {
            self.reader.row(*object).into_json(&self.columns)
        };
        Ok(write_json_array(out, &self.objects, member)?)
    }

    fn write_csv(&self, out: &mut Out) -> Result<()> {
        let mut csv = Csv::new(out, self.columns.iter().map(Column::to_string))?;
        for row in self.rows() {
            csv.row(
                self.columns
                    .iter()
                    .map(|column| Field::from(&row.value(column))),
            )?;
        }
        Ok(csv.finish()?)
    }
}
