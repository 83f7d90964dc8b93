//! Exported files, read back and solved by HiGHS's own readers.
#![cfg(feature = "highs")]

mod support;

use std::ffi::CString;

use conloc_exact::{Formulation, ModelFormat, write_model};
use highs::{HighsModelStatus, RowProblem, Sense};
use support::features::mix;
use support::random_problem::{Numbers, Shape};
use support::*;

fn optimum_of_file(path: &std::path::Path) -> Option<f64> {
    let mut model = RowProblem::default().optimise(Sense::Minimise);
    model.set_option("mip_rel_gap", 0.0);
    let path = CString::new(path.to_str().unwrap()).unwrap();
    // SAFETY: FFI. The model is live and the path ends in a NUL.
    assert!(unsafe { highs_sys::Highs_readModel(model.as_mut_ptr(), path.as_ptr()) } >= 0);
    let solved = model.solve();
    (solved.status() == HighsModelStatus::Optimal).then(|| solved.objective_value())
}

#[test]
fn both_formats_have_the_optimum_of_brute_force() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..128 {
        let on = |bit: u32| seed >> bit & 1 == 1;
        let (continuous, scenarios) = (on(4) && !on(5), 1 + usize::from(on(5)));
        let shape = Shape { continuous, scenarios, ..Shape::tiny(Numbers::Real).with_rules_of(seed) };
        let (problem, formulation) = (shape.draw(seed), FORMULATIONS[(seed as usize / 64 + seed as usize / 3) % 4]);
        for (format, name) in [(ModelFormat::Mps, "model.mps"), (ModelFormat::Lp, "model.lp")] {
            let path = folder.path().join(name);
            std::fs::write(&path, write_model(&problem, formulation, format, &["a name\nEnd\nENDATA".into()])).unwrap();
            match (optimum_of_file(&path), brute_force::optimum(&problem)) {
                (Some(found), Some(expected)) => assert_close(found, expected, 1e-6, &format!("seed {seed} {name}")),
                (found, expected) => assert_eq!(found, expected, "seed {seed} {name}"),
            }
        }
    }
}

#[test]
fn a_real_plant_has_the_optimum_of_brute_force_and_tangents_understate_its_queues_a_little() {
    let folder = tempfile::tempdir().unwrap();
    let mut shortfalls = Vec::new();
    for seed in 0..rounds(200) {
        let problem = mix(Shape { flows: 6, ..Shape::tiny(Numbers::Real) }, seed % 3 == 0, seed);
        let (format, name) = [(ModelFormat::Mps, "model.mps"), (ModelFormat::Lp, "model.lp")][seed as usize % 2];
        let (path, text) = (folder.path().join(name), write_model(&problem, Formulation::Published, format, &[]));
        std::fs::write(&path, text).unwrap();
        match (optimum_of_file(&path), brute_force::loaded_optimum(&problem)) {
            (Some(found), Some(expected)) if problem.operation().has_queues() => {
                shortfalls.push(1.0 - found / expected)
            }
            (Some(found), Some(expected)) => assert_close(found, expected, 1e-6, &format!("seed {seed}")),
            // Tangents put a finite price on full use.
            (Some(_), None) if problem.operation().has_queues() => {}
            (found, expected) => assert_eq!(found, expected, "seed {seed}"),
        }
    }
    shortfalls.sort_by(f64::total_cmp);
    assert!(shortfalls[0] > -1e-6 && shortfalls[shortfalls.len() * 9 / 10] < 0.02, "{shortfalls:?}");
}
