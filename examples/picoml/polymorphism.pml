(* A name bound by `let` is generalised, so each use can have its own type. *)
let same = fun x -> x in (same 1, same true)
