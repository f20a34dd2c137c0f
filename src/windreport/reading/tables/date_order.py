"""Day first or month first: what the stamps themselves prove."""

import numpy as np

from windreport.core.arrays import IntArray
from windreport.project.data import DateOrder
from windreport.reading.tables.stamps import NONE, ORDERS, Stamps

_TYPING_ERRORS = 0.02  # the share of stamps that may contradict the rest


def possible_orders(stamps: Stamps) -> list[DateOrder]:
    """The orders that fit a column; none if some of its dates need one and some another."""
    if stamps.by_order["dmy"] is stamps.by_order["mdy"]:
        return list(ORDERS)
    valid = {order: times != NONE for order, times in stamps.by_order.items()}
    counts = {order: int(mask.sum()) for order, mask in valid.items()}
    best = max(counts.values())
    if (valid["dmy"] | valid["mdy"]).sum() - best > max(1, _TYPING_ERRORS * best):
        return []
    orders = [order for order in ORDERS if counts[order] == best]
    if "ymd" in orders and len(orders) > 1 and best:
        # With a two-digit year, taking the day for the year puts a year between two days.
        spans = {order: span_s(stamps.by_order[order]) for order in orders}
        year_first = spans.pop("ymd")
        if year_first > min(spans.values()):
            orders.remove("ymd")
        elif year_first * 20 < min(spans.values()):
            return ["ymd"]
    return orders


def agree(stamps: Stamps, orders: list[DateOrder]) -> bool:
    """Whether these orders all give the same times, as for 10/10/2011."""
    first, *others = (stamps.by_order[order] for order in orders)
    return all(first is other or np.array_equal(first, other) for other in others)


def span_s(times: IntArray) -> int:
    """From the earliest time to the latest."""
    known = times[times != NONE]
    return int(np.ptp(known)) if known.size else 0
