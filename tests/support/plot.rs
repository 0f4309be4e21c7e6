//! Line plots with a logarithmic y axis, for the documentation.

use super::native::source;
use plotters::prelude::*;

pub struct Panel {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    /// Each line's name and points. Points that are not positive are left out.
    pub series: Vec<(String, Vec<(f64, f64)>)>,
}

/// From Okabe and Ito's palette, which the colour-blind can tell apart.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

/// Writes `docs/plots/<name>.svg`. The first panel carries the legend.
pub fn draw(name: &str, columns: usize, panels: &[Panel]) {
    let (path, rows) = (source(&format!("docs/plots/{name}.svg")), panels.len().div_ceil(columns));
    let height = if panels.len() == 1 { 440 } else { 270 * rows as u32 };
    let page = SVGBackend::new(&path, (990, height)).into_drawing_area();
    page.fill(&WHITE).expect("drawn");
    for (index, (area, panel)) in page.split_evenly((rows, columns)).iter().zip(panels).enumerate()
    {
        let visible = |points: &Vec<(f64, f64)>| -> Vec<(f64, f64)> {
            points.iter().copied().filter(|it| it.1 > 0.0).collect()
        };
        let all: Vec<(f64, f64)> =
            panel.series.iter().flat_map(|(_, points)| visible(points)).collect();
        let span = |of: fn(&(f64, f64)) -> f64| {
            (
                all.iter().map(of).fold(f64::MAX, f64::min),
                all.iter().map(of).fold(f64::MIN, f64::max),
            )
        };
        let ((left, right), (low, high)) = (span(|it| it.0), span(|it| it.1));
        let decades = 10_f64.powf(low.log10().floor())..10_f64.powf(high.log10().ceil());
        let mut chart = ChartBuilder::on(area)
            .caption(&panel.title, ("sans-serif", 18))
            .margin(10)
            .x_label_area_size(38)
            .y_label_area_size(58)
            .build_cartesian_2d(left..right, decades.log_scale())
            .expect("drawn");
        chart
            .configure_mesh()
            .max_light_lines(0)
            .x_labels(8)
            .y_labels(7)
            .x_label_formatter(&|x| format!("{x}"))
            .y_label_formatter(&|y| {
                if (0.99..1e4).contains(y) { format!("{y:.0}") } else { format!("{y:.0e}") }
            })
            .label_style(("sans-serif", 14))
            .x_desc(&panel.x_label)
            .y_desc(&panel.y_label)
            .draw()
            .expect("drawn");
        for ((name, points), colour) in panel.series.iter().zip(COLOURS) {
            let line = chart
                .draw_series(LineSeries::new(visible(points), colour.stroke_width(2)).point_size(2))
                .expect("drawn");
            line.label(name).legend(move |(x, y)| {
                PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2))
            });
        }
        if index == 0 {
            let mut legend = chart.configure_series_labels();
            legend
                .position(SeriesLabelPosition::UpperLeft)
                .label_font(("sans-serif", 14))
                .background_style(WHITE.mix(0.8))
                .draw()
                .expect("drawn");
        }
    }
    page.present().expect("written");
}
