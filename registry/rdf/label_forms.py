"""A graph with its labels as plain SKOS, as SKOS-XL, or as both."""

from hashlib import blake2b

from registry.i18n import gettext_noop
from registry.rdf.graph import Graph, Pair, building, comparable
from registry.rdf.namespaces import RDF, SKOSXL, XL_LABELS
from registry.rdf.schema import Schema
from registry.rdf.terms import Literal, is_blank, local_name

LABEL_FORMS = {
    "plain": gettext_noop("Plain labels"),
    "xl": gettext_noop("SKOS-XL labels"),
    "both": gettext_noop("Plain and SKOS-XL labels"),
}
_XL_FORMS = {plain: xl for xl, plain in XL_LABELS.items()}


def label_iri(subject: str, kind: str, text: Literal) -> str:
    """The same for the same label of the same resource, in every download. `kind` is the plain property."""
    key = "\0".join([subject, local_name(kind), text.lang.lower(), text.text])
    digest = blake2b(key.encode(), digest_size=8).hexdigest()
    if is_blank(subject):
        return f"_:label{digest}"
    return f"{subject}{'-' if '#' in subject else '#'}label-{digest}"


def with_labels(graph: Graph, form: str, schema: Schema | None = None) -> Graph:
    """A new graph; the given one is not changed. `form` is a key of `LABEL_FORMS`.

    `plain` leaves out the label resources, with all that is said of them. Pass the vocabulary's `schema` when
    the graph is only a part of it.
    """
    if form not in LABEL_FORMS:
        raise ValueError(form)
    schema = schema or Schema.of(graph)
    result = Graph(prefixes=dict(graph.prefixes))
    dropped: set[str] = set()
    with building():
        for subject, pairs in graph.subjects.items():
            resources = _label_resources(graph, pairs, schema)
            kept = result.subjects.setdefault(subject, [])
            if form == "plain":
                dropped.update(node for _predicate, node in resources)
                kept += [pair for pair in pairs if pair not in resources]
            else:
                kept += [
                    (p, o) for p, o in pairs if form == "both" or isinstance(o, str) or p not in _XL_FORMS
                ]
                _mint(result, subject, pairs, resources)
            if form != "xl" and resources:
                stated = {(predicate, comparable(value)) for predicate, value in pairs}
                for labels in resources.values():
                    kept += [(kind, text) for kind, text in labels if (kind, comparable(text)) not in stated]
        _drop(result, dropped)
        result.drop_repeats()
    return result


Resources = dict[tuple[str, str], list[tuple[str, Literal]]]


def _label_resources(graph: Graph, pairs: list[Pair], schema: Schema) -> Resources:
    """For each statement that leads to an XL label: the plain labels that it stands for."""
    found: Resources = {}
    for predicate, node in pairs:
        if isinstance(node, str):
            for meaning in schema.meanings(predicate):
                if meaning in XL_LABELS:
                    for name, text in graph.about(node):
                        if isinstance(text, Literal) and SKOSXL.literalForm in schema.meanings(name):
                            found.setdefault((predicate, node), []).append((XL_LABELS[meaning], text))
    return found


def _mint(result: Graph, subject: str, pairs: list[Pair], resources: Resources) -> None:
    present = {(kind, comparable(text)) for labels in resources.values() for kind, text in labels}
    for kind, text in pairs:
        if kind in _XL_FORMS and isinstance(text, Literal) and (kind, comparable(text)) not in present:
            node = label_iri(subject, kind, text)
            result.subjects[subject].append((_XL_FORMS[kind], node))
            result.subjects.setdefault(node, []).extend(
                [(RDF.type, SKOSXL.Label), (SKOSXL.literalForm, text)]
            )


def _drop(graph: Graph, labels: set[str]) -> None:
    """Remove label resources, and the blank nodes that only they lead to. One still in use stays."""
    if not labels:
        return
    doomed = list(labels)
    reached = set(labels)
    for node in doomed:
        fresh = {o for _p, o in graph.about(node) if isinstance(o, str) and is_blank(o)} - reached
        reached |= fresh
        doomed += fresh
    needed = [subject for subject in graph.subjects if subject not in reached]
    for subject in needed:
        used = {o for _p, o in graph.about(subject) if isinstance(o, str) and o in reached}
        reached -= used
        needed += used
    for node in reached:
        graph.subjects.pop(node, None)
