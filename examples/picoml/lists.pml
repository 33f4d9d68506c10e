(* Patterns tell the checker that the argument is a list. *)
let rec count items = match items with [] -> 0 | _ :: rest -> 1 + count rest;;
count ["one"]
