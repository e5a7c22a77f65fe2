"""The shape of the package's imports."""

from graphlib import TopologicalSorter

import grimp


def test_no_module_imports_itself_through_others():
    """Late imports count, and so do those for type checking. The error names the circle."""
    graph = grimp.build_graph("plff_cli", cache_dir=None)
    order = TopologicalSorter({module: graph.find_modules_directly_imported_by(module) for module in graph.modules})
    assert "plff_cli.inputs.table.opening" in list(order.static_order())
