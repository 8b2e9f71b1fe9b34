"""The Aralia fault trees, which are not part of the project, and their published answers."""

from tests.support import ROOT

FOLDER = ROOT.parent / "shared" / "data" / "aralia"
# name -> (minimal cut sets, top probability)
ANSWERS = {
    "chinese": (392, 1.17058e-3),
    "ftr10": (305, 4.48677e-1),
    "das9201": (14_217, 1.34237e-2),
    "das9204": (16_704, 2.16942e-11),
    "das9601": (4_259, 4.23440e-3),
    "baobab1": (46_188, 1.01708e-4),
    "edf9201": (579_720, 3.24591e-1),
    "das9209": (82_000_000_000, 1.05800e-13),
}
