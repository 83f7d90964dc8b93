//! Works out the simplest formulas from the stored cells: numbers, references, `+ - * /`, brackets and SUM.
//! It serves to test a stored result, never to supply one.

use std::collections::HashMap;

use super::area::{Area, Position, SHEET_COLUMNS, SHEET_ROWS};
use super::grid::Grid;
use crate::cell::Cell;

/// Also bounds the depth of brackets.
const MAX_FORMULA_BYTES: usize = 400;
/// The most cells that all sums of a workbook may visit.
const MAX_VISITS: usize = 50_000_000;

pub(super) struct Calculator<'a> {
    grids: &'a [Grid],
    by_name: HashMap<&'a str, &'a Grid>,
    visits_left: usize,
    /// The sheet of the formula at hand.
    home: usize,
    /// What is unread of it.
    rest: &'a str,
}

/// Spreadsheets take a difference within rounding error for 0.
fn add(left: f64, right: f64) -> f64 {
    if (left + right).abs() <= 1e-9 * left.abs() { 0.0 } else { left + right }
}

impl<'a> Calculator<'a> {
    pub fn new(grids: &'a [Grid]) -> Self {
        let by_name = grids.iter().map(|grid| (grid.name.as_str(), grid)).collect();
        Self { grids, by_name, visits_left: MAX_VISITS, home: 0, rest: "" }
    }

    /// Takes the notation of Excel (`Data!B2*2`) or of OpenDocument (`of:=[$Data.B2]*2`). `None` if it is beyond us.
    pub fn value(&mut self, formula: &'a str, home: usize) -> Option<f64> {
        if formula.len() > MAX_FORMULA_BYTES {
            return None;
        }
        self.home = home;
        self.rest = formula;
        self.take("of:");
        self.take("=");
        self.terms().filter(|value| value.is_finite() && self.rest.trim().is_empty())
    }

    fn take(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn terms(&mut self) -> Option<f64> {
        let mut value = self.factors()?;
        loop {
            if self.take("+") {
                value = add(value, self.factors()?);
            } else if self.take("-") {
                value = add(value, -self.factors()?);
            } else {
                return Some(value);
            }
        }
    }

    fn factors(&mut self) -> Option<f64> {
        let mut value = self.operand()?;
        loop {
            if self.take("*") {
                value *= self.operand()?;
            } else if self.take("/") {
                value /= self.operand()?;
            } else {
                return Some(value);
            }
        }
    }

    fn operand(&mut self) -> Option<f64> {
        self.rest = self.rest.trim_start();
        if self.take("-") {
            self.operand().map(|value| -value)
        } else if self.take("+") {
            self.operand()
        } else if self.take("(") {
            self.terms().filter(|_| self.take(")"))
        } else if self.take("SUM(") {
            let mut sum = self.sum_of_reference()?;
            while self.take(",") || self.take(";") {
                sum = add(sum, self.sum_of_reference()?);
            }
            self.take(")").then_some(sum)
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            self.take_while(|c| c.is_ascii_digit() || c == '.').parse().ok()
        } else {
            let (grid, area) = self.reference().filter(|(_, area)| area.beyond_top_left().next().is_none())?;
            match grid.cell(area.top_left()) {
                None => Some(0.0),
                Some(Cell::Number(number)) => Some(*number),
                Some(_) => None,
            }
        }
    }

    fn sum_of_reference(&mut self) -> Option<f64> {
        let (grid, area) = self.reference()?;
        let cells = grid.cells_level_with(&area);
        self.visits_left = self.visits_left.checked_sub(cells.len())?;
        cells.iter().filter(|(at, _)| area.columns.contains(&at.column)).try_fold(0.0, |sum, (_, cell)| match cell {
            Cell::Number(number) => Some(add(sum, *number)),
            Cell::Text(_) => Some(sum),
            Cell::Unusable(_) => None,
        })
    }

    fn reference(&mut self) -> Option<(&'a Grid, Area)> {
        let open_document = self.take("[");
        let grid = self.sheet(if open_document { "." } else { "!" })?;
        let corner = self.position()?;
        let opposite = if self.take(if open_document { ":." } else { ":" }) { self.position()? } else { corner };
        (!open_document || self.take("]")).then(|| (grid, Area::between(corner, opposite)))
    }

    /// The sheet that is named before `separator`, or else the formula's own.
    fn sheet(&mut self, separator: &str) -> Option<&'a Grid> {
        let start = self.rest;
        self.take("$");
        let quoted = self.take("'");
        let name = self.take_while(|c| if quoted { c != '\'' } else { c.is_alphanumeric() || c == '_' });
        self.take("'");
        if !self.take(separator) {
            self.rest = start;
        } else if !name.is_empty() {
            return self.by_name.get(name).copied();
        }
        self.grids.get(self.home)
    }

    fn position(&mut self) -> Option<Position> {
        self.take("$");
        let letters = self.take_while(|c| c.is_ascii_uppercase());
        let column = letters.bytes().try_fold(0, |column: u32, letter| {
            Some(26 * column + u32::from(letter - b'A') + 1).filter(|&column| column <= SHEET_COLUMNS)
        })?;
        self.take("$");
        let row = self.take_while(|c| c.is_ascii_digit()).parse().ok().filter(|&row: &u32| row <= SHEET_ROWS)?;
        Some(Position { row: row.checked_sub(1)?, column: column.checked_sub(1)? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simple_formulas_are_worked_out_and_others_left_open() {
        let cells = [
            ((0, 0), Cell::Number(2.0)),
            ((0, 1), Cell::Number(5.0)),
            ((1, 0), Cell::Text("label".into())),
            ((1, 1), Cell::Number(30.0)),
            ((2, 0), Cell::Unusable("a date")),
        ];
        let grids = [
            Grid { name: "My data".into(), cells: cells.map(|(at, cell)| (at.into(), cell)).into(), ..Grid::default() },
            Grid { name: "Other".into(), cells: vec![((0, 0).into(), Cell::Number(7.0))], ..Grid::default() },
        ];
        let mut calculator = Calculator::new(&grids);
        for (formula, value) in [
            ("A1+$B$1*2.5", 14.5),
            ("-(A1 - B1)/2 + Z99", 1.5),
            ("SUM(A1:B2,Other!A1)-'My data'!B2", 14.0),
            ("of:=SUM([.B1:.B2];[$Other.$A$1])*[$'My data'.A1]", 84.0),
            ("0.3-0.1-0.2", 0.0),
        ] {
            assert_eq!(calculator.value(formula, 0), Some(value), "{formula}");
        }
        let deep = "(".repeat(100_000);
        for formula in [
            "",
            "A2+1",
            "SUM(A1:A3)",
            "A1:B1",
            "A1^2",
            "1/0",
            "LOG10(A1)",
            "Rate1",
            "Lost!A1",
            "[1]Other!A1",
            "A1>B1",
            "1E-400",
            "SUM(Other:Other!A1)",
            &deep,
        ] {
            assert_eq!(calculator.value(formula, 0), None, "{formula}");
        }
    }
}
