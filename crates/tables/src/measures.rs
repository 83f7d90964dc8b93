//! Making the tables' units agree. Lengths are converted. Anything else that differs is a question, which `--scale`
//! settles: a day is not always 24 hours, and only the user knows what a pallet weighs.

use conloc_sheets::{Choice, Flag, InputError, Length, Notes, Unit};

use crate::list::List;
use crate::settings::{ALPHA, PlantSettings};
use crate::table::Table;
use crate::vocabulary::{AMOUNT, CAPACITY, Column, DEMAND, Holds};

/// A numeric column with the unit that its heading states.
#[derive(Debug, Clone)]
pub(crate) struct Measure {
    pub table: Table,
    pub field: Column,
    pub unit: Unit,
    /// An error that still lacks its cause.
    pub place: InputError,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Measures(Vec<Measure>);

impl Measure {
    pub fn is_scaled(&self, settings: &PlantSettings) -> bool {
        settings.scale(self.table, self.field.name).is_some()
    }

    fn offer(&self, factor: f64, meaning: String) -> Choice {
        Choice::new(self.table.scale_flag(self.field.name, factor), meaning)
    }

    fn offer_as_it_is(&self) -> Choice {
        self.offer(1.0, "the numbers count as they stand".into())
    }
}

/// Common numbers of the first period in the second.
fn usual_counts(short: &str, long: &str) -> &'static [f64] {
    match (short, long) {
        ("second", "minute") | ("minute", "hour") => &[60.0],
        ("second", "hour") => &[3600.0],
        ("minute", "shift") => &[480.0],
        ("minute", "day") => &[480.0, 960.0, 1440.0],
        ("hour", "shift") => &[8.0, 12.0],
        ("hour", "day") => &[8.0, 16.0, 24.0],
        ("hour", "week") => &[40.0, 80.0, 168.0],
        ("hour", "month") => &[160.0, 720.0],
        ("hour", "year") => &[2000.0, 4000.0, 8760.0],
        ("shift", "day") => &[2.0, 3.0],
        ("shift", "week") => &[5.0, 10.0, 15.0],
        ("day", "week") => &[5.0, 6.0, 7.0],
        ("day", "month") => &[20.0, 22.0, 30.0],
        ("day", "year") => &[250.0, 365.0],
        ("week", "month") => &[4.0],
        ("week", "year") => &[50.0, 52.0],
        ("month", "quarter") => &[3.0],
        ("month", "year") => &[12.0],
        ("quarter", "year") => &[4.0],
        ("kg", "tonnes") => &[1000.0],
        _ => &[],
    }
}

/// The ways to bring a capacity in one unit to flows in another. The side with the smaller unit of time is scaled up.
fn conversions(capacity: &Measure, flow: &Measure, of_capacity: &str, of_flow: &str) -> Vec<Choice> {
    let is_goods = capacity.unit.goods == Some(of_capacity);
    let counts = |small: &str, large: &str| {
        usual_counts(small, large)
            .iter()
            .map(move |count| (*count, format!("1 {large} is {count} x {small}")))
            .collect::<Vec<_>>()
    };
    let up = counts(of_capacity, of_flow)
        .into_iter()
        .map(|(count, meaning)| capacity.offer(if is_goods { 1.0 / count } else { count }, meaning));
    let down = counts(of_flow, of_capacity)
        .into_iter()
        .map(|(count, meaning)| if is_goods { capacity.offer(count, meaning) } else { flow.offer(count, meaning) });
    up.chain(down).collect()
}

impl Measures {
    pub fn add(&mut self, table: Table, field: Column, unit: Unit, place: InputError) {
        self.0.push(Measure { table, field, unit, place });
    }

    pub fn add_list(&mut self, list: &List) {
        let caption = &list.header.caption_unit;
        let is_coordinate = |role: &&crate::list::Role| role.field.holds == Holds::Coordinates;
        let of_any_axis = list.roles().iter().filter(is_coordinate).find_map(|role| role.column.heading.unit.length);
        for role in list.roles().iter().filter(|role| role.field.is_numeric()) {
            let mut unit = role.column.heading.unit.clone().or(list.unit_in_the_rows(role));
            match role.field.holds {
                Holds::Coordinates => unit.length = unit.length.or(of_any_axis).or(caption.length),
                Holds::Lengths => unit.length = unit.length.or(caption.length),
                Holds::Goods => {
                    unit.goods = unit.goods.or(caption.goods);
                    unit.period = unit.period.or(caption.period.clone());
                }
                Holds::Money if caption.currency.is_some() && unit.currency.is_none() => {
                    unit.currency = caption.currency;
                    unit.multiple = unit.multiple.or(caption.multiple);
                }
                _ => {}
            }
            // Under "250 pallets" stand prices, and under "Cost 1000" no thousands.
            if role.size.is_some() && list.roles().iter().any(|role| role.constant.is_some()) {
                unit.multiple = unit.multiple.filter(|_| role.field.holds == Holds::Money && unit.currency.is_some());
            }
            self.add(list.table(), role.field, unit, list.header.error_at(&role.column, ""));
        }
    }

