//! Mutated inputs go through the readers, and whatever is accepted through every command. Nothing
//! may panic, and what one command writes the others must bear out.

use std::ops::ControlFlow;
use std::sync::LazyLock;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use proptest::prelude::*;
use proptest::sample::Index;
use waring::{
    AlgorithmError, Check, Engine, Error, Format, Options, Polynomial, ReadOptions, Saved,
};

const INPUTS: &[&str] = &[
    "2*x^3 + 12*x*y^2",
    "(x + 1)^3 + (x - 2)^3 + 5",
    "x^2*y - 3/2*z^3",
    "x*y - z^2",
    "3*x - y/2",
    "(x + I*y)^4 + 3*y^4",
    "sqrt(2)*x^3 + (y + (sqrt(-3) - 1)*x)^3",
    "RootSum(t^3 - 2, Lambda(t, (x + t*y + t^2*z)^3/(t + 1)))",
    "RootSum(t^6 - t - 1, Lambda(t, x/(t + 2)^5))",
    "RootSum(t^2 - I, Lambda(t, (x + t*y)^3))",
    "x^4*y + 0.25*y^5",
    r"\frac{1}{2} (x_1 - x_2)^{3} + x_2^3",
    "[[[1, 2], [2, 3]], [[2, 3], [3, 4]]]",
    "1 1 1 2\n1 2 2 -1\n2 2 2 0.5\n",
    "i,j,value\n1,1,2\n1,2,3\n2,2,5\n",
];

const PIECES: &[&str] = &[
    "x", "y", "t", "I", "0", "1", "2", "7", "-", "+", "*", "/", "^", "^2", "^0", "(", ")", ",",
    ".", " ", "\n", "sqrt(2)", "sqrt(0)", "sqrt(4)", "(x - x)", "(t + 1)", "/(t - 1)", "10^30",
    "1e-3", "[", "]",
];

/// The inputs, and what the product writes about them.
static SEEDS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let options = Options::new().seed(0);
    let mut seeds = Vec::new();
    for input in INPUTS {
        let f = Polynomial::read(input, &ReadOptions::new()).unwrap();
        let rank = waring::rank(&f, &options).unwrap();
        seeds.push(input.to_string());
        seeds.push(waring::minimize(&f, &options).unwrap().reduced());
        for output in [rank.render(Format::Text), rank.render(Format::Latex)] {
            seeds.extend(output.lines().next().map(String::from));
        }
    }
    seeds
});

/// Saved results, with their inputs.
static RESULTS: LazyLock<Vec<(Polynomial<'static>, String)>> = LazyLock::new(|| {
    let options = Options::new().seed(0).digits(4).certificate(true);
    let mut results = Vec::new();
    for input in INPUTS {
        let f = Polynomial::read(input, &ReadOptions::new()).unwrap();
        results.push((f.clone(), waring::decompose(&f, &options).unwrap().render(Format::Json)));
        results.push((f.clone(), waring::rank(&f, &options).unwrap().render(Format::Json)));
    }
    results
});

/// Puts a piece in place of up to two characters.
type Edit = (Index, usize, Index);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec((any::<Index>(), 0usize..3, any::<Index>()), 0..3)
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for (position, removed, piece) in edits {
        let start = position.index(characters.len() + 1);
        let end = characters.len().min(start + removed);
        characters.splice(start..end, piece.get(PIECES).chars());
    }
    characters.into_iter().collect()
}

