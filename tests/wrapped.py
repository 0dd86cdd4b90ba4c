"""An element as a user would write it, for algebras that offer no more than the axioms."""

from intdiffalg.categories import Element


class Wrapped(Element):
    """An element with the bare minimum: no basis, no hash, no syntax tree, and no notion of a scalar."""

    def __init__(self, parent, f):
        self._parent, self.f = parent, f

    def _add_(self, other):
        return type(self)(self._parent, self.f + other.f)

    def _mul_(self, other):
        return type(self)(self._parent, self.f * other.f)

    def _eq_(self, other):
        return self.f == other.f

    def _derivative_(self):
        return type(self)(self._parent, self.f.derivative())

    def _integral_(self):
        return type(self)(self._parent, self.f.integral())

    def __repr__(self):
        return f"<{self.f}>"
