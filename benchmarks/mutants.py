"""Plants small bugs in one area of the code, one at a time, and lists those that its quick tests miss.

The work is done in a temporary copy of the checkout. Each bug meets only the tests that reach its statement,
the quickest first. mutmut leaves out decorated functions, and Cosmic Ray neither drops a condition nor swaps
`min` and `max`, which is how a cautious choice turns into a hopeful one.
"""

import argparse
import ast
import copy
import importlib
import json
import os
import random
import shutil
import signal
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import coverage
import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = "advisor", "app", "daemon", "models", "tui"
_LOADED_ONCE = (
    *("highspy", "networkx", "numpy", "pytest_asyncio", "typer"),
    *("lineup_models.documents.orders", "lineup_models.documents.advice", "lineup_models.reading.plant_file"),
)
"""Slow to import, and in no area."""


class Area(NamedTuple):
    """Patterns for the code to change, and for the tests under `tests` that should notice."""

    code: str
    tests: str


_SWITCHING = (
    "rules/test_*.py orders/test_verdicts.py planning/test_rules.py planning/test_single_steps.py"
    " planning/test_worked_cases.py planning/test_loads.py planning/test_practice.py"
)
AREAS = {
    "rules": Area("advisor/lineup_advisor/rules/*.py", _SWITCHING),
    "simulation": Area(
        "advisor/lineup_advisor/simulation/**/*.py",
        f"{_SWITCHING} simulation/test_*.py grids/test_power_flow.py",
    ),
    "beliefs": Area(
        "daemon/lineup_daemon/state/*.py daemon/lineup_daemon/ingest/caution.py",
        "beliefs/test_*.py daemon/test_caution.py daemon/test_tracker.py daemon/test_senders.py"
        " daemon/test_sparkplug.py daemon/test_telemetry.py",
    ),
    "importers": Area(
        "app/lineup/formats/lists/*.py",
        "importing/test_*.py",
    ),
    "bounds": Area(
        "advisor/lineup_advisor/reliability/bounds/*.py", "frs/test_bound*.py indices/test_rounding.py"
    ),
}


def _both_ways(*pairs):
    return dict(pairs) | {second: first for first, second in pairs}


_FUNCTIONS = _both_ways(("min", "max"), ("any", "all"), ("floor", "ceil"))
_ATTRIBUTES = _both_ways(("before", "after"), ("opens", "closes"), ("floor", "ceil"))
_OPERATORS = _both_ways((ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.BitAnd, ast.BitOr))
_COMPARISONS = _both_ways(
    (ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq), (ast.In, ast.NotIn), (ast.Is, ast.IsNot)
)


class Mutant(NamedTuple):
    path: Path
    statement: ast.stmt
    old: ast.expr
    new: ast.expr

    def applied_to(self, source):
        lines, old = source.splitlines(keepends=True), self.old
        start = sum(map(len, lines[: old.lineno - 1])) + old.col_offset
        end = sum(map(len, lines[: old.end_lineno - 1])) + old.end_col_offset
        return source[:start] + f"({ast.unparse(self.new)})".encode() + source[end:]

    def __str__(self):
        return f"{self.path}:{self.old.lineno}: {ast.unparse(self.old)}  ->  {ast.unparse(self.new)}"


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _variants(node):
    """The wrong expressions that could stand in the place of this one."""
    match node:
        case ast.BoolOp(values=values):
            for dropped in values:
                rest = [each for each in values if each is not dropped]
                yield _with(node, values=rest) if len(rest) > 1 else rest[0]
        case ast.Compare(ops=[first, *rest]):
            yield _with(node, ops=[_COMPARISONS[type(first)](), *rest])
        case ast.BinOp(op=operator) if type(operator) in _OPERATORS:
            # A set has no `+`, and a bug that crashes at once tells nothing of the tests.
            yield node.left if isinstance(operator, ast.Sub) else _with(node, op=_OPERATORS[type(operator)]())
        case ast.UnaryOp(op=ast.Not() | ast.USub()):
            yield node.operand
        case ast.IfExp():
            yield from (node.body, node.orelse)
        case ast.Call(func=ast.Name(id=name)) if name in _FUNCTIONS:
            yield _with(node, func=ast.Name(_FUNCTIONS[name]))
        case ast.Attribute(attr=name, value=ast.Name(id="move" | "math")) if name in _ATTRIBUTES:
            yield _with(node, attr=_ATTRIBUTES[name])
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield ast.Constant(value + 1)


def _mutants(path, node, statement=None):
    """Every mutant under a node, but for those in annotations, decorators and the wording of messages."""
    match node:
        case ast.Assign(targets=[ast.Name(id="order")], value=ast.Constant()):
            return  # The rules are numbered with gaps, so one more changes nothing.
    statement = node if isinstance(node, ast.stmt) else statement
    for new in _variants(node):
        yield Mutant(path, statement, node, new)
    if isinstance(node, ast.If):
        yield Mutant(path, statement, node.test, ast.Constant(False))
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            skipped = field in ("annotation", "returns", "decorator_list", "pattern")
            if isinstance(child, ast.AST) and not skipped and not isinstance(child, ast.JoinedStr):
                yield from _mutants(path, child, statement)


