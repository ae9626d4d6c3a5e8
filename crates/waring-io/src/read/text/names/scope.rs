//! What the names of a text stand for, and what else the rules need to know of it.

use std::ops::Range;

use rustc_hash::FxHashMap;
use waring_arith::Integer;
use waring_poly::limits::{DEGREE, VARIABLES};
use waring_poly::{Circuit, CoefficientField, Polynomial, Power, Symbol};

use super::reserved;
use super::split::{self, Pieces};
use crate::note::Note;
use crate::read::error::{Error, Result, shorten};
use crate::read::input::Input;
use crate::read::limits::{NAME_BYTES, NAMES, RADICANDS};
use crate::read::literal::Literal;
use crate::read::text::lex::name::natural_order;
use crate::remedy::Remedy;

/// What an index in the parser's circuit stands for.
enum Atom {
    Variable(String),
    Symbol(Symbol),
}

/// A name as the text has it.
pub(crate) struct Use {
    pub(crate) name: String,
    /// Where it first occurs.
    pub(crate) at: usize,
    /// Whether a bracket always follows it, as one would a function.
    pub(crate) called: bool,
    meaning: Range<usize>,
}

/// An open scope takes each new name for a variable. A closed one knows all its variables.
#[derive(Default)]
pub(crate) struct Scope {
    atoms: Vec<Atom>,
    /// The declared variables and the generator, each with its atom.
    pieces: Pieces,
    closed: bool,
    /// Whether digits after a variable are its exponent, as in Singular.
    short: bool,
    index: FxHashMap<Box<str>, usize>,
    pub(crate) uses: Vec<Use>,
    /// Names with a single letter. They cannot turn out to be products.
    indivisible: usize,
    /// The meanings of the names, end to end.
    pub(crate) factors: Vec<Power>,
    square_roots: FxHashMap<Integer, u32>,
    /// The meaning of the root under a `RootSum`, and its name while one is open.
    root: Option<usize>,
    bound: Option<String>,
    /// Whether the text has `*` or `^`, in any spelling.
    pub(crate) explicit: bool,
    pub(crate) inexact: bool,
    /// For `e` and `E`, the first number in which the letter might be a variable.
    pub(crate) doubtful: Vec<(u8, usize, String)>,
    pub(crate) notes: Vec<Note>,
}

impl Scope {
    pub(crate) fn open(field: Option<&CoefficientField>) -> Self {
        let mut scope = Self::default();
        if let Some((field, name)) = field.and_then(|field| Some((field, field.name()?))) {
            let atom = scope.atom(Atom::Symbol(Symbol::Generator(field.clone())));
            scope.pieces.insert(name, atom);
        }
        scope
    }

    pub(crate) fn closed(
        field: Option<&CoefficientField>,
        variables: &[String],
        short: bool,
    ) -> Self {
        let mut scope = Self { closed: true, short, ..Self::open(field) };
        for name in variables {
            let atom = scope.atom(Atom::Variable(name.clone()));
            scope.pieces.insert(name, atom);
        }
        scope
    }

    /// The factors that a name stands for, as a range of `factors`.
    #[inline]
    pub(crate) fn look_up(&mut self, name: &str, at: usize, called: bool) -> Result<Range<usize>> {
        if let Some(root) = self.root.filter(|_| self.bound.as_deref() == Some(name)) {
            return Ok(root..root + 1);
        }
        if let Some(&i) = self.index.get(name) {
            self.uses[i].called &= called;
            return Ok(self.uses[i].meaning.clone());
        }
        NAME_BYTES.check(name.len())?;
        NAMES.check(self.uses.len() + 1)?;
        let start = self.factors.len();
        let factors = self.interpret(name)?;
        self.factors.extend(factors);
        self.index.insert(name.into(), self.uses.len());
        self.uses.push(Use { name: name.into(), at, called, meaning: start..self.factors.len() });
        Ok(start..self.factors.len())
    }

    fn interpret(&mut self, name: &str) -> Result<Vec<Power>> {
        let variable = if let Some(atom) = self.pieces.get(name) {
            atom
        } else if reserved::is_imaginary_unit(name) {
            self.square_root((-1).into())?
        } else {
            reserved::check(name)?;
            if self.closed {
                let factors = self.pieces.split(name, self.short)?;
                let factors = factors.ok_or_else(|| self.undeclared(name))?;
                factors.iter().try_for_each(|power| DEGREE.check(power.exponent))?;
                return Ok(factors);
            }
            self.indivisible += usize::from(name.matches(char::is_alphabetic).nth(1).is_none());
            VARIABLES.check(self.indivisible)?;
            self.atom(Atom::Variable(name.into()))
        };
        Ok(vec![Power { variable, exponent: 1 }])
    }

    pub(crate) fn undeclared(&self, name: &str) -> Error {
        let unit = if matches!(name, "i" | "j") { ". The imaginary unit is `I`" } else { "" };
        let message = format!(
            "`{}` is not among the variables, and parameters are not supported: every coefficient \
             must be a number{unit}",
            shorten(name)
        );
        Error::new(message).with_remedy(Remedy::AddVariable(name.into()))
    }

