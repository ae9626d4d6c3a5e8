//! The general parser: operator precedence with explicit stacks, so that no input recurses.

use waring_poly::Circuit;

use super::pending::Pending;
use super::{misplaced, root_sum};
use crate::read::digits::count_signed;
use crate::read::error::{Error, Result, fail};
use crate::read::limits::NESTING;
use crate::read::literal::Literal;
use crate::read::number::Number;
use crate::read::text::build::stack::Stack;
use crate::read::text::lex::blank::Gap;
use crate::read::text::lex::lexer::{Lexer, Token};
use crate::read::text::names::scope::Scope;
use crate::read::text::plain::Brackets;

struct Parser<'a, 's> {
    lexer: Lexer<'a>,
    scope: &'s mut Scope,
    stack: Stack,
    brackets: Brackets<'a>,
    /// Each with its offset.
    pending: Vec<(Pending, usize)>,
    /// Operators in `pending` that count as nesting.
    depth: usize,
}

/// Parses a text from an offset on. The circuit is in the atoms of `scope`.
pub(crate) fn parse(text: &str, start: usize, scope: &mut Scope) -> Result<Circuit> {
    let letters = scope.exponent_letters(&text[start..]);
    let (lexer, stack) = (Lexer::new(text, start, &letters), Stack::for_input(text.len()));
    let brackets = Brackets::default();
    let mut parser = Parser { lexer, scope, stack, brackets, pending: vec![], depth: 0 };
    parser.run().map_err(|error| error.at(parser.lexer.start))
}

