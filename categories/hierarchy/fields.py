from categories.category import Category
from categories.hierarchy.commutative_rings import CommutativeRings


class Fields(Category):
    def super_categories(self):
        return [CommutativeRings()]
