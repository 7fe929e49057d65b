"""The calculator in a browser: one page, and the Python behind it, in a local server or in the page's own worker."""
