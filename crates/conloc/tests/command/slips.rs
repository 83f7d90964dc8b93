//! One slip in a clean plant or network. It must give the clean cost, a warning or a question; never another cost in silence.

use std::collections::BTreeMap;

use conloc::formats::{Input, InputFile, PlantSettings, ReadOptions};

use crate::dice::Dice;
use crate::layouts::optimum;

const ROUNDS: u64 = 40;
const PLACES: [&str; 8] = ["Alby", "Borg", "Cale", "Dorn", "Elm", "Frey", "Gran", "Holt"];
const SITES: [&str; 4] = ["Mill", "Quay", "Yard", "Ramp"];

type Rows = Vec<Vec<String>>;

/// By table: its header and its rows. The table of what moves is `moves`, and its amounts are its last column.
#[derive(Clone, Debug)]
struct Tables {
    all: BTreeMap<&'static str, Rows>,
    moves: &'static str,
}

macro_rules! row {
    ($($cell:expr),*) => { vec![$($cell.to_string()),*] };
}

/// A plant of two halls on a plane, or a network on the globe.
fn clean(is_network: bool, dice: &mut Dice) -> Tables {
    let [x, y] = if is_network { ["lon", "lat"] } else { ["x", "y"] };
    let spot = |index: usize, dice: &mut Dice| {
        let (east, north) =
            ((index % 4 * 20 + 10 + dice.below(20)) as f64, (10 + index / 4 * 40 + dice.below(40)) as f64);
        if is_network { (5.0 + east / 10.0, 46.0 + north / 10.0) } else { (east, north) }
    };
    let (mut departments, mut sites) =
        (vec![row!["name", x, y, "zone"]], vec![row!["name", x, y, "existing", "handling_cost", "capacity", "cost"]]);
    for (index, name) in PLACES.iter().enumerate() {
        let (east, north) = spot(index, dice);
        departments.push(row![name, east, north, ["West", "East"][index % 4 / 2]]);
    }
    for (index, name) in SITES.iter().enumerate() {
        let (east, north) = spot(2 * index + index / 2, dice);
        sites.push(row![
            name,
            east,
            north,
            20 + dice.below(30),
            2 + dice.below(9),
            300 + dice.below(200),
            2000 + dice.below(3000)
        ]);
    }
    let mut moves = vec![if is_network { row!["name", "demand"] } else { row!["from", "to", "amount"] }];
    for (index, name) in PLACES.iter().enumerate() {
        let amount = 11 + dice.below(70);
        moves.push(if is_network {
            row![name, amount]
        } else {
            row![name, PLACES[(index + 1) % PLACES.len()], amount]
        });
    }
    if is_network {
        departments.iter_mut().for_each(|row| _ = row.pop());
    }
    let table = if is_network { "demands" } else { "flows" };
    let settings = vec![row!["name", "value"], row!["alpha", 2]];
    Tables {
        all: [("departments", departments), ("sites", sites), (table, moves), ("settings", settings)].into(),
        moves: table,
    }
}

impl Tables {
    fn rows(&mut self, table: &str) -> &mut Rows {
        self.all.get_mut(table).unwrap()
    }

    fn any_row(&mut self, table: &str, dice: &mut Dice) -> &mut Vec<String> {
        let rows = self.rows(table);
        let index = 1 + dice.below(rows.len() - 1);
        &mut rows[index]
    }

    fn add_column(&mut self, table: &str, heading: &str, value: &str) {
        (0..).zip(self.rows(table)).for_each(|(index, row)| row.push(if index == 0 { heading } else { value }.into()));
    }

    fn files(&self) -> Vec<InputFile> {
        let text = |rows: &Rows| rows.iter().map(|row| row.join(",") + "\n").collect::<String>();
        self.all.iter().map(|(name, rows)| InputFile::new(format!("{name}.csv"), text(rows))).collect()
    }
}

