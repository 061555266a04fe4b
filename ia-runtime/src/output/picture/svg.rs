//! Lays a picture out and writes it as SVG.

use std::fmt::{self, Display, Formatter, Write};

use ia_core::Interval;

use super::axis::Axis;
use super::raster::{Rectangle, cover};
use super::{Layer, Picture, Shapes, Style};

/// Okabe and Ito's colours, the most distinct first.
const PALETTE: [&str; 8] =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#f0e442", "#000"];
/// The largest size of the frame, in pixels.
const FRAME: [f64; 2] = [640.0, 480.0];
/// A generous width of one character.
const CHARACTER: f64 = 7.8;

/// Text that stays text inside XML.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            _ if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => f.write_char(' '),
            _ => f.write_char(c),
        })
    }
}

fn text_width<'a>(texts: impl IntoIterator<Item = &'a String>) -> f64 {
    texts.into_iter().map(|text| text.chars().count()).max().unwrap_or(0) as f64 * CHARACTER
}

fn text(f: &mut Formatter<'_>, [x, y]: [f64; 2], attributes: &str, text: &str) -> fmt::Result {
    writeln!(f, r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, Escaped(text))
}

impl Picture {
    fn fitted_axes(&self) -> [Axis; 2] {
        let mut axes = [0, 1].map(|k| match self.view[k] {
            view if view.is_common() => Axis::over(view, 1.0, FRAME[k]),
            _ => {
                let extents = self.layers.iter().map(|layer| layer.shapes.extent(k));
                Axis::over(extents.fold(Interval::EMPTY, Interval::hull), 1.05, FRAME[k])
            }
        });
        if self.has_equal_scales {
            let per_pixel = (axes[0].radius / axes[0].length).max(axes[1].radius / axes[1].length);
            for axis in &mut axes {
                axis.length = (axis.radius / per_pixel).round().max(120.0);
                axis.radius = (axis.length * per_pixel).min(f64::MAX);
            }
        }
        axes
    }

    /// The layers that the legend lists, with their colours.
    fn legend(&self) -> impl Iterator<Item = (&Layer, &'static str)> {
        let coloured = self.layers.iter().zip(PALETTE.into_iter().cycle());
        coloured.filter(|(layer, _)| !layer.label.is_empty() && !layer.shapes.is_empty())
    }

