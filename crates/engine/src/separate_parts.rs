//! A longest trip can cut a map into parts between which no flow passes. Each then needs whole sites of its own.

use conloc_model::Infeasibility;

use crate::menu::{FLOW_ROUNDING, Menu};
use crate::prepared::Prepared;

/// By site: the first site of its part.
fn part_of_sites(prepared: &Prepared) -> Vec<usize> {
    let mut part_of = Vec::from_iter(0..prepared.site_count());
    for flow in 0..prepared.amounts.len() {
        let mut reached = sites_in_reach(prepared, flow);
        let Some(first) = reached.next() else { continue };
        for site in reached {
            let (kept, gone) = (part_of[first].min(part_of[site]), part_of[first].max(part_of[site]));
            if kept != gone {
                part_of.iter_mut().filter(|part| **part == gone).for_each(|part| *part = kept);
            }
        }
    }
    part_of
}

fn sites_in_reach(prepared: &Prepared, flow: usize) -> impl Iterator<Item = usize> {
    let costs = prepared.row(flow).iter().zip(&prepared.menus).enumerate();
    costs.filter(|(_, (cost, menu))| cost.is_finite() && menu.highest() > 0).map(|(site, _)| site)
}

/// The sites that must be open, and the largest of the others until they hold the `flow`.
fn fewest_sites(mut menus: Vec<&Menu>, flow: f64) -> usize {
    menus.sort_by(|a, b| (b.lowest > 0).cmp(&(a.lowest > 0)).then(b.largest().total_cmp(&a.largest())));
    let (mut missing, mut count) = (flow * (1.0 - 2.0 * FLOW_ROUNDING), 0);
    for menu in menus {
        if menu.lowest > 0 || missing > 0.0 {
            missing -= menu.largest();
            count += 1;
        }
    }
    count
}

/// The parts together need more sites than the limit allows.
pub(crate) fn too_few_sites_for_the_parts(prepared: &Prepared) -> Option<Infeasibility> {
    if prepared.max_sites >= prepared.site_count() || prepared.menus.iter().any(Menu::may_go_uncounted) {
        return None;
    }
    // If the first flow reaches every site, as in most plants, there is one part.
    if prepared.amounts.is_empty() || prepared.row(0).iter().all(|cost| cost.is_finite()) {
        return None;
    }
    let part_of = part_of_sites(prepared);
    let mut peaks = vec![0.0; part_of.len()];
    for flows in &prepared.scenarios {
        let mut totals = vec![0.0; part_of.len()];
        for flow in flows.clone() {
            totals[part_of[sites_in_reach(prepared, flow).next()?]] += prepared.amounts[flow];
        }
        peaks.iter_mut().zip(totals).for_each(|(peak, total)| *peak = f64::max(*peak, total));
    }
    let mut menus = vec![Vec::new(); part_of.len()];
    part_of.iter().zip(&prepared.menus).for_each(|(&part, menu)| menus[part].push(menu));
    let needed = menus.into_iter().zip(&peaks).map(|(menus, &peak)| fewest_sites(menus, peak)).sum();
    let parts = peaks.iter().filter(|&&peak| peak > 0.0).count();
    (parts > 1 && needed > prepared.max_sites).then_some(Infeasibility::SeparateParts {
        parts,
        needed,
        allowed: prepared.max_sites,
    })
}
