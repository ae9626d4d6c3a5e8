//! The operators of the general parser.

/// An operator that waits for the end of its last operand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pending {
    Over,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Raise,
    Sqrt,
    /// `\frac`, before the end of its first argument and of its second.
    Numerator,
    Denominator,
    /// A bracket, with the character that closes it.
    Group(char),
    /// The two arguments of `RootSum`.
    Modulus,
    Summand,
}

impl Pending {
    /// How tightly it binds. Only a bracket or a comma ends those of 0.
    pub(super) fn precedence(self) -> u8 {
        match self {
            Self::Over => 1,
            Self::Add | Self::Subtract => 2,
            Self::Multiply | Self::Divide => 3,
            Self::Negate => 4,
            Self::Raise => 5,
            _ => 0,
        }
    }
}
