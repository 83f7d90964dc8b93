//! What the limit on sites, the budget and the quotas rule out at a node.

use conloc_engine::{Blocks, Choices, Domain, Prepared};

/// Removes the levels that would break a rule. False if nothing within the rules is left.
pub(super) fn narrow_to_limits(domains: &mut [Domain], prepared: &Prepared) -> bool {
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

/// Removes the levels that a quota leaves no room for. False if one cannot be met.
pub(super) fn narrow_to_quotas(choices: &mut Choices, blocks: &Blocks) -> bool {
    let Choices { domains, quotas, .. } = choices;
    for quota in quotas {
        let kindest = |domain: Domain| if quota.at_least { domain.highest() } else { domain.lowest() };
        let total = quota.total(|site| kindest(domains[site]), blocks);
        let room = if quota.at_least { total.checked_sub(quota.count) } else { quota.count.checked_sub(total) };
        let Some(room) = room else { return false };
        for &site in quota.sites.iter() {
            let weight = |level| quota.weights[blocks.key(site, level)];
            let kindest = weight(kindest(domains[site]));
            domains[site] = domains[site].trimmed(|level| usize::from(weight(level).abs_diff(kindest)) > room);
        }
    }
    true
}
