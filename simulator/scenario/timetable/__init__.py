"""Timetables: their files, and the trains that run to them."""

from simulator.scenario.timetable.loader import load_timetable, parse_timetable, timetable_from
from simulator.scenario.timetable.model import Shift, Timetable
from simulator.scenario.timetable.runs import Run, Visit
from simulator.scenario.timetable.times import clock, time_of_day
from simulator.scenario.timetable.working import Working

__all__ = [
    "Run",
    "Shift",
    "Timetable",
    "Visit",
    "Working",
    "clock",
    "load_timetable",
    "parse_timetable",
    "time_of_day",
    "timetable_from",
]
