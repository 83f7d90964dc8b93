//! An open site with whole flows, and what its load loses against the split routing.

use conloc_engine::{FLOW_ROUNDING, LoadCost, Transport};

/// A queue's slope counts as at most this many times what it is in the split routing.
const STEEPEST: f64 = 1e4;

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub flow: usize,
    pub amount: f64,
    /// The flow's reduced cost here.
    pub stay: f64,
    /// The least that moving it elsewhere adds to that.
    pub leave: f64,
}

pub(super) struct OpenSite {
    /// Its position in the problem.
    pub site: usize,
    pub load_cost: LoadCost,
    pub price: f64,
    /// The most that any load earns at the price.
    pub earnings: f64,
    /// The load at which the queue's slope is a large multiple of that in the split routing.
    knee: f64,
    pub fine: f64,
    pub load: f64,
    /// `loss_at(load)`.
    pub loss: f64,
    /// Ordered by `leave`.
    pub members: Vec<Member>,
    /// Whether chains that start here are worth another look.
    pub changed: bool,
}

impl OpenSite {
    /// Empty, with the price that it has in the split routing.
    pub fn new(site: usize, load_cost: LoadCost, transport: &Transport) -> Self {
        let price = transport.price(site);
        let earnings = load_cost.conjugate(price);
        let knee = load_cost.most_wanted(STEEPEST * load_cost.slope(transport.load(site)));
        Self {
            site,
            load_cost,
            price,
            earnings,
            knee,
            fine: 0.0,
            load: 0.0,
            loss: 0.0,
            members: Vec::new(),
            changed: true,
        }
    }

    pub fn out_of_bounds(&self, load: f64) -> f64 {
        let over = load - self.load_cost.most * (1.0 + FLOW_ROUNDING);
        let under = self.load_cost.least * (1.0 - FLOW_ROUNDING) - load;
        if over > 0.0 {
            over
        } else if under > 0.0 {
            under
        } else {
            0.0
        }
    }

    pub fn loss_at(&self, load: f64) -> f64 {
        let LoadCost { least, most, .. } = self.load_cost;
        let within = if load > most { most } else { load };
        let within = if within < least { least } else { within };
        let waiting = if self.load_cost.has_queue() { self.waiting_at(load) } else { 0.0 };
        self.earnings - self.price * within + waiting + self.fine * self.out_of_bounds(load)
    }

    /// A queue has no end at full use, and no load beyond that would look better than another. So from the knee on, it
    /// follows its tangent. Loads out of bounds also pay the fine, which rises until they go.
    fn waiting_at(&self, load: f64) -> f64 {
        let (cost, knee) = (&self.load_cost, self.knee);
        if load <= knee { cost.value(load) } else { cost.value(knee) + cost.slope(knee) * (load - knee) }
    }

    pub fn set_load(&mut self, load: f64) {
        self.load = load;
        self.loss = self.loss_at(load);
    }
}
