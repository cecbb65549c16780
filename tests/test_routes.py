"""Every route, as every role, against the table in routes.txt."""

import django.conf
import pytest
from django.contrib.auth.tokens import default_token_generator
from django.core import mail, serializers
from django.test import override_settings
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from registry.actions import people
from registry.models import Change, Invitation, Organization
from tests.furnished import IN_DRAFT, IN_REVIEW, furnished
from tests.routes import AUDIENCES, ROLES, Visitor, patterns, table
from tests.support import EX
from tests.world import PASSWORD
from workflows.models import ApiToken

pytestmark = pytest.mark.django_db
ROUTES = list(table())
MAY_KNOW = {IN_REVIEW: AUDIENCES["insiders"], IN_DRAFT: {"submitter", "authority"}}


@pytest.fixture(scope="module")
def site(django_db_setup, django_db_blocker, tmp_path_factory):
    """Without Wagtail's frame and menu, which take most of a page's time. test_text.py has them."""
    folder, (engine,) = tmp_path_factory.mktemp("routes"), django.conf.settings.TEMPLATES
    (folder / "wagtailadmin").mkdir()
    blocks = ("titletag", "extra_css", "content", "extra_js")
    (folder / "wagtailadmin/base.html").write_text(
        "".join(f"{{% block {b} %}}{{% endblock %}}" for b in blocks)
    )
    bare = override_settings(TEMPLATES=[engine | {"DIRS": [folder, *engine["DIRS"]]}])
    with bare, furnished(django_db_blocker, folder, "Plain") as site:
        yield site


def is_refusal(response):
    to_sign_in = response.get("Location", "").startswith("/workspace/login/")
    return to_sign_in or response.status_code in (401, 403, 404, 405)


def faults(visitor, role, method, address, allowed, public=False):
    """`allowed` is None where either answer will do."""
    response = visitor.visit(role, method, *address)
    said = f"{response.body.decode(errors='replace')} {response.headers}".lower()
    found = [
        f"shows {word}" for word, who in MAY_KNOW.items() if word in said and (public or role not in who)
    ]
    if response.status_code >= 500:
        found.append("fails")
    elif allowed is not None and allowed == is_refusal(response):
        found.append("is refused" if allowed else "is let in")
    if response.written and (allowed is False or (method == "GET" and "/pages/" not in address[0])):
        found.append(f"writes to {response.written}")
    if "script-src 'self';" not in response.get("Content-Security-Policy", ""):
        found.append("has no content security policy")
    return [f"{method} {address[0]} as {role} ({response.status_code}) {fault}" for fault in found]


def test_the_table_has_every_route_and_no_other():
    assert {route.name for route in ROUTES} == {name for name, _arguments in patterns()}


def is_telling(route, method, role):
    """Whether a visit can show something that the others cannot. The rest are left to the slow tests."""
    audience = route.allowed[method]
    if not audience:
        return role == min(route.allowed["GET"] | route.allowed["POST"] or {"authority"})
    if audience == AUDIENCES["anyone"]:
        return role == "submitter"
    if route.kind == "wagtail":
        return role in ("reader", "applicant") or (role, method) == ("authority", "GET")
    if role in audience:
        return role == max(audience) or role not in AUDIENCES["insiders"]
    return True


@pytest.mark.parametrize("telling", [True, pytest.param(False, marks=pytest.mark.slow)])
@pytest.mark.parametrize("role", ROLES)
def test_each_role_gets_what_the_table_says(site, role, telling):
    visitor, found = Visitor(site), []
    for route in ROUTES:
        for method, audience in route.allowed.items():
            if is_telling(route, method, role) == telling:
                # Wagtail has reasons of its own to refuse.
                allowed = None if role in audience and route.kind == "wagtail" else role in audience
                found += faults(
                    visitor, role, method, route.address(site), allowed, route.kind == "published"
                )
    assert not found, "\n".join(found)


def walk(site, role, routes, allowed, query=(), public=False, **arguments):
    visitor, found = Visitor(site), []
    assert routes
    for route in routes:
        path, usual = route.address(site, **arguments)
        for method in filter(route.allowed.get, route.allowed):
            found += faults(visitor, role, method, (path, usual | dict(query)), allowed, public)
    assert not found, "\n".join(found)


def test_an_expert_sees_nothing_of_a_draft(site):
    routes = [route for route in ROUTES if "token" in route.parameters and "expert" in route.allowed["GET"]]
    walk(site, "expert", [route for route in routes if not route.kind], False, token="draft")


def test_public_routes_know_nothing_unpublished_even_for_its_owner(site):
    routes = [route for route in ROUTES if route.kind == "published"]
    walk(
        site, "submitter", [r for r in routes if "token" in r.parameters], False, public=True, token="private"
    )
    asked = {"vocabulary": "private", "vocab": "private"}
    walk(site, "reader", [r for r in routes if "token" not in r.parameters], None, asked, token="private")
    asked = dict.fromkeys(("iri", "uri", "id"), EX + "public-new")
    walk(site, "reader", [r for r in routes if "token" in r.parameters], None, asked)


