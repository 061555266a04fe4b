//! Plots in SVG: layers of rectangles, polygons and lines, with axes and a legend.

mod axis;
mod raster;
mod svg;

use std::path::Path;

use ia_core::{Error, ErrorKind, Interval, error};

/// A plot, which prints as an SVG document.
///
/// Each call that draws adds a layer above the earlier ones, in the next colour of a palette that
/// colour-blind readers can tell apart. A layer with a label appears in the legend. The axes cover all
/// that is drawn, unless [`view`](Self::view) is set.
///
/// ```
/// # use ia_core::Interval;
/// # use ia::Picture;
/// let side = Interval::new(-1.0, 1.0)?;
/// let picture = Picture::new("x", "y")
///     .rectangles("box", [[side, side]])
///     .polyline("diagonal", [[-1.0, -1.0], [1.0, 1.0]]);
/// assert!(picture.to_string().starts_with("<svg"));
/// # Ok::<(), ia_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Picture {
    title: String,
    names: [String; 2],
    view: [Interval; 2],
    has_equal_scales: bool,
    layers: Vec<Layer>,
}

#[derive(Clone, Debug)]
struct Layer {
    label: String,
    shapes: Shapes,
}

#[derive(Clone, Debug)]
enum Shapes {
    Rectangles(Vec<[Interval; 2]>, Style),
    Polygons(Vec<Vec<[f64; 2]>>),
    Polyline(Vec<[f64; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Filled,
    Outlined,
    /// Filled, and large enough to find.
    Marked,
}

impl Shapes {
    fn is_empty(&self) -> bool {
        match self {
            Self::Rectangles(all, _) => all.is_empty(),
            Self::Polygons(all) => all.is_empty(),
            Self::Polyline(points) => points.is_empty(),
        }
    }

    /// The hull of the finite coordinates along an axis.
    fn extent(&self, axis: usize) -> Interval {
        fn hull(values: impl Iterator<Item = f64>) -> Interval {
            values.filter(|x| x.is_finite()).map(Interval::from).fold(Interval::EMPTY, Interval::hull)
        }
        match self {
            Self::Rectangles(all, _) => {
                hull(all.iter().flat_map(|sides| [sides[axis].inf(), sides[axis].sup()]))
            }
            Self::Polygons(all) => hull(all.iter().flatten().map(|point| point[axis])),
            Self::Polyline(points) => hull(points.iter().map(|point| point[axis])),
        }
    }
}

impl Picture {
    /// An empty plot whose horizontal and vertical axes have these names.
    pub fn new(horizontal: impl Into<String>, vertical: impl Into<String>) -> Self {
        Self {
            title: String::new(),
            names: [horizontal.into(), vertical.into()],
            view: [Interval::ENTIRE; 2],
            has_equal_scales: false,
            layers: Vec::new(),
        }
    }

    /// Sets the title.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Renames the axes.
    pub fn axes(self, horizontal: impl Into<String>, vertical: impl Into<String>) -> Self {
        Self { names: [horizontal.into(), vertical.into()], ..self }
    }

    /// Shows this box only. Along a side that is unbounded or empty, the axis covers what is drawn.
    pub fn view(self, view: [Interval; 2]) -> Self {
        Self { view, ..self }
    }

    /// Gives a unit the same length on both axes, so that a circle looks round.
    pub fn equal_scales(self) -> Self {
        Self { has_equal_scales: true, ..self }
    }

    fn layer(mut self, label: impl Into<String>, shapes: Shapes) -> Self {
        self.layers.push(Layer { label: label.into(), shapes });
        self
    }

    /// Draws boxes. An unbounded one reaches the frame, and one too small to see is still marked.
    pub fn rectangles(
        self,
        label: impl Into<String>,
        boxes: impl IntoIterator<Item = [Interval; 2]>,
    ) -> Self {
        self.boxes(label, boxes, Style::Filled)
    }

    pub(crate) fn outlines(self, label: &str, boxes: impl IntoIterator<Item = [Interval; 2]>) -> Self {
        self.boxes(label, boxes, Style::Outlined)
    }

    pub(crate) fn markers(
        self,
        label: impl Into<String>,
        boxes: impl IntoIterator<Item = [Interval; 2]>,
    ) -> Self {
        self.boxes(label, boxes, Style::Marked)
    }

    fn boxes(
        self,
        label: impl Into<String>,
        boxes: impl IntoIterator<Item = [Interval; 2]>,
        style: Style,
    ) -> Self {
        let boxes = boxes.into_iter().filter(|sides| !sides.iter().any(|side| side.is_empty()));
        self.layer(label, Shapes::Rectangles(boxes.collect(), style))
    }
    /// Draws filled polygons, each given by its corners in order.
    pub fn polygons(
        self,
        label: impl Into<String>,
        polygons: impl IntoIterator<Item = Vec<[f64; 2]>>,
    ) -> Self {
        self.layer(label, Shapes::Polygons(polygons.into_iter().collect()))
    }

    /// Draws a line through points. It breaks at a point with a NaN.
    pub fn polyline(self, label: impl Into<String>, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.layer(label, Shapes::Polyline(points.into_iter().collect()))
    }

    /// Writes the SVG document to a file.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        std::fs::write(path, self.to_string())
            .map_err(|cause| error(ErrorKind::Io, format!("cannot write {}: {cause}", path.display())))
    }
}
