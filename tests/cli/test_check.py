import json

import pytest

from hp67 import read_program

SCAN = "status: RAD FIX 4\n001 *LBLA 21 11\n002 ST04 35 04\n003 P#S 16-51\n004 RCL6 36 96\n005 RTN 24\n"


@pytest.fixture
def check(hp67, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *options):
        (tmp_path / "p.txt").write_text(text, encoding="utf-8")
        return hp67("check", "p.txt", *options)

    return run


def findings(result):
    return [(each["kind"], each["line"]) for each in json.loads(result.stdout)["programs"][0]["findings"]]


def test_both_cards_pass_in_one_call(hp67):
    result = hp67("check", "pauly-gaschuetz-1979/card-1", "pauly-gaschuetz-1979/card-2")
    assert (result.exit_code, result.stdout.count("224 steps, no faults, no notes")) == (0, 2)


def test_every_fault_is_reported_with_its_line(check):
    text = "001 *LBLA 21 11\n002 STO4 35 05\n004 GTO3 22 03\n004 *LBLB 21 12\n005 SINN 41\n"
    result = check(text, "--json")
    assert result.exit_code == 1
    assert findings(result) == [
        ("disagreement", 2),
        ("numbering", 3),
        ("missing-label", 3),
        ("numbering", 4),
        ("unreadable", 5),
    ]
    assert "line 2: 'STO4' disagrees with the keycodes '35 05'" in check(text).stdout


def test_a_label_in_the_other_case_is_suggested(check):
    assert "Is LBL a meant?" in check("LBL a\nGTO A\n").stdout


@pytest.mark.parametrize("length", [225, 5000])
def test_an_overlong_listing_is_a_fault_and_not_bad_input(check, length):
    result = check("SIN\n" * length, "--json")
    assert (result.exit_code, findings(result)) == (1, [("too-long", 225)])


@pytest.mark.parametrize(
    ("steps", "noted"),
    [
        ("LBL A,RTN,SIN,COS,LBL B,RTN", [("unreachable", 3)]),
        ("LBL A,X=0?,RTN,SIN,DSZ,GTO A,COS,RTN,R/S,R/S", []),
        ("LBL A,GSB 1,RTN,LBL 1,GSB 2,RTN,LBL 2,GSB 3,RTN,LBL 3,RTN", []),
        ("LBL A,GSB 1,RTN,LBL 1,GSB 2,RTN,LBL 2,GSB 3,RTN,LBL 3,GTO 5,LBL 4,RTN,LBL 5,GSB 4,RTN", [("nesting", 15)]),
        ("LBL A,GSB A,RTN", [("nesting", 2)]),
        ("LBL A,GTO (i)", []),
    ],
)
def test_notes_do_not_fail(check, steps, noted):
    result = check(steps.replace(",", "\n"), "--json")
    assert (result.exit_code, findings(result)) == (0, noted)


def test_the_summary_names_the_format_of_a_card_file(hp67, tmp_path):
    hp67("convert", "starter/loan", "--output", tmp_path / "loan.crd")
    assert "Read:      format crd; " in hp67("check", tmp_path / "loan.crd").stdout


def test_the_summary_names_labels_registers_and_flags(check):
    lines = check("LBL A\nSTO 3\nRCL B\nRCL (i)\nSF 2\nLBL 1\nx-bar\nLBL 1\n").stdout.splitlines()
    assert lines[1:] == [
        "Labels:    A (001), 1 (006 008)",
        "Registers: R3 S4 S6 S9 RB I; others through (i)",
        "Flags:     F2",
        "Read:      hp67's own format; either model; no lines left out",
    ]


def test_a_repair_is_a_listing_that_loads_with_its_marks(check):
    result = check(SCAN, "--repair", "--output", "clean.txt")
    program = read_program("clean.txt")
    assert (result.exit_code, program.steps.hex(), program.status.angle_mode) == (0, "fa944c760e", "RAD")
    assert {step: text.split(":")[0] for step, text in program.comments.items()} == dict.fromkeys((2, 3, 4), "repaired")
    assert check(SCAN, "--repair", "--output", "clean.txt").exit_code == 2


def test_a_doubtful_step_gives_status_1(check):
    result = check(SCAN.replace("P#S", ""), "--repair")
    assert (result.exit_code, "# doubtful: line 4 has '16-51'" in result.stdout) == (1, True)


def test_each_program_in_a_scan_gets_its_own_file(check):
    check(f"{SCAN}KEY ENTRY\n{SCAN.replace('ST04 35 04', 'S1N 41')}", "--repair", "--output", "clean.txt")
    assert [read_program(name).steps[1] for name in ("clean.txt", "clean.2.txt")] == [0x94, 0x0A]


@pytest.mark.parametrize("command", [["check"], ["list"], ["convert", "-o", "never.txt"]])
def test_a_script_is_called_a_script(hp67, saved, command):
    for name in ("pauly-gaschuetz-1979/example-1", saved("2 ENTER 3 +\n", "sum.keys")):
        result = hp67(*command, name)
        assert (result.exit_code, f"{name}: is a script" in result.stderr) == (2, True)


def test_a_jump_with_no_label_that_passes_is_said_to_be_a_possible_slip(hp67, saved):
    result = hp67("check", saved("LBL A\nX=0?\nGTO 9\nRTN\n"))
    assert (result.exit_code, "it may be a slip" in result.stdout) == (0, True)
    assert "only a note if it comes just after a test" in " ".join(hp67("check", "--help").stdout.split())
