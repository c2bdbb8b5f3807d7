//! Property set definitions of our own, with a member of each kind.

use sha2::{Digest, Sha256};

use crate::Workspace;

const SCHEMA: &str = "SCHEMA shop;
TYPE IfcLabel = STRING; END_TYPE;
TYPE IfcBoolean = BOOLEAN; END_TYPE;
TYPE IfcLogical = LOGICAL; END_TYPE;
TYPE IfcCountMeasure = NUMBER; END_TYPE;
TYPE IfcPowerMeasure = REAL; END_TYPE;
TYPE IfcLengthMeasure = REAL; END_TYPE;
TYPE IfcPositiveLengthMeasure = IfcLengthMeasure; END_TYPE;
TYPE IfcValue = SELECT (IfcLabel, IfcBoolean, IfcLogical, IfcCountMeasure, IfcPowerMeasure,
  IfcLengthMeasure, IfcPositiveLengthMeasure); END_TYPE;
TYPE IfcKettleTypeEnum = ENUMERATION OF (ELECTRIC, STOVETOP); END_TYPE;
ENTITY IfcKettle; PredefinedType : IfcKettleTypeEnum; END_ENTITY;
ENTITY IfcMaterial; END_ENTITY;
END_SCHEMA;";

const KEYS: &str = "ifc-model/src/generated/pset/keys";

fn property(name: &str, kind: &str) -> String {
    format!(
        "<PropertyDef><Name>{name}</Name><Definition>Some prose.</Definition>\
         <PropertyType>{kind}</PropertyType></PropertyDef>\n"
    )
}

fn typed(element: &str, ty: &str) -> String {
    format!("<{element}><DataType type='{ty}'/></{element}>")
}

fn single(name: &str, ty: &str) -> String {
    property(name, &typed("TypePropertySingleValue", ty))
}

fn finish(items: &[&str]) -> String {
    let items = String::from_iter(items.iter().map(|it| format!("<EnumItem>{it}</EnumItem>")));
    let list = format!("<EnumList name='PEnum_Finish'>{items}</EnumList>");
    property(
        "Finish",
        &format!("<TypePropertyEnumeratedValue>{list}</TypePropertyEnumeratedValue>"),
    )
}

fn kettle(class: &str, members: &[String]) -> (&'static str, String) {
    let text = format!(
        "<PropertySetDef templatetype='PSET_TYPEDRIVENOVERRIDE'><Name>Pset_Kettle</Name>\n\
         <ApplicableClasses><ClassName>{class}</ClassName></ApplicableClasses>\n\
         <PropertyDefs>\n{}</PropertyDefs></PropertySetDef>",
        members.concat()
    );
    ("Pset_Kettle.xml", text)
}

fn old_files() -> Vec<(&'static str, String)> {
    let members = [
        single("CordLength", "IfcLengthMeasure"),
        single("Iscordless", "IfcBoolean"),
        single("Rating", "IfcLabel"),
        single("Whistles", "IfcLogical"),
        finish(&["Matt", "BrushedSteel", "Enamel"]),
    ];
    vec![kettle("IfcKettle", &members)]
}

fn new_files() -> Vec<(&'static str, String)> {
    let list = typed("ListValue", "IfcLabel");
    let columns =
        typed("DefiningValue", "IfcCountMeasure") + &typed("DefinedValue", "IfcPowerMeasure");
    let lid = single("Diameter", "IfcLengthMeasure");
    let members = [
        single("CordLength", "IfcPositiveLengthMeasure"),
        single("IsCordless", "IfcBoolean"),
        single("Rating", "IfcPowerMeasure"),
        single("Remark", "IfcValue"),
        finish(&["MATT", "BRUSHEDSTEEL", "2TONE"]),
        property(
            "FillLevel",
            &typed("TypePropertyBoundedValue", "IfcLengthMeasure"),
        ),
        property(
            "Colours",
            &format!("<TypePropertyListValue>{list}</TypePropertyListValue>"),
        ),
        property(
            "PowerByStep",
            &format!("<TypePropertyTableValue>{columns}</TypePropertyTableValue>"),
        ),
        property(
            "Body",
            "<TypePropertyReferenceValue reftype='IfcMaterial'/>",
        ),
        property(
            "Lid",
            &format!("<TypeComplexProperty name='CP_Lid'>{lid}</TypeComplexProperty>"),
        ),
    ];
    let quantities =
        "<QtoSetDef templatetype='QTO_OCCURRENCEDRIVEN'><Name>Qto_KettleQuantities</Name>
        <ApplicableClasses><ClassName>IfcKettle</ClassName></ApplicableClasses><QtoDefs>
        <QtoDef><Name>Height</Name><QtoType>Q_LENGTH</QtoType></QtoDef>
        <QtoDef><Name>Cups</Name><QtoType>Q_COUNT</QtoType></QtoDef></QtoDefs></QtoSetDef>";
    vec![
        kettle("IfcKettle/ELECTRIC", &members),
        ("Qto_KettleQuantities.xml", quantities.into()),
    ]
}

