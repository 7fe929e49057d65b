"""Nothing is counted twice or sold as more than it is, and the pages count as the ledger does."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from hp67.studies.ledger import stamatopoulos_caddy
from hp67.studies.verdicts import agrees
from seasonal_growth import month_counts, read_tags

ROOT = Path(__file__).parents[2]
README, FINDINGS = ((ROOT / page).read_text(encoding="utf-8") for page in ("README.md", "docs/findings.md"))


def table_under(heading):
    """The cells of the table in the findings whose first line starts so."""
    lines = FINDINGS[FINDINGS.index(heading) :].split("\n\n")[0].splitlines()[2:]
    return [[cell.strip(" `") for cell in line.strip("|").split("|")] for line in lines]


def test_no_number_is_listed_twice(rows):
    assert len({(row.source, row.quantity) for row in rows}) == len(rows)


def test_no_printed_and_computed_pair_counts_twice(rows):
    counted = [row for row in rows if row.basis != "consistency"]
    pairs = Counter((row.printed, f"{float(row.emulator or row.reference):.6g}") for row in counted)
    assert [pair for pair, times in pairs.items() if times > 1] == []


def test_the_basis_is_the_emulator_just_where_it_gave_the_value(rows):
    assert [row for row in rows if (row.basis == "emulator") != (row.emulator is not None)] == []


@pytest.mark.parametrize(
    ("pattern", "count", "bases"),
    [
        ("Table 2", 21, {"consistency"}),
        ("Table 1.*CV of", 19, {"consistency"}),
        ("ΔAIC", 8, {"consistency"}),
        ("step [1-5]|start of no growth", 11, {"consistency"}),
        ("12Y", 22, {"consistency"}),
        ("starting month|start in month|Caddy.*R²", 26, {"consistency"}),
        ("Discussion", 4, {"consistency"}),
        ("Table 1, Cloern", 19, {"mended-data", "consistency"}),
        ("Stamatopoulos", 106, {"mended-data", "consistency"}),
    ],
)
def test_weak_checks_are_not_counted_as_recomputed(pattern, count, bases, rows):
    found = [row.basis for row in rows if re.search(pattern, f"{row.source}, {row.quantity}")]
    assert (len(found), set(found)) == (count, bases)


def test_the_monthly_k_owe_nothing_to_the_mended_records():
    sound = [record - 1 for record in range(1, 23) if record not in (3, 7, 12, 13)]
    twelve_y = np.array(stamatopoulos_caddy._TWELVE_Y, dtype=float)
    k, _, rank, _ = np.linalg.lstsq(month_counts(read_tags("stamatopoulos-caddy"))[sound], twelve_y[sound])
    assert rank == 12
    assert k == pytest.approx([0.01, 0.45, 0.15, 0.7, 1.0, 1.2, 0.6, 1.3, 0.8, 0.5, 0.2, 0.05])


def test_the_readme_counts_as_the_ledger_does(rows):
    recomputed = [row for row in rows if row.basis in ("emulator", "data")]
    verdicts = Counter(row.verdict for row in recomputed)
    loose = sum(row.verdict == "agrees" and bool(row.explanation) for row in recomputed)
    (claim,) = re.findall(r"^- We recomputed .*(?:\n  .*)*", README, re.MULTILINE)
    assert [int(number) for number in re.findall(r"\d+", claim)] == [
        len(recomputed),
        *(verdicts["agrees"], loose, verdicts["misprint"], verdicts["not-reproducible"]),
        sum(row.verdict == "misprint" for row in rows) - verdicts["misprint"],
    ]


def test_the_findings_count_as_the_ledger_does(rows):
    assert {basis: int(count) for basis, count, _ in table_under("| Basis |")} == Counter(row.basis for row in rows)
    listed = Counter()
    for paper, count, _ in table_under("| Paper | Numbers |"):
        listed[paper] += int(count)
    assert listed == Counter(row.source.split(",")[0] for row in rows if row.basis == "consistency")


def test_the_findings_list_every_loose_agreement(rows):
    loose = {(row.source, row.quantity): row for row in rows if row.verdict == "agrees" and row.explanation}
    listed = table_under("| Paper | Quantity |")
    assert [(source, quantity) for source, quantity, *_ in listed] == list(loose)
    for (_, _, printed, computed, basis, _), row in zip(listed, loose.values(), strict=True):
        assert (printed, basis) == (row.printed, row.basis)
        assert agrees(float(row.emulator or row.reference), computed)


def test_the_findings_give_the_mended_records_as_the_ledger_has_them(rows):
    ledger = {row.quantity: row.printed for row in rows if row.source.startswith("Stamatopoulos")}
    for record, month in enumerate(read_tags("stamatopoulos-caddy").first_month.astype(int), 1):
        ledger[f"record {record}, date of tagging"] = f"01/{month % 12 + 1:02}/{month // 12}"
    mends = {cell: taken for cell, _, taken, _ in table_under("| Input |") if cell.startswith("record")}
    assert len(mends) == 7
    assert mends == {cell: ledger[cell] for cell in mends}
