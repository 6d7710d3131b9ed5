//! Drawing charts with plotters.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::layers::{Layer, Shape};
use super::{Axis, Chart, GREY, INK, thin};

/// Plotters places things on whole units, so a pixel is two of them.
const SCALE: i32 = 2;

const FONT: &str = "Helvetica, Arial, sans-serif";
const GRID: RGBColor = RGBColor(0xe7, 0xea, 0xee);
const LABEL: RGBColor = RGBColor(0x4d, 0x58, 0x66);

/// The opacity of a band.
const PALE: f64 = 0.2;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Plot<'a> = DrawingArea<SVGBackend<'a>, Cartesian2d<Axis, Axis>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// The `charts` in rows of `columns`, each `width` by `height` pixels, as one SVG element.
pub fn svg(charts: &[Chart], columns: usize, (width, height): (u32, u32)) -> String {
    let rows = charts.len().div_ceil(columns).max(1);
    let (width, height) = (width * columns as u32, height * rows as u32);
    let units = (width * SCALE as u32, height * SCALE as u32);
    let mut drawing = String::new();
    {
        let root = SVGBackend::with_string(&mut drawing, units).into_drawing_area();
        root.fill(&WHITE)
            .and_then(|()| root.split_evenly((rows, columns)).iter().zip(charts).try_for_each(draw))
            .and_then(|()| root.present())
            .expect("drawing into a string cannot fail");
    }
    // Plotters' own opening tag would show a unit as a pixel, and has no name for screen readers.
    let body = drawing.split_once('>').map_or("</svg>", |(_, body)| body);
    let titles = charts.iter().map(|chart| &*chart.title).collect::<Vec<_>>().join("; ");
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {} {}" role="img" aria-label="{}" stroke-linejoin="round">{body}"#,
        units.0,
        units.1,
        titles.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;"),
    )
}

fn draw((area, chart): (&Area, &Chart)) -> Drawn {
    area.draw_text(&chart.title, &font(13.5, FontStyle::Bold, INK), at(8, 8))?;
    legend(area, &chart.layers)?;
    let widest = chart.y.ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0) as i32;
    // A chart with a neighbour keeps the room for a legend, so that their frames line up.
    let is_wide = area.dim_in_pixel().0 > 700 * SCALE as u32;
    let top = if is_wide && chart.layers.iter().all(|layer| layer.name.is_empty()) { 34 } else { 50 };
    let mut frame = ChartBuilder::on(area)
        .margin_top(top * SCALE)
        .margin_right(24 * SCALE)
        .margin_left(8 * SCALE)
        .margin_bottom(8 * SCALE)
        .x_label_area_size(38 * SCALE)
        .y_label_area_size((28 + 6 * widest.max(4)) * SCALE)
        .build_cartesian_2d(chart.x.clone(), chart.y.clone())?;
    frame
        .configure_mesh()
        .bold_line_style(GRID.stroke_width(2))
        .axis_style(GREY.stroke_width(2))
        .set_all_tick_mark_size(4 * SCALE)
        .label_style(font(11.5, FontStyle::Normal, LABEL))
        .axis_desc_style(font(12.0, FontStyle::Normal, LABEL))
        .x_desc(&chart.x.title)
        .y_desc(&chart.y.title)
        .draw()?;
    chart.layers.iter().try_for_each(|layer| draw_layer(frame.plotting_area(), &chart.x, layer))
}

fn draw_layer(plot: &Plot, x: &Axis, Layer { color, shape, .. }: &Layer) -> Drawn {
    let columns = plot.dim_in_pixel().0 / SCALE as u32;
    match shape {
        Shape::Line(points) => {
            let width = match points.len() {
                ..150 => 4,
                150..600 => 3,
                _ => 2,
            };
            thin::runs(points, x, columns).into_iter().try_for_each(|run| match run[..] {
                [alone] => plot.draw(&Circle::new(alone, width + 1, color.filled())),
                _ => plot.draw(&PathElement::new(run, color.stroke_width(width))),
            })
        }
        Shape::Dots(points) => {
            let points = thin::runs(points, x, columns).concat();
            let radius = if points.len() < 200 { 4 } else { 2 };
            points.into_iter().try_for_each(|point| plot.draw(&Circle::new(point, radius, color.filled())))
        }
        Shape::Band(spans) => {
            let (feet, tops) = (spans.iter().map(|s| (s[0], s[1])), spans.iter().map(|s| (s[0], s[2])));
            plot.draw(&Polygon::new(feet.chain(tops.rev()).collect::<Vec<_>>(), color.mix(PALE)))
        }
        Shape::Bars(bars) => bars.iter().try_for_each(|&[left, right, foot, top]| {
            plot.draw(&Rectangle::new([(left, foot), (right, top)], color.filled()))
        }),
        Shape::Rule(ends) => plot.draw(&DashedPathElement::new(*ends, 10, 7, color.stroke_width(3))),
    }
}

/// One row of keys under the title.
fn legend(area: &Area, layers: &[Layer]) -> Drawn {
    let mut x = 8;
    for Layer { name, color, shape } in layers.iter().filter(|layer| !layer.name.is_empty()) {
        let (stroke, block) = ([at(x, 34), at(x + 14, 34)], [at(x, 29), at(x + 14, 39)]);
        match shape {
            Shape::Line(_) => area.draw(&PathElement::new(stroke, color.stroke_width(5))),
            Shape::Dots(_) => area.draw(&Circle::new(at(x + 7, 34), 4, color.filled())),
            Shape::Rule(_) => area.draw(&DashedPathElement::new(stroke, 10, 7, color.stroke_width(3))),
            Shape::Band(_) => area.draw(&Rectangle::new(block, color.mix(PALE).filled())),
            Shape::Bars(_) => area.draw(&Rectangle::new(block, color.filled())),
        }?;
        area.draw_text(name, &font(11.5, FontStyle::Normal, LABEL), at(x + 19, 29))?;
        x += 35 + name.chars().map(letter_width).sum::<i32>();
    }
    Ok(())
}

/// Roughly, in pixels. Only the reader's browser knows the font.
fn letter_width(letter: char) -> i32 {
    match letter {
        'm' | 'w' | 'M' | 'W' | '%' => 10,
        'A'..='Z' => 8,
        ' ' | ',' | '.' | '-' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 4,
        _ => 6,
    }
}

fn at(x: i32, y: i32) -> (i32, i32) {
    (x * SCALE, y * SCALE)
}

fn font(pixels: f64, style: FontStyle, color: RGBColor) -> TextStyle<'static> {
    // Plotters takes the height of a line, which is 1.24 times the font's size.
    FontDesc::new(FontFamily::Name(FONT), pixels * 1.24 * f64::from(SCALE), style).color(&color)
}
