import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("registry", "0001_initial"),
        ("viewflow", "0015_task_scheduled"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Project",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "step",
                    models.CharField(
                        choices=[
                            ("select", "Choosing the sources"),
                            ("survey", "Checking the sources"),
                            ("map", "Mapping the properties"),
                            ("review", "Selection and mapping in review"),
                            ("extract", "Extracting the terms"),
                            ("group", "Grouping synonyms"),
                            ("curate", "Curating the concepts"),
                            ("hand_over", "Checking the concepts"),
                            ("done", "Submitted as a vocabulary"),
                        ],
                        default="select",
                        max_length=20,
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        max_length=35,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*\\Z",
                                "Give a language tag such as en, zh or pt-BR.",
                            )
                        ],
                        verbose_name="language of preferred terms",
                    ),
                ),
                (
                    "translation_language",
                    models.CharField(
                        blank=True,
                        max_length=35,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*\\Z",
                                "Give a language tag such as en, zh or pt-BR.",
                            )
                        ],
                        verbose_name="language of translations",
                    ),
                ),
                ("rules", models.JSONField(blank=True, default=dict)),
                ("content", models.JSONField(blank=True, default=dict)),
                ("merged_by", models.JSONField(blank=True, default=dict)),
                ("needs_merge", models.BooleanField(default=False)),
                ("open_to_experts", models.BooleanField(default=False)),
                (
                    "classification",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registry.vocabulary",
                        verbose_name="classification",
                    ),
                ),
                (
                    "lead",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="lead",
                    ),
                ),
                (
                    "vocabulary",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="metathesaurus",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "verbose_name": "metathesaurus",
                "verbose_name_plural": "metathesauri",
                "ordering": ["vocabulary__title", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Defect",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("level", models.PositiveSmallIntegerField()),
                ("name", models.CharField(max_length=50)),
                ("severity", models.CharField(max_length=10)),
                ("key", models.CharField(max_length=32)),
                ("resources", models.JSONField()),
                ("message", models.TextField()),
                ("params", models.JSONField()),
                ("labels", models.JSONField()),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="defects",
                        to="metathesaurus.project",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Concept",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("identifier", models.TextField()),
                ("iri", models.TextField()),
                ("active", models.BooleanField(db_default=True)),
                ("stale", models.BooleanField(db_default=True)),
                ("label", models.TextField(db_default="")),
                ("label_lang", models.TextField(db_default="")),
                ("label_written", models.BooleanField(db_default=False)),
                ("label_is_entry", models.BooleanField(db_default=False)),
                ("sort_key", models.BinaryField(null=True)),
                ("translation", models.TextField(db_default="")),
                ("categories", models.JSONField(null=True)),
                ("definitions", models.JSONField(null=True)),
                ("translation_key", models.TextField(db_default="")),
                ("definition_key", models.TextField(db_default="")),
                ("term_count", models.PositiveIntegerField(db_default=0)),
                ("distinct_count", models.PositiveIntegerField(db_default=0)),
                ("form_count", models.PositiveIntegerField(db_default=0)),
                ("member_count", models.PositiveIntegerField(db_default=0)),
                ("category_count", models.PositiveIntegerField(db_default=0)),
                (
                    "synonyms_state",
                    models.CharField(
                        choices=[
                            ("open", "Proposed"),
                            ("changed", "Changed by its sources"),
                            ("returned", "To redo"),
                            ("submitted", "In review"),
                            ("approved", "Passed"),
                        ],
                        db_default="open",
                        max_length=10,
                    ),
                ),
                (
                    "preferred_state",
                    models.CharField(
                        choices=[
                            ("open", "Proposed"),
                            ("changed", "Changed by its sources"),
                            ("returned", "To redo"),
                            ("submitted", "In review"),
                            ("approved", "Passed"),
                        ],
                        db_default="open",
                        max_length=10,
                    ),
                ),
                (
                    "translation_state",
                    models.CharField(
                        choices=[
                            ("open", "Proposed"),
                            ("changed", "Changed by its sources"),
                            ("returned", "To redo"),
                            ("submitted", "In review"),
                            ("approved", "Passed"),
                        ],
                        db_default="open",
                        max_length=10,
                    ),
                ),
                (
                    "classification_state",
                    models.CharField(
                        choices=[
                            ("open", "Proposed"),
                            ("changed", "Changed by its sources"),
                            ("returned", "To redo"),
                            ("submitted", "In review"),
                            ("approved", "Passed"),
                        ],
                        db_default="open",
                        max_length=10,
                    ),
                ),
                (
                    "definition_state",
                    models.CharField(
                        choices=[
                            ("open", "Proposed"),
                            ("changed", "Changed by its sources"),
                            ("returned", "To redo"),
                            ("submitted", "In review"),
                            ("approved", "Passed"),
                        ],
                        db_default="open",
                        max_length=10,
                    ),
                ),
                ("changes", models.ManyToManyField(related_name="+", to="registry.change")),
                (
                    "successor",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="metathesaurus.concept",
                    ),
                ),
                ("defects", models.ManyToManyField(related_name="concepts", to="metathesaurus.defect")),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="concepts",
                        to="metathesaurus.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                (
                    "process_ptr",
                    models.OneToOneField(
                        auto_created=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        parent_link=True,
                        primary_key=True,
                        serialize=False,
                        to="viewflow.process",
                    ),
                ),
                ("finishing", models.BooleanField(default=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="metathesaurus.project",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
            bases=("viewflow.process",),
        ),
        migrations.CreateModel(
            name="Source",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("release", models.PositiveIntegerField(verbose_name="release")),
                ("rank", models.PositiveIntegerField(verbose_name="rank")),
                ("field", models.CharField(blank=True, max_length=200, verbose_name="subject field")),
                ("removed", models.BooleanField(default=False)),
                ("selection", models.JSONField(blank=True, default=dict)),
                ("size", models.PositiveIntegerField(blank=True, null=True)),
                ("proposals", models.JSONField(blank=True, null=True)),
                ("mapping", models.JSONField(blank=True, default=dict)),
                (
                    "selection_verdict",
                    models.CharField(
                        blank=True,
                        choices=[("", "Not reviewed"), ("pass", "Pass"), ("redo", "Redo")],
                        max_length=4,
                    ),
                ),
                (
                    "mapping_verdict",
                    models.CharField(
                        blank=True,
                        choices=[("", "Not reviewed"), ("pass", "Pass"), ("redo", "Redo")],
                        max_length=4,
                    ),
                ),
                ("feedback", models.TextField(blank=True)),
                ("extracted", models.BooleanField(default=False)),
                ("completeness", models.JSONField(blank=True, default=dict)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sources",
                        to="metathesaurus.project",
                    ),
                ),
                (
                    "vocabulary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registry.vocabulary",
                    ),
                ),
            ],
            options={
                "ordering": ["rank", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("iri", models.TextField()),
                ("label", models.TextField()),
                ("links", models.JSONField()),
                ("notes", models.JSONField()),
                ("deprecated", models.BooleanField()),
                ("fingerprint", models.CharField(max_length=32)),
                ("changed", models.BooleanField(db_default=True)),
                ("ground", models.CharField(db_default="", max_length=10)),
                ("ground_term", models.TextField(db_default="")),
                (
                    "concept",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="members",
                        to="metathesaurus.concept",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="members",
                        to="metathesaurus.source",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SourceTerm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField()),
                ("lang", models.TextField()),
                ("role", models.CharField(max_length=10)),
                ("form", models.TextField()),
                ("moved", models.BooleanField(db_default=False)),
                (
                    "concept",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="terms",
                        to="metathesaurus.concept",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="terms",
                        to="metathesaurus.member",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="terms",
                        to="metathesaurus.project",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="terms",
                        to="metathesaurus.source",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Task",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "part",
                    models.CharField(
                        choices=[
                            ("synonyms", "Synonym group"),
                            ("preferred", "Preferred term"),
                            ("translation", "Translation"),
                            ("classification", "Classification"),
                            ("definition", "Definition"),
                        ],
                        max_length=20,
                        verbose_name="part",
                    ),
                ),
                ("is_review", models.BooleanField(default=False)),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("due", models.DateField(blank=True, null=True, verbose_name="due date")),
                ("closed", models.BooleanField(default=False)),
                (
                    "assignee",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
                ("concepts", models.ManyToManyField(related_name="tasks", to="metathesaurus.concept")),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tasks",
                        to="metathesaurus.project",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Doubt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ground", models.CharField(blank=True, max_length=10)),
                ("term", models.TextField(blank=True)),
                ("reason", models.CharField(blank=True, max_length=20)),
                ("apart", models.BooleanField(db_default=False)),
                (
                    "one",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="metathesaurus.concept",
                    ),
                ),
                (
                    "other",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="metathesaurus.concept",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="doubts",
                        to="metathesaurus.project",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(fields=("one", "other"), name="meta_doubt_once")],
            },
        ),
        migrations.AddIndex(
            model_name="defect",
            index=models.Index(fields=["project", "level", "name"], name="meta_defect"),
        ),
        migrations.AddIndex(
            model_name="concept",
            index=models.Index(fields=["project", "sort_key"], name="meta_concept_order"),
        ),
        migrations.AddIndex(
            model_name="concept",
            index=models.Index(fields=["project", "identifier"], name="meta_concept_identifier"),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.UniqueConstraint(fields=("source", "iri"), name="meta_member_once"),
        ),
        migrations.AddIndex(
            model_name="sourceterm",
            index=models.Index(fields=["project", "form"], name="meta_term_form"),
        ),
    ]
