//! The templates of the page, the map and the cost curve.

use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value};

use crate::grid::printable;

/// Everything that a template prints is escaped, and cleared of characters that XML forbids.
pub(super) fn templates() -> Result<Environment<'static>, minijinja::Error> {
    let mut templates = Environment::new();
    templates.set_trim_blocks(true);
    templates.set_lstrip_blocks(true);
    templates.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    templates.set_formatter(|out, state, value| match value.as_str().filter(|_| !value.is_safe()) {
        Some(text) => minijinja::escape_formatter(out, state, &Value::from(printable(text))),
        None => minijinja::escape_formatter(out, state, value),
    });
    templates.add_template("page", include_str!("../../templates/page.html"))?;
    templates.add_template("style", include_str!("../../templates/page.css"))?;
    templates.add_template("map", include_str!("../../templates/map.svg"))?;
    templates.add_template("sweep", include_str!("../../templates/sweep.svg"))?;
    Ok(templates)
}
