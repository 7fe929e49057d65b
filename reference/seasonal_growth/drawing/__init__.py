"""These modules draw samples and curves with matplotlib. They know nothing of the results that call them.

`traces` describes a curve to draw and needs no matplotlib. `panels` has what every figure shares. Each other module
draws one kind of figure. `seasonal_growth.plots` is the public way in.
"""
