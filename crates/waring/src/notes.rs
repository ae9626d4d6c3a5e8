//! Remarks that go with a result.

use waring_algorithms::{Atom, Reason};
use waring_io::write::mixed_degrees;
use waring_poly::BlackBox;

use crate::polynomial::Polynomial;

/// From this degree on, `rank` finds more linear forms than variables.
const CATALECTICANT_DEGREE: u32 = 5;

/// That the input was homogenised, if it was.
pub(crate) fn homogenised(f: &Polynomial, black_box: &dyn BlackBox) -> Option<String> {
    let mixed = mixed_degrees(black_box.explicit()?, &f.variables)?;
    Some(format!(
        "the input is not homogeneous ({mixed}), so it is homogenised and the forms may have constant terms"
    ))
}

/// That rounding may be to blame, if the input had decimals or floats.
pub(crate) fn inexact(f: &Polynomial) -> Option<String> {
    const NOTE: &str = "decimals and floats were taken exactly; if they are rounded or noisy, try `waring approximate`";
    f.inexact.then(|| NOTE.into())
}

/// That a term with no finite node may be an accident of the choice, if there was one.
pub(crate) fn infinite_node(atoms: Option<&[Atom]>, unique: bool) -> Option<String> {
    const NOTE: &str = "these moments do not determine their atoms, and another choice may have finite nodes only; moments of a higher degree narrow the choice";
    let is_infinite = atoms?.iter().any(|atom| atom.node.is_none());
    (is_infinite && !unique).then(|| NOTE.into())
}

/// What may help after a "no" over C.
pub(crate) fn after_refusal(
    f: &Polynomial,
    reason: Option<Reason>,
    degree: u32,
    variables: usize,
) -> Vec<String> {
    let mut notes = Vec::new();
    if matches!(reason, None | Some(Reason::NotReal | Reason::NotRational)) {
        return notes;
    }
    notes.extend(inexact(f));
    if f.moments {
        notes.push("`waring rank` looks for more atoms than the form has variables".into());
    } else if variables == 2 || degree >= CATALECTICANT_DEGREE {
        notes.push("`waring rank` looks for a decomposition with more forms than variables".into());
    }
    notes
}
