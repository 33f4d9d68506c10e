union result('a, 'b) = { Ok : 'a, Err : 'b }

val is_ok : forall 'a 'b. result('a, 'b) -> bool
val is_err : forall 'a 'b. result('a, 'b) -> bool
