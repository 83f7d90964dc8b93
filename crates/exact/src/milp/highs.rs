//! The HiGHS back end. good_lp builds the model; the `highs` crate solves it, because good_lp
//! exposes neither the dual bound nor interrupts.

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsModelStatus, HighsSolutionStatus, Model};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use super::audit::Audit;
use super::job::{Answer, Job};
use super::scaled;
use super::settings::MilpError;

/// `kHighsCallbackSimplexInterrupt`, `kHighsCallbackIpmInterrupt` and `kHighsCallbackMipInterrupt`.
const INTERRUPT_CALLBACKS: [c_int; 3] = [1, 2, MIP_INTERRUPT];
const MIP_INTERRUPT: c_int = 6;

fn failure(cause: impl std::fmt::Debug) -> MilpError {
    MilpError::Solver(format!("HiGHS reported {cause:?}"))
}

pub(super) fn run(job: &Job, audit: &mut Audit) -> Result<Answer, MilpError> {
    // A thread keeps its first `threads` setting for life, so each solve gets a new one.
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, || solve(job, audit));
        thread.map_err(failure)?.join().map_err(|_| failure("a panic"))?
    })
}

fn solve(job: &Job, audit: &mut Audit) -> Result<Answer, MilpError> {
    let scale = job.cost_scale;
    let mut model = scaled::build(job, good_lp::highs).try_into_inner().map_err(failure)?;
    model.try_set_option("threads", job.settings.threads as i32).map_err(failure)?;
    model.try_set_option("mip_rel_gap", job.gap).map_err(failure)?;
    model.try_set_option("mip_abs_gap", 0.0).map_err(failure)?;
    model.try_set_option("time_limit", audit.clock().remaining().as_secs_f64()).map_err(failure)?;
    let mut watcher = Watcher { audit, scale };
    watch(&mut model, &mut watcher);
    let solved = model.try_solve().map_err(failure)?;

    let bound = match solved.status() {
        HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => return Ok(Answer::Infeasible),
        HighsModelStatus::Optimal if !job.integral => solved.objective_value(),
        HighsModelStatus::Optimal | HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt
            if job.integral =>
        {
            solved.double_info_value(c"mip_dual_bound").map_err(failure)?
        }
        other => return Err(failure(other)),
    };
    let found = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
    Ok(Answer::Ended {
        values: found.then(|| solved.get_solution().columns().to_vec()),
        bound: bound / scale,
        cut_short: solved.status() != HighsModelStatus::Optimal,
    })
}

struct Watcher<'m, 'a> {
    audit: &'m mut Audit<'a>,
    scale: f64,
}

fn watch(model: &mut Model, watcher: &mut Watcher) {
    // SAFETY: FFI. The model is live, and the watcher outlives the solve, the only time HiGHS calls back.
    unsafe {
        highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(on_callback), std::ptr::from_mut(watcher).cast());
        for kind in INTERRUPT_CALLBACKS {
            highs_sys::Highs_startCallback(model.as_mut_ptr(), kind);
        }
    }
}

unsafe extern "C" fn on_callback(
    kind: c_int,
    _: *const c_char,
    state: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    watcher: *mut c_void,
) {
    // SAFETY: FFI. HiGHS passes its own structs and the pointer given in `watch`, one call at a time.
    let (state, reply, watcher) = unsafe { (state.as_ref(), reply.as_mut(), &mut *watcher.cast::<Watcher>()) };
    if let Some(state) = state.filter(|_| kind == MIP_INTERRUPT) {
        if state.mip_primal_bound.is_finite() {
            watcher.audit.hear_cost(state.mip_primal_bound / watcher.scale);
        }
        watcher.audit.hear_bound(state.mip_dual_bound / watcher.scale);
    }
    if let Some(reply) = reply {
        reply.user_interrupt = watcher.audit.wants_stop().into();
    }
}
