//! What all results have in common.

/// Declares a result type, with what all of them can do.
macro_rules! result_type {
    ($(#[$doc:meta])* $name:ident, $inner:ty, $variant:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name(pub(crate) waring_io::report::Report<$inner>);

        impl $name {
            /// The names of the variables, in order.
            pub fn variables(&self) -> &[String] {
                &self.0.variables
            }

            /// The degree, which is 0 for the zero polynomial.
            pub fn degree(&self) -> u32 {
                self.0.result.degree
            }

            /// Remarks for a user, such as that the input was homogenised.
            pub fn notes(&self) -> &[String] {
                &self.0.notes
            }

            /// The work done, if [`Options::stats`](crate::Options::stats) asked for it.
            pub fn stats(&self) -> Option<&waring_io::report::Stats> {
                self.0.stats.as_ref()
            }

            /// Writes the result, with a final newline.
            pub fn write(&self, format: crate::format::Format, mut out: impl std::io::Write) -> std::io::Result<()> {
                format.write(waring_io::report::Any::$variant(&self.0), &mut out)
            }

            /// The result as a string.
            pub fn render(&self, format: crate::format::Format) -> String {
                format.render(waring_io::report::Any::$variant(&self.0))
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&self.render(crate::format::Format::Text))
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                waring_io::json::Document::new(waring_io::report::Any::$variant(&self.0)).serialize(serializer)
            }
        }
    };
}
pub(crate) use result_type;
