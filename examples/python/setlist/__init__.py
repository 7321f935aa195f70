"""Tests a policy written in Python against a Setlist server."""

from .env import Env, Policy
from .errors import BarredPick, Refused, ServerLost, SetlistError, StepPassed
from .estimate import Estimate
from .observation import Candidate, Demand, LastPick, Observation
from .scoring import Score, Scores, score
from .server import Server

__all__ = [
    "BarredPick",
    "Candidate",
    "Demand",
    "Env",
    "Estimate",
    "LastPick",
    "Observation",
    "Policy",
    "Refused",
    "Score",
    "Scores",
    "Server",
    "ServerLost",
    "SetlistError",
    "StepPassed",
    "score",
]
