//! One kind of real table at a time: it is read rightly, or the right reading is among those offered.

use crate::support::*;

const PLANT: [(&str, &str); 3] = [
    ("departments", "name,x,y\nSaw,0,0\nMill,10,0\nPack,10,10\n"),
    ("sites", "name,x,y,capacity,cost\nS1,5,0,500,100\nS2,5,10,500,100\n"),
    ("flows", "from,to,amount\nSaw,Mill,40\nMill,Pack,30\n"),
];
/// S1 alone takes 40 over 10 and 30 over 20.
const CLEAN: f64 = 1100.0;

fn with(files: &[(&str, &str)]) -> Desk {
    plant(&[&PLANT[..], files].concat())
}

fn first_route(desk: &Desk, flags: &str) -> String {
    let route = &desk.plan(&format!("p {flags}"))["routes"][0];
    format!("{} {} {}", route["from"], route["to"], route["amount"]).replace('"', "")
}

#[test]
fn layouts_with_one_reading_are_taken() {
    for file in [
        ("departments", "DeptID,DeptName,pos_x,pos_y\n1,Saw,0,0\n2,Mill,10,0\n3,Pack,10,10\n"),
        ("departments", "code,name,XCoord,YCoord\nSaw,Sawing,0,0\nMill,Milling,10,0\nPack,Packing,10,10\n"),
        ("departments", "Abteilung,x,y\nSaw,0,0\nMill,10,0\nPack,10,10\n"),
        ("departments", "name,Saw,Mill,Pack\nx,0,10,10\ny,0,0,10\n"),
        ("sites", "SiteName,x_m,y_m,MaxCapacity,fixed_cost_usd,Region_ID\nS1,5,0,500,100,7\nS2,5,10,500,100,7\n"),
        ("sites", "name,x,y,,capacity,cost\nS1,5,0,,500,100\nS2,5,10,,500,100\n"),
        ("sites", "name,x,y,Capacity 1,Cost 1,Capacity 2,Cost 2\nS1,5,0,10,50,500,100\nS2,5,10,500,100,,\n"),
        ("sites", "name,x,y,cap_small,cap_large,cost_large,cost_small\nS1,5,0,10,500,100,50\nS2,5,10,NA,500,100,NA\n"),
        (
            "sites",
            ",,,Small,,Large\nname,x,y,capacity,cost,capacity,cost\nS1,5,0,10,50,500,100\nS2,5,10,10,50,500,100\n",
        ),
        ("sites", "name,x,y,10,500\nS1,5,0,50,100\nS2,5,10,-,100\n"),
        ("sites", "name,x,y,Cost 10 pallets,Cost 500 pallets\nS1,5,0,50,100\nS2,5,10,,100\n"),
        ("sites", "name,x,y,capacity,opening cost\nS1,5,0,500,100\nS2,5,10,500,100\n"),
        ("sites", "name,x,y,capacity,cost,unit cost,status\nS1,5,0,500,100,7,NaN\nS2,5,10,500,100,8,NA\n"),
        ("sites", "name,x,y,,capacity,cost\nS1,5,0,,500,100\nS2,5,10\nS3,90,90\n"),
        ("sites", "name,x,y\nS1,5,0\nS2,5,10\n\nPrices\ncapacity,cost\n10,50\n500,100\n"),
        ("flows", "src_node,dst_node,qty_pallets,distance_km\nSaw,Mill,40,7\nMill,Pack,30,8\n"),
        ("flows", "node_start,node_finish,flow\nSaw,Mill,40\nMill,Pack,30\n"),
        ("flows", "from,to,qty,amount (€)\nSaw,Mill,40,900\nMill,Pack,30,800\n"),
        ("flows", "from,to,amount\nSaw,Mill,40\n\nMill,Pack,30\n"),
        ("flows", ",Saw,Mill,Pack,Outbound\nSaw,0,40,0,40\nMill,0,0,30,30\nPack,0,0,0,0\nInbound,0,40,30,70\n"),
        ("flows", ",Saw,Mill,Pack,\nSaw,0,40,0,40\nMill,0,0,30,30\nPack,0,0,0,0\n,0,40,30,70\n"),
        ("flows", ",Area (m²),Saw,Mill,Pack\nSaw,50,NaN,40,NaN\nMill,80,NA,NA,30\nPack,60,,,\n"),
        ("flows", ",,Saw,Mill,Pack\n,,1,2,3\n1,Saw,0,40,0\n2,Mill,0,0,30\n3,Pack,0,0,0\n"),
        ("flows", ",,1,2,3\n1,Saw,,40,\n2,Mill,,,30\n3,Pack,,,\n"),
        ("flows", "Mill,Saw,Pack\n0,0,30\n40,0,0\n0,0,0\n"),
        ("flows", "Saw,Mill,Pack\nSaw,0,40,0\nMill,0,0,30\nPack,0,0,0\n"),
        ("flows", "Saw 0 40 0\nMill  0 0 30\nPack 0 0 0\n"),
    ] {
        assert_eq!(with(&[file]).cost("p"), CLEAN, "{}", file.1);
    }
    let lanes = "warehouse,facility,km\nS1,Saw,5\nS1,Mill,5\nS1,Pack,15\n";
    assert_eq!(with(&[("distances", lanes)]).cost("p"), CLEAN);
    let sizes_by_name = ("sites", "name,x,y,Small,Large\nS1,5,0,50,100\nS2,5,10,50,100\n");
    assert_eq!(with(&[sizes_by_name, ("options", "size,capacity\nSmall,10\nLarge,500\n")]).cost("p"), CLEAN);
    let bare = ("sites", "name,x,y\nS1,5,0\nS2,5,10\n");
    assert_eq!(with(&[bare, ("options", ",Small,Large\ncapacity,10,500\ncost,50,100\n")]).cost("p"), CLEAN);
}

