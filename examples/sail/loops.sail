// The counter of a `foreach` is known to lie between its bounds, so both indices are safe.
default Order dec
$include <prelude.sail>

val reverse : forall 'n. bits('n) -> bits('n)
function reverse(v) = {
  var result = v;
  foreach (i from 0 to sizeof('n - 1)) result[i] = v['n - 1 - i];
  result
}

register busy : bool

function wait() -> unit = {
  while busy do ();
  if busy then print("again");
  repeat { return () } until busy
}
