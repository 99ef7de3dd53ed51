"""Where the marks of the Sites section's charts go. The templates draw them as SVG."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import product
from typing import Any

# The plot's edges within a picture of 320 by 190.
LEFT, RIGHT, TOP, BOTTOM = 34, 312, 10, 168
BARS_BOTTOM = 108
MOST_LABELS, LABEL_HEIGHT, LETTER_WIDTH, LONGEST_LABEL = 5, 11, 6, 16
# A running total is drawn in a picture of 100 by 30.
CURVE_WIDTH, CURVE_HEIGHT = 100, 30

Row = dict[str, Any]
Counts = Iterable[tuple[bool, int, int]]


def even_ticks(low: float, high: float) -> list[float]:
    rough = (high - low) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [place * step for place in range(math.ceil(low / step), math.floor(high / step) + 1)]


def log_ticks(low: float, high: float) -> list[float]:
    if high / low < 5:
        return even_ticks(low, high)
    factors = (1, 2, 5) if high / low < 100 else (1,)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [tick for power in powers for factor in factors if low <= (tick := factor * 10.0**power) <= high]


def tick_text(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def funnel(sites: Sequence[Row], limits: Sequence[Row], scale: float) -> Row:
    """Sizes are on a scale of logs, so that one huge site leaves room for the small ones."""
    smallest, largest = limits[0]["size"], limits[-1]["size"]
    highest = max(site["numerator"] / site["denominator"] for site in sites)
    middle = limits[len(limits) // 2]
    top = 1.12 * max(highest, middle["red_above"] or middle["amber_above"] or 0, middle["centre"]) or 1 / scale

    def x(size: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * math.log(size / smallest) / math.log(largest / smallest), 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * value / top, 1)

    def line(name: str) -> str:
        return " ".join(f"{x(row['size'])},{y(row[name])}" for row in limits if row[name] is not None)

    points = [site | {"x": x(site["denominator"]), "y": y(site["numerator"] / site["denominator"])} for site in sites]
    # Flagged sites are drawn last, and so on top. Sites with equal scores go by name, so that every run draws the same.
    points.sort(key=lambda at: (at["flag"] == "red", at["flag"] == "amber", round(abs(at["score"]), 6), at["name"]))
    named = [point for point in reversed(points) if point["flag"] != "none" or len(points) <= MOST_LABELS]
    return {
        "points": points,
        "labels": _labels(named[:MOST_LABELS]),
        "centre": line("centre"),
        "limits": [(flag, line(f"{flag}_{side}")) for flag in ("amber", "red") for side in ("above", "below")],
        "x_ticks": [(x(tick), tick_text(tick)) for tick in log_ticks(smallest, largest)],
        "y_ticks": [(y(tick / scale), tick_text(tick)) for tick in even_ticks(0, top * scale)],
    }


def _shortened(name: str) -> str:
    """Sites often differ only at the end of their names."""
    half = LONGEST_LABEL // 2
    return name if len(name) <= LONGEST_LABEL else f"{name[: half - 1]}…{name[-half:]}"


def _labels(points: Sequence[Row]) -> list[Row]:
    """Each name takes the nearest place beside its point that covers no other name or named point."""
    taken = [(point["x"] - 4, point["x"] + 4, point["y"] + 3) for point in points]
    labels = []
    for point in points:
        name = _shortened(point["name"])
        width = LETTER_WIDTH * len(name)
        for shift, side in product((0, -1, 1, -2, 2, -3), (1, -1)):
            x, y = point["x"] + 7 * side, point["y"] + 3 + shift * LABEL_HEIGHT
            start, end = sorted((x, x + side * width))
            is_covering = any(left < end and start < right and abs(y - at) < LABEL_HEIGHT for left, right, at in taken)
            if start >= LEFT and end <= RIGHT + 8 and TOP <= y <= BOTTOM + 3 and not is_covering:
                taken.append((start, end, y))
                labels.append({"point": point, "name": name, "x": round(x, 1), "y": round(y, 1), "is_left": side < 0})
                break
    return labels


def paired_bars(counts: Counts, n_places: int, ticks: Iterable[tuple[float, str]]) -> Row:
    """`counts` has whether it is the site's own, a place and a count. Each side is drawn as shares of its own total."""
    counts = sorted(counts)
    totals = {side: sum(count for is_own, _, count in counts if is_own == side) for side in (True, False)}
    shares = [(is_own, place, 100 * count / totals[is_own]) for is_own, place, count in counts]
    top, width = 1.05 * max(share for *_, share in shares), (RIGHT - LEFT) / n_places

    def y(share: float) -> float:
        return round(BARS_BOTTOM - (BARS_BOTTOM - TOP) * share / top, 1)

    return {
        "bars": [
            {"is_own": is_own, "x": round(LEFT + width * (place + (0.1 if is_own else 0.5)), 1), "y": y(share)}
            for is_own, place, share in shares
        ],
        "width": round(0.4 * width, 1),
        "x_ticks": [(round(LEFT + width * place, 1), text) for place, text in ticks],
        "y_ticks": [(y(tick), f"{tick:g}%") for tick in even_ticks(0, top)],
    }


def histogram(counts: Counts, n_bins: int, low: float, high: float, *, on_logs: bool) -> Row:
    ticks = log_ticks(math.exp(low), math.exp(high)) if on_logs else even_ticks(low, high)
    places = (n_bins * ((math.log(tick) if on_logs else tick) - low) / (high - low) for tick in ticks)
    return paired_bars(counts, n_bins, zip(places, map(tick_text, ticks), strict=True))


def running_total(days: Sequence[tuple[date, int]], first: date, last: date) -> str:
    """A step for each hundredth of the time in which patients joined."""
    total, so_far, heights = sum(count for _, count in days), 0, {}
    for day, count in days:
        so_far += count
        heights[round(CURVE_WIDTH * (day - first).days / max((last - first).days, 1))] = so_far
    steps = "".join(f"H{x}V{CURVE_HEIGHT * (1 - height / total):.1f}" for x, height in heights.items())
    return f"M0 {CURVE_HEIGHT}{steps}H{CURVE_WIDTH}"
