union option('a) = { Some : 'a, None : unit }

val is_some : forall 'a. option('a) -> bool
val is_none : forall 'a. option('a) -> bool

$bodies is_none is_some
