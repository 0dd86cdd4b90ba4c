import copy
import gc
import pickle
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from categories import Element, Fields, Monoids, Parent, coercion, pickling, unique
from intdiffalg import GF, QQ, CoercionError, CombinatorialFreeModule, PowerSeriesRing, UnsupportedError
from intdiffalg.categories import IntegroDifferentialAlgebras


class Box(Parent):
    def __init__(self, size, label="box", *, sealed=False):
        super().__init__()
        self.settings = size, label, sealed


def test_all_spellings_of_the_arguments_give_one_parent():
    assert Box(1) is Box(1, "box") is Box(label="box", size=1, sealed=False)
    assert Box([1, 2]) is Box((1, 2))
    assert len({Box(1), Box(2), Box(1, "crate"), Box(1, sealed=True)}) == 4
    assert Box(3, sealed=True).settings == (3, "box", True)


@pytest.mark.parametrize(
    "build", [lambda: Box(), lambda: Box(1, 2, 3), lambda: Box(1, size=1), lambda: Box(1, colour=2), lambda: Box({})]
)
def test_wrong_arguments_are_refused(build):
    with pytest.raises(CoercionError, match="Box"):
        build()


def test_threads_agree_on_the_parent():
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda n: Box(n // 8, "threads"), range(400)))
    assert len({id(parent) for parent in found}) == 50


def test_parents_that_took_part_in_arithmetic_are_freed():
    references = []
    for n in range(coercion.CACHE_SIZE + unique._recent.maxlen + 50):
        V = CombinatorialFreeModule(QQ, [n])
        assert QQ(2) * V.monomial(n) != QQ(1)
        references.append(weakref.ref(V))
    gc.collect()
    assert all(reference() is None for reference in references[:50])


def test_copies_are_the_object_itself():
    for thing in (QQ, QQ(1), Fields(), Box(1)):
        assert copy.copy(thing) is thing is copy.deepcopy(thing)


def test_parents_and_categories_unpickle_to_themselves():
    for thing in (QQ, GF(5), Box(1, sealed=True), IntegroDifferentialAlgebras(QQ, 1), Fields() & Monoids()):
        assert pickle.loads(pickle.dumps(thing)) is thing


def test_parents_stay_unique_across_processes():
    child = (
        "import pickle, sys; from intdiffalg import GF, QQ, PowerSeriesRing\n"
        "a, f = pickle.load(sys.stdin.buffer)\n"
        "assert a.parent() is GF(7) and f.parent() is PowerSeriesRing(QQ, 't')\n"
        "pickle.dump((a * a, f.integral()), sys.stdout.buffer)"
    )
    f = PowerSeriesRing(QQ, "t").gen().exp()
    done = subprocess.run([sys.executable, "-c", child], input=pickle.dumps((GF(7)(3), f)), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert pickle.loads(done.stdout) == (GF(7)(2), f.integral())


def test_pickles_name_no_internal_module():
    data = pickle.dumps([QQ(1), GF(5)(2), PowerSeriesRing(QQ).gen().exp()])
    assert b"intdiffalg." not in data


def test_a_pickle_from_a_later_release_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pickling, "FORMAT_VERSION", pickling.FORMAT_VERSION + 1)
        data = pickle.dumps(GF(5)(2))
    with pytest.raises(UnsupportedError, match="format"):
        pickle.loads(data)


def test_missing_operations_say_so():
    a = Element(Box(1))
    with pytest.raises(CoercionError, match="no addition"):
        a + a
    with pytest.raises(CoercionError, match="no multiplication"):
        a * a
    with pytest.raises(CoercionError, match="cannot convert"):
        Box(1)("text")


def test_a_name_stays_text_in_latex():
    assert Box(1, r"}$\input{a}")._latex_().count(r"\input") == 0
    assert QQ._repr_latex_() == r"$\mathbb{Q}$"
