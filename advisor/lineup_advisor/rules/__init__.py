"""The rules of safe switching. Each module here that defines a `Rule` is found and applied."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from lineup_advisor.rules.rule import Rule


@cache
def every_rule() -> tuple[type[Rule], ...]:
    """The gravest first."""
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return tuple(sorted(Rule.__subclasses__(), key=lambda rule: rule.order))
