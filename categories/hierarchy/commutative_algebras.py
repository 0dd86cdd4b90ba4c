from categories.category import CategoryOver
from categories.hierarchy.algebras import Algebras
from categories.hierarchy.commutative_rings import CommutativeRings


class CommutativeAlgebras(CategoryOver):
    def super_categories(self):
        return [Algebras(self._base), CommutativeRings()]