/// An edit can make an input that is valid and huge. Its run is cut short by a count, not a clock.
fn bounded() -> Options {
    const REPORTS: u32 = 400;
    let seen = AtomicU32::new(0);
    Options::new().seed(1).digits(6).certificate(true).progress(move |_| {
        if seen.fetch_add(1, Relaxed) < REPORTS {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })
}

/// The result, unless there is a fair error. Running out of luck at full size is a fault.
fn answer<T>(result: Result<T, Error>) -> Option<T> {
    assert!(!matches!(result, Err(Error::Algorithm(AlgorithmError::Unlucky))));
    result.ok()
}

fn assert_verifies(f: &Polynomial, json: String) {
    let check = answer(waring::verify(f, &Saved::from_json(&json).unwrap(), &bounded()));
    assert!(!matches!(check, Some(Check::Fails(_))), "{check:?} {json}");
}

fn run_every_command(f: &Polynomial) {
    /// Past these, single steps of the exact methods take long.
    const SMALL_DEGREE: u32 = 8;
    const FEW_VARIABLES: usize = 4;
    let Some(decision) = answer(waring::decide(f, &bounded())) else { return };
    if decision.degree() > SMALL_DEGREE || f.variables().len() > FEW_VARIABLES {
        return;
    }
    if let Some(result) = answer(waring::decompose(f, &bounded())) {
        assert_eq!(result.reason(), decision.reason());
        assert_verifies(f, result.render(Format::Json));
        if result.is_decomposable() {
            let text =
                Polynomial::read(result.to_string(), &ReadOptions::new().variables(f.variables()));
            let again = answer(waring::decide(&text.unwrap(), &bounded()));
            assert!(
                again.is_none_or(
                    |again| again.is_decomposable() && again.degree() == result.degree()
                )
            );
        }
        let is_cheap = result.coefficient_field().is_none() && result.essential_variables() <= 3;
        if is_cheap
            && let Some(paper) = answer(waring::decompose(f, &bounded().engine(Engine::Paper)))
        {
            assert_eq!(paper.orbits(), result.orbits());
        }
    }
    if let Some(result) = answer(waring::minimize(f, &bounded())) {
        assert!(result.to_string().parse::<Polynomial>().is_ok(), "{result}");
    }
    if let Some(result) = answer(waring::rank(f, &bounded())) {
        let is_abandoned = |note| matches!(note, &waring::Note::MethodAbandoned(_));
        assert!(!result.remarks().iter().any(is_abandoned), "{f}");
        if result.rank().is_some() {
            assert_verifies(f, result.render(Format::Json));
        }
    }
    #[cfg(feature = "approximate")]
    if let Ok(tensor) = waring::Tensor::from_polynomial(f)
        && let Ok(fit) = waring::approximate(&tensor, &waring::FitOptions::new(), &bounded())
    {
        assert!(fit.residual() <= 1.0 && fit.to_string().parse::<Polynomial>().is_ok(), "{fit}");
    }
}

proptest! {
    #![proptest_config(crate::config(600))]

    #[test]
    fn every_command_takes_what_the_readers_accept(seed: Index, edits in edits()) {
        let text = edited(seed.get::<String>(&SEEDS), &edits);
        if let Ok(f) = Polynomial::read(&text, &ReadOptions::new()) {
            run_every_command(&f);
        }
    }

    #[test]
    fn an_edited_result_that_passes_has_the_same_verdict(result: Index, edits in edits()) {
        let (f, json) = result.get(&RESULTS);
        let Ok(saved) = Saved::from_json(edited(json, &edits)) else { return Ok(()) };
        if let Some(Check::Proved | Check::Holds(_)) = answer(waring::verify(f, &saved, &bounded())) {
            let verdict = |saved: &Saved| match saved {
                Saved::Decomposition(result) => (result.degree(), result.rank()),
                Saved::Rank(result) => (result.degree(), result.rank()),
                _ => unreachable!(),
            };
            prop_assert_eq!(verdict(&saved), verdict(&Saved::from_json(json).unwrap()));
        }
    }
}

#[test]
fn a_spent_budget_leaves_the_polynomial_as_it_was() {
    let f = "RootSum(t^60-t-1,Lambda(t,x/(t+2)^59))".parse().unwrap();
    let result = waring::minimize(&f, &Options::new()).unwrap();
    assert_eq!(result.essential_variables(), 1);
    let weight = |f: &Polynomial| waring::decompose(f, &Options::new()).unwrap().rational_terms();
    assert_eq!(weight(&result.reduced().parse().unwrap()), weight(&f));
}
