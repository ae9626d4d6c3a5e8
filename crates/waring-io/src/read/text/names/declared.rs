//! The names that the caller declares.

use rustc_hash::FxHashSet;
use waring_poly::limits::VARIABLES;

use crate::read::error::{Error, Result, needs_declaration, shorten};
use crate::read::options::Options;
use crate::read::text::lex::lexer::is_name;
use crate::read::text::lex::name;

/// Checks the names that the options give.
pub(crate) fn check_declared(options: &Options) -> Result<()> {
    let generator = options.field.as_ref().and_then(|field| field.name());
    let variables = options.variables.as_deref().unwrap_or_default();
    VARIABLES.check(variables.len())?;
    if let Some(name) = generator.filter(|name| !is_name(name)) {
        return Err(Error::new(format!("`{}` cannot name the field's generator", shorten(name))));
    }
    let mut seen = FxHashSet::default();
    for name in variables {
        let fault = match name::scan(name) {
            _ if generator == Some(name) => "is also the field's generator".into(),
            _ if !seen.insert(name) => "is listed twice".into(),
            _ if is_name(name) => continue,
            Some((normal, length)) if length == name.len() && is_name(&normal) => {
                format!("must be spelled `{normal}`")
            }
            _ => "is not a name such as x, x1, x_1 or x[1]".into(),
        };
        return Err(needs_declaration(format!(
            "the declared variable `{}` {fault}",
            shorten(name)
        )));
    }
    Ok(())
}
