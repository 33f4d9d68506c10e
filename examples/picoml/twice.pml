(* Using a function twice forces its argument and its result to have one type. *)
fun f -> fun x -> f (f x)
