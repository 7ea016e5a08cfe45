//! Lays out a sheet and draws it with plotters.
//!
//! A sheet in its own units goes in. Its panels are placed two to a row, with axes, a legend and a color bar, and one
//! SVG comes out with its font inside.

use super::sheet::{ColorBar, INK, Layer, Mark, PALE, Panel, Scale, Sheet, Xy, extent, number};
use crate::error::{Error, Result};
use base64::Engine;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// The letters of DejaVu Sans that figures use. Each SVG carries them, so it looks the same everywhere.
pub(super) const FONT: &[u8] = include_bytes!("font/DejaVuSans-subset.ttf");
const FONT_FAMILY: &str = "DejaVu Sans";
/// A generous width for an average letter, in units of the font's size.
const LETTER_WIDTH: f64 = 0.57;

/// plotters rounds to whole units, so a pixel is this many.
const UNITS_PER_PIXEL: f64 = 10.0;

// The layout, in pixels.
const PANEL_WIDTH: f64 = 520.0;
const PANEL_HEIGHT: f64 = 470.0;
const LONE_PANEL_WIDTH: f64 = 760.0;
const LEFT_MARGIN: f64 = 84.0;
const TOP_MARGIN: f64 = 34.0;
const RIGHT_MARGIN: f64 = 24.0;
const BOTTOM_MARGIN: f64 = 54.0;
const HEADER: f64 = 64.0;
const COLOR_BAR: f64 = 104.0;
const LEGEND_ROW: f64 = 24.0;

type Drawn<B> = std::result::Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

pub(super) fn svg(sheet: &Sheet) -> Result<String> {
    let layout = PanelLayout::new(sheet);
    let [width, height] = layout.size;
    let mut drawing = String::new();
    let size = (units(width) as u32, units(height) as u32);
    Canvas(SVGBackend::with_string(&mut drawing, size).into_drawing_area())
        .sheet(sheet, &layout)
        .map_err(|cause| Error::Failed(format!("the figure could not be drawn: {cause}")))?;

    let font = base64::engine::general_purpose::STANDARD.encode(FONT);
    let body = drawing.split_once('\n').map_or("", |(_opening_tag, body)| body);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {} {}\" stroke-linejoin=\"round\">\n\
         <style>@font-face {{ font-family: '{FONT_FAMILY}'; src: url(data:font/ttf;base64,{font}) }}</style>\n{body}",
        units(width),
        units(height),
    ))
}

fn units(pixels: f64) -> i32 {
    (pixels * UNITS_PER_PIXEL).round() as i32
}

fn at([x, y]: Xy) -> (i32, i32) {
    (units(x), units(y))
}

struct PanelLayout<'a> {
    size: Xy,
    panel_width: f64,
    panels_bottom: f64,
    /// Each entry, and where its symbol goes.
    legend: Vec<(&'a Layer, &'a str, Xy)>,
}

impl<'a> PanelLayout<'a> {
    fn new(sheet: &'a Sheet) -> Self {
        let (panel_width, columns) =
            if sheet.panels.len() == 1 { (LONE_PANEL_WIDTH, 1.0) } else { (PANEL_WIDTH, 2.0) };
        let width = columns * panel_width + if sheet.color_bar.is_some() { COLOR_BAR } else { 0.0 };
        let panels_bottom = HEADER + PANEL_HEIGHT * sheet.panels.len().div_ceil(2) as f64;

        let mut legend: Vec<(&Layer, &str, Xy)> = Vec::new();
        let mut next = [LEFT_MARGIN, panels_bottom + 0.5 * LEGEND_ROW];
        for layer in sheet.layers().filter(|layer| !layer.points.is_empty()) {
            let is_new = |name: &&str| legend.iter().all(|(_, known, _)| known != name);
            let Some(name) = layer.name.as_deref().filter(is_new) else { continue };
            let length = 44.0 + 13.0 * LETTER_WIDTH * name.chars().count() as f64;
            if next[0] + length > width {
                next = [LEFT_MARGIN, next[1] + LEGEND_ROW];
            }
            legend.push((layer, name, next));
            next[0] += length;
        }
        let height = legend.last().map_or(panels_bottom, |&(_, _, [_, y])| y + LEGEND_ROW);
        Self { size: [width, height], panel_width, panels_bottom, legend }
    }
}

