import array
import threading
import warnings
import weakref

import numpy as np
from harness import raises
from lab import things, values


def test_scalars_are_checked():
    assert values.next(lambda_=np.int8(4)) == 5 and "Adds one." in values.next.__doc__
    assert values.mixed(True, 1 + 2j) == (False, 1 - 2j, 0)
    assert values.mixed(np.False_, 3, small=1) == (True, 3, 1)
    with raises(OverflowError, "'lambda_'"):
        values.next(2**40)
    with raises(TypeError, "'lambda_' must be int, not float"):
        values.next(1.0)
    with raises(TypeError, "'flag' must be bool"):
        values.mixed("yes", 1)
    with raises(OverflowError, "'small'"):
        values.mixed(True, 1, 1e300)


def test_a_float_that_is_held_is_not_reused():
    first, rest = values.axpy(1, 1.0), [values.axpy(1, x) for x in (2.0, 3.0, 4.0)]
    values.axpy(1, 5.0)
    assert (values.axpy(1, 6.0), values.axpy(1, 7.0), first, rest) == (7, 8, 2, [3, 4, 5])


def test_numpy_scalars_keep_their_kind():
    assert values.mixed(np.uint8(1), 0)[0] is False
    for wrong in (np.str_("1"), type("Derived", (np.complex64,), {})(1j)):
        with raises(TypeError, "'small' must be float"):
            values.mixed(True, 1, wrong)


def test_a_mask_is_not_dropped_in_silence():
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        assert values.total(np.ma.array([1, 2])) == 3 and not seen
        with raises(OverflowError, "'x'"):
            values.total(np.ma.array([1, 2**40], mask=[0, 1]))
        table = np.ma.array(np.zeros((2, 2), "f8"), mask=[[0, 1], [0, 0]])
        values.number(table)
    assert table.tolist() == [[0, None], [10, 11]] and "'a' has masked" in str(seen[1].message)


def test_inputs_convert_safely():
    assert values.dot.__doc__ == "dot(x: float64[n], y: float64[n], n: int = None) -> float"
    x = np.arange(3.0)
    assert values.dot(x, [1, 1, 2]) == 5 and values.dot(x[::-1], x.astype(">f4")) == 1
    assert values.dot(x, array.array("d", [0, 1, 0]), n=2) == 1 and values.dot([], []) == 0
    assert values.total(np.array([1, 2], np.int64)) == 3
    with raises(OverflowError, "'x'"):
        values.total(np.array([2**40]))
    with raises(TypeError, "'x' must hold int32"):
        values.total(x)
    with raises(TypeError, "'y'"):
        values.dot(x, x * 1j)
    with raises(ValueError, "'y' must have 3 elements"):
        values.dot(x, x[:2])
    with raises(ValueError, "'y' must have 2 elements"):
        values.dot(x[:2], x)
    with raises(ValueError, "'x' must have at least 9"):
        values.dot(x, x, 9)


def test_any_layout_changes_in_place():
    expected = [[0, 1, 2], [10, 11, 12]]
    for a in (np.zeros((2, 3), "f8"), np.zeros((2, 3), "f8", order="F"), np.zeros((4, 3), "f8")[::-2], np.zeros((2, 3), ">f8")):
        assert values.number(a) is None and a.tolist() == expected
    with raises(TypeError, "in place"):
        values.number(np.zeros((2, 2), np.float32))
    with raises(TypeError, "in place"):
        values.number([[0.0]])
    with raises(ValueError, "writable"):
        values.number(np.broadcast_to(0.0, (2, 2)))
    with raises(ValueError, "2 dimensions, not 1"):
        values.number(np.zeros(2, "f8"))


def test_array_results():
    assert values.upto(3).tolist() == [1, 2, 3] and values.upto(0).shape == (0,)
    assert values.negated([True, False]).tolist() == [False, True]


def test_elemental_procedures_broadcast_scalars():
    assert values.axpy(2, 3.0) == 7 and type(values.axpy(2.0, 3.0)) is float
    assert values.axpy(2, [[1, 2], [3, 4]]).tolist() == [[3, 5], [7, 9]]
    assert values.axpy(np.array([1.0, 1.0]), 3).tolist() == [4, 4]
    with raises(ValueError, "'x'"):
        values.axpy([1, 2], [1, 2, 3])


def test_strings_lose_nothing():
    assert values.greet("Zoë ", "ab") == ("hi Zoë |ab  ", "ok")
    with raises(ValueError, "'fixed' has 5 bytes"):
        values.greet("", "abcde")
    words = ["a", "bcd"]
    values.mark(words)
    assert words == ["a  !", "bcd!"]
    with raises(ValueError, "too narrow"):
        values.mark(np.array(["a"]))


def test_structs():
    one, many = values.point(id=2, at=[1, 2]), [values.point(1), values.point(5)]
    first = many[0]
    values.shift(one, many)
    assert (one.at.tolist(), first.id, many[1].id) == ([2, 3], 3, 7)


