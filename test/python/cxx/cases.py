import copy
import inspect
import sys
import warnings
import weakref

import numpy as np
import shop
from harness import raises


def test_constructors_overload_and_take_defaults():
    assert [shop.Item().worth(), shop.Item(2).worth(), shop.Item(price=4).worth()] == [2.5, 5, 4]
    assert shop.Item("pen").name == "pen"
    with raises(TypeError, r"no form of Item\(\) takes \(list\)"):
        shop.Item([])
    with raises(TypeError, "no constructor"):
        shop.Tagged()


def test_members_are_properties():
    item = shop.Item()
    item.count, item.sold, item.name, item.stored = 3, True, "é\0x", [4, 5, 6]
    assert (item.count, item.sold, item.name, list(item.stored)) == (3, True, "é\0x", [4, 5, 6])
    with raises(AttributeError):
        item.price = 1
    with raises(AttributeError, "deleted"):
        del item.count
    with raises(OverflowError, "'count'"):
        item.count = 2**40


def test_each_object_ends_once():
    before = shop.living()
    items = [shop.Item(), shop.makeItem(2), shop.copyOf(shop.Item(7)), shop.Gift()]
    assert shop.living() == before + 4 and items[2].count == 7 and shop.makeItem(0) is None
    items[0].close()
    items[0].close()
    with raises(ValueError, "deleted"):
        items[0].worth()
    with raises(TypeError):
        items[1].__init__()
    with raises(TypeError, "pickle"):
        copy.copy(items[1])
    del items
    assert shop.living() == before


def test_a_view_keeps_its_object_alive():
    item = shop.Item()
    alive, weights = weakref.ref(item), item.weights()
    assert item.twice() is item
    del item
    weights[0] = 9
    assert alive().stored[0] == 9
    del weights
    assert alive() is None


def test_a_returned_pointer_keeps_the_arguments_alive():
    last = shop.last([1.0, 2.0])
    assert last == 2 and last.base is not None


def test_a_second_base_has_its_own_address():
    gift = shop.Gift()
    assert (gift.getTag(), shop.tagOf(gift), gift.worth(), gift.answer()) == (77, 77, 3, 42)
    with raises(TypeError, "'tagged' must be Tagged"):
        shop.tagOf(shop.Item())


class Parcel(shop.Item):
    def __init__(self, count, label):
        super().__init__(count, price=1)
        self.label = label


class Unrelated(shop.Item, shop.Tagged):
    pass


def test_python_classes_derive():
    assert (Parcel(4, "x").worth(), shop.kind(Parcel(1, "y"))) == (4, "Item")
    with raises(TypeError):
        Unrelated().getTag()


def test_the_nearest_overload_is_chosen():
    values = [1, 2**40, 1.5, np.float32(1), np.int64(1), True, "s", shop.Item(), shop.Gift()]
    kinds = ["int", "long long", "double", "float", "long long", "bool", "string", "Item", "Gift"]
    assert [shop.kind(value) for value in values] == kinds
    assert shop.kind(value=1.5) == "double"


def test_defaults_and_keywords():
    assert [shop.digits(), shop.digits(7), shop.digits(c=9), shop.digits(None, 5)] == [123, 723, 129, 153]
    assert shop.shade() == -1
    with raises(TypeError, "'tone' must be given"):
        shop.shade(extra=1)
    with raises(TypeError, "unexpected keyword argument 'd'"):
        shop.digits(d=1)
    with raises(TypeError, "multiple values for argument 'a'"):
        shop.digits(1, a=1)
    with raises(TypeError, "at most 3"):
        shop.digits(1, 2, 3, 4)
    with raises(TypeError, "missing required argument 'value'"):
        shop.widest()


def test_scalars_and_enums():
    assert shop.widest(2**64 - 1) == 2**64 - 1 and shop.turn(1 + 2j) == -2 + 1j
    assert shop.grow(shop.Size.small) == shop.Size.large == 9
    assert shop.darken(shop.LIGHT) == shop.DARK == -2 and shop.result(1) == 2
    for wrong in (-1, 2**64):
        with raises(OverflowError, "'value'"):
            shop.widest(wrong)


