from categories.category import CategoryOver
from categories.hierarchy.integro_differential_algebras import IntegroDifferentialAlgebras
from categories.hierarchy.commutative_algebras import CommutativeAlgebras


class OrdinaryIntegroDifferentialAlgebras(CategoryOver):
    def super_categories(self):
        return [IntegroDifferentialAlgebras(self._base), CommutativeAlgebras(self._base)]
