"""Each check runs in a process of its own: python checks.py NAME."""

import sys
from unittest import TestCase

import numpy as np
import sim

raises = TestCase().assertRaisesRegex


def initial_values():
    assert (sim.n, sim.Tenth, sim.big, sim.single) == (2, 0.1, 5_000_000_000, 0.5)
    assert (sim.z, sim.flag, sim.lambda_, sim.fixed) == (1 - 2j, True, 2, 9)
    assert sim.title == 'a/b # */ $(x) \\ "q"'
    assert sim.d.tolist() == [1, 1, -2, -2, -2, -2] and sim.d.dtype == np.float64
    assert sim.grid.tolist() == [[1, 3, 5], [2, 4, 6]] and sim.grid.dtype == np.int32
    assert list(sim.names) == ["ab", "cd"]
    assert sim.x is None and sim.link is None
    assert getattr(sim, "lambda") == 2 and "lambda" in sim.varlist()


def assignment():
    sim.d = 3
    sim.d[0] = 4
    assert sim.d.tolist() == [4, 3, 3, 3, 3, 3]
    sim.flat[1, 2] = 60
    assert sim.grid[1, 2] == 60
    sim.mask = [True, False]
    sim.names = "zz"
    assert list(sim.mask) == [True, False] and list(sim.names) == ["zz", "zz"]
    with raises(ValueError, "shape"):
        sim.d = [1, 2]
    with raises(TypeError, "grid"):
        sim.grid = 1.5
    with raises(OverflowError, "grid"):
        sim.grid = 2**40
    with raises(AttributeError, "fixed"):
        sim.fixed = 1
    with raises(AttributeError, "no variable 'nn'"):
        sim.nn = 1


def hidden_things():
    for name in ("secret", "scratch", "calls", "conceal", "Values"):
        assert not hasattr(sim, name) and name not in dir(sim) + sim.varlist()
    with raises(AttributeError, "secret"):
        sim.getvardoc("secret")
    assert sim.reveal(1) == 7


def allocation():
    sim.gallot("Dynamic")
    assert sim.x.tolist() == [1.5] * 3 and sim.plane.shape == (4, 2) and sim.free is None
    assert list(sim.words) == ["new", "new"] and sim.ratio.shape == (3,)
    sim.x[:] = [1, 2, 3]
    sim.plane[0, :] = [1, 2]
    sim.n = 3
    sim.gchange()
    assert sim.x.tolist() == [1, 2, 3, 1.5]
    assert sim.plane[:2].tolist() == [[1, 2, 7], [7, 7, 7]]
    assert sim.total() == 7.5 - 100
    sim.gallot("Dynamic")
    assert sim.x.tolist() == [1.5] * 4
    sim.gfree("Dynamic")
    assert sim.x is None and not sim.allocated("x") and sim.allocated("d")
    with raises(RuntimeError, "no group 'Nope'"):
        sim.gallot("Nope")


def allocation_from_fortran():
    sim.regrid(1)
    sim.x[0] = 9
    sim.regrid(2)
    assert sim.x.tolist() == [9, 1.5, 1.5]
    with raises(RuntimeError, "cannot allocate ratio: n is zero"):
        sim.regrid(0)
    sim.gfree()
    assert sim.x is None
    with raises(RuntimeError, "no group 'Nowhere'"):
        sim.regrid(-1)
    sim.gfree()
    sim.n = 2_000_000_000
    with raises(RuntimeError, "cannot allocate plane: it has too many elements"):
        sim.plane = 0


def assignment_to_dynamic_arrays():
    sim.plane = 0
    sim.x = [1, 2, 3]
    assert sim.total() == 6 - 100
    with raises(ValueError, r"shape \(3,\), not \(2,\)"):
        sim.x = [1, 2]
    sim.forceassign("x", [4, 5])
    assert sim.total() == 9 - 100
    sim.free = [[1, 2], [3, 4], [5, 6]]
    sim.free = sim.free[1:].T
    assert sim.free.tolist() == [[3, 5], [4, 6]]
    mine = np.zeros((2, 3), order="F")
    sim.free = mine
    mine[1, 2] = 8
    view = sim.free
    sim.free = np.ones((2, 3))
    assert view[1, 2] == mine[1, 2] == 8 and sim.free[1, 2] == 1
    sim.free = None
    with raises(ValueError, "no shape yet"):
        sim.free = 1


