"""Automatic traffic: trains that come by themselves, and a signaller who routes them."""

from simulator.scenario.traffic.manager import MODES, Traffic
from simulator.scenario.traffic.signaller import Dispatcher

__all__ = ["MODES", "Dispatcher", "Traffic"]
