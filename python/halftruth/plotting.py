"""Solutions drawn on Matplotlib axes, to combine with plots of one's own. Needs the extra `[plot]`."""

from fractions import Fraction

from halftruth.answers import ModelSet, Region, RegionCover
from halftruth.errors import UsageError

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


def corners(region: Region, across: str, up: str) -> list[Point]:
    """Of the region's closure, in order. The region must be over these two variables alone."""
    zero, one = Fraction(0), Fraction(1)
    polygon = [(zero, zero), (one, zero), (one, one), (zero, one)]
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
    axes.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), xlabel=across, ylabel=up, aspect="equal")
    return axes
