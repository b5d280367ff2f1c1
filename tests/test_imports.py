"""Imports go one way: app, callbacks, layouts, fishery_core. app and callbacks may also lean on serving."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
WEB_LIBRARIES = {"dash", "plotly", "flask"}
NEVER_IMPORTED = {"app", "benchmarks", "scripts", "tests"}
FORBIDDEN = {
    "fishery_core": {"callbacks", "layouts", "serving", *WEB_LIBRARIES},
    "layouts": {"callbacks", "serving"},
    "callbacks": set(),
    "serving": {"callbacks", "layouts"},
}
# Each room imports only from those after it.
CORE = [
    "cli",
    "export",
    "findings",
    "advice",
    "assessment",
    "tables.answers",
    "tables.updates",
    "tables.slips",
    "tables.corrections",
    "tables.observations",
    "tables.joining",
    "tables.frames",
    "tables.series",
    "tables.records",
    "tables.meaning",
    "tables.layout",
    "tables.files",
    "management",
    "tipping",
    "dynamics.fate",
    "dynamics.paths",
    "dynamics.equilibria",
    "production",
    "scenario",
    "models",
    "equations",
    "jobs",
    "work",
    "errors",
]
FEATURES = [
    "briefing",
    "stock",
    "calibration",
    "overview",
    "working",
    "tipping",
    "harvest",
    "policies",
    "about",
    "editor",
    "lessons",
]
LAYOUTS = [
    "index",
    "page",
    "lessons.__main__",
    *(f"features.{name}" for name in FEATURES),
    "lessons",
    "documents",
    "kit.records",
    "kit.charts",
    "kit.words",
    "kit",
    "language",
]


def imported_modules(source: str) -> list[str]:
    modules = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            modules.extend(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            modules.extend(f"{node.module}.{alias.name}" for alias in node.names)
    return modules


def imported_packages(source: str) -> set[str]:
    return {module.partition(".")[0] for module in imported_modules(source)}


def test_every_form_of_import_is_seen():
    source = "import a.b, c as d\nfrom e.f import g\nfrom .near import h\ndef late():\n    import i"
    assert imported_packages(source) == {"a", "c", "e", "i"}


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_go_one_way(package):
    files = sorted((ROOT / package).rglob("*.py"))
    assert files
    upward = [
        f"{file.relative_to(ROOT)} imports {name}"
        for file in files
        for name in imported_packages(file.read_text(encoding="utf-8")) & (FORBIDDEN[package] | NEVER_IMPORTED)
    ]
    assert upward == []


def test_the_core_loads_no_web_library_even_indirectly():
    program = "import sys, fishery_core.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True)
    assert WEB_LIBRARIES & set(loaded.stdout.split()) == set()


def floor_of(module: str, package: str, rooms: list[str]) -> int:
    """The place of the module's room in the order, or -1 if it has none."""
    return next((i for i, room in enumerate(rooms) if f"{module}.".startswith(f"{package}.{room}.")), -1)


@pytest.mark.parametrize(
    ("package", "rooms", "halls"),
    [
        ("fishery_core", CORE, {"__init__", "__main__", "dynamics.__init__", "tables.__init__"}),
        ("layouts", LAYOUTS, {"__init__", "features.__init__"}),
    ],
)
def test_each_room_imports_only_from_those_under_it(package, rooms, halls):
    roomless, upward = set(), []
    for file in (ROOT / package).rglob("*.py"):
        own = ".".join(file.relative_to(ROOT).with_suffix("").parts)
        if (floor := floor_of(own, package, rooms)) < 0:
            roomless.add(own.removeprefix(f"{package}."))
        inside = [name for name in imported_modules(file.read_text(encoding="utf-8")) if name.startswith(package)]
        upward += [f"{own} imports {name}" for name in inside if floor_of(name, package, rooms) < floor]
    assert upward == []
    assert roomless == halls
