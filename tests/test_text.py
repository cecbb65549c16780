"""What users type stays text, wherever it is shown."""

import csv
import io
import json
import re
import zipfile

import lxml.etree
import lxml.html
import pytest
from django.core import mail
from django.urls import reverse
from django_tasks_db.models import DBTaskResult
from pypdf import PdfReader

from tests.furnished import furnished
from tests.routes import Visitor, table

pytestmark = pytest.mark.django_db
TEXT = (
    """=1+1 " onx="1" ' onx='1' </title></textarea></script><xss/>]]> """
    "%(x)s {0} {{ 7|add:70 }}\r\nX-Forged: 1"
)
_LINKING = ("href", "src", "action", "formaction", "data", "hx-get", "hx-post")
_SCRIPT = re.compile(r"\s*javascript:", re.IGNORECASE)


@pytest.fixture(scope="module")
def site(django_db_setup, django_db_blocker, tmp_path_factory):
    with furnished(django_db_blocker, tmp_path_factory.mktemp("text"), TEXT) as site:
        yield site


def markup_faults(root):
    for element in root.iter(lxml.etree.Element):
        tag = element.tag.rpartition("}")[2]
        if tag == "xss":
            yield f"has markup in <{element.getparent().tag}>"
        if tag == "script" and element.text and "json" not in element.get("type", ""):
            yield "has an inline script"
        for name, value in element.items():
            if name.startswith("on"):
                yield f"has the attribute {name} in <{tag}>"
            if name.rpartition("}")[2] in _LINKING and _SCRIPT.match(value):
                yield f"links to {value} in <{tag}>"
        if element.get("type") == "html" and element.text:
            yield from markup_faults(lxml.html.document_fromstring(element.text))


def page_faults(body):
    if body.strip():
        yield from markup_faults(lxml.html.document_fromstring(body.decode()))
    if b"&amp;lt;xss" in body:
        yield "escapes twice"


def pdf_faults(body):
    for page in PdfReader(io.BytesIO(body)).pages:
        text = "".join(page.extract_text().split())
        if "]]>" in text.replace("<xss/>]]>", ""):
            yield "took text for markup"
        for annotation in page.get("/Annots", []):
            if _SCRIPT.match(annotation.get_object().get("/A", {}).get("/URI", "")):
                yield "links to a script"


def workbook_faults(body):
    with zipfile.ZipFile(io.BytesIO(body)) as archive:
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                root = lxml.etree.fromstring(archive.read(name))
                yield from markup_faults(root)
                yield from ("has a formula" for _ in root.iterfind(".//{*}c/{*}f"))
                yield from ("links to a script" for each in root if _SCRIPT.match(each.get("Target", "")))


def faults(response):
    kind, body = response.get("Content-Type", "").partition(";")[0], response.body
    if response.status_code >= 500:
        yield "fails"
    if "X-Forged" in response or any({"\r", "\n"} & set(value) for value in response.headers.values()):
        yield "has a forged header"
    if _SCRIPT.match(response.get("Location", "")):
        yield "leads to a script"
    if response.get("X-Content-Type-Options") != "nosniff":
        yield "may be taken for a page"
    if b"{0} 77" in body:
        yield "took text for a template"
    if kind == "text/html":
        yield from page_faults(body)
    elif kind.endswith(("/xml", "+xml")):
        yield from markup_faults(lxml.etree.fromstring(body))
    elif kind.endswith("json"):
        json.loads(body)
    elif kind.endswith("sheet"):
        yield from workbook_faults(body)
    elif kind == "application/pdf":
        yield from pdf_faults(body)
    elif kind in ("text/csv", "text/tab-separated-values"):
        lines = io.StringIO(body.decode("utf-8-sig"), newline="")
        rows = csv.reader(lines, delimiter="," if kind == "text/csv" else "\t")
        yield from ("has a formula" for row in rows for cell in row if cell.startswith("="))


