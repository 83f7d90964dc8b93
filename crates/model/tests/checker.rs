//! Each test breaks one thing in a valid plan.

use conloc_model::{BuiltSite, Candidate, Plan, Problem, Route, Rules, SiteStatus, SizeOption, Violation, check};

fn problem_with(statuses: [SiteStatus; 3]) -> Problem {
    let sites = statuses.map(|status| {
        let mut site = Candidate::new(vec![SizeOption::new(10.0, 100.0), SizeOption::new(20.0, 150.0)], 50.0);
        site.status = status;
        site
    });
    Problem::new(vec![12.0, 6.0], sites.into(), vec![1.0, 2.0, 3.0, f64::INFINITY, 1.0, 1.0]).unwrap()
}

fn problem() -> Problem {
    problem_with([SiteStatus::Free; 3])
}

fn plan() -> Plan {
    let sites = vec![BuiltSite::new(0, 10.0, 100.0).loaded(10.0), BuiltSite::new(1, 10.0, 100.0).loaded(8.0)];
    Plan::new(sites, vec![Route::new(0, 0, 10.0), Route::new(0, 1, 2.0), Route::new(1, 1, 6.0)], 220.0)
}

macro_rules! rejects {
    ($name:ident, $problem:expr, $change:expr, $violation:pat) => {
        #[test]
        fn $name() {
            let (mut plan, change): (_, fn(&mut Plan)) = (plan(), $change);
            change(&mut plan);
            let found = check(&$problem, &plan).unwrap_err();
            assert!(found.iter().any(|violation| matches!(violation, $violation)), "{found:?}");
        }
    };
}

fn ruled(max_sites: Option<usize>, budget: Option<f64>) -> Problem {
    let mut rules = Rules::default();
    (rules.max_sites, rules.budget) = (max_sites, budget);
    problem().with_rules(rules).unwrap()
}

#[test]
fn a_valid_plan_passes_even_at_the_limits_of_its_rules() {
    assert_eq!(check(&ruled(Some(2), Some(200.0)), &plan()), Ok(()));
}

rejects!(unknown_site, problem(), |plan| plan.sites[0].site = 9, Violation::UnknownSite { site: 9 });
rejects!(route_to_unknown_site, problem(), |plan| plan.routes[0].site = 9, Violation::UnknownSite { site: 9 });
rejects!(unknown_flow, problem(), |plan| plan.routes[0].flow = 9, Violation::UnknownFlow { flow: 9 });
rejects!(two_sizes_at_one_site, problem(), |plan| plan.sites.push(plan.sites[0]), Violation::SiteBuiltTwice { .. });
rejects!(invented_size, problem(), |plan| plan.sites[0].capacity = 15.0, Violation::SizeNotOffered { .. });
rejects!(large_size_at_small_price, problem(), |plan| plan.sites[0].capacity = 20.0, Violation::SizeNotOffered { .. });
rejects!(mispriced_continuous_size, problem().continuous(1.0).unwrap(), |_| (), Violation::SizeNotOffered { .. });
rejects!(negative_amount, problem(), |plan| plan.routes[1].amount = -2.0, Violation::BadAmount { .. });
rejects!(nan_amount, problem(), |plan| plan.routes[1].amount = f64::NAN, Violation::BadAmount { .. });
rejects!(unbuilt_site, problem(), |plan| plan.routes[2].site = 2, Violation::RouteThroughUnbuiltSite { .. });
rejects!(forbidden_pair, problem(), |plan| plan.routes[2].site = 0, Violation::ForbiddenRoute { .. });
rejects!(lost_flow, problem(), |plan| plan.routes.truncate(2), Violation::FlowNotConserved { flow: 1, .. });
rejects!(invented_flow, problem(), |plan| plan.routes[2].amount = 7.0, Violation::FlowNotConserved { flow: 1, .. });
rejects!(overload, problem(), |plan| plan.routes[1].site = 0, Violation::OverCapacity { site: 0, .. });
rejects!(wrong_load, problem(), |plan| plan.sites[1].load = 7.0, Violation::WrongLoad { site: 1, .. });
rejects!(wrong_cost, problem(), |plan| plan.cost = 219.99, Violation::WrongCost { .. });
rejects!(nan_cost, problem(), |plan| plan.cost = f64::NAN, Violation::WrongCost { .. });
rejects!(required_site_missing, problem_with([SiteStatus::Open; 3]), |_| (), Violation::MustBeOpen { site: 2 });
rejects!(closed_site_used, problem_with([SiteStatus::Closed; 3]), |_| (), Violation::MustBeClosed { site: 0 });
rejects!(too_many_sites, ruled(Some(1), None), |_| (), Violation::TooManySites { .. });
rejects!(over_budget, ruled(None, Some(199.0)), |_| (), Violation::OverBudget { .. });
