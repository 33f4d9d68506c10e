// Some things the author vouches for: that a recursion ends, and whatever is assumed.
default Order dec
$include <prelude.sail>

function halvings(n : int) -> int = if n <= 1 then 0 else 1 + halvings(tdiv_int(n, 2))
termination_measure halvings(n) = n

val length_of : forall 'n. int('n) -> nat
function length_of(n) = { _assume(constraint('n >= 0)); n }

function ask() -> unit = {
  _check(3 : nat);
  _not_check((-3) : nat);
  _assume(constraint(true))
}
