"""Looking links up. Every address here is that of a server which the test starts on loopback."""

from qc import engine
from qc.links import Prober
from tests.qc.support import findings_of, survey_of
from tests.qc.web import serving


def prober(server, **limits):
    return Prober(**{"allowed": [server.place], "pause": 0, **limits})


def test_a_link_is_broken_unless_it_ends_in_200(server):
    url = server.url
    survey = survey_of(
        f"<{url}/ok#a> a skos:Concept ; rdfs:seeAlso <{url}/gone>, <{url}/to?/ok>, "
        f"<{url}/to?/gone>, <{url}/loop> ."
        f"<{url}/ok#b> a skos:Concept ; rdfs:seeAlso <urn:example:not-http> ."
    )
    survey.surroundings.probe = prober(server)
    assert "broken-link" not in engine.run(survey).results
    assert server.requests == []
    assert [(f.resources[0], f.text()) for f in findings_of(survey, "broken-link")] == [
        (f"{url}/ok#a", f"<{url}/gone> answers with status 404."),
        (f"{url}/ok#a", f"<{url}/loop> is redirected too many times."),
        (f"{url}/ok#a", f"<{url}/to?/gone> answers with status 404."),
    ]


def test_an_address_that_is_not_public_is_not_asked_unless_the_operator_allows_it(server, monkeypatch):
    link = server.url + "/ok"
    monkeypatch.delenv("TERMHOUSE_ALLOW_PRIVATE_LINKS", raising=False)
    assert Prober(pause=0)([link]) == {link: ("private", "")}
    assert server.requests == []
    monkeypatch.setenv("TERMHOUSE_ALLOW_PRIVATE_LINKS", "127.0.0.1/32")
    assert Prober(pause=0)([link]) == {link: ("ok", "200")}


def test_a_redirect_is_vetted_like_the_first_address(server, tmp_path):
    with serving() as other:
        to_other, to_file = f"{server.url}/to?{other.url}/ok", f"{server.url}/to?{tmp_path.as_uri()}"
        outcomes = prober(server)([to_other, to_file])
        assert (outcomes[to_other][0], outcomes[to_file][0], other.requests) == ("private", "failed", [])


def test_a_server_that_drips_its_answer_is_cut_off(server):
    assert prober(server, seconds_each=0.2)([server.url + "/drip"]) == {server.url + "/drip": ("slow", "")}


def test_a_host_is_asked_within_a_limit_and_the_next_run_goes_on_from_the_cache(server, tmp_path):
    links = ", ".join(f"<{server.url}/ok?{n}>" for n in range(4))
    survey = survey_of(f"<{server.url}/ok> a skos:Concept ; rdfs:seeAlso {links} .")
    survey.surroundings.probe = prober(server, most_per_host=3, cache=tmp_path / "links.sqlite3")
    assert [(f.severity, f.params) for f in findings_of(survey, "broken-link")] == [("note", {"count": 2})]
    assert findings_of(survey, "broken-link") == []
    assert len(server.requests) == len(set(server.requests)) == 5


def test_nothing_is_asked_once_the_time_is_up(server):
    assert prober(server, seconds_in_all=-1)([server.url + "/ok"]) == {}
