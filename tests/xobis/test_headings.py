import pytest

from xobase.xobis.headings import heading_key, normalised


def test_ascii_is_compared_as_any_other_text_is():
    for character in map(chr, range(128)):
        assert normalised(f"A{character}b e") == normalised(f"A{character}b é"), repr(character)


@pytest.mark.parametrize(
    ("element", "text", "key"),
    [
        ("being", "O'Keeffe, Georgia, b. 1887", "being-okeeffe-georgia-1887-fb0d75f79261"),
        ("concept", "C++ & Ørsted -- 歴史", "concept-c-orsted-41d5473baac5"),
        ("place", "東京", "place-763602ca1714"),
        ("duration", "1902-", "time-1902-onwards-c1ec754b0f85"),
        (
            "work",
            "A very long title, of which only the beginning fits into the address",
            "work-a-very-long-title-of-which-only-the-beginning-fits-into-a63257e2e810",
        ),
    ],
)
def test_a_blind_node_keeps_its_uri(element, text, key):
    assert heading_key(element, text) == f"_blind/{key}"
