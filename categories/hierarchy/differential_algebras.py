from categories.category import CategoryOver
from categories.hierarchy.algebras import Algebras


class DifferentialAlgebras(CategoryOver):
    def super_categories(self):
        return [Algebras(self._base)]