#[test]
fn where_several_readings_fit_the_right_one_is_offered() {
    for (file, message) in [
        (("flows", "from,to,qty,amount\nSaw,Mill,40,900\nMill,Pack,30,800\n"), "could both be the amount"),
        (("flows", "from,to,Value (€),n\nSaw,Mill,900,40\nMill,Pack,800,30\n"), "is money"),
        (("flows", "from,to,amount,n\nSaw,Mill,$900,40\nMill,Pack,$800,30\n"), "is money"),
        (("flows", "from,to,weight\nSaw,Mill,40\nMill,Pack,30\n"), "no column \"amount\""),
        (("flows", "from,to,Time\nSaw,Mill,40\nMill,Pack,30\n"), "no column \"amount\""),
        (("flows", "from,to,Jan,Feb\nSaw,Mill,25,15\nMill,Pack,10,20\n"), "no column \"amount\""),
        (("flows", "from,to,amount\nSaw,Mill,40\nMill,Pack,30\n\nLast year\nSaw,Mill,9\nMill,Pack,9\n"), "of its own"),
        (("flows", ",40,\n,,30\n,,\n"), "has no names"),
        (("flows", "Saw,Mill,40\nMill,Pack,30\n"), "no column \"from\""),
        (("flows", "Handling cost,Saw,Mill,Pack\nSaw,0,40,0\nMill,0,0,30\n"), "holds money"),
        (("flows", "To,Saw,Mill,Pack\nSaw,0,40,0\nMill,0,0,30\n"), "which way it runs"),
        (("flows", ",Saw,Mill,Pack\nSaw,0,40,0\nMill,0,0,30\nYard,5,5,5\n"), "unknown department \"Yard\""),
        (("flows", ",1,2,3\n1,0,40,0\n2,0,0,30\n3,0,0,0\n"), "no names of departments"),
        (
            ("flows", "2026\nfrom,to,amount\nSaw,Mill,9\n\nPlan\nfrom,to,amount\nSaw,Mill,40\nMill,Pack,30\n"),
            "could both",
        ),
        (("sites", "name,x,y,capacity,cost per pallet,n\nS1,5,0,500,2,100\nS2,5,10,500,3,100\n"), "a cost per pallet"),
        (
            ("sites", "name,x,y,capacity,cost,Fixed cost\nS1,5,0,500,2,100\nS2,5,10,500,3,100\n"),
            "could both be the cost",
        ),
        (("sites", "name,x,y,capacity,Cost (k€)\nS1,5,0,500,0.1\nS2,5,10,500,0.1\n"), "in thousands"),
        (("sites", "name,x,y,capacity,cost,status\nS1,5,0,500,100,leased\nS2,5,10,500,100,owned\n"), "expected one of"),
    ] {
        let costs = with(&[file]).costs_offered("p", message);
        assert!(costs.contains(&Some(CLEAN)), "{costs:?} for {}", file.1);
    }
}

