"""A program as a function of its inputs, and as a table that can be checked against a column or a formula."""
