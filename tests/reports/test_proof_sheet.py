from html.parser import HTMLParser

SCAN = "001 *LBLA 21 11\n002 <i>STO4 35 04\n003 CLX 54\n004 RCL4 36 04\n005 RTN 24\n"


class Sheet(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.rows = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self.rows += [""] * (tag == "tr")

    def handle_data(self, text):
        if self.rows:
            self.rows[-1] += f"{text} "


def test_doubtful_steps_come_first_with_their_rivals_and_text_stays_text(hp67, saved, tmp_path):
    hp67("check", "--repair", saved(SCAN, "<u>.txt"), "--sheet", tmp_path / "proof.html")
    sheet = Sheet(tmp_path / "proof.html")
    assert [row[:3] for row in sheet.rows] == ["Ste", "002", "003", "Ste", "001", "002", "003", "004", "005"]
    assert "<i>STO4" in sheet.rows[1]
    assert {"√X", "54", "CLX", "-51"} <= set(sheet.rows[2].split())
    assert not {"i", "u", "script", "link"} & {tag for tag, _ in sheet.tags}


def test_a_sheet_overwrites_nothing(hp67, saved):
    sheet = saved("mine", "proof.html")
    assert (hp67("check", "--repair", saved(SCAN), "--sheet", sheet).exit_code, sheet.read_text()) == (2, "mine")


def test_a_sheet_never_takes_the_place_of_the_scan(hp67, saved):
    scan = saved(SCAN)
    assert (hp67("check", "--repair", scan, "--sheet", scan, "--force").exit_code, scan.read_text()) == (2, SCAN)
