//! The arguments behind a lower bound.

/// Why no fewer powers add up to a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// Each term brings one essential variable at most.
    EssentialVariables,
    /// As many terms as essential variables would be independent, which the Hessians disprove.
    NotIndependent,
    /// Each term adds 1 at most to the rank of a catalecticant.
    Catalecticant,
    /// As many terms as that rank would be common zeros of its kernel, which has too few.
    Prolongation,
    /// Each term adds a fixed amount at most to the rank of a Koszul flattening.
    Koszul,
    /// Sylvester's theorem on binary forms.
    Sylvester,
    /// The rank of a product of powers of independent linear forms.
    Monomial,
    /// A conic with a tangent line has rank 5.
    PlaneCubic,
    /// The bounds of summands in separate variables, where they are proved to add.
    DirectSum,
    /// The one shortest decomposition over C is not real.
    NotReal,
    /// No apolar form of lower degree has distinct real roots.
    RealBinary,
    /// A monomial with no exponent 1 needs more real terms than complex ones.
    RealMonomial,
    /// Each term past the essential variables adds 2 at most to the rank of a commutator of Hessians.
    Commutator,
    /// Each term adds 1 at most to the rank of a flattening of the Hessians on a subspace.
    Restriction,
    /// The apolar forms of some degree have no common zero, and the apolar algebra is long.
    ApolarIdeal,
    /// Each dimension of a singular locus adds 1 to the rank of a catalecticant.
    SingularLocus,
    /// The derivatives along some directions span that much more than those along one more.
    Directions,
}