    pub fn holding(&self, holds: Holds) -> impl Iterator<Item = &Measure> {
        self.0.iter().filter(move |measure| measure.field.holds == holds)
    }

    /// Asks about whatever differs and is no length.
    pub fn check(&self, settings: &PlantSettings, notes: &mut Notes) -> Result<(), InputError> {
        let open = || self.0.iter().filter(|measure| !measure.is_scaled(settings));
        if let Some((measure, multiple)) = open().find_map(|measure| Some((measure, measure.unit.multiple?))) {
            let word = match multiple {
                1e3 => "thousands".into(),
                1e6 => "millions".into(),
                _ => format!("multiples of {multiple}"),
            };
            let convert = measure.offer(multiple, format!("the other numbers and --alpha are not in {word}"));
            let cause = format!("the {} is in {word}", measure.field.name);
            return Err(measure.place.because(cause).asking([convert, measure.offer_as_it_is()]));
        }
        self.check_rates(settings)?;
        self.check_prices_per_unit(settings)?;
        self.check_money(settings, notes)?;
        self.check_lengths(settings)
    }

    /// The same for a list that is read after the plant, whose coordinates are not converted.
    pub fn check_further_list(&self, list: &List, settings: &PlantSettings) -> Result<(), InputError> {
        let mut all = self.clone();
        all.add_list(list);
        all.check(settings, &mut Notes::new())?;
        let Some(common) = self.coordinate_unit(settings) else { return Ok(()) };
        let own = all.0[self.0.len()..]
            .iter()
            .filter(|measure| measure.field.holds == Holds::Coordinates && !measure.is_scaled(settings));
        let Some((measure, unit)) =
            own.filter_map(|measure| Some((measure, measure.unit.length?))).find(|(_, unit)| *unit != common)
        else {
            return Ok(());
        };
        let convert = measure.offer(unit.convert(1.0, common), format!("convert it to {}", common.name));
        Err(measure
            .place
            .because(format!("this is in {}, but the plant in {}", unit.name, common.name))
            .asking([convert]))
    }

    fn check_rates(&self, settings: &PlantSettings) -> Result<(), InputError> {
        let open =
            |field: Column| self.0.iter().filter(move |measure| measure.field == field && !measure.is_scaled(settings));
        let flow = self.0.iter().find(|measure| [AMOUNT, DEMAND].contains(&measure.field));
        let stated = |measure: &&Measure| !measure.unit.rate().is_empty();
        // Without a unit on the flows, the capacities must at least agree with each other.
        let Some(standard) =
            flow.filter(stated).or(open(CAPACITY).find(stated)).filter(|measure| !measure.is_scaled(settings))
        else {
            return Ok(());
        };
        for capacity in self.holding(Holds::Goods).filter(|measure| !measure.is_scaled(settings)) {
            let differ = |pair: &(&str, &str)| pair.0 != pair.1;
            let periods = capacity.unit.period.as_deref().zip(standard.unit.period.as_deref()).filter(differ);
            let goods = capacity.unit.goods.zip(standard.unit.goods).filter(differ);
            let choices = match (periods, goods) {
                (None, None) => continue,
                (Some((own, other)), None) | (None, Some((own, other))) => conversions(capacity, standard, own, other),
                _ => Vec::new(),
            };
            let (own, other) = (capacity.unit.rate(), standard.unit.rate());
            let cause = format!(
                "the {} is stated as \"{own}\", but the {} of the {} as \"{other}\"; give the factor that turns one into the other, as below or with a number of your own",
                capacity.field.name, standard.field.name, standard.table
            );
            return Err(capacity.place.because(cause).asking(choices.into_iter().chain([capacity.offer_as_it_is()])));
        }
        Ok(())
    }

    fn check_prices_per_unit(&self, settings: &PlantSettings) -> Result<(), InputError> {
        let Some(moved) = self.holding(Holds::Goods).find_map(|measure| measure.unit.goods) else { return Ok(()) };
        for price in self.holding(Holds::Rates).filter(|measure| !measure.is_scaled(settings)) {
            let Some(priced) = price.unit.per_goods().filter(|&priced| priced != moved) else { continue };
            let smaller = usual_counts(moved, priced).iter().map(|count| 1.0 / count);
            let factors = smaller.chain(usual_counts(priced, moved).iter().copied());
            let convert = factors.map(|factor| price.offer(factor, format!("convert it to a price for {moved}")));
            let cause = format!("this is a price for {priced}, but what moves is counted in {moved}; give the factor");
            return Err(price.place.because(cause).asking(convert.chain([price.offer_as_it_is()])));
        }
        Ok(())
    }

