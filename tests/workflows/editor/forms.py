"""Fills in the editor's form as a browser would, from the page that the server sent."""

from bs4 import BeautifulSoup

from registry.store.snapshot import Snapshot
from tests.support import EX
from workflows.templatetags.workspace import concept_url


def fields_of(form):
    found = {}
    for element in form.select("input[name], textarea[name], select[name]"):
        if element.find_parent("template") or element.has_attr("disabled"):
            continue
        if element.name == "textarea":
            found[element["name"]] = (
                element.text.removeprefix("\n").replace("\r\n", "\n").replace("\n", "\r\n")
            )
        elif element.name == "select":
            found[element["name"]] = (element.select_one("[selected]") or element.option)["value"]
        elif element.get("type") not in ("checkbox", "radio"):
            found[element["name"]] = element.get("value", "").replace("\n", "").replace("\r", "")
        elif element.has_attr("checked"):
            found[element["name"]] = element.get("value", "on")
    return found


class Editor:
    def __init__(self, world, vocabulary, name=None, query="", user=None):
        self.client = world.client(user or world.submitter)
        iri = name if name and ":" in name else f"{EX}{name}"
        new = f"/workspace/v/{vocabulary.token}/concept/new/?"
        self.url = (concept_url(vocabulary, iri, "concept-edit") if name else new) + query
        self._show(self.client.get(self.url))

    def _show(self, response):
        assert response.status_code == 200
        self.page = BeautifulSoup(response.content, "html.parser")
        self.fields = fields_of(self.page.select_one("[data-editor]"))

    def key(self, value):
        (name,) = (n for n, v in self.fields.items() if n.endswith("-value") and v in (value, EX + value))
        return name.removesuffix("-value")

    def set(self, of, **fields):
        key = self.key(of)
        self.fields.update({f"{key}-{name}": value for name, value in fields.items()})
        return key

    def remove(self, value):
        self.set(value, remove="on")

    def add(self, predicate, value, lang="", **fields):
        key = f"n{len(self.fields)}"
        fields |= {"predicate": predicate, "value": value, "lang": lang}
        self.fields.update({f"{key}-{name}": value for name, value in fields.items()})
        return key

    def check(self):
        """As typing does. Gives each row's problems as one text."""
        answer = self.client.post(self.page.select_one("[data-editor]")["data-editor"], self.fields).json()
        self.fields["warned"] = answer["warned"]
        found = {}
        for problem in answer["problems"]:
            found[problem["key"]] = (
                found.get(problem["key"], "") + f"{problem['severity']}: {problem['message']}"
            )
        return found

    def save(self, **button):
        """Whether it was saved. If not, the form is the one that came back."""
        response = self.client.post(self.url, self.fields | button)
        if response.status_code != 302:
            self._show(response)
        return response.status_code == 302

    def beside(self, key):
        return self.page.select_one(f'[data-problems="{key}"]').text


def statements(vocabulary):
    return set(Snapshot.working(vocabulary).graph())


def incomplete(vocabulary):
    records = Snapshot.working(vocabulary).records().filter(state="incomplete")
    return {record.iri.removeprefix(EX) for record in records}
