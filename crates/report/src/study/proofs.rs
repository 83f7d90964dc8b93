//! What it costs to write the proofs of the design's rows, and to verify them.

use super::design_runs::{RowRuns, SizeRuns};
use super::{Columns, ProofCheck, ReportError, Run, Section, geometric_mean};

struct Line<'a> {
    runs: &'a RowRuns,
    solve: &'a Run,
    proof: &'a ProofCheck,
}

impl<'a> Line<'a> {
    fn new(runs: &'a RowRuns) -> Option<Self> {
        let solve = runs.with_proof.as_ref()?;
        Some(Self { runs, solve, proof: solve.proof.as_ref()? })
    }

    fn seconds_without(&self) -> Option<f64> {
        Some(self.runs.race.auto.as_ref()?.seconds)
    }

    fn megabytes(&self) -> f64 {
        self.proof.bytes as f64 / 1e6
    }
}

/// `None` if no run wrote a proof.
pub(super) fn section(sizes: &[SizeRuns]) -> Result<Option<Section>, ReportError> {
    let lines: Vec<_> = sizes.iter().flat_map(|runs| &runs.rows).filter_map(Line::new).collect();
    let Some(largest) = lines.iter().map(Line::megabytes).reduce(f64::max) else { return Ok(None) };
    let mut text = format!(
        "Our search at a gap of 1e-4, writing the evidence for its bound, which a separate verifier then reads. The \
         largest of {} proofs has {largest:.2} MB.",
        lines.len()
    );
    let slowdown = geometric_mean(lines.iter().filter_map(|line| Some(line.solve.seconds / line.seconds_without()?)));
    text.extend(slowdown.map(|ratio| format!(" A solve that writes takes {ratio:.2} times as long as `auto`.")));
    let verifying = geometric_mean(lines.iter().map(|line| line.proof.verify_seconds / line.solve.seconds));
    text.extend(verifying.map(|ratio| format!(" Verifying takes {ratio:.2} times that solve (geometric means).")));
    let table = Columns::over(&lines)
        .text("capacity", "cap.", |line| line.runs.row.capacity())
        .count("departments", "depts", |line| line.runs.row.departments)
        .count("options", "opts", |line| line.runs.row.options)
        .count("bytes", "", |line| line.proof.bytes as usize)
        .number("megabytes", "MB", |line| Some(line.megabytes()))
        .number("seconds_without_proof", "solve s", Line::seconds_without)
        .number("seconds_with_proof", "with proof s", |line| Some(line.solve.seconds))
        .number("verify_seconds", "verify s", |line| Some(line.proof.verify_seconds))
        .number("cost", "", |line| line.solve.cost)
        .number("bound", "", |line| line.solve.bound)
        .number("certified_bound", "", |line| line.proof.certified_bound)
        .text("proof", "proof", |line| line.solve.proof_verdict());
    let mut section = Section::new("Proofs");
    section.text.push(text);
    section.tables.push(table.finish("proofs")?.on_own_page());
    Ok(Some(section))
}
