//! One random plant, written in many layouts at once. Each must give the clean cost, or a refusal that offers the flags that do.

use conloc::formats::{Input, InputFile, ReadOptions, Source};
use conloc::{Department, Distances, Flow, Instance, Layout, Settings, Site};

use crate::dice::Dice;

const ROUNDS: u64 = 150;
const MAX_QUESTIONS: usize = 4;
const DEPARTMENTS: [&str; 5] = ["Saw", "Mill", "Pack", "Paint shop", "Lager Süd"];
const SITES: [&str; 3] = ["North gate", "Dock 2", "Ramp"];

type Cells = Vec<Vec<String>>;

macro_rules! row {
    ($($cell:expr),*) => { vec![$($cell.to_string()),*] };
}

fn random_plant(dice: &mut Dice) -> Layout {
    let mut plant = Layout::new("plant");
    let count = 3 + dice.below(3);
    let mut number = |low: usize, span: usize| (low + dice.below(span)) as f64;
    plant.departments =
        DEPARTMENTS[..count].iter().map(|name| Department::new(*name).at(number(0, 90), number(0, 90))).collect();
    for name in SITES {
        plant.sites.push(
            Site::new(name)
                .at(number(10, 80), number(10, 80))
                .option(240.0, number(300, 600))
                .option(960.0, number(900, 900)),
        );
    }
    for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))).filter(|(from, to)| from != to) {
        if to == (from + 1) % count || number(0, 3) == 0.0 {
            plant.flows.push(Flow::new(DEPARTMENTS[from], DEPARTMENTS[to], number(6, 90)));
        }
    }
    if number(0, 2) == 0.0 {
        let mut matrix = || (0..count * SITES.len()).map(|_| number(6, 200)).collect();
        plant.distances = Distances::Directed { to_sites: matrix(), from_sites: matrix() };
    }
    plant
}

fn departments(plant: &Layout, has_units: bool, dice: &mut Dice) -> Cells {
    let name = dice.pick(&["name", "Department", "Dept_ID", "DepartmentName", "Work centre"]);
    let [x, y] = if has_units {
        ["x (m)", "y (m)"]
    } else {
        dice.pick(&[["x", "y"], ["pos_x", "pos_y"], ["CentroidX", "CentroidY"]])
    };
    let mut cells = vec![row![name, x, y]];
    cells.extend(
        plant.departments.iter().map(|place| row![place.name, place.position.unwrap().x, place.position.unwrap().y]),
    );
    if dice.one_in(3) {
        add_column(&mut cells, "Staff", |index| (7 * index).to_string());
    }
    cells
}

fn add_column(cells: &mut Cells, heading: &str, value: impl Fn(usize) -> String) {
    cells
        .iter_mut()
        .enumerate()
        .for_each(|(index, row)| row.push(if index == 0 { heading.into() } else { value(index) }));
}

fn sites(plant: &Layout, has_units: bool, is_hourly: bool, dice: &mut Dice) -> Cells {
    let name = dice.pick(&["site", "Door", "SiteName", "Warehouse_ID"]);
    let ([x, y], stretch) = if has_units { (["x_mm", "y_mm"], 1000.0) } else { (["x", "y"], 1.0) };
    let (capacity, hours) =
        if is_hourly { ("Capacity per hour", 8.0) } else { (dice.pick(&["capacity", "Max_Capacity"]), 1.0) };
    let cost = dice.pick(&["cost", "Construction_Cost", "Price (€)"]);
    let form = if is_hourly { 0 } else { dice.below(3) };
    let mut cells = vec![match form {
        0 => row![name, x, y, capacity, cost],
        1 => row![name, x, y, "Capacity 1", "Cost 1", "Capacity 2", "Cost 2"],
        _ => row![name, x, y, "Cost 240", "Cost 960"],
    }];
    for site in &plant.sites {
        let (point, sizes) = (site.position.unwrap(), &site.offer.options);
        let (x, y) = (point.x * stretch, point.y * stretch);
        match form {
            0 => cells.extend(sizes.iter().map(|size| row![site.name, x, y, size.capacity / hours, size.cost])),
            1 => cells.push(row![site.name, x, y, sizes[0].capacity, sizes[0].cost, sizes[1].capacity, sizes[1].cost]),
            _ => cells.push(row![site.name, x, y, sizes[0].cost, sizes[1].cost]),
        }
    }
    match dice.below(5) {
        0 => add_column(&mut cells, "State", |_| "NV".into()),
        1 => add_column(&mut cells, "Cost per unit", |index| index.to_string()),
        2 if form == 0 => add_column(&mut cells, "Capex", |index| (index * 1000).to_string()),
        _ => {}
    }
    cells
}

fn transposed(cells: &Cells) -> Cells {
    (0..cells[0].len()).map(|column| cells.iter().map(|row| row[column].clone()).collect()).collect()
}

