"""How a formula in Markdown asks for a number."""

import re

# `$$ ... $$ {#eq-loss}`, or `$$ ... \tag{3} $$ <!-- {#eq-loss} -->`, which JupyterLab shows with its number.
NUMBERED_FORMULA = re.compile(
    r"\$\$(?P<tex>(?:(?!\$\$)[\s\S])+)\$\$\s*(?P<hidden><!--\s*)?\{#(?P<id>[\w.:-]+)\}(?(hidden)\s*-->)"
)
WRITTEN_NUMBER = re.compile(r"\\tag\*?\s*\{(?P<number>[^{}]*)\}")  # anywhere in `tex`
