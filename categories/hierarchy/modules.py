from categories.category import CategoryOver
from categories.hierarchy.commutative_additive_groups import CommutativeAdditiveGroups


class Modules(CategoryOver):
    def super_categories(self):
        return [CommutativeAdditiveGroups()]
