"""The quoted texts of a notebook's code, translated before the cell runs."""

import ast
import re

from hydrocalc._language import tr_quoted


def pattern(text: ast.JoinedStr) -> tuple[str, list[ast.expr]]:
    """An f-string as its catalogue holds it, `Tronco {0}.`, and the values in it."""
    words = ""
    values: list[ast.expr] = []
    for part in text.values:
        if isinstance(part, ast.Constant):
            words += str(part.value)
        else:
            words += f"{{{len(values)}}}"
            values.append(part)
    return words, values


class Translator(ast.NodeTransformer):
    def visit_Constant(self, node: ast.Constant) -> ast.Constant:
        if isinstance(node.value, str):
            node.value = tr_quoted(node.value)
        return node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.JoinedStr:
        words, values = pattern(node)
        for value in values:
            self.visit(value)
        if tr_quoted(words) != words:
            parts = re.split(r"\{(\d+)\}", tr_quoted(words))
            node.values = [
                values[int(part)] if index % 2 else ast.Constant(part) for index, part in enumerate(parts)
            ]
        return ast.fix_missing_locations(node)
