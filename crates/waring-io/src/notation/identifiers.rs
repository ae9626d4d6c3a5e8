//! Names that a system takes for variables.

use std::collections::HashSet;

use super::dialects::Names;
use super::latex::in_ascii;
use super::system::System;

/// What every program assigns.
const TOTAL: &str = "total";

/// Gives out names, no two of which clash.
pub(crate) struct Identifiers {
    rules: &'static Names,
    reserved: HashSet<&'static str>,
    /// The names so far, and the stems of those with an index.
    taken: HashSet<String>,
}

impl Identifiers {
    /// With a name for each of these, which is the same wherever the system allows that.
    pub(crate) fn new(system: System, wanted: &[String]) -> (Self, Vec<String>) {
        let rules = &system.dialect().names;
        let words = rules.reserved.iter().flat_map(|list| list.split_whitespace());
        let mut this = Self { rules, reserved: words.chain([TOTAL]).collect(), taken: [].into() };
        let bare: HashSet<&str> = wanted.iter().map(String::as_str).collect();
        let stems: Vec<Option<&str>> = wanted.iter().map(|name| this.stem(name, &bare)).collect();
        this.taken.extend(stems.iter().flatten().map(|&stem| stem.into()));
        let mut names = Vec::new();
        for (name, stem) in wanted.iter().zip(stems) {
            names.push(if stem.is_some() { name.clone() } else { this.fresh(name) });
        }
        (this, names)
    }

    /// A new name: the letters and digits of this one, after as many `v` as it takes.
    pub(crate) fn fresh(&mut self, like: &str) -> String {
        let mut name = in_ascii(like);
        while !self.is_word(&name) || self.taken.contains(&name) {
            name.insert(0, 'v');
        }
        self.taken.insert(name.clone());
        name
    }

    /// The word that a name of this system starts with.
    pub(crate) fn word<'a>(&self, name: &'a str) -> &'a str {
        let is_index = |c: char| !self.is_in_word(c);
        &name[..name.find(is_index).unwrap_or(name.len())]
    }

    fn is_in_word(&self, c: char) -> bool {
        c.is_ascii_alphanumeric() || c == '_' && self.rules.has_underscores
    }

    /// The word that a name takes up, if the system can spell it. That of an indexed name must be no variable itself.
    fn stem<'a>(&self, name: &'a str, variables: &HashSet<&str>) -> Option<&'a str> {
        if self.is_word(name) {
            return Some(name);
        }
        let (stem, index) = name.split_at(self.word(name).len());
        // Any other digits could give two names one meaning.
        let is_plain = |digits: &str| digits.parse::<u16>().is_ok_and(|k| k.to_string() == digits);
        let mut numbers = index.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        let is_index = self.rules.indices.contains(&&*shape(index)) && numbers.all(is_plain);
        (is_index && !index.contains('#') && self.is_word(stem) && !variables.contains(stem))
            .then_some(stem)
    }

    fn is_word(&self, name: &str) -> bool {
        let is_spelled =
            name.starts_with(|c: char| c.is_ascii_alphabetic()) && self.word(name) == name;
        let is_capitalised =
            matches!(name.as_bytes(), [b'A'..=b'Z', second, ..] if second.is_ascii_alphabetic());
        let is_listed = self.reserved.contains(name) || self.reserved.contains(&*shape(name));
        is_spelled && !is_listed && !(is_capitalised && self.rules.reserves_capitals)
    }
}

/// The text with `#` for each number.
fn shape(text: &str) -> String {
    let mut shape = String::new();
    for c in text.chars() {
        if !c.is_ascii_digit() {
            shape.push(c);
        } else if !shape.ends_with('#') {
            shape.push('#');
        }
    }
    shape
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_kept_unless_it_is_reserved_or_cannot_be_spelled() {
        let wanted = "price x_1 y[1] y[01] z(2) E I gamma α alpha total vtotal w w[1]";
        let expected = [
            (System::Pari, "price x_1 y1 y01 z2 E vI vgamma valpha alpha vvtotal vtotal w w1"),
            (System::Maxima, "price x_1 y[1] y01 z2 E I gamma valpha alpha vvtotal vtotal w w1"),
            (System::Singular, "price x_1 y1 y01 z(2) E vI gamma valpha alpha vvtotal vtotal w w1"),
            (
                System::Mathematica,
                "price x1 y[1] y01 z2 vE vI gamma valpha alpha vvtotal vtotal w w1",
            ),
        ];
        let wanted: Vec<String> = wanted.split(' ').map(String::from).collect();
        for (system, names) in expected {
            assert_eq!(Identifiers::new(system, &wanted).1.join(" "), names);
        }
    }
}
