"""What the package and PuLP call of highspy, on HiGHS as WebAssembly (`static/python.js`)."""

from collections.abc import Sequence
from enum import IntEnum
from types import SimpleNamespace
from typing import Any

import numpy as np
import page_solvers
from pyodide.ffi import to_js

kHighsInf = np.inf
HighsStatus = IntEnum("HighsStatus", "kError kOk", start=-1)
HighsVarType = IntEnum("HighsVarType", "kContinuous kInteger", start=0)
MatrixFormat = IntEnum("MatrixFormat", {"kRowwise": 2})
ObjSense = IntEnum("ObjSense", "kMinimize")
HighsModelStatus = IntEnum(
    "HighsModelStatus",
    "kNotset kLoadError kModelError kPresolveError kSolveError kPostsolveError kModelEmpty "
    "kOptimal kInfeasible kUnboundedOrInfeasible kUnbounded kObjectiveBound kObjectiveTarget "
    "kTimeLimit kIterationLimit kUnknown kSolutionLimit kInterrupt kMemoryLimit",
    start=0,
)
cb = SimpleNamespace(
    HighsCallbackType=IntEnum(
        "HighsCallbackType", "kCallbackSimplexInterrupt kCallbackIpmInterrupt kCallbackMipInterrupt"
    )
)

_REALS = ("colCost", "colLower", "colUpper", "rowLower", "rowUpper", "values")
_WHOLE = ("starts", "indices", "integrality")
#: This build has one thread, and not the interior-point method HiPO.
_IGNORED = ("threads", "parallel", "hipo_ordering", "hipo_system")


class Highs:
    """A minimisation, stored by rows. Nothing can interrupt a solve, so callbacks are dropped."""

    def __init__(self) -> None:
        self._model: dict[str, Any] = {name: [] for name in _REALS + _WHOLE} | {"starts": [0]}
        self._options: dict[str, Any] = {"output_flag": False}
        self._status, self._value = HighsModelStatus.kNotset, 0.0
        self.cbIpmInterrupt = self.cbSimplexInterrupt = self

    def __iadd__(self, _: object) -> "Highs":
        return self

    def clearCallbacks(self, *_: object) -> None:
        pass

    setCallback = startCallback = clearCallbacks

    def setOptionValue(self, name: str, value: Any) -> int:
        if (name, value) == ("solver", "hipo"):
            return HighsStatus.kError
        if name not in _IGNORED:
            self._options[name] = value
        return HighsStatus.kOk

    def passModel(self, *model: Any) -> None:
        names = (*_REALS[:5], "starts", "indices", "values", "integrality")
        self._model = dict(zip(names, model[6:], strict=True))

    def addCol(self, cost: float, lower: float, upper: float, *_: object) -> None:
        for name, value in zip(_REALS, (cost, lower, upper), strict=False):
            self._model[name].append(value)
        self._model["integrality"].append(0)

    def changeColIntegrality(self, column: int, kind: int) -> None:
        self._model["integrality"][column] = kind

    def addRow(
        self, lower: float, upper: float, _: int, columns: Sequence[int], values: Sequence[float]
    ) -> None:
        model = self._model
        model["rowLower"].append(lower)
        model["rowUpper"].append(upper)
        model["indices"] += columns
        model["values"] += values
        model["starts"].append(len(model["values"]))

    def run(self) -> None:
        arrays = {name: np.array(self._model[name], float) for name in _REALS}
        arrays |= {name: np.array(self._model[name], np.int32) for name in _WHOLE}
        found = page_solvers.highs(to_js(arrays), to_js(self._options))
        self._status, self._value = HighsModelStatus(found.status), found.value
        valid = self._status == HighsModelStatus.kOptimal
        self._solution = SimpleNamespace(value_valid=valid, dual_valid=valid)
        for name in ("col_value", "col_dual", "row_value", "row_dual"):
            setattr(self._solution, name, np.asarray(getattr(found, name).to_py()))

    def getSolution(self) -> SimpleNamespace:
        return self._solution

    def getModelStatus(self) -> HighsModelStatus:
        return self._status

    def getObjectiveValue(self) -> float:
        return self._value

    def modelStatusToString(self, status: HighsModelStatus) -> str:
        return status.name[1:]
