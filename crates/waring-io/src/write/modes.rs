//! The modes of a signal as tables, each number rounded to its error.

use super::columns::aligned;
use super::comments::work;
use crate::modes::{Estimate, Mode, Modes};
use crate::notation::{Notation, Style, rounded_text};
use crate::report::Finding;

/// A rate within so many standard errors of 0 gives only a bound on the lifetime.
const UNSURE: f64 = 2.0;

/// The tables, and then comments.
pub fn modes(modes: &Modes, style: Style) -> String {
    let notation = Notation::from(style);
    let mut lines = Vec::new();
    for table in [of_modes(modes), of_channels(modes), of_baselines(modes)] {
        if table.len() > 1 {
            lines.extend((!lines.is_empty()).then(String::new));
            lines.extend(if notation == Notation::Latex {
                in_latex(&table)
            } else {
                in_text(&table)
            });
        }
    }
    let mark = notation.pick("#", "%");
    let comments = [summary(modes), modes.stats.as_ref().map(work).unwrap_or_default()].join("\n");
    lines.extend(comments.lines().map(|line| format!("{mark} {line}")));
    lines.join("\n") + "\n"
}

type Table = Vec<Vec<String>>;

fn of_modes(modes: &Modes) -> Table {
    let unit =
        modes.time_name.trim_end_matches([')', ']']).split_once(['(', '[']).map(|(_, unit)| unit);
    let heading =
        |name: &str, per: &str| unit.map_or(name.into(), |unit| format!("{name} ({per}{unit})"));
    let mut headings = vec![
        "mode".into(),
        heading("rate", "1/"),
        heading("lifetime", ""),
        heading("frequency", "1/"),
    ];
    let is_single = modes.channels.len() == 1;
    if is_single {
        headings.extend(["amplitude".into(), "phase".into()]);
    }
    let mut rows = vec![headings];
    for (mode, label) in modes.modes.iter().zip(labels(modes)) {
        let mut row = vec![label, text(mode.rate), lifetime(mode.rate), text(mode.frequency)];
        if mode.is_lone {
            row[1..3].fill("unknown".into());
        }
        if is_single {
            row.extend([text(mode.amplitudes[0]), text(mode.phases[0])]);
        }
        rows.push(row);
    }
    rows
}

fn of_channels(modes: &Modes) -> Table {
    let mut rows = vec![["mode", "channel", "amplitude", "phase"].map(String::from).to_vec()];
    for (mode, label) in modes.modes.iter().zip(labels(modes)).filter(|_| modes.channels.len() > 1)
    {
        for (c, name) in modes.channels.iter().enumerate() {
            rows.push(vec![
                label.clone(),
                name.clone(),
                text(mode.amplitudes[c]),
                text(mode.phases[c]),
            ]);
        }
    }
    rows
}

fn of_baselines(modes: &Modes) -> Table {
    let powers = modes.baselines.first().map_or(0, Vec::len);
    let heading = |power| if power == 0 { "constant".into() } else { times_power(modes, power) };
    let mut rows = vec![["baseline".into()].into_iter().chain((0..powers).map(heading)).collect()];
    let mut push = |name: String, baseline: &[Estimate]| {
        rows.push([name].into_iter().chain(baseline.iter().copied().map(text)).collect());
    };
    for (c, name) in modes.channels.iter().enumerate().filter(|_| powers > 0) {
        if modes.is_complex {
            push(format!("{name}, real"), &modes.baselines[c]);
            push(format!("{name}, imaginary"), &modes.imaginary_baselines[c]);
        } else {
            push(name.clone(), &modes.baselines[c]);
        }
    }
    rows
}

/// The number of each mode. A further power has that of the mode before it.
fn labels(modes: &Modes) -> impl Iterator<Item = String> {
    let mut number = 0;
    modes.modes.iter().map(move |&Mode { power, .. }| {
        number += usize::from(power == 0);
        if power == 0 {
            format!("{number}")
        } else {
            format!("{number} {}", times_power(modes, power))
        }
    })
}

fn time(modes: &Modes) -> &'static str {
    if modes.origin == 0.0 { "t" } else { "s" }
}

fn times_power(modes: &Modes, power: usize) -> String {
    if power == 1 {
        format!("times {}", time(modes))
    } else {
        format!("times {}^{power}", time(modes))
    }
}

