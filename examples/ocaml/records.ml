(* The names of its fields tell the type of a record. *)
type counter = {name : string; mutable count : int}
let start name = {name; count = 0}
let tick c = c.count <- c.count + 1
let copy_count {count; _} c = {c with count}
