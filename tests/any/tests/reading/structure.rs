use ifc_model::any::{IfcElement, IfcGroup, IfcProduct, IfcSpatialElement, IfcTypeObject};
use ifc_model::element;

use crate::support::*;

const HOUSE: &str = "
    #1=IFCBUILDINGSTOREY(@,$,'Ground'); #2=IFCSPACE(@,$,'Hall');
    #3=IFCRELAGGREGATES(@,$,$,$,#900,(#1)); #4=IFCRELAGGREGATES(@,$,$,$,#1,(#2));
    #10=IFCWALL(@); #11=IFCOPENINGELEMENT(@); #12=IFCWINDOW(@);
    #13=IFCRELVOIDSELEMENT(@,$,$,$,#10,#11); #14=IFCRELFILLSELEMENT(@,$,$,$,#11,#12);
    #20=IFCSTAIR(@); #21=IFCSTAIRFLIGHT(@); #22=IFCRAILING(@);
    #23=IFCRELAGGREGATES(@,$,$,$,#20,(#21)); #24=IFCRELNESTS(@,$,$,$,#20,(#22));
    #25=IFCANNOTATION(@);
    #30=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#10,#25,#77),#1);
    #31=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#20),#2);
    #40=IFCWALLTYPE(@); #41=IFCRELDEFINESBYTYPE(@,$,$,$,(#10),#40);
    #50=IFCSYSTEM(@); #51=IFCRELASSIGNSTOGROUP(@,$,$,$,(#10,#20),$,#50);
    #52=IFCGROUP(@); #53=IFCRELASSIGNSTOGROUP(@,$,$,$,(#10),$,#52);";

#[test]
fn the_tree_reads_the_same_up_and_down_in_every_release() {
    for release in RELEASES {
        let model = model(release, &[MILLIMETRES, HOUSE]);
        let project = model.project().unwrap();
        assert_eq!(
            numbers(project.descendants()),
            [1, 10, 11, 12, 25, 2, 20, 21, 22],
            "{release}"
        );
        assert_eq!(numbers(object(&model, 12).ancestors()), [11, 10, 1, 900]);
        assert_eq!(
            numbers(view::<IfcSpatialElement>(&model, 1).contents()),
            [10, 25]
        );
        assert_eq!(numbers(object(&model, 20).parts()), [21, 22]);
        for (product, container) in [(12, 1), (25, 1), (21, 2), (22, 2)] {
            let product = view::<IfcProduct>(&model, product);
            assert_eq!(
                numbers(product.container()),
                [container],
                "{release} {product}"
            );
            assert_eq!(numbers(element::container_of(product)), [container]);
            assert_eq!(numbers(product.storey()), [1]);
        }
        assert_eq!(view::<IfcProduct>(&model, 21).direct_container(), None);
        assert_eq!(numbers(object(&model, 22).whole()), [20]);
    }
}

#[test]
fn types_openings_and_groups_lead_both_ways() {
    for release in RELEASES {
        let model = model(release, &[MILLIMETRES, HOUSE]);
        let [wall, opening, window] = [10, 11, 12].map(|it| view::<IfcElement>(&model, it));
        assert_eq!(numbers(wall.type_object()), [40]);
        assert_eq!(
            numbers(view::<IfcTypeObject>(&model, 40).occurrences()),
            [10]
        );
        assert_eq!(numbers(wall.openings()), [11]);
        assert_eq!(numbers(wall.fillings().chain(opening.fillings())), [12, 12]);
        assert_eq!(numbers(window.filled_opening()), [11]);
        assert_eq!(
            [window.host(), opening.host(), wall.host()],
            [Some(wall), Some(wall), None]
        );
        assert_eq!(
            (numbers(wall.groups()), numbers(wall.systems())),
            (vec![50, 52], vec![50])
        );
        assert_eq!(numbers(view::<IfcGroup>(&model, 50).members()), [10, 20]);
    }
}

#[test]
fn a_cycle_of_wholes_ends() {
    let cycle =
        "#1=IFCSTAIR(@); #2=IFCSTAIR(@); #3=IFCSTAIR(@); #4=IFCRELAGGREGATES(@,$,$,$,#1,(#2));
        #5=IFCRELAGGREGATES(@,$,$,$,#2,(#1,#3));";
    let model = model("IFC4", &[cycle]);
    assert_eq!(numbers(object(&model, 3).ancestors()), [2, 1]);
    assert_eq!(numbers(object(&model, 1).descendants()), [2, 3]);
    assert_eq!(view::<IfcProduct>(&model, 3).container(), None);
}
