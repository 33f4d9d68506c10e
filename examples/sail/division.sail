// A remainder is not linear, but the prover knows that it is smaller than its divisor.
default Order dec
$include <prelude.sail>
$include <smt.sail>

val bit_in_byte : int -> range(0, 7)
function bit_in_byte(address) = emod_int(address, 8)
