//! `ifc check --ids`

use serde_json::json;

use crate::support::{Folder, WINDOW};

/// A specification that the instances of an entity have a name.
fn named(title: &str, entity: &str, name: &str) -> String {
    format!(
        "<specification name='{title}' ifcVersion='IFC4'><applicability maxOccurs='unbounded'>\
         <entity><name><simpleValue>{entity}</simpleValue></name></entity></applicability>\
         <requirements><attribute><name><simpleValue>Name</simpleValue></name>\
         <value><simpleValue>{name}</simpleValue></value></attribute></requirements></specification>"
    )
}

/// A folder with the window, and with `a.ids` whose specifications are on lines 2, 3 and so on.
fn folder(specifications: &[String]) -> Folder {
    let folder = Folder::with(WINDOW);
    let start = "<ids xmlns='http://standards.buildingsmart.org/IDS'><info><title>T</title></info>";
    let specifications = specifications.join("\n");
    folder.write(
        "a.ids",
        format!("{start}<specifications>\n{specifications}</specifications></ids>"),
    );
    folder
}

fn one_of_each() -> Folder {
    folder(&[
        named("Types", "IFCWINDOWTYPE", "Type A"),
        named("=Windows &lt;b>&#x9B;", "IFCWINDOW", "W1"),
    ])
}

#[test]
fn a_failure_names_the_element_the_requirement_and_what_was_found() {
    let run = one_of_each().ifc("check a.ifc --ids a.ids a.ids");
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    let expected = "\
pass    Types: 1 element passes
fail    =Windows <b>\\u{9b}: 1 element fails
  applies where the entity is IFCWINDOW
  the attribute \"Name\" must be \"W1\"
    a.ifc:8: #1 IfcWindow 0tA4DSHd50le6Ov9Yu0I9X 'Roof light'
      Name is \"Roof light\"

a.ifc: 1 pass, 1 fail (IFC4, 2 specifications)
";
    assert_eq!(run.stdout, expected);
    let passing = folder(&[named("Types", "IFCWINDOWTYPE", "Type A")]);
    let output = passing.ifc("check a.ifc --ids a.ids --failures").output();
    assert_eq!(output, "a.ifc: 1 pass (IFC4, 1 specification)\n");
}

#[test]
fn json_lists_the_instances() {
    let json = one_of_each()
        .ifc("check a.ifc --ids a.ids --format json")
        .json();
    let brief = |at: usize| {
        json!(["status", "applicable", "failed"].map(|key| &json["specifications"][at][key]))
    };
    assert_eq!(
        (brief(0), brief(1)),
        (json!(["pass", [5], []]), json!(["fail", [1], [1]]))
    );
    assert_eq!(
        json["specifications"][1]["failures"][0]["found"],
        "Name is \"Roof light\""
    );
}

#[test]
fn the_extension_of_the_output_picks_the_format() {
    let folder = one_of_each();
    for (name, part) in [
        (
            "r.csv",
            "a.ids,'=Windows <b>\\u{9b},,fail,1,8,IfcWindow,0tA4DSHd50le6Ov9Yu0I9X,Roof light,",
        ),
        (
            "r.xml",
            "name=\"=Windows &lt;b&gt;\u{FFFD}\">\n      <failure message=\"1 element fails\">",
        ),
        ("r.HTML", "Failed: 1 specification did not pass"),
        ("r.bcf", "/viewpoint.bcfv"),
    ] {
        let run = folder.ifc(&format!("check a.ifc --ids a.ids -o {name}"));
        assert_eq!(
            run.stdout,
            "a.ifc: 1 pass, 1 fail (IFC4, 2 specifications)\n"
        );
        assert_eq!(run.status, 1);
        let text = String::from_utf8_lossy(&folder.read(name)).into_owned();
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn a_faulty_specification_is_named_before_the_model_is_read() {
    let faulty = named("Typo", "IFCWINDWO", "W1");
    let error = "error: a.ids:2: there is no entity \"IFCWINDWO\"; did you mean IFCWINDOW?\n";
    let alone = folder(std::slice::from_ref(&faulty))
        .ifc("check gone.ifc --ids a.ids")
        .failure();
    assert!(
        alone.starts_with(error) && alone.contains("gone.ifc: cannot be read"),
        "{alone}"
    );

    let run =
        folder(&[faulty, named("Types", "IFCWINDOWTYPE", "Type A")]).ifc("check a.ifc --ids a.ids");
    assert_eq!((run.status, run.stderr.as_str()), (1, error));
    assert!(
        run.stdout
            .ends_with("a.ifc: 1 pass, 1 invalid (IFC4, 2 specifications)\n")
    );
}

#[test]
fn wrong_calls_are_refused() {
    let folder = one_of_each();
    for (call, cause) in [
        ("check a.ifc", "--ids <SPEC>...|--mvd <VIEW>..."),
        ("check a.ifc --ids a.ids --mvd v.xml", "cannot be used with"),
        ("check a.ifc --ids a.ids --si-units", "cannot be used with"),
        (
            "check a.ifc --mvd v.xml --format html",
            "must be text or json",
        ),
        (
            "check a.ifc --ids a.ids gone.ids",
            "gone.ids: cannot be read",
        ),
        ("check a.ifc --ids a.ifc", "a.ifc: line 1: this is not IDS"),
        ("check a.ifc --ids a.ids -o ./a.ifc", "would overwrite it"),
        (
            "check a.ifc --ids a.ids -o gone/r.html",
            "cannot be written",
        ),
    ] {
        let error = folder.ifc(call).failure();
        assert!(error.contains(cause), "{call}: {error}");
    }
}
