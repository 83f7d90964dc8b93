//! Runs a back end until its answer holds in exact terms, or it has had its chances.

use conloc_engine::{Clock, Level, Prepared, Routed, Routing, Solution};
use conloc_model::{Outcome, Plan, StopReason, StopRule, check, relative_gap};

use super::audit::{Audit, SOLVER_TOLERANCE};
use super::job::{Answer, Job};
use super::narrowed::{Narrowed, is_widely_spread};
use super::program::{Column, Program};
use super::settings::{MilpError, MilpSettings};
use super::tangents::Queue;
use super::whole_flows::Assignment;
use super::{backend, cuts, scaled};

/// How many valid choices that the back end underprices are cut out, in each form of the program.
const MAX_EXCLUSIONS: usize = 8;

/// How the program is put to the back end.
#[derive(Clone, Copy)]
enum Form {
    Plain,
    Narrowed,
}

enum Ending {
    Infeasible,
    /// There is no time for another attempt, or nothing to gain. The reason counts only if the gap is still open.
    Final(StopReason),
    Trouble(StopReason),
}

/// What the back end's choice of sizes turns out to be.
enum Choice {
    /// It makes a plan of this cost.
    Valid(f64),
    /// It makes a plan, and the program has gained tangents at that plan's loads.
    Refined,
    /// It breaks a capacity or a rule, and has been cut out.
    Invalid,
    /// It can be neither used nor cut out.
    Unusable,
}

struct Attempts<'a> {
    prepared: &'a Prepared<'a>,
    settings: MilpSettings,
    gap: f64,
    program: Program,
    audit: Audit<'a>,
    /// The choices that rows of the program rule out.
    cut_out: Vec<Vec<usize>>,
}

pub(super) fn solve<'a>(prepared: &'a Prepared<'a>, settings: MilpSettings, gap: f64, audit: Audit<'a>) -> Outcome {
    let program = Program::new(prepared.problem, settings.formulation);
    let [first, second] = if is_widely_spread(&program, least_cost(prepared), audit.known_cost()) {
        [Form::Narrowed, Form::Plain]
    } else {
        [Form::Plain, Form::Narrowed]
    };
    let mut attempts = Attempts { prepared, settings, gap, program, audit, cut_out: Vec::new() };
    let ending = match attempts.attempt(first) {
        Ending::Trouble(_) => attempts.attempt(second),
        ending => ending,
    };
    match ending {
        Ending::Infeasible => attempts.audit.finish_infeasible(),
        Ending::Final(reason) | Ending::Trouble(reason) => attempts.audit.finish(reason),
    }
}

/// The base cost plus the cheapest site: no optimum is smaller.
pub(super) fn least_cost(prepared: &Prepared) -> f64 {
    let cheapest_site = prepared.menus.iter().filter_map(|menu| menu.cost.get(1)).copied().min_by(f64::total_cmp);
    prepared.base_cost + cheapest_site.unwrap_or(0.0)
}

