use conloc::formats::{Source, instance_to_json};

use crate::support::*;

const NAMES: (&str, &str) = ("departments", "name\nA\nB\nC\n");
const TWO_SITES: (&str, &str) = ("sites", "name,capacity,cost\nNear,10,1\nFar,10,1\n");
const A_TO_B: (&str, &str) = ("flows", "from,to,amount\nA,B,4\n");

fn as_json(desk: &Desk) -> &'static str {
    desk.write("a.json", instance_to_json(&Source::read(&desk.path("p"), &Default::default()).unwrap().layout));
    "a.json"
}

#[test]
fn a_pair_without_a_distance_is_forbidden_in_every_form_and_method() {
    for table in [
        "department,site,distance\nA,Near,1\nB,Near,\nA,Far,1e9\nB,Far,5\n",
        ",Far,Near\nB,5,\nA,1e9,1\n",
        "site,A,B,C\nNear,1,-,\nFar,1e9,5,\n",
        "site,A,B,C\nNear,1,n/a,∞\nFar,1e9,5,None\n",
        "from,to,distance\nA,B,3\nNear,A,1\nA,Near,1\nFar,A,1e9\nB,Far,5\nFar,Near,2\n",
        ",A,B,Near,Far\nA,0,3,1,1e9\nB,3,0,,5\nNear,1,,0,2\nFar,1e9,5,2,0\n",
        ",A,Far,B,Near\nA,-,1e9,3,1\nFar,,-,5,2\nB,,,-,\n",
    ] {
        let desk = plant(&[NAMES, TWO_SITES, A_TO_B, ("distances", table)]);
        for method in methods() {
            assert_eq!(desk.cost(&format!("p --method {method}")), 1.0 + 4.0 * (1e9 + 5.0), "{method} {table}");
            desk.run(&format!("solve p --close Far --method {method}"))
                .ends(3, "the flow from \"A\" to \"B\" has no way through");
        }
        assert_eq!(desk.plan(&format!("{} --alpha 0", as_json(&desk)))["sites"][0]["name"], "Far");
    }
}

#[test]
fn one_way_aisles_make_the_way_back_longer() {
    let aisles = "from,to,length,one_way\nA,Near,1,yes\nNear,B,2,yes\nB,corner,10,\nCorner,far,20,no\nFar,A,30,\n";
    for (flow, cost) in [("A,B", 3.0), ("B,A", 60.0)] {
        let desk = plant(&[NAMES, TWO_SITES, ("aisles", aisles), ("flows", &format!("from,to,amount\n{flow},1\n"))]);
        assert_eq!([desk.cost("p"), desk.cost(as_json(&desk))], [1.0 + cost; 2]);
        assert_eq!(desk.cost("--sites p/sites.csv --flows p/flows.csv --aisles p/aisles.csv"), 1.0 + cost);
        desk.run("solve p").ends(0, "no aisle touches \"C\"");
    }
}

#[test]
fn flows_that_overload_their_only_site_are_named() {
    let (flows, distances) = ("from,to,amount\nA,B,6\nB,A,6\nC,C,1\n", ",Near,Far\nA,1,\nB,1,1\nC,1,1\n");
    for method in methods() {
        let ran = plant(&[NAMES, TWO_SITES, ("flows", flows), ("distances", distances)])
            .run(&format!("solve p --method {method}"));
        ran.ends(
            3,
            "2 flows (\"A\" to \"B\", \"B\" to \"A\"), 12 in all, can only use \"Near\", whose largest sizes carry 10",
        );
    }
}

#[test]
fn alpha_and_metric_apply_to_tables() {
    let desk =
        plant(&[("departments", "name,x,y\nA,0,0\nB,6,8\n"), ("sites", "name,x,y,capacity,cost\nS,3,4,9,1\n"), A_TO_B]);
    assert_eq!([desk.cost("p"), desk.cost("p --metric euclidean --alpha 2")], [1.0 + 4.0 * 14.0, 1.0 + 4.0 * 20.0]);
}

#[test]
fn the_corner_cell_turns_a_matrix_whose_departments_and_sites_share_names() {
    let tables = [
        ("departments", "name\n1\n2\n"),
        ("sites", "name,capacity,cost\n1,9,0\n2,9,0\n"),
        ("flows", "from,to,amount\n1,2,1\n"),
    ];
    for (corner, cost) in [("Site \\ Department", 11.0), ("", 105.0)] {
        let matrix = format!("{corner},1,2\n1,5,6\n2,100,200\n");
        assert_eq!(plant(&[&tables[..], &[("Distances to doors", &matrix)]].concat()).cost("p"), cost);
    }
}

#[test]
fn a_distance_that_differs_on_the_way_back_counts_in_its_direction() {
    for table in
        [",A,B,Near\nA,0,3,1\nB,3,0,20\nNear,70,2,0\n", "from,to,distance\nA,Near,1\nNear,A,70\nB,Near,20\nNear,B,2\n"]
    {
        assert_eq!(plant(&[NAMES, TWO_SITES, A_TO_B, ("distances", table)]).cost("p"), 1.0 + 4.0 * (1.0 + 2.0));
    }
    plant(&[NAMES, TWO_SITES, A_TO_B, ("distances", "from,to,distance\nA,Near,1\nA,Near,7\n")])
        .run("solve p")
        .ends(2, "row 3, column C: an earlier row gives this pair another distance");
}
