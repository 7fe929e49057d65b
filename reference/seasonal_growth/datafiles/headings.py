"""This module knows what people call their columns. A heading is clear only if all its words are understood."""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_AGE = _set("age ages alter edad idade leeftijd alder eta wiek ika")
_LENGTH = _set(
    "length lengths len lngth lgth fl tl sl lt lf lange laenge longueur taille longitud talla comprimento lengte "
    "lengde langd lunghezza pituus"
)
_SIZE = _set("l size")
_DATE = _set("date dates datum fecha dato datetime timestamp")
_UNIT = _set("unit units uom einheit unite unidad unidade eenheid enhet")
_TIME = _DATE | _set("t time day")
_RELEASE = _set("1 release released rel tag tagged tagging mark marked marking initial start first")
_RECAPTURE = _set("2 recapture recaptured recap recapt rec recovery recovered return final end second")
_LOWER, _UPPER = _set("lower from low"), _set("upper to high")
_COUNT = _set("count counts frequency freq number numbers n anzahl")

_LINKS = _set("at in of the on per de del du la a en em im am")
_MEASURED = _set("fish mean avg average median observed obs measured raw value moyenne moyen media medio mittlere")
_CAUGHT = _set("capture captured cap catch caught sample sampled sampling collection collected survey haul fang")
_HOW_LONG = _set(
    "total tot fork forked standard notochord body mantle carapace shell precaudal curved straight totale gesamt "
    "fourche furcal horquilla estandar padrao"
)
# A snout's length is not the fish's, but the length from snout to vent is.
_PHRASES = tuple(map(_set, ("snout vent", "snout tail", "snout fork", "dorsal mantle", "caudal fork", "tail fork")))
_HOW_AGED = _set(
    "otolith oto scale scales spine ray vertebra estimated est estimate assigned final consensus agreed true known "
    "decimal dec fractional frac adjusted adj corrected biological relative absolute group class read rings annuli "
    "winter wr"
)
_CLASS = _set("class classes group bin interval range category limit limits bound edge mid midpoint middle point")
_ANOTHER_THING = _set("sd se std stdev error err cv var variance ci id weight wt mass")
# Beside a plain heading, one with such a word only says something about it.
_ABOUT_ANOTHER = _CLASS | _set(
    "klasse classe clase cat quality qual qualitat qualite calidad reliability readability confidence certainty "
    "uncertainty accuracy precision score grade rating flag code type method source status check stage comment "
    "comments note notes remark remarks unit units"
)
_ANOTHER_LENGTH = _set("otolith oto scale radius head gonad gut fin jaw eye clasper mesh net tow prey")

# The first are plain wherever they stand. The second may be something else: "year class", "read by Mo".
_TIME_UNITS = {
    "years": (_set("years yrs jahre jahren ans anos annees anni"), _set("y yr year jahr jaar ar")),
    "quarters": (_set("quarters qtrs quartale"), _set("qtr quarter")),
    "months": (_set("months mos mths monate monaten mois meses mesi maanden"), _set("mo mon mth month")),
    "weeks": (_set("weeks wks wochen semaines semanas"), _set("wk week")),
    "days": (_set("days dph tage tagen jours dias giorni dagen"), _set("d day")),
}
_TIME_WORDS = frozenset().union(*(plain | short for plain, short in _TIME_UNITS.values()))
_LENGTH_UNITS = {
    "mm": _set("mm millimetres millimeters"),
    "cm": _set("cm centimetres centimeters"),
    "inches": _set("inch inches"),
    "m": _set("m metres meters"),
    "feet": _set("ft feet"),
}
_LENGTH_WORDS = frozenset().union(*_LENGTH_UNITS.values())
_LENGTH_WITH_UNIT = re.compile(r"(.{0,40}[\d+)\]])\s?([a-zA-Z]{1,11}|[\"″])\.?")
_ANIMAL = _set(
    "id fish fishid tag tagid tagno pit pittag individual indiv ind animal specimen fisch poisson pez marke marca"
)
_TALLY = _set("qty quantity abundance individuals specimens animals aged examined nombre antal aantal stuck cantidad")
_SERIAL = _set("no nr num number code name unique serial")
_DATE_PARTS = (
    _set("year yr yyyy yy jahr ano annee"),
    _set("month mon mo mth mm monat mes mois"),
    _set("day dd dia jour"),
)
_LENGTH_KINDS = {"total": _set("total tl"), "fork": _set("fork fl"), "standard": _set("standard sl")}
_SIGN_CATEGORIES = ("Sm", "Sc", "So", "Po")
_PUNCTUATION = frozenset(".,;:/\\|'\"′″#@°")
_LONGEST_HEADING = 200
_JOINED = re.compile(
    r"^(age|total|tot|fork|standard|mid|tag|release|rel|recapture|recap|len|length|capture|sample|gesamt|fang|delta|mean"
    r"|rec|tl|fl|sl)"
    r"(?=(length|len|lange|laenge|date|datum|time|years?|yrs?|months?|days?|cap|mm|cm|class)$)"
)


