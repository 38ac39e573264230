"""No module may import itself through other modules, in any way that an import can be written.

import-linter keeps the packages in order. It cannot see an import by string, so this reads the
source itself.
"""

import ast
import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import wstui

ANYTHING = "\0"


def sources_under(folder):
    """Each module's name, with its package and its source."""
    sources = {}
    for path in sorted(folder.rglob("*.py")):
        parts = path.relative_to(folder.parent).with_suffix("").parts
        name = ".".join(parts).removesuffix(".__init__")
        sources[name] = (".".join(parts[:-1]), path.read_text(encoding="utf-8"))
    return sources


def absolute(name, package):
    dots = len(name) - len(name.lstrip("."))
    if not dots:
        return name
    return f"{package.rsplit('.', dots - 1)[0]}.{name[dots:]}".rstrip(".")


def spelling(node, module, package):
    """What a string expression spells, with ANYTHING for each part that is only known later."""
    match node:
        case ast.Constant(str(text)):
            return re.sub(r"\{\w*\}|%s", ANYTHING, text)
        case ast.Name("__name__"):
            return module
        case ast.Name("__package__"):
            return package
        case ast.FormattedValue(value):
            return spelling(value, module, package)
        case ast.JoinedStr(parts):
            return "".join(spelling(part, module, package) for part in parts)
        case ast.BinOp(left, ast.Add(), right):
            return spelling(left, module, package) + spelling(right, module, package)
    return ANYTHING


def names_imported(node, module, package, modules):
    """The names that one piece of syntax may import."""
    root = module.partition(".")[0]
    match node:
        case ast.Import(aliases):
            return [alias.name for alias in aliases]
        case ast.ImportFrom(source, aliases, level):
            source = absolute("." * level + (source or ""), package)
            names = [f"{source}.{alias.name}" for alias in aliases]
            return [name if name in modules else source for name in names]
        case ast.Call(function, [first, *_]) if "import" in ast.unparse(function):
            text = absolute(spelling(first, module, package), package)
        case ast.Constant() | ast.JoinedStr() | ast.BinOp():
            # A name may be kept in a table, as "module" or "module:function", and imported later.
            text = spelling(node, module, package).partition(":")[0]
        case _:
            return []
    if not text.startswith(f"{root}."):
        return []
    pattern = ".+".join(map(re.escape, text.split(ANYTHING)))
    return [name for name in modules if re.fullmatch(pattern, name)]


def packages_above(name):
    return {name[: dot.start()] for dot in re.finditer(r"\.", name)}


def import_graph(folder):
    """For each module, the modules that it may import."""
    sources = sources_under(folder)
    graph = {}
    for module, (package, source) in sources.items():
        imported = set()
        for node in ast.walk(ast.parse(source)):
            for name in names_imported(node, module, package, sources):
                # Importing a module first runs the packages above it, unless they have begun.
                imported |= {name} | (packages_above(name) - packages_above(module))
        graph[module] = (imported & sources.keys()) - {module}
    return graph


def find_cycle(graph):
    """One cycle as 'a imports b imports a', or None."""
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return " imports ".join(reversed(error.args[1]))
    return None


def test_no_modules_import_each_other_in_a_cycle():
    graph = import_graph(Path(wstui.__file__).parent)
    assert "wstui.cli.grid" in graph["wstui.cli"], "the import by string was not seen"
    assert find_cycle(graph) is None


def cycle_among(tmp_path, files):
    for name, source in {"__init__.py": "", **files}.items():
        path = tmp_path / "shop" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source)
    return find_cycle(import_graph(tmp_path / "shop"))


@pytest.mark.parametrize(
    "source",
    [
        "import shop.till",
        "from shop import till",
        "from shop.till import total",
        "from . import till",
        "from .till import total",
        "if TYPE_CHECKING:\n    from shop.till import Till",
        "def pay():\n    from shop.till import total",
        "import_module('shop.till')",
        "__import__('shop.till')",
        "importlib.import_module('.till', __package__)",
        "import_module(f'shop.{name}')",
        "import_module(f'{__package__}.{name}')",
        "import_module('shop.' + name)",
        "import_module('shop.{}'.format(name))",
        "ACTIONS = {'pay': 'shop.till:total'}",
    ],
)
def test_a_cycle_is_found_however_it_is_written(tmp_path, source):
    assert cycle_among(tmp_path, {"basket.py": source, "till.py": ""}) is None
    cycle = cycle_among(
        tmp_path, {"till.py": "import shop.stock", "stock.py": "import shop.basket"}
    )
    assert "shop.basket imports " in cycle


def test_a_package_may_load_its_modules_only_if_they_take_nothing_from_it(tmp_path):
    files = {"__init__.py": "import_module(f'{__name__}.{name}')", "stock.py": ""}
    assert cycle_among(tmp_path, {**files, "till.py": "from shop import stock"}) is None
    assert cycle_among(tmp_path, {**files, "till.py": "from shop import PRICES"})


def test_a_cycle_through_the_package_above_a_module_is_found(tmp_path):
    files = {"till.py": "import shop.back.stock", "back/stock.py": ""}
    assert cycle_among(tmp_path, {**files, "back/__init__.py": "import shop.till"})
