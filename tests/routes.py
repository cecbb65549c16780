"""Reads routes.txt, and visits its routes in a `Furnished` registry."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import connection
from django.test.client import ClientHandler, RequestFactory
from django.urls import URLResolver, get_resolver, reverse

from tests.furnished import IN_REVIEW, undone
from tests.support import EX, PROLOGUE

ROLES = ("reader", "applicant", "submitter", "outsider", "expert", "authority", "suspended")
AUDIENCES = {
    "anyone": set(ROLES),
    "signed-in": {"applicant", "submitter", "outsider", "expert", "authority"},
    "members": {"applicant", "submitter", "outsider"},
    "verified": {"submitter", "outsider", "expert", "authority"},
    "submitters": {"submitter", "outsider"},
    "insiders": {"submitter", "expert", "authority"},
    "owner": {"submitter"},
    "expert": {"expert"},
    "authority": {"authority"},
    "nobody": set(),
}
USUAL = {
    **{name: f"${name}" for name in ("project", "published", "invitation", "secret")},
    **dict.fromkeys(("page_id", "parent_page_id", "page_to_move_id", "destination_id"), "$page"),
    **dict.fromkeys(("app_label", "content_type_app_name"), "termhouse"),
    **dict.fromkeys(("model_name", "content_type_model_name"), "guidepage"),
    "revision_id": "$revision",
}
"""Any other argument is 1."""
_EXAMPLES = {
    "workspace/test404/": "/workspace/test404/",
    "workspace/^.*/$": "/workspace/anything/",
    "wagtail_serve": "/guide/",
    "api-unknown": "/api/v1/anything",
}
_HEADING = re.compile(r"\[GET (\S+), POST ([^\s,]+)(?:, (published|wagtail))?\] ?(\w*)")
_ENTRY = re.compile(r"([^(?]+)(?:\((.*)\))?(?:\?(.*))?")
_WRITE = re.compile(r'(?:INSERT (?:OR IGNORE )?INTO|UPDATE|DELETE FROM) "(\w+)"')
_BOOKKEEPING = {"django_session", "registry_tally"}


def patterns(resolver=None, path="", namespace="", arguments=()):
    """Each of the site's patterns, as its name and the names of its arguments."""
    for each in (resolver or get_resolver()).url_patterns:
        named = (*arguments, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from patterns(each, path + str(each.pattern), inner, named)
        else:
            yield (namespace + each.name if each.name else path + str(each.pattern)), named


@dataclass
class Route:
    name: str
    parameters: tuple
    arguments: dict
    query: dict
    allowed: dict
    kind: str

    def address(self, site, token="", **more):
        """With the IRI of a concept, and the start of the secret word, under every name that views read."""
        token = token or ("public" if self.kind == "published" else "private")
        given = {**USUAL, "token": token, **self.arguments, **more}
        arguments = {name: _value(site, given.get(name, "1")) for name in self.parameters}
        query = dict.fromkeys(("iri", "uri", "id"), f"{EX}{token}-one") if self.kind != "wagtail" else {}
        if "search" in self.name or "suggest" in self.name or "pick" in self.name or "entities" in self.name:
            query |= dict.fromkeys(("q", "query", "prefix"), IN_REVIEW[:-1])
        query |= {
            name: token if value == "$token" else _value(site, value) for name, value in self.query.items()
        }
        return _EXAMPLES.get(self.name) or reverse(self.name, kwargs=arguments), query


def _value(site, text):
    return site.names[text[1:]] if text.startswith("$") else text


def table():
    known = {}
    for name, parameters in patterns():
        known.setdefault(name, {})[parameters] = None
    for line in Path(__file__).with_suffix(".txt").read_text().splitlines():
        if heading := _HEADING.fullmatch(line):
            *audiences, kind, namespace = heading.groups("")
            who = [set().union(*(AUDIENCES[name] for name in each.split("+"))) for each in audiences]
        elif not line.startswith("#"):
            for entry in line.split():
                name, arguments, query = _ENTRY.fullmatch(entry).groups("")
                name = f"{namespace}:{name}" if namespace and ":" not in name else name
                given = dict(parse_qsl(arguments, separator=",")), dict(parse_qsl(query))
                for parameters in known.get(name, [()]):
                    yield Route(name, parameters, *given, {"GET": who[0], "POST": who[1]}, kind)


class Visitor(RequestFactory):
    """Quicker than Django's client, which copies the context of every template. It keeps no cookies."""

    def __init__(self, site):
        super().__init__()
        self.site, self.handler = site, ClientHandler(enforce_csrf_checks=False)

    def request(self, **environment):
        return self.handler(self._base_environ(**environment))

    def visit(self, role, method, path, query, follow=False):
        """What the visit changed is taken back. The response also has `body`, and the tables `written` to."""
        self.cookies.clear()
        if role in self.site.sessions:
            self.cookies[settings.SESSION_COOKIE_NAME] = self.site.sessions[role]
        headers = {"Authorization": f"Bearer {self.site.tokens[role]}"} if role in self.site.tokens else {}
        address, written = f"{path}?{urlencode(query)}", set()

        def watch(execute, sql, *rest):
            written.update(_WRITE.findall(sql[:80]))
            return execute(sql, *rest)

        with undone(), connection.execute_wrapper(watch):
            if method == "GET":
                response = self.get(address, headers=headers)
            elif not path.startswith("/api/"):
                response = self.post(address, query, headers=headers)
            elif path.endswith(("/uploads", "/checks")):
                response = self.post(address, {"file": ContentFile(PROLOGUE, "a.ttl")}, headers=headers)
            else:
                response = self.post(address, {}, "application/json", headers=headers)
            if follow and response.status_code == 302:
                self.cookies.update(response.cookies)
                response = self.get(response["Location"])
            response.body = response.getvalue()
        response.written = written - _BOOKKEEPING
        return response
