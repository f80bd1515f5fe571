"""The symbols of the plant diagrams. Solid means on in the normal line-up, hollow means off."""

from markupsafe import Markup

from lineup.report.svg import Point, fitted, line, picture, tag, text, text_width, trace
from lineup_models.plant import Component, Element, Link, Plant

ID_SIZE, LABEL_SIZE, LINK_SIZE = 11.0, 10.5, 9.5


def is_off(component: Component) -> bool:
    return component.switch is not None and component.normally == "off"


def group(plant: Plant, name: str, *parts: str) -> Markup:
    """All that shows one component; pointing at it gives the whole label."""
    return tag("g", tag("title", plant.title(name)), *parts, data_component=name)


def wire(link: Link, *points: Point) -> Markup:
    return line(*points, style="wire off" if is_off(link) else "wire")


def switch(component: Component, x: float, y: float, upright: bool = False) -> Markup:
    style = "device off" if is_off(component) else "device"
    if component.switch == "breaker":
        return tag("rect", x=x - 4, y=y - 4, width=8, height=8, class_=style)
    if component.switch == "starter":
        return _polygon(x, y, [(-5.5, 0), (0, -5.5), (5.5, 0), (0, 5.5)], style)
    if component.switch == "valve":
        corners = [(-6.0, -4.0), (6.0, 4.0), (6.0, -4.0), (-6.0, 4.0)]
        return _polygon(x, y, [(b, a) for a, b in corners] if upright else corners, style)
    return Markup()


def _polygon(x: float, y: float, corners: list[Point], style: str) -> Markup:
    return tag("path", d=trace((x + dx, y + dy) for dx, dy in corners) + "Z", class_=style)


def arrow(origin: Point, tip: Point) -> Markup:
    """The head of a level or upright wire that comes from `origin`."""
    dx, dy = ((to > at) - (to < at) for at, to in zip(origin, tip, strict=True))
    back = [(-6 * dx + side * dy, -6 * dy + side * dx) for side in (2.8, -2.8)]
    return _polygon(*tip, [(0, 0), *back], "head")


def outline(element: Element, source: bool, x: float, y: float, width: float, height: float) -> Markup:
    """The box of an element, around (x, y). A source has round ends."""
    style = " ".join(["box", *["source"] * source, *["off"] * is_off(element)])
    corner = min(height / 2, 11) if source else 2
    return tag("rect", x=x - width / 2, y=y - height / 2, width=width, height=height, rx=corner, class_=style)


def caption(plant: Plant, name: str, x: float, y: float, room: float, anchor: str = "start") -> Markup:
    """An id in bold, with as much of its label as fits."""
    shown = fitted(name, room, ID_SIZE)
    label = fitted(plant.components[name].label or "", room - text_width(shown, ID_SIZE) - 6, LABEL_SIZE)
    words = [tag("tspan", shown, class_="id")]
    if label:
        words.append(tag("tspan", label, dx=6, class_="label"))
    return text(x, y + 4, *words, anchor=anchor)


def legend(plant: Plant) -> list[tuple[Markup, str]]:
    """The symbols that this plant's diagram uses."""
    kinds = dict.fromkeys(component.switch for component in plant.components.values() if component.switch)
    entries = [(outline(Element(), True, 13, 7, 24, 12), "source")]
    entries += [(switch(Component(switch=kind), 13, 7), kind) for kind in kinds]
    if standby := next(filter(is_off, plant.components.values()), None):
        dashes = line((0, 7), (26, 7), style="wire off")
        entries.append((dashes + switch(standby, 13, 7), "hollow and dashed: normally off"))
    entries.append(
        (line((0, 7), (24, 7), style="wire") + arrow((0, 7), (26, 7)), "one way; no arrow: either way")
    )
    return [(picture(26, 14, "symbol", drawing), meaning) for drawing, meaning in entries]