/// Takes the values of a panel to pixels.
struct Axes {
    corner: Xy,
    size: Xy,
    ranges: [[f64; 2]; 2],
}

impl Axes {
    fn fitting(panel: &Panel, corner: Xy, size: Xy) -> Self {
        let reach = |layer: &Layer| if let Mark::Disk { radius } = layer.mark { radius } else { 0.0 };
        let ranges = [0, 1].map(|axis| {
            let ends = panel.layers.iter().flat_map(|layer| {
                layer.points.iter().flat_map(move |p| [p[axis] - reach(layer), p[axis] + reach(layer)])
            });
            extent(ends).unwrap_or([0.0; 2])
        });
        let mut spans = ranges.map(|[low, high]| 1.12 * (high - low));
        if panel.equal_scale {
            let per_pixel = (spans[0] / size[0]).max(spans[1] / size[1]);
            spans = size.map(|pixels| pixels * per_pixel);
        }
        let centered = |axis: usize| {
            let span = if spans[axis] > 0.0 { spans[axis] } else { 1.0 };
            [-0.5, 0.5].map(|side| 0.5 * (ranges[axis][0] + ranges[axis][1]) + side * span)
        };
        Self { corner, size, ranges: [centered(0), centered(1)] }
    }

    fn pixels_per_unit(&self, axis: usize) -> f64 {
        self.size[axis] / (self.ranges[axis][1] - self.ranges[axis][0])
    }

    fn place(&self, [x, y]: Xy) -> Xy {
        [
            self.corner[0] + (x - self.ranges[0][0]) * self.pixels_per_unit(0),
            self.corner[1] + (self.ranges[1][1] - y) * self.pixels_per_unit(1),
        ]
    }
}

/// Round values in a range, with their labels.
fn ticks([low, high]: [f64; 2], scale: Scale, most: usize) -> Vec<(f64, String)> {
    let values = RangedCoordf64::from(low..high).key_points(most);
    let step = values.get(1).map_or(high - low, |second| second - values[0]);
    let power = |exponent: f64| {
        let raised = |c: char| {
            c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
        };
        format!("10{}", number(exponent, 0).chars().map(raised).collect::<String>())
    };
    let label = |value: f64| match scale {
        Scale::Linear => Some(number(value, (1.0 - step.log10()).max(0.0) as usize + 1)),
        Scale::Logarithmic if high - low < 2.0 => {
            Some(format!("{:.1e}", 10_f64.powf(value)).replace('-', "−"))
        }
        Scale::Logarithmic => ((value - value.round()).abs() < 1e-9).then(|| power(value)),
    };
    values.into_iter().filter_map(|value| Some((value, label(value)?))).collect()
}

impl ColorBar {
    fn color(&self, value: f64) -> RGBColor {
        let fraction = (value - self.range[0]) / (self.range[1] - self.range[0]).max(f64::MIN_POSITIVE);
        ViridisRGB::get_color(if fraction.is_nan() { 1.0 } else { fraction.clamp(0.0, 1.0) })
    }
}

/// Any of plotters' back ends, addressed in pixels.
struct Canvas<B: DrawingBackend>(DrawingArea<B, Shift>);

