use std::process::Command;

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

/// The page's console messages, and a screenshot.
fn visit(desk: &Desk, page: &str) -> (Vec<String>, Vec<u8>) {
    let profile = tempfile::tempdir().unwrap();
    let shot = profile.path().join("shot.png");
    let quiet = "--headless --no-sandbox --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync \
                 --disable-quic --enable-logging=stderr --window-size=1250,1000";
    let output = Command::new(std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".into()))
        .args(quiet.split(' '))
        .args([format!("--user-data-dir={}", profile.path().display()), format!("--screenshot={}", shot.display())])
        .arg(format!("file://{}", desk.path(page).display()))
        .output()
        .expect("install chromium, or name it in CHROMIUM");
    let messages = String::from_utf8_lossy(&output.stderr)
        .lines()
        .filter(|line| line.contains(":CONSOLE"))
        .map(String::from)
        .collect();
    (messages, std::fs::read(shot).unwrap())
}

#[test]
#[ignore = "needs Chromium; .ci/run runs it"]
fn pages_load_without_console_errors_and_choosing_a_site_changes_them() {
    let desk = hostile_plant();
    desk.write("broken.html", desk.read("out/plan.html").replace(" r=\"", " r=\"NaN"));
    assert!(!visit(&desk, "broken.html").0.is_empty(), "the test must be able to see an error");
    desk.run("generate --departments 80 --sites 200 --out large.json").ends(0, "");
    let examples = ["two-halls", "depots", "factory", "hospital.xlsx", "seasons", "new-hall"].map(example);
    for input in examples.iter().map(String::as_str).chain(["p", "large.json --gap 0.01"]) {
        desk.run(&format!("solve {input} --out out")).ends(0, "");
        let [overview, all, chosen] =
            ["", "#all", "#site-1"].map(|choice| visit(&desk, &format!("out/plan.html{choice}")));
        assert_eq!([overview.0, chosen.0].concat(), [""; 0], "{input}");
        assert!(overview.1 == all.1 && overview.1 != chosen.1, "{input}");
    }
}