def test_generics_dispatch_on_type_kind_and_rank():
    given = [1.0, np.float32(1), 1, np.int64(1), [1, 2.5], np.zeros((1, 1), "f8"), [[1]], "abc"]
    assert [values.which(x) for x in given] == [8, 4, 0, 0, 1, 2, 2, -3]
    with raises(TypeError, r"no form of which\(\) takes \(complex\)"):
        values.which(1j)


def test_module_variables():
    values.counter, values.title, values.tags = 5, "end", ["x", "yz"]
    assert (values.counter, values.title, values.tags) == (5, "end", ("x", "yz"))
    assert things.counter == 5 and things.successor is values.next and "grid" in dir(values)
    values.grid = 2
    values.grid[1, 2] = 3
    assert values.grid.tolist() == [[2, 2, 2], [2, 2, 3]]
    with raises(ValueError):
        values.grid = np.zeros((3, 2), "f8")
    with raises(AttributeError):
        values.half = 1
    with raises(ValueError, "read-only"):
        values.primes[0] = 1


def test_allocatable_variables():
    values.heap = [1, 2, 3]
    values.heap = values.heap[1:]
    assert values.heap.tolist() == [2, 3]
    values.heap = None
    assert values.heap is None


def test_callbacks_may_keep_their_arrays():
    seen = []
    y, flag = values.evaluate(lambda x, flag: (seen.append(x) or 2 * x, flag + 1), [1, 2])
    assert (y.tolist(), flag, seen[0].tolist()) == ([2, 4], 2, [1, 2])
    assert values.evaluate(lambda x, flag: x, [1])[1] == 1
    with raises(ValueError, "result of evaluate"):
        values.evaluate(lambda x, flag: [1, 2, 3], [1, 2])


def test_callbacks_nest_on_each_thread():
    assert values.ends(lambda x: values.ends(lambda y: x + 10 * y)) == 22
    with raises(KeyError):
        values.ends(lambda x: values.ends(lambda y: {}[y]))
    barrier, results = threading.Barrier(2), {}

    def run(value):
        results[value] = values.ends(lambda x: value + 0 * barrier.wait(60))

    threads = [threading.Thread(target=run, args=(value,)) for value in (1, 2)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert results == {1: 2, 2: 4}


HOOKS = [lambda x: x + 1, lambda x: x + 2, lambda x: 1 / x, lambda x: 1 / (x - 1)]


def planned():
    tasks = [things.task() for _ in HOOKS]
    for task, hook in zip(tasks, HOOKS):
        task.plan(hook)
    return tasks


def test_a_stored_callback_reaches_its_own_function():
    first, second, failing, _ = planned()
    assert (first.run(), second.run()) == (1, 2)
    with raises(ZeroDivisionError):
        failing.run()


def test_the_threads_of_a_library_call_a_stored_callback():
    first, _, *failing = planned()
    assert things.run_unlocked(first) == 3
    with raises(RuntimeError, "own threads"):
        things.run_twice(first)
    for task in failing:
        with raises(ZeroDivisionError):
            things.run_unlocked(task)


def test_stop_raises():
    work = np.zeros(4, "f8")
    with raises(RuntimeError, "gave up %s"):
        values.quit(work[::2])
    assert work.tolist() == [7, 0, 7, 0]


def test_types_are_built_with_keywords():
    disc = things.disc(radius=2, name="plate", samples=[1, 2], place=things.vec(x=3))
    assert (disc.area(), disc.name, disc.samples.tolist(), disc.place.x) == (12, "plate", [1, 2], 3)
    with raises(TypeError, "'radiu'"):
        things.disc(radiu=2)


def test_a_class_heeds_a_new_init():
    things.node.__init__ = lambda self: things.vec.__init__(self, label=7)
    try:
        assert things.node().label == 7
    finally:
        del things.node.__init__


def test_parts_keep_their_owner_alive():
    ended = things.ended
    body = things.body(samples=[1.0])
    alive, place, samples = weakref.ref(body), body.place, body.samples
    del body
    place.x = 4
    assert alive().place.x == 4
    del place
    assert things.ended == ended
    del samples
    assert alive() is None and things.ended == ended + 1


def test_a_pointer_keeps_its_target_alive():
    first = things.node(next=things.node(label=2, next=things.node(label=3)))
    assert (first.next.next.label, first.next.next.next) == (3, None)
    first.next.next.next = first
    assert first.next.next.next.next.label == 2


def test_results_have_their_dynamic_type():
    assert [type(things.make(flag)) for flag in (True, False)] == [things.disc, things.body]
    assert things.body.area(things.make(True)) == 3


def test_operators():
    a = things.vec(x=1, y=2)
    assert a + a == 2 * a and a != a + a and a != 3
    with raises(TypeError, "unsupported operand"):
        a * a


def test_arrays_of_objects():
    a = things.vec(x=1)
    assert things.sum_x([a] * 20) == 20 and things.sum_x([], a) == 1 and things.sum_x([a], None) == 1
    with raises(TypeError, "'list' must be vec"):
        things.sum_x([a, 1])
