$include <option.sail>

union result('a, 'b) = { Ok : 'a, Err : 'b }

val is_ok : forall 'a 'b. result('a, 'b) -> bool
val is_err : forall 'a 'b. result('a, 'b) -> bool
val ok_option : forall 'a 'b. result('a, 'b) -> option('a)
val err_option : forall 'a 'b. result('a, 'b) -> option('b)
val unwrap_or : forall 'a 'b. (result('a, 'b), 'a) -> 'a

$bodies is_ok is_err ok_option err_option unwrap_or
