import pytest

from hp67.studies.ledger import audit


@pytest.fixture(scope="session")
def rows():
    """The ledger's rows, with nothing tampered with."""
    return [row for paper in audit().values() for row in paper]
