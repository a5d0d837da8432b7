"""Names that people give to things."""

import unicodedata
from collections.abc import Collection
from itertools import count

from core.errors import InputError

LONGEST_NAME = 100


def composed(text: str) -> str:
    r"""Some programs save hard spaces, or accents apart from their letters.

    >>> composed("Pen\u0303a\xa0Mill") == "Peña Mill"
    True
    """
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


def clean_name(text: str, what: str, longest: int = LONGEST_NAME) -> str:
    """A trimmed, printable name in one Unicode form, so that two that look alike are alike.

    >>> clean_name("  Mill ", "a resource's name")
    'Mill'
    """
    name = composed(text).strip()
    if not name:
        raise InputError(f"{what} is empty.")
    if len(name) > longest:
        raise InputError(f"{what} has {len(name):,} characters. Use at most {longest}.")
    if not name.isprintable():
        raise InputError(f"{what} has a line break or another invisible character. Remove it.")
    return name


def clean_text(text: str, what: str, longest: int) -> str:
    """Like a name, but it may run to several lines."""
    text = "\n".join(text.replace("\t", " ").strip().splitlines())
    clean_name(text.replace("\n", " "), what, longest)
    return text


def folded_name(name: str) -> str:
    """What is the same in two spellings of one name, which a file's reader refuses."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def told_apart(names: Collection[str]) -> dict[str, str]:
    """How to write each name in a file: numbered, if it would pass for an earlier one.

    >>> told_apart(["Mill", "MILL.", "mill (2)"])
    {'Mill': 'Mill', 'MILL.': 'MILL. (2)', 'mill (2)': 'mill (2)'}
    """
    taken, seen = set(map(folded_name, names)), set()
    written = {}
    for name in names:
        written[name] = name
        if folded_name(name) in seen:
            numbered = (f"{name} ({n})" for n in count(2))
            written[name] = next(each for each in numbered if folded_name(each) not in taken)
            taken.add(folded_name(written[name]))
        seen.add(folded_name(name))
    return written
