//! Finding the tables: `load` turns files into sheets, `blocks` cuts sheets into blocks, `content` says which tables
//! a block could be, and `assign` gives each table its block, or asks.

mod address;
mod assign;
mod blocks;
mod content;
mod load;
mod stated;

pub(super) use assign::{Sheets, assign};
pub(super) use blocks::{caption, split};
pub(super) use load::Loader;
pub use load::{PLAN_TITLE, files_in_folder, is_saved_plan};
pub(super) use stated::pick;
