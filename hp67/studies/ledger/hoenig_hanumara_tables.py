"""This module has the two tables of Hoenig & Hanumara 1990 as printed, and the same cells taken from a fit."""

import numpy as np

from seasonal_growth import AgeCurve, Fit

MODELS = {
    "pauly-gaschuetz": "Pauly–Gaschütz",
    "somers": "new model",
    "pitcher-macdonald": "Pitcher–MacDonald",
    "cloern-nichols": "Cloern–Nichols",
}
# These are the paper's symbols, and the library's names where they differ by more than case.
_NAMES = {"L∞": "linf", "LM": "linf", "A1": "k", "θ": "theta"}

# A parameter's line has its estimate, standard error, coefficient of variation, and correlations with those below.
SHINER = {
    "pauly-gaschuetz": """
        K    0.9045  0.1118   0.1236   0.9011  0.1456  -0.6180   -0.9802
        t0  -0.0862  0.0294  -0.3411           0.1380  -0.65557  -0.8137
        C    1.3980  0.0710   0.0508                   -0.0135   -0.1542
        ts   0.0952  0.0091   0.0956                              0.5769
        L∞  11.0136  0.6314   0.0573
        R²   0.9995""",
    "somers": """
        K    0.9045  0.1118   0.1236   0.8113  0.1456  -0.6180   -0.9802
        t0   0.0178  0.0112   0.6292           0.3669  -0.3231   -0.7289
        C    1.3980  0.0710   0.0508                   -0.0135   -0.1542
        ts   0.0952  0.0091   0.0956                              0.5769
        L∞  11.0136  0.6314   0.0573
        R²   0.9995""",
    "pitcher-macdonald": """
        K    0.9080  0.1491   0.1642   0.8891  0.9214   0.6423   -0.9798
        t0  -0.0838  0.0380  -0.4535           0.8196   0.6943   -0.7972
        C    0.1944  0.0358   0.1842                    0.5713   -0.9078
        ts   0.1127  0.0133   0.1180                             -0.5940
        L∞  10.9432  0.8473   0.0774
        R²   0.9991""",
    "cloern-nichols": """
        A1   0.7518  0.2267   0.3015   0.8813  0.6476  -0.9895
        t0  -0.0225  0.0321  -1.4267           0.4722  -0.8204
        θ    0.1502  0.0252   0.1678                   -0.6246
        LM  12.0107  1.8631   0.1551
        R²   0.9982""",
}
# This is not in the paper. It is the Pitcher–MacDonald block at the least RSS, which the printed one misses.
PITCHER_MACDONALD_OPTIMUM = """
    K    0.9044639  0.1118431    0.1236042  0.9011070  0.9337789  -0.6180221  -0.9801894
    t0  -0.0861974  0.02942189  -0.3410673             0.8438710  -0.6557079  -0.8136722
    C    0.2012417  0.02824274   0.1401590                        -0.5494428  -0.9194350
    ts   0.0952431  0.00912379   0.0955882                                     0.5768644
    L∞  11.013594   0.6313569    0.0573291
    R²   0.9995253"""
SOLE = {
    "pauly-gaschuetz": """
        K     0.3925  0.0240   0.0611
        t0    0.0737  0.0545   0.7106
        C     0.8127  0.2212   0.2722
        ts    0.4084  0.0416   0.1019
        L∞  399.9355  7.8088   0.0195""",
    "somers": """
        K     0.3925  0.0240   0.0611
        t0    0.2013  0.0565   0.2807
        C     0.8127  0.2212   0.2722
        ts    0.4084  0.0416   0.1019
        L∞  399.9355  7.8088   0.0195""",
    "pitcher-macdonald": """
        K     0.3966  0.0258   0.0651
        t0    0.0866  0.0575   0.6640
        C    -0.0509  0.0148  -0.2908
        ts   -0.2264  0.0467  -0.2063
        L∞  398.6849  8.2464   0.0207""",
    "cloern-nichols": """
        A1    0.3941  0.0236   0.0606
        t0    0.2273  0.0380   0.1672
        θ     1.8104  0.0336   0.0183
        LM  399.6224  7.7407   0.0194""",
}


class PrintedFit:
    """This is one model's part of a table."""

    def __init__(self, model: str, text: str) -> None:
        lines = {symbol: cells for symbol, *cells in map(str.split, text.strip().splitlines())}
        names = _NAMES | {"C": "a"} if model == "pitcher-macdonald" else _NAMES
        self.names = {symbol: names.get(symbol, symbol.lower()) for symbol in lines if symbol != "R²"}
        self.printed = {
            quantity: cell
            for symbol, cells in lines.items()
            for quantity, cell in zip(self._quantities(symbol), cells, strict=False)
        }
        self.estimates = {name: float(self.printed[symbol]) for symbol, name in self.names.items()}

    def _quantities(self, symbol: str) -> list[str]:
        symbols = list(self.names)
        below = symbols[symbols.index(symbol) + 1 :] if symbol in symbols else []
        return [symbol, f"SE of {symbol}", f"CV of {symbol}", *(f"correlation of {symbol} and {b}" for b in below)]

    def computed(self, result: Fit[AgeCurve]) -> dict[str, float]:
        values = {"R²": result.r2_uncentred}
        order = [result.estimated.index(name) for name in self.names.values()]
        correlations = result.correlations[np.ix_(order, order)]
        for index, (symbol, name) in enumerate(self.names.items()):
            estimate, error = result.parameters[name], result.standard_errors[name]
            # The paper divided its rounded columns.
            cells = (estimate, error, round(error, 4) / round(estimate, 4), *correlations[index, index + 1 :])
            values |= zip(self._quantities(symbol), cells, strict=True)
        return values
