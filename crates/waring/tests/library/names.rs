//! Each type in a signature of `waring` can be named through `waring`.

use waring::*;

/// A black box that overrides every method needs all of their types.
struct Wrapped(Closure<'static>);

impl BlackBox for Wrapped {
    fn variables(&self) -> usize {
        self.0.variables()
    }
    fn degree(&self) -> u32 {
        self.0.degree()
    }
    fn evaluate(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, PolynomialError> {
        self.0.evaluate(points)
    }
    fn hessians(&self, x: &[&[u64]], m: &Monitor) -> Result<Vec<ScaledMatrix>, PolynomialError> {
        self.0.hessians(x, m)
    }
    fn hessian_mod(
        &self,
        p: &PrimeField,
        x: &[u64],
    ) -> Result<Option<Matrix<u64>>, PolynomialError> {
        self.0.hessian_mod(p, x)
    }
    fn form(&self) -> Option<&Form> {
        None
    }
}

#[test]
fn the_parts_of_a_result_have_names() {
    let cube = Wrapped(Closure::new(1, 3, |x| x[0].clone().square() * &x[0]));
    let result =
        decompose(&Polynomial::from_black_box(["x"], cube).unwrap(), &Options::new()).unwrap();
    let (_, l): (&Rational, &PackedIntegers) = result.orbits()[0].as_rational().unwrap();
    assert_eq!(*l.get(0), 1);

    let field: CoefficientField = read_number_field("a^2 - 2", "1").unwrap();
    let embedding: &Embedding = field.embedding();
    let k: &NumberField = embedding.field();
    assert_eq!(k.pow(&k.generator(), 2), Poly::from_ints(&Rationals, &[2]));
}

#[test]
fn the_cause_of_each_error_has_a_name() {
    let Err(Error::Read(error)) = "x^2000000".parse::<Polynomial>() else { panic!() };
    let error: ReadError = error;
    assert_eq!(error.limit().map(|limit: Limit| limit.max), Some(1_000_000));
    assert!(matches!(Saved::from_json("{"), Err(Error::Saved(SavedError::Malformed(_)))));
    assert!(matches!("mmx".parse::<Kernel>(), Err(ArithmeticError::UnknownKernel(_))));
    assert!(matches!(
        read_number_field("a^2 - 4", "2"),
        Err(Error::Polynomial(PolynomialError::Field(UnivariateError::Reducible)))
    ));
    assert!(Error::from(AlgorithmError::Unlucky).to_string().contains("no draw"));
}

#[test]
fn no_error_names_a_flag() {
    let f = "x^3".parse().unwrap();
    let decision = decide(&"x*y*z".parse().unwrap(), &Options::new()).unwrap();
    for error in [
        decompose(&f, &Options::new().sample_size(9)).unwrap_err(),
        Saved::from_json(decision.render(Format::Json)).unwrap_err(),
        "x3+y3".parse::<Polynomial>().unwrap_err(),
        Polynomial::read("[[1, 2], [3, 4]]", &ReadOptions::new()).unwrap_err(),
    ] {
        assert!(!error.to_string().contains("--"), "{error}");
    }
}
