"""Every test by the name that the outputs use, in the order in which faults are explained."""

from typing import NamedTuple

from windreport.core.messages import Message, msg


class Entry(NamedTuple):
    title: Message
    reason: Message  # what a flagged reading shows


TESTS = {
    "manual": Entry(msg("Manual flags"), msg("Marked in flags.csv")),
    "impossible": Entry(msg("Impossible values"), msg("A value that cannot occur")),
    "physical": Entry(msg("Physical limits"), msg("Beyond what the air at this site can do")),
    "clock": Entry(msg("Clock"), msg("A repeated hour or a shifted clock")),
    "copied": Entry(msg("Copied data"), msg("The same readings at another time")),
    "stuck": Entry(msg("Stuck or dead sensor"), msg("Unchanged for too long to be chance")),
    "dropout": Entry(msg("Dropout"), msg("A standstill amid wind")),
    "spike": Entry(msg("Spike"), msg("A sudden jump that nothing else supports")),
    "consistency": Entry(msg("Consistency"), msg("A gust below the mean, or a negative deviation")),
    "icing": Entry(msg("Icing"), msg("Signs of ice in cold, humid weather")),
    "drift": Entry(msg("Drift"), msg("Slower against its twin than it was at first")),
    "double_zero": Entry(msg("Double zeros"), msg("Speed and direction both zero")),
    "range": Entry(msg("Range"), msg("An unusually high speed")),
    "step": Entry(msg("Step"), msg("An unusually large change between records")),
    "repetition": Entry(msg("Repetitions"), msg("A run of identical speeds")),
    "trend": Entry(msg("Trends"), msg("An unusual course over a few hours")),
    "shadow": Entry(msg("Mast shadow"), msg("In the wake of the mast")),
    "regression": Entry(msg("Between sensors"), msg("Far from what another anemometer predicts")),
}
