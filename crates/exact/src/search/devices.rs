//! The parts that only make the search faster. It finds the same optimum without any of them.

use super::settings::SearchSettings;

macro_rules! devices {
    ($($(#[$doc:meta])* $device:ident { name: $name:literal, provable: $provable:literal },)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Device {
            $($(#[$doc])* $device,)*
        }

        impl Device {
            pub const ALL: &[Self] = &[$(Self::$device),*];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// Whether a proof can express what it does to the bound. One that only finds plans does nothing to it.
            pub fn is_provable(self) -> bool {
                [$($provable),*][self as usize]
            }
        }
    };
}

devices! {
    /// A greedy start, and local search by each flow's nearest and second-nearest site, where no capacity binds.
    Swaps { name: "swaps", provable: true },
    /// Local search over the routing, where capacity binds.
    LocalSearch { name: "local-search", provable: true },
    /// Following the averaged solution down without backtracking.
    Dives { name: "dives", provable: true },
    /// Short searches in which most sites keep the best plan's sizes.
    Neighbourhoods { name: "neighbourhoods", provable: true },
    /// The cover that is cheapest to build, where rounding breaks the rules.
    CheapestCover { name: "cheapest-cover", provable: true },
    /// Choosing a few neighbouring sites of a large network anew.
    Regions { name: "regions", provable: true },
    /// Bounding a large network district by district.
    Districts { name: "districts", provable: false },
    /// Ruling out sizes and assignments by reduced cost.
    Fixing { name: "fixing", provable: true },
    /// Trying a split before it is chosen.
    Trials { name: "trials", provable: true },
    /// Branching on the number of open sites in a group.
    Groups { name: "groups", provable: true },
    /// Branching on the capacity of a group, where the sites share a few sizes.
    SizeGroups { name: "size-groups", provable: false },
    /// Keeping sites that can change places in the order of their sizes.
    Twins { name: "twins", provable: false },
    /// Finding a covering's prices by the simplex method.
    Simplex { name: "simplex", provable: true },
    /// Local search on a covering's rings.
    RingSearch { name: "ring-search", provable: true },
    /// Closing a covering's sites that another one outdoes.
    Dominance { name: "dominance", provable: false },
    /// Rounding bounds up to the step between costs.
    CostStep { name: "cost-step", provable: false },
    /// Rounding the capacity needed up to a sum of the sizes on offer, and for whole flows, each size down to what they can fill.
    CapacityStep { name: "capacity-step", provable: false },
    /// Ruling out the sizes that no cover within the budget has.
    BudgetCover { name: "budget-cover", provable: false },
    /// A second bound, at prices that meet a tie to the last digit.
    ExactPrices { name: "exact-prices", provable: false },
    /// Searching as if flows could be split, before the search over whole flows.
    SplitFirst { name: "split-first", provable: false },
}

impl Device {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|device| device.name() == name)
    }
}

/// A switch for each [`Device`]. All are on by default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Devices {
    /// A bit for each that is off.
    off: u32,
    /// Devices do not wait for a problem or a tree that is large enough for them to pay.
    pub(super) eager: bool,
}

impl Devices {
    pub(super) fn of(settings: SearchSettings) -> Self {
        Self { eager: settings.eager, ..settings.devices }
    }

    pub fn has(self, device: Device) -> bool {
        self.off >> device as u32 & 1 == 0
    }

    #[must_use]
    pub fn without(self, device: Device) -> Self {
        Self { off: self.off | 1 << device as u32, ..self }
    }

    pub(super) fn without_all(self, devices: impl IntoIterator<Item = Device>) -> Self {
        devices.into_iter().fold(self, Self::without)
    }

    /// Those of them that a proof can express.
    pub(super) fn provable(self) -> Self {
        self.without_all(Device::ALL.iter().copied().filter(|device| !device.is_provable()))
    }
}