impl<B: DrawingBackend> Canvas<B> {
    fn sheet(&self, sheet: &Sheet, layout: &PanelLayout) -> Drawn<B> {
        self.0.fill(&WHITE)?;
        self.text(&sheet.title, [LEFT_MARGIN, 24.0], 19.0, HPos::Left)?;
        self.text(&sheet.subtitle, [LEFT_MARGIN, 48.0], 13.0, HPos::Left)?;
        let size =
            [layout.panel_width - LEFT_MARGIN - RIGHT_MARGIN, PANEL_HEIGHT - TOP_MARGIN - BOTTOM_MARGIN];
        for (index, panel) in sheet.panels.iter().enumerate() {
            let corner = [
                LEFT_MARGIN + (index % 2) as f64 * layout.panel_width,
                HEADER + TOP_MARGIN + (index / 2) as f64 * PANEL_HEIGHT,
            ];
            self.panel(panel, &Axes::fitting(panel, corner, size), sheet.color_bar.as_ref())?;
        }
        if let Some(bar) = &sheet.color_bar {
            let heights = [HEADER + TOP_MARGIN, layout.panels_bottom - BOTTOM_MARGIN];
            self.color_bar(bar, layout.size[0] - COLOR_BAR, heights)?;
        }
        for &(layer, name, [x, y]) in &layout.legend {
            match layer.mark {
                Mark::Line { .. } | Mark::Arrow => {
                    self.line(&[[x, y], [x + 20.0, y]], layer.color.to_rgba(), 2.5)?
                }
                Mark::Diamonds => self.diamond([x + 12.0, y], layer.color)?,
                _ => self.disk([x + 12.0, y], 4.5, layer.color.to_rgba())?,
            }
            self.text(name, [x + 26.0, y], 13.0, HPos::Left)?;
        }
        self.0.present()
    }

    fn panel(&self, panel: &Panel, axes: &Axes, bar: Option<&ColorBar>) -> Drawn<B> {
        let ([left, top], [width, height]) = (axes.corner, axes.size);
        let (right, bottom) = (left + width, top + height);
        self.text(&panel.title, [left, top - 14.0], 15.0, HPos::Left)?;
        if let Some([x_label, y_label]) = &panel.labels {
            for (value, label) in ticks(axes.ranges[0], Scale::Linear, 6) {
                let [x, _] = axes.place([value, 0.0]);
                self.line(&[[x, top], [x, bottom]], PALE.mix(0.6), 1.0)?;
                self.text(&label, [x, bottom + 14.0], 12.0, HPos::Center)?;
            }
            for (value, label) in ticks(axes.ranges[1], panel.y_scale, 8) {
                let [_, y] = axes.place([0.0, value]);
                self.line(&[[left, y], [right, y]], PALE.mix(0.6), 1.0)?;
                self.text(&label, [left - 7.0, y], 12.0, HPos::Right)?;
            }
            let frame = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
            self.line(&frame, INK.mix(0.6), 1.0)?;
            self.text(x_label, [left + 0.5 * width, bottom + 36.0], 14.0, HPos::Center)?;
            self.upright_text(y_label, [left - 70.0, top + 0.5 * height])?;
        }
        panel.layers.iter().try_for_each(|layer| self.layer(layer, axes, bar))
    }

    fn layer(&self, layer: &Layer, axes: &Axes, bar: Option<&ColorBar>) -> Drawn<B> {
        let finite = layer.points.iter().filter(|p| p[0].is_finite() && p[1].is_finite());
        let places: Vec<Xy> = finite.map(|&p| axes.place(p)).collect();
        let color = |index: usize| {
            let on_bar = bar.zip(layer.values.get(index)).map(|(bar, &value)| bar.color(value));
            on_bar.unwrap_or(layer.color).mix(layer.opacity)
        };
        let mut each = places.iter().enumerate().map(|(index, &place)| (place, color(index)));
        match layer.mark {
            Mark::Line { width } => self.line(&places, color(0), width),
            Mark::Arrow => self.arrow(&places, color(0)),
            Mark::Dots { radius } => each.try_for_each(|(place, color)| self.disk(place, radius, color)),
            Mark::Disk { radius } => each.try_for_each(|(place, color)| {
                self.disk(place, (radius * axes.pixels_per_unit(0)).max(1.5), color)
            }),
            Mark::Markers => each.try_for_each(|(place, color)| {
                self.disk(place, 6.5, WHITE.into()).and_then(|()| self.disk(place, 5.0, color))
            }),
            Mark::Diamonds => each.try_for_each(|(place, _)| self.diamond(place, layer.color)),
            Mark::Triangles => places.as_chunks().0.iter().try_for_each(|&[a, b, c]| {
                self.0.draw(&Polygon::new([a, b, c].map(at), color(0)))?;
                self.line(&[a, b, c, a], color(0), 1.6)
            }),
            Mark::Cells { side } => {
                // The overlap hides seams between neighbors.
                let half = 0.5 * side * axes.pixels_per_unit(0) + 0.3;
                each.try_for_each(|([x, y], color)| {
                    let corners = [at([x - half, y - half]), at([x + half, y + half])];
                    self.0.draw(&Rectangle::new(corners, color.filled()))
                })
            }
            Mark::Text { ref text, offset } => each.try_for_each(|([x, y], _)| {
                self.text(text, [x + offset[0], y - offset[1]], 13.0, HPos::Center)
            }),
        }
    }

