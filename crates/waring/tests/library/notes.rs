//! Notes are values, and advise only what can be followed.

use waring::{Note, Options, Polynomial, ReadOptions, Remedy};

#[test]
fn a_note_carries_its_remedy_and_names_no_command() {
    let moments = Polynomial::read("1, 0, 0.5, 0, 3", &ReadOptions::new().moments(true)).unwrap();
    for (f, remedies) in [
        ("x*y*z + 0.5*x^3".parse().unwrap(), [Remedy::Fit, Remedy::RankOrSplit]),
        (moments, [Remedy::Fit, Remedy::Rank]),
    ] {
        let result = waring::decompose(&f, &Options::new()).unwrap();
        assert!(result.remarks().iter().map(Note::remedy).eq(remedies.map(Some)));
        assert!(result.remarks().iter().map(Note::to_string).eq(result.notes().iter().cloned()));
        assert!(result.notes().iter().all(|note| !note.contains("waring") && !note.contains("--")));
    }
}

#[cfg(feature = "approximate")]
#[test]
fn a_fit_is_advised_only_within_its_limits() {
    const OPEN: &str = "x^3*y + y^3*z + sqrt(2)*z^3*x";
    for (text, digits, is_advised) in [
        (OPEN, 20, true),
        (OPEN, 10_000, false),
        ("x^29*y + y^29*z + z^29*x", 20, false),
        // The whole has too many monomials, and its summand has not.
        (&format!("{OPEN} + a^4 + b^4 + c^4 + d^4 + e^4 + f^4"), 20, true),
    ] {
        let result = waring::rank(&text.parse().unwrap(), &Options::new().digits(digits)).unwrap();
        assert_eq!(result.rank(), None);
        assert_eq!(result.remarks().contains(&Note::FitMayHelp), is_advised, "{text}");
    }
}
