"""This package puts the calculator in a browser. Its Python runs in a local server, or in the page's own worker."""
