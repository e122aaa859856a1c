r"""The many ways to write one formula or one symbol: δ, \delta and delta; t² and t^2; × and *."""

import re
import unicodedata

from nashsweep.numerals.formula_text import GREEK

NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+"
NAME = r"[^\W\d_]\w*+(?:(?<=_)\{\w++\})?+"
FRACTION = r"\\(?:[dtsc]|nice)?frac"
FUNCTION = (
    r"\\?(?:sqrt|cbrt|root|exp|log|log10|ln|max|min|Max|Min|abs|Abs|sin|cos|tan|floor|ceil|sign)"
)
# They stand for a formula's parentheses while a reader looks for those around rows and pairs.
OPENING, CLOSING = "⟮", "⟯"

_SIGNS = str.maketrans(f"−–·⋅∙×∗⁄${OPENING}{CLOSING}", "--*****/ ()")
_COMMANDS = {"cdot": "*", "times": "*", "ast": "*"} | GREEK
_COMMANDS |= {f"var{name}": GREEK[name] for name in ("epsilon", "theta", "phi", "rho")}
_COMMANDS |= dict.fromkeys("left right big Big bigl bigr Bigl Bigr displaystyle".split(), "")


def plain_spelling(text: str) -> str:
    """With ASCII signs and Greek letters. Of LaTeX, only fractions and braces remain."""
    if not text.isascii():
        text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", r"^(\g<0>)", text)
        text = re.sub("[¼-¾⅐-⅞]", lambda found: rf"\frac{{{found[0]}}}", text)
        text = re.sub(r"\{([0-9]+)⁄([0-9]+)\}", r"{\1}{\2}", unicodedata.normalize("NFKC", text))
    if "\\" in text:
        text = re.sub(r"\\(?:text|math)(?:it|rm|bf)?\{([^{}]*+)\}", r"\1", text)
        text = re.sub(r"\\[,;:! ]", " ", text)
        text = re.sub(r"\\([A-Za-z]++)", lambda found: _COMMANDS.get(found[1], found[0]), text)
    return text.translate(_SIGNS).strip()


def has_letters(text: str) -> bool:
    """Apart from the e of an exponent."""
    if text.isascii() and not text.encode().translate(None, b"0123456789-./, \n"):  # much faster
        return False
    return bool(re.search(r"[^\W\d](?:(?<![0-9.][eE])|(?![-+−]?[0-9]))", text))


def bare_name(name: str) -> str:
    return name.replace("{", "").replace("}", "")


def symbol_key(name: str) -> str:
    """The same for all spellings of a symbol."""
    name = bare_name(name if name.isascii() and "\\" not in name else plain_spelling(name))
    stem, _, index = name.partition("_")
    if not index:
        stem = name.rstrip("0123456789")
        index = name[len(stem) :]
    joint = "_" * bool(index and not index.isdecimal())
    return GREEK.get(stem, stem) + joint + GREEK.get(index, index)


def looks_like_symbol(name: str) -> bool:
    """A letter or a Greek name, perhaps with an index."""
    return bool(re.fullmatch(r"[A-Za-zΑ-ω](?:[0-9]+|_[^\W_]+)?", symbol_key(name)))


def greek_apart(word: str) -> list[str]:
    """δv is two symbols, though nobody has said so."""
    parts = re.findall(r"[Α-ω](?:[0-9]+|_[^\W_]+)?|[^Α-ω]+", word)
    return parts if len(parts) <= 3 and all(map(looks_like_symbol, parts)) else [word]
