import gc
import threading

import numpy as np
from harness import raises, run

import kit
from kit import arrays, numbers, shapes, solvers, storage, strings


def test_scalars_of_every_kind_cross_both_ways():
    assert numbers.getpower(100.0, 3) == 1000000.0
    assert numbers.getpower(expo=2, base=3) == 9
    assert numbers.twice(1.5) == 3
    assert numbers.widths(-128, 30000, 5, 2**40) == 2**40 + 29877
    assert numbers.turn(2 + 1j, 1 + 1j) == (-1 + 2j, 1 - 1j)
    assert numbers.exclusive(True, False, True) == (True, False)
    assert numbers.later(1) == 1.5


def test_an_integer_that_does_not_fit_is_refused():
    assert "expo" in raises(OverflowError, numbers.getpower, 2.0, 2**40)


def test_constants_variables_and_enumerators_are_attributes():
    assert (numbers.half, numbers.motto, list(numbers.primes)) == (0.5, "per aspera", [2, 3, 5, 7])
    assert (numbers.red, numbers.green, numbers.blue) == (1, 2, 10)
    assert storage.outcome.failure == -1
    numbers.counter, numbers.verbose = 8, False
    assert (numbers.counter, numbers.verbose, numbers.sealed) == (8, False, 9)
    raises(AttributeError, setattr, numbers, "sealed", 1)
    raises(AttributeError, setattr, numbers, "half", 1)


def test_names_that_a_module_passes_on_are_there_too():
    assert kit.facade.raise_(2.0, 3) == 8
    kit.facade.counter = 21
    assert numbers.counter == 21


def test_omitted_arguments_are_not_present():
    assert numbers.given() == (0, None)
    assert numbers.given(None, None, None, None, None) == (0, None)
    assert numbers.given(0.0, False, "", [], 4) == (15, 5)
    assert (numbers.copies(), numbers.copies(second=2), numbers.copies(1, 2)) == (0, 20, 21)
    assert numbers.given(text="x", changed=1) == (4, 2)
    assert shapes.area_or_zero() == shapes.area_or_zero(None) == 0


def test_a_generic_goes_by_type_kind_and_rank():
    given = [1, 1.0, np.float32(1), [1.0, 2.0], "abc"]
    assert [numbers.describe(x) for x in given] == [101, 8, 4, -2, 1003]
    assert numbers.operator_dot([1.0, 2.0], [3.0, 4.0]) == 11


def test_an_elemental_procedure_spreads_over_arrays():
    table = np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]])
    assert numbers.blend(1.0, 2.0) == 12
    assert (numbers.blend(table, table) == 11 * table).all()
    assert (numbers.blend(1.0, table) == 10 + table).all()
    assert (numbers.blend(table, 1.0) == 10 * table + 1).all()
    raises((ValueError, RuntimeError), numbers.blend, table, table.T)
    whole = np.array([3, 4], dtype=np.int32)
    assert list(numbers.halve(whole)) == [True, False] and list(whole) == [1, 2]


def test_a_labelled_procedure_is_called_as_it_stands():
    assert numbers.labelled([1.0, 2.0], "A") == 68


def test_stop_raises_and_the_interpreter_lives():
    messages = [raises(RuntimeError, numbers.quit, how) for how in range(3)]
    assert [text[text.find("STOP") :] for text in messages] == ["STOP", "STOP 3", "STOP why"]
    numbers.quit(3)


def test_doc_comments_become_docstrings():
    doc = numbers.getpower.__doc__
    assert "whole power" in doc and "The number to raise." in doc and "plain remark" not in doc


def test_extents_are_inferred_and_checked():
    assert arrays.dot([1, 2, 3], [4, 5, 6]) == 32
    assert arrays.dot([1, 2, 3], [4, 5, 6], n=2) == 14
    raises(ValueError, arrays.dot, [1, 2, 3], [4, 5])
    raises(ValueError, arrays.dot, [1, 2], [4, 5], n=3)


def test_an_array_changes_in_place_whatever_its_order():
    for table in np.zeros((2, 3), order="F"), np.zeros((2, 3)), np.zeros((4, 3))[::2]:
        arrays.number_cells(table)
        assert table.tolist() == [[11, 12, 13], [21, 22, 23]]
    raises(TypeError, arrays.number_cells, np.zeros((2, 3), dtype=np.float32))


def test_an_array_may_have_more_elements_than_a_default_integer_holds():
    assert arrays.count_bytes(np.zeros(2**31 + 5, dtype=np.int8)) == 2**31 + 5


def test_outputs_are_sized_by_arguments_module_variables_and_components():
    arrays.width = 3
    a, b = arrays.ramp(2)
    assert a.tolist() == [0, 1, 2] and b.tolist() == [[7, 7]] * 3
    assert storage.count_up(storage.cell(n=3)).tolist() == [1, 2, 3]
    target = np.zeros(2)
    arrays.fill(target)
    assert target.tolist() == [4, 4]


