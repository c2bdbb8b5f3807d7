//! Damaged, cyclic and lopsided models.

use ifc_model::{FindingKind, Model};

use crate::rules::CASES;
use crate::support::{IFC4, check, file, findings_of, readings, records};

fn parse(records: &str) -> Model {
    ifc_model::from_bytes(file(IFC4, records)).unwrap()
}

/// The texts that result from replacing one reference or one number.
fn variants(records: &str) -> impl Iterator<Item = String> {
    let is_part = |c: char| c.is_ascii_digit() || "#.-".contains(c);
    let starts = records.match_indices(['(', ',']).map(|(at, _)| at + 1);
    let tokens = starts.filter_map(move |start| {
        let length = records[start..].find(|c| !is_part(c))?;
        (length > 0 && &records[start..start + length] != ".").then_some((start, start + length))
    });
    tokens.flat_map(move |(start, end)| {
        let line = &records[records[..start].rfind('\n').map_or(0, |at| at + 1)..];
        let own = &line[..line.find('=').unwrap()];
        let others = match &records[start..end] {
            token if token.starts_with('#') => vec![own, "#1", "#999", "()"],
            token if token.contains('.') => vec!["0.", "-1.E308", "1.E-320"],
            _ => vec!["0", "-1", "9223372036854775807"],
        };
        (others.into_iter()).map(move |other| [&records[..start], other, &records[end..]].concat())
    })
}

#[test]
fn every_rule_finishes_on_wrong_references_and_extreme_numbers() {
    let mut count = 0;
    for case in CASES.iter().flat_map(|(_, cases)| *cases) {
        let [_, bad] = readings(&case.lines.join("\n"));
        for variant in variants(&records(case.release, &bad)) {
            let report = check(&ifc_model::from_bytes(file(case.release, &variant)).unwrap());
            let mut kinds = report.groups().iter().map(|group| group.kind);
            assert!(
                kinds.all(|kind| kind == FindingKind::Normative),
                "{variant}"
            );
            count += 1;
        }
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn a_long_ring_of_groups_is_one_cycle() {
    const GROUPS: u32 = 20_000;
    let link = |at: u32| {
        let (group, link, next) = (2 * at + 1, 2 * at + 2, 2 * ((at + 1) % GROUPS) + 1);
        format!(
            "#{group}=IFCGROUP('{group:022}',$,$,$,$);\n\
             #{link}=IFCRELASSIGNSTOGROUP('{link:022}',$,$,$,(#{next}),$,#{group});\n"
        )
    };
    let model = parse(&String::from_iter((0..GROUPS).map(link)));
    assert_eq!(findings_of(&model, "GRP001").len(), 1);
}

#[test]
fn a_long_chain_of_placements_is_followed_to_its_end() {
    const LAST: u32 = 50_000;
    let chain = (2..LAST).map(|at| format!("#{at}=IFCLOCALPLACEMENT(#{},$);\n", at + 1));
    let model = parse(&format!(
        "#1=IFCWALL('{:022}',$,$,$,$,#3,$,$,$);\n{}#{LAST}=IFCLOCALPLACEMENT(#3,$);",
        1,
        String::from_iter(chain)
    ));
    let unused = findings_of(&model, "IFC106");
    assert_eq!(
        Vec::from_iter(unused.iter().map(|it| it.instance)),
        [Some(2)]
    );
}

/// The work on a spline grows with the square of its degree.
#[test]
fn work_out_of_all_proportion_ends_in_a_finding() {
    let controls = vec!["#1"; 1001].join(",");
    let model = parse(&format!(
        "#1=IFCCARTESIANPOINT((0.,0.));\n#3=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2);\n\
         #2=IFCBSPLINECURVEWITHKNOTS(1000,({controls}),$,$,$,(1001,1001),(0.,1.),$);"
    ));
    let findings = findings_of(&model, "SWE001");
    assert_eq!(findings.len(), 1);
    assert_eq!(findings[0].kind, FindingKind::Unevaluated);
    assert!(!check(&model).is_valid());
}
