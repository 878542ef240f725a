"""No folder is crowded, and no modules import each other in a circle, even lazily."""

from collections import Counter
from graphlib import CycleError, TopologicalSorter

import grimp
import pytest

from tests.support import ROOT


def test_no_folder_has_over_16_modules():
    sizes = Counter(path.parent for path in (ROOT / "exactlp").rglob("*.py"))
    assert sizes
    assert {folder: size for folder, size in sizes.items() if size > 16} == {}


def imports():
    """All that can run, inside functions too, but for Jupyter display, which loads on demand."""
    graph = grimp.build_graph("exactlp", exclude_type_checking_imports=True, cache_dir=None)
    display = {"exactlp.teach.render.jupyter"}
    return {name: graph.find_modules_directly_imported_by(name) - display for name in graph.modules}


def test_there_is_no_circle_of_imports():
    TopologicalSorter(imports()).prepare()


def test_a_circle_through_a_lazy_import_would_be_seen():
    with pytest.raises(CycleError):
        lazy = "exactlp.parallel.dask_runner"
        TopologicalSorter(imports() | {lazy: {"exactlp.parallel.pool"}}).prepare()
