"""Each case reads through a view after Python has replaced what it shows."""

import weakref

from mesh import mesh


def cell(*ids):
    return mesh.cell(ids=ids, corners=ids[0])


def test_a_view_outlives_the_assignment_of_its_array():
    grid = mesh.grid()
    for owner in (mesh, grid):
        owner.nodes = [1, 2, 3]
        tail, whole = owner.nodes[1:], owner.nodes
        owner.nodes = [7] * 3
        assert whole.tolist() == [7, 7, 7], "memory that fits is kept"
        owner.nodes = [4, 5]
        del whole
        pair = owner.nodes
        owner.nodes = None
        assert (tail.tolist(), pair.tolist(), owner.nodes) == ([7, 7], [4, 5], None)


def test_a_view_outlives_an_assignment_through_another_view():
    grid = mesh.grid(home=cell(1, 2), weights=[[1, 2]])
    ids, weights = grid.home.ids, grid.weights
    grid.home.ids = [3]
    grid.weights = weights.T
    assert (ids.tolist(), weights.tolist(), grid.weights.tolist()) == ([1, 2], [[1, 2]], [[1], [2]])


def test_an_allocatable_object_outlives_its_assignment():
    for name in ("spare", "any"):
        grid = mesh.grid(**{name: cell(1, 2)})
        corners, ids = getattr(grid, name).corners, getattr(grid, name).ids
        setattr(grid, name, cell(3))
        old = getattr(grid, name)
        setattr(grid, name, None)
        assert (corners.tolist(), ids.tolist(), old.ids.tolist()) == ([1] * 4, [1, 2], [3])
    grid.range = mesh.pair(1, 2)
    old = grid.range
    grid.range = None
    assert old.second == 2


def test_an_array_of_objects_outlives_its_assignment():
    for name in ("cells", "others"):
        grid = mesh.grid(**{name: [cell(1), cell(2)]})
        old = getattr(grid, name)
        setattr(grid, name, old[::-1] + old)
        assert [one.ids[0] for one in old + getattr(grid, name)] == [1, 2, 2, 1, 1, 2]


def test_a_view_outlives_the_assignment_of_the_object_around_it():
    grid = mesh.grid(home=cell(1, 2), ends=[cell(3), cell(4)])
    mesh.origin = cell(5)
    home = grid.home
    views = [home.ids, grid.ends[1].ids, mesh.origin.ids]
    grid.home, grid.ends, mesh.origin = cell(6), grid.ends[::-1], cell(7)
    assert [view.tolist() for view in views] == [[1, 2], [4], [5]]
    assert [one.ids[0] for one in (home, *grid.ends, mesh.origin)] == [6, 4, 3, 7]


def test_a_replaced_object_is_finalized_when_its_last_view_goes():
    grid = mesh.grid(tally=mesh.counted())
    grid.tally.label, mesh.finished = 1, 0
    grid.tally = None
    assert mesh.finished == 1
    grid.tally = mesh.counted()
    old = grid.tally
    old.label = 10
    grid.tally = None
    assert mesh.finished == 1
    del old
    assert mesh.finished == 11


def test_a_pointer_gives_the_object_that_was_assigned():
    first = mesh.link(next=mesh.link(label=2))
    second = first.next
    second.next = mesh.link(label=3)
    assert first.next is second
    first.next = None
    del first
    assert (second.label, mesh.next_label(second)) == (2, 3)


def test_a_pointer_in_a_part_keeps_its_target():
    class Derived(mesh.grid):
        pass

    grid = Derived()
    for find in (lambda: grid.chain, lambda: mesh.head, mesh.first_link):
        find().next = mesh.link(label=4)
        assert mesh.next_label(find()) == 4
        target = weakref.ref(find().next)
        assert target() is not None
        find().next = None
        assert target() is None


def test_a_copy_keeps_the_targets_of_its_pointers():
    grid = mesh.grid(chain=mesh.link(next=mesh.link(label=5)))
    assert mesh.next_label(grid.chain) == 5
    copy = grid.copy()
    del grid
    assert mesh.next_label(copy.chain) == 5