def test_logical_arrays_cross_as_bool():
    flags, narrow = np.array([[True, False, False], [False, False, True]]), np.array([True, False])
    arrays.negate(flags, narrow)
    assert flags.tolist() == [[False, True, True], [True, True, False]]
    assert narrow.tolist() == [False, True]
    assert arrays.positive([1.0, -1.0]).tolist() == [True, False]
    arrays.mask = [False, True, True]
    assert arrays.mask.tolist() == [False, True, True]
    raises(ValueError, arrays.mask.__setitem__, 0, True)


def test_functions_return_arrays():
    assert arrays.outer([1, 2], [1, 10, 100]).tolist() == [[1, 10, 100], [2, 20, 200]]
    assert arrays.evens([1, 2, 4]).tolist() == [2, 4] and arrays.evens([1]).tolist() == []
    assert arrays.odds([1, 2, 5]).tolist() == [1, 5]
    assert kit.outside([1.0], 3.0).tolist() == [3, 0] and kit.outside([1.0]).tolist() == [1, 0]


def test_allocatable_and_pointer_arguments_come_back():
    assert arrays.squares(3).tolist() == [[9, 9]] * 3 and arrays.squares(0) is None
    assert arrays.push(arrays.push(None, 1), 2).tolist() == [1, 2]
    arrays.stored(1)[2] = 30
    assert arrays.stored(2).tolist() == [1, 30, 5]
    whole = np.array([1.0, 2.0, 3.0])
    rest = arrays.advance(whole)
    assert whole[0] == -1 and np.shares_memory(whole, rest) and rest.tolist() == [2, 3]


def test_assumed_rank_takes_any_rank():
    assert arrays.ranks(1.0) == 100
    assert arrays.ranks(np.ones((2, 3, 2)), np.ones((1, 1), dtype=np.int32)) == 1232


def test_module_arrays_are_views():
    arrays.grid[1, 2] = 5
    assert arrays.corner() == 5
    arrays.grid = np.full((2, 3), 6.0)
    assert arrays.corner() == 6
    raises(ValueError, setattr, arrays, "grid", np.zeros((3, 2)))
    assert arrays.samples is None and arrays.window is None
    arrays.resample(2)
    kept = arrays.samples.copy()
    arrays.resample(500)
    assert kept.tolist() == [2, 2] and arrays.samples.tolist() == [500] * 500
    arrays.samples = arrays.samples[:3]
    assert arrays.samples.tolist() == [500] * 3
    arrays.samples = None
    arrays.window = [1.0, 2.0]
    assert arrays.samples is None and arrays.window.tolist() == [1, 2]


def test_strings_lose_no_character():
    assert strings.measure("né ") == 4 and strings.measure("") == 0
    assert strings.bracket("né") == "[né]"
    raises(ValueError, strings.bracket, "nine bytes")
    assert strings.spell(3) == "xxx" and strings.spell(2000, text_len=2000) == "x" * 2000
    assert strings.next("a") == "b"
    assert strings.greet("世界") == "hello 世界 "
    assert strings.doubled("ab") == "abab" and strings.extend("go") == "go!"


def test_arrays_of_strings_and_string_variables():
    assert strings.join(["a", "bcd", "é"]) == "a/bcd/é/"
    assert list(strings.seasons()) == ["winter", "fall"]
    assert list(strings.halves("abcdef")) == ["abc", "def"]
    assert (strings.title, list(strings.codes), strings.note) == ("first", ["ab", "cde"], None)
    strings.title, strings.codes, strings.note = "next", ["x", "yz"], "kept "
    assert (strings.title, list(strings.codes), strings.note) == ("next", ["x", "yz"], "kept ")


def test_types_are_classes_with_inheritance():
    solid = shapes.cube(side=2, label="box")
    assert isinstance(solid, shapes.square) and isinstance(solid, shapes.shape)
    assert (solid.area(), solid.doubled(), solid.sides(), solid.label) == (24, 48, 4, "box")
    assert shapes.square().side == 1 and shapes.area_or_zero(solid) == 24
    solid.grow(2)
    assert solid.label == "2"
    solid.grow(2.5)
    assert solid.label == "2.5"
    raises(TypeError, shapes.shape)
    raises(TypeError, shapes.area_or_zero, storage.vector())
    assert storage.total(storage.pair(first=1, second=2)) == 3


def test_polymorphic_results_have_their_dynamic_type():
    assert [type(shapes.make_shape(solid)) for solid in (False, True)] == [shapes.square, shapes.cube]
    upgraded = shapes.upgrade(shapes.square(side=2))
    assert type(upgraded) is shapes.cube and upgraded.side == 4
    assert [(type(one), one.area()) for one in shapes.make_cubes(2)] == [(shapes.cube, 24)] * 2
    assert shapes.upgrade(None).side == 5


