//! How to search.

use conloc_model::BuiltSite;

use super::devices::Devices;

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct SearchSettings<'a> {
    /// Default 1.
    pub threads: usize,
    /// Sizes to try first. They need not be feasible. Default none.
    pub start: &'a [BuiltSite],
    /// The search stops after about this much work, in units of roughly a nanosecond. Unlike a time limit,
    /// that gives the same result in every run. Default unlimited.
    pub work_limit: u64,
    /// With this many bytes of open nodes the search goes depth first. Default 256 MiB.
    pub node_memory: usize,
    /// Works on any problem as on a large network, with this many open sites in the first regions.
    /// By default the problem's size and shape decide.
    pub region_size: Option<usize>,
    /// Uses each device wherever it can, and not only where it is likely to pay, so that small problems test
    /// them all. Default false.
    pub eager: bool,
    /// Default all.
    #[doc(hidden)]
    pub devices: Devices,
}

impl Default for SearchSettings<'_> {
    fn default() -> Self {
        Self {
            threads: 1,
            start: &[],
            work_limit: u64::MAX,
            node_memory: 256 << 20,
            region_size: None,
            eager: false,
            devices: Devices::default(),
        }
    }
}
