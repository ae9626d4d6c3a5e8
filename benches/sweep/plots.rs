//! Log-log plots, as SVG.

use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::claims::{Axis, Quantity};
use crate::error_rates::{KINDS, Rate};
use crate::measure::Algorithm;
use crate::{Result, Series};

/// One for each algorithm, from Okabe and Ito's palette for colour-blind readers, and two of Tol's.
const COLOURS: [RGBColor; 9] = [
    RGBColor(86, 180, 233),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(204, 121, 167),
    RGBColor(213, 94, 0),
    RGBColor(0, 0, 0),
    RGBColor(136, 34, 85),
    RGBColor(153, 153, 51),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

struct Curve {
    algorithm: Algorithm,
    points: Vec<(f64, f64)>,
    is_bound: bool,
}

pub(crate) fn sweep(path: &Path, axis: Axis, all: &[Series]) -> Result {
    let root = SVGBackend::new(path, (1080, 600)).into_drawing_area();
    root.fill(&WHITE)?;
    let (areas, shown) =
        (root.split_evenly((2, 3)), || all.iter().filter(|series| series.axis == axis));
    for (area, quantity) in areas.iter().zip(Quantity::ALL) {
        let curve = |series: &Series| Curve {
            algorithm: series.algorithm,
            points: series.curve(quantity),
            is_bound: false,
        };
        panel(area, quantity.name(), axis.name(), &shown().map(curve).collect::<Vec<_>>())?;
    }
    legend(&areas[5], shown().map(|series| series.algorithm))?;
    Ok(root.present()?)
}

pub(crate) fn error_rates(path: &Path, rates: &[Rate]) -> Result {
    let root = SVGBackend::new(path, (900, 600)).into_drawing_area();
    root.fill(&WHITE)?;
    let areas = root.split_evenly((2, 2));
    let algorithms =
        || Algorithm::ALL.into_iter().filter(|&a| rates.iter().any(|rate| rate.algorithm == a));
    for (area, kind) in areas.iter().zip(KINDS) {
        let curve = |(algorithm, is_bound): (Algorithm, bool)| {
            let chosen =
                rates.iter().filter(|rate| (rate.algorithm, rate.kind) == (algorithm, kind));
            let points = chosen
                .map(|rate| (rate.size.into(), if is_bound { rate.bound } else { rate.rate }));
            Curve { algorithm, points: points.filter(|(_, y)| *y > 0.0).collect(), is_bound }
        };
        let curves: Vec<_> =
            algorithms().flat_map(|a| [(a, true), (a, false)]).map(curve).collect();
        panel(area, kind, "size of S (dashed: the bound)", &curves)?;
    }
    legend(&areas[3], algorithms())?;
    Ok(root.present()?)
}

fn panel(area: &Area, title: &str, x_name: &str, curves: &[Curve]) -> Result {
    let range = |coordinate: fn(&(f64, f64)) -> f64, margin: f64| {
        let values = || curves.iter().flat_map(|curve| &curve.points).map(coordinate);
        values().reduce(f64::min).unwrap_or(1.0) / margin
            ..values().reduce(f64::max).unwrap_or(1.0) * margin
    };
    let mut chart = ChartBuilder::on(area)
        .caption(title, ("sans-serif", 18))
        .margin(10)
        .x_label_area_size(36)
        .y_label_area_size(44)
        .build_cartesian_2d(
            range(|p| p.0, 1.1).log_scale().base(2.0),
            range(|p| p.1, 2.0).log_scale(),
        )?;
    let (x_label, y_label) = (|x: &f64| format!("{x:.0}"), |y: &f64| format!("{y:.0e}"));
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_desc(x_name)
        .x_label_formatter(&x_label)
        .y_label_formatter(&y_label)
        .draw()?;
    for Curve { algorithm, points, is_bound } in curves {
        let colour = COLOURS[*algorithm as usize];
        if *is_bound {
            chart.draw_series(DashedLineSeries::new(points.clone(), 8, 6, colour.into()))?;
        } else {
            chart.draw_series(
                LineSeries::new(points.clone(), colour.filled().stroke_width(2)).point_size(2),
            )?;
        }
    }
    Ok(())
}

fn legend(area: &Area, algorithms: impl Iterator<Item = Algorithm>) -> Result {
    for (algorithm, y) in algorithms.zip((60..).step_by(26)) {
        area.draw(&PathElement::new(
            [(70, y + 6), (110, y + 6)],
            COLOURS[algorithm as usize].stroke_width(3),
        ))?;
        area.draw(&Text::new(algorithm.name(), (120, y), ("sans-serif", 17)))?;
    }
    Ok(())
}
