//! How often a fit's rank, verdict and standard errors are right.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../crates/waring-numeric/tests/fits/common.rs"]
mod common;
#[path = "../../crates/waring-numeric/tests/fits/trials.rs"]
mod trials;

use serde_json::{Value, json};
use trials::{Family, Row};

const TRIALS: u64 = 50;

pub(crate) struct Fits {
    pub(crate) table: String,
    pub(crate) record: Value,
    /// The figures that miss their targets.
    pub(crate) missed: Vec<String>,
}

pub(crate) fn measure() -> Fits {
    eprintln!("fits under noise");
    let (rows, figures) = trials::sweep(TRIALS, usize::MAX);
    let mut table = format!(
        "\nFits: of {TRIALS} trials at each level of noise, those with too few terms, the right number and too many.\n\n\
         | data | terms | noise | few/right/many |\n|---|---|---|---|\n"
    );
    table.extend(rows.iter().map(line));
    table += "\n| figure | measured | target |\n|---|---|---|\n";
    let mut record = json!({});
    let mut missed = Vec::new();
    for (figure, share) in figures {
        let (name, least, most) = figure.target();
        table +=
            &format!("| {name} | {} | {} to {} |\n", percent(share), percent(least), percent(most));
        record[name] = json!(share);
        if !(least..=most).contains(&share) {
            missed.push(format!("fits: {name}"));
        }
    }
    Fits { table, record, missed }
}

fn line(Row { family, terms, cells }: &Row) -> String {
    let data = match family {
        Family::Tensor(order, n) => format!("order {order} in {n} variables"),
        Family::Tones(count) => format!("{count} complex samples"),
        Family::Cosines(count) => format!("{count} real samples, cosines"),
        Family::Decays(count) => format!("{count} real samples, decays"),
        Family::Sample(points, n) => format!("third moment of {points} points in {n} variables"),
    };
    let levels: Vec<String> = family.levels().iter().map(|&level| percent(level)).collect();
    let noise = if *terms == 0 { "alone".into() } else { levels.join(", ") };
    let cell = |[few, right, many]: &[usize; 3]| format!("{few}/{right}/{many}");
    let cells: Vec<String> = cells.iter().map(cell).collect();
    format!("| {data} | {terms} | {noise} | {} |\n", cells.join(", "))
}

fn percent(share: f64) -> String {
    format!("{}%", (1000.0 * share).round() / 10.0)
}
