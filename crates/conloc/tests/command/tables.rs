use conloc::formats::{Source, instance_to_json};

use crate::support::*;

#[test]
fn json_csv_xlsx_and_ods_give_one_plan() {
    let desk = plant(&[]);
    desk.write("a.json", instance_to_json(&Source::read(&desk.path("p"), &Default::default()).unwrap().layout));
    desk.write("a.ods", include_bytes!("../fixtures/plant.ods"));
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, table) in
        [("Depts", DEPARTMENTS), ("Doors 2026", SITES), ("Sheet3", FLOWS), ("Notes", "call the supplier")]
    {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        for (row, line) in (2..).zip(table.lines()) {
            for (column, text) in (1..).zip(line.split(',')) {
                text.parse::<f64>()
                    .map(|number| sheet.write(row, column, number).map(drop))
                    .unwrap_or_else(|_| sheet.write(row, column, text).map(drop))
                    .unwrap();
            }
        }
        sheet.write(1_000_000, 16_000, "a stray cell").unwrap();
    }
    desk.write("no-ending", book.save_to_buffer().unwrap());
    let expected = desk.plan("p --out p");
    assert_eq!(expected["cost"], COST);
    let flags = "--departments p/departments.csv --sites p/sites.csv --flows p/flows.csv";
    for input in ["p", "a.json", "a.ods", "no-ending", flags, "p --flows a.ods"] {
        let plan = desk.plan(input);
        assert_eq!(
            (&plan["cost"], &plan["sites"], &plan["routes"]),
            (&expected["cost"], &expected["sites"], &expected["routes"]),
            "{input}"
        );
        desk.run(&format!("check {input} p/plan.json")).ends(0, "");
    }
}

#[test]
fn tables_as_people_save_them_give_the_clean_result() {
    for (table, text) in [
        (
            "flows",
            "\u{feff}Flows, per day\r\n\r\n Origin ; DESTINATION ;Qty (t/day);Remark\r\npress ; PAINT;1.200;a, b\r\n;;;\r\nLager Süd;Paint;35,5;\r\nTotal;;1.235,5;\r\n",
        ),
        ("flows", "sep=|\rto|from|amount\rPaint|Press|700\rPaint|Lager Su\u{308}d|35.5\rPaint|Press|5e2"),
        (
            "flows",
            "from, to, amount\n,,pallets\nPress, Paint, \"1,200\"\nfrom, to, amount\n\"Lager Süd\", Paint, 35.5\nPaint,Press,-\n",
        ),
        (
            "flows",
            "Chart\nFrom/To\tPaint\tLager Süd\tPress\tTotal\nPress\t1 200\t\t-\t1200\nPaint\t-\t0\t\t0\nLager Süd\t35,5\tx\t\t35,5\nTotal\t1235,5\t0\t0\t1235,5\n",
        ),
        ("flows", ",,To\n,,Paint\nFrom,Lager Süd,35.5\n,Press,1200\n"),
        ("flows", "Paint,Press,\n1200,-,Press\n35.5,,Lager Süd\n"),
        ("flows", ",Press,Paint\nPress,N/A,1200\nPaint,,n/a\nLager Süd,,35.5\n"),
        ("flows", "To \\ From,Press,Lager Süd\nPaint,1200,35.5\n"),
        ("sites", "Door;X [m];Y [m];Size;Price\nDoor 1;20;5;1.000;800 €\n;;;2.500;1.250,50 €\nDoor 2;20;30;100;90 €\n"),
        (
            "sites",
            "id,name,x,y,capacity,cost,status\n1,Door 2,20,30,100,$90,Open\n2,Door 1,20,5,2500,\"$1,250.50\",\n3,Door 3,0,0,9999,0,CLOSED\n",
        ),
    ] {
        assert_eq!(plant(&[(table, text)]).cost("p"), COST, "{text}");
    }
    let options = "site,capacity,cost\nDoor 1,2500,1250.5\n,100,90\n";
    assert_eq!(plant(&[("sites", "name,x,y\nDoor 1,20,5\nDoor 2,20,30\n"), ("price list", options)]).cost("p"), COST);
}

