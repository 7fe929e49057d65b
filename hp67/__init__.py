"""An HP-67/97 that is exact to the last digit."""