    fn color_bar(&self, bar: &ColorBar, left: f64, [top, bottom]: [f64; 2]) -> Drawn<B> {
        const BANDS: usize = 96;
        let [low, high] = bar.range;
        let height_of = |fraction: f64| bottom + (top - bottom) * fraction;
        for band in 0..BANDS {
            let fraction = band as f64 / BANDS as f64;
            let corners = [at([left, height_of(fraction)]), at([left + 14.0, top])];
            self.0.draw(&Rectangle::new(corners, bar.color(low + (high - low) * fraction).filled()))?;
        }
        for (value, label) in ticks(bar.range, bar.scale, 8).into_iter().filter(|_| high > low) {
            self.text(&label, [left + 20.0, height_of((value - low) / (high - low))], 12.0, HPos::Left)?;
        }
        self.upright_text(&bar.label, [left + 88.0, 0.5 * (top + bottom)])
    }

    fn line(&self, places: &[Xy], color: RGBAColor, width: f64) -> Drawn<B> {
        let points: Vec<_> = places.iter().map(|&place| at(place)).collect();
        self.0.draw(&PathElement::new(points, color.stroke_width(units(width) as u32)))
    }

    fn arrow(&self, places: &[Xy], color: RGBAColor) -> Drawn<B> {
        let [.., [x0, y0], [x, y]] = *places else { return Ok(()) };
        let length = (x - x0).hypot(y - y0);
        let [dx, dy] = [(x - x0) / length, (y - y0) / length];
        let barb = |side: f64| at([x - 9.0 * dx + side * dy, y - 9.0 * dy - side * dx]);
        self.line(places, color, 2.0)?;
        self.0.draw(&Polygon::new([at([x + 4.0 * dx, y + 4.0 * dy]), barb(5.0), barb(-5.0)], color))
    }

    fn disk(&self, center: Xy, radius: f64, color: RGBAColor) -> Drawn<B> {
        self.0.draw(&Circle::new(at(center), units(radius), color.filled()))
    }

    fn diamond(&self, [x, y]: Xy, color: RGBColor) -> Drawn<B> {
        let shape =
            |r: f64, color| Polygon::new([[x - r, y], [x, y - r], [x + r, y], [x, y + r]].map(at), color);
        self.0.draw(&shape(8.5, WHITE)).and_then(|()| self.0.draw(&shape(6.5, color)))
    }

    fn text(&self, text: &str, place: Xy, size: f64, alignment: HPos) -> Drawn<B> {
        self.0.draw_text(text, &style(size, alignment), at(place))
    }

    fn upright_text(&self, text: &str, place: Xy) -> Drawn<B> {
        self.0.draw_text(text, &style(14.0, HPos::Center).transform(FontTransform::Rotate270), at(place))
    }
}

fn style(size: f64, alignment: HPos) -> TextStyle<'static> {
    // plotters measures a font by its line, which is 1.24 times its size.
    let font = (FONT_FAMILY, 1.24 * size * UNITS_PER_PIXEL).into_font();
    font.color(&INK).pos(Pos::new(alignment, VPos::Center))
}
