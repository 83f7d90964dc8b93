use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const INSTANCE: &str = include_str!("../fixtures/instance-v1.json");

pub fn methods() -> Vec<&'static str> {
    ["auto", "paper", "microlp"].into_iter().chain(cfg!(feature = "highs").then_some("highs")).collect()
}

/// A scratch folder in which commands run.
pub struct Desk(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, contents)| desk.write(name, contents));
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        conloc::formats::write_atomically(&self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Words are split at spaces; `~` stands for a space within one. Every flag that a refusal offers is followed, in
    /// whichever test it comes up, and must not lead back to that refusal.
    #[track_caller]
    pub fn run(&self, line: &str) -> Ran {
        let ran = self.run_once(line);
        let refusal = |ran: &Ran| ran.err.lines().find(|line| line.starts_with("error: ")).map(String::from);
        for flags in ran.offered_flags() {
            let next = self.run_once(&format!("{line} {flags}"));
            assert!(refusal(&next) != refusal(&ran) && !next.err.contains("Usage:"), "{line} {flags}: {next:#?}");
        }
        ran
    }

    fn run_once(&self, line: &str) -> Ran {
        let words = line.split_whitespace().map(|word| word.replace('~', " "));
        let output =
            Command::new(env!("CARGO_BIN_EXE_conloc")).args(words).current_dir(self.0.path()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// The plan of `conloc solve ARGUMENTS --json`.
    #[track_caller]
    pub fn plan(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("solve {arguments} --json")).ends(0, "").out).unwrap()
    }

    #[track_caller]
    pub fn cost(&self, arguments: &str) -> f64 {
        self.plan(arguments)["cost"].as_f64().unwrap()
    }
}

impl Ran {
    /// Asserts the exit code, and that standard error holds `message`.
    #[track_caller]
    pub fn ends(self, code: i32, message: &str) -> Self {
        assert!(self.code == code && self.err.contains(message), "expected exit {code} and {message:?}, got {self:#?}");
        self
    }
}

pub const DEPARTMENTS: &str = "name,x,y\nPress,0,0\nPaint,40,10\nLager Süd,12.5,30\n";
pub const SITES: &str = "name,x,y,capacity,cost\nDoor 1,20,5,1000,800\nDoor 1,20,5,2500,1250.5\nDoor 2,20,30,100,90\n";
pub const FLOWS: &str = "from,to,amount\nPress,Paint,1200\nLager Süd,Paint,35.5\n";
/// The large Door 1 takes 1200 over 50, and Door 2 takes 35.5 over 47.5.
pub const COST: f64 = 1250.5 + 90.0 + 1200.0 * 50.0 + 35.5 * 47.5;

/// The three tables above in the folder `p`, with some files replaced or added.
pub fn plant(files: &[(&str, &str)]) -> Desk {
    let desk = Desk::with(&[]);
    for (table, text) in [("departments", DEPARTMENTS), ("sites", SITES), ("flows", FLOWS)].iter().chain(files) {
        desk.write(&format!("p/{table}.csv"), text);
    }
    desk
}

pub fn example(name: &str) -> String {
    format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR")).replace(' ', "~")
}

/// A folder of `tests/field-cases`, as an argument.
pub fn field_case(name: &str) -> String {
    format!("{}/tests/field-cases/{name}", env!("CARGO_MANIFEST_DIR")).replace(' ', "~")
}

impl Ran {
    /// The flags of each reading that a refusal offers, as arguments for [`Desk::run`].
    pub fn offered_flags(&self) -> Vec<String> {
        let choices = self.err.lines().skip_while(|line| !line.starts_with("Say what is meant")).skip(1);
        let as_arguments = |flags: &str| {
            let parts = flags.split('\'').enumerate();
            parts.map(|(index, part)| if index % 2 == 1 { part.replace(' ', "~") } else { part.into() }).collect()
        };
        choices.filter_map(|line| Some(as_arguments(&line[line.rfind(": --")? + 2..]))).collect()
    }
}

impl Desk {
    /// The cost under each reading that the refusal of `solve ARGUMENTS` offers; `None` where that gives no plan.
    #[track_caller]
    pub fn costs_offered(&self, arguments: &str, message: &str) -> Vec<Option<f64>> {
        let cost = |flags: String| {
            let ran = self.run(&format!("solve {arguments} {flags} --json"));
            serde_json::from_str::<Value>(&ran.out).ok()?["cost"].as_f64()
        };
        self.run(&format!("solve {arguments}")).ends(2, message).offered_flags().into_iter().map(cost).collect()
    }
}

/// The messages of a plan's warnings, each with its flags as arguments for [`Desk::run`].
pub fn warnings(plan: &Value) -> Vec<(String, String)> {
    let of_one = |warning: &Value| {
        let words = warning["flags"].as_array().unwrap().iter().map(|word| word.as_str().unwrap().replace(' ', "~"));
        (warning["message"].as_str().unwrap().into(), Vec::from_iter(words).join(" "))
    };
    plan["warnings"].as_array().unwrap().iter().map(of_one).collect()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 0.005, "{found}, not {expected}");
}

impl Desk {
    /// The cost of an input that must get no warning.
    #[track_caller]
    pub fn clean_cost(&self, arguments: &str) -> f64 {
        self.cost(&format!("{arguments} --strict"))
    }

    /// The cost under the flags of the first warning, which must hold `message`.
    #[track_caller]
    pub fn cost_once_mended(&self, arguments: &str, message: &str) -> f64 {
        let found = warnings(&self.plan(arguments));
        assert!(found.first().is_some_and(|first| first.0.contains(message)), "expected {message:?}, got {found:#?}");
        self.clean_cost(&format!("{arguments} {}", found[0].1))
    }
}
