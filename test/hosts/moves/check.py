from expect import case, raises
from moves_ctypes import m, overrun


@case("the copy of a strided section refuses writes")
def _():
    m.aim()
    raises(ValueError, "read-only", m.odd.fill, 9)
    raises(ValueError, "read-only", m.evens().fill, 9)
    m.odd = [1, 3]
    assert m.store.tolist() == [1, 0, 3, 0]


@case("a reallocation empties views")
def _():
    m.samples, m.grid = [1, 2], [[1, 2]]
    first, second, grid = m.samples, m.samples, m.grid
    m.samples = [3, 4]
    assert first.tolist() == [3, 4]
    m.samples = [5] * 100
    assert (first.shape, second.shape, grid.shape, m.samples[99]) == ((0,), (0,), (1, 2), 5)
    raises(IndexError, "out of bounds", first.__getitem__, 0)
    raises(ValueError, "read-only", first.fill, 0)
    m.grid = None
    assert grid.shape == (0, 0)


@case("an overrun of a documented size is an error")
def _():
    assert overrun(2, 2).tolist() == [0, 1]
    raises(RuntimeError, "past the end of 'work'", overrun, 2, 3)
