// A test of a mutable variable teaches nothing lasting: it may change before it is used.
default Order dec
$include <prelude.sail>

register cursor : nat

val current : bits(8) -> bit
function current(byte) = if cursor < 8 then byte[cursor] else bitzero
