//! The two panels, as SVG. `plotters` escapes every text.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use waring_io::Modes;
use waring_io::read::FloatSignal;
use waring_numeric::Request;
use waring_poly::BoxError;

use super::axis::Axis;

/// From Okabe and Ito's palette for colour-blind readers. There are no more traces than colours.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(90, 90, 90),
];

const SIZE: (u32, u32) = (860, 600);

/// The pixels at which both panels start, and their width.
const LEFT: i32 = 90;
const WIDTH: i32 = 740;

/// A trace with more samples than this is drawn as its range in each column of pixels.
const MOST_DOTS: usize = 2000;

/// Positive numbers whose largest is this many times their median get a logarithmic axis.
const WIDE_RANGE: f64 = 30.0;

/// The characters of a name that are shown.
const LONGEST_NAME: usize = 28;

pub(crate) struct Plot<'a> {
    pub(crate) table: &'a FloatSignal,
    pub(crate) modes: &'a Modes,
    pub(crate) request: &'a Request,
}

/// The real or the imaginary part of a channel.
struct Trace {
    name: String,
    channel: usize,
    part: usize,
    /// Each with its time.
    values: Vec<(f64, f64)>,
    residuals: Vec<(f64, f64)>,
}

struct Panel<'a, 'b> {
    area: &'a DrawingArea<SVGBackend<'b>, Shift>,
    x: Axis,
    y: Axis,
    top: i32,
    height: i32,
}

type Drawn = Result<(), BoxError>;

impl Plot<'_> {
    pub(crate) fn svg(&self) -> Result<String, BoxError> {
        let mut svg = String::new();
        self.draw(&SVGBackend::with_string(&mut svg, SIZE).into_drawing_area())?;
        Ok(svg)
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Drawn {
        let parts = 1 + usize::from(self.modes.is_complex);
        let count = parts * self.table.channels.len();
        let traces: Vec<Trace> =
            (0..count.min(COLOURS.len())).map(|k| self.trace(k / parts, k % parts)).collect();
        let values = || traces.iter().flat_map(|trace| &trace.values).map(|&(_, y)| y);
        let residuals =
            traces.iter().flat_map(|trace| &trace.residuals).flat_map(|&(_, y)| [y, -y]);
        let x = Axis::new(self.table.times.iter().copied(), is_wide(self.table.times.clone()));
        let positive = values().filter(|&y| !(self.request.counts && y == 0.0));
        let y = Axis::new(values(), is_wide(positive.collect()));
        let above = Panel { area, x, y, top: 62, height: 340 };
        let below = Panel { area, x, y: Axis::new(residuals, false), top: 418, height: 125 };

        area.fill(&WHITE)?;
        let is_scaled = self.sigma(0, 0, 1.0).is_some();
        above.frame(if count == 1 { &traces[0].name } else { "value" }, 8)?;
        below.frame(if is_scaled { "residual / sigma" } else { "residual" }, 4)?;
        below.label_times(if self.table.time_name.is_empty() {
            "t"
        } else {
            &self.table.time_name
        })?;
        for (trace, colour) in traces.iter().zip(COLOURS) {
            above.samples(&trace.values, colour)?;
            below.samples(&trace.residuals, colour)?;
        }
        for (trace, colour) in traces.iter().zip(COLOURS) {
            let is_covered = count == 1 || trace.values.len() > MOST_DOTS;
            above.curve(self.fit(trace, x), if is_covered { BLACK } else { colour })?;
        }

        let modes = self.modes.modes.iter().filter(|mode| mode.power == 0).count();
        let mut title = format!(
            "{modes} mode{}, and the fit is {}",
            if modes == 1 { "" } else { "s" },
            self.modes.fit
        );
        if count > traces.len() {
            title += &format!(". The first {} of {count} traces are shown", traces.len());
        }
        area.draw(&Text::new(title, (LEFT, 8), font(17)))?;
        for (k, (trace, colour)) in (0..).zip(traces.iter().zip(COLOURS)).filter(|_| count > 1) {
            let place = (LEFT + k % 4 * WIDTH / 4, 30 + k / 4 * 15);
            area.draw(&Text::new(shortened(&trace.name), place, font(14).color(&colour)))?;
        }
        Ok(area.present()?)
    }

    fn trace(&self, channel: usize, part: usize) -> Trace {
        let mut name = self.table.channels[channel].name.clone();
        if self.modes.is_complex {
            name = format!("{} {name}", ["Re", "Im"][part]);
        }
        let mut trace = Trace { name, channel, part, values: vec![], residuals: vec![] };
        for (k, (&time, value)) in
            self.table.times.iter().zip(&self.table.channels[channel].values).enumerate()
        {
            if !value[part].is_nan() {
                let fitted = self.modes.at(channel, time)[part];
                let sigma = self.sigma(channel, k, fitted).unwrap_or(1.0);
                trace.values.push((time, value[part]));
                trace.residuals.push((time, (value[part] - fitted) / sigma));
            }
        }
        trace
    }

    /// That of a sample, if it is known.
    fn sigma(&self, channel: usize, k: usize, fitted: f64) -> Option<f64> {
        let listed = self.table.channels[channel].sigmas.as_ref().map(|sigmas| sigmas[k]);
        let of_count = self.request.counts.then(|| fitted.max(1.0).sqrt());
        listed.or(self.request.options.sigma).or(of_count)
    }

    /// The fit at the times of the samples, and at several for each pixel between them.
    fn fit(&self, trace: &Trace, x: Axis) -> impl Iterator<Item = (f64, f64)> {
        let times = trace.values.iter().map(|&(time, _)| time);
        let first = times.clone().fold(f64::INFINITY, f64::min);
        let last = times.clone().fold(f64::NEG_INFINITY, f64::max);
        let between = (0..8 * WIDTH).map(|k| x.number(f64::from(k) / f64::from(8 * WIDTH)));
        let mut times: Vec<f64> =
            times.chain(between.filter(|time| (first..last).contains(time))).collect();
        times.sort_by(f64::total_cmp);
        times.into_iter().map(|time| (time, self.modes.at(trace.channel, time)[trace.part]))
    }
}

