//! TSPLIB's points as a p-median problem.

use conloc::Point;
use conloc::formats::{ReadOptions, Source};

use crate::support::{Desk, methods};

/// The second point is 5, 2.83 and 96.08 from the others.
const POINTS: &str = "NAME : four\nCOMMENT : a: b\nTYPE : TSP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\n\
    NODE_COORD_SECTION\n1 0 0\n2 3 4\n7 5 6\n4 99 0\nEOF\n";

#[test]
fn points_are_solved_as_a_p_median_with_distances_rounded_down() {
    let desk = Desk::with(&[("a", POINTS)]);
    for method in methods() {
        assert_eq!(desk.cost(&format!("a --max-sites 2 --method {method}")), 7.0, "{method}");
    }
    assert_eq!(desk.cost("a --format tsplib --max-sites 1"), 103.0);
    assert_eq!(desk.cost("a --max-sites 2 --site-capacity 2"), 99.0);
    assert_eq!(desk.cost("a --install-cost 10"), 27.0);
    desk.run("solve a").ends(2, "give --max-sites");
    desk.run("solve a --max-sites 2 --capacity discrete").ends(2, "give --site-capacity");
}

#[test]
fn points_keep_their_ids_and_coordinates() {
    let layout = Source::read(&Desk::with(&[("a", POINTS)]).path("a"), &ReadOptions::default()).unwrap().layout;
    let place = Some(Point { x: 5.0, y: 6.0 });
    assert_eq!((&*layout.sites[2].name, layout.sites[2].position), ("F7", place));
    assert_eq!((&*layout.departments[2].name, layout.departments[2].position), ("C7", place));
}

#[test]
fn every_spelling_gives_the_same_problem() {
    for (old, new) in [
        (" : ", ": "),
        (" : ", ":"),
        ("\n", "\r\n"),
        ("\n", " \n\n  "),
        (" ", "\t"),
        ("EOF\n", ""),
        ("EOF\n", "EOF\nEOF"),
        ("DIMENSION : 4\n", ""),
        ("NAME", "\u{feff}NAME"),
        ("TSP\n", "TSP (M.~Hofmeister)\nEDGE_WEIGHT_FORMAT: FUNCTION\nDISPLAY_DATA_TYPE: COORD_DISPLAY\n"),
        ("EUC_2D\nNODE_COORD_SECTION", "euc_2d\nnode_coord_section :"),
        ("2 3 4", "0002 3.00000e+00 0.4E1"),
        ("1 0 0", "1 -0.1 -0"),
    ] {
        assert_eq!(Desk::with(&[("a", &POINTS.replace(old, new))]).cost("a --max-sites 2"), 7.0, "{new:?}");
    }
}

#[test]
fn what_would_be_misread_is_refused_by_name() {
    let refused = |old: &str, new: &str, message: &str| {
        Desk::with(&[("a", &POINTS.replace(old, new))]).run("solve a --max-sites 2").ends(2, message);
    };
    for kind in ["GEO", "ATT", "EXPLICIT", "CEIL_2D", "EUC_3D", "MAN_2D"] {
        let reason = "since only straight lines in a plane are read";
        refused("EUC_2D", kind, &format!("line 5: expected the EDGE_WEIGHT_TYPE EUC_2D, {reason}, found \"{kind}\""));
    }
    for (old, new, message) in [
        ("EUC_2D\nNODE_COORD", "EXPLICIT\nEDGE_WEIGHT", "found \"EXPLICIT\""),
        ("EDGE_WEIGHT_TYPE : EUC_2D\n", "", "line 5: no EDGE_WEIGHT_TYPE"),
        ("TSP", "CVRP", "line 3: expected the TYPE TSP"),
        ("TYPE : TSP", "CAPACITY : 9", "found \"CAPACITY : 9\""),
        (
            "EOF",
            "DEMAND_SECTION\n1 5",
            "line 11: expected EOF, since only plain points are read, found \"DEMAND_SECTION\"",
        ),
        (": 4", ": 5", "line 4: DIMENSION is 5, but NODE_COORD_SECTION has 4 rows"),
        (": 4", ": 3", "line 4: DIMENSION is 3"),
        (": 4", ":", "line 4: expected a number of points"),
        ("7 5 6", "2 5 6", "line 9: an earlier point has the id 2"),
        ("7 5 6", "7 5 6 1", "line 9: expected a point's id, x and y"),
        ("7 5 6", "7 5", "line 9: expected a point's id, x and y"),
        ("7 5 6", "7 5,5 6", "line 9: expected a coordinate"),
        ("7 5 6", "7 NaN 6", "line 9: expected a coordinate"),
        ("7 5 6", "7 5 1e200", "line 9: y is 1e200"),
        ("EOF", "EOF\n5 1 1", "line 12: more data after EOF"),
    ] {
        refused(old, new, message);
    }
    let listing = |count: usize| {
        let rows: String = (1..=count).map(|id| format!("{id} {id} 0\n")).collect();
        Desk::with(&[("a", &format!("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}"))])
    };
    listing(0).run("solve a --max-sites 2").ends(2, "has no rows");
    listing(90_000).run("solve a --max-sites 2").ends(2, "90000 points are too many");
    Desk::with(&[("a", "NAME: a\n")]).run("solve a --format tsplib").ends(2, "NODE_COORD_SECTION is missing");
}
