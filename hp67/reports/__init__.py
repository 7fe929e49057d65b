"""This package makes the HTML pages that hp67 writes. Each is one file, with no script and no link to another.

This module imports none of them, so that the program form can be had without numpy or the scan reader.
"""