fn number(cell: &str) -> f64 {
    cell.parse().unwrap()
}

fn times(cell: &mut String, factor: f64) {
    *cell = (number(cell) * factor).to_string();
}

fn sum_row(label: &str, rows: &[Vec<String>]) -> Vec<String> {
    let mut row = vec![String::new(); rows[0].len()];
    row[0] = label.into();
    *row.last_mut().unwrap() = rows.iter().map(|row| number(row.last().unwrap())).sum::<f64>().to_string();
    row
}

type Slip = fn(&mut Tables, &mut Dice);

const OF_BOTH: [Slip; 14] = [
    |tables, dice| {
        let rows = tables.rows(tables.moves);
        rows.push(sum_row(dice.pick(&["Total", "Grand Total", "All", "Sum of all", ""]), &rows[1..]));
    },
    |tables, dice| {
        let (rows, label) =
            (tables.rows(tables.moves), dice.pick(&["North total", "Total north", "Subtotal", "North"]));
        rows.insert(4, sum_row(label, &rows[1..4]));
    },
    |tables, dice| {
        let (moves, total) = (tables.moves, dice.pick(&["Total", "All", "Both"]));
        tables.add_column(moves, "kind", "");
        let rows = tables.rows(moves);
        let of_kinds = |row: Vec<String>| {
            [("Van", 0.25), ("Lorry", 0.75), (total, 1.0)].map(|(kind, share)| {
                let (mut row, last) = (row.clone(), row.len() - 1);
                times(&mut row[last - 1], share);
                row[last] = kind.into();
                row
            })
        };
        let body = rows.split_off(1);
        rows.extend(body.into_iter().flat_map(of_kinds));
    },
    |tables, dice| {
        let (table, [heading, now, before]) = (
            dice.pick(&[tables.moves, "sites"]),
            dice.pick(&[
                ["year", "2027", "2026"],
                ["FY", "27", "26"],
                ["Version", "new", "old"],
                ["When", "2027", "2026"],
            ]),
        );
        tables.add_column(table, heading, now);
        let rows = tables.rows(table);
        let earlier = rows[1..].to_vec();
        for mut row in earlier {
            let last = row.len() - 1;
            times(&mut row[last - 1], 0.5);
            row[last] = before.into();
            rows.push(row);
        }
    },
    |tables, dice| {
        let copy = tables.any_row(tables.moves, dice).clone();
        tables.rows(tables.moves).push(copy);
    },
    |tables, dice| times(&mut tables.any_row(dice.pick(&["departments", "sites"]), dice)[1], 100.0),
    |tables, dice| {
        let (table, factor) = (dice.pick(&["departments", "sites"]), dice.pick(&[1000.0, 100.0, 0.001]));
        tables.rows(table)[1..].iter_mut().flat_map(|row| &mut row[1..3]).for_each(|cell| times(cell, factor));
    },
    |tables, dice| {
        tables.rows("sites")[0][3] = dice.pick(&["Existing capacity", "Installed", "Current capacity"]).into()
    },
    |tables, dice| {
        tables.rows("sites")[0][4] = dice.pick(&["Handling", "Variable cost", "Cost per unit", "Unit cost"]).into()
    },
    |tables, dice| tables.rows("sites")[1..].iter_mut().for_each(|row| row[3] = (1971 + dice.below(28)).to_string()),
    |tables, dice| {
        let rows = tables.rows("sites");
        rows[0][5] = dice.pick(&["added_capacity", "Extra capacity", "Capacity increase", "Extension"]).into();
        rows[1..].iter_mut().for_each(|row| row[5] = (number(&row[5]) - number(&row[3])).to_string());
    },
    |tables, dice| {
        let moved = tables.rows("sites").iter_mut().map(|row| row![row[0], row.pop().unwrap()]).collect();
        tables.all.insert(dice.pick(&["fixed costs", "site costs", "quotes", "costs"]), moved);
    },
    |tables, dice| {
        tables.rows("sites")[1..].iter_mut().for_each(|row| row[6].insert(0, '€'));
        let cell = &mut tables.any_row("sites", dice)[6];
        *cell = format!("{} SEK", 11.0 * number(cell.trim_start_matches('€')));
    },
    |tables, dice| {
        let settings = dice.pick(&[
            ["value,name", "2,alpha"],
            ["name,old,value", "alpha,1,2"],
            ["name,unit,value", "alpha,,2"],
            ["", "alpha,2"],
        ]);
        *tables.rows("settings") = settings.map(|line| row![line]).into();
    },
];

