"""Villemonte's law solved for the upstream head, without argument checks."""

import numpy as np

VILLEMONTE_EXPONENT = 0.385


def upstream_head(load: np.ndarray, tailwater: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The head over the crest, and its derivatives by `load` and by `tailwater`.

    `load` is Q / (μ L √(2 g)), from zero up. With u = h^1.5 on both sides and d = u₁ - u₂, the law
    reads load = (u₂ + d)^(1-m) d^m. That is convex in ln d, so Newton's method falls to the root from above.
    """
    m = VILLEMONTE_EXPONENT
    load = np.maximum(load, 1e-30)
    tailwater = np.maximum(tailwater, 0.0)
    below = tailwater**1.5
    drop = load * (load / np.maximum(load, below)) ** (1 / m - 1)
    for _ in range(8):
        above = below + drop
        step = np.log(above / load * (drop / above) ** m) / (m + (1 - m) * drop / above)
        drop = drop * np.exp(-step)
        if step.max(initial=0.0) < 1e-8:
            break
    above = below + drop
    head = above ** (2 / 3)
    weight = m * above + (1 - m) * drop
    return head, head * drop / (1.5 * load * weight), m * head * np.sqrt(tailwater) / weight
