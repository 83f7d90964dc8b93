//! The page's own files. Nothing else is ever served from a path.

macro_rules! embedded {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = embedded![
    "index.html",
    "style.css",
    "api.js",
    "app.js",
    "controls.js",
    "curve.js",
    "dom.js",
    "floor-plan.js",
    "format.js",
    "map.js",
    "reading.js",
    "result.js",
    "site.js",
    "start.js",
    "viewport.js",
];

/// The media type and the text.
pub(crate) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let (_, text) = FILES.iter().find(|(own, _)| *own == name)?;
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    Some((media_type, text))
}
