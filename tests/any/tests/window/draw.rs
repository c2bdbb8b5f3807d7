use std::collections::BTreeSet;

use ifc_model::window::{Lining, Operation, Panel, Partitioning, Position, Schedule, Window};

fn single(operation: Operation) -> Window {
    let mut window = Window::default();
    (window.width, window.height) = (Some(0.6), Some(0.6));
    (window.partitioning, window.lining) = (Partitioning::SinglePanel, Lining::new(0.1, 0.05));
    window.panels = vec![Panel::new(Position::Middle, operation).with_frame(0.07, 0.05)];
    window
}

fn assumptions(window: &Window) -> String {
    let svg = window.to_svg();
    let description = svg
        .lines()
        .find_map(|it| it.strip_prefix("<desc>Assumed: ")?.strip_suffix(".</desc>"));
    assert_eq!(description.is_some(), svg.contains("dashed is assumed"));
    description.unwrap_or_default().to_owned()
}

#[test]
fn the_elevations_of_the_sample() {
    for entry in Schedule::of(&crate::sample::models()[0]).entries {
        let window = &entry.windows[0];
        assert_eq!(assumptions(window), "");
        let name = format!("{}_{}", entry.mark, window.partitioning).to_lowercase();
        insta::assert_snapshot!(name, window.to_svg());
    }
}

/// At 1:10 the glass reaches from 10 to 50, and y runs down the page.
#[test]
fn each_symbol_has_its_base_at_the_hinges() {
    use Operation::*;
    let symbol = |operation: Operation| {
        let start = format!("<path class=\"{}\" d=\"", operation.as_str().to_lowercase());
        let svg = single(operation).to_svg();
        let path = svg
            .lines()
            .find_map(|line| line.strip_prefix(&start)?.split('"').next());
        path.unwrap_or_default().to_owned()
    };
    let (left, right, bottom) = (
        "M10 50L50 30L10 10",
        "M50 50L10 30L50 10",
        "M10 50L30 10L50 50",
    );
    let diamond = "M10 30L30 10L50 30L30 50L10 30";
    assert_eq!(
        [SideHungLeftHand, SideHungRightHand, BottomHung].map(symbol),
        [left, right, bottom]
    );
    assert_eq!(symbol(TopHung), "M10 10L30 50L50 10");
    assert_eq!(symbol(TiltAndTurnLeftHand), [left, bottom].concat());
    assert_eq!(symbol(TiltAndTurnRightHand), [right, bottom].concat());
    assert_eq!(
        symbol(PivotHorizontal),
        [diamond, "M10 30L18 30M50 30L42 30"].concat()
    );
    assert_eq!(
        symbol(PivotVertical),
        [diamond, "M30 50L30 42M30 10L30 18"].concat()
    );
    assert!(symbol(SlidingHorizontal).starts_with("M20 30L40 30M"));
    assert!(symbol(SlidingVertical).starts_with("M30 40L30 20M"));
    assert_eq!(symbol(FixedCasement), "");
    let drawings = BTreeSet::from_iter(Operation::ALL.iter().map(|it| single(*it).to_svg()));
    assert_eq!(drawings.len(), Operation::ALL.len());
}

#[test]
fn what_is_missing_is_assumed_and_marked() {
    let mut window = Window::default();
    assert_eq!(
        assumptions(&window),
        "width; height; no divisions; lining 50 wide"
    );
    insta::assert_snapshot!("nothing_known", window.to_svg());

    (window.width, window.height) = (Some(2.0), Some(1.0));
    window.panels = [Position::Right, Position::Left]
        .map(|it| Panel::new(it, Operation::TopHung))
        .into();
    assert_eq!(
        assumptions(&window),
        "layout, from the panels; lining 50 wide; mullion 50 wide; mullion position; sash width"
    );
    window.panels.clear();
    window.lining = Lining::new(0.1, 0.06).with_transom(0.05, 0.5);
    assert_eq!(assumptions(&window), "layout, from the bars");
}

#[test]
fn absurd_values_still_give_a_finite_drawing() {
    let values = [
        0.0,
        -1.0,
        1e-300,
        1e-7,
        0.4,
        1e8,
        1e300,
        f64::NAN,
        f64::INFINITY,
    ];
    for &partitioning in Partitioning::ALL {
        for (size, value) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
            let mut window = single(Operation::SlidingVertical);
            (window.partitioning, window.width) = (partitioning, Some(size));
            window.lining = Lining::new(value, value)
                .with_mullions(value, value, 0.2)
                .with_transoms(0.01, 0.5, value)
                .with_panel_offsets(size, value);
            window.panels[0].frame_thickness = Some(value);
            window.outline = Some(vec![[0.0, 0.0], [size, 0.0], [value, 0.6]]);
            let svg = window.to_svg();
            assert!(
                !svg.contains("NaN") && !svg.contains("inf") && svg.len() < 5000,
                "{svg}"
            );
        }
    }
}
