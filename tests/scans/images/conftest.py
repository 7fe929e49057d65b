import pytest

from scan_extra import need_scan_extra


class ModuleNeedingTheExtra(pytest.Module):
    def collect(self):
        need_scan_extra()
        return super().collect()


def pytest_pycollect_makemodule(module_path, parent):
    """Every module in this folder needs the extra, and most cannot even be imported without it."""
    return ModuleNeedingTheExtra.from_parent(parent, path=module_path)


@pytest.fixture(scope="session")
def engine():
    from hp67.scans.images.engine import OcrEngine

    return OcrEngine()
