import pickle
import re
from dataclasses import field

import pytest

from calcspec.compact import NamedTuple, compact, mutable, replace
from calcspec.lazy import lazy_pattern


@compact
class Base:
    place: int = field(default=0, compare=False, repr=False, kw_only=True)


@compact
class Leaf(Base):
    name: str
    size: float = 1.0


@mutable
class Tally:
    name: str
    items: list = field(default_factory=list)
    memo: dict = field(default_factory=dict, init=False)

    def __post_init__(self):
        self.title = self.name.title()


def test_a_value_compares_prints_and_copies_as_a_dataclass_does():
    leaf = Leaf("a", place=3)
    assert {leaf} == {Leaf("a", 1.0)} != {Leaf("a", 2.0)}
    assert repr(replace(leaf, size=2.0)) == "Leaf(name='a', size=2.0)"
    assert pickle.loads(pickle.dumps(leaf)).place == replace(leaf, name="b").place == 3
    with pytest.raises(TypeError):
        Leaf("a", 1.0, 3)


def test_the_first_instances_and_the_later_ones_are_made_alike():
    @compact
    class Fresh(Base):
        name: str
        sizes: tuple = field(default_factory=tuple)

    made = [Fresh("a", place=2) if number % 2 else Fresh(name="a", sizes=()) for number in range(200)]
    assert {(each.name, each.sizes, each.place) for each in made[1::2]} == {("a", (), 2)}
    assert {(each.name, each.sizes, each.place) for each in made[::2]} == {("a", (), 0)}


@pytest.mark.parametrize(
    ("arguments", "keywords"), [((), {}), ((1, 2), {}), ((1,), {"x": 1}), ((1,), {"y": 1})]
)
def test_a_wrong_first_call_is_refused(arguments, keywords):
    @compact
    class Fresh:
        x: int

    with pytest.raises(TypeError):
        Fresh(*arguments, **keywords)


def test_each_object_has_its_own_defaults_and_equals_only_itself():
    one, other = Tally("a"), Tally("a")
    assert one != other
    assert one.items is not other.items and one.memo is not other.memo
    assert (one.title, Tally("b", [1]).items) == ("A", [1])


class Point(NamedTuple):
    x: "float"
    y: "float" = 2.0

    @property
    def total(self):
        return self.x + self.y


def test_a_named_tuple_keeps_its_defaults_and_methods():
    assert pickle.loads(pickle.dumps(Point(1.0))) == (1.0, 2.0)
    assert (repr(Point(1.0)._replace(y=4.0)), Point(1.0).total) == ("Point(x=1.0, y=4.0)", 3.0)


def test_a_pattern_is_compiled_only_when_it_is_used():
    broken = lazy_pattern("(")
    with pytest.raises(re.error):
        broken.match("")
    assert lazy_pattern("a+", re.IGNORECASE).sub("b", "cAat") == "cbt"
