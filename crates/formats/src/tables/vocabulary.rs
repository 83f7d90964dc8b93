//! The tables, their columns, and what people call them.

/// One of the tables that together describe a plant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Table {
    Departments,
    Sites,
    Options,
    Flows,
    Distances,
    Aisles,
    Scenarios,
    Regions,
    /// The sites and sizes in use now.
    Today,
}

impl Table {
    /// Names of files and sheets, as [`key`]s. The first is also the table's flag.
    fn titles(self) -> &'static str {
        match self {
            Self::Departments => "departments department depts dept workcenters workcentres wards",
            Self::Sites => "sites site candidates candidatesites doors docks lifts connections",
            Self::Options => "options option sizes prices pricelist",
            Self::Flows => "flows flow fromto fromtochart traffic",
            Self::Distances => "distances distance distancematrix",
            Self::Aisles => "aisles aisle corridors network",
            Self::Scenarios => "scenarios scenario probabilities",
            Self::Regions => "regions region walls",
            Self::Today => "today baseline",
        }
    }

    pub(super) fn name(self) -> &'static str {
        self.titles().split(' ').next().unwrap_or_default()
    }

    /// 2 if a file's or sheet's title is a name of this table, 1 if one of its words is, otherwise 0.
    pub(super) fn fit(self, title: &str) -> u8 {
        let names = |text: &str| self.titles().split(' ').any(|name| name == key(text));
        if names(title) { 2 } else { u8::from(title.split(|c: char| !c.is_alphabetic()).any(names)) }
    }
}

/// A heading without letter case, spaces, punctuation, or a unit in brackets.
pub(super) fn key(text: &str) -> String {
    let stem = text.split(['(', '[']).next().filter(|stem| !stem.trim().is_empty()).unwrap_or(text);
    stem.chars().take(80).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn is_total(text: &str) -> bool {
    let words = "total totals sum sums subtotal grandtotal rowtotal rowtotals columntotal columntotals totalin totalout totalfrom \
                 totalto totalflow summe gesamt totaal σ";
    let key = key(text);
    text == "∑" || words.split(' ').any(|word| word == key)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Column {
    pub name: &'static str,
    pub numeric: bool,
    /// [`key`]s. Those after a `|` count only if no heading has one before it.
    synonyms: &'static str,
}

impl Column {
    /// How well a heading names this column: 0 is best.
    pub fn rank(&self, heading: &str) -> Option<usize> {
        // Most cells that are asked about are numbers.
        if !heading.contains(char::is_alphabetic) {
            return None;
        }
        // "Pallets/day" is an amount, but "cost per metre" is no cost.
        let is_rate = self.name == AMOUNT.name || self.name == CAPACITY.name;
        let lower = heading.chars().take(200).collect::<String>().to_lowercase().replace('_', " ");
        let heading = key(lower
            .split('/')
            .next()
            .and_then(|stem| stem.split(" per ").next())
            .filter(|_| is_rate)
            .unwrap_or(&lower));
        let listed =
            || self.synonyms.split('|').position(|tier| tier.split_whitespace().any(|synonym| synonym == heading));
        if heading == key(self.name) { Some(0) } else { listed().map(|tier| tier + 1) }
    }
}

macro_rules! columns {
    ($($constant:ident: $name:literal, $numeric:literal, $synonyms:literal;)*) => {
        $(pub(super) const $constant: Column = Column { name: $name, numeric: $numeric, synonyms: $synonyms };)*
        const COLUMNS: &[Column] = &[$($constant),*];
    };
}

columns! {
    DEPARTMENT_NAME: "name", false, "department departments dept departmentname deptname | workcenter workcentre ward room area | id code label";
    SITE_NAME: "name", false, "site sites sitename | door dock lift connection candidate location | id siteid code label";
    BUILT_SITE: "site", false, "name sitename | door dock lift connection location";
    SCENARIO_NAME: "name", false, "scenario scenarioname case";
    X: "x", true, "xcoord xcoordinate xpos xposition posx positionx coordx xm east easting";
    Y: "y", true, "ycoord ycoordinate ypos yposition posy positiony coordy ym north northing";
    CAPACITY: "capacity", true, "cap maxcapacity throughput maxflow maxload | size";
    COST: "cost", true, "price costs totalcost buildcost buildingcost investment capex costeur costusd priceeur priceusd | fixedcost";
    INSTALL_COST: "install_cost", true, "installationcost installation install installcosts setupcost openingcost";
    STATUS: "status", false, "state rule";
    SITE: "site", false, "sitename | door dock lift connection candidate location";
    DEPARTMENT: "department", false, "dept departmentname | from";
    FROM: "from", false, "origin source fromdepartment fromdept origindepartment sourcedepartment fromnode start sender von";
    TO: "to", false, "destination dest target todepartment todept destinationdepartment targetdepartment tonode end receiver nach";
    AMOUNT: "amount", true, "flow flows quantity qty volume menge trips loads pallets units moves demand traffic | value count";
    SCENARIO: "scenario", false, "scenarioname";
    PROBABILITY: "probability", true, "prob likelihood chance";
    DISTANCE: "distance", true, "dist length metres meters distancem";
    LENGTH: "length", true, "distance dist len metres meters lengthm";
    ONE_WAY: "one_way", false, "directed onewayonly isoneway unidirectional | direction";
    TWO_WAY: "two_way", false, "bidirectional bothways";
    KIND: "kind", false, "type shape";
    X1: "x1", true, "xmin minx fromx";
    Y1: "y1", true, "ymin miny fromy";
    X2: "x2", true, "xmax maxx tox";
    Y2: "y2", true, "ymax maxy toy";
}

pub(super) fn is_column_name(heading: &str) -> bool {
    COLUMNS.iter().any(|column| column.rank(heading).is_some())
}

pub(super) fn is_numeric_heading(heading: &str) -> bool {
    COLUMNS.iter().any(|column| column.numeric && column.rank(heading).is_some())
}
