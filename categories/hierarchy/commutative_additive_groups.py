from categories.category import Category
from categories.hierarchy.sets import Sets


class CommutativeAdditiveGroups(Category):
    def super_categories(self):
        return [Sets()]

    class ParentMethods:
        def _test_zero(self, tester):
            tester.check('a + 0 = a', lambda a: a + self.zero() == a)
