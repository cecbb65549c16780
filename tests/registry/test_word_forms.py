import pytest

from registry.word_forms import normal_form


@pytest.mark.parametrize(
    ("lang", "one", "other"),
    [
        ("en", "Cities", "city"),
        ("en-GB", "Post-holes", "post  hole"),
        ("en", "churches", "Church"),
        ("en", "viruses", "virus"),
        ("en", "analyses", "analysis"),
        ("en", "Women's rights", "womens right"),
        ("", "Cafés", "CAFE"),
        ("de", "Häuser", "Haus"),
        ("fr", "chevaux", "Cheval"),
        ("es", "bibliotecas públicas", "Biblioteca publica"),
        ("de", "Bildungen", "Bildung"),
        ("nb", "bilene", "bil"),
        ("ru", "красный дом", "красные дома"),
        ("zh-Hant", "農業經濟", "农业经济"),
        ("x-private", "Ｔerm", "term"),
    ],
)
def test_forms_of_one_term_share_a_key(lang, one, other):
    assert normal_form(one, lang) == normal_form(other, lang)


@pytest.mark.parametrize(
    ("lang", "one", "other"),
    [
        ("en", "animals", "animation"),
        ("de", "Bildung", "Bild"),
        ("en", "news", "new"),
        ("en", "plane", "plan"),
        ("en", "C++", "C"),
        ("en", "Web 2.0", "Web 20"),
        ("en", "library school", "school library"),
        ("en", "?", "!"),
        ("hi", "काम", "कम"),
    ],
)
def test_different_terms_keep_different_keys(lang, one, other):
    assert normal_form(one, lang) != normal_form(other, lang)
