(* A parameter is not polymorphic, so it cannot be used at two types. *)
fun same -> (same 1, same true)
