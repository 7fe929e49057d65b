"""This module turns the key legends into plain data for the page, with the names that a screen reader says."""

from typing import Any

from hp67.workspace import legends
from hp67.workspace.legends import KeyBox, KeyCap

# Screen readers pass over these signs, or read them as something else. The earlier entry is tried first.
_SPOKEN = {
    "ENTER↑": "ENTER",
    "LASTx": "LAST x",
    "-x-": "show x",
    "(i)": "indirect i",
    "R↓": "roll down",
    "R↑": "roll up",
    "Σ+": "sigma plus",
    "Σ-": "sigma minus",
    "x̄": "mean",
    "N!": "factorial",
    "1/x": "1 over x",
    "√": "square root of ",
    "²": " squared",
    "ˣ": " to the x",
    "⁻¹": " inverse",
    "⇄": " exchange ",
    "R←": "to R",
    "D←": "to D",
    "H←": "to H",
    "H.MS→": "from H.MS",
    "→": " to ",
    "≠": " not equal to ",
    "≤": " at most ",
    "=": " equal to ",
    "<": " less than ",
    ">": " greater than ",
    "π": "pi",
    "−": "minus",
    "+": " plus",
    "×": "multiply",
    "÷": "divide",
}


def spoken(legend: str) -> str:
    if legend == ".":
        return "point"
    for sign, words in _SPOKEN.items():
        legend = legend.replace(sign, words)
    return legend.strip()


def face_data(model: str) -> dict[str, Any]:
    colours = {
        "shell": legends.SHELL_COLOURS[model],
        "plate": legends.PLATE_COLOURS[model],
        "glass": legends.GLASS_COLOUR,
        "lit": legends.LIT_COLOUR,
    }
    return {
        "name": model,
        "colours": colours | legends.SHIFT_INKS,
        "pads": [{"keys": [_key_data(cap, box) for cap, box in pad.boxes()]} for pad in legends.PADS[model]],
        "switches": {"power": ("OFF", "ON"), **legends.SWITCHES[model]},
        "defaultCaptions": list(legends.DEFAULT_CAPTIONS.values()) if model == "67" else [],
    }


def _key_data(cap: KeyCap, box: KeyBox) -> dict[str, Any]:
    shifted = {"f": cap.f, "g": cap.g, "h": cap.h}
    return {
        "key": cap.key,
        "label": cap.label,
        "name": spoken(cap.label),
        "description": "; ".join(f"after {shift}: {spoken(legend)}" for shift, legend in shifted.items() if legend),
        "front": cap.h,
        "below": cap.below,
        "shared": cap.shares_legend,
        "columns": cap.columns,
        "box": box,
        "colours": legends.KEY_COLOURS[cap.colour]._asdict(),
    }
