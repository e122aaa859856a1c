"""XML as elements that know their lines. Entities are never expanded."""

from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from nashsweep.errors import InputError
from nashsweep.numerals.limits import MAX_NESTING

_LINE = " line"  # no attribute in a file can have this name


def line_of(element: Element) -> int:
    return int(element.attrib[_LINE])


def error_at(element: Element, cause: str) -> InputError:
    return InputError(f"line {line_of(element)}: {cause}")


def parse_xml(text: str, unlimited: str) -> Element:
    """Elements with the tag `unlimited` may be nested to any depth."""
    parser, builder, depth = expat.ParserCreate(), TreeBuilder(), 0

    def refuse(cause: str) -> NoReturn:
        raise InputError(f"line {parser.CurrentLineNumber}: {cause}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + (tag != unlimited)) > MAX_NESTING:
            refuse(f"elements are nested more than {MAX_NESTING} deep")
        builder.start(tag, attributes | {_LINE: str(parser.CurrentLineNumber)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= tag != unlimited
        builder.end(tag)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = lambda *_: refuse("a DOCTYPE and its entities are never read")
    try:
        parser.Parse(text.lstrip() if text.lstrip().startswith("<?") else text, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {error.lineno}, column {error.offset + 1}: {cause}") from None
    except UnicodeError:
        raise InputError("this XML holds characters that are no text") from None
    return builder.close()
