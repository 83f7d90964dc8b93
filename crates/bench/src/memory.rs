//! The process's peak memory, where the system tells it (Linux).

/// Starts a new measurement. If the system refuses, the peak covers earlier runs too, and is still an upper limit.
pub fn reset_peak() {
    let _ = std::fs::write("/proc/self/clear_refs", "5");
}

pub fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some((kibibytes.parse::<f64>().ok()? * 1024.0 / 1e6).ceil())
}
