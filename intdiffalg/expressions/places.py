"""Messages that point at a place in the user's text."""

from __future__ import annotations

from intdiffalg.errors import ParseError

_REACH = 60


def pointing(message: str, text: str, place: int) -> str:
    """Return `message`, then the line of `text` that holds the offset `place`, then a mark under that place.

    >>> print(pointing("unexpected '?'", "u' = ?", 5))
    unexpected '?'
      u' = ?
           ^
    """
    if place < 0 or not text.strip():
        return message
    place = min(place, len(text.rstrip()))
    before = (text[:place] + "^").splitlines()
    left, right = before[-1][:-1], (text[place : place + _REACH].splitlines() or [""])[0]
    if len(left) > _REACH:
        left = "..." + left[-_REACH:]
    line = "".join(character if character.isprintable() else " " for character in left + right)
    number = f" (line {len(before)})" if len(text.strip().splitlines()) > 1 else ""
    return f"{message}{number}\n  {line.rstrip()}\n  {' ' * len(left)}^"


def parse_error(message: str, text: str, place: int) -> ParseError:
    return ParseError(pointing(message, text, place))
