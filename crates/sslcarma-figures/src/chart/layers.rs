//! What a chart shows.

use plotters::style::RGBColor;

use super::Axis;

/// The first series. It stays apart from orange for colour-blind readers, and in grey print.
pub const BLUE: RGBColor = RGBColor(0x1f, 0x5f, 0xa8);
/// The second series.
pub const ORANGE: RGBColor = RGBColor(0xe0, 0x6c, 0x1a);
/// The third series.
pub const GREEN: RGBColor = RGBColor(0x2a, 0x9d, 0x78);
/// The fourth series.
pub const PURPLE: RGBColor = RGBColor(0xb0, 0x6a, 0xb3);
/// Axes, and bands of reference.
pub const GREY: RGBColor = RGBColor(0x7b, 0x86, 0x94);
/// Text, observed values and rules.
pub const INK: RGBColor = RGBColor(0x1c, 0x24, 0x30);

/// Two axes and the layers drawn between them, first to last.
#[derive(Debug, Clone)]
pub struct Chart {
    pub(super) title: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) layers: Vec<Layer>,
}

/// A shape, with its name in the legend. An empty name stays out of the legend.
#[derive(Debug, Clone)]
pub(super) struct Layer {
    pub(super) name: String,
    pub(super) color: RGBColor,
    pub(super) shape: Shape,
}

#[derive(Debug, Clone)]
pub(super) enum Shape {
    Line(Vec<(f64, f64)>),
    Dots(Vec<(f64, f64)>),
    Band(Vec<[f64; 3]>),
    Bars(Vec<[f64; 4]>),
    Rule([(f64, f64); 2]),
}

impl Chart {
    /// A chart with no layers yet.
    pub fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, layers: Vec::new() }
    }

    /// Points (x, y) in order of x, joined. A NaN leaves a gap.
    pub fn line(self, name: &str, color: RGBColor, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(name, color, Shape::Line(points.into_iter().collect()))
    }

    /// Points (x, y) in order of x, each by itself. Of many, the lowest and highest in each column are drawn.
    pub fn dots(self, name: &str, color: RGBColor, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(name, color, Shape::Dots(points.into_iter().collect()))
    }

    /// The pale area through [x, low, high], in order of x.
    pub fn band(self, name: &str, color: RGBColor, spans: impl IntoIterator<Item = [f64; 3]>) -> Self {
        self.with(name, color, Shape::Band(spans.into_iter().filter(|span| all_finite(span)).collect()))
    }

    /// Rectangles [left, right, foot, top].
    pub fn bars(self, name: &str, color: RGBColor, bars: impl IntoIterator<Item = [f64; 4]>) -> Self {
        let visible = bars.into_iter().filter(|bar| all_finite(bar) && bar[2] != bar[3]);
        self.with(name, color, Shape::Bars(visible.collect()))
    }

    /// A dashed upright line.
    pub fn rule_at_x(self, name: &str, color: RGBColor, x: f64) -> Self {
        let ends = [(x, self.y.low), (x, self.y.high)];
        self.with(name, color, Shape::Rule(ends))
    }

    /// A dashed level line.
    pub fn rule_at_y(self, name: &str, color: RGBColor, y: f64) -> Self {
        let ends = [(self.x.low, y), (self.x.high, y)];
        self.with(name, color, Shape::Rule(ends))
    }

    fn with(mut self, name: &str, color: RGBColor, shape: Shape) -> Self {
        self.layers.push(Layer { name: name.into(), color, shape });
        self
    }
}

fn all_finite(numbers: &[f64]) -> bool {
    numbers.iter().all(|x| x.is_finite())
}
