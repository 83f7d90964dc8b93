//! Charts as SVG, which needs no fonts on the machine.

use plotters::prelude::*;

use super::ReportError;
use super::axis::Axis;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(90, 90, 90),
    RGBColor(86, 180, 233),
];
const FONT: &str = "sans-serif";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    /// Straight lines with a dot at each point.
    Line,
    /// Each value holds until the next.
    Steps,
    Dots,
    Rings,
    Bars,
}

#[derive(Debug, Clone)]
pub struct Series {
    pub name: String,
    pub stroke: Stroke,
    /// A position in the palette. Related series share one.
    pub colour: usize,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(name: &str, stroke: Stroke, colour: usize, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { name: name.into(), stroke, colour, points: points.into_iter().collect() }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Chart {
    /// The stem of its file name.
    pub name: String,
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub log_x: bool,
    pub log_y: bool,
    /// If not empty, x is a position in this list.
    pub categories: Vec<String>,
    pub series: Vec<Series>,
}

impl Chart {
    pub fn new(name: &str, title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            ..Self::default()
        }
    }

    pub fn to_svg(&self) -> Result<String, ReportError> {
        let mut svg = String::new();
        self.draw(&mut svg).map_err(|error| ReportError::Chart(error.to_string()))?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let root = SVGBackend::with_string(svg, (1000, 480)).into_drawing_area();
        root.fill(&WHITE)?;
        let (plot, legend) = root.titled(&self.title, (FONT, 22))?.split_horizontally(750);
        let shown: Vec<_> = self.series.iter().filter(|series| !series.points.is_empty()).collect();
        let points = || shown.iter().flat_map(|series| &series.points);
        let x = if self.categories.is_empty() {
            Axis::fitting(points().map(|p| p.0), self.log_x)
        } else {
            Axis::named(&self.categories)
        };
        let y = Axis::fitting(points().map(|p| p.1), self.log_y);
        let mut chart =
            ChartBuilder::on(&plot).margin(16).x_label_area_size(48).y_label_area_size(70).build_cartesian_2d(x, y)?;
        let mut mesh = chart.configure_mesh();
        if !self.categories.is_empty() {
            mesh.disable_x_mesh();
        }
        mesh.bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 16))
            .x_desc(&self.x_label)
            .y_desc(&self.y_label)
            .draw()?;

        for (index, series) in shown.iter().enumerate() {
            let colour = COLOURS[series.colour % COLOURS.len()];
            let marker = if series.stroke == Stroke::Rings { colour.stroke_width(2) } else { colour.filled() };
            let points = series.points.iter().copied();
            match series.stroke {
                Stroke::Line => {
                    chart.draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3))?
                }
                Stroke::Steps => {
                    let corners = series.points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]);
                    chart.draw_series(LineSeries::new(
                        corners.chain(series.points.last().copied()),
                        colour.stroke_width(2),
                    ))?
                }
                Stroke::Dots | Stroke::Rings => chart.draw_series(points.map(|point| Circle::new(point, 4, marker)))?,
                Stroke::Bars => {
                    let width = 0.8 / shown.len() as f64;
                    let left = |x: f64| x - 0.4 + width * index as f64;
                    chart.draw_series(
                        points.map(|(x, y)| Rectangle::new([(left(x), 0.0), (left(x) + 0.92 * width, y)], marker)),
                    )?
                }
            };
            let top = 24 + 26 * index as i32;
            legend.draw(&Circle::new((10, top + 6), 5, marker))?;
            legend.draw(&Text::new(series.name.as_str(), (24, top), (FONT, 16)))?;
        }
        Ok(root.present()?)
    }
}