fn chart(corner: &str, names: &[&str], value: impl Fn(usize, usize) -> String) -> Cells {
    let header = [corner].iter().chain(names).map(|name| name.to_string()).collect();
    let line =
        |from: usize| [names[from].to_string()].into_iter().chain((0..names.len()).map(|to| value(from, to))).collect();
    [header].into_iter().chain((0..names.len()).map(line)).collect()
}

fn with_banners(mut cells: Cells, dice: &mut Dice) -> Cells {
    let is_turned = dice.one_in(2);
    let (side, top) = if is_turned { ("To", "From") } else { ("From", "To") };
    if is_turned {
        cells = transposed(&cells);
    }
    cells
        .iter_mut()
        .enumerate()
        .for_each(|(index, row)| row.insert(0, if index == 1 { side.into() } else { String::new() }));
    cells.insert(0, row!["", "", top]);
    cells
}

fn flows(plant: &Layout, is_alone: bool, is_hourly: bool, dice: &mut Dice) -> Cells {
    let names = &DEPARTMENTS[..plant.departments.len()];
    let amount = |from: usize, to: usize| {
        plant.flows.iter().find(|flow| flow.from == names[from] && flow.to == names[to]).map(|flow| flow.amount)
    };
    let nothing = dice.pick(&["0", "", "-", "NaN"]);
    let corner = if is_hourly { "Pallets a day" } else { "" };
    let mut as_chart =
        chart(corner, names, |from, to| amount(from, to).map_or(nothing.into(), |amount| amount.to_string()));
    match dice.below(if is_hourly { 3 } else { 5 }) {
        0 => {
            let [from, to] = dice.pick(&[["from", "to"], ["Origin_ID", "Destination_ID"], ["FromDept", "ToDept"]]);
            let heading = if is_hourly { "Pallets/day" } else { dice.pick(&["amount", "Volume_m3", "Weight"]) };
            let mut cells = vec![row![from, to, heading]];
            cells.extend(plant.flows.iter().map(|flow| row![flow.from, flow.to, flow.amount]));
            if dice.one_in(3) {
                add_column(&mut cells, dice.pick(&["Value (€)", "Trips"]), |index| (3 * index).to_string());
            }
            cells
        }
        1 => with_banners(as_chart, dice),
        2 => {
            let sum =
                |cells: &[String]| cells.iter().filter_map(|cell| cell.parse::<u32>().ok()).sum::<u32>().to_string();
            for label in [dice.pick(&["Out", "Sent", "Σ"]), dice.pick(&["In", "Received", ""])] {
                let sums: Vec<_> = as_chart.iter().map(|row| sum(row)).collect();
                add_column(&mut as_chart, label, |index| sums[index].clone());
                as_chart = transposed(&as_chart);
            }
            as_chart
        }
        3 if is_alone => chart("", names, |from, to| amount(from, to).unwrap_or(0.0).to_string())[1..]
            .iter()
            .map(|row| row[1..].to_vec())
            .collect(),
        _ => {
            let moves = plant.flows.iter().flat_map(|flow| {
                (0..flow.amount as usize)
                    .map(|index| row![format!("2026-03-{:02}", 1 + index % 28), flow.from, flow.to])
            });
            [row!["Date", "From", "To"]].into_iter().chain(moves).collect()
        }
    }
}

fn distances(plant: &Layout, dice: &mut Dice) -> Option<Cells> {
    let (to_sites, from_sites) = plant.distances.matrices()?;
    let count = plant.departments.len();
    let places: Vec<_> = DEPARTMENTS[..count].iter().chain(&SITES).chain(&["Canteen"]).copied().collect();
    let site = |place: usize| place.checked_sub(count).filter(|&site| site < SITES.len());
    let distance = |from: usize, to: usize| match (site(from), site(to)) {
        (None, Some(site)) if from < count => to_sites[from * SITES.len() + site],
        (Some(site), None) if to < count => from_sites[to * SITES.len() + site],
        _ => 11.0 * from.abs_diff(to) as f64,
    };
    let matrix = chart("Distance (m)", &places, |from, to| distance(from, to).to_string());
    Some(match dice.below(3) {
        0 => matrix,
        1 => with_banners(matrix, dice),
        _ => {
            let pairs = (0..places.len())
                .flat_map(|from| (0..places.len()).map(move |to| (from, to)))
                .filter(|(from, to)| from != to);
            [row!["origin", "destination", "distance"]]
                .into_iter()
                .chain(pairs.map(|(from, to)| row![places[from], places[to], distance(from, to)]))
                .collect()
        }
    })
}

fn as_csv(cells: &Cells, delimiter: &str) -> String {
    let width = cells.iter().map(Vec::len).max().unwrap_or(0);
    cells.iter().map(|row| row.join(delimiter) + &delimiter.repeat(width - row.len().max(1)) + "\n").collect()
}

