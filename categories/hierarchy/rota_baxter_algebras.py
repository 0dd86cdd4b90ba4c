from categories.category import CategoryOver
from categories.hierarchy.algebras import Algebras


class RotaBaxterAlgebras(CategoryOver):
    def super_categories(self):
        return [Algebras(self._base)]
