"""This module checks the indices of an array, which are whole numbers, ranges or the names of rows."""

from __future__ import annotations

from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.type_matching import LocalTypes, TypeMatcher


def is_row_name(matcher: TypeMatcher, node: tree.Index, axis: int, local: LocalTypes) -> bool:
    """Returns whether this index is text. Raises CalcError if it is, and the rows have no names."""
    index = node.indices[axis]
    if isinstance(index, tree.Range | tree.Number | tree.Chain):
        return False
    found = matcher.type_of(index, local)
    if found.kind != "text":
        return False
    if found.rank:
        hint = "read one row at a time, with  for: i in …  and an entry of this list"
        raise fault("a row is read by a single name", index.span, hint=hint)
    if matcher.has_names(node.base, axis):
        return True
    written = tree.as_written(node.base)
    table = written.rpartition(".")[0] if isinstance(node.base, tree.Name) else ""
    members = matcher.type_of(tree.Name(table), {}).members if table else {}
    if column := next((name for name, each in members.items() if each.kind == "text"), ""):
        hint = f"add  key: {column}  to the table `{table}`"
    else:
        hint = "give its table a column of text and name that as `key`, or index it by a number"
    raise fault(
        f"the rows of `{table or written}` have no names, so text cannot pick one", index.span, hint=hint
    )
