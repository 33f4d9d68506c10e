// The candidates of an overloaded name are tried in order, until one is well-typed.
default Order dec
$include <prelude.sail>

val from_flag : bool -> bits(8)
val from_small : forall 'n, 0 <= 'n <= 255. int('n) -> bits(8)
val from_large : int -> bits(64)
overload encode = {from_flag, from_small, from_large}

let code = encode(1000)
