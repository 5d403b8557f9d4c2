"""What Linux's drivers accept, refuse and drop. Each class follows the functions that its
docstring names, in Linux 6.1 and 6.12, and knows nothing of tsnc.

A chip keeps the state that its driver would write to the hardware. `Refused` is an error code.
"""

from dataclasses import dataclass
from itertools import accumulate

SECOND = 10**9


class Refused(Exception):
    pass


def require(holds, reason):
    if not holds:
        raise Refused(reason)


@dataclass(frozen=True)
class Schedule:
    base: int
    entries: tuple  # of (mask of queues, ns)

    @property
    def cycle(self):
        return sum(length for _, length in self.entries)

    def starts(self):
        return list(accumulate((length for _, length in self.entries[:-1]), initial=0))

    def states(self, queue, start, end):
        """Whether the gate is open, for each entry that the interval meets."""
        time = start - (start - self.base) % self.cycle
        while time < end:
            for mask, length in self.entries:
                if time < end and time + length > start:
                    yield bool(mask >> queue & 1)
                time += length


@dataclass(frozen=True)
class Shaper:
    idle: int  # kbit/s
    send: int


class Card:
    """Any card whose driver offloads nothing. `speed` is in Mbit/s."""

    driver = "other"
    queues = 8
    is_switch = sorts_by_tag = serves_lowest_first = has_mac_merge = False
    longest_frame = 9022

    def __init__(self, speed, siblings):
        self.speed, self.siblings = speed, siblings
        self.mtu = 1500
        self.schedule = None
        self.shapers = {}  # by queue
        self.launch_queues = set()

    def set_schedule(self, schedule, now):
        raise Refused("no taprio offload")

    def clear_schedule(self):
        self.schedule = None

    def set_shaper(self, queue, shaper):
        raise Refused("no cbs offload")

    def clear_shaper(self, queue):
        self.shapers.pop(queue, None)

    def set_launch_times(self, queue):
        raise Refused("no etf offload")

    def longest_in(self, queue):
        """Longer frames are dropped."""
        return self.longest_frame

    def guard(self, queue):
        """No frame starts this long before its gate shuts, however short it is."""
        return 0

    def shaper_rate(self, queue):
        return self.shapers[queue].idle


class I210(Card):
    """igb_setup_tc, igb_offload_cbs, igb_offload_txtime and igb_setup_tx_mode."""

    driver = "igb"
    queues = 4
    serves_lowest_first = True

    def set_shaper(self, queue, shaper):
        require(queue <= 1, "cbs only on queues 0 and 1")
        self.shapers[queue] = shaper

    def set_launch_times(self, queue):
        require(queue <= 1, "launch times only on queues 0 and 1")
        self.launch_queues.add(queue)

    def longest_in(self, queue):
        return 4095 // 64 * 64 if self.shapers or self.launch_queues else self.longest_frame


class I226(Card):
    """validate_schedule, igc_save_qbv_schedule, igc_save_cbs_params, igc_tsn_enable_offload."""

    driver = "igc"
    queues = 4
    serves_lowest_first = True
    longest_frame = 1600

    def set_schedule(self, schedule, now):
        for queue in range(self.queues):
            bits = "".join(str(mask >> queue & 1) for mask, _ in schedule.entries)
            require("0" not in bits.strip("0"), f"queue {queue} opens twice")
        self.schedule = schedule

    def set_shaper(self, queue, shaper):
        require(queue <= 1, "cbs only on queues 0 and 1")
        require(queue == 0 or 0 in self.shapers, "cbs on queue 1 before queue 0")
        self.shapers[queue] = shaper

    def clear_shaper(self, queue):
        """The qdisc goes all the same, since cbs only prints the error."""
        if queue == 1 or 1 not in self.shapers:
            super().clear_shaper(queue)

    def set_launch_times(self, queue):
        self.launch_queues.add(queue)


class I225(I226):
    def set_schedule(self, schedule, now):
        require(self.schedule is None, "a list is running")
        require(schedule.base < now, "the base time is in the future")
        super().set_schedule(schedule, now)


