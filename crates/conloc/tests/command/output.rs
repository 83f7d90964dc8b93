use crate::support::*;

const HOSTILE: [&str; 3] = ["<script>alert(1)</script>", "=1+1", "a,\"b\""];

fn hostile_plant() -> Desk {
    let [script, formula, quoted] = HOSTILE.map(|name| format!("\"{}\"", name.replace('"', "\"\"")));
    let desk = plant(&[
        ("departments", &format!("name,x,y,{script}\n{script},0,0\n{formula},90,10\n{quoted},50,60\n")),
        ("sites", &format!("name,x,y,capacity,cost\n{script},20,25,5,1\n{formula},60,30,5,1\n")),
        (
            "flows",
            &format!(
                "scenario,from,to,amount\n{formula},{script},{formula},5\n{formula},{quoted},{formula},5\n{script},{quoted},{script},1\n"
            ),
        ),
    ]);
    desk.run("solve p --out out").ends(0, "");
    desk
}

#[test]
fn names_stay_text_in_html_svg_and_csv() {
    let desk = hostile_plant();
    for file in ["out/plan.html", "out/plan.svg"] {
        let text = desk.read(file);
        assert!(
            !text.contains("<script") && text.contains("&lt;script&gt;alert(1)") && text.contains("a,&quot;b&quot;"),
            "{file}"
        );
    }
    let routes = desk.read("out/plan-routes.csv");
    assert!(routes.starts_with("\u{feff}scenario,from,to,site") && routes.ends_with("\r\n"));
    let cells: Vec<_> = csv::Reader::from_reader(routes.as_bytes())
        .records()
        .flat_map(|row| Vec::from_iter(row.unwrap().iter().map(String::from)))
        .collect();
    assert!([HOSTILE[0], "'=1+1", HOSTILE[2]].iter().all(|name| cells.iter().any(|cell| cell == name)));
    assert!(!cells.iter().any(|cell| cell.starts_with('=')));
    desk.run("solve p --start out/plan-sites.csv").ends(0, "");
}

#[test]
fn csv_output_follows_the_style_of_the_input() {
    let european = |table: &str| table.replace(',', ";").replace('.', ",");
    let desk =
        plant(&[("departments", &european(DEPARTMENTS)), ("sites", &european(SITES)), ("flows", &european(FLOWS))]);
    desk.run("solve p --out out").ends(0, "");
    assert!(desk.read("out/plan-sites.csv").contains("Door 1;20;5;2500;1200;48;1250,5;0\r\n"));
}

#[test]
fn an_infeasible_run_leaves_no_earlier_plan_behind() {
    let desk = plant(&[]);
    desk.run("solve p --out out").ends(0, "");
    desk.run("solve p --out out --budget 1").ends(3, "");
    assert!(desk.read("out/plan.html").contains("No plan exists") && !desk.read("out/plan-sites.csv").contains("Door"));
}
