//! A figure as plain data.
//!
//! A drawer fills a [`Sheet`] with panels, and each panel with layers of points in its own units. Nothing here knows
//! of pixels or of SVG.

use crate::scenario::Request;
pub(super) use crate::scenario::extent;
use crate::study::maps::CellMap;
use plotters::style::RGBColor;

pub(super) type Xy = [f64; 2];

// Okabe and Ito's colors, which stay apart under color blindness.
pub(super) const RED: RGBColor = RGBColor(213, 62, 0);
pub(super) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(super) const GREEN: RGBColor = RGBColor(0, 158, 115);
pub(super) const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub(super) const PURPLE: RGBColor = RGBColor(150, 90, 170);
pub(super) const INK: RGBColor = RGBColor(33, 37, 41);
pub(super) const GRAY: RGBColor = RGBColor(140, 146, 153);
pub(super) const PALE: RGBColor = RGBColor(222, 226, 230);

pub(super) struct Sheet {
    pub title: String,
    pub subtitle: String,
    /// Two to a row.
    pub panels: Vec<Panel>,
    pub color_bar: Option<ColorBar>,
}

impl Sheet {
    /// A sheet whose subtitle names the system and the energy.
    pub fn new(title: impl Into<String>, request: &Request, panels: Vec<Panel>) -> Self {
        let [energy, jacobi] = [request.energy, -2.0 * request.energy].map(|value| number(value, 9));
        let order = request.scenario.order;
        let subtitle = format!("{}, h = {energy} (C = {jacobi}), order {order}", request.system.title());
        Self { title: title.into(), subtitle, panels, color_bar: None }
    }

    pub fn layers(&self) -> impl Iterator<Item = &Layer> {
        self.panels.iter().flat_map(|panel| &panel.layers)
    }

    pub fn with_color_bar(self, label: impl Into<String>, scale: Scale) -> Self {
        let values = self.layers().flat_map(|layer| layer.values.iter().copied());
        Self { color_bar: extent(values).map(|range| ColorBar { label: label.into(), scale, range }), ..self }
    }
}

pub(super) struct ColorBar {
    pub label: String,
    pub scale: Scale,
    pub range: [f64; 2],
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Scale {
    #[default]
    Linear,
    /// The values are already logarithms, and are labeled as powers of ten.
    Logarithmic,
}

#[derive(Default)]
pub(super) struct Panel {
    pub title: String,
    /// The names of the two axes. A panel without them draws its own.
    pub labels: Option<[String; 2]>,
    pub equal_scale: bool,
    pub y_scale: Scale,
    pub layers: Vec<Layer>,
}

impl Panel {
    pub fn chart(title: impl Into<String>, x: &str, y: &str) -> Self {
        Self { title: title.into(), labels: Some([x.into(), y.into()]), ..Self::default() }
    }

    /// A chart of space, in which both axes have the same scale.
    pub fn map(title: impl Into<String>, x: &str, y: &str) -> Self {
        Self { equal_scale: true, ..Self::chart(title, x, y) }
    }

    /// A line of text in place of what cannot be drawn.
    pub fn note(title: impl Into<String>, text: &str) -> Self {
        Self { title: title.into(), ..Self::default() }.with([Layer::text(text, [0.0; 2], [0.0; 2])])
    }

    pub fn with(mut self, layers: impl IntoIterator<Item = Layer>) -> Self {
        self.layers.extend(layers);
        self
    }
}

/// Sizes are in pixels unless they say otherwise.
#[derive(Clone)]
pub(super) enum Mark {
    /// Through the points, in their order.
    Line { width: f64 },
    /// A line with a head at its last point.
    Arrow,
    /// One at each point.
    Dots { radius: f64 },
    /// Large dots with a white edge.
    Markers,
    /// Of one size, with a white edge.
    Diamonds,
    /// Each three points are filled.
    Triangles,
    /// Squares whose side is in the units of the axes.
    Cells { side: f64 },
    /// A disk whose radius is in the units of the axes.
    Disk { radius: f64 },
    /// Centered this far right of and above the point.
    Text { text: String, offset: Xy },
}

#[derive(Clone)]
pub(super) struct Layer {
    pub mark: Mark,
    pub points: Vec<Xy>,
    pub color: RGBColor,
    pub opacity: f64,
    /// If there are any, each point is colored by its own on the color bar.
    pub values: Vec<f64>,
    /// Its entry in the legend.
    pub name: Option<String>,
}

impl Layer {
    pub fn new(mark: Mark, color: RGBColor, points: impl IntoIterator<Item = Xy>) -> Self {
        let points = points.into_iter().collect();
        Self { mark, points, color, opacity: 1.0, values: Vec::new(), name: None }
    }

    pub fn line(color: RGBColor, width: f64, points: impl IntoIterator<Item = Xy>) -> Self {
        Self::new(Mark::Line { width }, color, points)
    }

    pub fn dots(color: RGBColor, radius: f64, points: impl IntoIterator<Item = Xy>) -> Self {
        Self::new(Mark::Dots { radius }, color, points)
    }

    pub fn colored(mark: Mark, points: impl IntoIterator<Item = (Xy, f64)>) -> Self {
        let (points, values): (Vec<Xy>, _) = points.into_iter().unzip();
        Self { values, ..Self::new(mark, GRAY, points) }
    }

    /// A map's cells, and the orbit that bounds them.
    pub fn of_map(CellMap { side, cells, rim }: CellMap) -> [Self; 2] {
        [Self::colored(Mark::Cells { side }, cells), Self::line(INK, 1.5, rim).named("planar Lyapunov orbit")]
    }

    pub fn text(text: impl Into<String>, at: Xy, offset: Xy) -> Self {
        Self::new(Mark::Text { text: text.into(), offset }, INK, [at])
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub fn faded(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }
}

/// With a true minus sign, and no zeros at the end.
pub(super) fn number(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text } {
        "-0" => "0".into(),
        text => text.replace('-', "−"),
    }
}
