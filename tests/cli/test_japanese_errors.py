import re

import pytest

from calcspec.translation import catalogue, translated
from calcspec.units.table import AMBIGUOUS
from support.commands import calcspec
from support.messages import PACKAGE, templates_in

SPEC = """\
format: 1
method: wall
inputs:
  t: {unit: mm, min: 100, about: {en: Thickness, ja: 壁厚}}
  k: {unit: kN/m^3, default: 1}
  n: {type: integer, default: 1}
  ends: {choices: [fixed, pinned], default: fixed}
  bars: {key: name, columns: {name: {type: text}, A: {unit: mm^2}}, default: [{name: D13, A: 126.7}]}
  bar: {one_of: bars, default: D13}
  layers: {columns: {d: {unit: m}}, default: [{d: 1}]}
equations:
  y: "if(ends == 'fixed', n, 2)*k*sum(layers.d)*bars.A[bar]/(t - 150[mm])"
requires:
  thin: {that: "t <= 1[m]", about: {en: The wall is thin, ja: 壁が薄いこと}}
"""
TABLES = {
    "total.csv": "d\n1\n2\n合計,3\n",
    "other.csv": "depth,x\n1,2\n",
    "text.csv": "d\n一\n",
    "unit.csv": "d [kN]\n1\n",
}
DESIGNERS_MODULES = [
    "units/*.py",
    "files/*.py",
    "spec/values.py",
    "spec/table_files.py",
    "spec/yaml_reader.py",
    "target.py",
]
NO_SENTENCES = ("in ft yd", "sub total", "grand total", "simple key", "a quantity in")


def english_in(text):
    own_words = re.sub(
        r"`[^`]*`|^ +(-->|\|).*|^\w+: |hint: |--\w+|calcspec \w+", "", text, flags=re.MULTILINE
    )
    return re.findall(r"[a-z]{2,} [a-z]+\b", own_words)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"wall.yaml": SPEC, "case.yaml": "method: wall.yaml\ninput: {}\n", **TABLES}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("t=3 kN", "入力 `t`：長さ"),
        ("t=3 mmm", "`mmm` という単位はありません"),
        ("t=50", "100 mm 以上にしてください"),
        ("t=厚い", "数値ではありません"),
        ("t=1,5", "1.5"),
        ("t=2000", "壁が薄いこと"),
        ("t=150", "`y` を計算できません"),
        ("tt=1", "`t` ではありませんか"),
        ("k=30 kg/cm3", "`kgf/cm3` と書いてください"),
        ("k=3 ton", "その重量なら `tf`"),
        ("n=1.5", "整数ではありません"),
        ("ends=fixd", "選択肢"),
        ("bar=D14", "`D13` ではありませんか"),
        ("layers=none.csv", "見つかりません"),
        *((f"layers={name}", name) for name in TABLES),
    ],
)
def test_a_designers_error_is_in_japanese(setting, words):
    result = calcspec("run", "wall.yaml", "--lang", "ja", "--set", "t=200", "--set", setting)
    assert result.exit_code == 2 and words in result.stderr, result.stderr
    assert english_in(result.stderr) == [], result.stderr


def test_a_japanese_locale_chooses_the_language_of_errors_alone(monkeypatch):
    monkeypatch.setenv("LC_ALL", "ja_JP.UTF-8")
    for command in (("run", "wall.yaml"), ("check", "case.yaml"), ("run", "walls")):
        assert english_in(stderr := calcspec(*command).stderr) == [], stderr
    assert "壁厚" in calcspec("run", "wall.yaml").stderr
    assert "missing input: `t`" in calcspec("run", "wall.yaml", "--lang", "en").stderr
    assert "Thickness" in calcspec("run", "wall.yaml", "--set", "t=200").stdout


def test_users_text_is_never_translated():
    assert translated("`a force` is not a number", "ja") == "`a force` は数値ではありません"
    assert translated("`{2}` is not a number", "ja") == "`{2}` は数値ではありません"


def test_every_sentence_of_the_modules_that_read_a_designers_files_is_listed():
    def pieces(wording):
        return [each.strip() for each in re.split(r"`[^`]*`|\{\}|: ", wording) if each.strip()]

    listed = "\n".join("{}".join(pieces(wording)) for wording in catalogue())
    paths = [path for pattern in DESIGNERS_MODULES for path in PACKAGE.glob(pattern)]
    paths.remove(PACKAGE / "units" / "table.py")  # Its only sentences are the mends below.
    sentences = [each for path in paths for each in templates_in(path) if not each.startswith(NO_SENTENCES)]
    sentences += AMBIGUOUS.values()
    assert [each for each in sentences if not all(piece in listed for piece in pieces(each))] == []


def test_each_translation_places_every_part():
    for english, japanese in catalogue().items():
        assert sorted(map(int, re.findall(r"\{(\d)\}", japanese))) == list(range(1, english.count("{}") + 1))
