"""The public surface is a promise. After adding to it: python -m tests.test_public_api"""

import inspect
import pkgutil
from importlib import import_module
from pathlib import Path

import hydrocalc
from tests.notebook_runner import NOTEBOOKS, parameters_of

LISTING = Path(__file__).with_name("public_api.txt")


def public_modules():
    names = [module.name for module in pkgutil.walk_packages(hydrocalc.__path__, "hydrocalc.")]
    public = (
        name for name in names if not any(part in name for part in ("._", ".verification", ".glossary"))
    )
    return [hydrocalc, *map(import_module, public)]


def arguments(function):
    """Names, order and which are optional; neither types nor default values."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception class
        return ""
    bare = [
        each.replace(annotation=each.empty, default=each.default if each.default is each.empty else ...)
        for each in parameters
    ]
    return str(inspect.Signature(bare)).replace("=Ellipsis", "=")


def surface():
    for module in public_modules():
        for name in getattr(module, "__all__", ()):
            item = getattr(module, name)
            is_ours = inspect.isroutine(item) or inspect.isclass(item)
            yield f"{module.__name__}.{name}{arguments(item) if is_ours else ''}"
            if inspect.isclass(item) and not issubclass(item, Exception | tuple):
                for member, value in inspect.getmembers(
                    item, lambda v: inspect.isroutine(v) or inspect.isdatadescriptor(v)
                ):
                    is_inherited = issubclass(item, dict) and hasattr(dict, member)
                    if not (member.startswith("_") or is_inherited or inspect.ismemberdescriptor(value)):
                        yield f"{module.__name__}.{name}.{member}{arguments(value) if callable(value) else ''}"
    for name in NOTEBOOKS:
        yield from (f"notebook {name}: {parameter}" for parameter in parameters_of(name))


def test_every_public_module_says_what_it_exports():
    assert [
        module.__name__
        for module in public_modules()
        if not hasattr(module, "__all__") and not hasattr(module, "__path__")
    ] == []


def test_the_public_surface_is_the_listed_one():
    assert set(surface()) ^ set(LISTING.read_text(encoding="utf-8").splitlines()) == set()


if __name__ == "__main__":
    LISTING.write_text("".join(f"{line}\n" for line in sorted(surface())), encoding="utf-8")