impl Panel<'_, '_> {
    fn pixel(&self, x: f64, y: f64) -> (i32, i32) {
        let up = (y * f64::from(self.height)).round() as i32;
        (LEFT + (x * f64::from(WIDTH)).round() as i32, self.top + self.height - up)
    }

    /// The pixel of a point, which is at the edge if that is not in the panel.
    fn locate(&self, (time, value): (f64, f64)) -> (i32, i32) {
        let inside = |place: f64| if place.is_nan() { 0.0 } else { place.clamp(0.0, 1.0) };
        self.pixel(inside(self.x.place(time)), inside(self.y.place(value)))
    }

    fn frame(&self, name: &str, ticks: usize) -> Drawn {
        let rule =
            |from, to| self.area.draw(&PathElement::new([from, to], RGBColor(225, 225, 225)));
        for (x, _) in self.x.ticks(8) {
            rule(self.pixel(x, 0.0), self.pixel(x, 1.0))?;
        }
        for (y, label) in self.y.ticks(ticks) {
            let (left, row) = self.pixel(0.0, y);
            rule((left, row), self.pixel(1.0, y))?;
            let style = font(14).pos(Pos::new(HPos::Right, VPos::Center));
            self.area.draw(&Text::new(label, (left - 6, row), style))?;
        }
        self.area.draw(&Rectangle::new([self.pixel(0.0, 1.0), self.pixel(1.0, 0.0)], BLACK))?;
        let upright =
            font(16).transform(FontTransform::Rotate270).pos(Pos::new(HPos::Center, VPos::Center));
        Ok(self.area.draw(&Text::new(
            shortened(name),
            (14, self.top + self.height / 2),
            upright,
        ))?)
    }

    fn label_times(&self, name: &str) -> Drawn {
        let below = |text: String, x: f64, drop: i32, size| {
            let (column, row) = self.pixel(x, 0.0);
            let style = font(size).pos(Pos::new(HPos::Center, VPos::Top));
            self.area.draw(&Text::new(text, (column, row + drop), style))
        };
        for (x, label) in self.x.ticks(8) {
            below(label, x, 8, 14)?;
        }
        Ok(below(shortened(name), 0.5, 30, 16)?)
    }

    fn samples(&self, points: &[(f64, f64)], colour: RGBColor) -> Drawn {
        let mut pixels: Vec<(i32, i32)> = points.iter().map(|&point| self.locate(point)).collect();
        if pixels.len() <= MOST_DOTS {
            let radius = if pixels.len() < WIDTH as usize / 8 { 3 } else { 2 };
            for pixel in pixels {
                self.area.draw(&Circle::new(pixel, radius, colour.mix(0.6).filled()))?;
            }
            return Ok(());
        }
        pixels.sort_unstable();
        for column in pixels.chunk_by(|a, b| a.0 == b.0) {
            let (x, low) = column[column.len() - 1];
            self.area
                .draw(&Rectangle::new([column[0], (x + 1, low + 1)], colour.mix(0.6).filled()))?;
        }
        Ok(())
    }

    /// Through the first, the lowest, the highest and the last point in each column of pixels.
    fn curve(&self, points: impl Iterator<Item = (f64, f64)>, colour: RGBColor) -> Drawn {
        let pixels: Vec<(i32, i32)> = points.map(|point| self.locate(point)).collect();
        let mut path = Vec::new();
        for column in pixels.chunk_by(|a, b| a.0 == b.0) {
            let [first, last] = [column[0], column[column.len() - 1]];
            let is_beyond = |pixel: &&(i32, i32)| (pixel.1 - first.1) * (pixel.1 - last.1) > 0;
            let extremes = [column.iter().min(), column.iter().max()];
            path.push(first);
            path.extend(extremes.into_iter().flatten().filter(is_beyond));
            path.push(last);
        }
        path.dedup();
        Ok(self.area.draw(&PathElement::new(path, colour))?)
    }
}

fn is_wide(mut numbers: Vec<f64>) -> bool {
    numbers.sort_by(f64::total_cmp);
    match numbers[..] {
        [least, .., largest] => least > 0.0 && largest > WIDE_RANGE * numbers[numbers.len() / 2],
        _ => false,
    }
}

fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into_font().into()
}

fn shortened(name: &str) -> String {
    let cut = if name.chars().nth(LONGEST_NAME).is_some() { "…" } else { "" };
    name.chars().take(LONGEST_NAME).chain(cut.chars()).collect()
}
