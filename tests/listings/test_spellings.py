import pytest

from hp67.listings.spellings import lookup, name_length, nearest, plain_name
from hp67.listings.writer import keys_67
from hp67.machine.instructions import INSTRUCTIONS

KEYABLE = [each for each in INSTRUCTIONS if each.keyable]

SPELLINGS = {
    "X²": "x^2, x2, Xsqr, SQRE, g x²",
    "√X": "SQRT, sqrtX, SQR, √",
    "Σ+": "Sig+, E+, sigma+, Sum+",
    "Σ-": "Sig-, E-, Sigma-minus",
    "Yˣ": "y^x, YtoX, yx",
    "eˣ": "e^x, ex",
    "→P": "R->P, r>p, ->P",
    "→R": "P->R, p>r, f →R",
    "D→R": "D->R, d>r, g ->R",
    "RCLΣ": "RCL Sig+, RCLSig",
    "ENT↑": "ENTER, ENTER^, ^, ENTER↑",
    "x̄": "X Bar, x-bar, xmean, x-, avg",
    "PRTX": "-x-, Print X, Printx",
    "X⇄Y": "x<>y, X<->Y, x↔y, x⇔y, ><, x⇌y, x><y",
    "R/S": "STOP, stop",
    "EEX": "EE",
    "F1?": "TF 1",
    "X≠Y?": "X NE Y?, x.ne.y, X!=Y?, x/=y, x≠y",
    "X≤Y?": "X<=Y?, x<=y",
    "-": "−, SUBTRACT",
    "×": "*, X, x",
    "HMS→": "HMS->, H.MS->H, H<-, →H, hms>h",
    "P⇄S": "P<>S, P≷S, P«S",
    "STOI": "STO I, ST I, sti",
    "STOi": "STO i, STO (i), STO(i)",
    "DSZI": "DSZ, DSZ I",
    "DSZi": "DSZ (i), DSZ i, DIS (i)",
    "F2?": "F? 2, F2set?",
    "CF2": "CF 2, CLF 2",
    "ST÷2": "STO / 2, STO/2, ST/2",
    "ST×i": "STO x (i), ST*i",
    "*LBLA": "LBL A, ♦LBL A, label A, f LBL A",
    "*LBLa": "LBL a, g LBL A, LBL f a, g LBL f a",
    "GSBa": "GSB a, g GSB A, gosub a, f A, a",
    "RAD": "g RAD, h RAD",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_other_spellings(name):
    spellings = SPELLINGS[name].split(", ")
    assert {each: lookup(each).mnemonic for each in spellings} == dict.fromkeys(spellings, name)


@pytest.mark.parametrize("text", ["STO", "STO 12", "LBL F", "SF 5", "i", "X-Y", "ST+A"])
def test_what_is_no_instruction(text):
    assert lookup(text) is None


@pytest.mark.parametrize("spelt", [plain_name, keys_67, lambda each: each.mnemonic])
def test_no_two_steps_run_together_into_a_third(spelt):
    followers = [each for each in KEYABLE if each.operand in ("", "1", "A", "a", "i", "I")]
    for first in KEYABLE:
        words = spelt(first).split()
        assert lookup(spelt(first)) == first
        for second in followers:
            assert name_length([*words, *spelt(second).split()]) == len(words)


@pytest.mark.parametrize(
    ("slip", "name"),
    [
        ("RNT", "RTN"),
        ("RTM", "RTN"),
        ("ENTR", "ENTER"),
        ("ST0 4", "STO 4"),
        ("STO:3", "STO / 3"),
        ("ST:3", "STO / 3"),
        ("STO O", "STO 0"),
        ("lbll a", "LBL a"),
        ("f LBX A", "LBL A"),
        ("X=O?", "X=0?"),
    ],
)
def test_a_likely_slip_gets_a_suggestion(slip, name):
    assert nearest(slip) == name


@pytest.mark.parametrize(
    "text",
    ["X>=Y?", "X<Y?", "X<=0?", "X<>Y?", "X GE Y", "X?Y", "XF 1", "SINH", "STO 12", "STO F", "RCL", "X^3", "NOP", "QWZ"],
)
def test_another_test_operand_or_function_is_never_suggested(text):
    assert nearest(text) == ""
