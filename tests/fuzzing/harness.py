"""Reads many mangled copies of a sample. FUZZ_SCALE=100 in the environment reads a hundred times as many."""

import math
import os
import random
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected

SCALE = int(os.environ.get("FUZZ_SCALE", "1"))
LONGEST_MESSAGE = 400


@dataclass(frozen=True)
class Sample:
    """A sound file, or a function that makes it; its reader; and the files that are read with it."""

    name: str
    content: str | Callable[[], bytes]
    read: Callable[[Path], object]
    beside: Mapping[str, str] = field(default_factory=dict)

    def __str__(self):
        return self.name


@dataclass(frozen=True)
class Outcome:
    numbers: list[float] | None = None
    is_doubted: bool = False
    refusal: str = ""


def numbers_in(result):
    if isinstance(result, pd.DataFrame | pd.Series | np.ndarray):
        result = np.ravel(result).tolist()
    if isinstance(result, dict):
        result = list(result.values())
    if isinstance(result, list | tuple):
        return [number for item in result for number in numbers_in(item)]
    return [result] if isinstance(result, int | float) else []


def outcome_of(sample, path):
    """Whatever the file holds, it gives finite numbers, or one short line that names it or a file beside it."""
    try:
        with collected() as doubts:
            numbers = numbers_in(sample.read(path))
    except InputError as error:
        message, names = str(error), [Path(name).name for name in (sample.name, *sample.beside)]
        assert any(name in message for name in names), f"no file is named: {message}"
        assert len(message.splitlines()) == 1, f"not one line: {message}"
        words = re.sub(r"(.)\1{20,}", "", message.replace(str(path.parent), ""))  # less a long name
        assert len(words) < LONGEST_MESSAGE, f"too long: {message}"
        return Outcome(refusal=message)
    assert all(map(math.isfinite, numbers)), f"not finite: {numbers}"
    return Outcome(numbers, bool(doubts))


def is_same(outcome, sound):
    return outcome.numbers == pytest.approx(sound.numbers, rel=1e-9)


def fuzz(sample, folder, mangle, runs, accept=lambda outcome, sound: True):
    """`accept` judges each outcome against that of the sound file. A failure leaves its file in `folder`."""
    path = folder / sample.name
    path.parent.mkdir(exist_ok=True)
    for name, text in sample.beside.items():
        (folder / name).write_text(text, encoding="utf-8")
    content = sample.content() if callable(sample.content) else sample.content.encode()
    path.write_bytes(content)
    sound = outcome_of(sample, path)
    assert not sound.refusal and not sound.is_doubted, sound
    for seed in range(runs * SCALE):
        path.write_bytes(mangle(content, random.Random(f"{sample.name} {seed}")))
        outcome = outcome_of(sample, path)
        assert accept(outcome, sound), f"{path}, seed {seed}: {outcome}"