fn text(Estimate { value, error }: Estimate) -> String {
    match error {
        Some(error) if error > 0.0 => {
            format!("{} ± {}", rounded_text(value, error), rounded_text(error, error))
        }
        _ if value == 0.0 => "0".into(),
        _ => format!("{value:?}"),
    }
}

fn lifetime(rate: Estimate) -> String {
    match rate.error {
        Some(error) if rate.value.abs() < UNSURE * error => {
            let least = (rate.value.abs() + UNSURE * error).recip();
            format!("over {}", rounded_text(least, least))
        }
        _ if !rate.value.recip().is_finite() => "infinite".into(),
        error => text(Estimate {
            value: rate.value.recip(),
            error: error.map(|e| e / rate.value / rate.value),
        }),
    }
}

fn summary(modes: &Modes) -> String {
    let t = time(modes);
    let mut lines = Vec::new();
    if !modes.modes.is_empty() {
        let angle = format!("2*pi*frequency*{t} + phase");
        let wave =
            if modes.is_complex { format!("exp(i*({angle}))") } else { format!("cos({angle})") };
        lines.push(format!("A mode is amplitude*exp(-rate*{t})*{wave}."));
    }
    if modes.origin != 0.0 {
        lines.push(format!("s is the time since {:?}.", modes.origin));
    }
    let noise =
        modes.noise.map_or(String::new(), |noise| format!(", noise {noise:.2e} in a value"));
    lines.push(format!("Relative residual {:.2e}{noise}.", modes.residual));
    lines.push(verdict(modes).into());
    let remarks = [
        (
            modes.modes.iter().any(|mode| mode.is_lone),
            "A mode shows in the first or the last sample alone. If that is an outlier, leave it out.",
        ),
        (
            modes.modes.iter().any(|mode| mode.power > 0),
            "Modes merge: the data cannot tell their rates apart. They are given as one mode, times a polynomial.",
        ),
        (
            modes.has_longer_baseline,
            "A mode merges with the baseline: the data cannot tell its rate from 0. It is given as a further power.",
        ),
        (
            modes.has_unequal_channels,
            "The channels differ in their noise, so each was weighted by its own.",
        ),
        (
            modes.has_uneven_noise,
            "The noise is larger where the values are, so they were weighted. A sigma makes the weights equal.",
        ),
    ];
    lines.extend(remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark.into()));
    lines.join("\n")
}

fn verdict(modes: &Modes) -> &'static str {
    match (modes.fit, modes.finding) {
        ("good", _) => "The fit is good.",
        (_, Finding::Alias) => {
            "The fit is degenerate: a whole cycle more or less in the gaps fits as well, so a frequency may be off by far more than its error."
        }
        ("degenerate", _) => "The fit is degenerate: the data does not hold each mode in place.",
        (_, Finding::Tolerance) => {
            "The fit is poor: no sum of modes was found within the tolerance."
        }
        (_, Finding::NoTerm) => "The fit is poor: no mode stands out from noise.",
        (_, Finding::IdleTerm) => {
            "The fit is poor: its last mode does not stand out from what is left."
        }
        (_, Finding::FurtherTerm) => {
            "The fit is poor: a further mode stands out from what is left."
        }
        (_, Finding::Limit) => {
            "The fit is poor: the search for further modes stopped at its limit."
        }
        _ => {
            "The fit is poor: what is left does not look like noise. It may need a baseline, or other sigmas."
        }
    }
}

fn in_text(table: &Table) -> Vec<String> {
    aligned(table).iter().map(|line| line.trim_start().into()).collect()
}

fn in_latex(table: &Table) -> Vec<String> {
    let escaped = |c: char| match c {
        '±' => r"$\pm$".into(),
        '\\' | '^' | '~' | '<' | '>' | '|' | '"' => format!(r"\symbol{{{}}}", c as u32),
        '{' | '}' | '$' | '&' | '#' | '_' | '%' => format!(r"\{c}"),
        _ => c.to_string(),
    };
    let cell =
        |cell: &String| format!(r"\mbox{{{}}}", cell.chars().map(escaped).collect::<String>());
    let mut lines = vec![format!(r"\begin{{array}}{{{}}}", "l".repeat(table[0].len()))];
    lines.extend(
        table.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(" & ") + r" \\"),
    );
    lines.push(r"\end{array}".into());
    lines
}
