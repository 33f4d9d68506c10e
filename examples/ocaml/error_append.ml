(* A list is put before a list of the same type. *)
let rec reverse = function
  | [] -> []
  | x :: rest -> reverse rest :: [x]
