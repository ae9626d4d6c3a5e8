//! Damaged inputs never panic, and their errors are fit to print.
//!
//! `WARING_FUZZ_ROUNDS` sets the length of the run.

use waring_arith::Sampler;
use waring_io::read::{self, Options, is_name};

use crate::support::*;

const ROUNDS: u64 = 40_000;

const SEEDS: [&str; 16] = [
    "RootSum(t^3 - 2, Lambda(t, (t + I)/(3*t^2)*(x + sqrt(-3)*y)^3))",
    "\\begin{align}f(x) &= \\frac12\\left(\\alpha_{1} + \\sqrt{2}\\mathit{b}\\right)^{3}\\\\\n\\end{align}",
    "In[1]:= 1.5`20*^-3 Subscript[x, 1]^2 \\[Alpha] (* c *) == 0",
    "o1 = x_(1,2)+\n  ----------------------\n  y'\n\no1 : R",
    "“½x₁₋₂² − √2 xy”",
    "x3+(y2+2e3)z",
    "{{1, \"1/2\"}, {(1+2j), 3*I}}",
    "2 2\n2 2\n1 1 1\n1 2 (1-2i)",
    "1,1,2\n1,2,3",
    "Title;;\n;i;j;value;remark\n0;1;1;\"1.234,5\";a\n1;2;2;2,5;\n;;;",
    "0,1,2,3\n0,1,1,5\n1,2,1,7\n2,1,1,3",
    "\tx\ty\nx\t2\t-1\ny\t-1\t3",
    "Out[1]= T = {{1, (3*I)/2}, /* c */ {I + 1, 2,},};",
    "\x1b[0;35m(2a+1)*x3+2*y3\x1b[0m",
    "$${{3\\,x^3}\\over{2}}\\,2^{{{3}\\over{2}}}\\*y$$",
    "matrix\n2\n1 1\n1",
];

const PIECES: &str = "( ) [ ] { } ^ * / - + , . ; : = _ $ # % ' \" ` \\ \n \r \t 0 1 9 e E I x ² ⁻ ₁ α √ \u{202e} \x1b \u{200b} \u{feff} \u{85} \\frac sqrt( RootSum( Lambda(t, Poly( \\\n 4294967296 1e99";

fn check(input: &[u8], options: &Options) {
    let printable =
        |text: &str| !text.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202e}');
    match read::bytes(input, options) {
        Ok(input) => {
            assert!(input.notes.iter().all(|note| printable(note)));
            assert!(
                input.variables.iter().all(|name| is_name(name) && printable(name)),
                "{:?}",
                input.variables
            );
            if options.variables.is_none() && !input.variables.is_empty() {
                let again = read(format!("2*({})^3", input.variables.join(" + 3*")));
                assert_eq!(again.variables, input.variables);
            }
        }
        Err(error) => assert!(printable(&error.to_string()) && error.to_string().len() < 2000),
    }
    if let Ok(Some(tensor)) = read::floats(input, &Options::default()) {
        assert_eq!(tensor.real.len(), tensor.variables.len().pow(tensor.order as u32));
    }
}

#[test]
fn mutations() {
    let rounds = std::env::var("WARING_FUZZ_ROUNDS").map_or(ROUNDS, |text| text.parse().unwrap());
    let seeds: Vec<Vec<u8>> =
        samples().into_values().chain(SEEDS.repeat(3).into_iter().map(Vec::from)).collect();
    let pieces: Vec<&str> = PIECES.split(' ').chain([" "]).collect();
    let options = [Options::default(), declare("x,y,z"), symmetrise()];
    let mut sampler = Sampler::new(rounds);
    let mut below = |n: usize| sampler.below(n as u64) as usize;
    for _ in 0..rounds {
        let mut input = seeds[below(seeds.len())].clone();
        for _ in 0..=below(4) {
            let start = below(input.len() + 1);
            let end = input.len().min(start + below(3));
            let other = &seeds[below(seeds.len())];
            let other = &other[below(other.len())..];
            match below(8) {
                0 => input.truncate(start),
                1 => drop(input.drain(..start)),
                2 => drop(input.splice(start..end, [below(256) as u8])),
                3 => drop(input.splice(start..end, other.iter().copied().take(below(16)))),
                _ => drop(input.splice(start..end, pieces[below(pieces.len())].bytes())),
            }
        }
        let options = &options[below(options.len())];
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&input, options)));
        assert!(outcome.is_ok(), "on b\"{}\"", input.escape_ascii());
    }
}
