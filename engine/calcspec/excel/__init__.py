"""This package writes Excel (.xlsx) with live formulas.

The formulas come from the trace and its plans (`translation`); the document gives only the order,
the numbers and the titles of the steps (`sheets`).
"""

from collections.abc import Sequence

from calcspec import limits
from calcspec.diagnostics import fault
from calcspec.evaluate.trace import Trace
from calcspec.excel.sheets.calculation import CalculationSheet
from calcspec.excel.sheets.writing import workbook_bytes
from calcspec.excel.translation.alerts import kernel_alerts
from calcspec.excel.translation.runs import TranslatedRun
from calcspec.excel.translation.workbook_state import WorkbookState
from calcspec.formula.depth import DeepStack
from calcspec.render.document import Document
from calcspec.render.formats import Output
from calcspec.review.proof import Proof


def render(document: Document, trace: Trace, proofs: Sequence[Proof] = ()) -> Output:
    if len(trace.entries) > limits.WORKBOOK_VALUES:
        raise fault(
            f"{len(trace.entries):,} named values are more than a workbook's limit of {limits.WORKBOOK_VALUES:,}",
            hint="use another format, such as json, or shorter ranges in each `use` with `for`",
        )
    book = WorkbookState(trace, [each.claim for each in proofs if each.verdict == "refuted"])
    with DeepStack():
        TranslatedRun(book, trace.plan, trace.top).complete()
        book.alerts += kernel_alerts(book)
        layout = CalculationSheet(book, document).laid_out()
    return Output(workbook_bytes(layout, document), {})
