"""Each check runs in a process of its own: python checks.py NAME."""

import resource
import sys
from unittest import TestCase

import numpy as np
from both import aim, own

raises = TestCase().assertRaisesRegex


def writes_that_reach_strided_targets():
    aim.stride()
    assert aim.row.tolist() == [6, 4, 2]
    aim.row[0] = 9
    assert aim.shown(1) == 954321
    aim.row = aim.row[::-1]
    assert aim.shown(1) == 254391
    aim.plane = [[1, 2], [3, 4]]
    aim.plane[1, 1] += 1
    assert aim.shown(2) == 115
    aim.flags, aim.tags = [False, True], ["y", "zz"]
    assert (aim.flags.tolist(), aim.tags, aim.shown(3)) == ([False, True], ("y", "zz"), 33)
    aim.components()
    aim.row[1:] = 7
    assert aim.shown(4) == 19


def copies_that_refuse_writes():
    aim.stride()
    for copy in (own.one.y, aim.flags):
        with raises(ValueError, "read-only"):
            copy[0] = 0
    own.one.y = [7, 8, 9]
    assert aim.shown(1) == 694827
    # C cannot step over the other components, so it gets no pointer.
    assert aim.shown(5) == 0


def views_into_another_array_that_outlive_it():
    own.gallot()
    aim.inside()
    view = aim.row
    own.gfree()
    aim.gfree()
    assert view.sum() == 49997


def memory_that_goes_with_its_last_view():
    own.n = own.one.m = 2_000_000
    for _ in range(20):
        own.gallot()
        views = own.base, own.one.y
    assert views[1][-1] == 2
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss < 250_000


def many_arrays_freed_in_any_order():
    own.gallot()
    kept = own.base
    assert aim.churn(5000) == 15000
    own.gfree()
    assert kept.sum() == 100000


def small_types_and_empty_arrays():
    aim.gallot()
    assert (aim.none.shape, aim.empty.shape, aim.empty.dtype) == ((0,), (0,), np.complex128)
    aim.bits[1] = True
    aim.letter, aim.short, aim.tiny = " ", -300, 0.5
    for name, value in [("short", 2**15), ("tiny", 1e300), ("letter", "ab")]:
        with raises((OverflowError, ValueError), name):
            setattr(aim, name, value)
    assert (aim.bits.tolist(), aim.letter, aim.short, aim.tiny) == ([False, True], " ", -300, 0.5)
    aim.few = [0.1, 2]
    with raises(OverflowError, "few"):
        aim.few = 1e300
    assert aim.few.tolist() == [np.float32(0.1), 2]
    with raises(AttributeError, "cannot be deleted"):
        del aim.short


def new_objects_with_their_initial_values():
    assert own.Cell().m == 3


def copied_objects_with_arrays_of_their_own():
    first = own.Cell(y=[1, 2, 3])
    second = first.copy()
    own.one = first
    first.y[0] = 9
    first.gfree()
    assert second.y.tolist() == own.one.y.tolist() == [1, 2, 3]


def sizes_that_do_not_wrap_around():
    aim.wide = 2**17
    with raises(RuntimeError, "square: it has too many elements"):
        aim.gallot("Huge")
    with raises(RuntimeError, "floored: it has too many elements"):
        aim.gallot("Bounded")
    aim.wide = 2
    aim.gallot("Bounded")
    assert aim.floored.shape == (16,)


globals()[sys.argv[1]]()
