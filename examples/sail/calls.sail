// The arguments of a call resolve its quantifiers, and then its constraint is proved.
default Order dec
$include <prelude.sail>

val widen : forall 'n 'm, 'n <= 'm. (bits('n), int('m)) -> bits('m)

let word = widen(0xAB, 32)