const OF_PLANTS: [Slip; 3] = [
    |tables, dice| tables.rows("departments")[0][3] = dice.pick(&["Hall", "Building", "Floor", "Bldg."]).into(),
    |tables, dice| tables.any_row("departments", dice)[3].push('t'),
    |tables, dice| tables.any_row("departments", dice)[3].clear(),
];

const OF_NETWORKS: [Slip; 7] = [
    |tables, dice| tables.rows(dice.pick(&["departments", "sites"]))[0].swap(1, 2),
    |tables, dice| tables.any_row(dice.pick(&["departments", "sites"]), dice).swap(1, 2),
    |tables, dice| tables.any_row(dice.pick(&["departments", "sites"]), dice)[1..3].fill("0".into()),
    |tables, dice| times(&mut tables.any_row("departments", dice)[2], -1.0),
    |tables, _| {
        ["departments", "sites"]
            .into_iter()
            .for_each(|table| tables.rows(table)[0][1..3].clone_from_slice(&["x".into(), "y".into()]))
    },
    |tables, _| _ = tables.all.insert("flows", vec![row!["from", "to", "amount"]]),
    |tables, _| {
        *tables.rows("settings") = vec![row!["name", "value", "unit"], row!["alpha", 2.0 * 1.609344, "per mile"]]
    },
];

#[test]
fn a_slip_gives_the_clean_cost_a_warning_or_a_question() {
    let (mut failures, mut outcomes) = (Vec::new(), BTreeMap::<_, usize>::new());
    for seed in 0..ROUNDS {
        let (mut dice, is_network) = (Dice::new(seed), seed % 2 == 0);
        let clean = clean(is_network, &mut dice);
        let loaded = Input::Files(&clean.files()).load(&ReadOptions::default()).unwrap();
        assert_eq!(loaded.warnings, [], "seed {seed}");
        let cost = optimum(&loaded.instance).unwrap();
        for (number, slip) in OF_BOTH.iter().chain(if is_network { &OF_NETWORKS[..] } else { &OF_PLANTS }).enumerate() {
            let mut tables = clean.clone();
            slip(&mut tables, &mut dice);
            let (files, mut options) = (tables.files(), ReadOptions::default());
            let outcome = match Input::Files(&files).load(&options) {
                Err(refusal) => {
                    for choice in &refusal.choices {
                        options.settings = PlantSettings::of_flags(&choice.flags);
                        assert!(
                            Input::Files(&files).load(&options).err().is_none_or(|next| next.cause != refusal.cause),
                            "{choice}"
                        );
                    }
                    "refused"
                }
                Ok(loaded) if !loaded.warnings.is_empty() => "warned",
                Ok(loaded) if optimum(&loaded.instance).is_some_and(|found| (found - cost).abs() < 1e-9 * cost) => {
                    "clean"
                }
                Ok(loaded) => {
                    failures.push(format!("seed {seed}, slip {number}: {:?} {:?}", tables.all, loaded.notes));
                    continue;
                }
            };
            *outcomes.entry(outcome).or_default() += 1;
        }
    }
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures[..failures.len().min(8)].join("\n\n"));
    assert!(outcomes["refused"] < outcomes["clean"] + outcomes["warned"], "{outcomes:?}");
}
