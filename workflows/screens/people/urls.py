"""Routes."""

from django.urls import path

from workflows.screens.people import account, organizations, persons, visibility

urlpatterns = [
    path("organizations/mine/", organizations.mine, name="my-organization"),
    path("organizations/<key:pk>/", organizations.detail, name="organization"),
    path("organizations/<key:pk>/decide/", organizations.decide, name="organization-decide"),
    path("organizations/<key:pk>/invitations/", organizations.invite, name="invite"),
    path(
        "organizations/<key:pk>/invitations/<key:invitation>/cancel/",
        organizations.cancel_invitation,
        name="invitation-cancel",
    ),
    path(
        "organizations/<key:pk>/members/<key:member>/remove/",
        organizations.remove_member,
        name="member-remove",
    ),
    path("account/", account.edit, name="account"),
    path("people/", persons.listing, name="people"),
    path("people/me/", persons.mine, name="my-profile"),
    path("people/<key:pk>/", persons.detail, name="person"),
    path("people/<key:pk>/decide/", persons.decide, name="person-decide"),
    path("people/<key:pk>/reset-link/", persons.reset_link, name="reset-link"),
    path("v/<token>/visibility/", visibility.visibility, name="visibility"),
]
