"""The symbols of the game that is being read: their values, and which have none."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any
from zlib import crc32

from nashsweep.errors import InputError, warn
from nashsweep.messages import Message, Phrase
from nashsweep.numerals.formula import Value, variable
from nashsweep.numerals.multi_formula import variables
from nashsweep.numerals.spelling import NAME, NUMBER, bare_name, plain_spelling, symbol_key
from nashsweep.numerals.text import exact_text, excerpt, parse_terms

_LONGEST_PRODUCT, _MOST_FACTORS = 24, 5  # letters and symbols in a word such as vc
_MOST_MISSING = 40  # that an error names
Parameter = str | Sequence[str] | None  # the symbols that vary


class MissingValues(InputError):
    """Its fields have `examples` of values, and say whether a parameter `varies` already."""

    default_code = "missing-values"


class Symbols:
    """A symbol without a value is noted and gets a stand-in, so that one error can name all."""

    def __init__(
        self, values: Mapping[str, Fraction] | None = None, parameter: Parameter = None
    ) -> None:
        self.values = values or {}
        self.parameters = [parameter] if isinstance(parameter, str) else list(parameter or ())
        self.known: dict[str, Value] = {}  # by key, as are `met` and `missing`
        self.met: dict[str, str] = {}
        self.missing: dict[str, str] = {}
        self.other_reading = ""  # for the error, if the words with missing symbols may be names
        self._first = "", ""  # the place and the text of the first such word
        self._has_pole = False  # where the missing symbols are 1, as in 3/(1-δ)
        given: list[tuple[str, Value]] = [*self.values.items()]
        names = self.parameters
        given += zip(names, variables(names) if names[1:] else map(variable, names), strict=True)
        for name, value in given:
            if not isinstance(name, str) or not re.fullmatch(NAME, plain_spelling(name)):
                raise InputError(f"{excerpt(str(name))} is no name for a symbol, as c or δ_1 are")
            if (key := symbol_key(name)) in self.known:
                twice = "varies, so it takes no value" if self._varies(key) else "has two values"
                twice = "has two ranges" if sum(symbol_key(n) == key for n in names) > 1 else twice
                raise InputError(f"{name} {twice}")
            self.known[key] = value

    @property
    def used(self) -> dict[str, Fraction]:
        """The values of the symbols that were met."""
        return {name: value for name, value in self.values.items() if symbol_key(name) in self.met}

    def _varies(self, key: str) -> bool:
        return key in map(symbol_key, self.parameters)

    def products(self, word: str) -> list[list[str]]:
        """The ways to read a word as known symbols. Two are enough to know that it is unclear."""
        if symbol_key(word) in self.known:
            return [[word]]
        return list(islice(self._products(word, []), 2)) if len(word) <= _LONGEST_PRODUCT else []

    def _products(self, word: str, before: list[str]) -> Iterator[list[str]]:
        if not word:
            yield before
        for end in range(1, len(word) + 1 if len(before) < _MOST_FACTORS else 0):
            if word[:end] not in before and symbol_key(word[:end]) in self.known:
                yield from self._products(word[end:], [*before, word[:end]])

    def value(self, name: str) -> Value:
        self.met.setdefault(key := symbol_key(name), name)
        if key in self.known:
            return self.known[key]
        if len(self.missing) < _MOST_MISSING:
            self.missing.setdefault(key, name)
        return Fraction(1, 1009 + crc32(key.encode()) % 10**6)

    def may_misread(self, word: str) -> bool:
        """2e-1 is a number, unless e is a symbol. Programs write 2e-01."""
        letters = "".join(letter for letter in "eE" if letter in self.known)
        return bool(letters and re.search(rf"(?<![\w.])[0-9.]++[{letters}][-+−][1-9]", word))

    def is_for(self, word: str) -> bool:
        """Whether it is no plain number."""
        if not word.strip("0123456789-./") and word.count(".") < 2:
            return False
        return self.may_misread(word) or not re.fullmatch(rf"[-+−]?{NUMBER}", word)

    def read(self, word: Any, place: Callable[[], str] = str) -> Any:
        """A `Value`, of text, a Formula or SymPy's expression. Raises ValueError with the cause."""
        if isinstance(word, str) and not self.is_for(word):
            return Fraction(*parse_terms(word))
        from nashsweep.numerals.expressions import evaluate  # late: most games have no formula

        value = evaluate(word, self)
        if self.missing and not self._first[1]:
            self._first = place(), plain_text(word)
        if self.missing and not self._has_pole:
            ones = Symbols(dict.fromkeys(self.missing, Fraction(1)))
            ones.known |= self.known
            try:
                evaluate(word, ones)
            except ValueError:
                self._has_pole = True
        return value

    def check(self) -> None:
        """After the whole game is read."""
        given = [*self.parameters, *self.values]
        unused = [name for name in given if symbol_key(name) not in self.met]
        if self.missing:
            raise self._error(unused) from None
        if unused:
            met = list(self.met.values())
            others = f"whose symbol{'s are' if met[1:] else ' is'} {_listed(met)}" if met else ""
            text = f"{_nowhere(unused)}, {others or 'which has no symbols'}."
            warn(Message(text, code="unused-symbol"))

    def _error(self, unused: list[str]) -> MissingValues:
        every = Symbols(dict.fromkeys(self.known | self.met, Fraction()))
        names = [  # vc needs no value of its own where v and c occur too
            name
            for name in self.missing.values()
            if len(name) > _LONGEST_PRODUCT
            or not any(len(way) > 1 for way in every._products(name, []))
        ]
        place, word = self._first
        lack = "s {} have no values" if names[1:] else " {} has no value"
        cause = f"{excerpt(word)} is not a number, and the symbol{lack.format(_listed(names))}."
        varies = any(name not in unused for name in self.parameters)
        kept = {name: value for name, value in self.values.items() if name not in unused}
        examples = {name: f"1/{k}" if self._has_pole else "1" for k, name in enumerate(names, 2)}
        others = dict(list(examples.items())[1:])
        if varies:
            advice = f"Add {_values(kept, examples)} to the call of nashsweep.vary"
        else:
            rest = f", {_values(kept, others)}" * bool(kept or others)
            advice = f'nashsweep.vary(..., over=("{names[0]}", 0, 1){rest})'
            advice = f"Give {_values(kept, examples)}, or solve for a range with {advice}"
        cause += f" {_nowhere(unused)}." if unused else ""
        remedy = "if {other}." * bool(self.other_reading)
        return MissingValues(
            "{cause}",
            "{advice}",
            place=place,
            cause=Message("{cause}", remedy, cause=cause, other=self.other_reading),
            advice=Phrase(advice),  # the command shows whole lines instead
            examples=examples,
            varies=varies,
        )


