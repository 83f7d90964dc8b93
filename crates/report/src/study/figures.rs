//! Figures as the short tables and the findings give them.

use conloc_model::StopRule;

use super::Run;

/// Empty for no value.
pub(super) fn fixed(value: Option<f64>, decimals: usize) -> String {
    value.map_or(String::new(), |value| format!("{value:.decimals$}"))
}

/// After ">" if the run ended short of the gap asked of it.
pub(super) fn seconds_needed(run: Option<&Run>) -> String {
    match run {
        None => String::new(),
        Some(run) if run.reached_its_gap() => format!("{:.3}", run.seconds),
        Some(run) => format!(">{:.0}", run.seconds.floor()),
    }
}

/// Whether a solver that was asked for a gap of 0 would stop here.
pub(super) fn is_closed(gap: f64) -> bool {
    gap <= StopRule::default().with_gap(0.0).effective_gap()
}

/// A relative gap such as "3e-7", rounded up to one digit so that a claim stays true.
pub(super) fn gap_at_most(gap: f64) -> String {
    if is_closed(gap) {
        return "0".into();
    }
    let candidates = (-15..=0).flat_map(|exponent| (1..=9).map(move |digit| format!("{digit}e{exponent}")));
    let mut large_enough = candidates.filter(|text| text.parse().is_ok_and(|value: f64| value >= gap));
    large_enough.next().unwrap_or_else(|| gap.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_is_never_understated() {
        let shown = [0.0, 1e-14, 2.01e-7, 9.99e-7, 1e-6, 1.0001e-6, 1e-4].map(gap_at_most);
        assert_eq!(shown, ["0", "0", "3e-7", "1e-6", "1e-6", "2e-6", "1e-4"]);
    }
}
