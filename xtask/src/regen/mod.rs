//! `cargo xtask regen`

mod index;
mod inputs;
mod normative;
mod sets;
mod upgrades;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use express_codegen::{Generated, Generator};

use crate::catalog::{COMMON, Catalog, Schema};
use crate::checksum::sha256;
use crate::output::{count, refused, say};
use crate::tree::{self, Action, Edit, Files};

const CRATE: &str = "ifc-model";
const GENERATED: &str = "src/generated";
const CHECKSUMS: &str = "checksums.sha256";
/// More changed files than this in one module are counted and not listed.
const LISTED: usize = 12;

#[derive(clap::Args)]
pub struct Arguments {
    /// Generate these modules only
    #[arg(value_name = "MODULE")]
    modules: Vec<String>,
    /// Write nothing, and fail if the committed code is not what would be generated
    #[arg(long)]
    check: bool,
    /// List every file that changes
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(root: &Path, arguments: &Arguments) -> Result<()> {
    let catalog = Catalog::load(root)?;
    let is_schema = |module: &&String| ![COMMON, crate::psets::MODULE].contains(&module.as_str());
    for module in arguments.modules.iter().filter(is_schema) {
        catalog.get(module)?;
    }
    let (mut jobs, mut absent) = (Vec::new(), Vec::new());
    for schema in &catalog.schemas {
        if arguments.modules.is_empty() || arguments.modules.contains(&schema.module) {
            match catalog.generator(schema)? {
                Some(generator) => jobs.push((schema, generator)),
                None => absent.push(schema),
            }
        }
    }
    let generated = generate(&jobs)?;
    let wants_common =
        arguments.modules.is_empty() || arguments.modules.iter().any(|it| it == COMMON);
    let common = if wants_common {
        generate_common(&catalog)?
    } else {
        None
    };
    let lacks_common = wants_common && catalog.has_family() && common.is_none();

    let folder = root.join(CRATE);
    let mut wanted = Files::new();
    let mut owned = tree::list(&folder, GENERATED)?;
    let mut present = Vec::new();
    for schema in &catalog.schemas {
        let prefix = prefix(schema);
        if let Some((_, module)) = generated.iter().find(|(it, _)| it.module == schema.module) {
            add_with_checksums(&mut wanted, &prefix, module.files());
        } else {
            owned.retain(|path| !path.starts_with(&prefix));
            if !folder.join(prefix + "mod.rs").exists() {
                continue;
            }
        }
        present.push(schema);
    }
    sets::add(&catalog, arguments, &mut wanted, &mut owned)?;
    upgrades::add(&catalog, wants_common, &mut wanted, &mut owned)?;
    let common_prefix = format!("{GENERATED}/{COMMON}/");
    match &common {
        Some(module) => add_with_checksums(&mut wanted, &common_prefix, module.files()),
        None => owned.retain(|path| !path.starts_with(&common_prefix)),
    }
    let has_common = common.is_some() || folder.join(common_prefix + "mod.rs").exists();
    let has_file = |schema: &Schema, file: &str| {
        let path = prefix(schema) + file;
        wanted.contains_key(&path) || (!owned.contains(&path) && folder.join(path).exists())
    };
    let with_file = |file| Vec::from_iter(present.iter().copied().filter(|it| has_file(it, file)));
    let (mapped, with_guid) = (
        with_file(index::XML_MAPPING),
        with_file(index::GLOBAL_ID_TYPE),
    );
    let mut root_module = index::root_module(&present) + &index::xml_mappings(&mapped);
    root_module += &index::guid_conversions(&with_guid);
    root_module.extend(has_common.then(index::common_module));
    // Only a regen of everything may say that all is up to date.
    let is_whole = arguments.modules.is_empty()
        && absent.is_empty()
        && crate::psets::absent_input(&catalog).is_none();
    let inputs = match is_whole {
        true => inputs::record(root, &catalog)?,
        false => std::fs::read_to_string(folder.join(GENERATED).join(inputs::FILE)).ok(),
    };
    let inputs = inputs.as_deref().map(|text| (inputs::FILE, text));
    let root_files = inputs.into_iter().chain([("mod.rs", &*root_module)]);
    add_with_checksums(&mut wanted, &format!("{GENERATED}/"), root_files);
    let manifest = std::fs::read_to_string(folder.join("Cargo.toml"))
        .context("cannot read ifc-model/Cargo.toml")?;
    wanted.insert(
        "Cargo.toml".into(),
        index::with_features(&manifest, &present).context("ifc-model/Cargo.toml")?,
    );

    let edits = tree::plan(&folder, &wanted, owned)?;
    if !arguments.check {
        tree::apply(&folder, &edits)?;
    }
    report(&generated, common.is_some(), &edits, arguments);
    let lists_changed = arguments.modules.is_empty() && normative::run(root, arguments)?;
    for schema in &absent {
        eprintln!(
            "{}: left as it is, since schemas/official/{} is absent",
            schema.module, schema.file
        );
    }
    if lacks_common {
        eprintln!("{COMMON}: left as it is, since it needs the schema of every release");
    }
    if !absent.is_empty() || lacks_common {
        eprintln!(
            "To get the official schemas, run `cargo xtask fetch` or `cargo xtask fetch --from DIR`."
        );
    }
    if arguments.check {
        ensure!(
            edits.is_empty() && !lists_changed,
            "the generated code is out of date: run `cargo xtask regen`"
        );
        let unchecked = absent.len() + usize::from(lacks_common);
        ensure!(
            unchecked == 0,
            "{} could not be checked",
            count(unchecked, "module")
        );
    }
    Ok(())
}

fn prefix(schema: &Schema) -> String {
    format!("{GENERATED}/{}/", schema.module)
}

/// Parsing and resolving use one core each, so the schemas run side by side.
fn generate<'a>(jobs: &[(&'a Schema, Generator)]) -> Result<Vec<(&'a Schema, Generated)>> {
    let outcomes: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = jobs
            .iter()
            .map(|(_, generator)| scope.spawn(|| generator.generate()))
            .collect();
        let join = |thread: std::thread::ScopedJoinHandle<_>| {
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        threads.into_iter().map(join).collect()
    });
    let mut generated = Vec::new();
    for ((schema, _), outcome) in jobs.iter().zip(outcomes) {
        let module = outcome.map_err(|it| {
            refused(
                &it,
                format_args!(
                    "{} cannot be generated, and nothing was changed",
                    schema.module
                ),
            )
        })?;
        let name = module.schema_name().to_ascii_uppercase();
        if schema.is_release() && !schema.identifiers.contains(&name) {
            bail!(
                "{} declares the schema {name}: add that to the `identifiers` of {} in schemas/schemas.toml",
                schema.file,
                schema.module
            );
        }
        generated.push((*schema, module));
    }
    Ok(generated)
}