#[test]
fn each_encoding_is_recognised() {
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{FLOWS}").encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let western: Vec<u8> = FLOWS.chars().map(|letter| letter as u8).collect();
    let desk = plant(&[]);
    for bytes in
        [utf16(u16::to_le_bytes, "\u{feff}"), utf16(u16::to_be_bytes, "\u{feff}"), utf16(u16::to_le_bytes, ""), western]
    {
        desk.write("p/flows.csv", bytes);
        assert_eq!(desk.cost("p"), COST);
    }
    let desk = plant(&[("departments", &DEPARTMENTS.replace("Lager Süd", "Склад"))]);
    desk.write("p/departments.csv", format!("\u{feff}{}", desk.read("p/departments.csv")));
    desk.write("p/flows.csv", b"from,to,amount\nPress,Paint,1200\n\xd1\xea\xeb\xe0\xe4,Paint,35.5\n");
    desk.run("solve p").ends(2, "--encoding");
    assert_eq!(desk.cost("p --encoding windows-1251"), COST);
}

#[test]
fn an_ambiguous_number_names_the_flag_that_settles_it() {
    let desk = plant(&[("flows", "from;to;amount\nPress;Paint;1.200\n")]);
    desk.run("solve p")
        .ends(2, "flows.csv, row 2, column C: amount is \"1.200\", which could mean 1.2 or 1200; give --decimal");
    desk.run("solve p --decimal point").ends(0, "total flow 1.20");
}

#[test]
fn errors_name_file_row_column_and_cause() {
    for (table, text, message) in [
        (
            "flows",
            "from,to,amount\n\nPress,Piant,5\n",
            "flows.csv, row 3, column B: unknown department \"Piant\"; did you mean \"Paint\"?",
        ),
        (
            "flows",
            "from,to,amount,note\r\nPress,Paint,1,\"two\r\nlines\"\r\nPress,Paint,-5\r\n",
            "row 3, column C: amount is negative",
        ),
        ("flows", "from,to,amount\nPress,Paint,NaN\n", "amount is \"NaN\", not a number"),
        ("flows", "from,to,amount\nPress,Paint,\n", "row 2, column C: \"amount\" is empty"),
        ("flows", "from,to,amount\nPress,Paint,1,200\n", "row 2, column D: \"200\" lies beyond"),
        ("flows", "from,to,amount,note\nPress,Paint,1,200,\n", "row 2, column D"),
        ("flows", "from,to,amount,note\nPress,Paint,5,\"oops\nPress,Paint,7,\n", "line 2: a quote is opened"),
        ("flows", "from,to,trips,pallets\nPress,Paint,5,6\n", "could both be the amount"),
        ("flows", "from,to,weight\nPress,Paint,5\nPaint,Press,6\n", "no column \"amount\""),
        ("flows", ",Press,Piant\nPress,-,5\nPaint,,-\n", "row 1, column C: unknown department \"Piant\"; did you mean"),
        ("flows", ",Press,Paint\nPres,-,5\nPaint,,-\n", "row 2, column A: unknown department \"Pres\""),
        ("flows", ",Press,Paint\nPress,-,5\nPress,,6\n", "has two rows"),
        ("flows", ",Press,Paint\nPress,-,5\nPaint,n/a,-\n", "row 3, column B: amount is \"n/a\""),
        ("flows", "Flow,From,To,Pallets per day\n1,Press,Paint,5\n", "could both be the amount"),
        ("flows", "from,to,amount,case,probability\nPress,Paint,5,low,1\n", "needs a column named \"scenario\""),
        ("flows", "", "flows.csv: it is empty"),
        ("flow", FLOWS, "could both be the flows; rename one, or give --flows"),
        ("departments", "name,x,y\nPress,0,0\nPress,1,1\n", "row 3, column A: duplicate department name"),
        (
            "departments",
            "name,x,y\nPress,0,0\nPaint,,\nLager Süd,1,1\n",
            "departments.csv, row 3: \"Paint\" has no coordinates",
        ),
        ("sites", "name,x,y,capacity,cost\nA,1,1,5,5\nA,1,2,6,6\n", "row 3, column B: duplicate site name"),
        ("sites", "name,x,y,capacity,Miete\nA,1,1,5,70\n", "no column \"cost\""),
        ("sites", "name,x,y,capacity,cost\nA,1,1,,\n", "no sizes are given"),
        ("sites", "name,x,y,capacity,cost,status\nA,1,1,5,5,opne\n", "did you mean \"open\"?"),
        ("options", "site,capacity,cost\nDoor 3,5,5\n", "unknown site \"Door 3\""),
    ] {
        plant(&[(table, text)]).run("solve p").ends(2, message);
    }
    plant(&[]).run("solve p/flows.csv").ends(2, "give their folder");
}

