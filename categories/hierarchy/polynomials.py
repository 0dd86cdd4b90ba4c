from categories.category import CategoryOver
from categories.hierarchy.integro_differential_algebras import IntegroDifferentialAlgebras
from categories.hierarchy.commutative_algebras import CommutativeAlgebras


class Polynomials(CategoryOver):
    def super_categories(self):
        return [IntegroDifferentialAlgebras(self._base.base_ring()), CommutativeAlgebras(self._base.base_ring())]