fn generate_common(catalog: &Catalog) -> Result<Option<Generated>> {
    let outcome = catalog
        .family()?
        .map(|family| family.generate())
        .transpose();
    outcome.map_err(|it| {
        refused(
            &it,
            format_args!("{COMMON} cannot be generated, and nothing was changed"),
        )
    })
}

/// The checksums let a test notice a hand edit where the schema is not at hand.
fn add_with_checksums<'a>(
    wanted: &mut Files,
    prefix: &str,
    files: impl IntoIterator<Item = (&'a str, &'a str)>,
) {
    let mut checksums = String::new();
    for (path, text) in files {
        checksums += &format!("{}  {path}\n", sha256(text.as_bytes()));
        wanted.insert(format!("{prefix}{path}"), text.to_owned());
    }
    wanted.insert(format!("{prefix}{CHECKSUMS}"), checksums);
}

fn report(
    generated: &[(&Schema, Generated)],
    has_common: bool,
    edits: &[Edit],
    arguments: &Arguments,
) {
    let mut rest: Vec<_> = edits.iter().collect();
    for (schema, module) in generated {
        let prefix = prefix(schema);
        let own: Vec<_> = rest
            .extract_if(.., |edit| edit.path.starts_with(&prefix))
            .collect();
        report_group(&schema.module, &own, arguments);
        match module.warnings().iter().count() {
            0 => {}
            warnings => {
                let folder = if schema.sha256.is_some() {
                    "schemas/official"
                } else {
                    "schemas"
                };
                say(format_args!(
                    "  {}: see `cargo xtask lint {folder}/{}`",
                    count(warnings, "warning"),
                    schema.file
                ));
            }
        }
    }
    if has_common {
        let prefix = format!("{GENERATED}/{COMMON}/");
        let own = Vec::from_iter(rest.extract_if(.., |edit| edit.path.starts_with(&prefix)));
        report_group(COMMON, &own, arguments);
    }
    if !rest.is_empty() {
        report_group(CRATE, &rest, arguments);
    }
}

fn report_group(title: &str, edits: &[&Edit], arguments: &Arguments) {
    let verb = |action| match (action, arguments.check) {
        (Action::Add, false) => "added",
        (Action::Add, true) => "to add",
        (Action::Change, false) => "changed",
        (Action::Change, true) => "to change",
        (Action::Remove, false) => "removed",
        (Action::Remove, true) => "to remove",
    };
    let totals: Vec<String> = [Action::Add, Action::Change, Action::Remove]
        .into_iter()
        .map(|action| {
            (
                edits.iter().filter(|edit| edit.action == action).count(),
                action,
            )
        })
        .filter(|(number, _)| *number > 0)
        .map(|(number, action)| format!("{} {}", count(number, "file"), verb(action)))
        .collect();
    if totals.is_empty() {
        return say(format_args!("{title}: up to date"));
    }
    say(format_args!("{title}: {}", totals.join(", ")));
    let shown = if arguments.verbose {
        edits.len()
    } else {
        LISTED
    };
    for edit in edits.iter().take(shown) {
        say(format_args!(
            "  {} {CRATE}/{}",
            verb(edit.action),
            edit.path
        ));
    }
    if edits.len() > shown {
        say(format_args!(
            "  and {} more (--verbose lists them)",
            edits.len() - shown
        ));
    }
}
