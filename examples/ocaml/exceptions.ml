(* An arm that handles an exception stands in for the result. *)
exception Empty
let or_zero f = try f () with Empty -> 0
let first l = match List.hd l with x -> x | exception Failure _ -> assert false
