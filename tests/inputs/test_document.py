import pytest

from isobridge import InputError
from isobridge.inputs.document import parse_yaml, read_document


def test_scalars_stay_text():
    data, lines = parse_yaml("a: 010\nno: 1e6\nb:\n  - x\n  -\n")
    assert data == {"a": "010", "no": "1e6", "b": ["x", None]}
    assert lines["b", "0"] == 4


def test_hundreds_of_aliases_and_merges_work():
    text = "base: &b {k: 1, m: 2}\n" + "".join(
        f"s{i}: {{<<: *b, m: {i}}}\n" for i in range(500)
    )
    assert parse_yaml(text)[0]["s499"] == {"k": "1", "m": "499"}


def bomb():
    levels = [f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]" for i in range(1, 12)]
    return "\n".join(["a0: &a0 x", *levels])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", r"line 3: duplicate key 'a' \(first given on line 1\)"),
        ("a:\n\tb: 1", "(?s)line 2.*not tabs"),
        ("```yaml\na: 1\n```", "(?s)line 1.*Remove the lines"),
        ("a: [1, 2\nb: 3", "not valid YAML"),
        ("a: &x [*x]", "has no anchor"),
        ("a: 1\n---\nb: 2", "second document"),
        ("a: {<<: 3}", "can only merge"),
        ("[1]: 2", "not a name"),
        ("a: " + "[" * 100_000, "nested more than|nesting depth"),
        (bomb(), "limit of 500,000 values"),
    ],
    ids=lambda value: value[:20],
)
def test_faulty_yaml_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "f.yaml")


@pytest.mark.parametrize(
    ("encoding", "warns"),
    [("utf-8", False), ("utf-16", False), ("cp1251", True), ("shift_jis", True)],
)
def test_an_assumed_code_page_gives_a_warning(tmp_path, encoding, warns):
    path = tmp_path / "model.yaml"
    path.write_text("title: Мост\n", encoding=encoding)
    document = read_document(path)
    assert (document.data["title"] != "Мост") == warns
    assert ["not UTF-8" in each for each in document.warnings] == [True] * warns
