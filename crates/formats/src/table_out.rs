//! A table on its way to a spreadsheet, and its form as a CSV file.

/// Excel splits a CSV file at the list separator of the user's country.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum CsvStyle {
    /// With decimal points.
    #[default]
    Commas,
    /// With decimal commas.
    Semicolons,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Empty,
    /// It stays text, whatever it looks like.
    Text(String),
    Number(f64),
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row of anything that can be a [`Value`].
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::table_out::Value::from($value)),*] };
}
pub(crate) use row;

pub(crate) struct TableOut {
    pub name: &'static str,
    pub header: Vec<&'static str>,
    pub rows: Vec<Vec<Value>>,
}

/// An apostrophe keeps a spreadsheet from running a name as a formula.
fn as_text(name: &str) -> String {
    let is_formula = name.starts_with(['\t', '\r', '\n'])
        || name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{name}") } else { name.into() }
}

/// Twelve significant digits, which hides rounding noise such as 0.30000000000000004.
pub(crate) fn without_noise(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

impl TableOut {
    /// Columns with nothing in them are left out.
    pub fn new(name: &'static str, header: &[&'static str], rows: impl IntoIterator<Item = Vec<Value>>) -> Self {
        let mut rows: Vec<_> = rows.into_iter().collect();
        let is_kept = |column: &usize| rows.is_empty() || rows.iter().any(|row| row[*column] != Value::Empty);
        let kept: Vec<_> = (0..header.len()).filter(is_kept).collect();
        for row in &mut rows {
            *row = kept.iter().map(|&column| std::mem::replace(&mut row[column], Value::Empty)).collect();
        }
        Self { name, header: kept.iter().map(|&column| header[column]).collect(), rows }
    }

    /// The byte-order mark makes Excel read UTF-8.
    pub fn to_csv(&self, style: CsvStyle) -> Vec<u8> {
        let has_semicolons = style == CsvStyle::Semicolons;
        let text = |value: &Value| match value {
            Value::Empty => String::new(),
            Value::Text(text) => as_text(text),
            Value::Number(number) => {
                without_noise(*number).to_string().replace('.', if has_semicolons { "," } else { "." })
            }
        };
        let mut builder = csv::WriterBuilder::new();
        builder.delimiter(if has_semicolons { b';' } else { b',' }).terminator(csv::Terminator::CRLF);
        let mut writer = builder.from_writer(Vec::from("\u{feff}"));
        // Rows of one length, written to memory, cannot fail.
        let _ = writer.write_record(&self.header);
        let _ = self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(text)));
        writer.into_inner().unwrap_or_default()
    }
}
