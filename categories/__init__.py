"""Parents, elements, categories and coercion, in the manner of SageMath."""

from categories.axiom_tests import TestSuite
from categories.category import Category
from categories.coercion import explain_coercion
from categories.element import Element
from categories.hierarchy.algebras import Algebras
from categories.hierarchy.commutative_additive_groups import CommutativeAdditiveGroups
from categories.hierarchy.commutative_algebras import CommutativeAlgebras
from categories.hierarchy.commutative_monoids import CommutativeMonoids
from categories.hierarchy.commutative_rings import CommutativeRings
from categories.hierarchy.differential_algebras import DifferentialAlgebras
from categories.hierarchy.differential_rota_baxter_algebras import DifferentialRotaBaxterAlgebras
from categories.hierarchy.fields import Fields
from categories.hierarchy.integro_differential_algebras import IntegroDifferentialAlgebras
from categories.hierarchy.modules import Modules
from categories.hierarchy.monoids import Monoids
from categories.hierarchy.operators import Operators
from categories.hierarchy.ordinary_integro_differential_algebras import OrdinaryIntegroDifferentialAlgebras
from categories.hierarchy.polynomials import Polynomials
from categories.hierarchy.rings import Rings
from categories.hierarchy.rota_baxter_algebras import RotaBaxterAlgebras
from categories.hierarchy.sets import Sets
from categories.morphism import Morphism
from categories.parent import Parent
from categories.pushout import ConstructionFunctor, pushout

__all__ = [
    "Algebras",
    "Category",
    "CommutativeAdditiveGroups",
    "CommutativeAlgebras",
    "CommutativeMonoids",
    "CommutativeRings",
    "ConstructionFunctor",
    "DifferentialAlgebras",
    "DifferentialRotaBaxterAlgebras",
    "Element",
    "Fields",
    "IntegroDifferentialAlgebras",
    "Modules",
    "Monoids",
    "Morphism",
    "Operators",
    "OrdinaryIntegroDifferentialAlgebras",
    "Parent",
    "Polynomials",
    "Rings",
    "RotaBaxterAlgebras",
    "Sets",
    "TestSuite",
    "explain_coercion",
    "pushout",
]
