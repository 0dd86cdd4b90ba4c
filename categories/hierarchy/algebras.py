from categories.category import CategoryOver
from categories.hierarchy.rings import Rings
from categories.hierarchy.modules import Modules


class Algebras(CategoryOver):
    def super_categories(self):
        return [Rings(), Modules(self._base)]
