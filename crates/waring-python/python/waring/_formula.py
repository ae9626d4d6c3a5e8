"""The formula of a result, as an expression of another library.

Their own parsers would mistake names such as `lambda` and `I`, and refuse long integers.
"""

import re
from collections.abc import Mapping
from typing import Any, Protocol

from . import _native

PLAIN_NAME = r"[^\W\d]\w*"
NUMBER = r"[0-9]+(?:\.[0-9]*)?(?:e[-+]?[0-9]+)?"


class Algebra(Protocol):
    """A module that makes the expressions of one library."""

    UNIT: Any
    # The variable of a sum over roots, which no symbol of the user can be taken for.
    ROOT: Any

    def symbol(self, variable: Any) -> Any: ...
    def generator(self, field: Mapping[str, Any], spelled: Any) -> Any: ...
    def integer(self, n: int) -> Any: ...
    def decimal(self, digits: str) -> Any: ...
    def sqrt(self, x: Any) -> Any: ...
    def add(self, terms: list[Any]) -> Any: ...
    def multiply(self, factors: list[Any]) -> Any: ...
    def root_sum(self, modulus: Any, term: Any) -> Any: ...


class Parser:
    """Reads the text that the library writes, where each name has the given value."""

    def __init__(self, algebra: Algebra, values: Mapping[str, Any]) -> None:
        self.algebra = algebra
        self.values = {"I": algebra.UNIT, **values}
        awkward = [name for name in values if not re.fullmatch(PLAIN_NAME, name)]
        awkward.sort(key=len, reverse=True)
        self.token = re.compile("|".join([*map(re.escape, awkward), PLAIN_NAME, NUMBER, r"\S"]))
        # The next token is the last.
        self.tokens: list[str] = []

    def parse(self, text: str) -> Any:
        self.tokens = ["", *reversed(self.token.findall(text))]
        value = self._sum()
        self._expect("")
        return value

    def _accept(self, token: str) -> bool:
        is_next = self.tokens[-1] == token
        if is_next:
            self.tokens.pop()
        return is_next

    def _expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self._accept(token):
                raise _native.Error(
                    f"the formula has {self.tokens[-1]!r} in the place of {token!r}"
                )

    def _sum(self) -> Any:
        terms = [self._product()]
        while self._accept("+") or self.tokens[-1] == "-":
            terms.append(self._product())
        return self.algebra.add(terms)

    def _product(self) -> Any:
        factors = [-1] if self._accept("-") else []
        factors.append(self._power())
        while self.tokens[-1] in ("*", "/"):
            exponent = 1 if self.tokens.pop() == "*" else -1
            factors.append(self._power() ** exponent)
        return self.algebra.multiply(factors)

    def _power(self) -> Any:
        base = self._atom()
        return base ** self._power() if self._accept("^") else base

    def _atom(self) -> Any:
        if self.tokens[-1] == "(":
            return self._group()
        token = self.tokens.pop()
        if token in self.values:
            return self.values[token]
        if token == "sqrt":
            return self.algebra.sqrt(self._group())
        if token == "RootSum":
            return self._root_sum()
        if token.isdigit():
            return self.algebra.integer(_native.integer(token))
        return self.algebra.decimal(token) if re.fullmatch(NUMBER, token) else self.algebra.ROOT

    def _group(self) -> Any:
        self._expect("(")
        value = self._sum()
        self._expect(")")
        return value

    def _root_sum(self) -> Any:
        self._expect("(")
        modulus = self._sum()
        self._expect(",", "Lambda", "(")
        self._atom()
        self._expect(",")
        term = self._sum()
        self._expect(")", ")")
        return self.algebra.root_sum(modulus, term)