#[test]
fn banners_say_which_way_a_chart_runs() {
    for chart in [
        ",,To\n,,Saw,Mill\nFrom,Saw,,40\n,Mill,,\n",
        ",,From\n,,Saw,Mill\nTo,Saw,,\n,Mill,40,\n",
        ",,Origin\n,,Saw,Mill\n,Saw,,\n,Mill,40,\n",
        ",Saw,Mill,\nSaw,,,TO\nMill,40,\n,FROM\n",
        ",,Saw,Mill\nT,Saw,,\nO,Mill,40,\n",
        "From,To,Saw,Mill\n,Saw,,40\n,Mill,,\n",
        "To/From,Saw,Mill\nSaw,,\nMill,40,\n",
        "From → To ↓,Saw,Mill\nSaw,,\nMill,40,\n",
    ] {
        assert_eq!(first_route(&with(&[("flows", chart)]), ""), "Saw Mill 40.0", "{chart}");
    }
    let chart = with(&[("flows", ",Saw,Mill\nSaw,,\nMill,40,\n")]);
    assert_eq!(first_route(&chart, "--column flows.from=columns"), "Saw Mill 40.0");
}

#[test]
fn periods_and_goods_that_differ_are_asked_about() {
    let flows = ("flows", "from,to,Pallets per day\nSaw,Mill,40\nMill,Pack,30\n");
    let sites = |heading: &str| format!("name,x,y,{heading},cost\nS1,5,0,4,100\nS2,5,10,4,100\n");
    let desk = with(&[flows, ("sites", &sites("Capacity (pallets/h)"))]);
    // Eight hours are too few, sixteen need both doors, and in twenty-four one is enough.
    assert_eq!(desk.costs_offered("p", "\"pallets per hour\""), [None, Some(1200.0), Some(CLEAN), None]);
    let desk = with(&[flows, ("sites", &sites("Capacity (trucks)"))]);
    desk.run("solve p").ends(2, "\"trucks\"");
    assert_eq!(desk.cost("p --scale sites.capacity=33"), CLEAN);
    with(&[flows, ("sites", &sites("daily_capacity"))]).run("solve p").ends(3, "carry only 8");
}

#[test]
fn lengths_are_converted_only_where_they_differ() {
    let departments = ("departments", "name,x,y\n,ft,ft\nSaw,0,0\nMill,10,0\nPack,10,10\n");
    let sites = |unit: &str, near: f64| format!("name,x_{unit},y_{unit},capacity,cost\nS1,{near},0,500,100\n");
    assert_eq!(with(&[departments, ("sites", &sites("ft", 5.0))]).cost("p"), CLEAN);
    assert!((with(&[departments, ("sites", &sites("cm", 152.4))]).cost("p") - (100.0 + 304.8)).abs() < 1e-9);
    let unstated = ("sites", "name,x,y,capacity,cost\nS1,5000,0,500,100\n");
    let in_metres = ("departments", "name,x (m),y (m)\nSaw,0,0\nMill,10,0\nPack,10,10\n");
    assert_eq!(with(&[in_metres, unstated]).costs_offered("p", "state no unit")[1], Some(CLEAN));
}

#[test]
fn a_column_of_units_counts() {
    let mixed = "from,to,amount,unit\nSaw,Mill,40,t\nMill,Pack,30000,kg\n";
    with(&[("flows", mixed)]).run("solve p").ends(2, "row 3, column D: this row is in \"kg\"");
    let in_metres = ("departments", "name,x/m,y/m\nSaw,0,0\nMill,10,0\nPack,10,10\n");
    assert_eq!(
        with(&[in_metres, ("sites", "name,x,y,capacity,cost,units\nS1,500,0,unlimited,100,cm\n")]).cost("p"),
        CLEAN
    );
}

#[test]
fn a_title_with_a_remark_does_not_outrank_its_rival() {
    let desk =
        plant(&[PLANT[0], PLANT[1], ("Flows (old)", "from,to,amount\nSaw,Mill,1\n"), ("Flows 2026", PLANT[2].1)]);
    std::fs::remove_file(desk.path("p/flows.csv")).unwrap();
    assert!(desk.costs_offered("p", "could both be the flows").contains(&Some(CLEAN)));
}

