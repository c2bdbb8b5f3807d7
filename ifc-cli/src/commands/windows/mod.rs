//! `ifc windows`

mod json;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use ifc_model::any::IfcWindow;
use ifc_model::element::Units;
use ifc_model::window::{self, Partitioning, Schedule, SizeSource, Window};

use crate::input::{Input, is_stream};
use crate::output::{Csv, Field, Out, Table, UnitWarnings, counted, write_json};
use crate::status::Status;

/// List the windows of a model, or draw their schedule
#[derive(clap::Args)]
pub struct Args {
    /// The model, or - for standard input
    file: PathBuf,

    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// One line a window, in millimetres
    #[default]
    #[value(alias = "text")]
    Table,
    /// One row a window, in metres, for a spreadsheet
    Csv,
    /// An array with all that is known of each window, in metres
    Json,
    /// A printable schedule with an elevation of each type
    Html,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let model = self.input.open(&self.file)?;
        let windows = || Vec::from_iter(window::all(&model));
        let mut out = Out::stdout();
        match self.format {
            Format::Table => write_table(&mut out, &windows())?,
            Format::Csv => write_csv(&mut out, &windows())?,
            Format::Json => write_json(&mut out, &json::Windows(&windows()))?,
            Format::Html => {
                let mut schedule = Schedule::of(&model);
                if let Some(name) = self.file.file_name().filter(|_| !is_stream(&self.file)) {
                    schedule.source = Some(name.to_string_lossy().into_owned());
                }
                out.write_all(schedule.to_html().as_bytes())?;
            }
        }
        out.flush()?;
        let units = Units::of(&model);
        let mut warnings = UnitWarnings::of(&units);
        for set in model.all::<IfcWindow>().flat_map(|it| it.property_sets()) {
            let faults = set
                .properties()
                .iter()
                .filter_map(|it| it.in_si(&units).err());
            faults.for_each(|error| warnings.add(&error));
        }
        warnings.print(&self.file);
        Ok(Status::Fine)
    }
}

fn write_table(out: &mut Out, windows: &[Window]) -> io::Result<()> {
    let headings = [
        "Id",
        "Name",
        "Width",
        "Height",
        "Type",
        "Container",
        "Partitioning",
        "Panels",
    ];
    let mut table = Table::new(headings).align_right([0, 2, 3]);
    let text = |text: Option<&str>| text.filter(|it| !it.is_empty()).unwrap_or("-").to_owned();
    let length = |metres: Option<f64>, source| match metres {
        Some(metres) => format!("{}{:.0}", sign(source), metres * 1000.0),
        None => text(None),
    };
    for window in windows {
        let partitioning = Some(window.partitioning).filter(|it| *it != Partitioning::NotDefined);
        let partitioning = window
            .user_defined_partitioning
            .as_deref()
            .or(partitioning.map(Partitioning::as_str));
        table.row([
            format!("#{}", window.id),
            match window.part_of {
                Some(whole) => format!("{} (part of #{whole})", text(window.name.as_deref())),
                None => text(window.name.as_deref()),
            },
            length(window.width, window.width_source),
            length(window.height, window.height_source),
            text(window.type_name.as_deref()),
            text(window.container.as_deref()),
            text(partitioning),
            text(Some(&panels(window))),
        ]);
    }
    if windows.is_empty() {
        return writeln!(out, "The model has no windows.");
    }
    table.write(out)?;
    let parts = windows.iter().filter(|it| it.part_of.is_some()).count();
    write!(out, "\n{}", counted(windows.len() - parts, "window"))?;
    if parts > 0 {
        write!(out, " and {}", counted(parts, "part"))?;
    }
    write!(out, "; sizes in millimetres")?;
    let sources = windows
        .iter()
        .flat_map(|it| [it.width_source, it.height_source]);
    let signs = BTreeSet::from_iter(sources.map(sign));
    if signs.contains(MEASURED) {
        write!(
            out,
            ", with {MEASURED} where measured from the profile or the opening"
        )?;
    }
    if signs.contains(FROM_QUANTITIES) {
        write!(
            out,
            ", with {FROM_QUANTITIES} where taken from the base quantities"
        )?;
    }
    writeln!(out)
}

const MEASURED: &str = "*";
const FROM_QUANTITIES: &str = "~";

/// What stands before a size that the window does not state itself.
fn sign(source: Option<SizeSource>) -> &'static str {
    match source {
        None | Some(SizeSource::Attribute) => "",
        Some(SizeSource::Quantities) => FROM_QUANTITIES,
        Some(_) => MEASURED,
    }
}

/// `TOP: BOTTOMHUNG, BOTTOM: FIXEDCASEMENT`
fn panels(window: &Window) -> String {
    let panels = window
        .panels
        .iter()
        .map(|it| format!("{}: {}", it.position, it.operation));
    Vec::from_iter(panels).join(", ")
}

type Column = (&'static str, fn(&Window) -> Field);

const COLUMNS: &[Column] = &[
    ("id", |it| number(Some(it.id))),
    ("global_id", |it| it.global_id.as_deref().into()),
    ("name", |it| it.name.as_deref().into()),
    ("tag", |it| it.tag.as_deref().into()),
    ("width", |it| it.width.into()),
    ("height", |it| it.height.into()),
    ("width_source", |it| {
        it.width_source.map(|it| it.to_string()).into()
    }),
    ("height_source", |it| {
        it.height_source.map(|it| it.to_string()).into()
    }),
    ("sill_height", |it| it.sill_height.into()),
    ("type_name", |it| it.type_name.as_deref().into()),
    ("container", |it| it.container.as_deref().into()),
    ("host", |it| number(it.host)),
    ("predefined_type", |it| it.predefined_type.as_str().into()),
    ("user_defined_type", |it| {
        it.user_defined_type.as_deref().into()
    }),
    ("partitioning", |it| it.partitioning.as_str().into()),
    ("user_defined_partitioning", |it| {
        it.user_defined_partitioning.as_deref().into()
    }),
    ("panels", |it| panels(it).into()),
    ("lining_depth", |it| it.lining.depth.into()),
    ("lining_thickness", |it| it.lining.thickness.into()),
    ("lining_material", |it| {
        it.materials.lining.as_deref().into()
    }),
    ("framing_material", |it| {
        it.materials.framing.as_deref().into()
    }),
    ("glazing_material", |it| {
        it.materials.glazing.as_deref().into()
    }),
    ("other_materials", |it| it.materials.other.join(", ").into()),
    ("perimeter", |it| it.quantities.perimeter.into()),
    ("area", |it| it.quantities.area.into()),
    ("part_of", |it| number(it.part_of)),
];

/// A real would round the greatest instance numbers.
fn number(number: Option<u64>) -> Field {
    number.map(|number| number.to_string()).into()
}

/// The fixed columns, then one for each property that any window has.
fn write_csv(out: &mut Out, windows: &[Window]) -> io::Result<()> {
    let names = BTreeSet::from_iter(windows.iter().flat_map(|it| it.properties.keys()));
    let headings = COLUMNS.iter().map(|(heading, _)| *heading);
    let mut csv = Csv::new(out, headings.chain(names.iter().map(|it| it.as_str())))?;
    for window in windows {
        let properties = names.iter().map(|name| window.properties.get(*name).into());
        csv.row(
            COLUMNS
                .iter()
                .map(|(_, field)| field(window))
                .chain(properties),
        )?;
    }
    csv.finish()
}