impl<'a> Parser<'a, '_> {
    fn run(&mut self) -> Result<Circuit> {
        let mut token = self.lexer.next()?;
        loop {
            // Prefixes, up to an operand. Then what follows it, up to the start of the next.
            while !self.operand(token)? {
                token = self.lexer.next()?;
            }
            match self.operator()? {
                Some(next) => token = next,
                None => return Ok(self.stack.pop_circuit()?.0),
            }
        }
    }

    /// Takes a token where an operand is due, and says whether that completed one.
    #[inline]
    fn operand(&mut self, token: Token<'a>) -> Result<bool> {
        match token {
            Token::Number(literal) => self.number(literal)?,
            Token::Name(name) => self.name(&name)?,
            Token::Vulgar(p, q) => self.stack.push_number(Number::new(p.into(), q.into())),
            Token::Plus => return Ok(false),
            Token::Minus => return self.open(Pending::Negate),
            Token::Open(')') if self.plain_sum() => {}
            Token::Open(close) => return self.open(Pending::Group(close)),
            Token::Sqrt => return self.open(Pending::Sqrt),
            Token::RootSum => return self.open_root_sum(),
            Token::Frac => {
                self.open(Pending::Numerator)?;
                let Some(digit) = self.lexer.digit() else { return Ok(false) };
                self.stack.push_number(Number::Word(digit));
            }
            _ => return Err(misplaced::operand(&self.lexer, &token)),
        }
        self.complete()
    }

    /// Takes all up to the closing bracket by the fast path, if that can.
    fn plain_sum(&mut self) -> bool {
        let read = self.brackets.read(self.lexer.text, self.lexer.end, self.scope);
        let Some((terms, end)) = read else { return false };
        let variable = terms.powers().iter().any(|p| self.scope.is_variable(p.variable));
        self.stack.push_terms(terms, variable);
        self.lexer.start = end;
        self.lexer.end = end + 1;
        true
    }

    /// Hands a complete operand to the roots and fractions that wait for just one. Says whether
    /// the result is an operand, and not the first half of a fraction.
    #[inline]
    fn complete(&mut self) -> Result<bool> {
        loop {
            match self.pending.last_mut() {
                Some((Pending::Sqrt | Pending::Denominator, _)) => self.apply()?,
                Some((fraction @ Pending::Numerator, _)) => {
                    *fraction = Pending::Denominator;
                    let Some(digit) = self.lexer.digit() else { return Ok(false) };
                    self.stack.push_number(Number::Word(digit));
                }
                _ => return Ok(true),
            }
        }
    }

    /// Reads on after an operand. Returns the first token of the next, unless the text ends.
    #[inline]
    fn operator(&mut self) -> Result<Option<Token<'a>>> {
        let mut raised = false;
        loop {
            let token = self.lexer.next()?;
            match token {
                Token::Plus => self.infix(Pending::Add)?,
                Token::Minus => self.infix(Pending::Subtract)?,
                Token::Times => {
                    self.scope.explicit = true;
                    self.infix(Pending::Multiply)?;
                }
                Token::Divide => self.infix(Pending::Divide)?,
                Token::Over => self.over()?,
                Token::Caret | Token::Superscript(_) if raised => {
                    return Err(Error::new("a power of a raised exponent needs brackets"));
                }
                Token::Caret => {
                    self.scope.explicit = true;
                    self.open(Pending::Raise)?;
                }
                Token::Superscript(e) => {
                    (self.scope.explicit, raised) = (true, true);
                    self.stack.raise(e.into())?;
                    continue;
                }
                Token::Close(close) => {
                    self.close(close)?;
                    raised = false;
                    if self.complete()? {
                        continue;
                    }
                }
                Token::Comma if self.reduce(1)? == Some(Pending::Modulus) => self.open_summand()?,
                Token::Name(_) | Token::Open(_) | Token::Sqrt | Token::Frac | Token::RootSum
                    if self.lexer.gap != Gap::Line =>
                {
                    self.infix(Pending::Multiply)?;
                    return Ok(Some(token));
                }
                Token::Number(_) if self.lexer.at_tex_radical() => {
                    self.infix(Pending::Multiply)?;
                    return Ok(Some(token));
                }
                _ => {
                    self.reduce(1)?;
                    let bracket = self.pending.last().map(|&(_, at)| at);
                    misplaced::ending(&mut self.lexer, token, bracket, &mut self.scope.notes)?;
                    return Ok(None);
                }
            }
            return self.lexer.next().map(Some);
        }
    }

    #[inline]
    fn number(&mut self, literal: Literal<'a>) -> Result<()> {
        if !literal.is_integer() {
            if literal.doubtful_letter().is_some() && self.innermost() == Some(Pending::Raise) {
                return Err(misplaced::exponent_or_variable(literal.text));
            }
            self.scope.saw_decimal(&literal, self.lexer.start);
            // Fortran, Julia, Maxima and Macaulay2 mark a precision with other letters.
            if let [mark @ (b'd' | b'D' | b'f' | b'b' | b'p'), rest @ ..] =
                self.lexer.rest().as_bytes()
                && count_signed(rest) > 0
                && !self.scope.declares_letter(*mark)
            {
                let message = "this letter may mark an exponent or be a variable: \
                    write `e` for an exponent, or `*` before a variable";
                return fail(self.lexer.end, message);
            }
        }
        let number = literal.value(&mut self.stack.allowance)?;
        self.stack.push_number(number);
        Ok(())
    }

    #[inline]
    fn name(&mut self, name: &str) -> Result<()> {
        let called = matches!(self.lexer.rest().as_bytes().first(), Some(b'(' | b'['));
        let meaning = self.scope.look_up(name, self.lexer.start, called)?;
        for i in meaning.clone() {
            let power = self.scope.factors[i];
            if i > meaning.start {
                self.infix(Pending::Multiply)?;
            }
            self.stack.push_power(power, self.scope.is_variable(power.variable));
            // `x2^3` would be a power of a power only to someone who forgot to declare `x2`.
            if i + 1 == meaning.end
                && self.scope.is_short_power(name)
                && matches!(self.lexer.clone().next(), Ok(Token::Caret | Token::Superscript(_)))
            {
                return Err(self.scope.undeclared(name));
            }
        }
        Ok(())
    }

    #[inline]
    fn infix(&mut self, operator: Pending) -> Result<()> {
        if let Some(Pending::Sqrt | Pending::Numerator | Pending::Denominator) =
            self.reduce(operator.precedence())?
        {
            return Err(Error::new("this argument of a root or a fraction needs brackets"));
        }
        self.pending.push((operator, self.lexer.start));
        Ok(())
    }

    /// TeX groups by braces alone, so `\over` within other brackets would reach out of them.
    fn over(&mut self) -> Result<()> {
        match self.reduce(Pending::Add.precedence())? {
            None | Some(Pending::Group('}')) => self.infix(Pending::Over),
            _ => Err(Error::new(r"write each `\over` in braces of its own, as in {a \over b}")),
        }
    }

    /// Starts a level of nesting. The operand is still due.
    fn open(&mut self, operator: Pending) -> Result<bool> {
        self.depth +=
            usize::from(operator != Pending::Negate || self.innermost() == Some(operator));
        NESTING.check(self.depth)?;
        self.pending.push((operator, self.lexer.start));
        Ok(false)
    }

    fn close(&mut self, close: char) -> Result<()> {
        match self.reduce(1)? {
            Some(Pending::Group(due)) if due == close => self.apply(),
            Some(Pending::Group(due)) => {
                Err(Error::new(format!("expected `{due}`, found {}", self.lexer.quote())))
            }
            Some(Pending::Summand) if close == ')' && self.lexer.next()? == Token::Close(')') => {
                self.apply()
            }
            Some(Pending::Modulus | Pending::Summand) => Err(root_sum::misspelled()),
            _ => Err(Error::new(format!("{} closes no bracket", self.lexer.quote()))),
        }
    }

    fn open_root_sum(&mut self) -> Result<bool> {
        self.open(Pending::Modulus)?;
        self.scope.bind(root_sum::open(&mut self.lexer)?)?;
        Ok(false)
    }

    fn open_summand(&mut self) -> Result<()> {
        root_sum::lambda(&mut self.lexer)?;
        self.pending.last_mut().into_iter().for_each(|top| top.0 = Pending::Summand);
        Ok(())
    }

    fn innermost(&self) -> Option<Pending> {
        self.pending.last().map(|&(operator, _)| operator)
    }

    /// Applies the operators that bind at least so tightly, and returns the one left innermost.
    #[inline]
    fn reduce(&mut self, precedence: u8) -> Result<Option<Pending>> {
        while self.innermost().is_some_and(|operator| operator.precedence() >= precedence) {
            self.apply()?;
        }
        Ok(self.innermost())
    }

    #[inline]
    fn apply(&mut self) -> Result<()> {
        let Some((operator, at)) = self.pending.pop() else { return Ok(()) };
        self.depth -= match operator {
            Pending::Add | Pending::Subtract | Pending::Multiply => 0,
            Pending::Divide | Pending::Over => 0,
            Pending::Negate => usize::from(self.innermost() == Some(operator)),
            _ => 1,
        };
        let stack = &mut self.stack;
        match operator {
            Pending::Add => stack.add(),
            Pending::Subtract => stack.negate().and_then(|()| stack.add()),
            Pending::Multiply => stack.multiply(),
            Pending::Divide | Pending::Over | Pending::Denominator => stack
                .invert("division by a variable is not polynomial")
                .and_then(|()| stack.multiply()),
            Pending::Negate => stack.negate(),
            Pending::Raise => self.raise(),
            Pending::Sqrt => stack.square_root(|k| self.scope.square_root(k)),
            Pending::Summand => self.root_sum(),
            Pending::Group(_) | Pending::Numerator | Pending::Modulus => Ok(()),
        }
        .map_err(|error| error.at(at))
    }

    fn raise(&mut self) -> Result<()> {
        let exponent = match self.stack.pop_number().map(Number::reduced) {
            Some(Number::Word(exponent)) => return self.stack.raise(exponent.into()),
            Some(fraction) => fraction,
            None => return Err(Error::new("an exponent must be a number")),
        };
        let (p, q) = exponent.into_parts();
        if q == 2 {
            self.stack.square_root(|k| self.scope.square_root(k))?;
        } else if q != 1 {
            return Err(Error::new("an exponent must be an integer, or a half for a square root"));
        }
        self.stack.raise(p)
    }

    fn root_sum(&mut self) -> Result<()> {
        let (summand, variable) = self.stack.pop_circuit()?;
        let (modulus, false) = self.stack.pop_circuit()? else {
            return Err(Error::new(
                "the polynomial of a RootSum may use only the name in its Lambda",
            ));
        };
        self.stack.push_circuit(Circuit::root_sum(self.scope.unbind(), modulus, summand), variable);
        Ok(())
    }
}
