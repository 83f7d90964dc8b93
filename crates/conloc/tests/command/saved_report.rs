//! The saved report's workbook, floor plan and aisles.

use calamine::{Data, Reader, Xlsx, open_workbook};

use crate::support::{COST, Desk, plant};

const PICTURE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 3"><script>alert(1)</script></svg>"#;

fn cells(desk: &Desk, sheet: &str) -> Vec<Data> {
    let mut workbook: Xlsx<_> = open_workbook(desk.path("out/plan.xlsx")).unwrap();
    assert!(workbook.worksheet_formula(sheet).unwrap().is_empty());
    workbook.worksheet_range(sheet).unwrap().cells().map(|(_, _, cell)| cell.clone()).collect()
}

#[test]
fn the_workbook_holds_numbers_as_numbers_and_names_as_text() {
    let desk = plant(&[("sites", &crate::support::SITES.replace("Door 2", "=1+1"))]);
    desk.run("solve p --out out").ends(0, "");
    assert!(cells(&desk, "Summary").contains(&Data::Float(COST)));
    assert!(cells(&desk, "Sites").contains(&Data::String("=1+1".into())));
    assert!(cells(&desk, "Routes").contains(&Data::Float(35.5)));
}

#[test]
fn a_users_own_plan_xlsx_is_left_alone_and_ours_is_not_read_as_input() {
    let desk = plant(&[]);
    desk.run("solve p --out p").ends(0, "");
    assert_eq!(desk.cost("p --out p"), COST);

    desk.run("init plan.xlsx").ends(0, "");
    let own = std::fs::read(desk.path("plan.xlsx")).unwrap();
    desk.run("solve plan.xlsx --out .").ends(0, "plan.xlsx");
    assert_eq!(std::fs::read(desk.path("plan.xlsx")).unwrap(), own);
}

#[test]
fn the_floor_plan_is_embedded_as_a_picture() {
    let desk = plant(&[]);
    desk.write("floor.svg", PICTURE);
    desk.run("solve p --out out --floor-plan floor.svg --floor-plan-corners -5,-5,55,40").ends(0, "");
    for file in ["out/plan.html", "out/plan.svg"] {
        assert!(desk.read(file).contains("<image class=\"floor-plan\" href=\"data:image"));
        assert!(!desk.read(file).contains("<script"));
    }
    desk.run("solve p --out out --floor-plan p/flows.csv").ends(2, "flows.csv");
    desk.run("solve p --out out --floor-plan floor.svg --floor-plan-corners 0,0,0,9").ends(2, "corner");
}

#[test]
fn the_page_names_files_without_their_folders() {
    let desk = plant(&[("flows", "from,to,amount,weight class\nPress,Paint,1200,3\n")]);
    let folder = desk.path("p").display().to_string();
    desk.run(&format!("solve {folder} --out out")).ends(0, &folder);
    let page = desk.read("out/plan.html");
    assert!(page.contains("flows.csv") && !page.contains(&folder) && !page.contains(&folder.replace('/', "&#x2f;")));
}

#[test]
fn junctions_put_the_aisles_on_the_map_and_change_no_cost() {
    let aisles =
        "from,to,length\nPress,Corner,9\nLager Süd,Corner,4\nCorner,Door 1,5\nDoor 1,Paint,7\nDoor 2,Paint,1\n";
    let desk = plant(&[("aisles", aisles)]);
    let cost = desk.cost("p");
    desk.write("p/junctions.csv", "name,x,y\nCorner,10,5\n");
    assert_eq!(desk.cost("p --out out"), cost);
    assert!(desk.read("out/plan.svg").contains("class=\"aisles\""));
    desk.write("p/junctions.csv", "name,x,y\nCorner,10,five\n");
    desk.run("solve p").ends(2, "junctions.csv, row 2");
}
