"""Where each number came from. Formulas and accuracy are two views of that one record."""
