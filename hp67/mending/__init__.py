"""This package repairs scanned and typed listings, and searches for the change that makes a worked example hold.

Only images and PDFs need the OCR libraries.
"""

from hp67.mending.repairing import Repair, repair

__all__ = ["Repair", "repair"]