def words(heading: str) -> frozenset[str]:
    """`ForkLength (cm)` gives fork, length and cm."""
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", heading[:_LONGEST_HEADING]) if not unicodedata.combining(c)
    )
    found = re.findall(r"[^\W\d_]+|\d+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).casefold())
    return frozenset(part for word in found for part in _JOINED.sub(r"\1 ", word).split())


def _signs(heading: str) -> frozenset[str]:
    """Return the signs that may change a heading's meaning, as in `L∞` and `Length (%)`. Brackets and dashes do not."""
    found = {c for c in heading[:_LONGEST_HEADING] if unicodedata.category(c) in _SIGN_CATEGORIES} - _PUNCTUATION
    # Before a unit or a translation, a slash is only punctuation.
    above, _, below = map(words, heading.partition("/"))
    return frozenset(found | {"/"} if above & _LENGTH and below & _AGE and not above & _AGE else found)


def length_unit(heading: str) -> str | None:
    named = [unit for unit, spellings in _LENGTH_UNITS.items() if words(heading) & spellings]
    # At the end of a heading, "in" is no preposition.
    return named[0] if named else "inches" if re.search(r'((?<![a-z])(in|In|IN)|[a-z]In|")\W*$', heading) else None


def length_kind(heading: str) -> str | None:
    return next((kind for kind, spellings in _LENGTH_KINDS.items() if words(heading) & spellings), None)


def split_length_unit(cell: str) -> tuple[str, str | None]:
    """Part `17.3 cm` into its number and its unit. Any other cell comes back whole, with None."""
    found = _LENGTH_WITH_UNIT.fullmatch(cell)
    # A lone capital M is more likely a male than a metre.
    unit = length_unit(found[2].replace("″", '"')) if found and found[2] != "M" else None
    return (found[1], unit) if found and unit else (cell, None)


def qualifies_another(heading: str) -> bool:
    return bool(words(heading) & _ABOUT_ANOTHER)


def names_an_animal(heading: str) -> bool:
    found = words(heading)
    return bool(found & _ANIMAL) and found <= _ANIMAL | _SERIAL | _LINKS


def may_name_a_count(heading: str) -> bool:
    """Say whether a heading is like `No. of fish` or `Qty`. `Fish no.` is not, as the order of its words shows."""
    found = words(heading)
    leads = re.match(r"(no|nr|nb|num)(?![^\W_])|#", heading.casefold()) and found & (_ANIMAL - {"id", "tag"} | _TALLY)
    return bool(leads or (found & _TALLY and found <= _TALLY | _MEASURED | _CAUGHT | _LINKS))


def names_a_total(heading: str) -> bool:
    return bool(words(heading) & _set("total totals totale totaal sum summe gesamt somme suma all pooled combined"))


def is_unit(cell: str) -> bool:
    return words(cell) <= _LENGTH_WORDS | _TIME_WORDS | {"in", "g", "kg"} and not re.search(r"\d", cell)


def names_units(heading: str) -> bool:
    return bool(words(heading) & _UNIT)


def time_unit(cell: str) -> str | None:
    return next((unit for unit, (plain, short) in _TIME_UNITS.items() if words(cell) & (plain | short)), None)


def names_a_date(heading: str) -> bool:
    return bool(words(heading) & _DATE)


def date_part(heading: str) -> int | None:
    """Return 0 for a year, 1 for a month and 2 for a day, if the heading names just one of them."""
    named = [at for at, part in enumerate(_DATE_PARTS) if words(heading) & part]
    return named[0] if len(named) == 1 else None


def _unit_as_a_moment(heading: str) -> tuple[str, str] | None:
    """Find a word of time that may say when and not how long, as in `age in the month of sampling`, with its unit."""
    spaced = re.sub(r"[(\[].*", "", heading[:_LONGEST_HEADING])
    listed = re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", spaced))
    folded = ["", *map(str.casefold, listed), "", ""]
    for word, before, after, further in zip(listed, folded, folded[2:], folded[3:], strict=False):
        unit = next((unit for unit in _TIME_UNITS if word.casefold() in (unit, unit[:-1])), None)
        is_singular = word.casefold() != unit
        of_an_event = after == "of" and further not in _AGE | {"life"}
        beside_an_event = is_singular and bool({before, after} & (_CAUGHT | {"at", "of", "on"})) and further not in _AGE
        if unit and unit != "years" and (before == "the" or of_an_event or beside_an_event):
            return word, unit
    return None


class HeadingMatch(IntEnum):
    NONE = 0
    SHORT = 1
    """This is a word such as `size`, which will do if there is nothing better."""
    QUALIFIED = 2
    """It names the thing, but also says something that is not understood."""
    CLEAR = 3


@dataclass(frozen=True)
class ColumnRole:
    """This is a column that a reader looks for."""

    option: str
    needs: tuple[frozenset[str], ...] = ()
    """A heading names the role if it has a word from each of these, and none from `never`."""
    qualifiers: frozenset[str] = frozenset()
    """These are the other words that are understood."""
    never: frozenset[str] = frozenset()
    short: frozenset[str] = frozenset()
    """These are headings of one word, units aside, that will do when none names the role."""
    event: frozenset[str] | None = None
    """A date may be kept as year, month and day. Each of those headings then needs one of these words."""
    advice: str = ""

    @property
    def key(self) -> str:
        return self.option.replace("-", "_")

    def match(self, heading: str) -> HeadingMatch:
        found = words(heading)
        if self.needs and all(found & each for each in self.needs) and not found & (self.never | _ANOTHER_THING):
            return HeadingMatch.QUALIFIED if self.unknown_words(heading) else HeadingMatch.CLEAR
        bare = found - _LENGTH_WORDS - _TIME_WORDS - {"in"} or found
        return (
            HeadingMatch.SHORT if len(bare) == 1 and bare <= self.short and not _signs(heading) else HeadingMatch.NONE
        )

    def unknown_words(self, heading: str) -> frozenset[str]:
        found = words(heading)
        phrases = [phrase | {"to"} for phrase in _PHRASES if phrase <= found and self.qualifiers >= _HOW_LONG]
        strange = found.difference(*self.needs, self.qualifiers, self.short, _LINKS, *phrases) | _signs(heading)
        # Two ways of measuring, as in TL:SL or TL-FL, make a ratio or a difference.
        kinds = [found & spellings for spellings in _LENGTH_KINDS.values() if found & spellings]
        return strange.union(*kinds[1:]) if self.qualifiers >= _HOW_LONG else strange

    def time_units(self, heading: str) -> tuple[list[str], bool]:
        """Return the units that a heading may mean, and whether it clearly states the one."""
        found, understood = words(heading), not self.unknown_words(heading)
        if moment := _unit_as_a_moment(heading):
            others, clear = self.time_units(heading.replace(moment[0], " "))
            return (others, clear) if others else (["years", moment[1]], False)
        if plain := [unit for unit, (spellings, _) in _TIME_UNITS.items() if found & spellings]:
            return plain, len(plain) == 1 and "half" not in found
        if understood and "m" in found:
            return ["months"], False
        # A lone letter among strange words is somebody's initial.
        found = found if understood else frozenset(word for word in found if len(word) > 1)
        named = [unit for unit, (_, spellings) in _TIME_UNITS.items() if found & spellings]
        return named, understood and len(named) == 1

    def date_parts(self, headings: list[str]) -> list[list[int]]:
        """Return the columns that could be this date's year, its month and its day."""
        if self.event is None:
            return [[], [], []]
        allowed = self.event | _CAUGHT | _LINKS | _DATE
        named = [
            (index, found) for index, found in enumerate(map(words, headings)) if not self.event or found & self.event
        ]
        return [[index for index, found in named if found & part and found <= allowed | part] for part in _DATE_PARTS]


_OF_LENGTH = _MEASURED | _CAUGHT | _HOW_LONG | _LENGTH_WORDS | _SIZE
_OF_TIME = _CAUGHT | _TIME_WORDS | _set("m decimal dec julian dd mm yy yyyy")
_OF_CLASS = _OF_LENGTH | _LENGTH | _CLASS

AGE = ColumnRole(
    "age",
    (_AGE,),
    _MEASURED | _CAUGHT | _HOW_AGED | _TIME_WORDS | _set("t m post hatch hatching"),
    _LENGTH,
    _set("t time years months days"),
    advice=" If it is not in years, give --age-unit too.",
)
LENGTH = ColumnRole("length", (_LENGTH,), _OF_LENGTH | _AGE, _COUNT | _set("no num") | _ANOTHER_LENGTH, _SIZE)
DATE = ColumnRole("date", (_DATE,), _OF_TIME | _TIME, event=frozenset())
RELEASED = ColumnRole(
    "released",
    (_RELEASE, _TIME),
    _OF_TIME,
    _RECAPTURE | _LENGTH,
    _set("da release released tagged"),
    _RELEASE,
    " If only the times at liberty are known, choose those with --liberty."
    " If there is a row for each capture, name the column of tags with --fish.",
)
RECAPTURED = ColumnRole(
    "recaptured",
    (_RECAPTURE, _TIME),
    _OF_TIME | _set("tag"),
    _LENGTH,
    _set("db recapture recaptured"),
    _RECAPTURE,
    " Or choose the times at liberty with --liberty.",
)
LIBERTY = ColumnRole(
    "liberty",
    (_set("liberty dt deltat δt elapsed delta large free duration interval"),),
    _OF_TIME | _set("t time"),
    _LENGTH | _SIZE | _LENGTH_WORDS - {"m"} | _DATE | _RELEASE | _RECAPTURE,
)
RELEASE_LENGTH = ColumnRole(
    "release-length", (_RELEASE, _LENGTH | _SIZE), _OF_LENGTH, _RECAPTURE | _ANOTHER_LENGTH, _set("la lm")
)
RECAPTURE_LENGTH = ColumnRole(
    "recapture-length", (_RECAPTURE, _LENGTH | _SIZE), _OF_LENGTH | _set("tag"), _ANOTHER_LENGTH, _set("lb lr")
)
MIDLENGTH = ColumnRole(
    "length",
    (_LENGTH | _set("mid midpoint"),),
    _OF_CLASS,
    _COUNT | _LOWER | _UPPER | _ANOTHER_LENGTH,
    _SIZE | _set("class ml bin"),
)
LOWER = ColumnRole("lower", (_LOWER,), _OF_CLASS)
UPPER = ColumnRole("upper", (_UPPER,), _OF_CLASS | _set("up"))
COUNT = ColumnRole(
    "count",
    (_COUNT,),
    _MEASURED | _CAUGHT | _LENGTH | _set("total individuals ind raised absolute abs"),
    _set("class record row sample tag haul station tow specimen"),
    _set("f fish catch"),
    advice=" If each row is one fish, give --count=none.",
)
CAPTURED = ColumnRole(
    "date", (_DATE,), _OF_TIME | _TIME, short=_set("t time day days year years age month months"), event=frozenset()
)
"""This is the time of each capture of a tagged fish, which may be a number."""
WEIGHTS = ColumnRole("weights")
FISH = ColumnRole("fish")
GROUP = ColumnRole("by")
WHERE = ColumnRole("where")
