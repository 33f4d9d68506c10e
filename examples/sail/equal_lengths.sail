// Lengths that are written differently must be proved equal, here by rewriting.
default Order dec
$include <prelude.sail>

val swap : forall 'n 'm. (bits('n), bits('m)) -> bits('n + 'm)
function swap(high, low) = low @ high

val double : forall 'n, 'n >= 0. bits(2 ^ 'n) -> bits(2 ^ ('n + 1))
function double(table) = table @ table
