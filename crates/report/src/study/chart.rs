//! Charts as SVG, which needs no fonts on the machine.

use plotters::coord::Shift;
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
/// Pixels.
const DASH: i32 = 7;
const DASH_GAP: i32 = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    /// Straight lines with a dot at each point.
    Line,
    /// Each value holds until the next.
    Steps,
    DashedSteps,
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

    fn rgb(&self) -> RGBColor {
        COLOURS[self.colour % COLOURS.len()]
    }

    fn marker(&self) -> ShapeStyle {
        if self.stroke == Stroke::Rings { self.rgb().stroke_width(2) } else { self.rgb().filled() }
    }

    fn corners(&self) -> Vec<(f64, f64)> {
        let corners = self.points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]);
        corners.chain(self.points.last().copied()).collect()
    }

    /// A sample of its stroke, and its name.
    fn draw_key(&self, legend: &DrawingArea<SVGBackend, Shift>, top: i32) -> Result<(), Box<dyn std::error::Error>> {
        let middle = top + 6;
        let line =
            |from, to| legend.draw(&PathElement::new([(from, middle), (to, middle)], self.rgb().stroke_width(2)));
        let dot = |radius: i32| legend.draw(&Circle::new((15, middle), radius, self.marker()));
        match self.stroke {
            Stroke::Line => line(0, 30).and_then(|()| dot(3))?,
            Stroke::Steps => line(0, 30)?,
            Stroke::DashedSteps => {
                (0..3).map(|dash| dash * (DASH + DASH_GAP)).try_for_each(|at| line(at, at + DASH))?
            }
            Stroke::Dots | Stroke::Rings => dot(4)?,
            Stroke::Bars => legend.draw(&Rectangle::new([(8, middle - 7), (22, middle + 7)], self.marker()))?,
        }
        Ok(legend.draw(&Text::new(self.name.as_str(), (38, top), (FONT, 16)))?)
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
        if let Some((first, second)) = self.look_alikes() {
            return Err(ReportError::Chart(format!("{} and {} look alike in {}", first.name, second.name, self.name)));
        }
        let mut svg = String::new();
        self.draw(&mut svg).map_err(|error| ReportError::Chart(error.to_string()))?;
        Ok(svg)
    }

    /// Two series with the same colour and stroke.
    fn look_alikes(&self) -> Option<(&Series, &Series)> {
        self.series.iter().enumerate().find_map(|(index, series)| {
            let is_alike = |other: &&Series| other.rgb() == series.rgb() && other.stroke == series.stroke;
            Some((self.series[..index].iter().find(is_alike)?, series))
        })
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let root = SVGBackend::with_string(svg, (1040, 480)).into_drawing_area();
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
            let colour = series.rgb();
            let marker = series.marker();
            let points = series.points.iter().copied();
            match series.stroke {
                Stroke::Line => {
                    chart.draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3))?
                }
                Stroke::Steps => chart.draw_series(LineSeries::new(series.corners(), colour.stroke_width(2)))?,
                Stroke::DashedSteps => chart.draw_series(DashedLineSeries::new(
                    series.corners(),
                    DASH,
                    DASH_GAP,
                    colour.stroke_width(2),
                ))?,
                Stroke::Dots | Stroke::Rings => chart.draw_series(points.map(|point| Circle::new(point, 4, marker)))?,
                Stroke::Bars => {
                    let width = 0.8 / shown.len() as f64;
                    let left = |x: f64| x - 0.4 + width * index as f64;
                    chart.draw_series(
                        points.map(|(x, y)| Rectangle::new([(left(x), 0.0), (left(x) + 0.92 * width, y)], marker)),
                    )?
                }
            };
            series.draw_key(&legend, 24 + 26 * index as i32)?;
        }
        Ok(root.present()?)
    }
}