class Vsc9959(Card):
    """vsc9959_qos_port_tas_set, vsc9959_tas_min_gate_lengths, vsc9959_tas_guard_bands_update and
    felix_port_qos_map_init."""

    driver = "mscc_felix"
    is_switch = sorts_by_tag = has_mac_merge = True
    LEAST_TO_START_IN = 35  # ns

    def set_schedule(self, schedule, now):
        require(schedule.cycle <= SECOND and len(schedule.entries) <= 63, "the list is too long")
        require(self.schedule is None or self.schedule.base <= now, "a list is pending")
        self.schedule = schedule

    def set_shaper(self, queue, shaper):
        self.shapers[queue] = shaper

    def shortest_opening(self, queue):
        """None if the gate never shuts. The first opening counts from the start of the list."""
        entries = self.schedule.entries if self.schedule else [(0xff, 1)]
        openings, length = [], 0
        for mask, interval in entries * 2:
            if mask >> queue & 1:
                length += interval
            else:
                openings, length = openings + [length] * (length > 0), 0
        return min(openings) if openings else None if length else 0

    def longest_in(self, queue):
        opening = self.shortest_opening(queue)
        picos_per_byte = 8 * 10**6 // self.speed
        room = 1000 * max(0, (SECOND if opening is None else opening) - self.LEAST_TO_START_IN)
        if room > (self.mtu + 18 + 8 + 24) * picos_per_byte:
            return self.mtu + 18 + 8
        return room // picos_per_byte - 20

    def guard(self, queue):
        return (self.longest_in(queue) + 20) * 8000 // self.speed


class Sja1105(Card):
    """sja1105_setup_tc_taprio, sja1105_tas_check_conflicts, sja1105_tas_set_runtime_params,
    sja1105_setup_tc_cbs and sja1105_init_l2_forwarding, for the models P, Q, R and S."""

    driver = "sja1105"
    is_switch = sorts_by_tag = True
    longest_frame = 2043
    STEP, MOST_STEPS = 200, 2**18

    def set_schedule(self, schedule, now):
        require(self.schedule is None, "a list is running")
        require(all(0 < length // self.STEP < self.MOST_STEPS for _, length in schedule.entries),
                "an entry is too long or too short")
        others = [port.schedule for port in self.siblings if port.schedule]
        for other in others:
            short, long = sorted((schedule.cycle, other.cycle))
            require(long % short == 0, "the cycles of two ports do not divide each other")
            one, two = ({(each.base + start) % short for start in each.starts()}
                        for each in (schedule, other))
            require(not one & two, "two ports switch at one instant")
        first = min([schedule, *others], key=lambda each: each.base)
        apart = (max(each.base for each in [schedule, *others]) - first.base) % first.cycle
        require(apart <= self.STEP * self.MOST_STEPS, "the base times are too far apart")
        self.schedule = Schedule(
            schedule.base - (schedule.base - first.base) % self.STEP,
            tuple((mask, length - length % self.STEP) for mask, length in schedule.entries))

    def set_shaper(self, queue, shaper):
        require(queue in self.shapers or sum(len(port.shapers) for port in self.siblings) < 16,
                "no shaper is left")
        self.shapers[queue] = shaper

    def shaper_rate(self, queue):
        """The chip takes whole bytes for each kbit that the line carries."""
        shaper = self.shapers[queue]
        return shaper.idle * 125 // (shaper.idle - shaper.send) * self.speed * 1000 // 125


class Cpsw(Card):
    """am65_cpsw_taprio_replace, am65_cpsw_est_calc_cmd_num, am65_cpsw_timer_act and
    am65_cpsw_setup_mqprio, in 6.12."""

    driver = "am65-cpsw-nuss"
    sorts_by_tag = has_mac_merge = True
    longest_frame = 2024

    def set_schedule(self, schedule, now):
        tick = 8 if self.speed >= 1000 else 4000 // self.speed
        counts = [-(-length // tick) for _, length in schedule.entries]
        require(sum(-(-count // 16383) for count in counts) <= 64, "no fetch RAM")
        base, running = schedule.base, self.schedule
        if running:
            base = base or running.base
            require(schedule.cycle == running.cycle and (base - running.base) % running.cycle == 0
                    and base <= now + running.cycle, "stop taprio first")
        self.schedule = Schedule(
            base, tuple((mask, count * tick) for (mask, _), count in zip(schedule.entries, counts)))


CHIPS = {"software_taprio": Card, "i210": I210, "i225": I225, "i226": I226, "vsc9959": Vsc9959,
         "sja1105": Sja1105, "cpsw": Cpsw}