#[test]
fn several_tables_share_one_sheet() {
    let [departments, sites, flows] = PLANT.map(|(_, table)| table);
    let desk = Desk::with(&[]);
    desk.write("stacked.csv", format!("Our plant\n\n{departments}\n{sites}{flows}\nSettings\nname,value\nalpha,2\n"));
    assert_eq!(desk.cost("stacked.csv --alpha 1"), CLEAN);
    assert_eq!(desk.cost("stacked.csv"), 2100.0);
    desk.write(
        "beside.csv",
        "name,x,y,,site,x,y,capacity,cost,,,Saw,Mill,Pack\nSaw,0,0,,S1,5,0,500,100,,Saw,0,40,0\n\
         Mill,10,0,,S2,5,10,500,100,,Mill,0,0,30\nPack,10,10,,,,,,,,Pack,0,0,0\n",
    );
    assert_eq!(desk.cost("beside.csv"), CLEAN);
}

#[test]
fn numbers_are_never_dropped_in_silence() {
    let flows = "from,to,amount,\nSaw,Mill,40,7\nMill,Pack,30,8\n\nShift,Staff\nearly,5\nlate,6\n";
    let said = with(&[("flows", flows)]).run("solve p").ends(0, "the column D without a heading is not used").err;
    assert!(said.contains("A5:B7 is skipped"), "{said}");
    let cut_off = "from,to,amount\nSaw,Mill,40\n\nSaw,Pack,many\nMill,Pack,30\n";
    with(&[("flows", cut_off)]).run("solve p").ends(2, "");
}

const SHARED_NAMES: [(&str, &str); 3] = [
    ("departments", "name\nSaw\nMill\nPack\n"),
    ("sites", "name,capacity,cost\nMill,100,0\nPack,100,1\n"),
    ("flows", "from,to,amount\nSaw,Pack,10\nPack,Saw,1\n"),
];

#[test]
fn the_way_to_a_site_and_the_way_from_it_may_differ() {
    // Through Mill, the way there is 50 + 60 and the way back 7 + 5. Through Pack they are 200 and 2.
    for table in [
        ",Saw,Mill,Pack\nSaw,0,50,200\nMill,5,0,60\nPack,2,7,0\n",
        "To \\ From,Saw,Mill,Pack\nSaw,-,5,2\nMill,50,-,7\nPack,200,60,-\n",
        ",Saw,Yard,Mill,Pack\nSaw,,9,50,200\nYard,9,,9,9\nMill,5,9,,60\nPack,2,9,7,\n",
        "origin,destination,km\nSaw,Mill,50\nSaw,Pack,200\nMill,Saw,5\nMill,Pack,60\nPack,Saw,2\nPack,Mill,7\nYard,Saw,1\n",
        "department,site,distance,back\nSaw,Mill,50,5\nSaw,Pack,200,2\nPack,Mill,7,60\nPack,Pack,0,\n",
    ] {
        let desk = plant(&[&SHARED_NAMES[..], &[("distances", table)]].concat());
        let layout = conloc::formats::Source::read(&desk.path("p"), &Default::default()).unwrap().layout;
        desk.write("a.json", conloc::formats::instance_to_json(&layout));
        assert_eq!([desk.cost("p"), desk.cost("a.json")], [1100.0 + 1.0 + 2.0; 2], "{table}");
    }
}

#[test]
fn one_triangle_holds_both_ways() {
    for table in [
        ",Saw,Mill,Pack\nSaw,0,50,200\nMill,,0,60\nPack,,,0\n",
        ",Saw,Mill,Pack\nSaw,0,0,0\nMill,50,0,0\nPack,200,60,0\n",
        ",Mill,Pack\nSaw,50,200\nMill,,60\n",
        "from,to,distance\nSaw,Mill,50\nPack,Saw,200\nMill,Pack,60\n",
    ] {
        assert_eq!(plant(&[&SHARED_NAMES[..], &[("distances", table)]].concat()).cost("p"), 11.0 * 110.0, "{table}");
    }
}

#[test]
fn a_misspelt_place_is_not_skipped_as_one_that_is_not_needed() {
    for table in [
        ",Saw,Mill,Pack\nSaw,0,50,200\nMil,5,0,60\nPack,2,7,0\n",
        "from,to,distance\nSaw,Mil,50\nPack,Saw,200\nMill,Pack,60\n",
    ] {
        plant(&[&SHARED_NAMES[..], &[("distances", table)]].concat()).run("solve p").ends(2, "did you mean \"Mill\"?");
    }
}
