//! Finding the tables: `load` turns files into sheets, `blocks` cuts sheets into blocks, `content` and `claims` say which
//! tables a block could be, and `assign` gives each table its block, or asks. `join` and `leftovers` deal with the rest.
//!
//! For a depot problem, `matrices` finds the costs, `answers` tells them from a model's results, and `places` takes
//! whatever they say about customers and sites. `links` and `vectors` do without headings and without names.

mod address;
mod answers;
mod assign;
mod assignment;
mod blocks;
mod claims;
mod content;
mod join;
mod leftovers;
mod lines;
mod links;
mod load;
mod matrices;
mod named_list;
mod places;
mod stated;
mod tableau;
mod vectors;

pub(super) use address::on_one_sheet;
pub(super) use assign::{Assigned, assign};
pub(super) use assignment::Sheets;
pub(super) use blocks::{caption, split};
pub(super) use leftovers::Inventory;
pub(super) use load::Loader;
pub use load::{PLAN_TITLE, files_in_folder, is_saved_plan};
pub(super) use stated::pick;
pub(super) use vectors::balanced_parts;
