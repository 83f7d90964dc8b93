//! One depot problem in the shapes that people give it. All three depots open: 370 to build, and 350 to deliver.

use crate::support::*;

const BEST: f64 = 720.0;
const DEMANDS: (&str, &str) = ("demands.csv", "name,demand\nAlby,30\nBorg,50\nCale,40\n");
const DEPOTS: (&str, &str) = ("sites.csv", "name,capacity,cost\nMill,70,100\nDock,70,150\nYard,70,120\n");
const MATRIX: (&str, &str) = ("costs.csv", ",Alby,Borg,Cale\nMill,4,7,9\nDock,8,3,6\nYard,9,8,2\n");
/// On a line: the best two are Alby or Borg, and Cale.
const TOWNS: &str = "town,x,y,population\nAlby,0,0,10\nBorg,3,0,10\nCale,20,0,50\nDorn,24,0,5\n";

fn pairs(header: &str) -> String {
    let rows = [("Mill", [4, 7, 9]), ("Dock", [8, 3, 6]), ("Yard", [9, 8, 2])].map(|(depot, costs)| {
        ["Alby", "Borg", "Cale"]
            .iter()
            .zip(costs)
            .map(|(town, cost)| format!("{depot},{town},{cost}\n"))
            .collect::<String>()
    });
    format!("{header}\n{}", rows.concat())
}

#[test]
fn files_that_once_had_no_way_in_give_their_cost() {
    for (case, flags, cost) in [
        ("textbook-tableau", "", BEST),
        ("textbook-tableau/model.csv", "", BEST),
        ("cost-matrix", "", BEST),
        ("costs-in-second-file", "", 148_783.11),
        ("sites-also-departments/book.xlsx", "", 54_026.40),
        ("skip-subtotal", "", 10_300.0),
        ("skip-subtotal", "--skip flows=Saw~Total", 10_300.0),
        ("price-and-fitting", "--column options.cost=Price+Fitting", 10_100.0),
    ] {
        assert_near(Desk::with(&[]).clean_cost(&format!("{} {flags}", field_case(case))), cost);
    }
}