    /// The column of distances and its unit, unless the user has scaled it.
    pub fn distance_unit(&self, settings: &PlantSettings) -> Option<(&Measure, Length)> {
        let mut open = self.holding(Holds::Lengths).filter(|measure| !measure.is_scaled(settings));
        open.find_map(|measure| Some((measure, measure.unit.length?)))
    }

    /// For a plant where great-circle distances count beside those of its table.
    pub fn check_distances_are_kilometres(&self, settings: &PlantSettings) -> Result<(), InputError> {
        let Some((measure, unit)) = self.distance_unit(settings).filter(|(_, unit)| *unit != Length::KILOMETRE) else {
            return Ok(());
        };
        let convert = measure.offer(unit.convert(1.0, Length::KILOMETRE), "convert it; --alpha is per km".into());
        let cause = format!("this is in {}, but flows within a zone are measured by lat and lon, in km", unit.name);
        Err(measure.place.because(cause).asking([convert]))
    }

    fn check_money(&self, settings: &PlantSettings, notes: &mut Notes) -> Result<(), InputError> {
        let open: Vec<_> = self.holding(Holds::Money).filter(|measure| !measure.is_scaled(settings)).collect();
        let rates = self.holding(Holds::Rates).filter(|measure| !measure.is_scaled(settings));
        let mut priced =
            open.iter().copied().chain(rates).filter_map(|measure| Some((measure, measure.unit.currency?)));
        if let Some((_, first)) = priced.next()
            && let Some((measure, other)) = priced.find(|(_, other)| *other != first)
        {
            let cause = format!("this is in {other}, but another cost in {first}; give the rate as the factor");
            return Err(measure.place.because(cause).asking([measure.offer_as_it_is()]));
        }
        if let Some((measure, period)) = open.iter().find_map(|measure| Some((measure, measure.unit.period.as_ref()?)))
        {
            let of_flows = self.holding(Holds::Goods).find_map(|measure| measure.unit.period.as_ref());
            let note = measure.place.because(format!(
                "the cost is per {period}, so --alpha must be the cost of moving for one {period} too"
            ));
            match of_flows.filter(|&other| other != period && !settings.has(ALPHA)) {
                Some(other) => {
                    let counts = usual_counts(other, period).iter().rev();
                    let choices = counts.map(|count| {
                        Choice::new(
                            Flag::new(ALPHA.name, count.to_string()),
                            format!("1 {period} is {count} x {other}"),
                        )
                    });
                    notes.warn(note.because(format!("{}, but what moves is per {other}", note.cause)).asking(choices));
                }
                None => notes.note(note),
            }
        }
        Ok(())
    }

    fn check_lengths(&self, settings: &PlantSettings) -> Result<(), InputError> {
        let mut stated = self.holding(Holds::Lengths).filter_map(|measure| Some((measure, measure.unit.length?)));
        let Some((_, first)) = stated.next() else { return Ok(()) };
        let Some((measure, other)) = stated.find(|(measure, other)| *other != first && !measure.is_scaled(settings))
        else {
            return Ok(());
        };
        let convert = measure.offer(other.convert(1.0, first), format!("convert it to {}", first.name));
        Err(measure
            .place
            .because(format!("this is in {}, but the way there in {}", other.name, first.name))
            .asking([convert]))
    }

    /// What the tables say about the plant's goods and money.
    pub fn common_unit(&self, settings: &PlantSettings) -> Unit {
        let open = |holds: Holds| self.holding(holds).filter(|measure| !measure.is_scaled(settings));
        Unit {
            goods: open(Holds::Goods).find_map(|measure| measure.unit.goods),
            currency: open(Holds::Money).chain(open(Holds::Rates)).find_map(|measure| measure.unit.currency),
            ..Unit::default()
        }
    }

    /// The unit that all coordinates are brought to: the one that they share, or else the metre.
    pub fn coordinate_unit(&self, settings: &PlantSettings) -> Option<Length> {
        let mut stated = self
            .holding(Holds::Coordinates)
            .filter(|measure| !measure.is_scaled(settings))
            .filter_map(|measure| measure.unit.length);
        let first = stated.next()?;
        Some(if stated.all(|other| other == first) { first } else { Length::METRE })
    }
}
