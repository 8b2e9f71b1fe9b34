"""Safety properties, and their proof by induction on the equations that the cores run."""

from interlocking.proof.prover import prove
from interlocking.proof.result import Proof, Status, Verdict

__all__ = ["Proof", "Status", "Verdict", "prove"]
