use conloc_model::Instance;
use conloc_model::generator::{Family, Recipe};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_recipe_gives_a_feasible_instance(
        family in 0..4usize, departments in 2..12usize, sites in 1..20usize, options in 1..10usize, ratio in 1.0..3.0f64, seed: u64,
    ) {
        let mut recipe = Recipe::new(departments, sites);
        (recipe.family, recipe.options, recipe.capacity_ratio, recipe.seed) = (Family::ALL[family], options, ratio, seed);
        let instance = Instance::new(recipe.generate().unwrap()).unwrap();
        let capacity: f64 = instance.problem().sites().iter().map(|site| site.options[options - 1].capacity).sum();
        prop_assert!(capacity >= instance.problem().peak_flow());
        prop_assert_eq!(instance.trips().len(), departments * (departments - 1) / 2);
    }
}

#[test]
fn nested_option_lists_contain_each_other() {
    let [three, five, nine] = [3, 5, 9].map(|options| {
        let mut recipe = Recipe::new(10, 15);
        (recipe.family, recipe.options) = (Family::Nested, options);
        recipe.generate().unwrap().sites
    });
    for (fewer, more) in three.iter().zip(&five).chain(five.iter().zip(&nine)) {
        assert!(fewer.offer.options.iter().all(|option| more.offer.options.contains(option)), "{}", fewer.name);
    }
}