    /// Whether a name ends in an exponent of the short spelling.
    #[inline]
    pub(crate) fn is_short_power(&self, name: &str) -> bool {
        self.short
            && name.ends_with(|c: char| c.is_ascii_digit())
            && self.pieces.get(name).is_none()
            && self.bound.as_deref() != Some(name)
    }

    #[inline]
    pub(crate) fn is_variable(&self, atom: u32) -> bool {
        matches!(self.atoms[atom as usize], Atom::Variable(_))
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = &str> {
        self.atoms.iter().filter_map(|atom| match atom {
            Atom::Variable(name) => Some(name.as_str()),
            Atom::Symbol(_) => None,
        })
    }

    pub(crate) fn generator(&self) -> Option<&str> {
        match self.atoms.first() {
            Some(Atom::Symbol(Symbol::Generator(field))) => field.name(),
            _ => None,
        }
    }

    /// Whether a declared name is this letter, alone or before digits.
    pub(crate) fn declares_letter(&self, letter: u8) -> bool {
        self.pieces.has_letter(letter)
    }

    /// The letters that do not mark an exponent: `2e3` is 2·e³ or 2·e3 if that is declared and
    /// the text never writes a product with `*`.
    pub(crate) fn exponent_letters(&self, text: &str) -> Vec<u8> {
        let declared = |letter: &u8| self.declares_letter(*letter) && !text.contains('*');
        b"eE".iter().copied().filter(declared).collect()
    }

    pub(crate) fn saw_decimal(&mut self, literal: &Literal<'_>, at: usize) {
        self.inexact = true;
        if let Some(letter) = literal.doubtful_letter()
            && self.doubtful.iter().all(|seen| seen.0 != letter)
        {
            self.doubtful.push((letter, at, shorten(literal.text)));
        }
    }

    /// Whether a variable or the generator is this letter, alone or before digits.
    pub(crate) fn has_letter(&self, letter: u8) -> bool {
        self.variables().chain(self.generator()).any(|name| split::letter_of(name) == Some(letter))
    }

    pub(crate) fn square_root(&mut self, k: Integer) -> Result<u32> {
        if let Some(&atom) = self.square_roots.get(&k) {
            return Ok(atom);
        }
        RADICANDS.check(self.square_roots.len() + 1)?;
        let atom = self.atom(Atom::Symbol(Symbol::Sqrt(k.clone())));
        self.square_roots.insert(k, atom);
        Ok(atom)
    }

    pub(crate) fn is_in_root_sum(&self) -> bool {
        self.bound.is_some()
    }

    /// Lets a name stand for the root, until [`unbind`](Self::unbind).
    pub(crate) fn bind(&mut self, name: String) -> Result<()> {
        if self.bound.replace(name).is_some() {
            return Err(Error::new("a sum over roots cannot hold another"));
        }
        if self.root.is_none() {
            let variable = self.atom(Atom::Symbol(Symbol::Root));
            self.root = Some(self.factors.len());
            self.factors.push(Power { variable, exponent: 1 });
        }
        Ok(())
    }

    /// Returns the atom of the root.
    pub(crate) fn unbind(&mut self) -> u32 {
        self.bound = None;
        self.root.map_or(0, |root| self.factors[root].variable)
    }

    /// The final index of each atom: the variables in order, then the symbols.
    pub(crate) fn numbering(&self) -> Vec<u32> {
        let mut order: Vec<usize> = (0..self.atoms.len()).collect();
        order.sort_by(|&a, &b| match (&self.atoms[a], &self.atoms[b]) {
            (Atom::Variable(a), Atom::Variable(b)) if !self.closed => natural_order(a, b),
            _ => self.is_variable(b as u32).cmp(&self.is_variable(a as u32)),
        });
        let mut index = vec![0; order.len()];
        order.into_iter().enumerate().for_each(|(new, old)| index[old] = new as u32);
        index
    }

    /// The input, from a circuit that is in the final [`numbering`](Self::numbering).
    pub(crate) fn finish(self, circuit: Circuit) -> Result<Input> {
        let mut atoms: Vec<_> = self.numbering().into_iter().zip(self.atoms).collect();
        atoms.sort_by_key(|&(index, _)| index);
        let (mut variables, mut symbols) = (Vec::new(), Vec::new());
        for (_, atom) in atoms {
            match atom {
                Atom::Variable(name) => variables.push(name),
                Atom::Symbol(symbol) => symbols.push(symbol),
            }
        }
        let polynomial = Polynomial::new(variables.len(), symbols, circuit)?;
        Ok(Input::new(variables, polynomial, self.notes, self.inexact))
    }

    fn atom(&mut self, atom: Atom) -> u32 {
        self.atoms.push(atom);
        self.atoms.len() as u32 - 1
    }
}
