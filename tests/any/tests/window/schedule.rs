use ifc_model::pset;
use ifc_model::window::{Schedule, Window};

use crate::support::*;

#[test]
fn identical_windows_are_grouped() {
    let schedule = Schedule::of(&crate::sample::models()[1]);
    let counts = Vec::from_iter(schedule.entries.iter().map(|entry| entry.windows.len()));
    assert_eq!(counts, [2, 3, 1, 2, 1, 2, 1, 2, 1, 1]);
    assert_eq!(
        (schedule.project.as_deref(), schedule.date.as_deref()),
        (Some("Sample house"), Some("2026-01-01"))
    );

    let window = &schedule.entries[0].windows[0];
    let entries_with = |change: fn(&mut Window)| {
        let mut other = window.clone();
        change(&mut other);
        Schedule::from_iter([window.clone(), other]).entries.len()
    };
    assert_eq!(
        entries_with(|it| (it.type_id, it.width, it.container) = (None, Some(1.0001), None)),
        1
    );
    assert_eq!(entries_with(|it| it.width = Some(1.002)), 2);
    assert_eq!(entries_with(|it| it.panels[0].frame_depth = None), 2);
    assert_eq!(entries_with(|it| it.materials.glazing = None), 2);
    assert_eq!(
        entries_with(|it| drop(it.properties.insert("FireExit".into(), true.into()))),
        2
    );
}

#[test]
fn the_members_of_the_standard_set_are_worded_for_people() {
    let set = pset::definition("ifc4x3".parse().unwrap(), "Pset_WindowCommon").unwrap();
    let mut names = Vec::from_iter(set.members().iter().map(|member| member.name()));
    names.push("Unknown");
    let mut window = Schedule::of(&crate::sample::models()[1]).entries[0].windows[0].clone();
    (window.properties).extend(names.iter().map(|&name| (name.into(), true.into())));
    let html = Schedule::from_iter([window]).to_html();
    names.retain(|name| html.contains(&format!("{name}: true")));
    assert_eq!(names, ["Unknown"]);
}

#[test]
fn the_page_of_the_sample() {
    let html = Schedule::of(&crate::sample::models()[0]).to_html();
    for outside in ["<script", "<link", "src=", "url(", "@import"] {
        assert!(!html.contains(outside), "{outside}");
    }
    // The drawings have snapshots of their own.
    let is_drawing = |line: &&str| {
        ["<path", "<text", "<g ", "</g>"]
            .iter()
            .any(|it| line.starts_with(it))
    };
    let body = html
        .lines()
        .skip_while(|line| !line.starts_with("<body"))
        .filter(|line| !is_drawing(line));
    insta::assert_snapshot!(Vec::from_iter(body).join("\n"));
}

#[test]
fn text_from_the_model_stays_text() {
    let data = "#900=IFCPROJECT(@,$,TEXT,$,$,$,$,$,$);
        #1=IFCWINDOW(TEXT,$,TEXT,$,$,$,$,TEXT,$,$,$,$,$);
        #5=IFCWINDOWTYPE(@,$,TEXT,$,$,(#6),$,$,TEXT,.USERDEFINED.,.USERDEFINED.,$,TEXT);
        #6=IFCPROPERTYSET(@,$,'Pset_WindowCommon',$,(#7,#8));
        #7=IFCPROPERTYSINGLEVALUE(TEXT,$,IFCLABEL(TEXT),$);
        #8=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL(TEXT),$);
        #9=IFCMATERIAL(TEXT,$,$);#10=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#1),#9);
        #11=IFCBUILDING(@,$,TEXT,$,$,$,$,$,$,$,$,$);#12=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#1),#11);";
    let model = model(
        "IFC4",
        &[data, TYPING]
            .concat()
            .replace("TEXT", r#"'<blink>&"\X\1B'"#),
    );
    let schedule = Schedule::of(&model);
    for page in [schedule.to_html(), schedule.entries[0].windows[0].to_svg()] {
        assert!(!page.contains("<blink") && !page.contains('\x1B'));
        assert!(page.contains("&lt;blink&gt;&amp;&quot;\u{FFFD}"));
    }
}

#[test]
fn a_model_without_windows_says_so() {
    assert!(
        Schedule::of(&model("IFC2X3", ""))
            .to_html()
            .contains("The model has no windows.")
    );
}
