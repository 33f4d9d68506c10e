(* The variables of a match are generalised, as those of a let are. *)
match [] with
| l when l = [1] -> ["one"]
| l -> l