fn sha256(text: &str) -> String {
    Sha256::digest(text)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

/// Has the releases `old` and `new`, whose definitions are pinned and lie in `downloads`.
fn workspace(new: Vec<(&str, String)>) -> Workspace {
    let workspace = Workspace::new();
    let mut catalog = String::from("format = 1\n");
    for (module, files) in [("old", old_files()), ("new", new)] {
        let mut lines = String::new();
        for (name, text) in files {
            workspace.write(&format!("downloads/{module}-sets/{name}"), &text);
            lines += &format!("{}  {name}\n", sha256(&text));
        }
        workspace.write(
            &format!("schemas/{module}.exp"),
            &SCHEMA.replace("shop", module),
        );
        workspace.write(&format!("schemas/{module}.toml"), "format = 1\n");
        catalog += &format!(
            "[[schema]]\nmodule = '{module}'\nfile = '{module}.exp'\nidentifiers = ['{module}']\n\
             [schema.psets]\nfolder = '{module}'\nsha256 = '{}'\nannotations = ['{module}.toml']\n\
             attribution = 'From the tests.'\n",
            sha256(&lines)
        );
    }
    workspace.write("schemas/schemas.toml", &catalog);
    workspace.write(
        "schemas/old.toml",
        "format = 1\n[words]\nBRUSHEDSTEEL = 'BrushedSteel'\n",
    );
    workspace
}

fn fetched(new: Vec<(&str, String)>) -> Workspace {
    let workspace = workspace(new);
    let run = workspace.xtask("fetch --from downloads").success();
    assert_eq!(run.stdout, "psets/old: copied\npsets/new: copied\n");
    workspace
}

#[test]
fn each_kind_of_member_gets_a_key_and_a_line_in_the_table() {
    let workspace = fetched(new_files());
    workspace.xtask("regen pset").success();
    let files = [
        "kettle.rs",
        "kettle_quantities.rs",
        "enums.rs",
        "../new.txt",
    ];
    let text = files
        .map(|file| workspace.read(&format!("{KEYS}/{file}")))
        .join("\n");
    assert!(!text.contains("prose"));
    insta::assert_snapshot!(text);
}

#[test]
fn absent_definitions_leave_the_generated_code_alone() {
    let workspace = fetched(new_files());
    workspace.xtask("regen").success();
    let before = workspace.state("ifc-model");
    std::fs::remove_dir_all(workspace.path("schemas/official/psets/old")).unwrap();
    assert!(
        workspace
            .xtask("regen")
            .success()
            .stderr
            .contains("pset: left as it is")
    );
    assert_eq!(workspace.state("ifc-model"), before);
    workspace.xtask("regen --check").success();
    workspace
        .xtask("regen --check pset")
        .failure("official/psets/old is absent");
}

#[test]
fn definitions_that_are_not_the_pinned_ones_are_refused() {
    let workspace = fetched(new_files());
    workspace.replace(
        "schemas/official/psets/new/Pset_Kettle.xml",
        "Rating",
        "Grade",
    );
    workspace
        .xtask("regen pset")
        .failure("psets/new is not what is pinned");
    let run = workspace.xtask("fetch --from downloads").success();
    assert_eq!(run.stdout, "psets/old: already there\npsets/new: copied\n");
    workspace.xtask("regen pset").success();
}

#[test]
fn definitions_are_fetched_from_an_archive_and_from_a_repository() {
    use std::io::Write;

    let workspace = workspace(new_files());
    let git = |arguments: &str| {
        let mut command = std::process::Command::new("git");
        command.args("-C downloads -c user.name=test -c user.email=test@localhost".split(' '));
        workspace
            .run(command.args(arguments.split(' ')))
            .success()
            .stdout
    };
    for step in ["init", "add .", "commit -m sets"] {
        git(step);
    }
    let source = format!(
        "git = {{ repository = '{}', commit = '{}', path = 'old-sets' }}\nfolder = 'old'",
        workspace.path("downloads").display(),
        git("rev-parse HEAD").trim()
    );
    workspace.replace("schemas/schemas.toml", "folder = 'old'", &source);
    let run = workspace.xtask("fetch").failure("gives no `url`");
    assert_eq!(run.stdout, "psets/old: downloaded\n");

    let mut archive = zip::ZipWriter::new(std::fs::File::create(workspace.path("a.zip")).unwrap());
    for (name, text) in new_files() {
        archive
            .start_file(
                format!("psd/{name}"),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
    std::fs::remove_dir_all(workspace.path("downloads/new-sets")).unwrap();
    assert!(
        workspace
            .xtask("fetch --from .")
            .success()
            .stdout
            .contains("psets/new: copied")
    );
}

#[test]
fn a_fault_needs_a_correction_and_a_correction_needs_its_fault() {
    let members = [
        single("Rating", ""),
        single("Brand", "IfcLabel "),
        finish(&["A", "A"]),
    ];
    let workspace = fetched(vec![kettle("IfcKettle/GAS", &members)]);
    workspace
        .xtask("regen pset")
        .failure("4 faults")
        .failure("Pset_Kettle.xml:2: Pset_Kettle applies to \"GAS\", which is no PredefinedType of")
        .failure("Pset_Kettle.xml:4: Pset_Kettle.Rating has no data type")
        .failure("Pset_Kettle.Brand has white space around \"IfcLabel \"")
        .failure("Pset_Kettle.Finish lists \"A\" twice");
    assert!(!workspace.path(KEYS).exists());

    let correction =
        |fix, at| format!("[[correction]]\nreason = 'So.'\nfix = {fix}\nat = ['{at}']\n");
    let corrections = [
        "format = 1\n".to_owned(),
        correction("{ applies-to = ['IfcKettle/STOVETOP'] }", "Pset_Kettle"),
        correction("{ data-type = 'IfcLabel' }", "Pset_Kettle.Rating"),
        correction("'trim'", "Pset_Kettle"),
        correction("'drop-repeated-items'", "Pset_Kettle.Finish"),
    ];
    workspace.write("schemas/new.toml", &corrections.concat());
    workspace.xtask("regen pset").success();
    let table = workspace.read(&format!("{KEYS}/../new.txt"));
    let expected = "IfcKettle/STOVETOP\n  Rating; single; IfcLabel\n  Brand; single; IfcLabel\n  \
                    Finish; enumerated; PEnum_Finish; A\n";
    assert!(table.ends_with(expected), "{table}");

    let needless = corrections.concat() + &correction("'time-series'", "Pset_Kettle.Brand");
    workspace.write("schemas/new.toml", &needless);
    workspace
        .xtask("regen pset")
        .failure("Pset_Kettle.Brand, which does not have that fault");
    workspace.replace("schemas/new.toml", "So.", "");
    workspace.xtask("regen pset").failure("gives no reason");
}

#[test]
fn diff_reports_what_changed_in_the_sets() {
    let workspace = fetched(new_files());
    insta::assert_snapshot!(workspace.xtask("diff --psets old new").success().stdout);
    let one = "diff --psets new old --entity Qto_KettleQuantities --format";
    let markdown = workspace.xtask(&format!("{one} markdown")).success().stdout;
    assert!(markdown.ends_with("| Qto_KettleQuantities |  | removed | a set of 2 members |\n"));
    let json = workspace.xtask(&format!("{one} json")).success().stdout;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["changes"][0]["change"], "removed");
}
