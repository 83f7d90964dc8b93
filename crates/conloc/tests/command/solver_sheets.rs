//! Sheets that were laid out for a spreadsheet's own solver. The problem is that of `depots`: 370 to build, and 350 to deliver.

use rust_xlsxwriter::Workbook;

use crate::support::*;

const COSTS: &str = "Mill,4,7,9\nDock,8,3,6\nYard,9,8,2\n";
const TABLEAU: &str =
    ",Alby,Borg,Cale,Supply,Fixed cost\nMill,4,7,9,70,100\nDock,8,3,6,70,150\nYard,9,8,2,70,120\nDemand,30,50,40\n";

/// Each sheet's name, and its cells as CSV.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    book.save_to_buffer().unwrap()
}

fn desk_with(sheets: &[(&str, &str)]) -> Desk {
    let desk = Desk::with(&[]);
    desk.write("a.xlsx", workbook(sheets));
    desk
}

#[test]
fn what_the_model_works_out_is_not_read() {
    let answer_and_its_costs = format!(
        "{TABLEAU}\nModel\nMinimise total cost,720\n\n,Alby,Borg,Cale,Total\nMill,30,0,0,30,≤,70\nDock,0,50,0,50,≤,70\nYard,0,0,40,40,≤,70\n\n\
         Cost\n,Alby,Borg,Cale\nMill,120,0,0\nDock,0,150,0\nYard,0,0,80\n"
    );
    let raised_headings = ",Transport cost,,,Capacity,Fixed cost\nPlant,Alby,Borg,Cale\nMill,4,7,9,70,100\nDock,8,3,6,70,150\nYard,9,8,2,70,120\nDemand,30,50,40\n";
    let fixed_costs_apart = "Transport cost,,,,,,Fixed cost,,Open\n,Alby,Borg,Cale,Supply\nMill,4,7,9,70,,100,,1\nDock,8,3,6,70,,150,,1\nYard,9,8,2,70,,120,,1\nDemand,30,50,40\n";
    let titles_on_one_row = "Demand,,,Depots\nStore,Demand,,Depot,Capacity,Cost\nAlby,30,,Mill,70,100\nBorg,50,,Dock,70,150\nCale,40,,Yard,70,120\n\n\
        Distance,,,,,Shipping\n,Alby,Borg,Cale,,,Alby,Borg,Cale\nMill,4,7,9,,Mill,30,0,0,30\nDock,8,3,6,,Dock,0,50,0,50\nYard,9,8,2,,Yard,0,0,40,40\n";
    let copied_caption = format!(
        "Cost per load\n{TABLEAU}\nCost per load\n,Alby,Borg,Cale,Total\nMill,29,0,0,29,<=,70\nDock,0,50,0,50,<=,70\nYard,0,0,40,40,<=,70\n"
    );
    let numbered = "Supply\nNode,1,2,3,,Constraints\n,70,70,70,,30,<=,70\n,,,,,50,<=,70\nFixed cost\nNode,1,2,3\n,100,150,120\n\n\
        Demands\nNode,1,2\n,70,50\n\nCosts\nNode,1,2\n1,2,7\n2,8,3\n3,9,8\n";
    let cost = desk_with(&[("Data", numbered)]).clean_cost("a.xlsx");
    assert_eq!(cost, 100.0 + 150.0 + 70.0 * 2.0 + 50.0 * 3.0);
    let lettered = TABLEAU.replace("Mill", "Plant X").replace("Dock", "Plant Y");
    let report =
        "Microsoft Excel 16.0 Answer Report\nWorksheet: [a.xlsx]Data\n\nCell,Name,Capacity,Cost\n$B$2,Mill,1,2\n";
    for sheet in
        [&answer_and_its_costs, raised_headings, fixed_costs_apart, titles_on_one_row, &copied_caption, &lettered]
    {
        let plan = desk_with(&[("Answer Report 1", report), ("Data", sheet)]).plan("a.xlsx");
        assert_eq!((plan["cost"].as_f64(), warnings(&plan)), (Some(720.0), vec![]), "{sheet}");
    }
}

#[test]
fn one_choice_picks_a_version_of_the_model() {
    let version = |demands: &str| {
        format!(
            "Unit cost,Alby,Borg,Cale\n{COSTS}\nShipments,Alby,Borg,Cale,Supply,Fixed cost\nMill,0,0,0,70,100\nDock,0,0,0,70,150\nYard,0,0,0,70,120\nDemand,{demands}\n"
        )
    };
    let desk = desk_with(&[("Today", &version("30,50,40")), ("Slump", &version("1,1,1"))]);
    assert_eq!(desk.costs_offered("a.xlsx", "could both be the costs"), [Some(720.0), Some(120.0)]);
}

#[test]
fn a_last_customer_without_a_demand_is_offered_as_the_capacity() {
    let sheet = ",Alby,Borg,Cale,Tons\nMill,4,7,9,70\nDock,8,3,6,40\nYard,9,8,2,70\nDemand,30,50,40\n";
    let plan = desk_with(&[("Data", sheet)]).plan("a.xlsx --max-sites 3");
    assert!(warnings(&plan)[0].0.contains("the column \"Tons\" is not used"), "{plan}");
    assert_eq!(desk_with(&[("Data", sheet)]).clean_cost("a.xlsx --max-sites 3 --column sites.capacity=Tons"), 390.0);
}

#[test]
fn banners_say_which_side_lists_the_depots() {
    let sheet = format!("Unit cost\n,Destinations\n,Alby,Borg,Cale\n{}", COSTS.replace("Yard,9,8,2", "Yard,1,1,1"));
    assert_eq!(desk_with(&[("Data", &sheet)]).clean_cost("a.xlsx --column demands.demand=none --max-sites 1"), 3.0);
}

#[test]
fn a_workbook_is_titled_by_its_file_and_fixed_costs_that_fit_no_depots_are_doubted() {
    let desk = Desk::with(&[(
        "costs.csv",
        &format!(",Alby,Borg,Cale,Supply\n{}Demand,30,50,40\n", COSTS.replace('\n', ",70\n")),
    )]);
    desk.write("fixed_cost.xlsx", workbook(&[("Sheet1", "Yard,120\nMill,100\nDock,150\n")]));
    assert_eq!(desk.clean_cost("."), 720.0);
    desk.write("fixed_cost.xlsx", workbook(&[("Sheet1", "120\n100\n150\n90\n")]));
    let plan = desk.plan(". --max-sites 3");
    assert!(warnings(&plan)[0].0.contains("speaks of \"fixed_cost\", which the depots lack"), "{plan}");
}
