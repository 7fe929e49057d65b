import pytest


@pytest.fixture(scope="session")
def engine():
    from hp67.scans.images.engine import OcrEngine

    return OcrEngine()