#[test]
fn a_workbook_error_names_the_sheet() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().set_name("Flows").unwrap();
    sheet.write_row_matrix(0, 0, [["from", "to", "amount"], ["Press", "Paint", ""]]).unwrap();
    sheet.write_with_format(1, 2, 46000, &rust_xlsxwriter::Format::new().set_num_format("d-mmm")).unwrap();
    let desk = plant(&[]);
    desk.write("f.xlsx", book.save_to_buffer().unwrap());
    desk.run("solve p --flows f.xlsx").ends(2, "f.xlsx, sheet \"Flows\", row 2, column C: amount is a date");
}

#[test]
fn what_was_skipped_is_said_back() {
    let desk = plant(&[
        ("flows", "Title\nfrom,to,amount,colour\nPress,Paint,5,red\nPress,Paint,7,\nSum,,12,\n"),
        ("memo", "hello"),
    ]);
    let said = desk.run("solve p").ends(0, "3 departments, 2 sites with 3 sizes, 1 flow, total flow 12").err;
    for note in [
        "rows above it are skipped",
        "\"colour\" is not used",
        "row 5: skipped as a row of totals",
        "repeat a pair",
        "memo.csv: skipped",
    ] {
        assert!(said.contains(note), "{note} in {said}");
    }
}

#[test]
fn the_template_solves_in_both_forms_and_replaces_nothing() {
    let desk = Desk::with(&[]);
    for path in ["mine", "mine.xlsx"] {
        desk.run(&format!("init {path}")).ends(0, "");
        desk.run(&format!("init {path}")).ends(2, "already exists");
    }
    assert_eq!(desk.cost("mine"), desk.cost("mine.xlsx"));
}

#[test]
fn every_example_solves_and_checks() {
    let desk = Desk::with(&[]);
    for name in ["two-halls", "depots", "factory", "hospital.xlsx", "seasons", "new-hall"] {
        assert_eq!(desk.plan(&format!("{} --out out", example(name)))["status"], "optimal");
        desk.run(&format!("check {} out/plan.json", example(name))).ends(0, "");
    }
}

#[test]
fn numbers_as_names_confuse_neither_a_chart_nor_the_decimal_mark() {
    let departments = ("departments", "name;x;y\n10;0;0\n20;1;1\n30;2;2\n40;3;3\n1.1;4;4\n");
    let sites = ("sites", "name;x;y;capacity;cost\nA;0;0;9999;1\n");
    for (chart, said) in [
        ("From/To,20,30,40\n10,30,40,20\n20,,15,25\n30,,,35\n", "6 flows, total flow 165"),
        (",30,40\n10,30,40\n20,15,25\n", "4 flows, total flow 110"),
        (",10,20,30,Total out\n10,-,10,10,20\n20,20,-,10,30\nTotal,20,10,20,40\n", "4 flows, total flow 50"),
    ] {
        plant(&[departments, sites, ("flows", chart)]).run("solve p").ends(0, said);
    }
    plant(&[departments, sites, ("flows", "from;to;amount\n1.1;10;1,250\n")]).run("solve p").ends(2, "--decimal");
}

#[test]
fn a_bare_row_of_sums_is_no_size_and_a_footnote_no_flow() {
    let desk = plant(&[
        ("sites", "name,x,y\nDoor 1,20,5\n"),
        ("Door prices", "type,capacity,cost\nA,600,800\nB,700,900\n,1300,1700\n"),
        ("flows", "from,to,Pallets/day\n,,pallets/8h\nPress,Paint,1200\n* estimated\n"),
    ]);
    desk.run("solve p").ends(3, "the total flow is 1,200, but the largest sizes carry only 700");
}
