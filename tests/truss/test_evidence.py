"""What each check rests on, and what the verdict's line says of it."""

import pytest
from members import one, span

import stm
from stm.output.text.member import headline


def test_each_check_carries_its_evidence():
    result = stm.check(span(), "stm-ec2-04")
    assert one(result, "bottom tie").evidence == "the standard's text"
    assert one(stm.check(span(), "stm-aci318-19"), "bottom tie").evidence == "secondary sources"
    records = {check["name"]: check["evidence"] for check in result.to_dict()["combinations"][0]["checks"]}
    assert records["anchorage"] == "the standard's text"
    assert "bottom tie" in result.rules["the standard's text"]["6.5.3(1)"]


def test_an_unconfirmed_rule_that_does_not_govern_stays_off_the_verdicts_line():
    result = stm.check(span(), "stm-csa")
    assert one(result, "hook fit").evidence == "unconfirmed"
    assert (result.verdict, result.unconfirmed, result.warnings) == ("pass", None, [])
    assert "unconfirmed" not in headline(result)
    assert "1 unconfirmed" in result.evidence


@pytest.mark.parametrize(("h", "verdict"), [(316, "pass"), (300, "fail")])
def test_an_unconfirmed_rule_that_governs_is_named_on_the_verdicts_line(h, verdict):
    """A 180° hook on a 25 mm bar needs 187.5 mm, and has h - 126."""
    bottom = stm.Chord(bars="4 x 25 mm", centre=70, end="hook")
    result = stm.check(span(a=400, between=600, P=5e4, h=h, bottom=bottom), "stm-csa")
    assert result.verdict == verdict
    assert headline(result).endswith("A rule that governs is unconfirmed (A23.1 6.6.2).")


def test_every_frp_member_has_the_reservation_in_each_output():
    result = stm.check(span(P=2e5, bar="GFRP", f_u=1000, E=60_000), "stm-csa")
    words = "The rules for FRP are unconfirmed (S806 8.5)."
    assert headline(result).endswith(words) and result.to_dict()["unconfirmed"] == words
    assert {one(result, name).evidence for name in ("bottom tie", "strut", "bearing")} == {"unconfirmed"}
    sheet = stm.report(result, None)
    assert sheet.index(words) < sheet.index('alt="The elevation')
    assert sheet.count("Evidence for the rules") == 1 and "<b>Unconfirmed</b>" in sheet
