//! Names in LaTeX. Nothing in a name may act as a command, apart from a Greek letter.

use std::collections::HashSet;

/// Each entry is a letter, then the name of its command.
const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu \
    νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
    ΣSigma ΦPhi ΨPsi ΩOmega";

/// A letter with an index gets a subscript, unless that would confuse two names. Any other name
/// is set as text.
pub(super) fn names(names: &[String]) -> Vec<String> {
    let short: Vec<String> =
        names.iter().map(|name| as_symbol(name).unwrap_or_else(|| as_text(name))).collect();
    let distinct = short.iter().collect::<HashSet<_>>().len() == names.len();
    if distinct { short } else { names.iter().map(|name| as_text(name)).collect() }
}

/// A name that is a letter, then perhaps an index, then perhaps primes.
fn as_symbol(name: &str) -> Option<String> {
    let bare = name.trim_end_matches('\'');
    let primes = &name[bare.len()..];
    let (mut symbol, rest) = split_letter(bare)?;
    if !rest.is_empty() {
        symbol += &format!("_{{{}}}", subscript(rest)?);
    }
    // With primes inside braces, a power can follow.
    Some(if primes.is_empty() { symbol } else { format!("{{{symbol}{primes}}}") })
}

/// The Greek or Latin letter that a name starts with, in LaTeX, and the rest of the name.
fn split_letter(name: &str) -> Option<(String, &str)> {
    for entry in GREEK.split(' ') {
        let (letter, command) = entry.split_at('α'.len_utf8());
        let command = format!(r"\{command}");
        if let Some(rest) = name.strip_prefix(letter).or(name.strip_prefix(&command)) {
            return Some((command, rest));
        }
    }
    let rest = name.strip_prefix(|c: char| c.is_ascii_alphabetic())?;
    Some((name[..1].into(), rest))
}

/// What follows the letter, if it is an index. Letters count only after an underscore.
fn subscript(rest: &str) -> Option<String> {
    let bare = rest.trim_matches(['_', '[', ']', '(', ')', '{', '}']);
    let index: String = bare.chars().map(plain_digit).collect();
    let allowed = |c: char| {
        c.is_ascii_digit() || c == ',' || c.is_ascii_alphabetic() && rest.starts_with('_')
    };
    if !index.is_empty() && index.chars().all(allowed) { Some(index) } else { None }
}

/// The ASCII letters and digits of a name, with Greek letters spelled out.
pub(super) fn in_ascii(name: &str) -> String {
    let mut spelled = String::new();
    for c in name.chars().map(plain_digit) {
        if c.is_ascii_alphanumeric() {
            spelled.push(c);
        } else {
            spelled.extend(GREEK.split(' ').filter_map(|entry| entry.strip_prefix(c)));
        }
    }
    spelled
}

/// The ordinary digit for a subscript one, and any other character as it is.
fn plain_digit(c: char) -> char {
    match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c,
    }
}

fn as_text(name: &str) -> String {
    let escape = |c: char| match c {
        '_' | '$' | '#' | '%' | '&' | '{' | '}' => format!(r"\{c}"),
        '\\' | '^' | '~' => format!(r"\char{} ", c as u32),
        _ => c.into(),
    };
    format!(r"\texttt{{{}}}", name.chars().map(escape).collect::<String>())
}
