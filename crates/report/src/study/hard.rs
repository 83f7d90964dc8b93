//! `auto` where it has most trouble: on a budget with next to no room, and as the flows grow.

use super::{Columns, ReportError, Run, Section, geometric_mean};

pub struct BudgetRow {
    pub instance: String,
    /// With the least budget that can carry the flow.
    pub least: Option<Run>,
    /// With a little more.
    pub tight: Option<Run>,
}

pub struct GrowthRow {
    pub instance: String,
    /// With 252 departments.
    pub smaller: Option<Run>,
    /// With 500.
    pub larger: Option<Run>,
}

impl GrowthRow {
    /// `None` unless both runs reached their gap.
    fn ratio(&self) -> Option<f64> {
        let seconds = |run: &Option<Run>| run.as_ref().filter(|run| run.reached_its_gap()).map(|run| run.seconds);
        Some(seconds(&self.larger)? / seconds(&self.smaller)?)
    }
}

pub fn section(budgets: &[BudgetRow], growth: &[GrowthRow]) -> Result<Section, ReportError> {
    let mut section = Section::new("Tight budgets, and 500 departments");
    section.text.push(
        "`auto` on one thread. The first table has the time to a first plan with the least budget that can carry the \
         flow, and then a run to a gap of 0.25% with 0.2% more, each for at most 10 s. The second has the time to a gap \
         of 0.2% with 200 sites."
            .into(),
    );
    let ratios: Vec<_> = growth.iter().filter_map(GrowthRow::ratio).collect();
    section.text.extend(geometric_mean(ratios.iter().copied()).map(|mean| {
        format!(
            "500 departments take {mean:.1} times as long as 252 (geometric mean of the {} of {} pairs that reached the gap).",
            ratios.len(),
            growth.len()
        )
    }));
    let first_plan = |row: &BudgetRow| if row.least.as_ref()?.cost.is_some() { Some("found") } else { Some("none") };
    let columns = Columns::over(budgets)
        .text("instance", "instance", |row| &row.instance)
        .text("least_budget_plan", "least budget: plan", |row| first_plan(row).unwrap_or_default())
        .number("least_budget_seconds_to_plan", "s", |row| row.least.as_ref()?.seconds_to_first_plan())
        .number("cost", "", |row| row.tight.as_ref()?.cost)
        .number("gap_pct", "0.2% more: gap %", |row| row.tight.as_ref()?.gap_pct())
        .number("seconds", "s", |row| Some(row.tight.as_ref()?.seconds))
        .text("status", "status", |row| row.tight.as_ref().map_or("", Run::label));
    section.tables.push(columns.finish("tight_budgets")?);
    let columns = Columns::over(growth)
        .text("instance", "instance", |row| &row.instance)
        .number("d252_seconds", "252 depts: s", |row| Some(row.smaller.as_ref()?.seconds))
        .number("d252_gap_pct", "gap %", |row| row.smaller.as_ref()?.gap_pct())
        .text("d252_status", "status", |row| row.smaller.as_ref().map_or("", Run::label))
        .number("d500_seconds", "500 depts: s", |row| Some(row.larger.as_ref()?.seconds))
        .number("d500_gap_pct", "gap %", |row| row.larger.as_ref()?.gap_pct())
        .text("d500_status", "status", |row| row.larger.as_ref().map_or("", Run::label))
        .number("ratio", "ratio", GrowthRow::ratio);
    section.tables.push(columns.finish("growth")?);
    Ok(section)
}
