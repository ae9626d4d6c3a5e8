//! The table of differences among the systems that programs are written for.
//!
//! A template is text of that system, in which `@name` is a hole. `@K` is the field, `@R` the ring of the variables, and `@S`
//! that ring with a root `@t` too. `@a` generates a number field.
//!
//! Where a system has no sum over roots, the program defines it by Euler's identity. For g of degree e, the sum of h(t) over its
//! roots is the coefficient of tᵉ⁻¹ in the remainder of h·g′ by g, over the leading coefficient of g.

pub(crate) struct Dialect {
    /// As `--format` has it.
    pub(crate) name: &'static str,
    /// What stands before and after a comment.
    pub(crate) comment: [&'static str; 2],
    pub(crate) names: Names,
    pub(crate) rings: Rings,
    pub(crate) numbers: Numbers,
    pub(crate) roots: Roots,
    /// The statement that sets `total` to `@sum`, and to a list of `@sums`.
    pub(crate) total: [&'static str; 2],
    /// A `@sum` as an element of the ring, and the same modulo `@p`.
    pub(crate) element: [&'static str; 2],
}

/// Which names can stand for variables. Any can have ASCII letters and digits.
pub(crate) struct Names {
    /// Those that the system or the templates use, in lists of words. `#` stands for any number.
    pub(crate) reserved: &'static [&'static str],
    /// Whether all words of two letters or more with a capital first are the system's too.
    pub(crate) reserves_capitals: bool,
    pub(crate) has_underscores: bool,
    /// The shapes of index that may follow a name.
    pub(crate) indices: &'static [&'static str],
    /// The statement that frees `@x` of what the session has made of it, unless a ring's declaration does.
    pub(crate) forget: Option<&'static str>,
}

/// The statements that set up the `@n` `@variables` over each kind of field.
pub(crate) struct Rings {
    pub(crate) rational: &'static str,
    /// Modulo `@p`, and for a prime of more than 31 bits if that differs.
    pub(crate) prime: &'static str,
    pub(crate) long_prime: Option<&'static str>,
    /// For the root of the `@minpoly` of some `@degree` that is nearest to `@re` + i·`@im`.
    pub(crate) algebraic: &'static str,
    /// Where a generator must be an algebraic integer, sets `@a` to such a `@b` over a `@scale`.
    pub(crate) integral: Option<&'static str>,
}

pub(crate) struct Numbers {
    /// An exact i, if the system has one.
    pub(crate) unit: Option<&'static str>,
    pub(crate) square_root: SquareRoot,
    /// A constant term `@c`, where bare integers overflow.
    pub(crate) constant: Option<&'static str>,
}

pub(crate) enum SquareRoot {
    /// The system's own, of `@k`.
    Exact(&'static str),
    /// The program has a number field, and this statement gives a `@name` to a `@value` in it.
    Named(&'static str),
}

pub(crate) struct Roots {
    /// The statements that make `@t` known.
    pub(crate) setup: &'static str,
    /// The sum of a `@body` over the roots of `@g`.
    pub(crate) sum: &'static str,
    /// `@u` over `@v` in such a body, and the statements that it needs.
    pub(crate) quotient: &'static str,
    pub(crate) quotient_setup: &'static str,
}

const ROOT_SUM: &str = "rootsum(@g, @body)";
const OVER: &str = "over(@u, @v, @g)";

pub(super) const PARI: Dialect = Dialect {
    name: "pari",
    comment: [r"\\ ", ""],
    names: Names {
        reserved: &[include_str!("reserved/pari.txt"), "sqrt#"],
        reserves_capitals: false,
        has_underscores: true,
        indices: &[],
        forget: Some("@x = '@x;"),
    },
    rings: Rings {
        rational: "",
        prime: "",
        long_prime: None,
        algebraic: "@a = varlower(\"@a\");\n@a = Mod(@a, @minpoly);",
        integral: None,
    },
    numbers: Numbers {
        unit: Some("I"),
        square_root: SquareRoot::Named("@name = @value;"),
        constant: None,
    },
    roots: Roots {
        setup: "@t = varhigher(\"@t\");",
        sum: "trace(Mod(@body, @g))",
        quotient: "(@u)/Mod(@v, @g)",
        quotient_setup: "",
    },
    total: ["{\ntotal = @sum;\n}", "{\ntotal = [@sums];\n}"],
    element: ["(@sum)", "Mod(1, @p)*(@sum)"],
};

pub(super) const SINGULAR: Dialect = Dialect {
    name: "singular",
    comment: ["// ", ""],
    names: Names {
        reserved: &[include_str!("reserved/singular.txt"), "I over rootsum sqrt#"],
        reserves_capitals: false,
        has_underscores: true,
        indices: &["(#)", "(#)(#)", "(#)(#)(#)"],
        forget: Some("if (defined(@x) > 0) { kill @x; }"),
    },
    rings: Rings {
        rational: "ring @R = 0, (@variables@root), dp;",
        prime: "ring @R = @p, (@variables@root), dp;",
        long_prime: Some("ring @R = (integer, @p), (@variables@root), dp;"),
        algebraic: "ring @R = (0, @a), (@variables@root), dp;\nminpoly = @minpoly;",
        integral: None,
    },
    numbers: Numbers {
        unit: None,
        square_root: SquareRoot::Named("number @name = @value;"),
        constant: Some("number(@c)"),
    },
    roots: Roots {
        setup: "\
proc rootsum(poly g, poly h) {
  matrix c = coeffs(reduce(h*diff(g, @t), std(g)) + @t^deg(g), @t);
  return(c[deg(g), 1]/leadcoef(g));
}",
        sum: ROOT_SUM,
        quotient: OVER,
        quotient_setup: "\
proc over(poly h, poly d, poly g) {
  list c = extgcd(d, g);
  return(reduce(h*c[2]/c[1], std(g)));
}",
    },
    total: ["poly total = @sum;", "ideal total = @sums;"],
    element: ["(@sum)"; 2],
};

pub(super) const MACAULAY2: Dialect = Dialect {
    name: "macaulay2",
    comment: ["-- ", ""],
    names: Names {
        reserved: &[include_str!("reserved/macaulay2.txt"), "I o# over rootsum sqrt#"],
        reserves_capitals: true,
        has_underscores: false,
        indices: &["_#", "_(#,#)", "_(#,#,#)"],
        forget: Some("@x = symbol @x;"),
    },
    rings: Rings {
        rational: "@R = QQ[@variables];",
        prime: "@R = ZZ/@p[@variables];",
        long_prime: Some("@R = ZZ[@variables]/@p;"),
        algebraic: "@K = QQ[@a];\n@K = toField(@K/(@minpoly));\n@R = @K[@variables];",
        integral: None,
    },
    numbers: Numbers {
        unit: None,
        square_root: SquareRoot::Named("@name = @value;"),
        constant: None,
    },
    roots: Roots {
        setup: "\
@S = @R[@t];
rootsum = (g, h) -> coefficient(@t^(degree(@t, g) - 1), (h*diff(@t, g)) % g) // leadCoefficient g;",
        sum: ROOT_SUM,
        quotient: OVER,
        quotient_setup: "over = (h, d, g) -> (c := @S/g; lift(h*(1_c // promote(d, c)), @S));",
    },
    total: ["total = @sum;", "total = {@sums};"],
    element: ["promote(@sum, @R)"; 2],
};

pub(super) const MAXIMA: Dialect = Dialect {
    name: "maxima",
    comment: ["/* ", " */"],
    names: Names {
        // `kill` has words of its own.
        reserved: &[
            include_str!("reserved/maxima.txt"),
            "all inlabels linelabels outlabels tellrats over rootsum",
        ],
        reserves_capitals: false,
        has_underscores: true,
        indices: &["[#]", "[#,#]", "[#,#,#]"],
        forget: Some("kill(@x)$ untellrat(@x)$"),
    },
    rings: Rings {
        rational: "",
        prime: "",
        long_prime: None,
        algebraic: "algebraic: true$\ntellrat(@minpoly)$",
        integral: Some("@a: @b/@scale$"),
    },
    numbers: Numbers {
        unit: Some("%i"),
        square_root: SquareRoot::Exact("sqrt(@k)"),
        constant: None,
    },
    roots: Roots {
        setup: "\
algebraic: true$
rootsum(g, h) := block([e: hipow(g, @t)],
  ratcoef(remainder(h*diff(g, @t), g, @t), @t, e - 1)/ratcoef(g, @t, e))$",
        sum: ROOT_SUM,
        quotient: OVER,
        quotient_setup: "\
over(h, d, g) := block([c: ratdisrep(gcdex(d, g, @t))], remainder(h*c[1]/c[3], g, @t))$",
    },
    total: ["total: @sum$", "total: [@sums]$"],
    // With `modulus` set, products are wrong on some Lisps for primes of 32 bits.
    element: ["(@sum)", "polymod(expand(@sum), @p)"],
};

pub(super) const SAGE: Dialect = Dialect {
    name: "sage",
    comment: ["# ", ""],
    names: Names {
        reserved: &[
            "False None True and as assert async await break class continue def del elif else \
            except finally for from global if import in is lambda nonlocal not or pass raise return \
            try while with yield",
            "CC GF I Integer NumberField PolynomialRing QQ over polygen rootsum sqrt#",
        ],
        reserves_capitals: false,
        has_underscores: true,
        indices: &[],
        forget: None,
    },
    rings: Rings {
        rational: "@K = QQ\n@R.<@variables> = PolynomialRing(@K, @n)",
        prime: "@K = GF(@p)\n@R.<@variables> = PolynomialRing(@K, @n)",
        long_prime: None,
        algebraic: "\
@a = polygen(QQ)
@K.<@a> = NumberField(@minpoly, embedding=CC(@re, @im))
@R.<@variables> = PolynomialRing(@K, @n)",
        integral: None,
    },
    numbers: Numbers {
        unit: None,
        square_root: SquareRoot::Named("@name = @value"),
        constant: None,
    },
    roots: Roots {
        setup: "\
@S.<@t> = PolynomialRing(@R)
rootsum = lambda g, h: (h*g.derivative() % g)[g.degree() - 1]*~@K(g.leading_coefficient())",
        sum: ROOT_SUM,
        quotient: OVER,
        quotient_setup: "\
over = lambda h, d, g: h*@S(d).change_ring(@K).inverse_mod(g.change_ring(@K)) % g",
    },
    total: ["total = @sum", "total = [@sums]"],
    element: ["@R(@sum)"; 2],
};

pub(super) const MATHEMATICA: Dialect = Dialect {
    name: "mathematica",
    comment: ["(* ", " *)"],
    names: Names {
        reserved: &["C D E I K N O"],
        reserves_capitals: true,
        has_underscores: false,
        indices: &["[#]", "[#,#]", "[#,#,#]"],
        forget: Some("Clear[@x];"),
    },
    rings: Rings {
        rational: "",
        prime: "",
        long_prime: None,
        algebraic: "\
@a = First[Nearest[Root[Function[@a, @minpoly], #] & /@ Range[@degree], (@re) + (@im)*I]];",
        integral: None,
    },
    numbers: Numbers {
        unit: Some("I"),
        square_root: SquareRoot::Exact("Sqrt[@k]"),
        constant: None,
    },
    roots: Roots {
        setup: "",
        sum: "RootSum[Function[@t, @g], Function[@t, @body]]",
        quotient: "(@u)/(@v)",
        quotient_setup: "",
    },
    total: ["total = @sum;", "total = {@sums};"],
    element: ["(@sum)", "PolynomialMod[@sum, @p]"],
};

pub(super) const MAPLE: Dialect = Dialect {
    name: "maple",
    comment: ["# ", ""],
    names: Names {
        reserved: &[
            "and assuming break by catch description do done elif else end error export fi finally \
            for from global if implies in intersect local minus mod module next not od option \
            options or proc quit read return save stop subset then to try union until use uses while \
            xor",
            "D I O args constants evalf false gamma infinity lasterror lastexception libname nargs \
            printlevel procname sqrt sum true undefined",
        ],
        reserves_capitals: true,
        has_underscores: true,
        indices: &["[#]", "[#,#]", "[#,#,#]"],
        forget: Some("@x := '@x':"),
    },
    rings: Rings {
        rational: "",
        prime: "",
        long_prime: None,
        algebraic: "@a := RootOf(@minpoly, @a, evalf((@re) + (@im)*I)):",
        integral: None,
    },
    numbers: Numbers {
        unit: Some("I"),
        square_root: SquareRoot::Exact("sqrt(@k)"),
        constant: None,
    },
    roots: Roots {
        setup: "",
        sum: "sum(@body, @t = RootOf(@g, @t))",
        quotient: "(@u)/(@v)",
        quotient_setup: "",
    },
    total: ["total := @sum:", "total := [@sums]:"],
    element: ["(@sum)", "(Expand(@sum) mod @p)"],
};

pub(super) const MAGMA: Dialect = Dialect {
    name: "magma",
    comment: ["// ", ""],
    names: Names {
        reserved: &[
            "adj and assert assert2 assert3 assigned break by case cat catch clear cmpeq cmpne \
            continue declare default delete diff div do elif else end eq error eval exists exit \
            false for forall forward fprintf freeze function ge gt if iload import in intrinsic is \
            join le load local lt meet mod ne not notadj notin notsubset or print printf procedure \
            quit random read readi repeat require requirege requirerange restore return save sdiff \
            select subset then time to true try until vprint vprintf vtime when where while xor",
            "I over rootsum sqrt#",
        ],
        reserves_capitals: true,
        has_underscores: true,
        indices: &[],
        forget: None,
    },
    rings: Rings {
        rational: "@K := Rationals();\n@R<@variables> := PolynomialRing(@K, @n);",
        prime: "@K := GF(@p);\n@R<@variables> := PolynomialRing(@K, @n);",
        long_prime: None,
        algebraic: "\
_<@a> := PolynomialRing(Rationals());
@K<@a> := NumberField(@minpoly);
@R<@variables> := PolynomialRing(@K, @n);",
        integral: None,
    },
    numbers: Numbers {
        unit: None,
        square_root: SquareRoot::Named("@name := @value;"),
        constant: None,
    },
    roots: Roots {
        setup: "\
@S<@t> := PolynomialRing(@R);
rootsum := function(g, h)
  m := g*(1/(@K!LeadingCoefficient(g)));
  return Coefficient((h*Derivative(m)) mod m, Degree(m) - 1);
end function;",
        sum: ROOT_SUM,
        quotient: OVER,
        quotient_setup: "\
over := function(h, d, g)
  f := func<p | Polynomial(@K, [@K!c : c in Coefficients(@S!p)])>;
  _, m := XGCD(f(d), f(g));
  return h*Evaluate(m, @t);
end function;",
    },
    total: ["total := @sum;", "total := [@sums];"],
    element: ["@R!(@sum)"; 2],
};
