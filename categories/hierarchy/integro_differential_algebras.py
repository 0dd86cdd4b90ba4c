from categories.category import CategoryOver
from categories.hierarchy.differential_rota_baxter_algebras import DifferentialRotaBaxterAlgebras


class IntegroDifferentialAlgebras(CategoryOver):
    def super_categories(self):
        return [DifferentialRotaBaxterAlgebras(self._base)]

    class ParentMethods:
        pass
