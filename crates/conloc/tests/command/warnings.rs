//! Inputs that could be solved as another problem. Their costs were calculated apart from the product.

use rust_xlsxwriter::{Format, Workbook};

use crate::support::*;

#[test]
fn slips_with_only_one_reading_are_read_rightly() {
    let desk = Desk::with(&[]);
    for (case, cost) in [
        ("empty-flows", 71_203.44),
        ("total-as-kind", 10_300.0),
        ("added-capacity", 420.0),
        ("settings-unit", 82_661.71),
    ] {
        assert_near(desk.clean_cost(&field_case(case)), cost);
    }
}

#[test]
fn a_warning_has_the_flags_that_mend_it() {
    let desk = Desk::with(&[]);
    for (case, message, cost) in [
        ("years-summed", "rows repeat for 2 values of \"year\"", 71_203.44),
        ("hall-column", "\"Hall\" is not used", 10_300.0),
        ("latlon-swapped", "the depots lie 5809 km from the customers", 71_203.44),
        ("filtered-rows/book.xlsx", "row 6: it is hidden", 10_300.0),
        ("existing-year", "1998, which looks like a year", 10_300.0),
        ("price-and-fitting", "\"Fitting\" is not used", 10_100.0),
        ("capacity-without-cost", "the depots cost nothing", 390.0),
    ] {
        assert_near(desk.cost_once_mended(&field_case(case), message), cost);
    }
}

#[test]
fn a_slip_that_only_the_file_can_mend_is_named_where_it_stands() {
    for (case, message) in [
        ("latlon-zero", "departments.csv, row 3: \"Borg\" lies at lat 0 and lon 0"),
        ("swallowed-comma/book.xlsx", "row 3, column B: the number 10125 stands beside text such as \"60,25\""),
    ] {
        assert!(warnings(&Desk::with(&[]).plan(&field_case(case)))[0].0.contains(message), "{case}");
    }
}

#[test]
fn mixed_currencies_are_a_question_about_the_cost() {
    let desk = Desk::with(&[]);
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["name", "x", "y", "capacity", "cost"]).unwrap();
    for (row, format) in [(1, "[$€-407] 0"), (2, "\"$\"0")] {
        sheet.write_row(row, 0, [row, 30, 0, 200]).unwrap();
        sheet.write_with_format(row, 4, 500, &Format::new().set_num_format(format)).unwrap();
    }
    desk.write("sites.xlsx", book.save_to_buffer().unwrap());
    let by_format = format!("{} --sites sites.xlsx", field_case("currency-cells"));
    for arguments in [field_case("currency-cells"), field_case("unit-column-wrong-field"), by_format] {
        assert_eq!(
            desk.run(&format!("solve {arguments}")).ends(2, "but an earlier one in").offered_flags(),
            ["--scale sites.cost=1"]
        );
    }
}

#[test]
fn a_warning_stands_wherever_the_cost_does() {
    let desk = plant(&[("departments", "name,x,y,Hall <b>\nPress,0,0,E\nPaint,40,10,W\nLager Süd,12.5,30,W\n")]);
    let summary = desk.run("solve p --out out").ends(0, "warning: departments.csv, row 1, column D").out;
    assert!(summary.lines().nth(1).unwrap().starts_with("Warning: departments.csv"), "{summary}");
    let page = desk.read("out/plan.html");
    assert!(page.contains("<b>Warning:</b> departments.csv") && !page.contains("Hall <b>"));
    let plan: serde_json::Value = serde_json::from_str(&desk.read("out/plan.json")).unwrap();
    assert_eq!(plan["warnings"][0]["flags"], serde_json::json!(["--column", "departments.zone=Hall <b>"]));
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(desk.path("out/plan.xlsx")).unwrap();
    assert!(calamine::Reader::worksheet_range(&mut book, "Summary").unwrap().rows().any(|row| row[0] == "warning"));
    assert!(desk.run("sweep p --over max-sites").ends(0, "warning:").out.contains("Warning:"));
    assert!(desk.run("sweep p --over max-sites --json").out.contains("\"warnings\""));
    desk.run("check p out/plan.json").ends(0, "warning:");
    for command in ["solve p", "sweep p --over budget", "check p out/plan.json", "export p m.lp"] {
        assert_eq!(desk.run(&format!("{command} --strict")).ends(2, "is not used").out, "");
    }
    assert_eq!(desk.clean_cost("p --column departments.zone=none"), COST);
}

#[test]
fn no_example_gets_a_warning() {
    let desk = Desk::with(&[]);
    desk.run("init template").ends(0, "");
    let examples =
        std::fs::read_dir(example("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    for input in examples.filter(|name| name != "README.md").map(|name| example(&name)).chain(["template".into()]) {
        assert_eq!(warnings(&desk.plan(&format!("{input} --time-limit 1"))), [], "{input}");
    }
}

#[test]
fn a_json_instance_is_looked_at_too() {
    let instance = |alpha: &str, amount: f64| {
        format!(
            r#"{{"format": "conloc-instance", "version": 1, {alpha} "departments": [{{"name": "A", "x": 0, "y": 0}}, {{"name": "B", "x": 9, "y": 0}}],
            "sites": [{{"name": "S", "x": 5, "y": 0, "options": [{{"capacity": 1e9, "cost": 10}}]}}], "flows": [{{"from": "A", "to": "B", "amount": {amount}}}]}}"#
        )
    };
    let desk = Desk::with(&[
        ("idle.json", &instance("", 0.0)),
        ("dear.json", &instance("", 1e6)),
        ("meant.json", &instance("\"alpha\": 1,", 1e6)),
    ]);
    assert!(warnings(&desk.plan("idle.json"))[0].0.contains("nothing moves"));
    assert_eq!(desk.cost_once_mended("dear.json", "building is negligible"), desk.clean_cost("meant.json"));
}

#[test]
fn a_settings_table_is_read_by_its_headings() {
    let cost = |settings: &str| plant(&[("settings", settings)]).clean_cost("p");
    assert_eq!(cost("value,remark,name\n2,ours,alpha\n"), cost("name,default,value\nalpha,1,2\n"));
    assert_eq!(cost("Value,Setting\n2,alpha\n"), 2.0 * COST - 1340.5);
    for settings in ["alpha,2\n", "what,old,new\nalpha,1,2\n"] {
        plant(&[("settings", settings)]).run("solve p").ends(2, "the settings need the headings");
    }
    let in_thousands = plant(&[("settings", "name,value,unit\nbudget,2,k€\n")]);
    assert_eq!(in_thousands.costs_offered("p", "not the unit of the other tables"), [Some(COST), None]);
}

#[test]
fn notes_are_few_unless_all_are_asked_for() {
    let desk =
        plant(&[("departments", "name,x,y,Staff,Boss\nPress,0,0,1,A\nPaint,40,10,2,B\nLager Süd,12.5,30,3,C\n")]);
    desk.run("solve p").ends(0, "the columns \"Staff\", \"Boss\" are not used");
    (0..20).for_each(|number| desk.write(&format!("p/extra{number}.csv"), "a,b\nc,d\n"));
    let notes = |flags: &str| desk.run(&format!("solve p {flags}")).err.matches("note: ").count();
    assert_eq!([notes(""), notes("--all-notes")], [9, 21]);
}