#[test]
fn every_shape_gives_the_same_cost() {
    let (by_site, from_to) = (pairs("supplier,customer,unit cost"), pairs("origin,destination,cost"));
    let (by_unknown_headings, by_region) = (pairs("i,j,distance"), pairs("warehouseID,regionID,transportCost"));
    let solver_sheet = "Cost per unit,Alby,Borg,Cale,,Fixed cost\nMill,4,7,9,,100\nDock,8,3,6,,150\nYard,9,8,2,,120\n,\n\
        Units shipped,Alby,Borg,Cale,Total,,Capacity,Open?\nMill,30,0,0,30,<=,70,1\nDock,0,50,0,50,<=,70,1\nYard,0,0,40,40,<=,70,1\n\
        Received,30,50,40\nDemand,30,50,40\n,\nTotal cost,720\n";
    let shapes: [&[(&str, &str)]; 19] = [
        &[DEMANDS, DEPOTS, MATRIX],
        &[DEMANDS, DEPOTS, ("rates.csv", &by_site)],
        &[DEMANDS, DEPOTS, ("lanes.csv", &from_to)],
        &[
            DEMANDS,
            (
                "data.csv",
                "Plant,Capacity,Fixed cost,Alby,Borg,Cale\nMill,70,100,4,7,9\nDock,70,150,8,3,6\nYard,70,120,9,8,2\n",
            ),
        ],
        &[(
            "a.csv",
            "Customer,Mill,Dock,Yard,Demand\nAlby,4,8,9,30\nBorg,7,3,8,50\nCale,9,6,2,40\nSupply,70,70,70,\nFixed cost,100,150,120,\n",
        )],
        &[(
            "a.csv",
            ",1,2,3,,Capacity,Fixed cost\n1,4,7,9,,70,100\n2,8,3,6,,70,150\n3,9,8,2,,70,120\nDemand,30,50,40,,,\n",
        )],
        &[(
            "a.csv",
            ",North,East,South,Fixed cost,Supply\nMill,4,7,9,100,70\nDock,8,3,6,150,70\nYard,9,8,2,120,70\nRequired,30,50,40,,\n",
        )],
        &[("model.csv", solver_sheet)],
        &[MATRIX, DEPOTS, ("demand.csv", "demand\n30\n50\n40\n")],
        &[
            ("cost.csv", "4,7,9,50\n8,3,6,50\n9,8,2,50\n"),
            ("demand.csv", "30,50,40,0\n"),
            ("supply.csv", "70,70,70\n"),
            ("fixed costs.csv", "100\n150\n120\n"),
        ],
        &[(
            "a.csv",
            "Supply,Fixed cost,,Alby,Borg,Cale\n,,Demand,30,50,40\n70,100,Mill,4,7,9\n70,150,Dock,8,3,6\n70,120,Yard,9,8,2\n",
        )],
        &[(
            "a.csv",
            "Plants in all,3\n,\nPlant,Alby,Borg,Cale,Capacity,Fixed cost,,30,0,0\nMill,4,7,9,70,100,,0,50,0\nDock,8,3,6,70,150,,0,0,40\nYard,9,8,2,70,120\n,\nDemand,30,50,40\n",
        )],
        &[DEMANDS, DEPOTS, ("distances.csv", &by_unknown_headings)],
        &[
            ("regions.csv", "region,demand,x,y\nAlby,30,0,1\nBorg,50,1,1\nCale,40,2,1\n"),
            (
                "warehouses.csv",
                "warehouse,city,capacity,fixed cost\nMill,Ely,70,100\nDock,Ely,70,150\nYard,Rye,70,120\n",
            ),
            ("shifts.csv", &by_region),
        ],
        &[("a.csv", "name,state,demand\nAlby,Kent,30\nBorg,Kent,50\nCale,Kent,40\n"), DEPOTS, MATRIX],
        &[
            MATRIX,
            ("demand.csv", "Alby,Borg,Cale\n30,50,40\n"),
            ("capacity.csv", "Mill,70\nDock,70\nYard,70\n"),
            ("fixed_cost.csv", "From the accounts\nid,value\nYard,120\nMill,100\nDock,150\n"),
        ],
        &[
            MATRIX,
            DEMANDS,
            ("capacity.csv", ",Low,High\nMill,10,70\nDock,10,70\nYard,10,70\n"),
            ("fixed_cost.csv", ",Low,High\nMill,90,100\nDock,140,150\nYard,110,120\n"),
        ],
        &[
            MATRIX,
            DEPOTS,
            ("demand north.csv", "name,demand\nAlby,30\nBorg,50\n"),
            ("demand south.csv", "name,demand\nCale,40\n"),
        ],
        &[
            MATRIX,
            (
                "nodes.csv",
                "name,type,x,y,demand,capacity,cost\nMill,depot,0,0,,70,100\nDock,depot,1,0,,70,150\nYard,depot,2,0,,70,120\nAlby,customer,0,1,30,,\nBorg,customer,1,1,50,,\nCale,customer,2,1,40,,\n",
            ),
        ],
    ];
    for files in shapes {
        let plan = Desk::with(files).plan(".");
        assert_eq!((plan["cost"].as_f64(), warnings(&plan)), (Some(BEST), vec![]), "{files:?}");
    }
}

#[test]
fn beside_costs_the_distances_only_limit_trips() {
    let desk = Desk::with(&[DEMANDS, DEPOTS, MATRIX]);
    assert_eq!(desk.clean_cost(". --alpha 2"), 370.0 + 700.0);
    desk.run("solve . --max-distance 5").ends(2, "needs distances or coordinates beside the costs");
    desk.write("distances.csv", ",Alby,Borg,Cale\nMill,900,10,10\nDock,10,10,10\nYard,10,10,10\n");
    assert_eq!(desk.clean_cost("."), BEST);
    // Without Mill: Dock takes Borg and 20 of Alby, and Yard the rest.
    assert_eq!(desk.clean_cost(". --max-distance 100"), 270.0 + 150.0 + 160.0 + 90.0 + 80.0);

    let instance = conloc::read(desk.path("")).unwrap();
    desk.write("copy/i.json", conloc::formats::instance_to_json(instance.layout()));
    desk.write("copy/i.xlsx", conloc::formats::plant_to_workbook(&instance, None).unwrap());
    assert_eq!(
        ["json", "xlsx"].map(|ending| desk.clean_cost(&format!("copy/i.{ending} --max-distance 100"))),
        [750.0; 2]
    );
}

