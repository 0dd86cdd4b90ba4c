from categories.category import CategoryOver
from categories.hierarchy.differential_algebras import DifferentialAlgebras
from categories.hierarchy.rota_baxter_algebras import RotaBaxterAlgebras


class DifferentialRotaBaxterAlgebras(CategoryOver):
    def super_categories(self):
        return [DifferentialAlgebras(self._base), RotaBaxterAlgebras(self._base)]

    class ElementMethods:
        def evaluation(self):
            return self - self.derivative().integral()