def check(site, visits):
    """Gives the bodies, for a test to see that the text was there to be mistaken."""
    visitor, found, bodies = Visitor(site), [], []
    for role, method, path, query in visits:
        response = visitor.visit(role, method, path, query, follow=method == "POST")
        found += [f"{method} {path} {query} as {role} {fault}" for fault in set(faults(response))]
        bodies.append(response.body)
    assert not found, "\n".join(found)
    return bodies


def visit_of(site, route, method, **more):
    role = next(role for role in ("submitter", "expert", "authority") if role in route.allowed[method])
    path, query = route.address(site)
    return role, method, path, query | more


def routes(method, *names):
    found = [route for route in table() if route.allowed[method] and route.kind != "wagtail"]
    return [route for route in found if not names or route.name.partition(":")[2] in names]


def test_the_checks_notice_markup():
    assert len(set(page_faults(f"<p title='{TEXT}'>{TEXT}<a href=' JavaScript:a'>".encode()))) == 3


def test_every_page(site):
    visits = [visit_of(site, route, "GET") for route in routes("GET")]
    for name in ("workspace:inbox", "workspace:feedback", "workspace:tasks", "wagtailadmin_account"):
        visits += [(role, "GET", reverse(name), {}) for role in ("expert", "authority")]
    assert sum(b"&lt;xss" in body for body in check(site, visits)) > 100


def test_the_pages_of_a_concept_whose_iri_is_a_script(site):
    names = ("concept", "concept-edit", "concept-history", "concept-mappings", "concept-delete", "tree-panel")
    visits = []
    for route in routes("GET", *names, "hierarchy", "picture", "resolve", "reconcile-preview"):
        iri = f"javascript:alert('{'public' if route.kind else 'private'}')"
        visits.append(visit_of(site, route, "GET", iri=iri, uri=iri, id=iri))
    assert sum(b"xss" in body for body in check(site, visits)) > 10


def test_what_is_typed_into_a_search_or_a_form(site):
    typed = dict.fromkeys(("q", "lang", "label", "title", "name", "text", "reason", "note", "target"), TEXT)
    typed["next"] = "javascript:alert(1)"
    searches = routes(
        "GET", "search", "concepts", "vocabularies", "people", "namesakes", "concept-new", "waive"
    )
    forms = routes("POST", "register", "sign-up", "feedback", "comment", "concept-delete", "mapping-change")
    forms += routes("POST", "visibility", "task-close", "tree-move", "language", "invite")
    visits = [visit_of(site, route, "GET", **typed) for route in searches]
    check(site, visits + [visit_of(site, route, "POST", **typed) for route in forms])


def test_every_download(site):
    names = site.names
    paths = [
        *(reverse("public:download", args=["public", kind]) for kind in ("rdfxml", "xml", "csv", "xlsx")),
        *(
            reverse("workspace:quality-download", args=["private", names["run"], kind])
            for kind in ("html", "xlsx", "pdf")
        ),
    ]
    visits = [("submitter", "GET", path, {}) for path in paths]
    for route in routes("GET", "meta-export", "meta-terms", "compare"):
        visits += [visit_of(site, route, "GET", format=kind) for kind in ("csv", "xlsx")]
    visits += [visit_of(site, route, "GET", format="pdf") for route in routes("GET", "meta-export")]
    bodies = check(site, visits)
    pdfs = [PdfReader(io.BytesIO(body)) for body in bodies if body.startswith(b"%PDF")]
    assert ["<xss/>" in "".join(page.extract_text() for page in pdf.pages) for pdf in pdfs] == [True, True]


def test_mail(site):
    for queued in DBTaskResult.objects.filter(task_path__contains="notifications"):
        queued.task.call(*queued.args_kwargs["args"])
    messages = [letter.message() for letter in mail.outbox]
    assert any("<xss/>" in letter.body for letter in mail.outbox)
    assert {message.get_content_type() for message in messages} == {"text/plain"}
    assert not any("X-Forged" in message for message in messages)
