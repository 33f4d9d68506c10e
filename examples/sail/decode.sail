// Patterns cut an instruction into its fields. The lengths must add up.
default Order dec
$include <prelude.sail>

union instruction = { Add : (bits(3), bits(3)), Jump : bits(6), Halt : unit }

val decode : bits(8) -> instruction
function decode(0b00 @ to : bits(3) @ from) = Add(to, from)
and decode([bitzero, _] @ offset[2 .. 0] @ offset[5 .. 3]) = Jump(offset)
and decode(_) = Halt()
