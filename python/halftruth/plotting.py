"""Solutions drawn on Matplotlib axes, to combine with plots of one's own. Needs the extra `[plot]`."""

from fractions import Fraction

from halftruth.answers import ModelSet, Region, RegionCover
from halftruth.errors import UsageError
from halftruth.solver import Solver

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
except ImportError as error:
    raise ImportError("halftruth.plotting needs Matplotlib: install halftruth[plot]") from error

Point = tuple[Fraction, Fraction]


def _clip(polygon: list[Point], a: Fraction, b: Fraction, c: Fraction) -> list[Point]:
    """The part of a convex polygon where a·x + b·y + c <= 0."""
    kept = []
    for (x, y), (next_x, next_y) in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        here, there = a * x + b * y + c, a * next_x + b * next_y + c
        if here <= 0:
            kept.append((x, y))
        if here * there < 0:
            share = here / (here - there)
            kept.append((x + share * (next_x - x), y + share * (next_y - y)))
    return kept


def _ends(solver: Solver, name: str) -> Point:
    low, high = (solver[name].range if name in solver else None) or (0, 1)
    return Fraction(str(low)), Fraction(str(high))


def corners(region: Region, across: str, up: str) -> list[Point]:
    """Of the region's closure, in order. The region must be over these two variables alone."""
    zero = Fraction(0)
    (left, right), (bottom, top) = (_ends(region.condition.solver, name) for name in (across, up))
    polygon = [(left, bottom), (right, bottom), (right, top), (left, top)]
    for constraint in region.constraints:
        if not constraint.coefficients.keys() <= {across, up}:
            raise UsageError(f"the region has other variables; ask for regions(over=[{across!r}, {up!r}])")
        a, b = constraint.coefficients.get(across, zero), constraint.coefficients.get(up, zero)
        polygon = _clip(polygon, a, b, constraint.constant)
        if constraint.relation == "=":
            polygon = _clip(polygon, -a, -b, -constraint.constant)
    return list(dict.fromkeys(polygon))


def draw(found: ModelSet | RegionCover, across: str, up: str, axes: Axes | None = None, color: str = "C0") -> Axes:
    """Draws models as points, or regions as polygons, over the two variables named."""
    axes = axes or pyplot.gca()
    if isinstance(found, ModelSet):
        xs, ys = ([float(model[name]) for model in found.models] for name in (across, up))
        axes.plot(xs, ys, "o", color=color)
    else:
        for region in found.regions:
            points = corners(region, across, up)
            xs, ys = [float(x) for x, _ in points], [float(y) for _, y in points]
            if len(points) > 2:
                axes.fill(xs, ys, color=color, alpha=0.4)
            else:
                axes.plot(xs, ys, ".-", color=color)
    shown = found.models if isinstance(found, ModelSet) else [region.condition for region in found.regions]
    ends = [_ends(shown[0].solver, name) if shown else (Fraction(0), Fraction(1)) for name in (across, up)]
    xlim, ylim = ((float(low - (high - low) / 50), float(high + (high - low) / 50)) for low, high in ends)
    axes.set(xlim=xlim, ylim=ylim, xlabel=across, ylabel=up, aspect="equal" if xlim == ylim else "auto")
    return axes