def test_vectors_and_arrays():
    assert list(shop.halves([1, 3])) == [0.5, 1.5] and len(shop.halves([])) == 0
    assert shop.shout(["a", "é"]) == ["a!", "é!"]
    values = np.array([1.0] * 4)
    every_other = values[::2]
    assert shop.scale(every_other, 3) is every_other and list(values) == [3, 1, 3, 1]
    assert list(shop.scale([1, 2], 2)) == [2, 4] and list(shop.range(3)) == [0, 1, 2]
    assert shop.sumPoints(np.array([(1, 2.0), (3, 4.0)], shop.Point_dtype)) == 14
    assert shop.sumPoints([(2, 2.0)]) == 4


def test_vectors_of_objects_are_copied():
    items = [shop.Item(1), shop.Gift()]
    assert [item.count for item in shop.reversed(items)] == [3, 1] and shop.names() == ["a", "b"]


def test_shared_pointers_keep_objects_alive():
    before = shop.living()
    for make in (shop.share, shop.Item):
        shop.shelve(make(6))
        assert shop.living() == before + 1 and shop.unshelve() == 6 and shop.living() == before


def test_a_typemap_of_unknown_width_is_checked():
    assert shop.after(-5) == -4
    with raises(OverflowError, "'index'"):
        shop.after(2**15)


def test_exceptions_are_translated():
    for how, kind, text in [(0, IndexError, "too far %s"), (1, ValueError, "bad"), (2, RuntimeError, "broken"), (3, RuntimeError, "unknown")]:
        with raises(kind, text):
            shop.fail(how)


def test_callbacks_nest_and_raise():
    def step(value):
        return shop.twice(lambda inner: inner + 1, value) * 10

    count = sys.getrefcount(step)
    assert shop.twice(step, 1) == 320
    with raises(ZeroDivisionError):
        shop.twice(lambda value: 1 // 0, 1)
    with raises(TypeError, "result of twice.*'step'"):
        shop.twice(lambda value: "x", 1)
    with raises(RuntimeError, "broken"):
        shop.twice(step, -1)
    with raises(RuntimeError, "own threads"):
        shop.onThread(step)
    assert sys.getrefcount(step) == count


def test_a_kept_callback_works_while_it_lives():
    def step(value):
        return value + 5

    shop.keep(step)
    assert shop.runKept(1) == 6
    del step
    with raises(RuntimeError, "keep a reference"):
        shop.runKept(1)


def test_each_stored_callback_reaches_its_own_function():
    steps = [lambda _, at=at: at for at in range(16)]
    for at, step in enumerate(steps):
        shop.hook(step, at)
    assert [shop.runHook(at) for at in range(16)] == list(range(16))
    del steps[3]
    with raises(RuntimeError, "keep a reference"):
        shop.runHook(3)


def test_one_living_callback_too_many_gives_a_warning():
    steps = [lambda _, at=at: at for at in range(17)]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for step in steps:
            shop.hook(step, 0)
    assert ["over 16 functions" in str(one.message) for one in caught] == [True]
    assert shop.runHook(0) == 16


def test_a_deleted_object_ends_with_its_last_view():
    before, item = shop.living(), shop.Item()
    views = [item.stored, item.weights()]
    shop.shelve(item)
    item.close()
    with raises(ValueError, "deleted"):
        item.worth()
    assert shop.unshelve() == 1
    while views:
        assert shop.living() == before + 1 and views.pop().tolist() == [1, 2, 3]
    assert shop.living() == before


def test_the_largest_extents_do_not_wrap_around():
    assert shop.count(2).tolist() == [0, 1, 2]
    for n in (2**63 - 1, 2**64 - 2):
        with raises(MemoryError, "too large"):
            shop.count(n)


def test_records_are_not_taken_in_another_order():
    assert shop.sumPoints(np.array([(2, 3)], "i2, f4")) == 6
    with raises(TypeError, "'y' as field 1"):
        shop.sumPoints(np.array([(2, 3)], [("y", "i2"), ("x", "i2")]))


def test_splicers_and_patterns():
    assert shop.lookUp(1) == 1 and shop.spliced(*(1, 2), **{"k": 3}) == 12
    gift = shop.Gift()
    assert repr(shop.Item(3)) == "<3 items>" and (gift(), gift(), shop._items) == (1, 2, 1)
    assert shop.zeros().tolist() == [0, 0] and shop.definition() + shop.definition_body() == 3
    with raises(KeyError):
        shop.lookUp(-1)


def test_namespaces_and_documentation():
    from shop.stock import level

    assert level() == 5 and 'Count times "price" */ ??/' in shop.Item.worth.__doc__
    assert str(inspect.signature(shop.digits)) == "(a=None, b=None, c=None)"
