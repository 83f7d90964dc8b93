//! The flags that change an instance after it is read: prices, rules and uncertainty.

use conloc::{Capacity, Distances, Layout, Metric, SiteStatus};

use super::Failure;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum CapacityArgument {
    Discrete,
    Continuous,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MetricArgument {
    Rectilinear,
    Euclidean,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub struct Overrides {
    /// The lifetime cost of moving one unit of flow over one unit of distance [default: 1]
    #[arg(long, value_name = "COST", value_parser = amount)]
    alpha: Option<f64>,
    /// How distance follows from coordinates [default: rectilinear]
    #[arg(long, value_enum)]
    metric: Option<MetricArgument>,
    /// Sizes from each site's options, or any size at a price per unit [default: discrete]
    #[arg(long, value_enum)]
    capacity: Option<CapacityArgument>,
    /// The price of a unit of continuous capacity [default: 0]
    #[arg(long, value_name = "COST", value_parser = amount)]
    unit_capacity_cost: Option<f64>,
    /// The cost of opening any site when capacity is continuous
    #[arg(long, value_name = "COST", value_parser = amount)]
    install_cost: Option<f64>,
    /// A site that must be built; repeatable
    #[arg(long, value_name = "SITE", help_heading = "Rules")]
    open: Vec<String>,
    /// A site that must not be built; repeatable
    #[arg(long, value_name = "SITE", help_heading = "Rules")]
    close: Vec<String>,
    /// Build at most this many connections
    #[arg(long, value_name = "N", help_heading = "Rules")]
    max_sites: Option<usize>,
    /// Spend at most this much on building
    #[arg(long, value_name = "AMOUNT", value_parser = amount, help_heading = "Rules")]
    budget: Option<f64>,
    /// Draw scenarios in which every flow is within this many percent of its amount
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = "Uncertain flows")]
    vary: Option<f64>,
    /// The number of scenarios that --vary draws
    #[arg(long, value_name = "N", default_value_t = 20, requires = "vary", help_heading = "Uncertain flows")]
    samples: usize,
    /// The seed of those scenarios
    #[arg(long, value_name = "N", default_value_t = 1, requires = "vary", help_heading = "Uncertain flows")]
    seed: u64,
    /// Let flow go unserved at this price per unit [default: everything must fit]
    #[arg(long, value_name = "COST", value_parser = amount, help_heading = "Uncertain flows")]
    unserved_cost: Option<f64>,
}

fn amount(text: &str) -> Result<f64, String> {
    let value = text.parse().map_err(|_| "expected a number, without thousands separators")?;
    conloc::number_fault(value, "it", false).map_or(Ok(value), Err)
}

fn percent(text: &str) -> Result<f64, String> {
    amount(text.strip_suffix('%').unwrap_or(text))
}

impl Overrides {
    /// Settings that do not do what their user is likely to expect.
    pub fn surprises(&self, layout: &Layout) -> Vec<String> {
        let mut offers =
            layout.sites.iter().map(|site| &site.offer).chain(layout.anywhere.iter().map(|anywhere| &anywhere.offer));
        let continuous = layout.capacity == Capacity::Continuous;
        let notes = [
            (
                continuous && offers.all(|offer| offer.install_cost == 0.0),
                "no site has an install_cost, so opening one is free; see --install-cost",
            ),
            (
                !continuous && self.install_cost.or(self.unit_capacity_cost).is_some(),
                "--install-cost and --unit-capacity-cost count only with --capacity continuous",
            ),
            (
                self.metric.is_some() && layout.distances != Distances::Coordinates,
                "--metric does not count, since distances are given",
            ),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| note.1.into()).collect()
    }

    pub fn apply(&self, layout: &mut Layout) -> Result<(), Failure> {
        layout.alpha = self.alpha.unwrap_or(layout.alpha);
        layout.unit_capacity_cost = self.unit_capacity_cost.unwrap_or(layout.unit_capacity_cost);
        layout.unserved_cost = self.unserved_cost.or(layout.unserved_cost);
        layout.rules.max_sites = self.max_sites.or(layout.rules.max_sites);
        layout.rules.budget = self.budget.or(layout.rules.budget);
        if let Some(metric) = self.metric {
            layout.metric = if metric == MetricArgument::Euclidean { Metric::Euclidean } else { Metric::Rectilinear };
        }
        if let Some(capacity) = self.capacity {
            layout.capacity =
                if capacity == CapacityArgument::Continuous { Capacity::Continuous } else { Capacity::Discrete };
        }
        let offers = layout.sites.iter_mut().map(|site| &mut site.offer);
        for offer in offers.chain(layout.anywhere.as_mut().map(|anywhere| &mut anywhere.offer)) {
            offer.install_cost = self.install_cost.unwrap_or(offer.install_cost);
        }
        let closed: Vec<_> = self.close.iter().filter_map(|site| layout.find_site(site)).collect();
        if let Some(both) =
            self.open.iter().find(|site| layout.find_site(site).is_some_and(|index| closed.contains(&index)))
        {
            return Err(Failure::bad_input(format!("{both:?} is given to both --open and --close")));
        }
        for (flag, sites, status) in
            [("--open", &self.open, SiteStatus::Open), ("--close", &self.close, SiteStatus::Closed)]
        {
            for site in sites {
                layout
                    .set_status(site, status)
                    .map_err(|error| Failure::bad_input(format!("{flag}: {}", error.cause)))?;
            }
        }
        let varied = self.vary.map_or(Ok(()), |percent| layout.vary_flows(percent, self.samples, self.seed));
        varied.map_err(|error| Failure::bad_input(format!("--vary: {}", error.cause)))
    }
}
