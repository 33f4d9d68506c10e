(* The result of `inner` is the argument of `outer`. *)
fun outer -> fun inner -> fun x -> outer (inner x)
