//! States in a table by room, for small whole amounts and no cost of load.

use super::outlook::Outlook;
use super::states::{State, States};

/// With a wider row than this the search stops, and its highest bound is the answer.
const MAX_TABULATED: usize = 2000;

/// The best profits for a range of rooms, after one more item.
#[derive(Debug, Clone, Copy, Default)]
struct Row {
    /// Where it starts in the table's profits, and the room there. Each next entry has one unit more.
    start: usize,
    least_room: isize,
    len: usize,
    /// The item's effect.
    room_change: isize,
    flip: u64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Table {
    profits: Vec<f64>,
    /// How much of `profits` is in use.
    used: usize,
    rows: Vec<Row>,
    /// The part of the last row that may beat the best.
    open: Row,
    best_profit: f64,
    best_row: usize,
    best_room: isize,
}

impl Table {
    fn profit(&self, row: usize, room: isize) -> Option<f64> {
        let Row { start, least_room, len, .. } = self.rows[row];
        self.profits[start..start + len].get(usize::try_from(room - least_room).ok()?).copied()
    }
}

impl States for Table {
    fn start(&mut self, first: State, _: f64) {
        self.profits.resize(self.profits.len().max(1), 0.0);
        self.profits[0] = first.profit;
        self.used = 1;
        self.open = Row { least_room: first.room as isize, len: 1, ..Row::default() };
        self.rows.clear();
        self.rows.push(self.open);
        self.best_profit = first.profit;
        self.best_row = 0;
    }

    fn branch(&mut self, change: State, outlook: &Outlook) {
        let (open, room_change) = (self.open, change.room as isize);
        let shift = room_change.unsigned_abs();
        let least_room = open.least_room + room_change.min(0);
        let row = Row { start: self.used, least_room, len: open.len + shift, room_change, flip: change.flips };
        self.used += row.len;
        if self.profits.len() < self.used {
            self.profits.resize(2 * self.used, 0.0);
        }
        let (earlier, new) = self.profits[..self.used].split_at_mut(row.start);
        let old = &earlier[open.start..][..open.len];
        // The new row is the old one laid over itself, one copy shifted, and one copy with the item's profit.
        let (low_gain, high_gain) = if room_change < 0 { (change.profit, 0.0) } else { (0.0, change.profit) };
        let alone = shift.min(old.len());
        new[..alone].iter_mut().zip(old).for_each(|(new, old)| *new = old + low_gain);
        new[alone..shift].fill(f64::NEG_INFINITY);
        for ((new, low), high) in new[shift..].iter_mut().zip(&old[alone..]).zip(old) {
            *new = if low + low_gain > high + high_gain { low + low_gain } else { high + high_gain };
        }
        let tail = old.len().max(shift);
        new[tail..].iter_mut().zip(&old[tail - shift..]).for_each(|(new, old)| *new = old + high_gain);

        for (index, &profit) in new.iter().enumerate().skip((-least_room).max(0) as usize) {
            let room = least_room + index as isize;
            if outlook.split_value - outlook.threshold * room as f64 <= self.best_profit {
                break;
            } else if profit > self.best_profit {
                self.best_profit = profit;
                self.best_row = self.rows.len();
                self.best_room = room;
            }
        }
        let needed = self.best_profit + outlook.tolerance;
        let is_open = |&index: &usize| outlook.plain_bound((least_room + index as isize) as f64, new[index]) > needed;
        let first = (0..row.len).find(is_open).unwrap_or(row.len);
        let end = (first..row.len).rfind(is_open).map_or(first, |last| last + 1);
        self.open = Row { start: row.start + first, least_room: least_room + first as isize, len: end - first, ..row };
        self.rows.push(row);
    }

    fn can_go_on(&self) -> bool {
        (1..=MAX_TABULATED).contains(&self.open.len)
    }

    fn best_earnings(&self) -> f64 {
        self.best_profit
    }

    fn best_flips(&self) -> u64 {
        let (mut room, mut flips) = (self.best_room, 0);
        for row in (1..=self.best_row).rev() {
            if self.profit(row - 1, room) != self.profit(row, room) {
                flips |= self.rows[row].flip;
                room -= self.rows[row].room_change;
            }
        }
        flips
    }

    fn highest_bound(&self, outlook: &Outlook) -> f64 {
        let open = self.profits[self.open.start..][..self.open.len].iter().zip(self.open.least_room..);
        open.map(|(&profit, room)| outlook.plain_bound(room as f64, profit)).fold(f64::NEG_INFINITY, f64::max)
    }

    fn take_work(&mut self) -> u64 {
        (20 * self.rows.len() + self.used / 2) as u64
    }
}
