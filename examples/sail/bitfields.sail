// A bitfield names some of the bits of a register, and knows how wide each field is.
default Order dec
$include <prelude.sail>

bitfield Timer : bits(16) = { Period : 15 .. 4, Running : 0 }
register timer : Timer

function set_period(period : bits(12)) -> unit = timer->Period() = period

function start() -> unit = timer[Running] = 0b1

function slower(old : Timer) -> Timer = [old with Period = old[Period] + 1]
