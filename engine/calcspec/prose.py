"""This module holds text for people, in English and perhaps Japanese."""

from calcspec.compact import NamedTuple

LANGUAGES = ("en", "ja")


class Prose(NamedTuple):
    en: str = ""
    ja: str = ""

    def text(self, lang: str) -> str:
        """Returns the text in `lang`, or in the other language if that is all there is."""
        return (self.ja or self.en) if lang == "ja" else (self.en or self.ja)

    def __bool__(self) -> bool:
        return bool(self.en or self.ja)


NO_PROSE = Prose()


def as_prose(text: Prose | str) -> Prose:
    """A firm's kernel may give plain text, for both languages."""
    return Prose(text) if isinstance(text, str) else Prose(*text)
