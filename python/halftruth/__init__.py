"""An exact solver for Łukasiewicz, Gödel and product logic.

>>> solver = Solver("product")
>>> x = solver.variable("x")
>>> solver.add(x & x == 0.25)
>>> solver.solve()[x]
Fraction(1, 2)
"""

from halftruth import _native
from halftruth.answers import (
    Answer,
    Core,
    Extreme,
    LinearConstraint,
    ModelSet,
    Plot,
    Proof,
    Range,
    Region,
    RegionCover,
    Relaxation,
    Repair,
    Result,
    Statement,
    Status,
    Widening,
)
from halftruth.connectives import (
    delta,
    equivalent,
    implies,
    linear,
    maximum,
    minimum,
    multiple,
    negation,
    power,
    ramp,
    strong_and,
    strong_or,
    trapezoid,
    triangle,
    weighted_sum,
)
from halftruth.controllers import Audit, ControllerInfo, Evaluation, Finding
from halftruth.errors import (
    Diagnostic,
    Error,
    InputError,
    InputWarning,
    MissingEngine,
    Stopped,
    Unsupported,
    UsageError,
)
from halftruth.formula import Condition, Formula, all_of, any_of
from halftruth.knowledge_base import QueryAnswer, QueryAnswers, query
from halftruth.model import Model, World
from halftruth.options import Options
from halftruth.shortcuts import EngineInfo, engines, families, generate, load, parse
from halftruth.solver import Solver
from halftruth.values import Algebraic, Number, Value

__version__ = _native.version()
__all__ = [
    "Algebraic",
    "Answer",
    "Audit",
    "Condition",
    "ControllerInfo",
    "Core",
    "Diagnostic",
    "EngineInfo",
    "Error",
    "Evaluation",
    "Extreme",
    "Finding",
    "Formula",
    "InputError",
    "InputWarning",
    "LinearConstraint",
    "MissingEngine",
    "Model",
    "ModelSet",
    "Number",
    "Options",
    "Plot",
    "Proof",
    "QueryAnswer",
    "QueryAnswers",
    "Range",
    "Region",
    "RegionCover",
    "Relaxation",
    "Repair",
    "Result",
    "Solver",
    "Statement",
    "Status",
    "Stopped",
    "Unsupported",
    "UsageError",
    "Value",
    "Widening",
    "World",
    "all_of",
    "any_of",
    "delta",
    "engines",
    "equivalent",
    "families",
    "generate",
    "implies",
    "linear",
    "load",
    "maximum",
    "minimum",
    "multiple",
    "negation",
    "parse",
    "power",
    "query",
    "ramp",
    "strong_and",
    "strong_or",
    "trapezoid",
    "triangle",
    "weighted_sum",
]