#[test]
fn towns_are_chosen_from_one_file_with_two_flags() {
    let unweighted = "x,y\n0,0\n3,0\n20,0\n24,0\n";
    let triangle = "km,Alby,Borg,Cale,Dorn\nAlby,0,3,20,24\nBorg,,0,17,21\nCale,,,0,4\nDorn,,,,0\n";
    let one_way =
        "from,to,distance\nAlby,Borg,3\nAlby,Cale,20\nAlby,Dorn,24\nBorg,Cale,17\nBorg,Dorn,21\nCale,Dorn,4\n";
    for (text, cost) in [(TOWNS, 50.0), (unweighted, 7.0), (triangle, 7.0), (one_way, 7.0)] {
        assert_eq!(
            Desk::with(&[("t.csv", text)]).clean_cost("t.csv --candidates departments --max-sites 2"),
            cost,
            "{text}"
        );
    }
    let desk = Desk::with(&[("t.csv", TOWNS), ("shortlist.csv", "name,cost\nAlby,10\nDorn,20\n")]);
    assert_eq!(desk.costs_offered("t.csv --max-sites 2", "no depots table"), [Some(50.0)]);
    assert_eq!(desk.clean_cost("--departments t.csv --sites shortlist.csv"), 30.0 + 30.0 + 200.0);
    assert_eq!(desk.clean_cost("t.csv --candidates departments --max-sites 2 --column demands.demand=none"), 7.0);
}

#[test]
fn a_balanced_block_of_numbers_is_a_transportation_problem() {
    for text in [";30;50;40\n20;4;7;9\n60;8;3;6\n40;9;8;2\n", "4,7,9,20\n8,3,6,60\n9,8,2,40\n30,50,40,120\n"] {
        assert_eq!(Desk::with(&[("a.csv", text)]).clean_cost("a.csv --max-sites 3"), 80.0 + 80.0 + 150.0 + 80.0);
    }
    Desk::with(&[("a.csv", "0,1,2\n1,0,3\n2,3,0\n")]).run("solve .").ends(2, "no flows table");
}

#[test]
fn a_list_of_costs_may_repeat_the_supplies_and_the_demands() {
    let list = "source,destination,cost,supply,demand\nMill,Alby,4,20,30\nMill,Borg,7,20,50\nDock,Alby,8,60,30\nDock,Borg,3,,50\n";
    for flags in ["", "--sheet costs=a"] {
        assert_eq!(
            Desk::with(&[("a.csv", list)]).clean_cost(&format!("a.csv --max-sites 2 {flags}")),
            80.0 + 80.0 + 150.0
        );
    }
    let plan = Desk::with(&[("a.csv", &list.replace("7,20", "7,122"))]).plan("a.csv --max-sites 2");
    assert!(warnings(&plan)[0].0.contains("the column \"supply\" is not used"), "{plan}");
}

#[test]
fn sites_with_demands_are_the_customers_too() {
    let desk = Desk::with(&[
        ("sites.csv", "name,demand\nAlby,10\nBorg,3\n"),
        ("distances.csv", "from,to,distance\nAlby,Borg,2\n"),
    ]);
    assert_eq!(desk.clean_cost(". --candidates departments --max-sites 1"), 6.0);
    assert_eq!(desk.costs_offered(". --max-sites 1", "no column \"demand\"")[0], Some(6.0));
    let plan = desk.plan(". --max-sites 1 --column demands.demand=none");
    assert!(warnings(&plan)[0].0.contains("the column \"demand\" is not used"), "{plan}");
}

#[test]
fn a_second_matrix_with_other_depots_is_doubted() {
    let desk = Desk::with(&[DEMANDS, MATRIX, ("more costs.csv", ",Alby,Borg,Cale\nBarn,1,2,2\nShed,2,1,3\n")]);
    let plan = desk.plan(". --max-sites 1 --sheet costs=costs");
    assert!(warnings(&plan)[0].0.contains("may list more depots"), "{plan}");
}

