from pathlib import Path

import pytest

from lineup_models.errors import LineupError
from lineup_models.reading.plant_file import parse_plant


@pytest.mark.parametrize(
    ("text", "file", "words"),
    [
        (
            '// Pump house\n{"elements": {"A": {}}}',
            "a.json",
            "a.json:1: not valid JSON at column 1: JSON has no",
        ),
        ('"elements": {"A": {}}}', "a.json", "not valid JSON"),
        ('{"elements": {"A": {}}', "a.JSON", "ends before its brackets are closed"),
        ('{"elements": {"A": {}}', "/dev/stdin", "not valid JSON"),
        ("[" * 100_000, "a.json", "nest deeper"),
        ('{"elements": {"A": {"colour": null, "make": ""}}}', "a.json", "unknown key 'colour'"),
    ],
    ids=range(6),
)
def test_json_errors_do_not_speak_of_yaml(text, file, words):
    with pytest.raises(LineupError, match=words) as raised:
        parse_plant(text.encode(), Path(file))
    assert "YAML" not in str(raised.value)
    assert "within braces" not in str(raised.value)


def test_yaml_opens_whatever_its_file_is_called():
    assert [*parse_plant(b"elements: {A: {}}", Path("a.json")).plant.elements] == ["A"]
    assert [*parse_plant(b'{"elements": {A: {}}}', Path("a.yaml")).plant.elements] == ["A"]