class _Survey:
    """A pytest plugin that notes how long each test takes, and which lines it reaches."""

    def __init__(self, paths):
        self._coverage = coverage.Coverage(data_file=None, config_file=False, include=list(map(str, paths)))
        self._paths, self._seconds, self._failed = paths, Counter(), set()

    @pytest.hookimpl(tryfirst=True)
    def pytest_load_initial_conftests(self):
        """Before a conftest imports the code, or what runs on import would count as not reached."""
        self._coverage.start()

    def pytest_runtest_logstart(self, nodeid):
        self._coverage.switch_context(nodeid)

    def pytest_runtest_logreport(self, report):
        self._seconds[report.nodeid] += report.duration
        self._failed.update([report.nodeid] if report.failed else [])

    def pytest_sessionfinish(self):
        self._coverage.stop()
        data = self._coverage.get_data()
        reach = {str(path): data.contexts_by_lineno(str(path.resolve())) for path in self._paths}
        Path("survey.json").write_text(json.dumps([self._seconds, reach, sorted(self._failed)]))


class _Only:
    """A pytest plugin that runs these tests, in this order."""

    def __init__(self, tests):
        self._tests = tests

    def pytest_collection_modifyitems(self, items):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self._tests if name in by_name]


def _pytest(arguments, plugin, seconds=0):
    """The exit status of pytest, run in a fork so that the libraries need not load again."""
    if child := os.fork():
        try:
            return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        finally:
            with suppress(ProcessLookupError):  # Nothing that a test started may outlive it.
                os.killpg(child, signal.SIGKILL)
    status = 1
    try:
        os.setsid()
        log = os.open("pytest.log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
        os.dup2(log, 1)
        os.dup2(log, 2)
        signal.alarm(seconds)
        options = ["-q", "--tb=line", "--assert=plain", "--timeout=0", "--basetemp=.pytest-temp"]
        options += ["--disable-plugin-autoload", "-ppytest_asyncio.plugin", "-ppytest_timeout"]
        status = pytest.main([*options, *map(str, arguments)], [plugin])
    finally:
        sys.stdout.flush()
        os._exit(status)


def _verdict(mutant, seconds, reach):
    first = mutant.statement.lineno
    last = mutant.old.end_lineno if hasattr(mutant.statement, "body") else mutant.statement.end_lineno
    tests = {name for line in range(first, last + 1) for name in reach.get(str(line), ())}
    # What runs on import has no test's name, and may matter to any test that uses the module.
    if "" in tests:
        tests = {name for names in reach.values() for name in names if name} or seconds
    tests = sorted(seconds.keys() & tests, key=seconds.get)
    if not tests:
        return "not reached"
    files = sorted({name.partition("::")[0] for name in tests})
    source = mutant.path.read_bytes()
    mutant.path.write_bytes(mutant.applied_to(source))
    Path(importlib.util.cache_from_source(mutant.path)).unlink(missing_ok=True)
    status = _pytest(["-x", *files], _Only(tests), 20 + round(3 * sum(map(seconds.get, tests))))
    mutant.path.write_bytes(source)
    return {0: "survived", -signal.SIGALRM: "timed out"}.get(status, "caught")


def _found(folder, patterns):
    return sorted(path for pattern in patterns.split() for path in Path(folder).glob(pattern))


def _run(area, options):
    paths = _found(".", area.code)
    every = [each for path in paths for each in _mutants(path, ast.parse(path.read_bytes()))]
    sample = random.Random(options.seed).sample(every, len(every))
    sample = [each for each in sample if any(part in str(each) for part in options.only or [""])]
    sample = sample[: options.sample or None]

    sys.dont_write_bytecode = False
    for name in _LOADED_ONCE:
        importlib.import_module(name)
    if _pytest(_found("tests", options.tests or area.tests), _Survey(paths)) not in (0, 1):
        sys.exit(f"The tests cannot be run:\n{Path('pytest.log').read_text()}")
    # Python would take one mutant's bytecode for the next, if they were as long and made in the same second.
    sys.dont_write_bytecode, os.environ["PYTHONDONTWRITEBYTECODE"] = True, "1"
    seconds, reach, failed = json.loads(Path("survey.json").read_text())
    for name in failed:
        print(f"Left out, since it fails with no bug planted: {name}")
        del seconds[name]
    print(f"{len(sample)} of {len(every)} mutants, seed {options.seed}, {len(seconds)} tests", flush=True)

    counts = defaultdict(int)
    for number, mutant in enumerate(sample, 1):
        verdict = _verdict(mutant, seconds, reach[str(mutant.path)])
        counts[verdict] += 1
        if verdict != "caught":
            print(f"{number:4} {verdict:11} {mutant}", flush=True)
    print(", ".join(f"{counts[each]} {each}" for each in ("caught", "timed out", "survived", "not reached")))


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("area", choices=AREAS)
    parser.add_argument("--sample", type=int, default=50, help="how many mutants to try; 0 for all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", action="append", help="keep those whose line in the output has this text")
    parser.add_argument("--tests", help="patterns under tests/, in place of the area's own")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="lineup-mutants-") as folder:
        shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__"), dirs_exist_ok=True)
        os.chdir(folder)
        sys.path[:0] = roots = [str(Path(folder, name)) for name in ("", *PACKAGES)]
        os.environ["PYTHONPATH"] = os.pathsep.join(roots)
        _run(AREAS[options.area], options)


if __name__ == "__main__":
    main()
