from categories.category import Category
from categories.hierarchy.monoids import Monoids


class CommutativeMonoids(Category):
    def super_categories(self):
        return [Monoids()]
