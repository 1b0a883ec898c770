import os

import pytest

from calcspec.diagnostics import CalcError
from calcspec.files.text import decode, read_text

JAPANESE = [
    "title: 擁壁の安定計算",
    "soil: 粘土",
    "土",
    "礫,礫,砂",
    "phi: 30度",
    "x軸",
    "B,N値,V",
    "M: 3 kN･m",
    "ｺﾝｸﾘｰﾄ",
    "①㎡髙",
    "γ: 18",
]
WESTERN = [
    *("q: 5 kN/m²", "phi: 30°", "20 °C", "kN·m²", "µm", "Ø20", "±5", "2×10³", "Young’s modulus", "l’eau"),
    *("Länge", "Größe", "béton armé", "Mohr–Coulomb", "the “best” fit", "Übersicht", "tensão", "2 ‰"),
]


@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(codec, end):
    text = "title: 擁壁\nb: 3\n"
    assert decode(text.replace("\n", end).encode(codec), "a").text == text


@pytest.mark.parametrize(
    ("text", "codec"), [(t, "cp932") for t in JAPANESE] + [(t, "cp1252") for t in WESTERN]
)
def test_one_short_line_is_enough_to_tell_the_code_page(text, codec):
    assert decode(f"{text}\n".encode(codec), "a").text == f"{text}\n"


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        ("擁壁の安定計算です", "euc-jp"),
        ("挡土墙稳定计算", "gbk"),
        ("Расчёт стены", "cp1251"),
        ("옹벽 계산서", "cp949"),
    ],
)
def test_other_code_pages_are_refused_not_misread(text, codec):
    with pytest.raises(CalcError, match=r"line 2[\s\S]*UTF-8"):
        decode(f"a: 1\ntitle: {text}\n".encode(codec), "a")


def test_a_true_tie_shows_both_readings():
    with pytest.raises(CalcError, match=r"`ｵｲ` in Shift_JIS and `µ²` in Windows-1252"):
        decode(b"\xb5\xb2", "a")


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page():
    with pytest.raises(CalcError, match="line 2 is damaged"):
        decode("q: kN/m²\n".encode() + b"phi: 30\xb0\n", "a")


@pytest.mark.parametrize(
    "data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"PK\x03\x04abc", bytes(100), bytes(range(256))]
)
def test_binary_files_are_refused(data):
    with pytest.raises(CalcError, match="not a text file"):
        decode(data, "a")


def test_reading_a_file(tmp_path):
    path = tmp_path / "case.yaml"
    path.write_bytes(b"a: 1\n")
    assert read_text(path, 5, "case").text == "a: 1\n"
    with pytest.raises(CalcError, match="case is too large"):
        read_text(path, 4, "case")
    with pytest.raises(CalcError, match=r"did you mean `case\.yaml`"):
        read_text(tmp_path / "case.yml")
    with pytest.raises(CalcError, match="is a folder"):
        read_text(tmp_path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes")
def test_a_pipe_is_refused_without_waiting_for_it(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(CalcError, match="device or a pipe"):
        read_text(tmp_path / "pipe")
