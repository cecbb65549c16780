"""Routes."""

from django.urls import path

from workflows.screens.people import account, organizations, persons, visibility

urlpatterns = [
    path("organizations/mine/", organizations.mine, name="my-organization"),
    path("organizations/<int:pk>/", organizations.detail, name="organization"),
    path("organizations/<int:pk>/decide/", organizations.decide, name="organization-decide"),
    path("organizations/<int:pk>/invitations/", organizations.invite, name="invite"),
    path(
        "organizations/<int:pk>/invitations/<int:invitation>/cancel/",
        organizations.cancel_invitation,
        name="invitation-cancel",
    ),
    path(
        "organizations/<int:pk>/members/<int:member>/remove/",
        organizations.remove_member,
        name="member-remove",
    ),
    path("account/", account.edit, name="account"),
    path("people/", persons.listing, name="people"),
    path("people/me/", persons.mine, name="my-profile"),
    path("people/<int:pk>/", persons.detail, name="person"),
    path("people/<int:pk>/decide/", persons.decide, name="person-decide"),
    path("people/<int:pk>/reset-link/", persons.reset_link, name="reset-link"),
    path("v/<token>/visibility/", visibility.visibility, name="visibility"),
]
