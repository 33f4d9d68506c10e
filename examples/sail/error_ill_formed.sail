// A type can have a constraint of its own. This signature does not guarantee it.
default Order dec
$include <prelude.sail>

type register_number('n), 0 <= 'n < 32 = int('n)

val read : forall 'n, 0 <= 'n <= 32. register_number('n) -> bits(64)
