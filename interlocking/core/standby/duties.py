"""Every change of a set's duty."""

from interlocking.core.messages import Duty

FOLLOWING = (Duty.JOINING, Duty.STANDBY)

CHANGES = {
    (Duty.SEEKING, "nobody leads"): Duty.OFFERING,
    (Duty.SEEKING, "state received"): Duty.JOINING,
    (Duty.OFFERING, "most lines obey"): Duty.LEADING,
    (Duty.OFFERING, "offer not taken"): Duty.SEEKING,
    (Duty.JOINING, "followed for 2 s"): Duty.STANDBY,
    (Duty.JOINING, "out of step"): Duty.SEEKING,
    (Duty.STANDBY, "field not heard"): Duty.JOINING,
    (Duty.STANDBY, "out of step"): Duty.SEEKING,
    (Duty.STANDBY, "claim granted"): Duty.LEADING,
    (Duty.LEADING, "lines lost"): Duty.SEEKING,
    (Duty.LEADING, "changeover"): Duty.SEEKING,
}
