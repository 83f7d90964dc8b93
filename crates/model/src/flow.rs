//! What moves, as the user lists it.

/// Material moving between two departments. Repeated pairs of one kind add up.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Flow {
    pub from: String,
    pub to: String,
    pub amount: f64,
    /// Such as a vehicle. Default none: it may use any site.
    pub kind: Option<String>,
    /// See [`Flow::delivery`].
    pub is_delivery: bool,
}

impl Flow {
    pub fn new(from: impl Into<String>, to: impl Into<String>, amount: f64) -> Self {
        Self { from: from.into(), to: to.into(), amount, kind: None, is_delivery: false }
    }

    /// A department's demand, which is brought to it one way from a site. Its `from` is empty.
    pub fn delivery(to: impl Into<String>, amount: f64) -> Self {
        Self { is_delivery: true, ..Self::new("", to, amount) }
    }

    pub fn of_kind(mut self, kind: impl Into<String>) -> Self {
        self.kind = Some(kind.into());
        self
    }
}
