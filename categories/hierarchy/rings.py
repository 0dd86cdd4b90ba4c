from categories.category import Category
from categories.hierarchy.commutative_additive_groups import CommutativeAdditiveGroups
from categories.hierarchy.monoids import Monoids


class Rings(Category):
    def super_categories(self):
        return [CommutativeAdditiveGroups(), Monoids()]