#[test]
fn margins_without_labels_are_offered() {
    let desk = Desk::with(&[(
        "a.csv",
        ",,30,50,40\n,,Alby,Borg,Cale\n70,Plant 1,4,7,9\n40,Plant 2,8,3,6\n70,Plant 3,9,8,2\n",
    )]);
    let demands = &desk.run("solve a.csv").ends(2, "\"row 1\" (30; 50; 40) is the demand").offered_flags()[0];
    assert!(warnings(&desk.plan(&format!("a.csv {demands}")))[0].0.contains("--column 'sites.capacity=column A'"));
    assert_eq!(desk.clean_cost(&format!("a.csv {demands} --column sites.capacity=column~A --max-sites 3")), 390.0);
}

#[test]
fn a_metric_for_degrees_is_offered_a_plane() {
    let desk = Desk::with(&[("t.csv", "town,lat,lon\nAlby,50,10\nBorg,53,14\n")]);
    let arguments = "t.csv --candidates departments --max-sites 1 --metric euclidean";
    assert_eq!(desk.cost_once_mended(arguments, "--metric does not count"), 5.0);
}

#[test]
fn an_unused_list_of_the_pairs_is_doubted() {
    let desk = Desk::with(&[
        ("customers.csv", "name,x,y,demand\nAlby,0,1,30\nBorg,1,1,50\nCale,2,1,40\n"),
        ("sites.csv", "name,x,y,capacity,cost\nMill,0,0,70,100\nDock,1,0,70,150\nYard,2,0,70,120\n"),
        ("c.csv", &pairs("i,j,cij")),
    ]);
    assert!(warnings(&desk.plan("."))[0].0.contains("has a number for each customer and depot, but is not used"));
}

#[test]
fn customers_without_demands_are_offered_one_unit_each() {
    let case = field_case("demands-flag-ignored");
    let ran =
        Desk::with(&[]).run(&format!("solve {case} --demands {case}/departments.csv")).ends(2, "no column \"demand\"");
    assert_eq!(ran.offered_flags(), ["--column demands.demand=none"]);
    assert_eq!(Desk::with(&[DEPOTS, MATRIX]).costs_offered(".", "no column \"demand\""), [Some(120.0)]);
}

#[test]
fn a_bare_matrix_asks_which_side_is_which() {
    let desk = Desk::with(&[MATRIX]);
    let costs = desk.costs_offered(". --column demands.demand=none --max-sites 1", "which side of the matrix");
    assert_eq!(costs, [Some(17.0), Some(17.0)]);
}

#[test]
fn a_fault_in_a_joined_file_is_named_there() {
    let sites = ("sites.csv", "name,capacity\nMill,70\nDock,70\nYard,70\n");
    for (costs, message) in [
        ("name,fixed cost\nYard,120\nMill,much\nDock,150\n", "rent.csv, row 3, column B: cost is \"much\""),
        ("name,fixed cost\nYard,120\nMil,100\nDock,150\n", "did you mean \"Mill\"?"),
        ("name,fixed cost\nYard,120\nDock,150\n", "rent.csv: \"cost\" is empty for \"Mill\""),
    ] {
        Desk::with(&[DEMANDS, MATRIX, sites, ("rent.csv", costs)]).run("solve .").ends(2, message);
    }
}

#[test]
fn a_number_beside_the_tables_is_offered_as_its_flag() {
    let sheet = "Miles,Alby,Borg,Cale,Fixed cost\nMill,8,14,18,100\nDock,16,6,12,150\nYard,18,16,4,120\nDemand,30,50,40,\n,\nCost per mile,0.5\n";
    assert_eq!(Desk::with(&[("a.csv", sheet)]).cost_once_mended("a.csv", "\"Cost per mile\" is 0.5"), BEST);
}

#[test]
fn a_missing_table_is_told_with_what_was_found() {
    let desk = Desk::with(&[("towns.csv", TOWNS), ("b.csv", "Ort,Ost,Nord\nMill,1,0\nDock,21,0\n")]);
    let ran = desk
        .run("solve .")
        .ends(2, "Found: A1:D5 of \"towns\" (\"town\") as the customers; A1:C3 of \"b\" (\"Ort\"), not used");
    assert_eq!(ran.offered_flags()[0], "--sheet sites=b!A1:C3");
}