class _NoSymbols(Symbols):
    def is_for(self, word: str) -> bool:
        return False

    def read(self, word: Any, place: Callable[[], str] = str) -> Fraction:
        return Fraction(*parse_terms(str(word)))


NO_SYMBOLS = _NoSymbols()  # where only numbers may stand. It keeps nothing, so it can be shared


class FreeSymbol(Symbols):
    """Where nothing is declared, and each formula keeps the symbols that it has."""

    def read(self, word: Any, place: Callable[[], str] = str) -> Value:
        from nashsweep.numerals.expressions import free_value  # late, as above

        return free_value(word)


def plain_text(word: Any) -> str:
    return str(word).replace("⟮", "(").replace("⟯", ")")


def _listed(names: list[str]) -> str:
    shown = [name[:30] for name in names[:_MOST_MISSING]] + ["others"] * (
        len(names) > _MOST_MISSING
    )
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def _nowhere(names: list[str]) -> str:
    return f"The symbol{'s' * (len(names) > 1)} {_listed(names)} cannot be found in the game"


def _values(given: Mapping[str, Fraction], examples: dict[str, str]) -> str:
    texts = {bare_name(plain_spelling(name)): exact_text(value) for name, value in given.items()}
    items = (
        f'"{name}": "{text}"' if "/" in text else f'"{name}": {text}'
        for name, text in (texts | examples).items()
    )
    return f"values={{{', '.join(items)}}}"
