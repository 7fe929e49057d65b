"""What people call their columns."""

import re
import unicodedata
from dataclasses import dataclass


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_AGE = _set("age ages alter edad idade leeftijd alder")
_LENGTH = _set(
    "length lengths len fl tl sl lt lf lange laenge longueur taille longitud talla comprimento lengte lengde"
)
_SIZE = _set("l size")
_TIME = _set("t date time day datum fecha")
_RELEASE = _set("1 release released rel tag tagged tagging mark marked marking initial start first")
_RECAPTURE = _set("2 recapture recaptured recap recapt rec recovery recovered return final end second")
_LOWER, _UPPER = _set("lower from low"), _set("upper to high")
_COUNT = _set("count counts frequency freq number numbers n anzahl")
_STATISTIC = _set("sd se std stdev error err cv var variance ci id weight")
_UNITS = {
    "years": _set("y yr yrs year years jahre ans anos"),
    "months": _set("m mo mos mon mth mths month months monate mois meses"),
    "weeks": _set("wk wks week weeks"),
    "days": _set("d day days dph tage jours dias"),
}
_LENGTH_UNITS = _set("mm cm in inch inches")
_JOINED = re.compile(r"^(age|total|fork|standard|mid|tag|release|recapture|recap)(?=length|date|years|months|days)")


def words(heading: str) -> frozenset[str]:
    """`ForkLength (cm)` gives fork, length and cm."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", heading[:200]) if not unicodedata.combining(c))
    found = re.findall(r"[^\W\d_]+|\d+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).casefold())
    return frozenset(part for word in found for part in _JOINED.sub(r"\1 ", word).split())


def time_unit(heading: str) -> str | None:
    named = [unit for unit, spellings in _UNITS.items() if words(heading) & spellings]
    return named[0] if len(named) == 1 else None


def length_unit(heading: str) -> str | None:
    return min(words(heading) & {"mm", "cm"}, default=None)


def is_unit(cell: str) -> bool:
    return words(cell) <= _LENGTH_UNITS.union(*_UNITS.values()) and not re.search(r"\d", cell)


@dataclass(frozen=True)
class Role:
    """A column that a reader looks for."""

    option: str
    needs: tuple[frozenset[str], ...]
    """A heading fits if it has a word from each of these, and none from `never`."""
    never: frozenset[str] = frozenset()
    short: frozenset[str] = frozenset()
    """Headings of one word, units aside, that will do when none fits."""

    def match(self, heading: str) -> int:
        """2 for a heading that fits, 1 for one that will do, and otherwise 0."""
        found = words(heading)
        if all(found & choices for choices in self.needs) and not found & (self.never | _STATISTIC):
            return 2
        bare = found - _LENGTH_UNITS.union(*_UNITS.values()) or found
        return int(len(bare) == 1 and bare <= self.short)


AGE = Role("age", (_AGE,), _LENGTH, _set("t time years months days"))
LENGTH = Role("length", (_LENGTH,), _COUNT, _SIZE)
RELEASED = Role("released", (_RELEASE, _TIME), _RECAPTURE | _LENGTH, _set("da release released tagged"))
RECAPTURED = Role("recaptured", (_RECAPTURE, _TIME), _LENGTH, _set("db recapture recaptured"))
LIBERTY = Role("liberty", (_set("liberty dt deltat δt elapsed"),))
RELEASE_LENGTH = Role("release-length", (_RELEASE, _LENGTH | _SIZE), _RECAPTURE, _set("la lm"))
RECAPTURE_LENGTH = Role("recapture-length", (_RECAPTURE, _LENGTH | _SIZE), short=_set("lb lr"))
MIDLENGTH = Role("length", (_LENGTH | _set("mid midpoint"),), _COUNT | _LOWER | _UPPER, _SIZE | _set("class ml"))
LOWER = Role("lower", (_LOWER,))
UPPER = Role("upper", (_UPPER,))
COUNT = Role("count", (_COUNT,), _set("class record row sample tag"), _set("f fish catch"))
WHERE = Role("where", ())