fn as_workbook(sheets: &[(&str, Cells)]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, cells) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, texts) in (0..).zip(cells) {
            for (column, text) in (0..).zip(texts) {
                match text.parse::<u32>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, text).unwrap(),
                };
            }
        }
    }
    book.save_to_buffer().unwrap()
}

fn on_one_sheet(tables: &[(&str, Cells)], is_beside: bool) -> Cells {
    let mut sheet = Cells::new();
    for (name, cells) in tables {
        let (top, left) = if is_beside {
            (0, sheet.iter().map(|row| row.len() + 1).max().unwrap_or(0))
        } else {
            (sheet.len() + 1, 0)
        };
        sheet.resize(sheet.len().max(top + 1 + cells.len()), Vec::new());
        for (line, row) in sheet[top..].iter_mut().zip([&row![name]].into_iter().chain(cells)) {
            line.resize(left, String::new());
            line.extend(row.iter().cloned());
        }
    }
    sheet
}

/// The plant's files, and the same as text for a failure's message.
fn files(plant: &Layout, dice: &mut Dice) -> (Vec<InputFile>, String) {
    let (has_units, is_hourly, packing) = (dice.one_in(4), dice.one_in(4), dice.below(4));
    let mut tables = vec![
        ("departments", departments(plant, has_units, dice)),
        ("sites", sites(plant, has_units, is_hourly, dice)),
        ("flows", flows(plant, packing < 2, is_hourly, dice)),
    ];
    tables.extend(distances(plant, dice).map(|cells| ("distances", cells)));
    if packing >= 2 {
        tables = vec![("Data", on_one_sheet(&tables, packing == 3))];
    }
    let delimiter = dice.pick(&[",", ";", "\t"]);
    let text = tables.iter().map(|(name, cells)| format!("{name}:\n{}", as_csv(cells, ","))).collect();
    let files = if packing == 1 || packing >= 2 && dice.one_in(2) {
        vec![InputFile::new("plant.xlsx", as_workbook(&tables))]
    } else {
        tables.iter().map(|(name, cells)| InputFile::new(format!("{name}.csv"), as_csv(cells, delimiter))).collect()
    };
    (files, text)
}

pub fn optimum(instance: &Instance) -> Option<f64> {
    let mut settings = Settings::default();
    settings.stop = settings.stop.with_gap(0.0);
    conloc::solve(instance, &settings).unwrap().cost()
}

/// The costs that the files give: one if they are read at once, else one for each way of answering the questions.
fn costs(files: &[InputFile], options: &ReadOptions, questions_left: usize, said: &mut String) -> Vec<f64> {
    let error = match Input::Files(files).load(options) {
        Ok(loaded) => {
            // Of all that a layout adds, only a further cost could change the answer.
            let is_due = |message: &str| message.contains("\"Cost per unit\"") || message.contains("\"Capex\"");
            assert!(
                questions_left < MAX_QUESTIONS || loaded.warnings.iter().all(|warning| is_due(&warning.message)),
                "{:#?}",
                loaded.warnings
            );
            return optimum(&loaded.instance).into_iter().collect();
        }
        Err(error) => error,
    };
    *said += &format!("{error}\n");
    let answered = |choice: &conloc::formats::Choice| {
        let mut options = options.clone();
        choice.flags.iter().for_each(|flag| options.settings.set(flag.name, &flag.value).unwrap());
        costs(files, &options, questions_left - 1, said)
    };
    error.choices.iter().filter(|_| questions_left > 0).flat_map(answered).collect()
}

#[test]
fn every_layout_gives_the_clean_cost_or_offers_the_flags_that_do() {
    let (mut read_at_once, mut failures) = (0, Vec::new());
    for seed in 0..ROUNDS {
        let mut dice = Dice::new(seed);
        let plant = random_plant(&mut dice);
        let clean = optimum(&Instance::new(plant.clone()).unwrap()).unwrap();
        let as_it_is = Source::of_layout(plant.clone(), &Default::default()).and_then(Source::validate_with_warnings);
        assert_eq!(as_it_is.unwrap().1, [], "seed {seed}");
        let ((files, text), mut said) = (files(&plant, &mut dice), String::new());
        let found = costs(&files, &ReadOptions::default(), MAX_QUESTIONS, &mut said);
        if !found.iter().any(|cost| (cost - clean).abs() < 1e-9 * clean) {
            let start: Vec<_> = text.lines().take(32).collect();
            failures.push(format!("seed {seed}: {found:?}, not {clean}\n{said}{}", start.join("\n")));
        }
        read_at_once += u64::from(said.is_empty());
    }
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures[..failures.len().min(8)].join("\n\n"));
    assert!((ROUNDS / 3..ROUNDS).contains(&read_at_once), "{read_at_once} layouts needed no flag");
}
