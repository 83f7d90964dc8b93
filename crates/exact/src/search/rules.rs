//! What the limit on sites, the budget and the quotas rule out at a node.

use conloc_engine::{Choices, Domain, Prepared};

/// Removes the levels that would break a rule. False if nothing within the rules is left.
pub(super) fn narrow_to_rules(domains: &mut [Domain], prepared: &Prepared) -> bool {
    let lowest: Vec<_> = domains.iter().map(|domain| domain.lowest()).collect();
    if domains.iter().any(|domain| domain.is_empty()) || !prepared.obeys_rules(&lowest) {
        return false;
    }
    let sites_left = prepared.max_sites - prepared.connections_of(&lowest);
    // The margin leaves borderline choices to `obeys_rules`, which sums in another order.
    let money_left = prepared.budget * (1.0 + 1e-12) - prepared.building_cost(&lowest);
    for (domain, menu) in domains.iter_mut().zip(&prepared.menus) {
        let low = domain.lowest() as usize;
        let breaks_a_rule = |level: usize| {
            menu.cost[level] - menu.cost[low] > money_left
                || menu.connections[level] - menu.connections[low] > sites_left
        };
        while !domain.is_fixed() && breaks_a_rule(domain.high as usize) {
            domain.high -= 1;
        }
    }
    true
}

/// Closes or opens the sites of a group whose quota leaves no choice. False if a quota cannot be met.
pub(super) fn narrow_to_quotas(choices: &mut Choices) -> bool {
    let Choices { domains, quotas } = choices;
    for quota in quotas {
        let surely = quota.sites.iter().filter(|&&site| !domains[site].may_close).count();
        let possibly = quota.sites.iter().filter(|&&site| domains[site].may_open()).count();
        let room = if quota.at_least { possibly.checked_sub(quota.count) } else { quota.count.checked_sub(surely) };
        match room {
            None => return false,
            Some(0) => {
                for &site in quota.sites.iter() {
                    let domain = &mut domains[site];
                    if domain.may_close && domain.may_open() {
                        *domain = domain.split_at(domain.low)[usize::from(quota.at_least)];
                    }
                }
            }
            Some(_) => {}
        }
    }
    true
}
