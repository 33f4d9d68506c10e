// A pattern binds variables, and can teach facts: in the first arm, the width is 8.
default Order dec
$include <prelude.sail>

enum size = {Byte, Word}

val as_byte : forall 'n. (int('n), bits('n)) -> option(bits(8))
function as_byte(width, v) = match width { 8 => Some(v), ~(8) => None() }

val first : list(option(int)) -> nat
function first(Some(n) :: _ if n > 0) = n
and first([||] as nothing) = 0

function is_byte(Byte : size, true : bool) -> bool = true