impl Attempts<'_> {
    fn attempt(&mut self, form: Form) -> Ending {
        self.audit.begin_attempt();
        let mut exclusions = 0;
        while !self.audit.clock().expired() {
            let (values, bound, cut_short) = match self.ask(form) {
                Ok(Answer::Ended { values, bound, cut_short }) => (values, bound, cut_short),
                Ok(Answer::Infeasible) if self.audit.hear_infeasible() => return Ending::Infeasible,
                Ok(Answer::Infeasible) => return self.settled().unwrap_or(Ending::Trouble(self.audit.doubt())),
                Err(MilpError::Solver(message)) => return Ending::Trouble(StopReason::Failed { message }),
                Err(error) => return Ending::Final(StopReason::Failed { message: error.to_string() }),
            };
            // Tolerances let traces of flow through closed sites, so only the binaries are kept and the rest is redone.
            let chosen = values.as_ref().map_or(Vec::new(), |values| self.chosen(values));
            let choice = if values.is_some() { self.examine(&chosen) } else { Choice::Unusable };
            // After the plan, which may itself refute the bound.
            self.audit.hear_bound(bound);
            if let Some(ending) = self.settled() {
                return ending;
            }
            match choice {
                _ if cut_short => break,
                Choice::Refined => continue,
                Choice::Invalid => {}
                Choice::Valid(cost) if !self.is_closed(relative_gap(cost, bound)) && exclusions < MAX_EXCLUSIONS => {
                    cuts::exclude(&mut self.program, &chosen);
                    self.audit.note_exclusion(cost);
                    exclusions += 1;
                }
                Choice::Valid(_) | Choice::Unusable => return Ending::Trouble(self.audit.doubt()),
            }
            self.cut_out.push(chosen);
        }
        Ending::Final(if self.audit.clock().interrupted() { StopReason::Interrupted } else { StopReason::TimeLimit })
    }

    /// `Some` if asking again in the same form would be of no use.
    fn settled(&self) -> Option<Ending> {
        if self.audit.gap().is_some_and(|gap| self.is_closed(gap)) {
            return Some(Ending::Final(StopReason::Imprecise));
        }
        self.audit.attempt_refuted().then(|| Ending::Trouble(self.audit.doubt()))
    }

    /// Whether the gap is as small as asked, or as a back end can make it.
    fn is_closed(&self, gap: f64) -> bool {
        gap <= self.gap.max(SOLVER_TOLERANCE)
    }

    /// The answer's binary values are at their positions in the whole program.
    fn ask(&mut self, form: Form) -> Result<Answer, MilpError> {
        let (least_cost, known_cost) = (least_cost(self.prepared), self.audit.known_cost());
        let plain = Job {
            program: &self.program,
            cost_scale: scaled::plain_cost_scale(&self.program, scaled::rough_optimum(least_cost, known_cost)),
            integral: true,
            // A hair less than asked, so that rounding when routing again cannot lose the proof.
            // Tangents get half of the gap.
            gap: (self.gap - StopRule::ROUNDING_GAP) * if self.program.queues.is_empty() { 1.0 } else { 0.5 },
            settings: self.settings,
        };
        if let Form::Plain = form {
            return backend::run(&plain, &mut self.audit);
        }
        let Narrowed { program, origins } = Narrowed::new(&self.program, known_cost, self.prepared.budget);
        let magnitude = if known_cost.is_finite() { known_cost } else { least_cost };
        let job = Job { program: &program, cost_scale: scaled::centred_cost_scale(&program, magnitude), ..plain };
        let mut answer = backend::run(&job, &mut self.audit)?;
        if let Answer::Ended { values: Some(values), .. } = &mut answer {
            let mut whole = vec![0.0; self.program.columns.len()];
            origins.iter().zip(values.iter()).for_each(|(&column, &value)| whole[column] = value);
            *values = whole;
        }
        Ok(answer)
    }

    fn chosen(&self, values: &[f64]) -> Vec<usize> {
        (0..self.program.columns.len())
            .filter(|&column| self.program.is_binary(column) && values[column] > 0.5)
            .collect()
    }

    fn levels(&self, chosen: &[usize]) -> Vec<Level> {
        let mut levels = self.prepared.lowest_levels();
        for &column in chosen {
            if let Column::Build { site, size, .. } = self.program.columns[column] {
                levels[site] = self.prepared.menus[site].of_size(size.stated_capacity);
            }
        }
        levels
    }

    fn examine(&mut self, chosen: &[usize]) -> Choice {
        if self.cut_out.iter().any(|earlier| earlier == chosen) {
            return Choice::Unusable;
        }
        if self.program.whole_flows { self.examine_assignment(chosen) } else { self.examine_sizes(chosen) }
    }

    fn examine_sizes(&mut self, chosen: &[usize]) -> Choice {
        let mut levels = self.levels(chosen);
        // A cold start, since prices left by a much dearer choice would cost precision.
        let mut routing = Routing::new(self.prepared);
        if routing.solve(&levels, f64::INFINITY, &Clock::unlimited()) == Routed::Stuck {
            match routing.starved_site() {
                Some(_) => cuts::require_fewer_least_loads(&mut self.program, self.prepared, &levels),
                None => cuts::require_more_capacity(&mut self.program, &routing, &levels),
            }
            return Choice::Invalid;
        }
        // Tangents with the routing's prices as slopes make the program exact for these sizes.
        let mut refined = false;
        for index in 0..self.program.queues.len() {
            let Queue { scenario, site, length, .. } = self.program.queues[index];
            let cost = self.prepared.load_cost(scenario, site, levels[site]);
            let price = routing.transports[scenario].price(site).min(cost.slope(cost.most)).max(cost.slope(cost.least));
            refined |= self.program.add_tangent(index, price / self.program.objective[length]);
        }
        routing.shrink(&mut levels);
        if !self.prepared.obeys_rules(&levels) {
            cuts::exclude_with_additions(&mut self.program, chosen);
            return Choice::Invalid;
        }
        self.keep(Solution::capture(&routing, &levels).into_plan(self.prepared), refined)
    }

    fn examine_assignment(&mut self, chosen: &[usize]) -> Choice {
        let problem = self.prepared.problem;
        let Some(assignment) = Assignment::new(problem, &self.program, chosen) else {
            cuts::exclude(&mut self.program, chosen);
            return Choice::Invalid;
        };
        let faults = assignment.faults(&self.program);
        if !faults.is_empty() {
            faults.iter().for_each(|fault| cuts::forbid(&mut self.program, problem, fault));
            return Choice::Invalid;
        }
        let builds = chosen.iter().filter(|&&column| self.program.is_build(column));
        if builds.map(|&build| self.program.objective[build]).sum::<f64>() > self.prepared.budget {
            cuts::exclude_with_additions(&mut self.program, chosen);
            return Choice::Invalid;
        }
        let mut refined = false;
        for passage in &assignment.passages {
            let key = |queue: &Queue| (queue.scenario, queue.site);
            if let Ok(index) = self.program.queues.binary_search_by_key(&(passage.scenario, passage.site), key) {
                let slope = self.program.queues[index].slope(passage.build, passage.load);
                refined |= self.program.add_tangent(index, slope);
            }
        }
        self.keep(assignment.to_plan(&self.program), refined)
    }

    fn keep(&mut self, plan: Plan, refined: bool) -> Choice {
        if check(self.prepared.problem, &plan).is_err() {
            return Choice::Unusable;
        }
        let cost = plan.cost;
        self.audit.keep(plan);
        if refined { Choice::Refined } else { Choice::Valid(cost) }
    }
}