def test_interoperable_types_are_structs():
    p, q = shapes.point(), shapes.point(x=2)
    p.tags[1, 0] = 3
    assert shapes.shifted(p, q).x == 4.5 and q.x == -2
    shapes.origin.x = 7
    assert shapes.origin.x == 7


def test_constructors_and_operators():
    a, b = storage.vector(2, 1.5), storage.vector(values=[1.0, 2.0])
    assert (a + b).values.tolist() == [2.5, 3.5] and (2.0 * b).values.tolist() == [2, 4]
    assert a == a.copy() and not a == b


def test_each_result_owns_its_storage():
    first, second = storage.vector(3, 1.0), storage.vector(3, 2.0)
    view = first.values
    del first
    gc.collect()
    assert view.tolist() == [1, 1, 1] and second.values.tolist() == [2, 2, 2]


def test_final_runs_once_for_each_object():
    storage.finalized = 0
    one, many = storage.issue(1), storage.issue_many(3)
    storage.renumber([one, many[0]])
    assert (one.id, many[0].id, many[0].payload.tolist()) == (10, 20, [2, 2])
    raises(RuntimeError, storage.renumber, [one, one])
    assert storage.finalized == 0
    del one, many
    gc.collect()
    assert storage.finalized == 4


def test_components_are_views_of_their_owner():
    mesh = storage.mesh()
    assert (mesh.cells, mesh.spare, mesh.next, mesh.corners[1].link) == (None,) * 4
    assert not hasattr(mesh, "secret")
    mesh.weights.values = [1.0]
    mesh.weights = mesh.weights
    mesh.corners[1].n = 4
    mesh.cells = [storage.cell(name="a"), storage.cell(name="b")]
    mesh.cells = mesh.cells[::-1]
    mesh.spare = mesh.cells[0]
    mesh.next = storage.mesh(weights=storage.vector(1, 9.0))
    gc.collect()
    assert [cell.name for cell in mesh.cells] == ["b", "a"] and mesh.spare.name == "b"
    assert mesh.next.weights.values[0] == 9 and mesh.corners[1].n == 4
    weights = mesh.weights
    del mesh
    gc.collect()
    assert weights.values.tolist() == [1]


def test_callbacks_take_scalars_arrays_strings_and_objects():
    assert solvers.sum_over(lambda x: x * x, 3) == 14
    assert solvers.apply(abs, -2) == 2
    assert solvers.norm_of(lambda x: 10 * x) == 30

    def step(x, done):
        return x / 2, bool(x[0] < 2)

    x = np.array([8.0, 16.0])
    assert solvers.iterate(step, x) == 4 and x.tolist() == [0.5, 1]
    seen = []

    def tell(text, table, any):
        seen.append((text, table.shape, type(any), any.area()))
        table += 1

    assert solvers.report(tell) == 12 and solvers.report() == 8
    assert seen == [("ready", (2, 2), shapes.cube, 54)]
    solvers.visit(lambda node: seen.append(node and node.area()))
    assert seen[1:] == [6, None]


def test_callbacks_nest_and_pass_on_exceptions():
    assert solvers.sum_over(lambda x: solvers.sum_over(lambda y: x * y, 2), 3) == 18

    def recovering(x):
        raises(ZeroDivisionError, solvers.sum_over, lambda y: 1 / 0, 2)
        raises(RuntimeError, numbers.quit, 1)
        return x

    assert solvers.sum_over(recovering, 3) == 6
    raises(RuntimeError, solvers.sum_over, lambda x: numbers.quit(2), 2)


def test_each_thread_has_its_own_callback():
    barrier, results = threading.Barrier(2, timeout=60), {}

    def work(scale):
        def curve(x):
            barrier.wait()
            return scale * x

        results[scale] = (solvers.sum_over(curve, 3), raises(RuntimeError, numbers.quit, scale))

    threads = [threading.Thread(target=work, args=(scale,)) for scale in (1, 2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert results[1][0] == 6 and "STOP 3" in results[1][1]
    assert results[2][0] == 12 and "why" in results[2][1]


def test_a_stored_callback_outlives_its_call():
    def double(x):
        return 2 * x

    solvers.keep(double)
    assert solvers.call_kept() == 2


def test_awkward_names_stay_valid_and_distinct():
    long = kit.a_module_whose_name_is_long_enough_to_overflow_with_a_prefix
    assert long.a_procedure_whose_name_is_as_long_as_the_standard_allows_it_one([1]) == 5
    assert long.a_procedure_whose_name_is_as_long_as_the_standard_allows_it_two() == 2
    assert long.keywords(1, 2, 3, 4, 5, "abc", 7) == 25 and long.size == 4
    assert long.foo().free() == long.foo_free(long.foo()) == kit.renamer.unwrap(long.foo()) == 2
    assert (kit.renamer.present([1, 2]), kit.renamer.b_c(), kit.renamer_b.c()) == (2, 1, 2)


run(globals())
