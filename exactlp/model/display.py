"""Jupyter display for values that live below `exactlp.teach`."""

from importlib import import_module


class Displayed:
    """Gives a class an HTML form, drawn by `exactlp.teach`, which is imported only then."""

    def _repr_html_(self) -> str:
        return str(import_module("exactlp.teach.render.jupyter").html(self))
