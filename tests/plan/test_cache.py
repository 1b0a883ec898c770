import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import calcspec
from support.specs import spec_text


@pytest.fixture
def spec(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCSPEC_CACHE", str(tmp_path / "cache"))
    (tmp_path / "inner.yaml").write_text(spec_text("equations: {y: 2}"), encoding="utf-8")
    path = tmp_path / "outer.yaml"
    path.write_text(spec_text("equations: {a: {use: inner.yaml}, x: 1/x = 1/a.y + 1/2}"), encoding="utf-8")
    return path


def record(spec):
    return calcspec.load(spec).run().render("json")


def test_a_cached_plan_gives_the_same_record(spec, monkeypatch):
    first = record(spec)
    monkeypatch.delattr("calcspec.plan.planner.make_plan")
    assert record(spec) == first


def test_a_change_in_a_used_spec_is_seen(spec):
    assert calcspec.load(spec).run()["x"].value == 1
    (spec.parent / "inner.yaml").write_text(spec_text("equations: {y: 6}"), encoding="utf-8")
    assert calcspec.load(spec).run()["x"].value == pytest.approx(1.5)


def test_a_change_in_a_default_table_is_seen(spec):
    spec.write_text(
        spec_text("inputs: {t: {columns: {d: }, default: t.csv}}\nequations: {x: sum(t.d)}"), encoding="utf-8"
    )
    for total in (3, 4):
        (spec.parent / "t.csv").write_text(f"d\n{total}\n", encoding="utf-8")
        assert calcspec.load(spec).run()["x"].value == total


def test_a_damaged_cache_changes_nothing(spec):
    first, chance = record(spec), random.Random(1)
    for _ in range(10):
        for path in (spec.parent / "cache").iterdir():
            data = bytearray(path.read_bytes())
            data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
            path.write_bytes(data[: chance.choice([len(data), len(data) // 2, 0])])
        assert record(spec) == first


def test_a_cache_that_cannot_be_written_changes_nothing(spec, monkeypatch):
    first = record(spec)
    monkeypatch.setenv("CALCSPEC_CACHE", str(spec / "under-a-file"))
    assert record(spec) == first


def test_many_writers_at_once(spec):
    with ThreadPoolExecutor(6) as pool:
        assert len(set(pool.map(record, [spec] * 12))) == 1
