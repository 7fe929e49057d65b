"""This package parses, writes and proofreads listings. Other people's text is read by `importing`."""
