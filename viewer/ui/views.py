"""The window's views, in the order of their tabs. The first is in front when no file is given."""

from viewer.ui.compare.view import CompareView
from viewer.ui.drawing.view import DrawView
from viewer.ui.mesh.view import MeshView
from viewer.ui.steps.view import StepsView
from viewer.ui.view import View

VIEWS: list[type[View]] = [DrawView, MeshView, CompareView, StepsView]
