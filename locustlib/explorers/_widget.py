"""What every explorer does: hold values, and show itself in a notebook or on a page."""

import base64
import dataclasses
import html
import inspect
import io
import json
import os
from typing import TYPE_CHECKING, Any, ClassVar

import anywidget
import traitlets

from .. import _checks
from ..model.formula import PARTS
from ..model.model import parameters_of, require_papers
from ..model.parameters import Parameters
from . import _bundle, _controls

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MODEL = tuple(field.name for field in dataclasses.fields(Parameters))
SWITCHING, FORCES = MODEL[:4], MODEL[4:10]

_ONLY_THE_PAPERS = "this explorer runs only the paper's model. Use explorers.Sandbox instead."


def _is_for_the_site() -> bool:
    """Only the book's build sets this. Its pages need a picture, and have a script of their own."""
    return bool(os.environ.get("LOCUSTLIB_STATIC_SITE"))


def _light_png(figure: "Figure") -> bytes:
    """As sharp as the book's other figures. A palette of 256 colours keeps the page light."""
    from PIL import Image

    full, light = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi="figure")
    with Image.open(full) as picture:
        few_colours = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    few_colours.save(light, "PNG", optimize=True)
    return light.getvalue()


class Explorer(anywidget.AnyWidget):
    """An explorer starts from `p`, if given, with any of its controls set by keyword."""

    _page: ClassVar[str]  # the chapter that holds it, for links made in a notebook
    _main: ClassVar[tuple[str, ...]]  # controls in view
    _more: ClassVar[tuple[str, ...]] = ()  # controls folded away
    _dims: ClassVar[tuple[int, ...]] = (2, 1)
    _preset: ClassVar[str] = "default"
    _departures: ClassVar[dict[str, float]] = {}  # from the preset, at the start
    # Python that draws the same thing from `p` and the controls, and leaves it in `figure`.
    # It is both what "Copy as Python" copies and what makes the stand-in picture.
    _recipe: ClassVar[str]

    _esm = traitlets.Unicode().tag(sync=True)
    _css = traitlets.Unicode().tag(sync=True)
    _spec = traitlets.Dict().tag(sync=True)

    dim = _controls.Choice("Space", {2: "plane (2D)", 1: "line (1D)"})
    delta1 = _controls.rate("Solitarization δ₁")
    delta2 = _controls.rate("Gregarization δ₂")
    k1 = _controls.half_density("Half-rate density k₁")
    k2 = _controls.half_density("Half-rate density k₂")
    R_s = _controls.amplitude("Solitarious repulsion R_s")
    r_s = _controls.reach("Its range r_s")
    R_g = _controls.amplitude("Gregarious repulsion R_g")
    r_g = _controls.reach("Its range r_g")
    A_g = _controls.amplitude("Attraction A_g")
    a_g = _controls.reach("Its range a_g")

    def __init__(self, p: Parameters | None = None, **values: Any) -> None:
        controls = self._descriptions()
        for name in values:
            _checks.choice("control", name, [*controls, "layout"])
        if p is None:
            p = Parameters.preset(self._preset, values.get("dim", self._dims[0]))
            p = p.replace(**self._departures)
        values = Explorer._values_for(self, p) | values
        _checks.choice("dim", values["dim"], self._dims)
        start = {
            name: control.validate(self, values.get(name, control.default_value))
            for name, control in controls.items()
        }
        spec = {
            "name": type(self).__name__,
            "title": self._summary(),
            "page": self._page,
            "controls": {name: control.description for name, control in controls.items()},
            "model": MODEL,
            "main": self._main,
            "more": self._more,
            "start": start,
            "presets": {
                name: {dim: dataclasses.asdict(Parameters.preset(name, dim)) for dim in self._dims}
                for name in ("default", "alternative")
            },
            "recipe": self._script(),
            **self._extras(),
        }
        script = "" if _is_for_the_site() else _bundle.module()
        super().__init__(**values, _spec=spec, _esm=script, _css=_bundle.stylesheet())

    # Otherwise help and the reference show the (*args, **kwargs) of traitlets' __new__.
    __signature__ = inspect.Signature(list(inspect.signature(__init__).parameters.values())[1:])

    @classmethod
    def _descriptions(cls) -> dict[str, Any]:
        traits = cls.class_traits().items()
        return {name: trait for name, trait in traits if isinstance(trait, _controls.Control)}

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._descriptions()}

    def _extras(self) -> dict[str, Any]:
        """Whatever else its view needs to know."""
        return {}

    @classmethod
    def _summary(cls) -> str:
        return str(inspect.getdoc(cls)).splitlines()[0].rstrip(".")

    @classmethod
    def _script(cls) -> dict[str, str]:
        imports = "import numpy as np\n\nimport locustlib as ll\nfrom locustlib import figures"
        return {"imports": imports, "body": inspect.cleandoc(cls._recipe)}

    @traitlets.validate("dim")
    def _supported_dim(self, proposal: Any) -> int:
        _checks.choice("dim", proposal["value"], self._dims)
        return int(proposal["value"])

    def _read_parameters(self) -> Parameters:
        return Parameters(**{name: getattr(self, name) for name in MODEL})

    def _values_for(self, p: Any) -> dict[str, Any]:
        require_papers(p, tuple(PARTS), _ONLY_THE_PAPERS)
        return dataclasses.asdict(parameters_of(p))

    @property
    def parameters(self) -> Parameters:
        """The model's values as the controls now stand. Assign to it to move them."""
        return self._read_parameters()

    @parameters.setter
    def parameters(self, p: Parameters) -> None:
        values = self._values_for(p)
        _checks.choice("dim", p.dim, self._dims)
        with self.hold_sync(), self.hold_trait_notifications():
            for name, value in values.items():
                setattr(self, name, value)

    def _run_recipe(self, **names: Any) -> "Figure":
        scope = self._values() | names | {"print": lambda *_: None}
        exec("\n".join(self._script().values()), scope)
        return scope["figure"]

    def _picture(self) -> "Figure":
        return self._run_recipe(p=Explorer._read_parameters(self))

    def _static_element(self) -> str:
        """The custom element of the built site, round a picture for print and for no script."""
        picture = base64.b64encode(_light_png(self._picture())).decode()
        spec = html.escape(json.dumps(self._spec | {"start": self._values()}))
        return (
            f'<locust-explorer id="explorer-{self._spec["name"]}" data-spec="{spec}">'
            f'<img class="lx-picture" alt="{html.escape(self._summary())}" '
            f'src="data:image/png;base64,{picture}">'
            "</locust-explorer>"
        )

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        data["text/plain"] = f"{self._summary()} (interactive in JupyterLab or Jupyter Notebook)"
        if _is_for_the_site():  # The picture can take a simulation.
            data["text/html"] = self._static_element()
        return data, metadata
