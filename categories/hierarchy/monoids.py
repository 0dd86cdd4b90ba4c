from categories.category import Category
from categories.hierarchy.sets import Sets


class Monoids(Category):
    def super_categories(self):
        return [Sets()]
