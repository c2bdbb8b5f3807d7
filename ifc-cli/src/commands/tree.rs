//! `ifc tree`

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use ifc_model::Model;
use ifc_model::any::{
    IfcBuildingStorey, IfcContext, IfcFeatureElement, IfcObjectDefinition, IfcObjectDefinitionView,
    IfcProduct, IfcSpatialElement,
};
use ifc_model::element::{Units, placement_of};
use serde::Serialize;

use crate::input::Input;
use crate::output::{Format, Out, Safe, grouped, write_json};
use crate::status::Status;

/// What lies deeper than this is printed at this level.
const MAX_LEVELS: usize = 48;

/// Print the spatial tree: the project with its sites, buildings, storeys and spaces
#[derive(clap::Args)]
pub struct Args {
    /// The model, or - for standard input
    file: PathBuf,

    /// Print each element with its parts, openings and fillings, instead of counting them
    #[arg(long)]
    all: bool,

    /// What to print. JSON always has every element
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    input: Input,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let model = self.input.open(&self.file)?;
        let (projects, outside) = roots(&model);
        let mut out = Out::stdout();
        match self.format {
            Format::Json => write_json(&mut out, &Vec::from_iter(projects.iter().chain(&outside)))?,
            Format::Text => self.write_text(&mut out, &projects, &outside)?,
        }
        out.flush()?;
        Ok(Status::Fine)
    }

    fn write_text(
        &self,
        out: &mut Out,
        projects: &[Node<'_>],
        outside: &[Node<'_>],
    ) -> io::Result<()> {
        if projects.is_empty() {
            writeln!(out, "The model has no project.")?;
        }
        for project in projects {
            write_heading(out, project)?;
            self.write_below(out, &project.children, "")?;
        }
        if !outside.is_empty() {
            writeln!(out, "Outside any project")?;
        }
        self.write_below(out, outside, "")
    }

    fn write_below(&self, out: &mut Out, nodes: &[Node<'_>], indent: &str) -> io::Result<()> {
        let (mut counts, mut shown) = (BTreeMap::new(), Vec::new());
        if self.all {
            shown.extend(nodes);
        } else {
            count(nodes, &mut counts, &mut shown);
        }
        let mut left = counts.len() + shown.len();
        let mut next_branch = || {
            left -= 1;
            if left == 0 {
                ("└─ ", "   ")
            } else {
                ("├─ ", "│  ")
            }
        };
        for (entity, count) in counts {
            writeln!(
                out,
                "{indent}{}{} {}",
                next_branch().0,
                grouped(count),
                Safe(entity)
            )?;
        }
        for node in shown {
            let (branch, below) = next_branch();
            write!(out, "{indent}{branch}")?;
            write_heading(out, node)?;
            self.write_below(out, &node.children, &format!("{indent}{below}"))?;
        }
        Ok(())
    }
}

/// Counts the elements down to the next spatial elements, and collects those.
fn count<'a, 'm>(
    nodes: &'a [Node<'m>],
    counts: &mut BTreeMap<&'m str, usize>,
    spatial: &mut Vec<&'a Node<'m>>,
) {
    for node in nodes {
        if node.is_spatial {
            spatial.push(node);
            continue;
        }
        if !node.is_feature {
            *counts.entry(node.entity).or_default() += 1;
        }
        count(&node.children, counts, spatial);
    }
}

fn write_heading(out: &mut Out, node: &Node<'_>) -> io::Result<()> {
    let palette = out.palette();
    write!(
        out,
        "{} {}",
        palette.dim(format_args!("#{}", node.id)),
        Safe(node.entity)
    )?;
    let long_name = node.long_name.filter(|it| Some(*it) != node.name);
    for name in node
        .name
        .into_iter()
        .chain(long_name)
        .filter(|it| !it.is_empty())
    {
        write!(out, " {}", palette.bold(format_args!("'{name}'")))?;
    }
    writeln!(out)
}

#[derive(Serialize)]
struct Node<'m> {
    id: u64,
    global_id: Option<&'m str>,
    entity: &'m str,
    name: Option<&'m str>,
    long_name: Option<&'m str>,
    children: Vec<Node<'m>>,
    #[serde(skip)]
    is_spatial: bool,
    #[serde(skip)]
    is_feature: bool,
}

type Seen<'m> = HashSet<IfcObjectDefinitionView<'m>>;

/// The trees of the projects and libraries, and those of the products that are in none of them.
fn roots(model: &Model) -> (Vec<Node<'_>>, Vec<Node<'_>>) {
    let mut seen = Seen::new();
    let contexts = model
        .all::<IfcContext>()
        .map(|it| it.upcast::<IfcObjectDefinition>());
    let projects = contexts
        .filter_map(|it| Node::new(it, 0, &mut seen))
        .collect();
    let products = model
        .all::<IfcProduct>()
        .map(|it| it.upcast::<IfcObjectDefinition>());
    let mut rest = Vec::from_iter(products.filter(|it| !seen.contains(it)));
    // Those that have a parent come last. One is left only if it is in a cycle, or its whole is no product.
    tiny_sort::stable::sort_by_key(&mut rest, |it| it.parent().is_some());
    (
        projects,
        rest.into_iter()
            .filter_map(|it| Node::new(it, 0, &mut seen))
            .collect(),
    )
}

/// In the file's unit. What is no storey sorts before the storeys.
fn elevation(object: IfcObjectDefinitionView<'_>) -> f64 {
    let of_storey = object.downcast::<IfcBuildingStorey>().and_then(|storey| {
        // IFC4X3 deprecates the attribute in favour of the placement.
        let placed = || Some(placement_of(storey, &Units::default())?.origin[2]);
        storey.elevation().or_else(placed)
    });
    of_storey.unwrap_or(f64::NEG_INFINITY)
}

impl<'m> Node<'m> {
    /// `None` if the object is in the tree already.
    fn new(object: IfcObjectDefinitionView<'m>, level: usize, seen: &mut Seen<'m>) -> Option<Self> {
        if !seen.insert(object) {
            return None;
        }
        let mut children = match MAX_LEVELS - level {
            0 => Vec::new(),
            1 => object.descendants(),
            _ => object.children(),
        };
        tiny_sort::stable::sort_by(&mut children, |a, b| {
            elevation(*a).total_cmp(&elevation(*b))
        });
        let spatial = object.downcast::<IfcSpatialElement>();
        Some(Self {
            id: object.number(),
            global_id: object.global_id().ok(),
            entity: object.entity_name(),
            name: object.name(),
            long_name: spatial.and_then(|it| it.long_name()),
            children: children
                .into_iter()
                .filter_map(|it| Self::new(it, level + 1, seen))
                .collect(),
            is_spatial: spatial.is_some(),
            is_feature: object.downcast::<IfcFeatureElement>().is_some(),
        })
    }
}
