from categories.category import Category


class Sets(Category):
    def super_categories(self):
        return []
