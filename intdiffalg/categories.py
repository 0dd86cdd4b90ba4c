"""The category framework: parents, elements, the hierarchy of categories, morphisms and coercion."""

from categories import *  # noqa: F403
from categories import __all__ as __all__
