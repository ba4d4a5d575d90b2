import plain
from harness import raises


def test_any_iterable_is_an_array():
    assert [plain.total(values) for values in ([1, 2], (3,), range(4), iter([5]), [])] == [3, 3, 6, 5, 0]
    assert plain.table(2, 2) == [0, 1, 2, 3] and plain.table(-1, 2) == []
    with raises(TypeError, "'values' must be int, not float"):
        plain.total([1, 2.5])
    with raises(ValueError, "1 dimension, not 2"):
        plain.total([[1]])
    with raises(MemoryError):
        plain.table(2**31 - 1, 2**31 - 1)


def test_strings():
    text = "abc"
    assert (plain.upper(text), text, plain.repeat("x", 3)) == ("ABC", "abc", "xxx")
    assert plain.longest(["é" * size for size in range(30)]) == 58
    with raises(ValueError, "null character"):
        plain.upper("a\0b")
    with raises(ValueError, "one ASCII character"):
        plain.repeat("xy", 1)


def test_a_struct_as_a_list():
    assert plain.swap([1, 2]) == [2, 1]
    with raises(ValueError, "2 fields of Pair"):
        plain.swap([1])


def test_a_struct_as_a_class_keeps_what_it_points_to():
    series = plain.Series(2, [1.0, 3.0], note="n" * 3, corner=[4, 5])
    series.label = "hello"
    assert (plain.mean(series), series.values, series.note) == (2, [1, 3], "nnn")
    assert (series.label, series.corner) == ("hello", [4, 5])
    series.count = 100
    assert series.values == [1, 3]
    series.values = None
    assert series.values is None
    with raises(ValueError, "room for 5"):
        series.label = "too long"
    with raises(TypeError, "unexpected keyword argument 'size'"):
        plain.Series(size=1)


def test_a_callback_may_change_its_scalars():
    assert plain.visit(lambda values, count, stop: int(sum(values)) + count) == 5
    assert plain.visit(lambda values, count, stop: None) == 0


def test_addresses():
    assert plain.isToken(plain.token()) and not plain.isToken(bytearray(4))


def test_global_variables_are_bound_on_request():
    plain.verbosity = 3
    assert (plain.verbosity, plain.version, hasattr(plain, "neverDefined")) == (3, "1.0", False)
    with raises(AttributeError):
        plain.version = "2.0"


def test_global_pointers_keep_what_they_are_given():
    plain.titles, plain.limits = ["a" * 3, "bc"], [1.0]
    assert (plain.titles, plain.limits) == (["aaa", "bc"], [1])
