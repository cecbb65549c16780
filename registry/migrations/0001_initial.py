import django.contrib.auth.models
import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import registry.models.vocabularies


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Record",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("iri", models.TextField(verbose_name="IRI")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("concept", "Concept"),
                            ("scheme", "Concept scheme"),
                            ("collection", "Collection"),
                            ("other", "Other resource"),
                        ],
                        max_length=10,
                    ),
                ),
                ("fingerprint", models.CharField(max_length=32)),
                ("source_fingerprint", models.CharField(blank=True, max_length=32)),
                ("born", models.PositiveIntegerField()),
                ("died", models.PositiveIntegerField(null=True)),
                ("since", models.PositiveIntegerField(null=True)),
                ("until", models.PositiveIntegerField(null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("incomplete", "Incomplete"),
                            ("candidate", "Candidate"),
                            ("qualified", "Qualified"),
                            ("superseded", "Superseded"),
                            ("retired", "Retired"),
                            ("published", "Published"),
                        ],
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("review", models.BigIntegerField(null=True)),
                ("reviewed", models.DateTimeField(null=True)),
                ("labels", models.JSONField(default=dict)),
                ("notation", models.TextField(blank=True, verbose_name="notation")),
                ("position", models.IntegerField(null=True)),
                ("sort_key", models.BinaryField()),
                ("term_count", models.PositiveIntegerField(default=0)),
                ("deprecated", models.BooleanField(default=False)),
                ("successor", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="Lease",
            fields=[
                ("name", models.CharField(max_length=100, primary_key=True, serialize=False)),
                ("holder", models.CharField(max_length=400)),
                ("renewed", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Organization",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("applied", "Waiting for verification"),
                            ("verified", "Verified"),
                            ("declined", "Declined"),
                            ("suspended", "Suspended"),
                        ],
                        default="applied",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "code_designator",
                    models.CharField(blank=True, max_length=4, verbose_name="international code designator"),
                ),
                (
                    "identifier",
                    models.CharField(blank=True, max_length=100, verbose_name="organization identifier"),
                ),
                (
                    "language",
                    models.CharField(blank=True, max_length=35, verbose_name="documentation language"),
                ),
                ("country", models.CharField(blank=True, max_length=100, verbose_name="country")),
                ("address", models.TextField(blank=True, verbose_name="address")),
                ("phone", models.CharField(blank=True, max_length=50, verbose_name="phone")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                ("website", models.URLField(blank=True, verbose_name="web site")),
                ("created", models.DateTimeField(auto_now_add=True, verbose_name="created")),
            ],
            options={
                "verbose_name": "organization",
                "verbose_name_plural": "organizations",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Tally",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("count", models.PositiveIntegerField(default=0)),
                ("expires", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined"),
                ),
                (
                    "expert_status",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "Not an expert"),
                            ("applied", "Waiting for verification"),
                            ("verified", "Verified"),
                            ("declined", "Declined"),
                        ],
                        max_length=10,
                        verbose_name="expert",
                    ),
                ),
                ("expertise", models.TextField(blank=True, verbose_name="fields of expertise")),
                ("is_authority", models.BooleanField(default=False, verbose_name="registration authority")),
                ("is_operator", models.BooleanField(default=False, editable=False)),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
                (
                    "affiliation",
                    models.ForeignKey(
                        blank=True,
                        help_text="An expert never reviews this organization's vocabularies.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="affiliates",
                        to="registry.organization",
                        verbose_name="works for",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="registry.organization",
                        verbose_name="organization",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="Content",
            fields=[
                (
                    "record",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        primary_key=True,
                        serialize=False,
                        to="registry.record",
                    ),
                ),
                ("statements", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Concept",
            fields=[],
            options={
                "verbose_name": "concept",
                "verbose_name_plural": "concepts",
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("registry.record",),
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                ("secret_hash", models.CharField(max_length=64, unique=True)),
                ("expires", models.DateTimeField()),
                (
                    "invited_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="registry.organization",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("user_name", models.CharField(max_length=320)),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                ("action", models.CharField(max_length=40)),
                ("summary", models.TextField()),
                ("data", models.JSONField(default=dict)),
                ("reason", models.TextField(blank=True)),
                ("revision", models.PositiveIntegerField(null=True)),
                ("submission", models.BigIntegerField(db_index=True, null=True)),
                (
                    "person",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="registry.organization",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Transition",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "before",
                    models.CharField(
                        choices=[
                            ("incomplete", "Incomplete"),
                            ("candidate", "Candidate"),
                            ("qualified", "Qualified"),
                            ("superseded", "Superseded"),
                            ("retired", "Retired"),
                            ("published", "Published"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "after",
                    models.CharField(
                        choices=[
                            ("incomplete", "Incomplete"),
                            ("candidate", "Candidate"),
                            ("qualified", "Qualified"),
                            ("superseded", "Superseded"),
                            ("retired", "Retired"),
                            ("published", "Published"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "change",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="transitions",
                        to="registry.change",
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="transitions",
                        to="registry.record",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Vocabulary",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(
                        help_text="A short name for web addresses, such as soils. It cannot be changed later.",
                        max_length=64,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?\\Z",
                                "A token has letters, digits, hyphens, dots and underscores, and starts and ends with a letter or digit.",
                            )
                        ],
                        verbose_name="token",
                    ),
                ),
                ("title", models.CharField(max_length=300, verbose_name="name")),
                ("abbreviation", models.CharField(blank=True, max_length=50, verbose_name="abbreviation")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("url", models.URLField(blank=True, max_length=500, verbose_name="web page")),
                (
                    "community",
                    models.CharField(blank=True, max_length=300, verbose_name="developing community"),
                ),
                (
                    "maturity",
                    models.CharField(
                        choices=[
                            ("developing", "In development"),
                            ("maintained", "Maintained"),
                            ("closed", "No longer maintained"),
                        ],
                        default="maintained",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("base_domain", models.URLField(blank=True, max_length=300, verbose_name="base domain")),
                ("licence", models.CharField(blank=True, max_length=300, verbose_name="licence")),
                ("subject", models.CharField(blank=True, max_length=200, verbose_name="subject field")),
                ("schema_label", models.CharField(blank=True, max_length=300, verbose_name="schema label")),
                (
                    "namespace_name",
                    models.CharField(blank=True, max_length=64, verbose_name="namespace name"),
                ),
                (
                    "namespace",
                    models.CharField(
                        blank=True,
                        max_length=500,
                        validators=[
                            django.core.validators.RegexValidator(
                                '\\A[A-Za-z][A-Za-z0-9+.-]*:[^\\s<>"{}|\\\\^`]+\\Z',
                                "Give a full address without spaces, such as https://example.org/terms/.",
                            )
                        ],
                        verbose_name="namespace IRI",
                    ),
                ),
                (
                    "namespace_only",
                    models.BooleanField(
                        default=False,
                        help_text="Other concepts in a file are kept as references, and are not reviewed.",
                        verbose_name="register only the concepts in this namespace",
                    ),
                ),
                (
                    "documentation_url",
                    models.URLField(blank=True, max_length=500, verbose_name="documentation URL"),
                ),
                ("documentation_note", models.TextField(blank=True, verbose_name="documentation note")),
                (
                    "language",
                    models.CharField(
                        blank=True,
                        max_length=35,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*\\Z",
                                "Give a language tag such as en, zh or pt-BR.",
                            )
                        ],
                        verbose_name="main language",
                    ),
                ),
                ("languages", models.JSONField(blank=True, default=list, verbose_name="languages")),
                (
                    "identifier_pattern",
                    models.CharField(default="c{number}", max_length=50, verbose_name="identifier pattern"),
                ),
                (
                    "approvals_required",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(9),
                        ],
                        verbose_name="approvals needed",
                    ),
                ),
                (
                    "review_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="months until a qualified concept is reviewed again",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("incomplete", "Incomplete"),
                            ("candidate", "Candidate"),
                            ("qualified", "Qualified"),
                            ("superseded", "Superseded"),
                            ("retired", "Retired"),
                            ("published", "Published"),
                        ],
                        default="incomplete",
                        editable=False,
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("withdrawn", models.BooleanField(default=False, editable=False)),
                ("revision", models.PositiveIntegerField(default=0, editable=False)),
                ("listing", models.IntegerField(default=0, editable=False)),
                (
                    "release_number",
                    models.PositiveIntegerField(default=0, editable=False, verbose_name="latest release"),
                ),
                ("last_identifier", models.PositiveBigIntegerField(default=0, editable=False)),
                ("declarations", models.JSONField(default=dict, editable=False)),
                ("prefixes", models.JSONField(default=dict, editable=False)),
                ("read_options", models.JSONField(default=dict, editable=False)),
                ("created", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("modified", models.DateTimeField(auto_now=True, verbose_name="last changed")),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="vocabularies",
                        to="registry.organization",
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "vocabulary",
                "verbose_name_plural": "vocabularies",
                "ordering": ["title", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file", models.FileField(upload_to=registry.models.vocabularies.upload_path)),
                ("name", models.CharField(max_length=255)),
                ("size", models.PositiveBigIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("options", models.JSONField(default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("received", "Received"),
                            ("examined", "Waiting for confirmation"),
                            ("imported", "Imported"),
                            ("failed", "Could not be imported"),
                        ],
                        default="received",
                        max_length=10,
                    ),
                ),
                ("summary", models.JSONField(default=dict)),
                ("error", models.TextField(blank=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uploads",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Team",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "members",
                    models.ManyToManyField(
                        related_name="teams", to=settings.AUTH_USER_MODEL, verbose_name="members"
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="teams",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.AddField(
            model_name="record",
            name="vocabulary",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="records",
                to="registry.vocabulary",
            ),
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("relation", models.TextField()),
                ("target", models.TextField()),
                (
                    "record",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registry.record",
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registry.vocabulary",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Feedback",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("iri", models.TextField(blank=True)),
                ("term", models.CharField(blank=True, max_length=300, verbose_name="proposed term")),
                ("language", models.CharField(blank=True, max_length=35, verbose_name="its language")),
                ("text", models.TextField(max_length=5000, verbose_name="message")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="your name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="your e-mail")),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("held", "Waiting for moderation"),
                            ("open", "Waiting for an answer"),
                            ("answered", "Answered"),
                            ("removed", "Removed"),
                        ],
                        db_index=True,
                        max_length=10,
                    ),
                ),
                ("answer", models.TextField(blank=True)),
                ("concept", models.TextField(blank=True)),
                (
                    "answered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="feedback",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="feedback",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="change",
            name="vocabulary",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="changes",
                to="registry.vocabulary",
            ),
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "work",
                    models.CharField(
                        choices=[("review", "Review"), ("check", "Check"), ("edit", "Edit")],
                        max_length=10,
                        verbose_name="task",
                    ),
                ),
                ("branch", models.TextField(blank=True, verbose_name="branch")),
                ("iris", models.JSONField(blank=True, default=list)),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("due", models.DateField(blank=True, null=True, verbose_name="due date")),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("closed", models.DateTimeField(null=True)),
                (
                    "assigned_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="registry.team",
                        verbose_name="team",
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Approval",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="approvals",
                        to="registry.record",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("record", "user"), name="approval_once")],
            },
        ),
        migrations.CreateModel(
            name="Term",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("lang", models.TextField()),
                ("sort_key", models.BinaryField()),
                (
                    "role",
                    models.SmallIntegerField(
                        choices=[(0, "Preferred label"), (1, "Alternative label"), (2, "Hidden label")]
                    ),
                ),
                ("text", models.TextField()),
                (
                    "record",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registry.record",
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["vocabulary", "lang", "sort_key"], name="term_order")],
            },
        ),
        migrations.CreateModel(
            name="Root",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("listing", models.IntegerField()),
                ("scheme", models.TextField()),
                ("sort_key", models.BinaryField()),
                (
                    "record",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="roots",
                        to="registry.record",
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["vocabulary", "listing", "scheme", "sort_key", "record"], name="root_order"
                    ),
                    models.Index(fields=["record"], name="root_record"),
                ],
            },
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["iri", "vocabulary"], name="record_iri"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["vocabulary", "sort_key"], name="record_order"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(
                    ("kind", "scheme"), ("kind", "collection"), ("kind", "other"), _connector="OR"
                ),
                fields=["vocabulary", "kind"],
                name="record_kind",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["vocabulary", "born"], name="record_born"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("died__isnull", False)), fields=["vocabulary", "died"], name="record_died"
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("since", None)),
                fields=["vocabulary", "state", "died"],
                name="record_unreleased",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("review__isnull", False)),
                fields=["review", "sort_key"],
                name="record_review",
            ),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["record"], name="link_source"),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["target", "relation"], name="link_target"),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.UniqueConstraint(fields=("vocabulary", "revision"), name="change_revision"),
        ),
    ]