def test_an_object_is_not_found_under_another_vocabulary(site):
    routes = [
        r for r in ROUTES if {"token", "project"} & set(r.parameters) and {"pk", "id"} & set(r.parameters)
    ]
    # A suggestion is looked for by the action, which refuses it in words.
    loose = [route for route in routes if route.name == "workspace:suggestion-decide"]
    theirs = {"token": "theirs", "project": "$their-project"}
    walk(site, "outsider", loose, None, **theirs)
    walk(site, "outsider", [route for route in routes if route not in loose], False, **theirs)


def test_ones_own_screens_show_nothing_of_what_they_point_at(site):
    """`theirs-spare` is mapped to a concept in review, and to one that awaits the next release."""
    routes = [r for r in ROUTES if "token" in r.parameters and len(r.parameters) == 1 and not r.kind]
    routes = [r for r in routes if r.name.startswith("workspace:") and "submitter" in r.allowed["GET"]]
    visitor, found = Visitor(site), []
    for route in routes:
        path, query = route.address(site, "theirs")
        asked = [{"iri": EX + "theirs-spare", "other": "public", "thesaurus": "public"}]
        if any(word in route.name for word in ("tree", "mapping", "classify", "suggestions", "category")):
            asked += [
                {"iri": f"{EX}{iri}", **dict.fromkeys(("other", "source", "thesaurus"), token)}
                for token, iri in (("private", "private-one"), ("public", "public-new"))
            ]
        for more in asked:
            found += faults(visitor, "outsider", "GET", (path, query | more), None)
    for name, form in {
        "tree-copy": {"source": "private", "iri": EX + "private-one"},
        "suggestions-start": {"other": "private", "threshold": 0.5},
    }.items():
        assert not visitor.visit(
            "outsider", "POST", reverse(f"workspace:{name}", args=["theirs"]), form
        ).written
    form = {"first": "theirs", "second": "private", "threshold": 0.5}
    assert not visitor.visit("outsider", "POST", reverse("workspace:comparisons"), form).written
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "name", ["workspace:search", "workspace:suggest", "concepts:index", "workspace:feedback"]
)
def test_what_shows_outsiders_nothing_does_show_the_secret_to_an_expert(site, name):
    assert (
        IN_REVIEW.encode() in Visitor(site).visit("expert", "GET", reverse(name), {"q": IN_REVIEW[:-1]}).body
    )


@pytest.mark.parametrize("name", ["public:search", "api:search", "workspace:suggest", "concepts:results"])
def test_counts_give_nothing_away(site, name):
    def answer(word):
        return (
            Visitor(site)
            .visit("outsider", "GET", reverse(name), {"q": word})
            .body.replace(word.encode(), b"")
        )

    assert answer(IN_REVIEW) == answer("quartz")


def test_secrets_are_stored_hashed(site):
    stored = serializers.serialize(
        "json", [o for m in (ApiToken, Invitation, Change) for o in m.objects.all()]
    )
    for secret in (*site.tokens.values(), site.names["secret"]):
        assert secret[8:] not in stored


def test_a_suspension_closes_every_way_in_at_once(site):
    user, client = site.submitter, site.client()
    user.refresh_from_db()
    secret = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]

    def ways_in():
        visitor = Visitor(site)
        client.logout()
        client.post(reverse("wagtailadmin_login"), {"username": user.username, "password": PASSWORD})
        mail.outbox.clear()
        site.client().post(reverse("wagtailadmin_password_reset"), {"email": user.email})
        return [
            visitor.visit("submitter", "GET", reverse("workspace:pick", args=["private"]), {}).status_code
            == 200,
            visitor.visit("submitter", "GET", reverse("api:get_caller"), {}).status_code == 200,
            "_auth_user_id" in client.session,
            bool(mail.outbox),
        ]

    assert all(ways_in())
    people.suspend(site.authority, user, "A reason")
    assert not any(ways_in())
    form = client.get(reverse("wagtailadmin_password_reset_confirm", args=secret)).get("Location")
    if form:
        client.post(form, dict.fromkeys(("new_password1", "new_password2"), "another password 7"))
    assert client.get(reverse("workspace:inbox")).status_code == 302


def test_the_members_of_a_suspended_organization_lose_its_vocabularies(site):
    organization = Organization.objects.get(pk=site.organization.pk)
    people.decide_on_organization(site.authority, organization, Organization.Status.SUSPENDED)
    for name in ("workspace:vocabulary", "api:get_working_copy"):
        assert is_refusal(Visitor(site).visit("submitter", "GET", reverse(name, args=["private"]), {}))


def test_asking_for_a_new_password_is_rate_limited(site, settings):
    settings.RATE_LIMITS = {"signup": (1, 10**9)}
    address, form = reverse("wagtailadmin_password_reset"), {"email": site.submitter.email}
    assert [site.client().post(address, form).status_code for _ in range(2)] == [302, 429]
    assert len(mail.outbox) == 1
