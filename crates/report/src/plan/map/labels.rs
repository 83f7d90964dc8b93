//! Names beside their marks, wherever there is room.

use conloc_model::Point;
use serde::Serialize;

use crate::numbers::rounded;

use super::frame::WIDTH;

/// Once this many boxes are taken, the search for room would take too long, and find none.
const MAX_TAKEN: usize = 1500;
const MAX_LETTERS: usize = 26;
/// Pixels, for the map's font.
const LETTER_WIDTH: f64 = 7.0;
const LINE_HEIGHT: f64 = 14.0;

#[derive(Serialize)]
pub(super) struct Label {
    /// Text width is only estimated, so the end nearest the mark is the one that is pinned.
    anchor: &'static str,
    /// From the mark.
    x: f64,
    y: f64,
    text: String,
    /// It found no room, and shows only from close up.
    is_crowded: bool,
}

/// The boxes that are taken, as centre and half sizes.
pub(super) struct Room {
    height: f64,
    taken: Vec<(Point, f64, f64)>,
}

impl Room {
    pub fn new(height: f64) -> Self {
        Self { height, taken: Vec::new() }
    }

    pub fn reserve(&mut self, centre: Point, radius: f64) {
        self.taken.push((centre, radius, radius));
    }

    /// Tries each side of a mark, first the right (`side` 1) or the left (-1).
    pub fn label(&mut self, name: &str, mark: Point, radius: f64, side: f64) -> Label {
        let ellipsis = name.chars().nth(MAX_LETTERS).map(|_| '…');
        let text: String = name.chars().take(MAX_LETTERS).chain(ellipsis).collect();
        let letters: f64 = text.chars().map(|letter| if letter >= '\u{2e80}' { 1.8 } else { 1.0 }).sum();
        let (half_width, half_height) = (LETTER_WIDTH * letters / 2.0, LINE_HEIGHT / 2.0);
        let (across, up) = (side * (radius + half_width + 4.0), radius + half_height + 2.0);
        let spots = [
            (across, 0.0),
            (-across, 0.0),
            (0.0, -up),
            (0.0, up),
            (across, -up),
            (-across, -up),
            (across, up),
            (-across, up),
        ];
        let is_free = |spot: &Point| {
            let inside = (half_width..WIDTH - half_width).contains(&spot.x)
                && (half_height..self.height - half_height).contains(&spot.y);
            let clear = |&(other, width, height): &(Point, f64, f64)| {
                (other.x - spot.x).abs() >= width + half_width || (other.y - spot.y).abs() >= height + half_height
            };
            inside && self.taken.iter().all(clear)
        };
        let offsets = spots.into_iter().filter(|_| self.taken.len() < MAX_TAKEN);
        let found = offsets.map(|(dx, dy)| Point { x: mark.x + dx, y: mark.y + dy }).find(is_free);
        self.taken.extend(found.map(|spot| (spot, half_width, half_height)));
        let (right, down) = found.map_or((across, 0.0), |spot| (spot.x - mark.x, spot.y - mark.y));
        let (anchor, x) = match right {
            0.0 => ("middle", 0.0),
            _ if right > 0.0 => ("start", right - half_width),
            _ => ("end", right + half_width),
        };
        Label { anchor, x: rounded(x), y: rounded(down), text, is_crowded: found.is_none() }
    }
}
