from categories.category import Category
from categories.hierarchy.rings import Rings
from categories.hierarchy.commutative_monoids import CommutativeMonoids


class CommutativeRings(Category):
    def super_categories(self):
        return [Rings(), CommutativeMonoids()]
