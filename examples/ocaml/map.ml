(* A recursive function over lists, with one arm for each shape. *)
let rec map f = function
  | [] -> []
  | x :: rest -> f x :: map f rest