    fn write_legend(&self, f: &mut Formatter<'_>, left: f64) -> fmt::Result {
        for (row, (layer, colour)) in self.legend().enumerate() {
            let (top, height) = match layer.shapes {
                Shapes::Polyline(_) => (22 * row + 6, 1),
                _ => (22 * row, 13),
            };
            let paint = format!(r#"fill="{colour}" fill-opacity="0.45" stroke="{colour}""#);
            writeln!(f, r#"<rect x="{left}" y="{top}" width="16" height="{height}" {paint}/>"#)?;
            text(f, [left + 22.0, 22.0 * row as f64 + 11.0], r#"text-anchor="start""#, &layer.label)?;
        }
        Ok(())
    }
}

fn write_path(f: &mut Formatter<'_>, [x, y]: [Axis; 2], points: &[[f64; 2]], closing: &str) -> fmt::Result {
    f.write_str(r#"<path d=""#)?;
    for run in points.split(|point| point[0].is_nan() || point[1].is_nan()).filter(|run| !run.is_empty()) {
        for (k, point) in run.iter().enumerate() {
            let command = if k == 0 { 'M' } else { 'L' };
            write!(f, "{command}{:.2} {:.2}", x.place(point[0]), y.length - y.place(point[1]))?;
        }
        f.write_str(closing)?;
    }
    f.write_str("\"/>\n")
}

/// Paints the rows of covered cells as one surface.
const SOLID: &str = r#"stroke="none" "#;
/// A layer of more rectangles than this is drawn by the cells that it covers.
const MAX_RECTANGLES: usize = 20_000;

fn write_rectangles(
    f: &mut Formatter<'_>,
    [x, y]: [Axis; 2],
    boxes: &[[Interval; 2]],
    style: Style,
) -> fmt::Result {
    let least = if style == Style::Marked { 7.0 } else { 0.3 };
    let ends = |axis: Axis, side: Interval| {
        let [low, high] = [side.inf(), side.sup()].map(|end| axis.place(end).clamp(-8.0, axis.length + 8.0));
        let growth = (least - (high - low)).max(0.0) / 2.0;
        [low - growth, high + growth]
    };
    let placed = boxes.iter().map(|sides| {
        let ([left, right], [bottom, top]) = (ends(x, sides[0]), ends(y, sides[1]).map(|up| y.length - up));
        [left, top, right, bottom]
    });
    let edges = |[l, t, r, b]: Rectangle| [[l, t, r, t], [l, b, r, b], [l, t, l, b], [r, t, r, b]];
    let is_in_view = |&[l, t, r, b]: &Rectangle| r >= 0.0 && b >= 0.0 && l <= x.length && t <= y.length;
    let (rectangles, paint) = match (boxes.len() > MAX_RECTANGLES, style) {
        (true, Style::Outlined) => {
            (cover(placed.flat_map(edges).filter(is_in_view), [x.length, y.length]), SOLID)
        }
        (true, _) => (cover(placed.filter(is_in_view), [x.length, y.length]), SOLID),
        (false, Style::Outlined) => (placed.collect(), r#"fill="none" "#),
        (false, _) => (placed.collect(), ""),
    };
    // Parsers limit the length of an attribute.
    for group in rectangles.chunks(1_000) {
        write!(f, r#"<path {paint}d=""#)?;
        for [left, top, right, bottom] in group {
            write!(f, "M{left:.2} {top:.2}H{right:.2}V{bottom:.2}H{left:.2}z")?;
        }
        f.write_str("\"/>\n")?;
    }
    Ok(())
}
fn write_layer(f: &mut Formatter<'_>, axes: [Axis; 2], shapes: &Shapes, colour: &str) -> fmt::Result {
    let (fill, line) = match shapes {
        Shapes::Rectangles(boxes, _) if boxes.len() > 200 => (colour, 0.5),
        Shapes::Polyline(_) => ("none", 1.5),
        _ => (colour, 1.2),
    };
    writeln!(f, r#"<g fill="{fill}" stroke="{colour}" stroke-width="{line}">"#)?;
    match shapes {
        Shapes::Rectangles(boxes, style) => write_rectangles(f, axes, boxes, *style)?,
        Shapes::Polygons(polygons) => {
            polygons.iter().try_for_each(|corners| write_path(f, axes, corners, "z"))?
        }
        Shapes::Polyline(points) => write_path(f, axes, points, "")?,
    }
    f.write_str("</g>\n")
}

impl Display for Picture {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let axes = self.fitted_axes();
        let ([width, height], [across, up]) = (axes.map(|axis| axis.length), axes.map(Axis::ticks));
        let labels = |ticks: &[(f64, String)]| text_width(ticks.iter().map(|(_, label)| label));
        let (left, top) = ((labels(&up) + 42.0).round(), if self.title.is_empty() { 16.0 } else { 40.0 });
        let legend = self
            .legend()
            .next()
            .map_or(0.0, |_| 48.0 + text_width(self.legend().map(|(layer, _)| &layer.label)));
        let inner_width =
            (width + legend.max(labels(&across) / 2.0 + 12.0)).max(1.15 * text_width([&self.title]));
        let size = [left + inner_width, top + (height + 50.0).max(22.0 * self.legend().count() as f64)]
            .map(f64::ceil);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="13">"#,
            size[0], size[1]
        )?;
        writeln!(f, r##"<rect width="100%" height="100%" fill="#fff"/>"##)?;
        writeln!(f, r#"<g transform="translate({left} {top})" text-anchor="middle">"#)?;
        text(f, [0.0, -14.0], r#"text-anchor="start" font-size="15""#, &self.title)?;
        for (x, label) in &across {
            writeln!(f, r##"<path d="M{x:.1} 0V{:.1}" stroke="#ddd"/>"##, height + 5.0)?;
            text(f, [*x, height + 19.0], "", label)?;
        }
        for (y, label) in &up {
            writeln!(f, r##"<path d="M-5 {:.1}H{width}" stroke="#ddd"/>"##, height - y)?;
            text(f, [-8.0, height - y + 4.5], r#"text-anchor="end""#, label)?;
        }
        text(f, [width / 2.0, height + 40.0], "", &self.names[0])?;
        text(f, [-height / 2.0, 20.0 - left], r#"transform="rotate(-90)""#, &self.names[1])?;
        // An inner document clips to the frame, and needs no id that could clash on a page.
        writeln!(
            f,
            r#"<svg width="{width}" height="{height}" fill-opacity="0.35" stroke-linejoin="round" stroke-linecap="round">"#
        )?;
        for (layer, colour) in self.layers.iter().zip(PALETTE.into_iter().cycle()) {
            write_layer(f, axes, &layer.shapes, colour)?;
        }
        writeln!(f, "</svg>\n<rect width=\"{width}\" height=\"{height}\" fill=\"none\" stroke=\"#333\"/>")?;
        self.write_legend(f, width + 16.0)?;
        f.write_str("</g>\n</svg>\n")
    }
}
