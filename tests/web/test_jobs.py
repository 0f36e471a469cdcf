"""The routes that the editor uses."""

import json
import os
import signal
import tomllib
from pathlib import Path

import httpx
import pytest
from browsers import served
from support import EXAMPLES

from stm.autodesign.brief import Source
from stm.base.errors import InputError
from stm.web import designs
from stm.web.members import SolvedMember, unsized


def keys_of(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text())


def children(process):
    """The jobs of a server. Its other child only keeps track of their resources."""
    pids = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    return [pid for pid in pids if b"spawn_main" in Path(f"/proc/{pid}/cmdline").read_bytes()]


@pytest.mark.skipif(not Path(f"/proc/self/task/{os.getpid()}/children").exists(), reason="it reads Linux's /proc")
def test_a_design_holds_up_no_request_and_ends_with_its_connection_or_the_server():
    question = {"kind": "member", "keys": keys_of("design/wall")}
    with served() as process, httpx.Client(base_url=process.address, trust_env=False, timeout=60) as client:
        with client.stream("POST", "api/design", json=question) as response:
            lines = map(json.loads, response.iter_lines())
            assert next(lines)["steps"] == 0 and "default-src 'none'" in response.headers["content-security-policy"]
            lengths = {"lengths": ["2 m", "2'-6\"", "wide", None]}
            assert client.post("api/measure", json=lengths).json()["lengths"] == pytest.approx([2000, 762, None, None])
            assert len(children(process)) == 1
        for _ in range(200):
            if client.get("").is_success and not children(process):
                break
        assert children(process) == []
        with client.stream("POST", "api/design", json=question) as response:
            lines = map(json.loads, response.iter_lines())
            next(lines)
            process.send_signal(signal.SIGINT)
            assert "ended from outside" in list(lines)[-1]["outcome"]["faults"][0]["message"]
        assert (process.wait(20), process.stderr.read()) == (0, "Stopped.\n")


def test_a_design_keeps_the_given_bars_unless_they_are_chosen_afresh():
    source = Source(keys_of("pile_cap"))
    source.keys["bottom"]["bars"] = "2 x 12 mm"
    assert designs.design(source, {"afresh": True}, lambda: None)["verdict"] == "pass"
    assert source.keys["bottom"]["bars"] == "2 x 12 mm"
    with pytest.raises(InputError, match="Target utilisation: 'high' is not a number"):
        designs.design(source, {"target": "high"}, lambda: None)


def test_a_request_that_names_no_view_gets_the_released_answer():
    answer = SolvedMember.of(keys_of("transfer_girder"), None).answer({"check": "bottom tie at B1-B2"})
    assert (
        answer["drawing"].startswith("data:image/svg") and len(answer["box"]) == 4 and answer["mark"][0] == (600, 150)
    )
    assert [(handle["rows"], handle["x"]) for handle in answer["handles"]] == [([0], 600), ([1], 7800), ([0, 1], 3000)]


def test_a_truss_without_sizes_has_forces_but_no_verdict_or_utilisation():
    keys = keys_of("wall_opening")
    keys["element"] = [{"from": row["from"], "to": row["to"]} for row in keys["element"]]
    answer = unsized(Source(keys), {})
    labels = {part["name"]: part["label"] for part in answer["overlay"]["parts"]}
    assert "verdict" not in answer and answer["overlay"]["zones"] == []
    assert (labels["A-B"], labels["A"]) == ("+585", "")  # 1000 kN x 1900 / 3250
    assert [fault["field"] for fault in unsized(Source(keys | {"fc": "strong"}), {})["faults"]] == ["fc"]
