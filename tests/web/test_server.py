import json
import os
import signal
import socket
import tomllib
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from browsers import served
from support import EXAMPLES, FIELDS, ROOT

import stm
from stm.base import limits
from stm.web import documents
from stm.web.documents import Start
from stm.web.forms import forms


@pytest.fixture(scope="module")
def client(address):
    with httpx.Client(base_url=address, trust_env=False, timeout=60) as session:
        yield session


def solve(client, kind="beam", **keys):
    return client.post("api/solve", json={"kind": kind, "keys": FIELDS | keys})


def test_only_its_own_host_and_origin_are_answered(client):
    host = f"localhost:{client.base_url.port}"
    assert client.get("", headers={"Host": host, "Origin": f"http://{host}"}).status_code == 200
    for headers in (
        {"Host": "other.test"},
        {"Origin": "http://other.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
    ):
        refused = client.post("api/begin", headers=headers)
        assert refused.status_code == 403 and "default-src 'none'" in refused.headers["content-security-policy"]


def test_a_request_is_limited_in_size(client):
    full = b"#" * (limits.REQUEST_BYTES - 6) + b"\nb = 1"
    assert client.post("api/open", content=full).status_code == 200
    assert client.post("api/open", content=full + b" ").status_code == 413
    assert client.post("api/open", content=iter([full, b" "])).status_code == 413


def test_no_request_names_a_file(client, tmp_path):
    stm.save_calibration(stm.load_calibration(ROOT / "stm" / "data" / "calibration.json"), path := tmp_path / "c.json")
    fault = solve(client, calibration=str(path)).json()["faults"][0]
    assert fault["field"] == "calibration" and "cannot be opened from here" in fault["message"]
    assert client.get("app.py").status_code == 404
    start = Start({"keys": {"options": {"calibration": "c.json"}}}, tmp_path)
    assert start.folder_for({"calibration": "c.json"}) == tmp_path
    assert start.folder_for({"calibration": "c.json", "Options": {"Calibration": "d.json"}}) is None


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"[]",
        b"[" * 5000,
        b'{"kind": "beam", "keys": 3}',
        b'{"kind": "member", "keys": {"load": [1], "support": 2, "b": [null]}}',
        b'{"kind": "beam", "keys": {"b": NaN, "\\ud800": 1}}',
    ],
    ids=len,
)
def test_a_bad_request_gets_a_plain_answer(client, body):
    response = client.post("api/solve", content=body)
    assert response.status_code == 422 and response.json()["faults"][0]["message"]


def test_requests_at_once_get_what_they_would_alone(client):
    alone = [solve(client, fc=fc).json() for fc in (30, 40, 50)]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda fc: solve(client, fc=fc).json(), (30, 40, 50) * 2)) == alone * 2


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_every_example_is_saved_whole_and_its_keys_have_fields(client, path):
    document = client.post("api/open", content=path.read_bytes()).json()
    assert tomllib.loads(client.post("api/save", json=document).text) == tomllib.loads(path.read_text())
    fields = {document["aliases"].get(key, key) if key == "f_y" else key for key in document["keys"]}
    assert fields <= set(json.dumps(forms()[document["kind"]]).split('"'))
    assert path.stem in [example["name"] for example in documents.examples()]


def test_inline_tables_on_lines_of_their_own_are_read():
    assert documents.from_bytes(b"support = [\n  { x = 1 },\n]")["keys"] == {"support": [{"x": 1}]}


def test_a_busy_port_and_a_bad_file_end_plainly(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "is in use" in run("serve", "--no-browser", "--port", taken.getsockname()[1], status=2).stderr
    assert "Cannot read the file" in run("serve", "none.toml", "--no-browser", status=2).stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows sends Ctrl-C to the whole console")
def test_ctrl_c_ends_plainly():
    with served() as process:
        assert (
            process.address.startswith("http://127.0.0.1:") and httpx.get(process.address, trust_env=False).is_success
        )
        process.send_signal(signal.SIGINT)
        assert (process.wait(20), process.stderr.read()) == (0, "Stopped.\n")


NOTED = """# From drawing S-12
a/d = 1.5  # as built
fc = 40  # tested

[[load]]
P = 1  # roof

[[load]]
P = 2  # floor
"""


@pytest.mark.parametrize(
    ("keys", "kept", "gone"),
    [
        ({"a/d": 2, "fc": "5 ksi", "b": 300, "load": [{"P": 1}, {"P": 3}, {"w": 4}]}, "built tested roof floor", ""),
        ({"fc": 40, "load": [{"P": 2}], "top": {"bars": "2 #8"}}, "S-12 tested floor", "built roof"),
        ({"fc": {"a": 1}, "load": 5}, "", "roof"),
        ({"load": []}, "", "roof"),
    ],
)
def test_saving_keeps_the_comments_of_what_is_left(client, keys, kept, gone):
    source = client.post("api/open", content=NOTED.encode()).json()["source"]
    text = client.post("api/save", json={"kind": "beam", "keys": keys, "source": source}).text
    assert tomllib.loads(text) == keys
    assert all(word in text for word in kept.split()) and not any(word in text for word in gone.split())


@pytest.mark.parametrize("source", ["= =", 5, None, "a = " + "[" * 5000, "\ud800"])
def test_saving_needs_no_sound_source(client, source):
    body = json.dumps({"kind": "beam", "keys": {"b": 300}, "source": source})
    assert tomllib.loads(client.post("api/save", content=body).text) == {"b": 300}
