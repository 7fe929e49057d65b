import re
from dataclasses import replace
from html.parser import HTMLParser

from hp67.mending import repair
from hp67.reports.proof_sheet import proof_sheet
from hp67.scans.fragments import Fragment, PageBox, PagePicture
from hp67.scans.marks import UNCERTAIN_NUMBER, as_scanned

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


def with_steps(result, change):
    (program,) = result.recovered
    return replace(result, recovered=[replace(program, steps=list(map(change, program.steps)))])


def test_an_uncertain_numbering_is_stated_once(saved):
    def uncertain(step):
        if step.number < 3:
            return step
        reason = f"{step.reason or f'has {as_scanned(step.fragment)}'}; {UNCERTAIN_NUMBER}"
        return step._replace(mark="doubtful", reason=reason, is_number_uncertain=True)

    html = proof_sheet(with_steps(repair(saved(SCAN)), uncertain))
    assert html.count("is uncertain") == 1
    assert "The numbering is uncertain from step 003 to 005." in " ".join(re.sub("<[^>]*>", "", html).split())
    # Step 3 has a doubt of its own, and the two after it have none.
    assert [row[:3] for row in Sheet(saved(html, "a.html")).rows[:4]] == ["Ste", "002", "003", "Ste"]


def test_each_row_is_drawn_at_its_place_on_its_own_page(saved):
    def placed(step):
        box = PageBox(0.25, step.number / 10, 0.75, step.number / 10 + 0.05)
        return step._replace(fragment=step.fragment._replace(page=0 if step.number < 5 else 2, box=box))

    result = with_steps(repair(saved(SCAN)), placed)
    result.pages.pictures += [PagePicture(f"page {number}", bytes([number]), 30, 40) for number in (1, 2, 3)]
    result.pages.left_out.append(Fragment(9, page=2, box=PageBox(0, 0.9, 0.5, 1)))
    html = proof_sheet(result)
    first, third, second = html.partition("All steps")[0].split('<div class="page">')[1:]
    drawn = [re.findall(r'class="row (\w*)".*?top: (\d+).*?<span>(.*?)<', each) for each in (first, second, third)]
    assert drawn == [
        [("", "10", "001"), ("doubtful", "20", "002"), ("doubtful", "30", "003"), ("", "40", "004")],
        [],
        [("", "50", "005"), ("bad", "90", "left out")],
    ]
    assert 'href="#s0-4" style="left: 25.00%; top: 40.00%; width: 50.00%; height: 5.00%"' in first
    assert ('id="s0-4"' in html, "jpeg;base64,AQ==" in first, "jpeg;base64,Aw==" in third) == (True, True, True)


def test_a_row_whose_number_is_uncertain_is_doubtful_on_its_page(saved):
    def uncertain(step):
        step = step._replace(fragment=step.fragment._replace(page=0, box=PageBox(0, 0, 1, 1)))
        reason = f"has {as_scanned(step.fragment)}; {UNCERTAIN_NUMBER}"
        return step._replace(mark="doubtful", reason=reason, is_number_uncertain=True) if step.number == 5 else step

    result = with_steps(repair(saved(SCAN)), uncertain)
    result.pages.pictures.append(PagePicture("page 1", b"", 30, 40))
    assert re.findall(r'class="row (\w*)"', proof_sheet(result))[3:] == ["", "doubtful"]
