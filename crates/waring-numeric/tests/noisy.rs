//! Ranks, verdicts and standard errors under noise.

mod common;
mod trials;

#[test]
fn a_short_sweep_meets_every_target() {
    let (rows, figures) = trials::sweep(4);
    for trials::Row { family, terms, cells } in rows {
        assert!(cells[0][1] >= 3, "{family:?} with {terms} terms: {cells:?}");
    }
    assert_eq!(figures.len(), 9);
    for (figure, share) in figures {
        let (name, least, most) = figure.target();
        assert!((least..=most).contains(&share), "{name}: {share}");
    }
}
