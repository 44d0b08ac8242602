import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.text import BOUNDARY, fold, fold_values, words, xml_safe


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("Chosŏn Dynasty, 1392-1910.", "choson dynasty 1392 1910"),
        ("ʻAbbāsid Qurʼān", "abbasid quran"),
        ("Straße Łódź Æthelred", "strasse lodz aethelred"),
        ("Vitamin B₆", "vitamin b6"),
        ("明治時代", "明 治 時 代"),
        ("الأَيَّام ١٩٢٩", "الايام 1929"),
        ("a|b", "a b"),
    ],
)
def test_folding_drops_case_accents_and_punctuation(text, folded):
    assert fold(text) == folded


@given(st.text())
def test_composed_and_decomposed_text_fold_alike(text):
    assert words(unicodedata.normalize("NFC", text)) == words(unicodedata.normalize("NFD", text))


@given(st.lists(st.text(), min_size=1))
def test_a_text_field_holds_each_values_words_between_boundaries(values):
    values = [xml_safe(value) for value in values]
    expected = [BOUNDARY, *(word for value in values for word in (*words(value), BOUNDARY))]
    assert fold_values(values).split() == expected
