"""Small vocabularies written as indented lines."""

from registry.alignment.outline import Name, Outline


def outline(text, prefix, lang="en"):
    """A line is `name; name@de; ~synonym`, under the line that is indented less. Its IRI is `prefix:path`."""
    built, trail = Outline(), []
    for line in filter(str.strip, text.splitlines()):
        indent = len(line) - len(line.lstrip())
        trail = [(depth, iri) for depth, iri in trail if depth < indent]
        names = []
        for part in line.strip().split("; "):
            name, at, tag = part.removeprefix("~").partition("@")
            names.append(Name(name, tag if at else lang, not part.startswith("~")))
        iri = f"{trail[-1][1]}/{names[0].text}" if trail else f"{prefix}:{names[0].text}"
        built.names[iri] = names
        built.parents[iri] = [parent for _depth, parent in trail[-1:]]
        trail.append((indent, iri))
    return built
