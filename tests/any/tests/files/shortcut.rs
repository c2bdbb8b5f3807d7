//! The reader's shortcut for plain records gives what its careful way does.

use crate::*;

#[test]
fn a_comment_in_a_record_changes_nothing_however_the_record_is_damaged() {
    let records = [
        "IFCCARTESIANPOINT((-0.851247018926,12345678.123456789,1.E-05));",
        r"IFCMATERIAL('T\X2\00FC00DF\X0\r ''a''', $,'');",
        "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);",
        "IFCFACEBOUND(#123456789,.T.);",
        "IFCPROPERTYLISTVALUE('a',$,(IFCINTEGER(-12),IFCCOMPLEXNUMBER((1.,2.)),#1),$);",
        "IFCCARTESIANPOINTLIST2D(((0.,-0.),(),(1,2)));",
    ];
    let outcome = |record: &str| {
        let model = open(&file(&format!("{record}\n#2=IFCMATERIAL('b',$,$);\n")));
        (contents(&model), checks(&model))
    };
    for record in records {
        for (at, new) in (0..record.len()).flat_map(|at| {
            ["", " ", "'", "(", ")", ",", ".", "e", "9", "\\", "ü"].map(|it| (at, it))
        }) {
            let record = format!("{}{new}{}", &record[..at], &record[at + 1..]);
            // The comment is what the shortcut does not take.
            assert_eq!(
                outcome(&format!("#1={record}")),
                outcome(&format!("#1=/**/{record}")),
                "{record}"
            );
        }
    }
}
