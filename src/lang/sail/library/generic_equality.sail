$include <flow.sail>

val eq_anything : forall 'a. ('a, 'a) -> bool
val neq_anything : forall 'a. ('a, 'a) -> bool
overload operator == = {eq_anything}
overload operator != = {neq_anything}

$bodies neq_anything