def views_outlive_their_arrays():
    sim.n = 100_000
    sim.x = 2.5
    old = sim.x[1:]
    sim.n = 3
    sim.gchange()
    sim.gfree()
    assert old.sum() == 250_000
    sim.root.m = 100_000
    sim.root.gallot()
    old = sim.root.y
    sim.root.gfree()
    assert old[-1] == 3


def limits():
    assert sim.part.tolist() == [1, 2] and sim.box.shape == (2, 2)
    sim.n = 3
    sim.part = [10, 20, 30]
    sim.narrow()
    assert sim.part.tolist() == [20, 30, 4]
    sim.setlimit("part", "(max(NMAX, 2))")
    assert sim.part.tolist() == [10, 20, 30, 4, 5, 6]
    assert sim.packed.tolist() == [[1, 4], [2, 5], [3, 6]]
    sim.setlimit("part", "(n*n)")
    with raises(ValueError, "outside part"):
        sim.part
    for limit in ("n", "(n,n)", "(nope)", "(__import__('os'))", "(n.__class__)"):
        with raises(ValueError, ""):
            sim.setlimit("part", limit)
    with raises(ValueError, "not declared limited"):
        sim.setlimit("d", "(1)")
    sim.n = 4
    with raises(ValueError, "compiled with 6"):
        sim.packed


def listing():
    assert sim.varlist("scaled") == ["Tenth"] and sim.varlist("Shared") == ["count", "label"]
    assert "n" in sim.varlist("input") and "Tenth" not in sim.varlist("input")
    assert sim.getvardoc("n") == "Number of cells\nin each direction"
    assert sim.getvardoc("title") == "Quotes \" ' \\ */ %s ${x} ??/ é"
    assert (sim.getvardoc("Tenth"), sim.getvarunit("Tenth")) == ("", "m/s")
    assert (sim.getgroup("x"), sim.getgroup("scale")) == ("Dynamic", "Routines")
    assert "Dimension:  (0:n)\n            unallocated" in sim.listvar("x")
    assert "Multiplies k values" in sim.scale.__doc__
    sim.addvarattr("x", "scaled")
    assert sim.varlist("scaled") == ["Tenth", "x"]
    assert sim.root.varlist("cargo") == ["y"] and sim.root.getvarunit("y") == "kg"


def routines():
    values = np.arange(6.0)
    assert sim.scale(2, values[::2], 3) is None
    assert values.tolist() == [0, 1, 4, 3, 8, 5]
    sim.times(2.0, [1, 2], 2)
    sim.scale(2.0, 5.0, 1)
    table = np.zeros((3, 2))
    sim.fill(3, table)
    assert table.tolist() == [[1, 2]] * 3
    with raises(ValueError, "'a'"):
        sim.fill(4, table)
    assert (sim.measure("ab ", True), sim.measure("ab ", False)) == (2, 3)
    assert sim.bump() == sim.count == 42 and sim.label == "abc"
    sim.gain = 10
    assert sim.amplify(1.5) == 21


def derived_types():
    assert (sim.root.j, sim.root.e.tolist(), sim.root.y) == (7, [8, 8, 8], None)
    sim.root.m = 2
    sim.gallot("Dynamic")
    assert sim.root.y.tolist() == [3] * 3 and sim.root.leaf.w.tolist() == [4, 4]
    assert sim.root.part.tolist() == [1, 2]
    sim.chain(4)
    assert (sim.link.y.shape, sim.link.next.j, sim.link.next.next) == ((5,), 4, None)
    sim.unchain()
    assert sim.link is None
    sim.link = mine = sim.Node(j=11)
    assert sim.payload(sim.link) == 11
    sim.unchain()
    assert mine.j == 11


def actions():
    sim.watched = 3
    assert (sim.watched, sim.history()) == (3, 301)
    sim.root.leaf.xx = 2
    assert (sim.root.leaf.xx, sim.history()) == (2, 22)
    sim.watched = -1
    with raises(RuntimeError, "out of order"):
        sim.watched


globals()[sys.argv[1]]()
